import {
  type Body,
  type Chunk,
  ClientDisconnected,
  type ClosableBody,
  closeBody,
  ensure,
  type MaybePromise,
  mapBody,
  withClose,
} from '@ampoule/toolkit'
import type { RequestContext } from '../../context/contexts.js'
import { report } from '../../context/report.js'
import { storage } from '../../context/storage.js'
import { needsTeardown, tearDown } from '../../context/teardown.js'
import { normalize, propagates } from './error-policy.js'

/** The whole body of the context's response, after which the context is torn down. `body` is what sending it gave. */
export function wholeInContext(context: RequestContext, body: Body): Body {
  const whole = context.response.body
  if (body !== whole) return withClose(whole, () => closeInContext(context, body))
  if (needsTeardown(context)) return withClose(body, () => tearDown(context))
  context.isTornDown = true
  return body
}

/**
 * `body`, read inside `context`, which is torn down once the body has closed. If it fails before its first chunk,
 * nothing has been sent yet, and `answerInstead` may give the body of another response.
 */
export function streamInContext(
  context: RequestContext,
  body: Body,
  answerInstead: ((error: unknown) => MaybePromise<Body>) | undefined,
): ClosableBody {
  let stream = mapBody(body, () => {})
  let isClosed = false
  let replace = answerInstead

  const read = (): Promise<IteratorResult<Chunk>> => stream[Symbol.asyncIterator]().next()
  const next = async (): Promise<IteratorResult<Chunk>> => {
    const recover = replace
    replace = undefined
    try {
      return await read()
    } catch (error) {
      if (recover === undefined || isClosed) return fail(context, error)
      await stream.close()
      stream = mapBody(await recover(error), () => {})
      if (isClosed) await stream.close()
      return read()
    }
  }
  const close = (): unknown => {
    isClosed = true
    return closeInContext(context, stream)
  }
  const iterator: AsyncIterator<Chunk> = {
    next: () => storage.run(context, next),
    async return() {
      await close()
      return { done: true, value: undefined }
    },
  }
  return { [Symbol.asyncIterator]: () => iterator, close }
}

function closeInContext(context: RequestContext, body: Body): unknown {
  return storage.run(context, () =>
    ensure(
      () => closeBody(body),
      () => tearDown(context),
    ),
  )
}

/** Part of the body has gone, so the error can only be logged, and passed on for the server to cut the connection. */
async function fail(context: RequestContext, thrown: unknown): Promise<never> {
  const { app, request } = context
  const error = normalize(context, thrown)
  if (error instanceof ClientDisconnected) throw error
  context.error = error
  await app.signals.gotRequestException.sendToAll(error)
  if (!propagates(app)) {
    report(app, error, 'The response failed while it was being sent')
    request.environ.connection.markLogged(error)
  }
  throw error
}
