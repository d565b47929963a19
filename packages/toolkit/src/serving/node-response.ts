// Writes a response's head, and ends a response whose request or body is incomplete: what Node leaves to its users.
import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Http2ServerRequest } from 'node:http2'
import { Socket } from 'node:net'
import { describe } from '../gateway/chunks.js'
import type { HeaderList } from '../gateway/protocol.js'
import { checkHeader, HOP_BY_HOP, sameName } from '../http/headers.js'
import { reasonPhrase } from '../http/status.js'
import { isHttp2 } from './node-request.js'

/** The length that `headers` promise, if they do. Framing is the server's business, so a muddled one is refused. */
export function declaredLength(headers: HeaderList): number | undefined {
  let length: number | undefined
  for (const header of headers) {
    const name = header[0]
    if (sameName(name, 'Content-Length')) {
      const value = Number(header[1])
      if (
        !Number.isSafeInteger(value) ||
        value < 0 ||
        `${value}` !== `${header[1]}` ||
        length !== undefined
      ) {
        throw new TypeError(`Content-Length must be one whole number, not ${describe(header[1])}.`)
      }
      length = value
    } else if (sameName(name, 'Transfer-Encoding')) {
      throw new TypeError('An app must not set Transfer-Encoding: the server chooses how to frame the body.')
    }
  }
  return length
}

/** `headers` without their `Content-Length`. */
export function withoutLength(headers: HeaderList): HeaderList {
  return headers.filter(([name]) => !sameName(name, 'Content-Length'))
}

/** The error for a body that is not as long as its `Content-Length` says. */
export function wrongLength(declared: number, actual: string): Error {
  return new RangeError(
    `Content-Length says ${declared} bytes, but the body has ${actual}. Whatever changes a body must correct or remove that header.`,
  )
}

/** Writes the head in one step. Only for a node:http response that nobody else has set headers on. */
export function writeOwnHead(response: ServerResponse, status: number, headers: HeaderList): void {
  // Node checks headers too, but by then it has noted that there is no body, which would spoil the 500 that follows.
  if (status === 204 || status === 304) for (const [name, value] of headers) checkHeader(name, value)
  response.writeHead(status, status === 200 ? 'OK' : (reasonPhrase(status) ?? 'Unknown'), headers)
}

/** Writes the head on top of what other middleware has set: their cookies and `Vary` stay, the rest we replace. */
export function writeSharedHead(response: ServerResponse, status: number, headers: HeaderList): void {
  const dropsHopByHop = isHttp2(response.req)
  const byName = new Map<string, { name: string; values: string[] }>()
  for (const [name, value] of headers) {
    checkHeader(name, value)
    const key = name.toLowerCase()
    if (dropsHopByHop && HOP_BY_HOP.has(key)) continue
    const entry = byName.get(key)
    const earlier = key === 'set-cookie' || key === 'vary' ? response.getHeader(key) : undefined
    if (entry) entry.values.push(value)
    else if (earlier === undefined) byName.set(key, { name, values: [value] })
    else byName.set(key, { name, values: [...[earlier].flat().map(String), value] })
  }
  for (const { name, values } of byName.values()) {
    response.setHeader(name, values.length === 1 ? String(values[0]) : values)
  }
  try {
    if (isHttp2(response.req)) response.writeHead(status)
    else response.writeHead(status, reasonPhrase(status) ?? 'Unknown')
  } catch (error) {
    // The error page must not inherit the headers that were refused.
    for (const name of byName.keys()) response.removeHeader(name)
    throw error
  }
}

/**
 * Call before ending a response whose request is still arriving. Closing a socket that has unread bytes resets it,
 * and the client may never see the response. So we read on, for `lingerMs` at most.
 */
export function linger(request: IncomingMessage, lingerMs: number): void {
  if (isHttp2(request)) {
    const { stream } = request as unknown as Http2ServerRequest
    const timer = setTimeout(() => stream.writableFinished && stream.close(), lingerMs).unref()
    stream.once('close', () => clearTimeout(timer))
    return
  }
  const { socket } = request
  let mustClose = false
  // Node calls this after the last response on a connection. Until the request is in, only our half closes.
  const closeOurHalf = (): void => {
    mustClose = true
    socket.end()
  }
  socket.destroySoon = closeOurHalf
  const timer = setTimeout(() => (request.complete ? done() : socket.destroy()), lingerMs).unref()
  const done = (): void => {
    clearTimeout(timer)
    request.off('end', done)
    socket.off('close', done)
    if (socket.destroySoon === closeOurHalf) socket.destroySoon = Socket.prototype.destroySoon
    if (mustClose) socket.destroySoon()
  }
  request.on('end', done)
  socket.on('close', done)
}

/** Ends the connection, or the HTTP/2 stream, so that the client can't take a part of the body for all of it. */
export function cut(request: IncomingMessage, response: ServerResponse): void {
  if (isHttp2(request)) {
    // Without an error, the stream would be reset with a code that means success.
    response.destroy(new Error('The response was cut short.'))
    return
  }
  const { socket } = response
  // Node holds a write back until the next tick: what the app did send should arrive.
  // Its versions differ in whether the response or the socket holds it.
  while (response.writableCorked > 0) response.uncork()
  while (socket?.writableCorked) socket.uncork()
  // An HTTP/1.0 body ends where the connection does, so only a reset says that it failed.
  const canReset = socket?.remoteFamily !== undefined && !('encrypted' in socket)
  if (request.httpVersion === '1.0' && canReset) socket.resetAndDestroy()
  response.destroy()
}

/** Cuts `response` off in `timeoutMs`, unless the timer that this returns is cleared. */
export function cutAfter(
  request: IncomingMessage,
  response: ServerResponse,
  timeoutMs: number,
): NodeJS.Timeout {
  const timer = setTimeout(() => {
    // A pipelined response waits for those before it, which is no fault of the client's.
    if (response.socket) cut(request, response)
    else if (!request.socket.destroyed) timer.refresh()
  }, timeoutMs)
  return timer.unref()
}
