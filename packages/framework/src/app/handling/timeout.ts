import { ClientDisconnected, isFetchResponse, Response, ServiceUnavailable } from '@ampoule/toolkit'
import type { RequestContext } from '../../context/contexts.js'
import { report, toError } from '../../reporting.js'
import { Route } from '../routes/route.js'

type TimedContext = RequestContext<{ makeResponse(value: unknown): Response }>

/** The longest delay that a timer holds is just under this many seconds. */
const MAX_TIMEOUT = 2 ** 31 / 1000

/** Throws unless `seconds` is a time-out that a timer can hold. `subject` starts the message. */
export function checkTimeout(subject: string, seconds: number): void {
  if (seconds > 0 && seconds < MAX_TIMEOUT) return
  throw new RangeError(
    `${subject} must be a number of seconds above 0, and under 24 days. For none, use null.`,
  )
}

/**
 * `result`, unless it is still pending when the route's time-out passes. Then the request's signal
 * aborts and a 503 is thrown, whether or not the work stops. The clock starts when the request first has to wait.
 */
export function withinTimeout(context: TimedContext, result: PromiseLike<unknown>): PromiseLike<unknown> {
  const rule = context.request.urlRule
  const own = rule instanceof Route ? rule.options.timeout : undefined
  const seconds = own === undefined ? context.app.config.VIEW_TIMEOUT : own
  return seconds === undefined || seconds === null ? result : race(context, result, seconds)
}

function race(context: TimedContext, result: PromiseLike<unknown>, seconds: number): Promise<unknown> {
  const now = performance.now()
  context.deadline ??= now + seconds * 1000
  const delay = Math.max(0, Math.ceil(context.deadline - now))
  return new Promise((resolve, reject) => {
    Promise.resolve(result)
      .then(resolve, reject)
      .finally(() => clearTimeout(timer))
    const timer = setTimeout(() => {
      const reason = new DOMException(
        `The route did not answer within its time-out of ${seconds} s.`,
        'TimeoutError',
      )
      context.timedOut = reason
      reject(new ServiceUnavailable('The request took too long to answer.', { cause: reason }))
      context.request.environ.connection.abort(reason)
      cleanUpAfter(context, result, reason)
    }, delay)
  })
}

/** Stops a request whose time-out has passed from going on to its next hook, or to its view. */
export function checkTime({ timedOut }: RequestContext): undefined {
  if (timedOut) throw timedOut
}

/** An answer that comes too late may hold a file or a stream, and a late failure is still worth a line in the log. */
async function cleanUpAfter(context: TimedContext, late: PromiseLike<unknown>, reason: Error): Promise<void> {
  const { app } = context
  try {
    const answer = await late
    if (answer instanceof Response && context.owner.isOthersStream(answer)) return
    const isStream = typeof answer === 'object' && answer !== null && Symbol.asyncIterator in answer
    if (isStream || answer instanceof Response || isFetchResponse(answer))
      await app.makeResponse(answer).close()
  } catch (thrown) {
    const error = toError(thrown)
    const wasStopped = error === reason || error.cause === reason || error instanceof ClientDisconnected
    if (!wasStopped) report(app, error, 'A view failed after its time-out')
  }
}
