import { HTTPException, MethodNotAllowed } from '../exceptions/index.js'
import { type BuildOptions, buildUrl } from './build-url.js'
import type { BuildValues } from './builder.js'
import { sealPath, withOneLeadingSlash } from './encoding.js'
import { RequestRedirect } from './errors.js'
import { normalizeHost, subdomainOf, toAsciiHost } from './hosts.js'
import type { UrlMap } from './map.js'
import { type RuleMatch, resolveRequest } from './resolve.js'

/** The parts of an environ that routing reads. */
export interface RoutedRequest {
  readonly method: string
  readonly scheme: string
  readonly host: string
  readonly scriptName: string
  readonly pathInfo: string
  readonly queryString: string
  readonly headers: { readonly upgrade?: string; readonly connection?: string }
}

/** No rule can declare it, so every rule of a path that limits its methods is a near miss. */
const NO_METHOD = ''

/** A map bound to a host and, usually, a request. `UrlMap.bind` and `bindToEnviron` make one. */
export class MapAdapter {
  readonly map: UrlMap
  readonly #request: RoutedRequest
  readonly #serverName: string | undefined
  readonly #subdomain: string | undefined

  constructor(map: UrlMap, request: RoutedRequest, serverName?: string, subdomain?: string) {
    this.map = map
    this.#request = request
    this.#serverName = serverName
    this.#subdomain = subdomain
  }

  /** The host that subdomains are under, with its port unless the scheme implies that. */
  get serverName(): string {
    return normalizeHost(this.#serverName ?? this.#request.host, this.#request.scheme)
  }

  /** `undefined` if the request's host is not under `serverName`: then nothing matches. */
  get subdomain(): string | undefined {
    if (this.#subdomain !== undefined) return this.#subdomain === '' ? '' : toAsciiHost(this.#subdomain)
    if (this.#serverName === undefined) return ''
    return subdomainOf(normalizeHost(this.#request.host, this.#request.scheme), this.serverName)
  }

  /** Where the app is mounted: empty, or encoded with a leading slash and no trailing one. */
  get scriptName(): string {
    const { scriptName } = this.#request
    return scriptName === '' ? '' : sealPath(withOneLeadingSlash(scriptName)).replace(/(?<!\/)\/+$/, '')
  }

  get urlScheme(): string {
    return this.#request.scheme
  }

  /** The path that is matched when none is given, percent-encoded. */
  get pathInfo(): string {
    return this.#request.pathInfo
  }

  /** What routing redirects keep. */
  get queryString(): string {
    return this.#request.queryString
  }

  /** The method that is matched when none is given, and that building prefers. */
  get defaultMethod(): string {
    return this.#request.method
  }

  /** Whether the request is for a WebSocket. */
  get websocket(): boolean {
    const { headers, scheme } = this.#request
    if (scheme === 'ws' || scheme === 'wss') return true
    if (headers.upgrade?.toLowerCase() !== 'websocket') return false
    // A proxy that doesn't do WebSockets may pass the Upgrade header on, beside a Connection header of its own.
    return headers.connection === undefined || /(?:^|,)\s*upgrade\s*(?:,|$)/i.test(headers.connection)
  }

  /** Finds the endpoint for a percent-encoded path. Throws `NotFound`, `MethodNotAllowed` or `RequestRedirect`. */
  match(path?: string, method?: string): { endpoint: string; values: Record<string, unknown> } {
    const result = this.resolve(path, method)
    if (result instanceof HTTPException) throw result
    return { endpoint: result.rule.endpoint, values: result.values }
  }

  /** Like `match`, but gives the rule itself, and returns the HTTP exception instead of throwing it. */
  resolve(path?: string, method?: string): RuleMatch | HTTPException {
    return resolveRequest(this, path ?? this.#request.pathInfo, method?.toUpperCase() ?? this.#request.method)
  }

  /** Whether the path matches or redirects. */
  test(path?: string, method?: string): boolean {
    const result = this.resolve(path, method)
    return result instanceof RequestRedirect || !(result instanceof HTTPException)
  }

  /** The methods that the path takes, sorted. Empty if it takes none, or every one. */
  allowedMethods(path?: string): string[] {
    const result = this.resolve(path, NO_METHOD)
    return result instanceof MethodNotAllowed ? [...(result.validMethods ?? [])] : []
  }

  /** Builds an endpoint's URL. Values that its rule has no place for become the query. Throws `BuildError`. */
  build(endpoint: string, values?: BuildValues | null, options: BuildOptions = {}): string {
    return buildUrl(this, endpoint, values ?? {}, options)
  }

  /** The whole host for a subdomain or, with host matching, for a rule's host. By default, the current one. */
  getHost(domain?: string): string {
    if (this.map.hostMatching) return domain || this.serverName
    const subdomain = domain ?? this.subdomain
    return subdomain ? `${subdomain}.${this.serverName}` : this.serverName
  }
}
