import { bodyFrom, type ClosableBody } from '../../gateway/body.js'
import { BodyReader } from '../../gateway/body-reader.js'
import { isChunk } from '../../gateway/chunks.js'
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
  // A refused reader closes the body, and the first must not take that for its end. Any other close ends a reading
  // quietly: it is how a client's leaving arrives, and an error would crash a stream that is piped with no listener.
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
