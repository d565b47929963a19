import { BadHost, BadRequest } from '../exceptions/index.js'
import type { Environ, StartResponse, WsgiApp } from '../gateway/protocol.js'
import { isValidHost } from '../http/host.js'
import type { NodeOwner } from './node-owner.js'

/** The answer to a request that Node lets through but no app should see, if this is one. */
export function refusalOf(
  { method, host, pathInfo, headers, protocol }: Environ,
  owner: NodeOwner,
): WsgiApp | undefined {
  if (host !== owner.validHost) {
    if (!isValidHost(host)) return new BadHost().wsgiApp
    owner.validHost = host
  }
  const coding = headers['transfer-encoding']
  // Node would undo only the chunking of `gzip, chunked`. And a proxy that speaks HTTP/1.0 knows of no chunks.
  if (coding !== undefined && (coding.toLowerCase() !== 'chunked' || protocol === 'HTTP/1.0')) {
    return closing(new BadRequest('The only transfer coding taken is chunked, from HTTP/1.1 on.').wsgiApp)
  }
  if (protocol === 'HTTP/2' && method !== method.toUpperCase()) {
    return new BadRequest('The method of a request must be in upper case.').wsgiApp
  }
  if (pathInfo.charCodeAt(0) === 47 && method !== 'CONNECT') return undefined
  if (method === 'OPTIONS' && pathInfo === '*') return answerPing
  return new BadRequest('The target of the request is neither a path nor an HTTP URL.').wsgiApp
}

function closing(app: WsgiApp): WsgiApp {
  return (environ, start) =>
    app(environ, (status, headers) => start(status, [...headers, ['Connection', 'close']]))
}

function answerPing(_environ: Environ, startResponse: StartResponse): string {
  startResponse(204, [])
  return ''
}
