import { describe } from '../gateway/chunks.js'
import type { EnvironHeaders, HeaderList } from '../gateway/protocol.js'
import { dumpOptionsHeader, type HeaderParameters, isToken } from './options-header.js'
import { encodeUrlsInHeader } from './url.js'

/** A header's value. A number is written in decimal. */
export type HeaderValue = string | number

/** Headers as pairs, or by name: there an array repeats the header and `undefined` leaves it out. */
export type HeadersInit =
  | Iterable<readonly [string, HeaderValue]>
  | Readonly<Record<string, HeaderValue | readonly HeaderValue[] | undefined>>

/** Headers that concern one connection only, which a proxy must not pass on. */
export const HOP_BY_HOP: ReadonlySet<string> = new Set([
  'connection',
  'keep-alive',
  'proxy-authenticate',
  'proxy-authorization',
  'proxy-connection',
  'te',
  'trailer',
  'transfer-encoding',
  'upgrade',
])

/** What an ASCII letter's two cases differ by. */
const CASE_BIT = 0x20
const NOT_IN_VALUE = /[^\t\x20-\x7e\x80-\xff]/
/** A value made only of these is valid, and holds no URL that needs encoding. */
const PLAIN_VALUE = /^[\x20-\x5b\x5d-\x7e]*$/

/** Throws unless HTTP can carry this header unchanged. */
export function checkHeader(name: unknown, value: unknown): void {
  if (typeof name !== 'string' || !isToken(name)) {
    throw new TypeError(`${describe(name)} is not a valid header name.`)
  }
  if (typeof value !== 'string') {
    throw new TypeError(`The value of the header ${name} must be a string, not ${describe(value)}.`)
  }
  if (NOT_IN_VALUE.test(value)) {
    throw new TypeError(
      `The value of the header ${name} holds a line break or another character that HTTP can't carry. Encode it first, with encodeURIComponent for instance.`,
    )
  }
}

/** Whether two header names are the same but for case. */
export function sameName(a: string, b: string): boolean {
  if (a.length !== b.length || (a.charCodeAt(0) | CASE_BIT) !== (b.charCodeAt(0) | CASE_BIT)) return false
  return a === b || a.toLowerCase() === b.toLowerCase()
}

/** An ordered list of headers. Names may repeat, and are compared without regard to case. */
export class Headers implements Iterable<[string, string]> {
  #lines: HeaderList | undefined
  /** A request's headers stay where they are until more than a look-up is asked of them. */
  #received: EnvironHeaders | undefined

  constructor(init?: HeadersInit) {
    if (init !== undefined) this.extend(init)
  }

  /** @internal The headers of a request. */
  static fromEnviron(headers: EnvironHeaders): Headers {
    const own = new Headers()
    own.#received = headers
    return own
  }

  /** @internal Takes over `list`, which has been checked already. */
  static fromTrusted(list: HeaderList): Headers {
    const headers = new Headers()
    headers.#list = list
    return headers
  }

  /** The first value of the header `name`. */
  get(name: string): string | undefined
  get<T>(name: string, fallback: T): string | T
  get(name: string, fallback?: unknown): unknown {
    if (this.#lines === undefined && this.#received !== undefined) {
      const value = this.#received[name.toLowerCase()]
      return typeof value === 'string' ? value : fallback
    }
    for (const pair of this.#list) if (sameName(pair[0], name)) return pair[1]
    return fallback
  }

  /** Every value of the header `name`, one for each line. */
  getAll(name: string): string[] {
    return this.#list.filter((pair) => sameName(pair[0], name)).map((pair) => pair[1])
  }

  has(name: string): boolean {
    return this.get(name) !== undefined
  }

  /** Gives `name` this one value, in the place of its first line. `parameters` follow the value, quoted as needed. */
  set(name: string, value: HeaderValue, parameters?: HeaderParameters): void {
    const pair = toPair(name, value, parameters)
    const index = this.#list.findIndex((other) => sameName(other[0], name))
    if (index === -1) {
      this.#list.push(pair)
      return
    }
    this.#list = this.#list.filter(([other], at) => at <= index || !sameName(other, name))
    this.#list[index] = pair
  }

  /** Adds a line, beside any that `name` has already. */
  append(name: string, value: HeaderValue, parameters?: HeaderParameters): void {
    this.#list.push(toPair(name, value, parameters))
  }

  /** Werkzeug's name for `append`. */
  add(name: string, value: HeaderValue, parameters?: HeaderParameters): void {
    this.append(name, value, parameters)
  }

  /** Removes every line of `name`. */
  delete(name: string): void {
    this.#list = this.#list.filter(([other]) => !sameName(other, name))
  }

  /** Adds all of `headers`, beside those that are there. */
  extend(headers: HeadersInit): void {
    if (Symbol.iterator in headers) {
      for (const [name, value] of [...headers]) this.append(name, value)
      return
    }
    for (const [name, value] of Object.entries(headers)) {
      if (Array.isArray(value)) for (const each of value) this.append(name, each)
      else if (value !== undefined) this.append(name, value as HeaderValue)
    }
  }

  /** Adds all of `headers`, in the place of those with the same names. Cookies are added, never replaced. */
  update(headers: HeadersInit): void {
    const added = new Headers(headers).#list
    for (const [name] of added) if (!sameName(name, 'set-cookie')) this.delete(name)
    this.#list.push(...added)
  }

  /** The name of each line. */
  keys(): string[] {
    return this.#list.map(([name]) => name)
  }

  /** The headers as `startResponse` takes them, in a new array. */
  toList(): HeaderList {
    return this.#list.map((pair) => [pair[0], pair[1]])
  }

  /** @internal A cheaper `toList`, whose pairs must not be changed. */
  toSharedList(): HeaderList {
    return this.#list.slice()
  }

  /** The headers by lower-case name, with repeated ones joined by commas. */
  toObject(): Record<string, string> {
    const joined = new Map<string, string>()
    for (const [name, value] of this.#list) {
      const earlier = joined.get(name.toLowerCase())
      joined.set(name.toLowerCase(), earlier === undefined ? value : `${earlier}, ${value}`)
    }
    return Object.fromEntries(joined)
  }

  toJSON(): Record<string, string> {
    return this.toObject()
  }

  [Symbol.iterator](): IterableIterator<[string, string]> {
    return this.toList()[Symbol.iterator]()
  }

  [Symbol.for('nodejs.util.inspect.custom')](): unknown {
    return this.toList()
  }

  get #list(): HeaderList {
    this.#lines ??= Object.entries(this.#received ?? {}).filter(
      (pair): pair is [string, string] => pair[1] !== undefined,
    )
    return this.#lines
  }

  set #list(list: HeaderList) {
    this.#lines = list
  }
}

function toPair(
  name: string,
  value: HeaderValue,
  parameters: HeaderParameters | undefined,
): [string, string] {
  let text = typeof value === 'number' ? String(value) : value
  if (typeof name === 'string' && typeof text === 'string') {
    if (typeof parameters === 'object' && parameters !== null) text = dumpOptionsHeader(text, parameters)
    if (PLAIN_VALUE.test(text) && isToken(name)) return [name, text]
    text = encodeUrlsInHeader(name, text)
  }
  checkHeader(name, text)
  return [name, text]
}
