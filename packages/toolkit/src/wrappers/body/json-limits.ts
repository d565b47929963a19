// JSON.parse can't be interrupted, and a few bytes of JSON can cost it hundreds of bytes of heap. So a large text is
// measured first, in one pass that builds nothing. The pass does not check the syntax: the parser does that afterwards.
import { BadRequest, RequestEntityTooLarge } from '../../exceptions/index.js'
import { DEFAULT_LIMITS, type RequestOptions, toLimit } from '../request-options.js'

/**
 * What the costly parts of a text count for: about the bytes of heap that V8 gives them, and more for those that are
 * slow to make. `npm run soak -- --parts bodies` tries the worst case of each.
 */
const COST = {
  string: 24,
  array: 64,
  /** More for an array that starts with another, since `[[[` packs the most arrays into the fewest bytes. */
  arrayInArray: 64,
  object: 80,
  /** An empty object has room for four properties, and a schema's defaults fill it for three bytes of text. */
  emptyObject: 200,
  /** For each key of an object that is so large that V8 makes it a hash table. */
  tableKey: 128,
  /** V8 makes a hidden class for each sequence of keys that it has not seen, and copies the earlier keys into it. */
  newClass: 240,
  newClassPerKey: 12,
  /** Keys such as "34" are array indexes: V8 allocates a slot for each index up to the largest, or a hash table. */
  indexSlot: 8,
  indexTableKey: 200,
  /** V8 hashes a very long key by its length alone, and so compares each with all the others. */
  longKey: 400_000,
  bigint: 200,
}

/** The total cost that is allowed for each value of the limit. */
const COST_PER_VALUE = 40
/** No shorter text can reach the total cost. */
const MIN_COSTLY_LENGTH = 128 * 1024
/** V8's own thresholds: keys in an object with a hidden class, classes derived from one class, characters hashed. */
const MAX_CLASS_KEYS = 127
const MAX_DERIVED_CLASSES = 1536
const MAX_HASHED_LENGTH = 16_383
/** Converting digits to a bigint, and back, takes more than linear time. Python has the same limit. */
const MAX_BIGINT_DIGITS = 4300

const QUOTE = 0x22
const BACKSLASH = 0x5c
const COMMA = 0x2c
const COLON = 0x3a
const MINUS = 0x2d
const ZERO = 0x30
const NINE = 0x39
const SPACE = 0x20
const OPEN_ARRAY = 0x5b
const CLOSE_ARRAY = 0x5d
const OPEN_OBJECT = 0x7b
const CLOSE_OBJECT = 0x7d

/** Throws a 400 if `text` is nested too deeply, and a 413 if it holds too much. Small texts are hardly looked at. */
export function checkJsonLimits(text: string, options: RequestOptions): void {
  const maxDepth = toLimit(options.maxJsonDepth, 'maxJsonDepth')
  const maxValues = toLimit(options.maxJsonValues, 'maxJsonValues')
  // Every value but the first takes two characters or more.
  const isSmall = text.length < MIN_COSTLY_LENGTH && text.length < maxValues * 2
  if (!isSmall || mayBeDeeperThan(text, maxDepth)) new JsonScanner(text, options, undefined).scan()
}

/** Like `checkJsonLimits`, and gives the start and the end of each integer that a number can't be trusted to hold. */
export function findBigIntegers(text: string, options: RequestOptions): number[] {
  const positions: number[] = []
  new JsonScanner(text, options, positions).scan()
  return positions
}

/** Rules out most texts by their length and their number of brackets, which a native search counts fastest. */
function mayBeDeeperThan(text: string, limit: number): boolean {
  // A level takes two characters as an array, `[]`, and five as an object, `{"":}`, but for the innermost.
  if (text.length <= limit * 2) return false
  const arrays = countUpTo(text, '[', limit)
  if (arrays + (text.length + 3 - arrays * 2) / 5 <= limit && arrays <= limit) return false
  return arrays + countUpTo(text, '{', limit) > limit
}

