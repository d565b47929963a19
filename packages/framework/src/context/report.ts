import { toError } from './to-error.js'

/** What reporting needs of an app. */
interface ErrorLog {
  logException(error: Error, message?: string): void
}

/** Logs `thrown` where clean-up is still to come, so a logger that itself fails must not stop the caller. */
export function report(app: ErrorLog, thrown: unknown, message?: string): void {
  try {
    app.logException(toError(thrown), message)
  } catch (failure) {
    console.error(new AggregateError([thrown, failure], 'An error could not be logged'))
  }
}

/** Throws `message` if `result` is a promise, from a hook that nobody can wait for. Its failure is still logged. */
export function refusePromise(app: ErrorLog, result: unknown, message: string): void {
  if (!(result instanceof Promise)) return
  result.catch((error) => report(app, error))
  throw new TypeError(message)
}
