// Matching text against a sequence of literals and variables, such as `<name>-<int:id>.txt`. One regex for the whole
// sequence could backtrack for minutes on a long path, so it is described by terms that match in linear time.

const CHARACTER_CLASSES = {
  digit: { regex: '\\d', has: (character: string): boolean => character >= '0' && character <= '9' },
  hex: {
    regex: '[0-9A-Fa-f]',
    has: (character: string): boolean => '0123456789ABCDEFabcdef'.includes(character),
  },
  segment: { regex: '[^/]', has: (character: string): boolean => character !== '/' },
  anything: { regex: '[^]', has: (): boolean => true },
}

/** From `min` to `max` characters of one class: as many as will fit or, if `lazy`, as few. */
export interface Repeat {
  readonly type: 'repeat'
  readonly characters: { regex: string; has(character: string): boolean }
  readonly min: number
  readonly max: number
  readonly lazy: boolean
  /** A custom converter's regex, which the repeated text must match as well. */
  readonly check?: RegExp
}

/** One of some fixed texts, the earliest that fits. */
export interface Choice {
  readonly type: 'choice'
  readonly texts: readonly string[]
}

/** One element of a converter's syntax. A float, for example, is digits, a point and digits: three terms. */
export type Term = Repeat | Choice

/** Makes a greedy repeat, like `\d{min,max}` in a regex. */
export function repeat(characters: keyof typeof CHARACTER_CLASSES, min = 1, max = Infinity): Repeat {
  return { type: 'repeat', characters: CHARACTER_CLASSES[characters], min, max, lazy: false }
}

/** Makes a choice between texts. */
export function choice(...texts: string[]): Choice {
  return { type: 'choice', texts }
}

/** The source of a regex that matches what the terms match. */
export function regexOf(terms: readonly Term[]): string {
  return terms.map((term) => (term.type === 'repeat' ? regexOfRepeat(term) : regexOfChoice(term))).join('')
}

function regexOfRepeat({ characters, min, max, lazy }: Repeat): string {
  return `${characters.regex}{${min},${max === Infinity ? '' : max}}${lazy ? '?' : ''}`
}

function regexOfChoice({ texts }: Choice): string {
  return `(?:${texts.map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|')})`
}

/** What a pattern needs to know about a variable. */
export interface PatternVariable {
  /** Whether its text may hold slashes, as that of `<path:name>` may. */
  readonly spansSegments: boolean
  /** Matches the whole of any text that it accepts. */
  readonly regex: RegExp
  readonly terms: readonly Term[]
  readonly weight: number
  /** Orders variables: lists are compared number by number, and the lower is tried first. */
  readonly rank: readonly number[]
  /** Equal for variables that accept the same texts, whatever their names. */
  readonly key: string
}

type Token = string | PatternVariable

/** A segment that has variables. If one of them spans segments, the pattern holds the whole rest of the rule. */
export class Pattern {
  /** Whether it takes the rest of the path rather than one segment. */
  readonly spansSegments: boolean
  /** The literal text before the first variable. */
  readonly prefix: string
  /** The literal text after the last variable. */
  readonly suffix: string
  /** Equal for patterns that accept the same texts. */
  readonly key: string
  /** What lies between the prefix and the suffix. */
  readonly #middle: readonly Token[]
  readonly #terms: readonly Term[]
  readonly #onlyVariable: PatternVariable | undefined
  readonly #rank: readonly (readonly number[])[]

  constructor(tokens: readonly Token[]) {
    const variables = tokens.filter((token) => typeof token !== 'string')
    const first = tokens[0]
    const last = tokens.at(-1)
    this.spansSegments = variables.some((variable) => variable.spansSegments)
    this.prefix = typeof first === 'string' ? first : ''
    this.suffix = typeof last === 'string' ? last : ''
    this.key = patternKey(tokens)
    this.#middle = tokens.slice(this.prefix ? 1 : 0, this.suffix ? -1 : undefined)
    this.#terms = this.#middle.flatMap((token) => (typeof token === 'string' ? choice(token) : token.terms))
    this.#onlyVariable = variables.length === 1 ? variables[0] : undefined
    this.#rank = [rankOf(tokens, variables), ...variables.map((variable) => variable.rank)]
  }

