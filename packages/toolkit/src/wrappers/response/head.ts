import { describe } from '../../gateway/chunks.js'
import type { HeaderList } from '../../gateway/protocol.js'
import { splitChallenges, WWWAuthenticate } from '../../http/authorization.js'
import { CacheControl } from '../../http/cache-control.js'
import { ContentSecurityPolicy } from '../../http/content-security-policy.js'
import { contentTypeFor } from '../../http/content-type.js'
import {
  type CookieOptions,
  deletionOptions,
  dumpCookie,
  dumpEmptyCookie,
  isSettableCookieName,
} from '../../http/cookies.js'
import { httpDate, parseDate } from '../../http/dates.js'
import { quoteEtag, unquoteEtag } from '../../http/etags.js'
import { HeaderSet } from '../../http/header-set.js'
import { Headers } from '../../http/headers.js'
import { dumpOptionsHeader, parseOptionsHeader, splitHeader } from '../../http/options-header.js'
import { ContentRange } from '../../http/range.js'
import { iriToUri } from '../../http/url.js'
import { checkOptions } from '../../options.js'
import { LiveHeaders, observe } from './live-headers.js'

type OpenerPolicy = 'unsafe-none' | 'same-origin-allow-popups' | 'same-origin' | 'noopener-allow-popups'
type EmbedderPolicy = 'unsafe-none' | 'require-corp' | 'credentialless'

/** A response's status and headers. Setting a header's property to `undefined` removes the header. */
export class ResponseHead {
  #status = 200
  #headers: Headers | undefined
  #liveHeaders: LiveHeaders | undefined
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
    this.#liveHeaders = undefined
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

