// The last step of a request: sending its response, and tearing its context down when the body closes.
import {
  andThen,
  type Body,
  type Chunk,
  ClientDisconnected,
  type ClosableBody,
  closeBody,
  ensure,
  type MaybePromise,
  mapBody,
  type StartResponse,
  withClose,
} from '@ampoule/toolkit'
import type { RequestContext } from '../../context/contexts.js'
import { saveScope, storage } from '../../context/storage.js'
import { tearDown } from '../../context/teardown.js'
import { report } from '../../reporting.js'
import { normalize, propagates } from './error-policy.js'

const CLOSE_EARLY = { early: true }

/** Answers a request again, after its streamed body failed before the first chunk. */
type Restart<App> = (
  context: RequestContext<App>,
  startResponse: StartResponse,
  failure: unknown,
) => MaybePromise<Body>

/**
 * Starts the context's response, and gives the body for the server. Closing that body tears the context down, without a
 * promise if every hook is synchronous: a server can then finish the clean-up before it holds a response for a burst.
 */
export function send<App>(
  context: RequestContext<App>,
  startResponse: StartResponse,
  needsTeardown: boolean,
  restart: Restart<App>,
): MaybePromise<Body> {
  const { request, response } = context
  const isFirstTry = !context.headersSent
  context.headersSent = true
  context.sessionSlot?.seal()
  context.owner.finish()
  try {
    // A response is an app that never waits.
    const body = response.wsgiApp(request.environ, startResponse) as Body
    if (response.isStreamed) {
      const recover = (error: unknown) => restart(context, startResponse, error)
      return streamInContext(context, body, isFirstTry ? recover : undefined)
    }
    if (body !== response.body) return withClose(response.body, () => closeInContext(context, body))
    if (needsTeardown) return withTeardown(context, body)
    context.isTornDown = true
    return body
  } catch (error) {
    return abandon(context, error)
  }
}

/** `body`, which tears `context` down when it closes. Call it inside that context. */
function withTeardown(context: RequestContext, body: Body): Body {
  const scope = saveScope()
  const close = () => (scope ? scope.runInAsyncScope(tearDown, undefined, context) : tearDown(context))
  return withClose(body, close, CLOSE_EARLY)
}

/** Ends a request that will have no response: tears its context down, and then throws to the server. */
export function abandon(context: RequestContext, thrown: unknown): MaybePromise<never> {
  const error = context.fail(thrown)
  context.owner.finish()
  return andThen(tearDown(context), (): never => {
    throw error
  })
}

/**
 * `body`, read inside `context`, which is torn down once the body has closed. If it fails before its first chunk,
 * nothing has been sent yet, and `answerInstead` may give the body of another response.
 */
function streamInContext(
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

/** Logs an error in a body that has been partly sent, and throws it on so that the server cuts the connection. */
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
