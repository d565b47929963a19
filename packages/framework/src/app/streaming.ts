import { type Body, type Chunk, type ClosableBody, HTTPException, mapBody, withClose } from '@ampoule/toolkit'
import type { RequestContext } from '../context/contexts.js'
import { storage } from '../context/storage.js'
import { needsTeardown, tearDown } from '../context/teardown.js'
import { normalize, propagates } from './error-policy.js'

/** `body`, read inside `context`, which is torn down once the body has closed. */
export function bodyInContext(context: RequestContext, body: Body): Body {
  if (typeof body !== 'string' && !(body instanceof Uint8Array)) return streamInContext(context, body)
  if (needsTeardown(context)) return withClose(body, () => tearDown(context))
  context.isTornDown = true
  return body
}

function streamInContext(context: RequestContext, body: Body): ClosableBody {
  let hasBegun = false
  const noteChunk = (): void => {
    hasBegun = true
  }
  const stream = mapBody(body, noteChunk, { close: () => tearDown(context) })
  const chunks = stream[Symbol.asyncIterator]()

  const fail = async (thrown: unknown): Promise<never> => {
    const { app, request } = context
    const error = normalize(context, thrown)
    // The server can still send an HTTP exception that comes before the first chunk.
    if (error instanceof HTTPException && (!hasBegun || request.signal.aborted)) throw error
    context.error = error
    await app.signals.gotRequestException.sendToAll(error)
    if (!propagates(app)) {
      app.logException(error, 'The response failed while it was being sent')
      request.environ.connection.markLogged(error)
    }
    throw error
  }
  const close = (): unknown => storage.run(context, () => stream.close())
  const iterator: AsyncIterator<Chunk> = {
    next: () => storage.run(context, () => chunks.next().catch(fail)),
    async return() {
      await close()
      return { done: true, value: undefined }
    },
  }
  return { [Symbol.asyncIterator]: () => iterator, close }
}
