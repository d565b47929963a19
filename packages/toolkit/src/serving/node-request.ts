// Reads a request of node:http or node:http2: its environ, and whether it is fit to reach an app.
import type { IncomingMessage } from 'node:http'
import type { Http2ServerRequest } from 'node:http2'
import type { TLSSocket } from 'node:tls'
import {
  BadHost,
  BadRequest,
  HTTPVersionNotSupported,
  RequestHeaderFieldsTooLarge,
} from '../exceptions/index.js'
import type { Environ, EnvironHeaders, StartResponse, WsgiApp } from '../gateway/protocol.js'
import { isSocketPath, isValidHost } from '../http/host.js'
import { nodeHttp } from '../http/node-http.js'
import type { ServerState } from './server-state.js'
import { cleanWireTarget, splitTarget } from './target.js'

/** The environ of a request from node:http or node:http2, all but its connection. */
export function environOf(
  request: IncomingMessage & { baseUrl?: string },
  input: AsyncIterable<Uint8Array>,
): Omit<Environ, 'connection'> & { connection: undefined } {
  const target = splitTarget(cleanWireTarget(request.url ?? '/'))
  const headers = plainHeaders(request)
  const socket = request.socket as TLSSocket
  // The host in a whole URL overrules the header, for whoever reads either.
  // HTTP/1.1 must have the header all the same, so its absence is left to be seen.
  if (target.host !== undefined && (headers.host !== undefined || request.httpVersion !== '1.1'))
    headers.host = target.host
  // An offer to switch protocols counts only if the Connection header names it (RFC 9110, section 7.8).
  if (headers.upgrade !== undefined && headers.connection === undefined) delete headers.upgrade
  return {
    method: request.method ?? 'GET',
    scheme: socket.encrypted ? 'https' : 'http',
    host: target.host ?? headers.host ?? localHost(socket),
    // Express keeps the prefix that it has taken off the URL in baseUrl.
    scriptName: request.baseUrl ?? '',
    pathInfo: target.path,
    queryString: target.query,
    headers,
    remoteAddr: socket.remoteAddress,
    protocol: protocolOf(request.httpVersion),
    input,
    connection: undefined,
  }
}

/** Whether node:http2 made `request`. Its version doesn't tell: node:http takes a request line that ends in `HTTP/2.0`. */
export function isHttp2(request: IncomingMessage): boolean {
  return request.httpVersionMajor === 2 && 'stream' in request
}

/** Whether the headers of `request` announce a body. HTTP/2 need not announce one. */
export function mayHaveBody(request: IncomingMessage): boolean {
  const length = request.headers['content-length']
  if (length !== undefined) return length !== '0'
  if (isHttp2(request)) return !(request as unknown as Http2ServerRequest).stream.endAfterHeaders
  return request.headers['transfer-encoding'] !== undefined
}

function protocolOf(version: string): string {
  if (version === '1.1') return 'HTTP/1.1'
  return version === '2.0' ? 'HTTP/2' : `HTTP/${version}`
}

/** Node's headers, which are strings but for `Set-Cookie`, and without the pseudo-headers of HTTP/2. */
function plainHeaders(request: IncomingMessage): EnvironHeaders {
  const { headers } = request
  if (!isHttp2(request) && headers['set-cookie'] === undefined) return headers as EnvironHeaders
  const plain: EnvironHeaders = {}
  for (const [name, value] of Object.entries(headers)) {
    if (!name.startsWith(':')) plain[name] = Array.isArray(value) ? value.join(', ') : value
  }
  if (headers[':authority'] !== undefined) plain.host = String(headers[':authority'])
  // As in HTTP/1.1, the headers say whether there is a body.
  if (isHttp2(request) && plain['content-length'] === undefined && mayHaveBody(request)) {
    plain['transfer-encoding'] = 'chunked'
  }
  return plain
}

/** HTTP/1.0 need not name a host. */
function localHost({ localAddress, localPort }: TLSSocket): string {
  if (localAddress === undefined) return 'localhost'
  return localAddress.includes(':')
    ? `[${localAddress.replace(/%.*/, '')}]:${localPort}`
    : `${localAddress}:${localPort}`
}

/** Checks a request for the faults that Node lets through. If it has one, gives the app that answers in place of ours. */
export function refusalOf(
  request: IncomingMessage,
  { method, host, pathInfo, headers, protocol }: Environ,
  server: ServerState,
): WsgiApp | undefined {
  if (protocol === 'HTTP/2') {
    if (!isHttp2(request)) return closing(new HTTPVersionNotSupported().wsgiApp)
    if (server.ownsServer && headerSize(request) > nodeHttp.maxHeaderSize)
      return new RequestHeaderFieldsTooLarge().wsgiApp
    if (method !== method.toUpperCase())
      return new BadRequest('The method of a request must be in upper case.').wsgiApp
  }
  if (headers.host === undefined && protocol === 'HTTP/1.1' && server.ownsServer) {
    return closing(new BadRequest('A request in HTTP/1.1 must have a Host header.').wsgiApp)
  }
  if (host !== server.validHost) {
    if (!isValidHost(host) && !isSocketPath(host)) return new BadHost().wsgiApp
    server.validHost = host
  }
  const coding = headers['transfer-encoding']
  // Node would undo only the chunking of `gzip, chunked`. And a proxy that speaks HTTP/1.0 knows of no chunks.
  if (coding !== undefined && (coding.toLowerCase() !== 'chunked' || protocol === 'HTTP/1.0')) {
    return closing(new BadRequest('The only transfer coding taken is chunked, from HTTP/1.1 on.').wsgiApp)
  }
  if (pathInfo.charCodeAt(0) === 47 && method !== 'CONNECT') return undefined
  if (method === 'OPTIONS' && pathInfo === '*') return answerPing
  return new BadRequest('The target of the request is neither a path nor an HTTP URL.').wsgiApp
}

/** Counted as node:http counts it: the URL, and the name and value of each header. */
function headerSize({ rawHeaders }: IncomingMessage): number {
  return rawHeaders.reduce((size, text) => size + text.length, 0)
}

/** `app`, with `Connection: close` added to its response. */
function closing(app: WsgiApp): WsgiApp {
  return (environ, start) =>
    app(environ, (status, headers) => start(status, [...headers, ['Connection', 'close']]))
}

/** `OPTIONS *` asks about the server as a whole. */
function answerPing(_environ: Environ, startResponse: StartResponse): string {
  startResponse(204, [])
  return ''
}
