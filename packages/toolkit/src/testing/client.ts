import type { ConnectionOptions } from 'node:tls'
import { readAll } from '../gateway/body.js'
import type { Application, Environ } from '../gateway/protocol.js'
import { type CookieOptions, dumpCookie } from '../http/cookies.js'
import { Headers, type HeadersInit } from '../http/headers.js'
import { decodeHeaderText } from '../http/text.js'
import { checkOptions, type OptionNames, warnOnce } from '../options.js'
import { ClientResponse, ClientStream } from './client-response.js'
import { type ClientCookie, CookieJar, isWithin } from './cookie-jar.js'
import { isRepeatable } from './encode-body.js'
import { BODY_HEADERS, describeRequest, refuseForeignOptions, replayOf } from './environ.js'
import { REQUEST_OPTIONS, type RequestInput } from './request-options.js'
import { type Answer, inProcess, overNetwork, type Transport } from './transport.js'

/** What holds for every request of a client. */
export interface ClientOptions {
  /** The scheme, host and mount point that paths are under. Default `http://localhost`, or the live server's URL. */
  baseUrl?: string
  /** Sent with each request that doesn't replace them. */
  headers?: HeadersInit
  /** The address that requests come from. Default `127.0.0.1`. A live server sees the real one. */
  remoteAddr?: string
  /** Whether to keep cookies and send them back. Default true. */
  useCookies?: boolean
  /** For a live HTTPS server: options of node:tls, such as `ca`. */
  tls?: ConnectionOptions
}

/** Describes one request of a client. */
export interface ClientRequestOptions extends RequestInput {
  /** Follows redirects on the same host and its subdomains, as a browser would. */
  followRedirects?: boolean
}

/** What a client can send: a path or URL, an environ, or a request that has one. */
type Target = string | URL | Environ | { readonly environ: Environ }

/** Which of the cookies of one name is meant. */
interface CookiePlace {
  domain?: string
  path?: string
}

const CLIENT_OPTIONS: OptionNames<ClientOptions> = {
  baseUrl: true,
  headers: true,
  remoteAddr: true,
  useCookies: true,
  tls: true,
}
const CLIENT_REQUEST_OPTIONS: OptionNames<ClientRequestOptions> = {
  ...REQUEST_OPTIONS,
  followRedirects: true,
}
const COOKIE_PLACE: OptionNames<CookiePlace> = { domain: true, path: true }

const REDIRECTS = new Set([301, 302, 303, 307, 308])
const MAX_REDIRECTS = 20

/** Sends requests to an application in this process, or to a live server given by its URL, and keeps cookies. */
export class Client {
  readonly #transport: Transport
  readonly #options: ClientOptions
  readonly #jar = new CookieJar()

  constructor(target: Application | string | URL, options: ClientOptions = {}) {
    // A subclass may have options of its own.
    checkOptions('A test client', options, CLIENT_OPTIONS, { nearMissesOnly: new.target !== Client })
    const isLive = typeof target === 'string' || target instanceof URL
    this.#options = { ...options, baseUrl: options.baseUrl ?? (isLive ? String(target) : undefined) }
    this.#transport = isLive
      ? overNetwork(new URL(target).origin, options.tls)
      : inProcess(target, (environ) => this.prepareEnviron(environ))
  }

  /** Sends a request or an environ, and resolves once the body has closed and, in-process, teardown has finished. */
  async open(target: Target = '/', options: ClientRequestOptions = {}): Promise<ClientResponse> {
    const [answer, finalUrl, history] = await this.#start(target, options)
    return new ClientResponse(answer, finalUrl, history, await readAll(answer))
  }

