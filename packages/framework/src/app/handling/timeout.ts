import {
  ClientDisconnected,
  isFetchResponse,
  isThenable,
  Response,
  ServiceUnavailable,
} from '@ampoule/toolkit'
import type { RequestContext } from '../../context/contexts.js'
import { report } from '../../context/report.js'
import { toError } from '../../context/to-error.js'
import { isOthersStream } from './reused-response.js'

/** Gives `work` so many seconds. Then the request's signal aborts and a 503 is thrown, whether or not the work stops. */
export function withTimeout(
  context: RequestContext,
  seconds: number,
  work: (context: RequestContext) => unknown,
): unknown {
  const result = work(context)
  if (!isThenable(result)) return result
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      const reason = new DOMException(
        `The route did not answer within its time-out of ${seconds} s.`,
        'TimeoutError',
      )
      context.timedOut = reason
      reject(new ServiceUnavailable('The request took too long to answer.', { cause: reason }))
      context.request.environ.connection.abort(reason)
      cleanUpAfter(context, result, reason)
    }, seconds * 1000)
    Promise.resolve(result)
      .then(resolve, reject)
      .finally(() => clearTimeout(timer))
  })
}

/** Stops a request whose time-out has passed from going on to its next hook, or to its view. */
export function checkTime({ timedOut }: RequestContext): undefined {
  if (timedOut) throw timedOut
}

/** An answer that comes too late may hold a file or a stream, and a late failure is still worth a line in the log. */
async function cleanUpAfter(
  context: RequestContext,
  late: PromiseLike<unknown>,
  reason: Error,
): Promise<void> {
  const { app } = context
  try {
    const answer = await late
    if (answer instanceof Response && isOthersStream(context, answer)) return
    const isStream = typeof answer === 'object' && answer !== null && Symbol.asyncIterator in answer
    if (isStream || answer instanceof Response || isFetchResponse(answer))
      await app.makeResponse(answer).close()
  } catch (thrown) {
    const error = toError(thrown)
    const wasStopped = error === reason || error.cause === reason || error instanceof ClientDisconnected
    if (!wasStopped) report(app, error, 'A view failed after its time-out')
  }
}
