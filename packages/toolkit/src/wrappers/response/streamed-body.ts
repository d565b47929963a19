// What a response does with a streamed body: guards it against a second reading, and cuts a range from it.
import { bodyFrom, type ClosableBody } from '../../gateway/body.js'
import { BodyReader } from '../../gateway/body-reader.js'
import { isChunk, toBuffer } from '../../gateway/chunks.js'
import { andThen } from '../../gateway/maybe-promise.js'
import type { Body, Chunk } from '../../gateway/protocol.js'

const ADVICE = 'Make a new response for each request, or keep its content with await response.buffer().'

/**
 * `body` as a response holds it. Several owners may close a streamed one (a wrapper, the response, the server), and it
 * closes once. A second reading throws, since it would otherwise look like an empty body.
 */
export function singleUse(body: Body): Chunk | ClosableBody {
  if (isChunk(body)) return body
  const reader = new BodyReader(body)
  let isSpent = false
  let hasSecondReader = false
  let isCutShort = false
  // A second reader is refused and then closes the body, so the first must get an error and not a short body. Any other
  // close means that the client left, and ends the reading quietly: an error would crash a pipe that has no listener.
  const checked = (chunk: Chunk | undefined): Chunk | undefined => {
    if (chunk === undefined && isCutShort)
      throw new Error(`This streamed body was read twice at once. ${ADVICE}`)
    return chunk
  }
  const stream = bodyFrom({ read: () => andThen(reader.read(), checked), close: () => reader.close() })
  return {
    [Symbol.asyncIterator]() {
      if (isSpent) {
        hasSecondReader = true
        throw new Error(`This streamed body has been read or closed already. ${ADVICE}`)
      }
      isSpent = true
      return stream[Symbol.asyncIterator]()
    },
    close() {
      isSpent = true
      isCutShort = hasSecondReader
      return stream.close()
    },
  }
}

/** Bytes from `start` up to, but not including, `end`. */
export interface ByteSpan {
  start: number
  end: number
}

/** A body that can send a part of itself without reading what comes before, as a file can. */
export interface Seekable {
  /** Limits the body to `span`. Called before it is read. */
  narrowTo(span: ByteSpan): void
}

/** The part `span` of `body`, which was made from `source`. */
export function sliceBody(source: Body, body: Body, span: ByteSpan): Body {
  if (isChunk(body)) return toBuffer(body).subarray(span.start, span.end)
  if (isSeekable(source)) {
    source.narrowTo(span)
    return body
  }
  const reader = new BodyReader(body)
  let position = 0
  return bodyFrom({
    async read() {
      while (position < span.end) {
        const chunk = await reader.read()
        if (chunk === undefined) break
        const bytes = toBuffer(chunk)
        const part = bytes.subarray(Math.max(0, span.start - position), span.end - position)
        position += bytes.length
        if (part.length > 0) return part
      }
      return undefined
    },
    close: () => reader.close(),
  })
}

function isSeekable(body: Body): body is Body & Seekable {
  return typeof (body as Partial<Seekable>).narrowTo === 'function'
}
