import { bodyFrom } from '../../gateway/body.js'
import { BodyReader } from '../../gateway/body-reader.js'
import { isChunk, toBuffer } from '../../gateway/chunks.js'
import type { Body } from '../../gateway/protocol.js'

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
