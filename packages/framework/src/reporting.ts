// Describing and logging what user code has thrown or returned.
import { inspect, types } from 'node:util'

/** What was thrown, if it is an error; else a new error that has it as its `cause`. */
export function toError(thrown: unknown): Error {
  if (thrown instanceof Error || types.isNativeError(thrown)) return thrown
  return new Error(`Something other than an Error was thrown: ${describeValue(thrown)}`, { cause: thrown })
}

/** A short description of a value, for an error message. */
export function describeValue(value: unknown): string {
  return inspect(value, { depth: 0, maxArrayLength: 3, maxStringLength: 80, breakLength: Infinity })
}

/** What logs an error: an app. */
export interface ErrorLog {
  logException(error: Error, message?: string): void
}

/** Logs `thrown` where clean-up is still to come, so a logger that itself fails must not stop the caller. */
export function report(app: ErrorLog, thrown: unknown, message?: string): void {
  logSafely(thrown, () => app.logException(toError(thrown), message))
}

/** Calls `log`, which is to log `subject`. If the logger fails, prints both in place of throwing. */
export function logSafely(subject: unknown, log: () => void): void {
  try {
    log()
  } catch (failure) {
    console.error(new AggregateError([subject, failure], 'An error could not be logged'))
  }
}

/** Throws `message` if `result` is a promise, from a hook that nobody can wait for. Its failure is still logged. */
export function refusePromise(app: ErrorLog, result: unknown, message: string): void {
  if (!(result instanceof Promise)) return
  result.catch((error) => report(app, error))
  throw new TypeError(message)
}
