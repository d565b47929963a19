import { isToken, parseParameter, quote, splitHeader } from './options-header.js'

/** RFC 9111, section 1.2.2: a greater count of seconds is read as this one. */
const MAX_SECONDS = 2 ** 31

/** A `Cache-Control` header, of a request or a response. Set a property to `undefined` or `false` to remove it. */
export class CacheControl {
  readonly #directives = new Map<string, string | true>()
  readonly #onChange: ((header: string) => void) | undefined

  /** `onChange` gets the new header after each change: empty once no directive is left. */
  constructor(header?: string, onChange?: (header: string) => void) {
    for (const item of splitHeader(header ?? '', ',')) {
      const [name, value] = parseParameter(item)
      if (isToken(name) && !this.#directives.has(name)) this.#directives.set(name, value ?? true)
    }
    this.#onChange = onChange
  }

  /** Seconds for which a response is fresh, or the greatest age that a client takes. */
  get maxAge(): number | undefined {
    return this.#seconds('max-age')
  }
  set maxAge(seconds: number | undefined) {
    this.set('max-age', seconds)
  }

  /** Like `maxAge`, for shared caches only. */
  get sMaxage(): number | undefined {
    return this.#seconds('s-maxage')
  }
  set sMaxage(seconds: number | undefined) {
    this.set('s-maxage', seconds)
  }

  /** Seconds for which a client wants the response to stay fresh. */
  get minFresh(): number | undefined {
    return this.#seconds('min-fresh')
  }
  set minFresh(seconds: number | undefined) {
    this.set('min-fresh', seconds)
  }

  /** Seconds for which a stale response may be used while a new one is fetched. */
  get staleWhileRevalidate(): number | undefined {
    return this.#seconds('stale-while-revalidate')
  }
  set staleWhileRevalidate(seconds: number | undefined) {
    this.set('stale-while-revalidate', seconds)
  }

  /** Seconds for which a stale response may be used when the server fails. */
  get staleIfError(): number | undefined {
    return this.#seconds('stale-if-error')
  }
  set staleIfError(seconds: number | undefined) {
    this.set('stale-if-error', seconds)
  }

  /** Seconds of staleness that a client takes, or `true` for any. */
  get maxStale(): number | true | undefined {
    return this.get('max-stale') === true || this.#seconds('max-stale')
  }
  set maxStale(seconds: number | boolean | undefined) {
    this.set('max-stale', seconds)
  }

  /** A cache must check with the server before each use. */
  get noCache(): boolean {
    return this.has('no-cache')
  }
  set noCache(on: boolean | undefined) {
    this.set('no-cache', on)
  }

  /** No cache may keep the response. */
  get noStore(): boolean {
    return this.has('no-store')
  }
  set noStore(on: boolean | undefined) {
    this.set('no-store', on)
  }

  /** Shared caches may keep the response. */
  get public(): boolean {
    return this.has('public')
  }
  set public(on: boolean | undefined) {
    this.set('public', on)
  }

  /** Only the user's own cache may keep the response. */
  get private(): boolean {
    return this.has('private')
  }
  set private(on: boolean | undefined) {
    this.set('private', on)
  }

  /** The response will not change while it is fresh. */
  get immutable(): boolean {
    return this.has('immutable')
  }
  set immutable(on: boolean | undefined) {
    this.set('immutable', on)
  }

  /** A stale response must not be used unchecked. */
  get mustRevalidate(): boolean {
    return this.has('must-revalidate')
  }
  set mustRevalidate(on: boolean | undefined) {
    this.set('must-revalidate', on)
  }

  /** Like `mustRevalidate`, for shared caches only. */
  get proxyRevalidate(): boolean {
    return this.has('proxy-revalidate')
  }
  set proxyRevalidate(on: boolean | undefined) {
    this.set('proxy-revalidate', on)
  }

  /** Only a cache that knows the status code may keep the response. */
  get mustUnderstand(): boolean {
    return this.has('must-understand')
  }
  set mustUnderstand(on: boolean | undefined) {
    this.set('must-understand', on)
  }

  /** Proxies must not change the body. */
  get noTransform(): boolean {
    return this.has('no-transform')
  }
  set noTransform(on: boolean | undefined) {
    this.set('no-transform', on)
  }

  /** The client wants a cached response or none. */
  get onlyIfCached(): boolean {
    return this.has('only-if-cached')
  }
  set onlyIfCached(on: boolean | undefined) {
    this.set('only-if-cached', on)
  }

  /** Whether a directive is present, by its name in the header. */
  has(name: string): boolean {
    return this.#directives.has(name.toLowerCase())
  }

  /** A directive's value, or `true` if it has none. */
  get(name: string): string | true | undefined {
    return this.#directives.get(name.toLowerCase())
  }

  /** Sets any directive. A number is a count of seconds. */
  set(name: string, value: string | number | boolean | undefined): void {
    if (!isToken(name)) throw new TypeError(`${JSON.stringify(name)} cannot be a Cache-Control directive.`)
    const key = name.toLowerCase()
    if (typeof value === 'number') this.#directives.set(key, formatSeconds(name, value))
    else if (value) this.#directives.set(key, value)
    else this.#directives.delete(key)
    this.#onChange?.(this.toString())
  }

  /** Werkzeug's name for `toString`. */
  toHeader(): string {
    return this.toString()
  }

  toString(): string {
    return Array.from(this.#directives, ([name, value]) => {
      if (value === true) return name
      // These two list header names, which RFC 9111 wants in quotes even when there is only one.
      const isBare = isToken(value) && name !== 'private' && name !== 'no-cache'
      return `${name}=${isBare ? value : quote(value)}`
    }).join(', ')
  }

  #seconds(name: string): number | undefined {
    const value = this.#directives.get(name)
    return typeof value === 'string' && /^\d+$/.test(value) ? Math.min(Number(value), MAX_SECONDS) : undefined
  }
}

function formatSeconds(name: string, seconds: number): string {
  if (seconds >= 0) return String(Math.min(Math.floor(seconds), MAX_SECONDS))
  throw new RangeError(`Cache-Control's ${name} must be 0 or more seconds, not ${seconds}.`)
}