/** Counts a character, but stops once the count is past `limit`. */
function countUpTo(text: string, character: string, limit: number): number {
  let count = 0
  for (let at = text.indexOf(character); at !== -1 && count <= limit; at = text.indexOf(character, at + 1))
    count++
  return count
}

/** A hidden class, as V8 would make it: each key leads from one class to another. */
type HiddenClass = Map<number, HiddenClass | null>

class JsonScanner {
  readonly #text: string
  readonly #maxDepth: number
  readonly #maxValues: number
  readonly #maxCost: number
  readonly #bigIntegers: number[] | undefined
  #cost = 0
  /** The keys of the objects that are open: the hash of a name, or an array index as a negative number. */
  readonly #keys: number[] = []
  #keyCount = 0
  /** The class that an object starts from, by its number of keys. */
  readonly #rootClasses: HiddenClass[] = []
  /** Random, so that a client can't choose different keys with one hash. */
  readonly #seed = (Math.random() * 2 ** 30) | 0

  constructor(text: string, options: RequestOptions, bigIntegers: number[] | undefined) {
    this.#text = text
    this.#maxDepth = toLimit(options.maxJsonDepth, 'maxJsonDepth')
    this.#maxValues = toLimit(options.maxJsonValues, 'maxJsonValues')
    // A lower limit is only a count, so that a body exactly at it passes.
    this.#maxCost = Math.max(this.#maxValues, DEFAULT_LIMITS.maxJsonValues) * COST_PER_VALUE
    this.#bigIntegers = bigIntegers
  }

