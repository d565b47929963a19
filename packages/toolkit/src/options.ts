// Warnings about options that would otherwise be ignored in silence. This file imports nothing, so that other
// packages can ship a copy of it.

/**
 * Every name of the options type `Options`, as `{ name: true }`. The compiler refuses a table that lacks a name or has
 * one too many, so it can't drift from the type.
 */
export type OptionNames<Options> = {
  readonly [Name in Options extends unknown ? keyof Options & string : never]: true
}

/** How `checkOptions` treats a name that it doesn't know. */
export interface CheckOptionsSettings {
  /** Warn only of a name that looks like a slip for a real one. For options that other code may add to. */
  nearMissesOnly?: boolean | undefined
  /** The real name for each name that another library has for it, such as `{ prefix: 'urlPrefix' }`. */
  aliases?: Readonly<Record<string, string>> | undefined
}

/** Werkzeug's and Flask's names that differ from ours by more than case and underscores. */
const WERKZEUG_NAMES: Readonly<Record<string, string>> = {
  attachmentFilename: 'downloadName',
  cacheTimeout: 'maxAge',
  forceExternal: 'external',
  maxFormMemorySize: 'maxMemoryLength',
  urlScheme: 'scheme',
}

/** Names and keys may come from a client, so both their number and their length are limited. */
const MAX_WARNINGS = 1000
const MAX_KEY_LENGTH = 300
const MAX_NAME_LENGTH = 60

const warned = new Set<string>()
/** For each table of options, the names that are no near miss of it, so that they aren't compared again at each call. */
const harmless = new WeakMap<object, Set<string>>()

/**
 * Emits `message` as a process warning of the type `AmpouleWarning`, the first time that `key` is seen. The key is the
 * message itself unless given. After 1,000 different warnings, no more are emitted.
 */
export function warnOnce(message: string, key: string = message): void {
  if (!isNew(key)) return
  warned.add(key.slice(0, MAX_KEY_LENGTH))
  const last = warned.size === MAX_WARNINGS ? ' Further warnings are not shown.' : ''
  process.emitWarning(message + last, 'AmpouleWarning')
}

/**
 * Warns of each name in `options` that is not in `names`, and suggests the nearest one that is. It warns once for each
 * owner and name, and never throws. `owner` starts the message: `'sendFile'` gives "sendFile has no option ...".
 */
export function checkOptions(
  owner: string,
  options: object | null | undefined,
  names: Readonly<Record<string, true>>,
  settings?: CheckOptionsSettings,
): void {
  if (typeof options !== 'object' || options === null) return
  for (const name in options) {
    if (names[name] !== true && Object.hasOwn(options, name)) warnOfOption(owner, name, names, settings)
  }
}

function isNew(key: string): boolean {
  return warned.size < MAX_WARNINGS && !warned.has(key.slice(0, MAX_KEY_LENGTH))
}

function warnOfOption(
  owner: string,
  fullName: string,
  names: Readonly<Record<string, true>>,
  { nearMissesOnly, aliases }: CheckOptionsSettings = {},
): void {
  const name = fullName.slice(0, MAX_NAME_LENGTH)
  const key = `${owner}\0${name}`
  if (!isNew(key) || (nearMissesOnly && harmless.get(names)?.has(name))) return
  const known = Object.keys(names)
  const meant = aliasOf(name, known, { ...WERKZEUG_NAMES, ...aliases }) ?? nearMissOf(name, known)
  if (meant === undefined && nearMissesOnly) {
    const found = harmless.get(names) ?? new Set()
    if (found.size < MAX_WARNINGS) harmless.set(names, found.add(name))
    return
  }
  const quoted = JSON.stringify(name).slice(1, -1)
  const advice = meant === undefined ? listOptions(name, known) : `Did you mean '${meant}'?`
  warnOnce(`${owner} has no option '${quoted}', so it is ignored. ${advice}`, key)
}

function listOptions(name: string, known: readonly string[]): string {
  const [nearest, ...others] = byDistance(name, known)
  if (nearest === undefined) return 'It takes no options.'
  if (others.length === 0) return `Its only option is '${nearest}'.`
  return `The nearest is '${nearest}'; the others are ${known.filter((each) => each !== nearest).join(', ')}.`
}

function aliasOf(
  name: string,
  known: readonly string[],
  aliases: Readonly<Record<string, string>>,
): string | undefined {
  const isMatch = ([alias, real]: [string, string]): boolean =>
    normalize(alias) === normalize(name) && known.includes(real)
  return Object.entries(aliases).find(isMatch)?.[1]
}

/** The known name that `name` is a misspelling of, if any. */
function nearMissOf(name: string, known: readonly string[]): string | undefined {
  const given = normalize(name)
  return byDistance(name, known).find((candidate) => {
    const real = normalize(candidate)
    // Short words that start differently, such as `cost` and `host`, are different words and not slips.
    const allowed = real.length >= 9 ? 2 : real.length >= 6 || real[0] === given[0] ? 1 : 0
    return editDistance(given, real) <= allowed
  })
}

/** `known`, with the names most like `name` first. One that contains it, or is contained in it, counts as close. */
function byDistance(name: string, known: readonly string[]): string[] {
  const given = normalize(name)
  const distance = (candidate: string): number => {
    const real = normalize(candidate)
    const share = editDistance(given, real) / Math.max(given.length, real.length, 1)
    return given.includes(real) || real.includes(given) ? share / 2 : share
  }
  return known.toSorted((a, b) => distance(a) - distance(b))
}

/** Makes `max_age`, `Max-Age` and `maxAge` equal. */
function normalize(name: string): string {
  return name.replace(/[_-]/g, '').toLowerCase()
}

/** How many characters must be added, removed, replaced or swapped with a neighbour to turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  const width = b.length + 1
  const costs: number[] = []
  const cost = (i: number, j: number): number => costs[i * width + j] ?? 0
  for (let i = 0; i <= a.length; i++) {
    for (let j = 0; j <= b.length; j++) {
      if (i === 0 || j === 0) {
        costs.push(i + j)
        continue
      }
      const replaced = cost(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1)
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]
      const swapped = isSwap ? cost(i - 2, j - 2) + 1 : replaced
      costs.push(Math.min(cost(i - 1, j) + 1, cost(i, j - 1) + 1, replaced, swapped))
    }
  }
  return cost(a.length, b.length)
}
