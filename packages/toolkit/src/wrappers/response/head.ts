import { describe } from '../../gateway/chunks.js'
import type { HeaderList } from '../../gateway/protocol.js'
import { WWWAuthenticate } from '../../http/authorization.js'
import { CacheControl } from '../../http/cache-control.js'
import { contentTypeFor } from '../../http/content-type.js'
import { type CookieOptions, dumpCookie } from '../../http/cookies.js'
import { httpDate, parseDate } from '../../http/dates.js'
import { quoteEtag, unquoteEtag } from '../../http/etags.js'
import { HeaderSet } from '../../http/header-set.js'
import { Headers } from '../../http/headers.js'
import { iriToUri } from '../../http/url.js'

/** A response's status and headers. Setting a header's property to `undefined` removes the header. */
export class ResponseHead {
  #status = 200
  #headers: Headers | undefined
  /** Most responses have just these two headers, and never need a `Headers`. */
  #contentType: string
  #contentLength: number | undefined

  /** `contentType` must be a valid header value. */
  protected constructor(contentType: string, contentLength: number | undefined) {
    this.#contentType = contentType
    this.#contentLength = contentLength
  }

  get status(): number {
    return this.#status
  }

  set status(status: number) {
    if (!Number.isInteger(status) || status < 100 || status > 999) {
      throw new TypeError(`A status must be a number from 100 to 999, not ${describe(status)}.`)
    }
    this.#status = status
  }

  get headers(): Headers {
    this.#headers ??= Headers.fromTrusted(this.headerList())
    return this.#headers
  }

  /** @internal The headers, in a new array. */
  headerList(): HeaderList {
    if (this.#headers) return this.#headers.toList()
    const type: [string, string] = ['Content-Type', this.#contentType]
    return this.#contentLength === undefined ? [type] : [type, ['Content-Length', `${this.#contentLength}`]]
  }

  /** @internal Replaces the status and headers with copies of those of `other`. */
  copyHeadFrom(other: ResponseHead): void {
    this.#status = other.#status
    this.#contentType = other.#contentType
    this.#contentLength = other.#contentLength
    this.#headers = other.#headers && Headers.fromTrusted(other.#headers.toList())
  }

  get contentType(): string | undefined {
    return this.headers.get('Content-Type')
  }

  set contentType(contentType: string | undefined) {
    this.#write('Content-Type', contentType)
  }

  /** The content type without its parameters, in lower case. Setting a text type marks it as UTF-8. */
  get mimetype(): string | undefined {
    return this.contentType?.split(';')[0]?.trim().toLowerCase()
  }

  set mimetype(mimetype: string | undefined) {
    this.contentType = mimetype && contentTypeFor(mimetype)
  }

  get contentLength(): number | undefined {
    const length = this.headers.get('Content-Length')
    return length === undefined ? undefined : Number(length)
  }

  set contentLength(length: number | undefined) {
    this.#write('Content-Length', length)
  }

  get location(): string | undefined {
    return this.headers.get('Location')
  }

  set location(location: string | undefined) {
    this.#write('Location', location && iriToUri(location))
  }

  get lastModified(): Date | undefined {
    return parseDate(this.headers.get('Last-Modified'))
  }

  set lastModified(date: Date | undefined) {
    this.#write('Last-Modified', date && httpDate(date))
  }

  get expires(): Date | undefined {
    return parseDate(this.headers.get('Expires'))
  }

  set expires(date: Date | undefined) {
    this.#write('Expires', date && httpDate(date))
  }

  /** When to try again: in seconds, or as a date. */
  get retryAfter(): number | Date | undefined {
    const text = this.headers.get('Retry-After')
    return text !== undefined && /^\d+$/.test(text) ? Number(text) : parseDate(text)
  }

  set retryAfter(when: number | Date | undefined) {
    this.#write('Retry-After', when === undefined ? undefined : retryAfterValue(when))
  }

  get wwwAuthenticate(): WWWAuthenticate | undefined {
    const header = this.headers.get('WWW-Authenticate')
    return header === undefined ? undefined : WWWAuthenticate.parse(header)
  }

  set wwwAuthenticate(challenges: WWWAuthenticate | readonly WWWAuthenticate[] | undefined) {
    this.headers.delete('WWW-Authenticate')
    for (const challenge of [challenges ?? []].flat())
      this.headers.append('WWW-Authenticate', String(challenge))
  }

  /** A live view: `response.cacheControl.maxAge = 60` writes the header. */
  get cacheControl(): CacheControl {
    const header = this.headers.getAll('Cache-Control').join(', ')
    return new CacheControl(header, (changed) => this.#write('Cache-Control', changed || undefined))
  }

  set cacheControl(directives: CacheControl | string | undefined) {
    if (typeof directives === 'object' && directives !== null && !(directives instanceof CacheControl)) {
      throw new TypeError(
        "Set cacheControl to text such as 'no-store', or one of its properties: cacheControl.maxAge = 60.",
      )
    }
    this.#write('Cache-Control', String(directives ?? '') || undefined)
  }

  /** A live view: `response.vary.add('Cookie')` writes the header. */
  get vary(): HeaderSet {
    return new HeaderSet(this.headers, 'Vary')
  }

  set vary(names: string | Iterable<string> | undefined) {
    this.#write('Vary', listValue(names))
  }

  /** A live view of the `Allow` header. */
  get allow(): HeaderSet {
    return new HeaderSet(this.headers, 'Allow')
  }

  set allow(methods: string | Iterable<string> | undefined) {
    this.#write('Allow', listValue(methods))
  }

  getEtag(): { tag: string; weak: boolean } | undefined {
    const header = this.headers.get('ETag')
    return header === undefined ? undefined : unquoteEtag(header)
  }

  /** Sets the `ETag` header. `tag` has no quotes. */
  setEtag(tag: string, options: { weak?: boolean } = {}): void {
    this.headers.set('ETag', quoteEtag(tag, options.weak))
  }

  /** Adds a `Set-Cookie` line. The value is percent-encoded, and the path is `/` unless given. */
  setCookie(name: string, value = '', options: CookieOptions = {}): void {
    this.headers.append('Set-Cookie', dumpCookie(name, value, options))
  }

  /** Tells the client to drop a cookie. Give the options that set it: its path and domain must match. */
  deleteCookie(name: string, options: CookieOptions = {}): void {
    this.setCookie(name, '', { ...options, maxAge: 0, expires: new Date(0) })
  }

  #write(name: string, value: string | number | undefined): void {
    if (value === undefined) this.headers.delete(name)
    else this.headers.set(name, value)
  }
}

function listValue(items: string | Iterable<string> | undefined): string | undefined {
  return (typeof items === 'string' ? items : [...(items ?? [])].join(', ')) || undefined
}

/** The value of a `Retry-After` header. */
export function retryAfterValue(when: number | Date): string {
  return typeof when === 'number' ? String(Math.ceil(when)) : httpDate(when)
}