  scan(): void {
    const text = this.#text
    /** For each open array or object, how many keys there were before it. */
    const open: number[] = []
    let values = 0
    for (let at = 0; at < text.length; ) {
      const code = text.charCodeAt(at)
      if (code <= SPACE || code === COMMA || code === COLON) at++
      else if (code === CLOSE_ARRAY || code === CLOSE_OBJECT) {
        const firstKey = open.pop()
        // The parser stops here too, with a syntax error.
        if (firstKey === undefined) return
        if (code === CLOSE_OBJECT) this.#endObject(firstKey)
        at++
      } else if (code === QUOTE) {
        const start = at + 1
        const end = endOfString(text, start)
        at = skipSpace(text, end + 1)
        if (text.charCodeAt(at) === COLON) {
          this.#addKey(start, end)
          continue
        }
        this.#charge(COST.string)
        values++
      } else if (code === OPEN_ARRAY || code === OPEN_OBJECT) {
        if (open.push(this.#keyCount) > this.#maxDepth) throw tooDeep(this.#maxDepth)
        this.#charge(code === OPEN_ARRAY ? COST.array : COST.object)
        if (code === OPEN_ARRAY && text.charCodeAt(at + 1) === OPEN_ARRAY) this.#charge(COST.arrayInArray)
        values++
        at++
      } else {
        const start = at
        at = endOfLiteral(text, start)
        if (this.#bigIntegers && at - start > 15) this.#addBigInteger(this.#bigIntegers, start, at)
        values++
      }
      if (values > this.#maxValues) throw tooManyValues(this.#maxValues)
    }
  }

  #addKey(start: number, end: number): void {
    const text = this.#text
    let hash = this.#seed
    let index = end > start ? 0 : Number.NaN
    for (let at = start; at < end; at++) {
      const code = text.charCodeAt(at)
      hash = Math.imul(hash ^ code, 0x5bd1e995)
      hash ^= hash >>> 15
      if (code >= ZERO && code <= NINE) index = index * 10 + code - ZERO
      // An escaped digit, `\u0034`, is a digit too.
      else if (code === BACKSLASH && index >= 0 && text.startsWith('u003', at + 1)) at += 4
      else index = Number.NaN
    }
    const isIndex = index < 2 ** 32 - 1 && (text.charCodeAt(start) !== ZERO || end - start === 1)
    this.#keys[this.#keyCount++] = isIndex ? -1 - index : hash & 0x3fffffff
    if (end - start > MAX_HASHED_LENGTH) this.#charge(COST.longKey)
    if (this.#keyCount > this.#maxValues) throw tooManyValues(this.#maxValues)
  }

  #endObject(firstKey: number): void {
    const keys = this.#keys
    const end = this.#keyCount
    this.#keyCount = firstKey
    let indexes = 0
    let slots = 0
    for (let at = firstKey; at < end; at++) {
      const key = keys[at] as number
      if (key >= 0) continue
      indexes++
      slots = Math.max(slots, -key)
    }
    const names = end - firstKey - indexes
    if (end === firstKey) this.#charge(COST.emptyObject - COST.object)
    if (indexes > 0) this.#charge(Math.min(slots * COST.indexSlot, (indexes + 1) * COST.indexTableKey))
    if (names > MAX_CLASS_KEYS) this.#charge(names * COST.tableKey)
    else if (names > 0) this.#chargeNewClasses(firstKey, end, names)
  }

  #chargeNewClasses(firstKey: number, end: number, names: number): void {
    this.#rootClasses[names] ??= new Map()
    let current: HiddenClass | undefined = this.#rootClasses[names]
    let position = 0
    for (let at = firstKey; at < end; at++) {
      const key = this.#keys[at] as number
      if (key < 0) continue
      let next: HiddenClass | null | undefined = current?.get(key)
      if (next === undefined) {
        this.#charge(COST.newClass + position * COST.newClassPerKey)
        // V8 does not remember more classes than this, and makes the others anew for each object.
        if (current && current.size < MAX_DERIVED_CLASSES) {
          next = position === names - 1 ? null : new Map()
          current.set(key, next)
        }
      }
      current = next ?? undefined
      position++
    }
  }

  #addBigInteger(positions: number[], start: number, end: number): void {
    const literal = this.#text.slice(start, end)
    // As a key it is a syntax error, which must stay one.
    const isKey = this.#text.charCodeAt(skipSpace(this.#text, end)) === COLON
    if (isKey || !/^-?[1-9]\d*$/.test(literal)) return
    const digits = literal.length - (literal.charCodeAt(0) === MINUS ? 1 : 0)
    if (digits > MAX_BIGINT_DIGITS) {
      throw new BadRequest(`An integer in the request body is over the limit of ${MAX_BIGINT_DIGITS} digits.`)
    }
    if (digits <= 16 && Number.isSafeInteger(Number(literal))) return
    this.#charge(COST.bigint + digits)
    positions.push(start, end)
  }

  #charge(cost: number): void {
    this.#cost += cost
    if (this.#cost <= this.#maxCost) return
    throw new RequestEntityTooLarge(
      `The JSON in the request body has too many objects, arrays, different keys or large integers for the limit of ${this.#maxValues} values.`,
    )
  }
}

/** The position of the quote that ends the string whose content begins at `start`. */
function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start); end !== -1; end = text.indexOf('"', end + 1)) {
    let backslashes = 0
    while (text.charCodeAt(end - 1 - backslashes) === BACKSLASH) backslashes++
    if (backslashes % 2 === 0) return end
  }
  return text.length
}

/** The position after a number, `true`, `false` or `null`. */
function endOfLiteral(text: string, start: number): number {
  let end = start + 1
  for (; end < text.length; end++) {
    const code = text.charCodeAt(end)
    if (code <= SPACE || code === COMMA || code === CLOSE_ARRAY || code === CLOSE_OBJECT) break
  }
  return end
}

function skipSpace(text: string, start: number): number {
  let at = start
  while (at < text.length && text.charCodeAt(at) <= SPACE) at++
  return at
}

function tooDeep(limit: number): BadRequest {
  return new BadRequest(`The JSON in the request body is nested deeper than the limit of ${limit} levels.`)
}

function tooManyValues(limit: number): RequestEntityTooLarge {
  return new RequestEntityTooLarge(`The JSON in the request body is over the limit of ${limit} values.`)
}
