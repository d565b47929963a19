import type { Headers } from './headers.js'

/** A live view of a header that lists names, such as `Vary` or `Allow`. Names are compared without regard to case. */
export class HeaderSet implements Iterable<string> {
  readonly #headers: Headers
  readonly #name: string

  constructor(headers: Headers, name: string) {
    this.#headers = headers
    this.#name = name
  }

  /** How many names are listed. */
  get size(): number {
    return this.#read().length
  }

  has(item: string): boolean {
    return this.#read().some((other) => other.toLowerCase() === item.toLowerCase())
  }

  add(item: string): void {
    if (!this.#headers.has(this.#name)) this.#headers.append(this.#name, item)
    else if (!this.has(item)) this.#write([...this.#read(), item])
  }

  /** Adds each of `items`. */
  update(items: Iterable<string>): void {
    for (const item of typeof items === 'string' ? [items] : items) this.add(item)
  }

  /** Removes the header. */
  clear(): void {
    this.#write([])
  }

  delete(item: string): void {
    this.#write(this.#read().filter((other) => other.toLowerCase() !== item.toLowerCase()))
  }

  [Symbol.iterator](): IterableIterator<string> {
    return this.#read()[Symbol.iterator]()
  }

  /** Werkzeug's name for `toString`. */
  toHeader(): string {
    return this.toString()
  }

  toString(): string {
    return this.#read().join(', ')
  }

  #read(): string[] {
    const items = this.#headers.getAll(this.#name).flatMap((line) => line.split(','))
    return items.map((item) => item.trim()).filter((item) => item !== '')
  }

  #write(items: string[]): void {
    if (items.length === 0) this.#headers.delete(this.#name)
    else this.#headers.set(this.#name, items.join(', '))
  }
}