  /** Sends a request, and resolves as soon as the headers are there. */
  async stream(target: Target = '/', options: ClientRequestOptions = {}): Promise<ClientStream> {
    return new ClientStream(...(await this.#start(target, options)))
  }

  /** `open` with the method `GET`. */
  get(target?: Target, options?: ClientRequestOptions): Promise<ClientResponse> {
    return this.open(target, withMethod('GET', options))
  }

  /** `open` with the method `HEAD`. */
  head(target?: Target, options?: ClientRequestOptions): Promise<ClientResponse> {
    return this.open(target, withMethod('HEAD', options))
  }

  /** `open` with the method `POST`. */
  post(target?: Target, options?: ClientRequestOptions): Promise<ClientResponse> {
    return this.open(target, withMethod('POST', options))
  }

  /** `open` with the method `PUT`. */
  put(target?: Target, options?: ClientRequestOptions): Promise<ClientResponse> {
    return this.open(target, withMethod('PUT', options))
  }

  /** `open` with the method `PATCH`. */
  patch(target?: Target, options?: ClientRequestOptions): Promise<ClientResponse> {
    return this.open(target, withMethod('PATCH', options))
  }

  /** `open` with the method `DELETE`. */
  delete(target?: Target, options?: ClientRequestOptions): Promise<ClientResponse> {
    return this.open(target, withMethod('DELETE', options))
  }

  /** `open` with the method `OPTIONS`. */
  options(target?: Target, options?: ClientRequestOptions): Promise<ClientResponse> {
    return this.open(target, withMethod('OPTIONS', options))
  }

  /** The cookie that the client holds under `name`. */
  getCookie(name: string, where: CookiePlace = {}): ClientCookie | undefined {
    checkOptions('getCookie', where, COOKIE_PLACE)
    return this.#jar.find(name, where)[0]
  }

  /** Gives the client a cookie, as if a response had set it. */
  setCookie(name: string, value: string, options: CookieOptions = {}): void {
    const host =
      options.domain?.replace(/^\./, '') ?? new URL(this.requestDefaults().baseUrl ?? 'http://localhost').host
    this.#jar.store(dumpCookie(name, value, options), host, '/')
  }

  /** Makes the client forget its cookies of this name. */
  deleteCookie(name: string, where: CookiePlace = {}): void {
    checkOptions("A test client's deleteCookie", where, COOKIE_PLACE)
    for (const cookie of this.#jar.find(name, where)) this.#jar.remove(cookie)
  }

  /** For subclasses: the options of each request that doesn't give its own. It is called for every request. */
  protected requestDefaults(): Pick<RequestInput, 'baseUrl' | 'remoteAddr' | 'dumpJson'> {
    return { baseUrl: this.#options.baseUrl, remoteAddr: this.#options.remoteAddr }
  }

  /** For subclasses: may change each environ before an application in this process gets it. */
  protected prepareEnviron(_environ: Environ): void {}

  /** For subclasses: the `Cookie` header that a request for `path` on `host` would have. */
  protected cookieHeader(host: string, path: string): string {
    return this.#jar.header(host, path)
  }

  /** For subclasses: takes in the cookies of a response to a request for `path` on `host`. */
  protected storeCookies(headers: Headers, host: string, path: string): void {
    if (this.#options.useCookies === false) return
    for (const line of headers.getAll('Set-Cookie')) this.#jar.store(line, host, path)
  }

  #start(target: Target, options: ClientRequestOptions): Promise<[Answer, string, ClientResponse[]]> {
    refuseForeignOptions(options)
    checkOptions('A test request', options, CLIENT_REQUEST_OPTIONS)
    const environ = environOf(target)
    if (environ === undefined) return this.#follow(String(target), options, [])
    return this.#follow(...replayOf(environ, options), [], environ)
  }

  async #follow(
    url: string,
    options: ClientRequestOptions,
    history: ClientResponse[],
    original?: Environ,
  ): Promise<[Answer, string, ClientResponse[]]> {
    const [answer, sentTo] = await this.#send(url, options, original)
    const location = answer.headers.get('Location')
    if (!options.followRedirects || !REDIRECTS.has(answer.status) || location === undefined)
      return [answer, sentTo, history]
    const visited = [...history, new ClientResponse(answer, sentTo, history, await readAll(answer))]
    if (visited.length > MAX_REDIRECTS)
      throw new Error(`The redirects loop: ${url} was still redirecting after ${MAX_REDIRECTS}.`)
    const next = new URL(decodeHeaderText(location), sentTo)
    const from = new URL(sentTo).hostname
    if (!isWithin(next.hostname, from) && !isWithin(from, next.hostname)) {
      throw new Error(`The client does not follow a redirect to another site: ${next.href}`)
    }
    return this.#follow(next.href, afterRedirect(options, answer.status), visited)
  }

  async #send(url: string, options: ClientRequestOptions, original?: Environ): Promise<[Answer, string]> {
    const headers = new Headers(this.#options.headers)
    headers.update(options.headers ?? {})
    const defaults = this.requestDefaults()
    const request = describeRequest(url, {
      ...options,
      headers,
      baseUrl: options.baseUrl ?? defaults.baseUrl,
      remoteAddr: options.remoteAddr ?? defaults.remoteAddr,
      dumpJson: options.dumpJson ?? defaults.dumpJson,
    })
    const { scheme, host, queryString } = request
    const path = request.scriptName + request.pathInfo
    const cookies = [request.headers.cookie, this.cookieHeader(host, path)].filter(Boolean).join('; ')
    if (cookies !== '') request.headers.cookie = cookies
    // An environ that is sent again keeps its protocol, and what middleware or a test has added to it.
    const answer = await this.#transport(
      original ? { ...original, ...request, protocol: original.protocol } : request,
    )
    this.storeCookies(answer.headers, host, path)
    return [answer, `${scheme}://${host}${path}${queryString && `?${queryString}`}`]
  }
}

function environOf(target: Target): Environ | undefined {
  if (typeof target !== 'object' || target === null) return undefined
  if ('environ' in target) return target.environ
  if ('pathInfo' in target) return target
  if (!String(target).startsWith('[object ')) return undefined
  throw new TypeError(
    "A test client takes a URL or an environ first, and then options: client.open('/', options).",
  )
}

function withMethod(method: string, options: ClientRequestOptions | undefined): ClientRequestOptions {
  if (options?.method !== undefined && options.method.toUpperCase() !== method) {
    warnOnce(
      `client.${method.toLowerCase()} ignores the option 'method'. Use client.open to send another method.`,
    )
  }
  return { ...options, method }
}

/** A 307 or 308 repeats the request. The others turn it into a GET with no body. */
function afterRedirect(
  { query: _query, ...options }: ClientRequestOptions,
  status: number,
): ClientRequestOptions {
  const headers = new Headers(options.headers)
  headers.delete('Host')
  if (status >= 307) {
    if (isRepeatable(options.body)) return { ...options, headers }
    throw new Error(`A ${status} redirect sends the body again, and a streamed body can be sent only once.`)
  }
  for (const name of BODY_HEADERS) headers.delete(name)
  const { baseUrl, remoteAddr, auth, followRedirects } = options
  return {
    method: options.method?.toUpperCase() === 'HEAD' ? 'HEAD' : 'GET',
    headers,
    baseUrl,
    remoteAddr,
    auth,
    followRedirects,
  }
}
