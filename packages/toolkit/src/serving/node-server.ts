import type { IncomingMessage, Server, ServerResponse } from 'node:http'
import type { TlsOptions } from 'node:tls'
import { nodeHttp } from '../http/node-http.js'
import { Http1Connections } from './http1-connections.js'
import { limitSessions, loadHttp2, sizeLimits } from './http2-limits.js'
import { NodeExchange } from './node-exchange.js'
import { isHttp2 } from './node-request.js'
import { handleUpgrade, stopAtUpgrades } from './node-upgrade.js'
import { runInTurn } from './pipelining.js'
import { type ListenerOptions, LONGEST_DELAY_MS, milliseconds, type ServerState } from './server-state.js'

/** Which protocols a server speaks, and how patient it is. Times are seconds, and 0 turns a limit off. */
export interface ServerOptions extends ListenerOptions {
  /** Serves HTTPS: `{ key, cert }`, and whatever else node:tls takes. */
  tls?: TlsOptions
  /** Short for `tls.key`: the private key itself, in PEM. */
  key?: TlsOptions['key']
  /** Short for `tls.cert`: the certificate chain itself, in PEM. */
  cert?: TlsOptions['cert']
  /** Serves HTTP/2. With `tls` it still serves HTTP/1.1; without, only clients that start in HTTP/2. */
  http2?: boolean
  /** How long a request's headers may take to arrive. Default 30. */
  headersTimeout?: number
  /** How long a whole request may take to arrive, however steadily it comes. Default 900. */
  requestTimeout?: number
  /** How long an idle connection is kept. Default 75, which is more than the 60 of most proxies. */
  keepAliveTimeout?: number
  /** Whether a busy server may hold a small response for a moment, to write it together with others. Default `true`. */
  writeBursts?: boolean
}

/** A server that runs the app of `state` and is not listening yet. One for HTTP/2 has all that we use of this type. */
export function createNodeServer(state: ServerState, options: ServerOptions): Server {
  const headersTimeout = milliseconds('headersTimeout', options.headersTimeout ?? 30)
  const requestTimeout = milliseconds('requestTimeout', options.requestTimeout ?? 900)
  const keepAliveTimeout = milliseconds('keepAliveTimeout', options.keepAliveTimeout ?? 75)
  const server = Object.assign(createBareServer(options, headersTimeout), {
    // Node swaps these two if the first is the longer.
    headersTimeout: requestTimeout === 0 ? headersTimeout : Math.min(headersTimeout, requestTimeout),
    requestTimeout,
    // Node would make a timer after every response. `Http1Connections` times idle connections with one sweep.
    keepAliveTimeout: 0,
    connectionsCheckingInterval: Math.ceil(
      Math.min(4000, headersTimeout || 4000, requestTimeout || 4000) / 4,
    ),
    // By default Node silently drops repeats of some headers, Host among them, and all headers past a count.
    joinDuplicateHeaders: true,
    maxHeadersCount: 0,
    // We check for it, since Node's own refusal would be a response that `Http1Connections` never sees.
    requireHostHeader: false,
  })
  const arrival = tlsOf(options) ? 'secureConnection' : 'connection'
  if (options.http2) {
    const limits = { idleMs: keepAliveTimeout, requestMs: requestTimeout, sendMs: state.sendTimeoutMs }
    limitSessions(server, arrival, limits)
  }
  const connections = new Http1Connections(server, state.bursts, keepAliveTimeout)
  if (keepAliveTimeout > 0) state.announceKeepAlive(keepAliveTimeout)
  const serveRequest = (request: IncomingMessage, response: ServerResponse, awaitsContinue = false): void => {
    connections.noteResponse(request, response)
    const exchange = new NodeExchange(state, request, response)
    if (awaitsContinue) exchange.input.awaitingContinue = response
    runInTurn(exchange, request, response)
  }
  const serveUpgrade = (request: IncomingMessage, head: Buffer): void =>
    handleUpgrade(state, server, connections.of(request.socket), request, head)

  server.on(arrival, stopAtUpgrades)
  server.on('request', serveRequest)
  server.on('checkContinue', (request, response) => serveRequest(request, response, true))
  server.on('checkExpectation', (request, response) => {
    connections.noteResponse(request, response)
    response.writeHead(417).end()
  })
  server.on('upgrade', (request, _socket, head) => serveUpgrade(request, head))
  // Node would hang up on a CONNECT without a word. For HTTP/2 it gives a response in place of the socket.
  server.on('connect', (request, response: unknown, head) => {
    if (isHttp2(request)) serveRequest(request, response as ServerResponse)
    else serveUpgrade(request, head)
  })
  return server
}

/** The TLS settings that `options` give, in either spelling. */
export function tlsOf({ tls, key, cert }: ServerOptions): TlsOptions | undefined {
  if (!tls && key === undefined && cert === undefined) return undefined
  const merged = { ...tls, key: key ?? tls?.key, cert: cert ?? tls?.cert }
  if ((merged.key && merged.cert) || merged.pfx || merged.SNICallback) return merged
  throw new TypeError('HTTPS needs both a key and a cert.')
}

function createBareServer(options: ServerOptions, handshakeTimeout: number): Server {
  const given = tlsOf(options)
  const tls = given && { handshakeTimeout: handshakeTimeout || LONGEST_DELAY_MS, ...given }
  // Where Node knows this option, a request without a body skips the events of an empty stream.
  const plain: object = { optimizeEmptyRequests: true }
  if (!options.http2)
    return tls
      ? process.getBuiltinModule('node:https').createServer({ ...plain, ...tls })
      : nodeHttp.createServer(plain)
  const server: unknown = tls
    ? loadHttp2().createSecureServer({ ...sizeLimits(), ...tls, allowHTTP1: true })
    : loadHttp2().createServer(sizeLimits())
  return server as Server
}
