import type { PeerCertificate, SecureContext } from 'node:tls'
import type { Agent, Dispatcher } from 'undici'
import { describe } from '../gateway/chunks.js'
import type { Environ } from '../gateway/protocol.js'
import { checkHeader, Headers } from '../http/headers.js'
import { isValidHost } from '../http/host.js'
import { lazy } from '../lazy.js'
import { loadUndici } from '../libraries.js'
import { checkOptionNames } from './options.js'
import { endToEnd, requestHeaders, requestTarget } from './passing-on.js'

const tls = lazy(() => process.getBuiltinModule('node:tls'))

/** Where `httpProxy` sends the requests under one prefix. */
export interface HttpProxyTarget {
  /** The server's URL. Its path is used only with `removePrefix`. */
  target: string | URL
  /** Whether the path of `target` takes the place of the prefix. By default the path is passed on whole. */
  removePrefix?: boolean
  /** The `Host` header: the target's by default (`'<auto>'`), the client's if `null`, or this one. */
  host?: string | null
  /** Headers to set on each request. `null` removes one. */
  headers?: Readonly<Record<string, string | null | undefined>>
  /** Seconds for which the server may stay silent. 0 is no limit. */
  timeout?: number
  /** For https: from `tls.createSecureContext`, with your own authority or client certificate. */
  sslContext?: SecureContext
}

/** A path split where the prefix of a target ends. */
export interface SplitPath {
  prefix: string
  rest: string
}

const OPTIONS = ['target', 'removePrefix', 'host', 'headers', 'timeout', 'sslContext']
const MAX_TIMER_MS = 2 ** 31 - 1

/** One server behind the proxy: how to address it, and the connections to it. */
export class ProxyTarget {
  /** 0 is no limit. */
  readonly timeoutMs: number
  readonly #url: URL
  readonly #settings: HttpProxyTarget
  #agent: Agent | undefined

  constructor(settings: HttpProxyTarget, defaultTimeout: number) {
    checkOptionNames('A target of httpProxy', settings, OPTIONS)
    const { target, host, headers = {}, timeout = defaultTimeout } = settings
    if (typeof timeout !== 'number' || !(timeout >= 0)) {
      throw new TypeError(`timeout must be a number of seconds from 0 up, not ${describe(timeout)}.`)
    }
    if (typeof host === 'string' && host !== '<auto>' && !isValidHost(host)) {
      throw new TypeError(`host must be a host name, '<auto>' or null, not ${describe(host)}.`)
    }
    for (const [name, value] of Object.entries(headers)) checkHeader(name, value ?? '')
    this.timeoutMs = timeout * 1000 > MAX_TIMER_MS ? 0 : Math.ceil(timeout * 1000)
    this.#url = parseTarget(String(target))
    this.#settings = settings
  }

  /** Sends a request. The headers of the answer come as a flat list of names and values. */
  send(
    environ: Environ,
    path: SplitPath,
    body: AsyncIterable<Uint8Array> | undefined,
    signal: AbortSignal,
  ): Promise<Dispatcher.ResponseData> {
    this.#agent ??= this.#createAgent()
    const { origin, pathname, hostname } = this.#url
    const base = this.#settings.removePrefix ? pathname.replace(/\/$/, '') : path.prefix
    const isAddress = /^[\d.]+$|^\[/.test(hostname)
    const request = {
      origin,
      // Two leading slashes would read as a host to some servers.
      path: requestTarget((base + path.rest).replace(/^\/+/, '/'), environ.queryString),
      method: environ.method,
      headers: this.#headersFor(environ, path).toList().flat(),
      body,
      signal,
      servername: isAddress ? undefined : hostname,
      responseHeaders: 'raw',
    }
    // undici's types lack `servername` and iterable bodies, both of which it documents.
    return this.#agent.request(request as Dispatcher.RequestOptions)
  }

  /** Drops the connections. A later request makes new ones. */
  close(): unknown {
    const agent = this.#agent
    this.#agent = undefined
    return agent?.destroy()
  }

  #createAgent(): Agent {
    const hostname = this.#url.hostname.replace(/^\[|\]$/g, '')
    const connect = {
      timeout: this.timeoutMs,
      secureContext: this.#settings.sslContext,
      // undici would check the certificate against the Host header, which may be the client's.
      checkServerIdentity: (_: string, certificate: PeerCertificate) =>
        tls().checkServerIdentity(hostname, certificate),
    }
    // The relay keeps time itself: undici's timers are too coarse for a short timeout.
    return new (loadUndici().Agent)({ connect, headersTimeout: 0, bodyTimeout: 0 })
  }

  #headersFor(environ: Environ, path: SplitPath): Headers {
    const { host = '<auto>', removePrefix, headers: own = {} } = this.#settings
    const headers = Headers.fromTrusted(endToEnd(requestHeaders(environ.headers)))
    const addresses = [headers.get('x-forwarded-for'), environ.remoteAddr ?? 'unknown']
    const changes = {
      host: host === '<auto>' ? this.#url.host : (host ?? environ.host),
      expect: null,
      // The target may trust these, so none of them is left as the client wrote it.
      forwarded: null,
      'x-forwarded-for': addresses.filter(Boolean).join(', '),
      'x-forwarded-proto': environ.scheme,
      'x-forwarded-host': environ.host,
      'x-forwarded-port': null,
      'x-forwarded-prefix': environ.scriptName + (removePrefix ? path.prefix : '') || null,
    }
    for (const [name, value] of [...Object.entries(changes), ...Object.entries(own)]) {
      if (value === null || value === undefined) headers.delete(name)
      else headers.set(name, value)
    }
    return Headers.fromTrusted(endToEnd(headers.toList()))
  }
}

function parseTarget(target: string): URL {
  const url = URL.canParse(target) ? new URL(target) : undefined
  if (url === undefined || !/^https?:$/.test(url.protocol)) {
    throw new TypeError(`target must be a URL that starts with http:// or https://, not ${describe(target)}.`)
  }
  if (url.username || url.password || url.search || url.hash) {
    throw new TypeError(
      `The target on ${url.host} must have no user, query or fragment. Give credentials in headers.`,
    )
  }
  return url
}
