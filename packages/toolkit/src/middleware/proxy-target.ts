import type { Duplex } from 'node:stream'
import type { ConnectionOptions, SecureContext } from 'node:tls'
import type { Agent, Dispatcher } from 'undici'
import { describe } from '../gateway/chunks.js'
import type { Environ, HeaderList } from '../gateway/protocol.js'
import { checkHeader, Headers } from '../http/headers.js'
import { isValidHost } from '../http/host.js'
import { nodeHttp } from '../http/node-http.js'
import { lazy } from '../lazy.js'
import { loadUndici } from '../libraries.js'
import { endToEnd, requestHeaders, requestTarget } from './forwarding.js'
import { checkOptionNames } from './options.js'

const https = lazy(() => process.getBuiltinModule('node:https'))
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

/** What a target answered. */
export interface TargetAnswer {
  status: number
  headers: HeaderList
  body: AsyncIterable<Uint8Array>
  /** The connection, if the target has accepted a WebSocket on it. */
  socket?: Duplex
}

const OPTIONS = ['target', 'removePrefix', 'host', 'headers', 'timeout', 'sslContext']
const MAX_TIMER_MS = 2 ** 31 - 1
/** After this much silence, TCP starts to check that the target of a WebSocket is still there. */
const KEEP_ALIVE_MS = 60_000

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

  /** Sends an ordinary request. */
  async send(
    environ: Environ,
    path: SplitPath,
    body: AsyncIterable<Uint8Array> | undefined,
    signal: AbortSignal,
  ): Promise<TargetAnswer> {
    this.#agent ??= this.#createAgent()
    const request = {
      origin: this.#url.origin,
      path: this.#pathFor(environ, path),
      method: environ.method,
      headers: this.#headersFor(environ, path).toList().flat(),
      body,
      signal,
      servername: this.#serverName,
      responseHeaders: 'raw',
    }
    // undici's types lack `servername`, iterable bodies and raw headers, all of which it documents.
    const answer = await this.#agent.request(request as Dispatcher.RequestOptions)
    return {
      status: answer.statusCode,
      headers: pairsOf(answer.headers as unknown as string[]),
      body: answer.body,
    }
  }

  /**
   * Sends a WebSocket handshake, on a connection of its own. This uses node:http, since undici's `upgrade` gives only an
   * error for a refusal, whose status and body the client should get.
   */
  sendHandshake(environ: Environ, path: SplitPath, signal: AbortSignal): Promise<TargetAnswer> {
    const headers = this.#headersFor(environ, path)
    headers.update({ Connection: 'Upgrade', Upgrade: 'websocket' })
    const { request } = this.#url.protocol === 'https:' ? https() : nodeHttp
    const options = {
      ...this.#tlsOptions(),
      servername: this.#serverName ?? '',
      path: this.#pathFor(environ, path),
      headers: headers.toList().flat(),
      agent: false,
      signal,
    }
    return new Promise((resolve, reject) => {
      request(this.#url, options)
        .on('error', reject)
        .on('response', (body) =>
          resolve({ status: body.statusCode ?? 0, headers: pairsOf(body.rawHeaders), body }),
        )
        .on('upgrade', (body, socket, head) => {
          // Whoever gets the socket learns of a failure from its closing.
          socket.on('error', () => {})
          socket.setNoDelay().setKeepAlive(true, KEEP_ALIVE_MS).unshift(head)
          resolve({ status: 101, headers: pairsOf(body.rawHeaders), body, socket })
        })
        .end()
    })
  }

  /** Drops the connections. A later request makes new ones. */
  close(): unknown {
    const agent = this.#agent
    this.#agent = undefined
    return agent?.destroy()
  }

  /** The name that TLS asks for. It has none for an address. */
  get #serverName(): string | undefined {
    return /^[\d.]+$|^\[/.test(this.#url.hostname) ? undefined : this.#url.hostname
  }

  #tlsOptions(): Pick<ConnectionOptions, 'secureContext' | 'checkServerIdentity'> {
    const hostname = this.#url.hostname.replace(/^\[|\]$/g, '')
    return {
      secureContext: this.#settings.sslContext,
      // By default the certificate would be checked against the Host header, which may be the client's.
      checkServerIdentity: (_, certificate) => tls().checkServerIdentity(hostname, certificate),
    }
  }

  #pathFor(environ: Environ, path: SplitPath): string {
    const base = this.#settings.removePrefix ? this.#url.pathname.replace(/\/$/, '') : path.prefix
    // Two leading slashes would read as a host to some servers.
    return requestTarget((base + path.rest).replace(/^\/+/, '/'), environ.queryString)
  }

  #createAgent(): Agent {
    const connect = { ...this.#tlsOptions(), timeout: this.timeoutMs }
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

function pairsOf(flat: readonly string[]): HeaderList {
  return flat.flatMap((name, index): HeaderList => (index % 2 === 0 ? [[name, flat[index + 1] ?? '']] : []))
}
