import { bodyFrom, WholeBody } from '../gateway/body.js'
import { BodyReader } from '../gateway/body-reader.js'
import { isChunk } from '../gateway/chunks.js'
import { andThen, attempt, type MaybePromise } from '../gateway/maybe-promise.js'
import type { Body, Chunk } from '../gateway/protocol.js'

/** What to do about the errors of one request. */
interface Catcher {
  /** Called with each error. Returns whether `answer` should replace the response. */
  notice(error: unknown): boolean
  /** Starts a new response, and gives its whole body. */
  answer(error: unknown): Chunk
}

/** Runs an app. If it fails before its body's first chunk, `catcher` answers in its place. */
export function catching(run: () => MaybePromise<Body>, catcher: Catcher): MaybePromise<Body> {
  const guard = (body: Body): Body =>
    isChunk(body) || body instanceof WholeBody ? body : guardStream(new BodyReader(body), catcher)
  return attempt(
    () => andThen(run(), guard),
    (error) => {
      if (!catcher.notice(error)) throw error
      return catcher.answer(error)
    },
  )
}

function guardStream(reader: BodyReader, catcher: Catcher): Body {
  let state: 'unread' | 'begun' | 'replaced' = 'unread'
  const begin = (chunk: Chunk | undefined): Chunk | undefined => {
    state = 'begun'
    return chunk
  }
  const recover = (error: unknown): Chunk => {
    if (!catcher.notice(error) || state === 'begun') throw error
    state = 'replaced'
    return catcher.answer(error)
  }
  return bodyFrom({
    read: () => (state === 'replaced' ? undefined : attempt(() => andThen(reader.read(), begin), recover)),
    close: () => reader.close(),
  })
}
