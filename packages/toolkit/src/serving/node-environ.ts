import type { IncomingMessage } from 'node:http'
import type { TLSSocket } from 'node:tls'
import type { Environ, EnvironHeaders } from '../gateway/protocol.js'
import { mayHaveBody } from './node-input.js'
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
  if (target.host !== undefined) headers.host = target.host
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

function protocolOf(version: string): string {
  if (version === '1.1') return 'HTTP/1.1'
  return version === '2.0' ? 'HTTP/2' : `HTTP/${version}`
}

/** Node's headers, which are strings but for `Set-Cookie`, and without the pseudo-headers of HTTP/2. */
function plainHeaders(request: IncomingMessage): EnvironHeaders {
  const { headers, httpVersionMajor } = request
  if (httpVersionMajor < 2 && headers['set-cookie'] === undefined) return headers as EnvironHeaders
  const plain: EnvironHeaders = {}
  for (const [name, value] of Object.entries(headers)) {
    if (!name.startsWith(':')) plain[name] = Array.isArray(value) ? value.join(', ') : value
  }
  if (headers[':authority'] !== undefined) plain.host = String(headers[':authority'])
  // As in HTTP/1.1, the headers say whether there is a body.
  if (httpVersionMajor === 2 && plain['content-length'] === undefined && mayHaveBody(request)) {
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
