import type { IncomingMessage } from 'node:http'
import type { Socket } from 'node:net'
import type { Environ, EnvironHeaders } from '../gateway/protocol.js'
import { nodeHttp } from '../http/node-http.js'
import { requestHeaders, requestTarget } from '../middleware/forwarding.js'
import { encodeTarget } from '../serving/target.js'
import { BodyCache } from '../wrappers/body/cache.js'

/** A real `IncomingMessage` for `environ`. What we add is its own, since Express swaps its prototype. */
export function nodeRequest(environ: Environ, socket: Socket, hasBody: boolean): IncomingMessage {
  const { scriptName, pathInfo, queryString } = environ
  const headers: EnvironHeaders = { ...environ.headers, host: environ.host }
  // Body parsers go by these two headers, which HTTP/2 need not send.
  if (hasBody && headers['content-length'] === undefined) headers['transfer-encoding'] ??= 'chunked'
  const pairs = requestHeaders(headers)
  const request = Object.assign(new nodeHttp.IncomingMessage(socket), {
    method: environ.method,
    url: requestTarget(pathInfo, queryString),
    originalUrl: requestTarget(scriptName + pathInfo, queryString),
    baseUrl: scriptName,
    httpVersion: '1.1',
    httpVersionMajor: 1,
    httpVersionMinor: 1,
    headers: Object.fromEntries(pairs),
    headersDistinct: Object.fromEntries(pairs.map(([name, value]) => [name, [value]])),
    rawHeaders: pairs.flat(),
  })
  let chunks: AsyncIterator<Uint8Array> | undefined
  const startReading = request._read.bind(request)
  request._read = (size) => {
    // Until its own method has run, a request never asks for a second chunk.
    startReading(size)
    if (request.complete) return
    // Through the cache, so that an app behind a body parser can read a small body again.
    chunks ??= BodyCache.of(environ).stream({ maxContentLength: null })
    chunks.next().then(
      (next) => (next.done ? endRequest(request) : request.complete || request.push(next.value)),
      (error) => request.complete || request.destroy(error),
    )
  }
  if (!hasBody) endRequest(request)
  return request
}

/** Gives `request` no more of the body. */
export function endRequest(request: IncomingMessage): void {
  if (request.complete) return
  request.complete = true
  request.push(null)
}

/** `environ` with the changes that Connect-style middleware has made to the method, URL and headers. */
export function changedEnviron(environ: Environ, request: IncomingMessage): Environ {
  const headers = Object.fromEntries(
    Object.entries(request.headers).map(([name, value]) => [name, value && [value].flat().join(', ')]),
  )
  const changed = { ...environ, method: (request.method ?? environ.method).toUpperCase(), headers }
  const url = request.url ?? '/'
  if (url === requestTarget(environ.pathInfo, environ.queryString)) return changed
  const [, pathInfo = '/', queryString = ''] = /^([^?]*)\??(.*)$/s.exec(encodeTarget(url)) ?? []
  return { ...changed, pathInfo, queryString }
}
