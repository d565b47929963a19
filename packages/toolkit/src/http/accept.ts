import type Negotiator from 'negotiator'
import { loadNegotiator } from '../libraries.js'
import {
  type AcceptItem,
  type Closeness,
  languageCloseness,
  mimetypeCloseness,
  nameCloseness,
  normaliseMimetype,
  parseAcceptItems,
  type Score,
  score,
} from './accept-items.js'

/** What sets one `Accept` header apart from the others. */
interface AcceptKind {
  /** What an absent header means. */
  absent: string
  normalise(value: string): string
  closeness: Closeness
  /** The acceptable offers, best first. */
  rank(header: string, offers: string[]): string[]
}

/** What a client accepts. Iterates over the header's `[value, quality]` entries, best first. */
export class Accept implements Iterable<AcceptItem> {
  /** Whether the client sent the header. */
  readonly provided: boolean
  readonly #kind: AcceptKind
  readonly #items: AcceptItem[]
  readonly #normalised: AcceptItem[]

  protected constructor(header: string | undefined, kind: AcceptKind) {
    this.provided = header !== undefined
    this.#kind = kind
    this.#items = parseAcceptItems(header ?? '')
    const effective = header?.trim() ? this.#items : [[kind.absent, 1] as const]
    this.#normalised = effective.map(([value, quality]) => [kind.normalise(value), quality])
  }

  /** The value that the client likes most, as it wrote it. */
  get best(): string | undefined {
    return this.values()[0]
  }

  /** The values that the client lists and does not rule out, best first. */
  values(): string[] {
    return this.#items.filter(([, quality]) => quality > 0).map(([value]) => value)
  }

  /** The offer that the client likes most, or the earliest of equals. `fallback` if it takes none. */
  bestMatch<const T extends string>(offers: readonly T[]): T | undefined
  bestMatch<const T extends string, const F>(offers: readonly T[], fallback: F): T | F
  bestMatch(offers: readonly string[], fallback?: unknown): unknown {
    const normalised = offers.map(this.#kind.normalise)
    const [winner] = this.#kind.rank(formatItems(this.#normalised), normalised)
    if (winner === undefined) return fallback
    // negotiator settles a tie by the client's order, which means nothing in HTTP: the server's order decides.
    const best = this.#score(winner)
    const isAsGood = (offer: string): boolean => {
      const { quality, closeness } = this.#score(offer)
      return offer === winner || (closeness > 0 && closeness === best.closeness && quality === best.quality)
    }
    return offers[normalised.findIndex(isAsGood)]
  }

  /** How much the client wants `value`, from 0 (not at all) to 1. */
  quality(value: string): number {
    return this.#score(this.#kind.normalise(value)).quality
  }

  /** Whether the client takes `value`. */
  has(value: string): boolean {
    return this.bestMatch([value]) !== undefined
  }

  [Symbol.iterator](): Iterator<AcceptItem> {
    return this.#items.values()
  }

  /** Werkzeug's name for `toString`. */
  toHeader(): string {
    return this.toString()
  }

  toString(): string {
    return formatItems(this.#items)
  }

  #score(offer: string): Score {
    return score(this.#normalised, offer, this.#kind.closeness)
  }
}

/** An `Accept` header. An absent one takes every type. */
export class MimeAccept extends Accept {
  constructor(header?: string) {
    super(header, {
      absent: '*/*',
      normalise: normaliseMimetype,
      closeness: mimetypeCloseness,
      rank: (accept, offers) => negotiate({ accept }).mediaTypes(offers),
    })
  }

  /** Whether the client takes HTML or XHTML. */
  get acceptHtml(): boolean {
    return this.has('text/html') || this.has('application/xhtml+xml')
  }

  /** Whether the client takes JSON. */
  get acceptJson(): boolean {
    return this.has('application/json')
  }
}

/** An `Accept-Language` header. `en_US` and `en-us` are the same, and `zh-Hant-TW` falls back to `zh-Hant`, then `zh`. */
export class LanguageAccept extends Accept {
  constructor(header?: string) {
    super(header, {
      absent: '*',
      normalise: (language) => language.toLowerCase().replaceAll('_', '-'),
      closeness: languageCloseness,
      rank: rankLanguages,
    })
  }
}

/** An `Accept-Encoding` header. `identity` is taken unless ruled out; an absent header takes nothing else. */
export class EncodingAccept extends Accept {
  constructor(header?: string) {
    super(header, {
      absent: 'identity',
      normalise: (encoding) => encoding.toLowerCase().replace(/^x-(?=gzip$|compress$)/, ''),
      closeness: nameCloseness,
      rank: (accept, offers) => negotiate({ 'accept-encoding': accept }).encodings(offers),
    })
  }

  /** Unless the header speaks of it, `identity` is wanted as much as the least wanted encoding. */
  override quality(value: string): number {
    const listed = super.quality(value)
    if (listed > 0 || !this.has(value)) return listed
    return [...this].reduce((least, [, quality]) => Math.min(least, quality || 1), 1)
  }
}

/** An `Accept-Charset` header. An absent one takes every charset. */
export class CharsetAccept extends Accept {
  constructor(header?: string) {
    super(header, {
      absent: '*',
      normalise: (charset) => charset.toLowerCase().replace(/^utf_?8$/, 'utf-8'),
      closeness: nameCloseness,
      rank: (accept, offers) => negotiate({ 'accept-charset': accept }).charsets(offers),
    })
  }
}

/** Whether an `Accept` header ranks JSON (`application/json` or `application/problem+json`) above HTML. */
export function prefersJson(header: string | undefined): boolean {
  if (!header || header === '*/*' || header.startsWith('text/html,')) return false
  if (header === 'application/json') return true
  const items = parseAcceptItems(header).map(
    ([value, quality]): AcceptItem => [normaliseMimetype(value), quality],
  )
  const html = score(items, 'text/html', mimetypeCloseness)
  return ['application/json', 'application/problem+json'].some((mimetype) => {
    const json = score(items, mimetype, mimetypeCloseness)
    return json.quality > 0 && (json.quality - html.quality || json.closeness - html.closeness) > 0
  })
}

/** negotiator compares only a tag's first subtag, so it can't tell `zh-hant` from `zh-hans`. */
function rankLanguages(header: string, offers: string[]): string[] {
  const items = parseAcceptItems(header)
  return offers
    .map((offer) => ({ offer, ...score(items, offer, languageCloseness) }))
    .filter(({ quality }) => quality > 0)
    .sort((a, b) => b.quality - a.quality || b.closeness - a.closeness)
    .map(({ offer }) => offer)
}

function negotiate(headers: Record<string, string>): Negotiator {
  return new (loadNegotiator())({ headers })
}

function formatItems(items: readonly AcceptItem[]): string {
  return items.map(([value, quality]) => (quality === 1 ? value : `${value};q=${quality}`)).join(', ')
}
