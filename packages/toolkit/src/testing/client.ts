import type { ConnectionOptions } from 'node:tls'
import { readAll } from '../gateway/body.js'
import type { Application, Environ } from '../gateway/protocol.js'
import { type CookieOptions, dumpCookie } from '../http/cookies.js'
import { Headers, type HeadersInit } from '../http/headers.js'
import { decodeHeaderText } from '../http/text.js'
import { ClientResponse, ClientStream } from './client-response.js'
import { type ClientCookie, CookieJar, isWithin } from './cookie-jar.js'
import { isRepeatable } from './encode-body.js'
import { describeRequest } from './environ.js'
import type { RequestInput } from './request-options.js'
import { type Answer, inProcess, overNetwork, type Transport } from './transport.js'

/** What holds for every request of a client. */
export interface ClientOptions {
  /** The scheme, host and mount point that paths are under. Default `http://localhost`, or the live server's URL. */
  baseUrl?: string
  /** Sent with each request that doesn't replace them. */
  headers?: HeadersInit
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

const REDIRECTS = new Set([301, 302, 303, 307, 308])
const MAX_REDIRECTS = 20

/** Sends requests to an application in this process, or to a live server given by its URL, and keeps cookies. */
export class Client {
  readonly #transport: Transport
  readonly #options: ClientOptions
  readonly #jar = new CookieJar()

  constructor(target: Application | string | URL, options: ClientOptions = {}) {
    const isLive = typeof target === 'string' || target instanceof URL
    this.#options = { ...options, baseUrl: options.baseUrl ?? (isLive ? String(target) : 'http://localhost') }
    this.#transport = isLive
      ? overNetwork(new URL(target).origin, options.tls)
      : inProcess(target, (environ) => this.prepareEnviron(environ))
  }

  /** Sends a request, and resolves once the body has closed and, in-process, teardown has finished. */
  async open(url: string | URL = '/', options: ClientRequestOptions = {}): Promise<ClientResponse> {
    const [answer, finalUrl, history] = await this.#follow(String(url), options, [])
    return new ClientResponse(answer, finalUrl, history, await readAll(answer))
  }

  /** Sends a request, and resolves as soon as the headers are there. */
  async stream(url: string | URL = '/', options: ClientRequestOptions = {}): Promise<ClientStream> {
    return new ClientStream(...(await this.#follow(String(url), options, [])))
  }

  get(url?: string | URL, options?: ClientRequestOptions): Promise<ClientResponse> {
    return this.open(url, { ...options, method: 'GET' })
  }

  head(url?: string | URL, options?: ClientRequestOptions): Promise<ClientResponse> {
    return this.open(url, { ...options, method: 'HEAD' })
  }

  post(url?: string | URL, options?: ClientRequestOptions): Promise<ClientResponse> {
    return this.open(url, { ...options, method: 'POST' })
  }

  put(url?: string | URL, options?: ClientRequestOptions): Promise<ClientResponse> {
    return this.open(url, { ...options, method: 'PUT' })
  }

  patch(url?: string | URL, options?: ClientRequestOptions): Promise<ClientResponse> {
    return this.open(url, { ...options, method: 'PATCH' })
  }

  delete(url?: string | URL, options?: ClientRequestOptions): Promise<ClientResponse> {
    return this.open(url, { ...options, method: 'DELETE' })
  }

  options(url?: string | URL, options?: ClientRequestOptions): Promise<ClientResponse> {
    return this.open(url, { ...options, method: 'OPTIONS' })
  }

  /** The cookie that the client holds under `name`. */
  getCookie(name: string, where: { domain?: string; path?: string } = {}): ClientCookie | undefined {
    return this.#jar.find(name, where)[0]
  }

  /** Gives the client a cookie, as if a response had set it. */
  setCookie(name: string, value: string, options: CookieOptions = {}): void {
    const host = options.domain?.replace(/^\./, '') ?? new URL(this.#options.baseUrl ?? '').host
    this.#jar.store(dumpCookie(name, value, options), host, '/')
  }

  deleteCookie(name: string, where: { domain?: string; path?: string } = {}): void {
    for (const cookie of this.#jar.find(name, where)) this.#jar.remove(cookie)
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

  async #follow(
    url: string,
    options: ClientRequestOptions,
    history: ClientResponse[],
  ): Promise<[Answer, string, ClientResponse[]]> {
    const [answer, sentTo] = await this.#send(url, options)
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

  async #send(url: string, options: ClientRequestOptions): Promise<[Answer, string]> {
    const headers = new Headers(this.#options.headers)
    headers.update(options.headers ?? {})
    const request = describeRequest(url, {
      ...options,
      headers,
      baseUrl: options.baseUrl ?? this.#options.baseUrl,
    })
    const { scheme, host, queryString } = request
    const path = request.scriptName + request.pathInfo
    const cookies = [request.headers.cookie, this.cookieHeader(host, path)].filter(Boolean).join('; ')
    if (cookies !== '') request.headers.cookie = cookies
    const answer = await this.#transport(request)
    this.storeCookies(answer.headers, host, path)
    return [answer, `${scheme}://${host}${path}${queryString && `?${queryString}`}`]
  }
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
  for (const name of ['Content-Type', 'Content-Length', 'Transfer-Encoding']) headers.delete(name)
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
