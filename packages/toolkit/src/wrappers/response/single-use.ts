import { bodyFrom, type ClosableBody } from '../../gateway/body.js'
import { BodyReader } from '../../gateway/body-reader.js'
import { isChunk } from '../../gateway/chunks.js'
import type { Body, Chunk } from '../../gateway/protocol.js'

/**
 * `body` as a response holds it. Several owners may close a streamed one (a wrapper, the response, the server), and it
 * closes once. A second reading throws, since it would otherwise look like an empty body.
 */
export function singleUse(body: Body): Chunk | ClosableBody {
  if (isChunk(body)) return body
  const stream = bodyFrom(new BodyReader(body))
  let isSpent = false
  return {
    [Symbol.asyncIterator]() {
      if (isSpent) {
        throw new Error(
          'This streamed body has been read or closed already. Make a new response for each request, or keep its content with await response.buffer().',
        )
      }
      isSpent = true
      return stream[Symbol.asyncIterator]()
    },
    close() {
      isSpent = true
      return stream.close()
    },
  }
}