  /** A live view of the content type's parameters: `response.mimetypeParams.charset = 'utf-8'` writes the header. */
  get mimetypeParams(): Record<string, string> {
    return this.#live.view('Content-Type', (_, write) => {
      const { value, options } = parseOptionsHeader(this.contentType)
      return observe(options, () => write(dumpOptionsHeader(value, options)))
    })
  }

  get contentLength(): number | undefined {
    const length = this.headers.get('Content-Length')
    return length === undefined ? undefined : Number(length)
  }

  set contentLength(length: number | undefined) {
    this.#write('Content-Length', length)
  }

  /** The coding that the body is in, such as `gzip`. */
  get contentEncoding(): string | undefined {
    return this.headers.get('Content-Encoding')
  }

  set contentEncoding(coding: string | undefined) {
    this.#write('Content-Encoding', coding)
  }

  /** A live view of the languages of the content. */
  get contentLanguage(): HeaderSet {
    return new HeaderSet(this.headers, 'Content-Language')
  }

  set contentLanguage(languages: string | Iterable<string> | undefined) {
    this.#write('Content-Language', listValue(languages))
  }

  /** The content's own URL, where that differs from the one asked for. */
  get contentLocation(): string | undefined {
    return this.headers.get('Content-Location')
  }

  set contentLocation(location: string | undefined) {
    this.#write('Content-Location', location && iriToUri(location))
  }

  /** The body's MD5 digest, in base 64. */
  get contentMd5(): string | undefined {
    return this.headers.get('Content-MD5')
  }

  set contentMd5(digest: string | undefined) {
    this.#write('Content-MD5', digest)
  }

  /** A live view: `response.contentRange.set(0, 100, 5000)` writes the header. Its `units` are unset without one. */
  get contentRange(): ContentRange {
    return this.#live.view('Content-Range', ([header], write) =>
      (ContentRange.parse(header) ?? new ContentRange()).observe(write),
    )
  }

  set contentRange(range: ContentRange | string | undefined) {
    this.#write('Content-Range', String(range ?? '') || undefined)
  }

  /** The units in which parts may be asked for: `bytes` or `none`. */
  get acceptRanges(): string | undefined {
    return this.headers.get('Accept-Ranges')
  }

  set acceptRanges(units: string | undefined) {
    this.#write('Accept-Ranges', units)
  }

  get location(): string | undefined {
    return this.headers.get('Location')
  }

  set location(location: string | undefined) {
    this.#write('Location', location && iriToUri(location))
  }

  /** When the response was made. The server adds it if it is unset. */
  get date(): Date | undefined {
    return parseDate(this.headers.get('Date'))
  }

  set date(date: Date | undefined) {
    this.#write('Date', date && httpDate(date))
  }

  /** Seconds that the response has spent in caches. */
  get age(): number | undefined {
    return this.#readSeconds('Age')
  }

  set age(seconds: number | undefined) {
    this.#writeSeconds('Age', seconds)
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
    this.#write('Retry-After', when === undefined || when === null ? undefined : retryAfterValue(when))
  }

  /** A live view of the first challenge, if there is one. A challenge that is assigned is copied. */
  get wwwAuthenticate(): WWWAuthenticate | undefined {
    return this.#live.view('WWW-Authenticate', (lines, write) => {
      const [first, ...others] = lines.flatMap(splitChallenges)
      const challenge = WWWAuthenticate.parse(first)
      return challenge && observe(challenge, () => write(String(challenge), ...others))
    })
  }

  set wwwAuthenticate(challenges: WWWAuthenticate | readonly WWWAuthenticate[] | undefined) {
    this.headers.delete('WWW-Authenticate')
    for (const challenge of [challenges ?? []].flat())
      this.headers.append('WWW-Authenticate', String(challenge))
  }

  /** A live view: `response.cacheControl.maxAge = 60` writes the header. */
  get cacheControl(): CacheControl {
    return this.#live.view('Cache-Control', (lines, write) => new CacheControl(lines.join(', '), write))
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

  /** A live view: `response.contentSecurityPolicy.defaultSrc = "'self'"` writes the header. */
  get contentSecurityPolicy(): ContentSecurityPolicy {
    return this.#policy('Content-Security-Policy')
  }

  set contentSecurityPolicy(policy: ContentSecurityPolicy | string | undefined) {
    this.#write('Content-Security-Policy', policyValue(policy))
  }

  /** Like `contentSecurityPolicy`, for a policy whose breaches are only reported. */
  get contentSecurityPolicyReportOnly(): ContentSecurityPolicy {
    return this.#policy('Content-Security-Policy-Report-Only')
  }

  set contentSecurityPolicyReportOnly(policy: ContentSecurityPolicy | string | undefined) {
    this.#write('Content-Security-Policy-Report-Only', policyValue(policy))
  }

  /** Which other windows may keep a reference to this page. Without the header it is `unsafe-none`. */
  get crossOriginOpenerPolicy(): OpenerPolicy {
    return (parseOptionsHeader(this.headers.get('Cross-Origin-Opener-Policy')).value ||
      'unsafe-none') as OpenerPolicy
  }

  set crossOriginOpenerPolicy(policy: OpenerPolicy | undefined) {
    this.#write('Cross-Origin-Opener-Policy', policy)
  }

  /** Which resources of other origins this page may load. Without the header it is `unsafe-none`. */
  get crossOriginEmbedderPolicy(): EmbedderPolicy {
    return (parseOptionsHeader(this.headers.get('Cross-Origin-Embedder-Policy')).value ||
      'unsafe-none') as EmbedderPolicy
  }

  set crossOriginEmbedderPolicy(policy: EmbedderPolicy | undefined) {
    this.#write('Cross-Origin-Embedder-Policy', policy)
  }

  /** The origin whose pages may read the response, or `*`. */
  get accessControlAllowOrigin(): string | undefined {
    return this.headers.get('Access-Control-Allow-Origin')
  }

  set accessControlAllowOrigin(origin: string | undefined) {
    this.#write('Access-Control-Allow-Origin', origin)
  }

  /** Whether that origin may read the response to a request with cookies. */
  get accessControlAllowCredentials(): boolean {
    return this.headers.get('Access-Control-Allow-Credentials') === 'true'
  }

  set accessControlAllowCredentials(allowed: boolean | undefined) {
    this.#write('Access-Control-Allow-Credentials', allowed === true ? 'true' : undefined)
  }

  /** A live view of the request headers that a preflight allows. */
  get accessControlAllowHeaders(): HeaderSet {
    return new HeaderSet(this.headers, 'Access-Control-Allow-Headers')
  }

  set accessControlAllowHeaders(names: string | Iterable<string> | undefined) {
    this.#write('Access-Control-Allow-Headers', listValue(names))
  }

  /** A live view of the methods that a preflight allows. */
  get accessControlAllowMethods(): HeaderSet {
    return new HeaderSet(this.headers, 'Access-Control-Allow-Methods')
  }

  set accessControlAllowMethods(methods: string | Iterable<string> | undefined) {
    this.#write('Access-Control-Allow-Methods', listValue(methods))
  }

  /** A live view of the response headers that another origin's scripts may read. */
  get accessControlExposeHeaders(): HeaderSet {
    return new HeaderSet(this.headers, 'Access-Control-Expose-Headers')
  }

  set accessControlExposeHeaders(names: string | Iterable<string> | undefined) {
    this.#write('Access-Control-Expose-Headers', listValue(names))
  }

  /** Seconds for which a browser may keep the answer to a preflight. */
  get accessControlMaxAge(): number | undefined {
    return this.#readSeconds('Access-Control-Max-Age')
  }

  set accessControlMaxAge(seconds: number | undefined) {
    this.#writeSeconds('Access-Control-Max-Age', seconds)
  }

  getEtag(): { tag: string; weak: boolean } | undefined {
    const header = this.headers.get('ETag')
    return header === undefined ? undefined : unquoteEtag(header)
  }

  /** Sets the `ETag` header. `tag` has no quotes. */
  setEtag(tag: string, options: { weak?: boolean } = {}): void {
    checkOptions('setEtag', options, { weak: true })
    this.headers.set('ETag', quoteEtag(tag, options.weak))
  }

  /** Adds a `Set-Cookie` line. The value is percent-encoded, and the path is `/` unless given. */
  setCookie(name: string, value = '', options: CookieOptions = {}): void {
    this.headers.append('Set-Cookie', dumpCookie(name, value, options))
  }

  /** Tells the client to drop a cookie. Give the options that set it: its path and domain must match. */
  deleteCookie(name: string, options: CookieOptions = {}): void {
    const expired = deletionOptions(name, options)
    if (isSettableCookieName(name)) this.setCookie(name, '', expired)
    else this.headers.append('Set-Cookie', dumpEmptyCookie(name, expired))
  }

  get #live(): LiveHeaders {
    this.#liveHeaders ??= new LiveHeaders(this.headers)
    return this.#liveHeaders
  }

  /** A header may hold several policies, which all apply. The view changes the first, and keeps the others. */
  #policy(name: string): ContentSecurityPolicy {
    return this.#live.view(name, (lines, write) => {
      const [first, ...others] = lines.flatMap((line) => splitHeader(line, ','))
      return new ContentSecurityPolicy(first, (changed) => write(changed, ...others))
    })
  }

  #readSeconds(name: string): number | undefined {
    const text = this.headers.get(name) ?? ''
    return /^\d+$/.test(text) ? Number(text) : undefined
  }

  #writeSeconds(name: string, seconds: number | undefined): void {
    if (seconds === undefined || seconds === null) this.headers.delete(name)
    else if (Number.isFinite(seconds) && seconds >= 0) this.headers.set(name, Math.floor(seconds))
    else throw new RangeError(`${name} must be 0 or more seconds, not ${describe(seconds)}.`)
  }

  #write(name: string, value: string | number | undefined): void {
    if (value === undefined || value === null) this.headers.delete(name)
    else this.headers.set(name, value)
  }
}

function policyValue(policy: ContentSecurityPolicy | string | undefined): string | undefined {
  const isText = typeof policy === 'string' || policy instanceof ContentSecurityPolicy
  return String(isText ? policy : new ContentSecurityPolicy(policy ?? '')) || undefined
}

function listValue(items: string | Iterable<string> | undefined): string | undefined {
  return (typeof items === 'string' ? items : [...(items ?? [])].join(', ')) || undefined
}

/** The value of a `Retry-After` header. */
export function retryAfterValue(when: number | Date): string {
  return typeof when === 'number' ? String(Math.ceil(when)) : httpDate(when)
}
