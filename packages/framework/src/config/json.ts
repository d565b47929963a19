import { type Place, placeAfter } from './errors.js'

const SPACE = /[ \t\r\n]*/y
const PLAIN_CHARACTERS = /[ !#-[\]-\uffff]*/y
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y
const WORD = /true|false|null/y
const MAX_DEPTH = 500

/** Text that is not JSON, and where. */
export class JsonSyntaxError extends SyntaxError implements Place {
  readonly line: number
  readonly column: number

  constructor(message: string, { line, column }: Place) {
    super(message)
    this.line = line
    this.column = column
  }
}

/**
 * Reads JSON. Unlike `JSON.parse` it gives the place of every fault, quotes none of the text in errors, and makes a
 * `BigInt` of an integer that a number would round.
 */
export function parseJson(text: string): unknown {
  return new JsonReader(text).document()
}

class JsonReader {
  readonly #text: string
  #at = 0

  constructor(text: string) {
    this.#text = text
  }

  document(): unknown {
    const value = this.#value(0)
    return this.#peek() === undefined ? value : this.#expected('the end of the file')
  }

  #value(depth: number): unknown {
    if (depth > MAX_DEPTH) this.#fail(`it is nested more than ${MAX_DEPTH} deep.`)
    const first = this.#peek()
    if (first === '"') return this.#string()
    if (first === '[') return this.#items(']', () => this.#value(depth + 1))
    if (first === '{') return Object.fromEntries(this.#items('}', () => this.#member(depth + 1)))
    const token = this.#match(WORD) || this.#match(NUMBER) || this.#expected('a value')
    const value: unknown = JSON.parse(token)
    return /^-?\d+$/.test(token) && !Number.isSafeInteger(value) ? BigInt(token) : value
  }

  #items<T>(closer: string, readItem: () => T): T[] {
    const items: T[] = []
    this.#at++
    if (this.#skip(closer)) return items
    for (;;) {
      items.push(readItem())
      if (this.#skip(closer)) return items
      if (!this.#skip(',')) this.#expected(`"," or "${closer}"`)
      if (this.#peek() === closer) this.#fail(`JSON allows no comma before "${closer}".`)
    }
  }

  #member(depth: number): [string, unknown] {
    const key = this.#peek() === '"' ? this.#string() : this.#expected('a key in double quotes')
    return this.#skip(':') ? [key, this.#value(depth)] : this.#expected('":"')
  }

  #string(): string {
    const start = this.#at++
    do this.#match(PLAIN_CHARACTERS)
    while (this.#match(ESCAPE))
    if (this.#text[this.#at] === '\\') this.#fail('this is no JSON escape. Write a backslash twice.')
    if (this.#text[this.#at] !== '"') this.#fail('a string is not closed, or holds a tab or a line break.')
    return JSON.parse(this.#text.slice(start, ++this.#at))
  }

  #peek(): string | undefined {
    this.#match(SPACE)
    return this.#text[this.#at]
  }

  #skip(character: string): boolean {
    if (this.#peek() !== character) return false
    this.#at++
    return true
  }

  #match(pattern: RegExp): string {
    pattern.lastIndex = this.#at
    const token = pattern.exec(this.#text)?.[0] ?? ''
    this.#at += token.length
    return token
  }

  #expected(what: string): never {
    const found = this.#peek()
    if (found === undefined) this.#fail(`expected ${what}, but the file ends.`)
    if (found === '/' || found === '#') this.#fail('JSON has no comments. TOML has.')
    this.#fail(`expected ${what}.`)
  }

  #fail(message: string): never {
    throw new JsonSyntaxError(message, placeAfter(this.#text.slice(0, this.#at)))
  }
}
