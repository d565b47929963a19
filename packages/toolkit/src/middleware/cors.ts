import { describe } from '../gateway/chunks.js'
import type { Application, EnvironHeaders, HeaderList, WsgiApp } from '../gateway/protocol.js'
import { HeaderSet } from '../http/header-set.js'
import { Headers, sameName } from '../http/headers.js'
import { isToken, splitHeader } from '../http/options-header.js'
import { checkOptionNames, toList, wholeNumber } from './options.js'
import { type OriginRule, originTest } from './origins.js'
import { wrap } from './wrap.js'

/** Who may call the app from a page on another origin, and how. */
export interface CorsOptions {
  /** The origins that may read responses: `'*'`, all of them, by default. */
  origins?: OriginRule | readonly OriginRule[]
  /** The methods that they may use: by default GET, HEAD, POST, PUT, PATCH and DELETE. */
  methods?: string | readonly string[]
  /** The request headers that they may set: `'*'`, all of them, by default. */
  headers?: string | readonly string[]
  /** The response headers that they may read, beyond the few that they always can. */
  exposeHeaders?: string | readonly string[]
  /** Whether they may send cookies. It needs `origins` that name sites you trust. */
  credentials?: boolean
  /** Seconds for which a browser may keep the answer to a preflight. */
  maxAge?: number
}

const OPTIONS = ['origins', 'methods', 'headers', 'exposeHeaders', 'credentials', 'maxAge']
const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE']
const ALLOW_ORIGIN = 'Access-Control-Allow-Origin'

/** Lets pages on other origins call the app: answers preflights, and marks the responses that they may read. */
export function cors(application: Application, options: CorsOptions = {}): WsgiApp {
  const policy = new CorsPolicy(options)
  return wrap(application, (app) => (environ, startResponse) => {
    const { origin, 'access-control-request-method': method } = environ.headers
    if (environ.method === 'OPTIONS' && origin !== undefined && method !== undefined) {
      startResponse(204, policy.preflight(method, environ.headers))
      return ''
    }
    const granted = policy.grant(origin)
    return app(environ, (status, headers) => startResponse(status, policy.mark(headers, granted)))
  })
}

class CorsPolicy {
  /** `undefined` admits every origin. */
  readonly #admits: ((origin: string) => boolean) | undefined
  readonly #methods: readonly string[]
  readonly #headers: readonly string[]
  readonly #exposed: readonly string[]
  readonly #credentials: boolean
  readonly #maxAge: number | undefined

  constructor(options: CorsOptions) {
    checkOptionNames('cors', options, OPTIONS)
    // `origins: process.env.UNSET` must not open the app to everyone.
    if ('origins' in options && (options.origins === undefined || options.origins === null)) {
      throw new TypeError(`origins is ${options.origins}. Name the origins, or write '*' for all of them.`)
    }
    const origins = toList(options.origins ?? '*')
    this.#admits = origins.includes('*') ? undefined : originTest('origins', origins)
    this.#methods = tokens('methods', options.methods ?? METHODS).map((method) => method.toUpperCase())
    this.#headers = tokens('headers', options.headers ?? '*').map((name) => name.toLowerCase())
    this.#exposed = tokens('exposeHeaders', options.exposeHeaders)
    this.#maxAge = options.maxAge === undefined ? undefined : wholeNumber('maxAge', options.maxAge)
    this.#credentials = options.credentials ?? false
    if (typeof this.#credentials !== 'boolean') {
      throw new TypeError(`credentials must be true or false, not ${describe(options.credentials)}.`)
    }
    if (this.#credentials) checkCredentials(origins, this.#exposed)
  }

  /** The headers that let `origin` read a response: none if it may not. */
  grant(origin: string | undefined): HeaderList {
    // The same for everyone, so that a cached response serves everyone.
    if (this.#admits === undefined) return [[ALLOW_ORIGIN, '*']]
    if (origin === undefined || !this.#admits(origin)) return []
    const granted: HeaderList = [[ALLOW_ORIGIN, origin]]
    if (this.#credentials) granted.push(['Access-Control-Allow-Credentials', 'true'])
    return granted
  }

  /** A response's headers with `granted` among them. An app that names an origin itself has the last word. */
  mark(list: HeaderList, granted: HeaderList): HeaderList {
    const headers = Headers.fromTrusted([...list])
    if (this.#admits) new HeaderSet(headers, 'Vary').add('Origin')
    if (granted.length > 0 && !list.some(([name]) => sameName(name, ALLOW_ORIGIN))) {
      headers.update(granted)
      for (const name of this.#exposed) new HeaderSet(headers, 'Access-Control-Expose-Headers').add(name)
    }
    return headers.toList()
  }

  /** The headers of the answer to a preflight. One that is refused gets no permissions, and the browser stops. */
  preflight(method: string, request: EnvironHeaders): HeaderList {
    const vary: HeaderList = [
      ['Vary', 'Origin, Access-Control-Request-Method, Access-Control-Request-Headers'],
    ]
    const granted = this.grant(request.origin)
    const asked = splitHeader(request['access-control-request-headers'] ?? '', ',')
    const isAllowed =
      granted.length > 0 &&
      allows(this.#methods, method.toUpperCase()) &&
      asked.every((name) => allows(this.#headers, name.toLowerCase()))
    if (!isAllowed) return vary
    // Names are spelt out, since browsers take `*` literally beside credentials, and never for Authorization.
    const methods = this.#methods.includes('*') ? [method] : this.#methods
    const headers = this.#headers.includes('*') ? asked : this.#headers
    granted.push(['Access-Control-Allow-Methods', methods.join(', ')])
    if (headers.length > 0) granted.push(['Access-Control-Allow-Headers', headers.join(', ')])
    if (this.#maxAge !== undefined) granted.push(['Access-Control-Max-Age', String(this.#maxAge)])
    return [...granted, ...vary]
  }
}

function allows(names: readonly string[], name: string): boolean {
  return isToken(name) && (names.includes('*') || names.includes(name))
}

function tokens(option: string, value: string | readonly string[] | undefined): string[] {
  const names = toList(value).flatMap((item) => splitHeader(String(item), ','))
  const wrong = names.find((name) => !isToken(name))
  if (wrong !== undefined) throw new TypeError(`${option} has ${describe(wrong)}, which is not a valid name.`)
  return names
}

function checkCredentials(origins: readonly OriginRule[], exposed: readonly string[]): void {
  const patternAdmits = originTest(
    'origins',
    origins.filter((rule) => rule instanceof RegExp),
  )
  const strangers = ['https://stranger.invalid', 'http://stranger.invalid']
  if (origins.includes('*') || origins.includes('null') || strangers.some(patternAdmits)) {
    throw new TypeError(
      "With credentials, origins must name the sites that you trust: '*', 'null' or a pattern that matches everything would let any site act as your users.",
    )
  }
  if (exposed.includes('*')) {
    throw new TypeError("With credentials, browsers ignore '*' in exposeHeaders. Name the headers.")
  }
}