  /** If `text` matches, adds each variable's piece of it to `captures`. */
  capture(text: string, captures: string[]): boolean {
    const { prefix, suffix } = this
    let middle = text
    if (prefix !== '' || suffix !== '') {
      if (text.length < prefix.length + suffix.length) return false
      if (!text.startsWith(prefix) || !text.endsWith(suffix)) return false
      middle = text.slice(prefix.length, text.length - suffix.length)
    }
    if (this.#onlyVariable === undefined) return this.#captureSeveral(middle, captures)
    if (!this.#onlyVariable.regex.test(middle)) return false
    captures.push(middle)
    return true
  }

  /** Negative if this pattern is tried before `other`. Never depends on which was declared first. */
  compare(other: Pattern): number {
    for (const [index, numbers] of this.#rank.entries()) {
      const order = compareNumbers(numbers, other.#rank[index] ?? [])
      if (order !== 0) return order
    }
    return this.key < other.key ? -1 : 1
  }

  #captureSeveral(text: string, captures: string[]): boolean {
    const pieces = splitByTerms(this.#terms, text)
    if (pieces === undefined) return false
    for (const token of this.#middle) {
      if (typeof token === 'string') pieces.shift()
      else captures.push(pieces.splice(0, token.terms.length).join(''))
    }
    return true
  }
}

/** A text that is equal for lists of tokens that accept the same texts. */
export function patternKey(tokens: readonly Token[]): string {
  return JSON.stringify(tokens.map((token) => (typeof token === 'string' ? token : [token.key])))
}

/**
 * The numbers that order patterns, the lowest first. Segments that mix text and variables come first, and the others
 * follow by weight. Ties go to more literal text, then to more segments, then to more variables.
 */
function rankOf(tokens: readonly Token[], variables: readonly PatternVariable[]): number[] {
  const literal = tokens.filter((token) => typeof token === 'string').join('')
  const text = literal.replaceAll('/', '').length
  const spanning = variables.filter((variable) => variable.spansSegments)
  const weighed = spanning.length > 0 || tokens.length > 1 ? spanning : variables
  const weight = Math.max(-Infinity, ...weighed.map((variable) => variable.weight))
  return [weight, -text, text - literal.length, -variables.length]
}

function compareNumbers(a: readonly number[], b: readonly number[]): number {
  for (let index = 0; index < Math.max(a.length, b.length); index++) {
    const left = a[index] ?? Infinity
    const right = b[index] ?? Infinity
    if (left !== right) return left < right ? -1 : 1
  }
  return 0
}

// Only a custom converter's regex can cause backtracking. These limit how many characters it may examine.
const BASE_EFFORT = 200_000
const EFFORT_PER_CHARACTER = 64

/**
 * Gives each term its piece of `text`, as a backtracking regex would, but in linear time: a first pass, from the
 * right, marks where each term can start, so the second, from the left, only makes choices that can succeed.
 */
function splitByTerms(terms: readonly Term[], text: string): string[] | undefined {
  const characters = Array.from(text)
  const starts = markStarts(terms, characters)
  const offsets = offsetsOf(characters)
  const pieces: string[] = []
  let effort = BASE_EFFORT + (EFFORT_PER_CHARACTER + 2 * terms.length) * characters.length

  function place(index: number, start: number): boolean {
    const term = terms[index]
    const canStart = starts[index]
    if (!canStart?.[start]) return false
    if (term === undefined) return true
    const ends =
      term.type === 'repeat' ? endsOfRepeat(term, characters, start) : endsOfChoice(term, characters, start)
    const check = term.type === 'repeat' ? term.check : undefined
    effort -= ends.length
    for (const end of ends) {
      if (effort < 0) return false
      if (!starts[index + 1]?.[end]) continue
      const piece = text.slice(offsets[start], offsets[end])
      if (check) effort -= piece.length
      if ((check === undefined || check.test(piece)) && place(index + 1, end)) {
        pieces[index] = piece
        return true
      }
    }
    canStart[start] = 0
    return false
  }

  return place(0, 0) ? pieces : undefined
}

/** For each term, and for the end, the positions from which the remaining terms can take the remaining text. */
function markStarts(terms: readonly Term[], characters: string[]): Uint8Array[] {
  let following: Uint8Array = new Uint8Array(characters.length + 1)
  following[characters.length] = 1
  const starts = [following]
  for (const term of terms.toReversed()) {
    following =
      term.type === 'repeat'
        ? markRepeat(term, characters, following)
        : markChoice(term, characters, following)
    starts.unshift(following)
  }
  return starts
}

function markRepeat(term: Repeat, characters: string[], following: Uint8Array): Uint8Array {
  const marks = new Uint8Array(following.length)
  let repeatEnd = characters.length
  let nearestEnd = Infinity
  for (let start = characters.length; start >= 0; start--) {
    const character = characters[start]
    if (character !== undefined && !term.characters.has(character)) repeatEnd = start
    if (following[start + term.min]) nearestEnd = start + term.min
    if (nearestEnd <= Math.min(repeatEnd, start + term.max)) marks[start] = 1
  }
  return marks
}

function markChoice(term: Choice, characters: string[], following: Uint8Array): Uint8Array {
  const marks = new Uint8Array(following.length)
  for (const text of term.texts) {
    for (let start = 0; start < marks.length; start++) {
      const end = endOfText(text, characters, start)
      if (end !== undefined && following[end]) marks[start] = 1
    }
  }
  return marks
}

/** Where the repeat could end, in the order that it prefers. */
function endsOfRepeat(term: Repeat, characters: string[], start: number): number[] {
  const ends: number[] = []
  for (let length = 0; length <= term.max; length++) {
    if (length >= term.min) ends.push(start + length)
    const next = characters[start + length]
    if (next === undefined || !term.characters.has(next)) break
  }
  return term.lazy ? ends : ends.reverse()
}

function endsOfChoice(term: Choice, characters: string[], start: number): number[] {
  return term.texts.flatMap((text) => endOfText(text, characters, start) ?? [])
}

function endOfText(text: string, characters: string[], start: number): number | undefined {
  let end = start
  for (let offset = 0; offset < text.length; end++) {
    const character = characters[end]
    if (character === undefined || !text.startsWith(character, offset)) return undefined
    offset += character.length
  }
  return end
}

/** Lengths count characters, while slicing counts UTF-16 units. */
function offsetsOf(characters: string[]): Uint32Array {
  const offsets = new Uint32Array(characters.length + 1)
  let offset = 0
  let index = 0
  for (const character of characters) {
    offset += character.length
    offsets[++index] = offset
  }
  return offsets
}
