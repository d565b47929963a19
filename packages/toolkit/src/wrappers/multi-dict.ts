import { BadRequestKeyError } from '../exceptions/index.js'
import { checkOptions } from '../options.js'

/** What a `MultiDict` is made from: pairs, or an object in which an array stands for several values. */
export type MultiDictInit<V = string> =
  Iterable<readonly [string, V]> | Readonly<Record<string, V | readonly V[] | undefined>>

const INTEGER = /^[+-]?\d+$/
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i

/** A map in which a key may have several values, as in a query or a form. It keeps the order of its pairs. */
export class MultiDict<V = string> implements Iterable<[string, V]> {
  #pairs: [string, V][] = []
  readonly #byKey = new Map<string, V[]>()

  constructor(init?: MultiDictInit<V>) {
    if (init) this.update(init)
  }

  /** How many different keys there are. */
  get size(): number {
    return this.#byKey.size
  }

  /** The first value of `key`, or else `fallback`. */
  get(key: string): V | undefined
  get<F = V>(key: string, fallback: F): V | F
  get(key: string, fallback?: unknown): unknown {
    const values = this.#byKey.get(key)
    return values ? values[0] : fallback
  }

  /** The first value as a whole number. `fallback` if it is missing, not a whole number, or past 2^53. */
  getInt(key: string): number | undefined
  getInt<F = number>(key: string, fallback: F): number | F
  getInt(key: string, fallback?: unknown): unknown {
    const number = this.#number(key, INTEGER)
    return Number.isSafeInteger(number) ? number : fallback
  }

  /** The first value as a finite decimal number. `fallback` if it is missing or not one. */
  getFloat(key: string): number | undefined
  getFloat<F = number>(key: string, fallback: F): number | F
  getFloat(key: string, fallback?: unknown): unknown {
    const number = this.#number(key, DECIMAL)
    return Number.isFinite(number) ? number : fallback
  }

  /** Every value of `key`, in order. */
  getAll(key: string): V[] {
    return this.#byKey.get(key)?.slice() ?? []
  }

  /** The first value of `key`. Without one it throws `BadRequestKeyError`, which answers 400. */
  require(key: string): V {
    if (!this.has(key)) throw new BadRequestKeyError(key)
    return this.get(key) as V
  }

  /** Whether `key` has a value, even an empty one. */
  has(key: string): boolean {
    return this.#byKey.has(key)
  }

  /** Adds a value after those that `key` has. */
  append(key: string, value: V): this {
    this.#pairs.push([key, value])
    const values = this.#byKey.get(key)
    if (values) values.push(value)
    else this.#byKey.set(key, [value])
    return this
  }

  /** Makes `value` the only value of `key`. */
  set(key: string, value: V): this {
    if (!this.has(key)) return this.append(key, value)
    const first = this.#pairs.findIndex(([name]) => name === key)
    this.#pairs = this.#pairs.filter(([name], index) => name !== key || index === first)
    this.#pairs[first] = [key, value]
    this.#byKey.set(key, [value])
    return this
  }

  /** Appends every pair of `init`. */
  update(init: MultiDictInit<V>): this {
    if (Symbol.iterator in init) {
      for (const [key, value] of init === this ? [...this] : init) this.append(key, value)
      return this
    }
    for (const [key, values] of Object.entries(init)) {
      if (Array.isArray(values)) for (const value of values) this.append(key, value)
      else if (values !== undefined) this.append(key, values as V)
    }
    return this
  }

  /** Removes every value of `key`, and says whether it had any. */
  delete(key: string): boolean {
    if (!this.#byKey.delete(key)) return false
    this.#pairs = this.#pairs.filter(([name]) => name !== key)
    return true
  }

  /** Removes everything. */
  clear(): void {
    this.#pairs = []
    this.#byKey.clear()
  }

  /** A copy that can be changed on its own. */
  copy(): MultiDict<V> {
    return new MultiDict(this.#pairs)
  }

  /** Each key, once. */
  keys(): IterableIterator<string> {
    return this.#byKey.keys()
  }

  /** Every value, in order. */
  *values(): IterableIterator<V> {
    for (const [, value] of this.#pairs) yield value
  }

  /** Every `[key, value]`, in order. */
  *entries(): IterableIterator<[string, V]> {
    for (const [key, value] of this.#pairs) yield [key, value]
  }

  [Symbol.iterator](): IterableIterator<[string, V]> {
    return this.entries()
  }

  /** A plain object of each key's first value or, with `flat: false`, of arrays of all its values. */
  toObject(options?: { flat?: true }): Record<string, V>
  toObject(options: { flat: false }): Record<string, V[]>
  toObject(options?: { flat?: boolean }): Record<string, unknown> {
    checkOptions('toObject', options, { flat: true })
    const flat = options?.flat ?? true
    return Object.fromEntries(
      Array.from(this.#byKey, ([key, values]) => [key, flat ? values[0] : [...values]]),
    )
  }

  /** As JSON it is `toObject()`. */
  toJSON(): Record<string, V> {
    return this.toObject()
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](
    _depth: number,
    options: object,
    inspect: (value: unknown, options: object) => string,
  ): string {
    return `MultiDict ${inspect(this.#pairs, options)}`
  }

  #number(key: string, pattern: RegExp): number {
    const text = String(this.get(key)).trim()
    // Adding 0 turns -0 into 0.
    return pattern.test(text) ? Number(text) + 0 : Number.NaN
  }
}
