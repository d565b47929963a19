import { SecurityError } from '../exceptions/index.js'
import type { Environ } from '../gateway/protocol.js'
import { CharsetAccept, EncodingAccept, LanguageAccept, MimeAccept } from '../http/accept.js'
import { Authorization } from '../http/authorization.js'
import { CacheControl } from '../http/cache-control.js'
import { parseCookies } from '../http/cookies.js'
import { parseDate } from '../http/dates.js'
import { ETags, unquoteEtag } from '../http/etags.js'
import { Headers } from '../http/headers.js'
import { isSocketPath, isTrustedHost, isValidHost } from '../http/host.js'
import { parseListHeader, parseOptionsHeader } from '../http/options-header.js'
import { percentDecode } from '../http/percent-decoding.js'
import { Range } from '../http/range.js'
import { decodeHeaderText } from '../http/text.js'
import { declaredLength } from './body/limits.js'
import { parseUrlencoded } from './body/urlencoded.js'
import { MultiDict } from './multi-dict.js'
import type { RequestOptions } from './request-options.js'

/** Whatever is not plainly visible, and the ASCII that has no place in a URL. */
const UNFIT_FOR_URL = /[\p{C}\p{Z}"#<>\\^`{|}]/gu

/** The part of a `Request` that needs no I/O: its URL and headers, each parsed when it is asked for. */
export class RequestHead {
  /** The gateway's view of this request. */
  readonly environ: Environ
  /** Read at each use. The object may be shared with other requests: replace it rather than change it. */
  options: RequestOptions
  #args: MultiDict | undefined
  #cookies: MultiDict | undefined
  #headers: Headers | undefined

  constructor(environ: Environ, options: RequestOptions) {
    this.environ = environ
    this.options = options
  }

  /** In upper case. */
  get method(): string {
    return this.environ.method
  }

  /** `http` or `https`. */
  get scheme(): string {
    return this.environ.scheme
  }

  /** Whether the request came over TLS. */
  get isSecure(): boolean {
    return this.scheme === 'https' || this.scheme === 'wss'
  }

  /** The host, with its port unless that is the default. Throws `SecurityError` if it is not trusted. */
  get host(): string {
    const { host } = this.environ
    // A subclass may have the option as a field or a getter.
    const { trustedHosts = this.options.trustedHosts } = this as RequestOptions
    if (!isValidHost(host) && !isSocketPath(host))
      throw new SecurityError(`The host ${JSON.stringify(host)} is not a valid host name.`)
    if (trustedHosts && !isTrustedHost(host, trustedHosts)) {
      throw new SecurityError(`The host ${JSON.stringify(host)} is not one that this server answers for.`)
    }
    if (isSocketPath(host)) return 'localhost'
    const defaultPort = this.isSecure ? ':443' : ':80'
    return host.endsWith(defaultPort) ? host.slice(0, -defaultPort.length) : host
  }

  /** The decoded path below `scriptRoot`, with one leading slash. */
  get path(): string {
    return decodePath(this.environ.pathInfo)
  }

  /** `path`, a `?`, and the query string. */
  get fullPath(): string {
    return `${this.path}?${decodeHeaderText(this.queryString)}`
  }

  /** The decoded path at which the app is mounted, without a trailing slash. */
  get scriptRoot(): string {
    return this.environ.scriptName && decodePath(this.environ.scriptName)
  }

  /** What follows the `?`, still percent-encoded. */
  get queryString(): string {
    return this.environ.queryString
  }

  /** The whole URL. Letters beyond ASCII are decoded; `iriToUri` encodes them again. */
  get url(): string {
    return this.queryString ? `${this.baseUrl}?${readableUrlPart(this.queryString)}` : this.baseUrl
  }

  /** The URL without its query. */
  get baseUrl(): string {
    return this.rootUrl + readableUrlPart(this.environ.pathInfo.replace(/^\/+/, ''))
  }

  /** The URL at which the app is mounted, with a trailing slash. */
  get rootUrl(): string {
    return `${this.scheme}://${this.host}${readableUrlPart(this.environ.scriptName)}/`
  }

  /** Another name for `rootUrl`. */
  get urlRoot(): string {
    return this.rootUrl
  }

  /** The scheme and host, with a trailing slash. */
  get hostUrl(): string {
    return `${this.scheme}://${this.host}/`
  }

  /** The parameters in the query. */
  get args(): MultiDict {
    this.#args ??= parseUrlencoded(decodeHeaderText(this.queryString))
    return this.#args
  }

  /** The headers, by name in any case. */
  get headers(): Headers {
    this.#headers ??= Headers.fromEnviron(this.environ.headers)
    return this.#headers
  }

  /** The cookies that the client sent. */
  get cookies(): MultiDict {
    this.#cookies ??= new MultiDict(parseCookies(this.environ.headers.cookie))
    return this.#cookies
  }

  /** The client's address. Behind a proxy it is the proxy's, unless `proxyFix` replaces it. */
  get remoteAddr(): string | undefined {
    return this.environ.remoteAddr
  }

  /** The addresses in `X-Forwarded-For`, which a client can forge, or else `remoteAddr`. */
  get accessRoute(): string[] {
    const forwarded = parseListHeader(this.environ.headers['x-forwarded-for'])
    return forwarded.length > 0 || this.remoteAddr === undefined ? forwarded : [this.remoteAddr]
  }

  /** Aborts if the client leaves before the response is complete. */
  get signal(): AbortSignal {
    return this.environ.connection.signal
  }

  /** The `Content-Type` header, parameters included. */
  get contentType(): string | undefined {
    return this.environ.headers['content-type']
  }

  /** The body's type in lower case, without parameters. Empty if the client named none. */
  get mimetype(): string {
    return parseOptionsHeader(this.contentType).value.toLowerCase()
  }

  /** The parameters of `Content-Type`, such as `charset`. */
  get mimetypeParams(): Record<string, string> {
    return parseOptionsHeader(this.contentType).options
  }

  /** Whether the body's type is `application/json` or `application/*+json`. */
  get isJson(): boolean {
    if (this.environ.headers['content-type'] === 'application/json') return true
    const { mimetype } = this
    return (
      mimetype === 'application/json' || (mimetype.startsWith('application/') && mimetype.endsWith('+json'))
    )
  }

  /** The body's length, if the client announced it. */
  get contentLength(): number | undefined {
    return declaredLength(this.environ.headers)
  }

  /** How the body is compressed, if it is. */
  get contentEncoding(): string | undefined {
    return this.environ.headers['content-encoding']
  }

  /** Whether the headers announce a body. */
  get hasBody(): boolean {
    return this.environ.headers['transfer-encoding'] !== undefined || (this.contentLength ?? 0) > 0
  }

  /** The credentials, unless they are absent or malformed. */
  get authorization(): Authorization | undefined {
    return Authorization.parse(this.environ.headers.authorization)
  }

  /** The types that the client takes. */
  get acceptMimetypes(): MimeAccept {
    return new MimeAccept(this.environ.headers.accept)
  }

  /** The languages that the client takes. */
  get acceptLanguages(): LanguageAccept {
    return new LanguageAccept(this.environ.headers['accept-language'])
  }

  /** The kinds of compression that the client takes. */
  get acceptEncodings(): EncodingAccept {
    return new EncodingAccept(this.environ.headers['accept-encoding'])
  }

  /** The charsets that the client takes. */
  get acceptCharsets(): CharsetAccept {
    return new CharsetAccept(this.environ.headers['accept-charset'])
  }

  /** What the client asks of caches. */
  get cacheControl(): CacheControl {
    return new CacheControl(this.environ.headers['cache-control'])
  }

  /** The tags in `If-Match`. */
  get ifMatch(): ETags {
    return ETags.parse(this.environ.headers['if-match'])
  }

  /** The tags in `If-None-Match`. */
  get ifNoneMatch(): ETags {
    return ETags.parse(this.environ.headers['if-none-match'])
  }

  /** The date in `If-Modified-Since`. */
  get ifModifiedSince(): Date | undefined {
    return parseDate(this.environ.headers['if-modified-since'])
  }

  /** The date in `If-Unmodified-Since`. */
  get ifUnmodifiedSince(): Date | undefined {
    return parseDate(this.environ.headers['if-unmodified-since'])
  }

  /** The strong tag or the date in `If-Range`. */
  get ifRange(): { etag: string | undefined; date: Date | undefined } {
    const header = this.environ.headers['if-range']
    const date = parseDate(header)
    const tag = header && !date ? unquoteEtag(header) : undefined
    return { etag: tag?.weak ? undefined : tag?.tag, date }
  }

  /** The parts of the response that the client asks for. */
  get range(): Range | undefined {
    return Range.parse(this.environ.headers.range)
  }

  /** When the client says that it sent the request. */
  get date(): Date | undefined {
    return parseDate(this.environ.headers.date)
  }

  /** The `Referer` header. */
  get referrer(): string | undefined {
    return this.environ.headers.referer
  }

  /** The `User-Agent` header, or an empty string. */
  get userAgent(): string {
    return this.environ.headers['user-agent'] ?? ''
  }

  /** The `Origin` header. */
  get origin(): string | undefined {
    return this.environ.headers.origin
  }

  /** The method that a CORS preflight asks about. */
  get accessControlRequestMethod(): string | undefined {
    return this.environ.headers['access-control-request-method']
  }

  /** The headers that a CORS preflight asks about. */
  get accessControlRequestHeaders(): string[] {
    return parseListHeader(this.environ.headers['access-control-request-headers'])
  }
}

/** Decodes a path. It gets exactly one leading slash, so that a redirect to it cannot name another host. */
function decodePath(encoded: string): string {
  const path = percentDecode(decodeHeaderText(encoded))
  return path[0] === '/' && path[1] !== '/' ? path : path.replace(/^\/*/, '/')
}

/** Makes part of a URL readable without changing its meaning: letters are decoded, and delimiters stay escaped. */
function readableUrlPart(encoded: string): string {
  return decodeHeaderText(encoded)
    .replace(/(?:%[89a-f][\da-f])+/gi, percentDecode)
    .replace(UNFIT_FOR_URL, (character) => encodeURIComponent(Buffer.from(character).toString()))
}
