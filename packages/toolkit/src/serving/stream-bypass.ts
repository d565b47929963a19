// Takes a small request body straight from node:http's parser. Passing one chunk through the request's stream takes
// four ticks and as many events, which is a sixth of a small POST.
import type { IncomingMessage } from 'node:http'
import { Readable } from 'node:stream'
import { parseDigits } from '../http/digits.js'
import { IS_TESTED_NODE } from '../http/node-http.js'

/** So little needs no back pressure, and usually comes with its headers. */
const MAX_LENGTH = 64 * 1024

/** What gets the chunks in the stream's place. */
export interface BodyReceiver {
  receive(chunk: Buffer): void
  complete(): void
}

/** Whether the body of an HTTP/1 request is small and all still to come, and nobody else has shown an interest in it. */
export function canBypassStream(request: IncomingMessage): boolean {
  return (
    IS_TESTED_NODE &&
    (parseDigits(request.headers['content-length'] ?? '') ?? Infinity) <= MAX_LENGTH &&
    !request.complete &&
    request.readableLength === 0 &&
    request.readableFlowing === null &&
    request.readableEncoding === null &&
    request.push === Readable.prototype.push &&
    // Error reporters replace this to see the body as it is read.
    request.on === Readable.prototype.on
  )
}

/** Gives `receiver` what the parser pushes from now on. It hears nothing if the client leaves. */
export function bypassStream(request: IncomingMessage, receiver: BodyReceiver): void {
  // In a variable first: see `#watchLater` in node-input.ts.
  const push = (chunk: Buffer | null): boolean => {
    if (chunk !== null) {
      // For a listener that was added after the app had started.
      request.emit('data', chunk)
      receiver.receive(chunk)
      return true
    }
    if (!endStreamQuietly(request)) {
      Readable.prototype.push.call(request, null)
      request.resume()
    }
    receiver.complete()
    return true
  }
  request.push = push
}

/** Lets the rest of the body go through the stream after all. */
export function restoreStream(request: IncomingMessage): void {
  request.push = Readable.prototype.push
}

/**
 * Ends a stream without any event, as Node's `optimizeEmptyRequests` does. Gives `false`, and does nothing, if the
 * stream holds data, someone listens or this Node can't.
 */
export function endStreamQuietly(request: IncomingMessage & { _dumpAndCloseReadable?(): void }): boolean {
  if (!IS_TESTED_NODE || !request._dumpAndCloseReadable) return false
  if (request.readableLength > 0 || request.emit !== Readable.prototype.emit) return false
  if (request.listenerCount('end') + request.listenerCount('close') > 0) return false
  request._dumpAndCloseReadable()
  return true
}
