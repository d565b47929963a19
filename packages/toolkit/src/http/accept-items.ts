import { isToken, parseOptionsHeader, quoteHeaderValue, splitHeader } from './options-header.js'

/** One entry of an `Accept` header, and how much the client wants it, from 0 to 1. */
export type AcceptItem = readonly [value: string, quality: number]

/** How closely an entry of the header fits an offer, both normalised: 0 for not at all, and more for closer. */
export type Closeness = (entry: string, offer: string) => number

/** How an offer fares: by the quality of the entry that fits it most closely. */
export interface Score {
  quality: number
  closeness: number
}

/** Reads the entries of any `Accept` header, best first. Malformed ones are left out. */
export function parseAcceptItems(header: string): AcceptItem[] {
  const items: AcceptItem[] = []
  for (const item of splitHeader(header, ',')) {
    const { value, options } = parseOptionsHeader(item)
    const { q = '1', ...parameters } = options
    const quality = /^(?:\d+(?:\.\d*)?|\.\d+)$/.test(q) ? Number(q) : Number.NaN
    if (quality <= 1 && value.split('/').every(isToken))
      items.push([withParameters(value, parameters), quality])
  }
  return items.sort(([a, qualityA], [b, qualityB]) => qualityB - qualityA || wildcards(a) - wildcards(b))
}

/** Scores `offer` against normalised entries, which are best first. */
export function score(items: readonly AcceptItem[], offer: string, closenessOf: Closeness): Score {
  let best: Score = { quality: 0, closeness: 0 }
  for (const [entry, quality] of items) {
    const closeness = closenessOf(entry, offer)
    if (closeness > best.closeness) best = { quality, closeness }
  }
  return best
}

/** A media type in lower case and without its charset, which clients add but never mean as a condition. */
export function normaliseMimetype(mimetype: string): string {
  const { value, options } = parseOptionsHeader(mimetype.toLowerCase())
  const { charset: _charset, ...parameters } = options
  return withParameters(value === '*' ? '*/*' : value, parameters)
}

/** A whole type is closer than `text/*`, which is closer than any type; matching parameters add to each. */
export function mimetypeCloseness(entry: string, offer: string): number {
  const wanted = parseOptionsHeader(entry)
  const offered = parseOptionsHeader(offer)
  const parameters = Object.entries(wanted.options)
  if (!parameters.every(([name, value]) => value === '*' || offered.options[name] === value)) return 0
  const bonus = parameters.length > 0 ? 1 : 0
  if (wanted.value === offered.value) return 5 + bonus
  if (wanted.value === '*/*') return 1 + bonus
  return wanted.value === `${offered.value.split('/')[0]}/*` ? 3 + bonus : 0
}

/**
 * The same tag is closest. Next is an offer that the entry falls back to, as in RFC 4647's look-up: `zh-hant-tw` to
 * `zh-hant`, then to `zh`. Then comes an offer within the entry, such as `de-at` for `de`, and last any offer for `*`.
 */
export function languageCloseness(entry: string, offer: string): number {
  if (entry === offer) return 4
  // The fewer subtags are dropped, the closer.
  if (entry.startsWith(`${offer}-`)) return 3 + 1 / entry.slice(offer.length).split('-').length
  // The longer the entry, the closer.
  if (offer.startsWith(`${entry}-`)) return 3 - 1 / (1 + entry.split('-').length)
  return entry === '*' ? 1 : 0
}

/** The same name is closer than `*`. */
export function nameCloseness(entry: string, offer: string): number {
  if (entry === offer) return 2
  return entry === '*' ? 1 : 0
}

function withParameters(value: string, parameters: Record<string, string>): string {
  const written = Object.entries(parameters).map(([name, text]) => `; ${name}=${quoteHeaderValue(text)}`)
  return value + written.join('')
}

function wildcards(value: string): number {
  return Number(value.startsWith('*')) + Number(value.endsWith('*'))
}
