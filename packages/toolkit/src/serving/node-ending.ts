// How a response ends when it, or its request, is not done: the parts of RFC 9112 that Node leaves to its users.
import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Http2ServerRequest } from 'node:http2'
import { Socket } from 'node:net'

/**
 * Call before ending a response whose request is still arriving. Closing a socket that has unread bytes resets it,
 * and the client may never see the response. So we read on, for `lingerMs` at most.
 */
export function linger(request: IncomingMessage, lingerMs: number): void {
  if (request.httpVersionMajor === 2) {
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
  if (request.httpVersionMajor === 2) {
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
