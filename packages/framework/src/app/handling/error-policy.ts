import { TemplateError } from '@ampoule/jinja'
import {
  andThen,
  BadRequest,
  BadRequestKeyError,
  BuildError,
  ClientDisconnected,
  HTTPException,
  isApplication,
  isFetchResponse,
  RequestRedirect,
} from '@ampoule/toolkit'
import type { ContextApp, RequestContext } from '../../context/contexts.js'
import { type ErrorHandler, ErrorHandlers } from '../../hooks/error-handlers.js'
import { toError } from '../../reporting.js'
import type { PrefixOwners } from '../routes/prefix-owners.js'

/** What finding and calling error handlers needs of an app. */
interface ErrorApp {
  readonly routeTable: { readonly prefixOwners: PrefixOwners }
  logAdvice(advice: string): void
}

/** What was thrown, as handlers see it. An abort because the client left becomes `ClientDisconnected`, which is not logged. */
export function normalize({ request }: RequestContext, thrown: unknown): Error {
  const error = toError(thrown)
  if (error instanceof HTTPException || error.name !== 'AbortError') return error
  const { signal } = request
  const isOurs = signal.aborted && (error === signal.reason || error.cause === signal.reason)
  return isOurs ? new ClientDisconnected(undefined, { cause: error }) : error
}

/** Routing redirects and `abort(response)` are not errors, and never reach a handler. */
export function isPlainAnswer(error: HTTPException): boolean {
  return error instanceof RequestRedirect || (error.code === undefined && error.response !== undefined)
}

/** Whether the config says to treat `error` as unhandled, when no handler takes it. */
export function isTrapped({ config, debug }: ContextApp, error: HTTPException): boolean {
  if (isPlainAnswer(error)) return false
  if (config.TRAP_HTTP_EXCEPTIONS) return true
  if (typeof config.TRAP_BAD_REQUEST_ERRORS === 'boolean')
    return config.TRAP_BAD_REQUEST_ERRORS && error instanceof BadRequest
  return debug && error instanceof BadRequestKeyError
}

/** Whether unhandled errors are thrown on to the server, the debugger or the test. */
export function propagates(app: ContextApp): boolean {
  return app.config.PROPAGATE_EXCEPTIONS ?? (app.testing || app.debug)
}

/** The handler for `error`, from the route's blueprint outwards. A routing error starts at the owner of its prefix. */
export function findHandler(
  { app, mount, request }: RequestContext<ErrorApp>,
  error: Error,
): ErrorHandler | undefined {
  const owner =
    error === request.routingException ? app.routeTable.prefixOwners.find(request.environ) : undefined
  return ErrorHandlers.find((owner ?? mount).pipeline.errorHandlers, error)
}

/** Calls `handler`, and notes that the answer is now its own and not the view's. */
export function callHandler(context: RequestContext<ErrorApp>, handler: ErrorHandler, error: Error): unknown {
  context.errorHandler = handler
  const answer: unknown = handler(error, context.request)
  if (!context.app.debug) return answer
  return andThen(answer, (value) => {
    const status = (value as { status?: unknown } | undefined)?.status
    const setsStatus =
      value instanceof HTTPException || ((isApplication(value) || isFetchResponse(value)) && status !== 200)
    if (!setsStatus)
      context.app.logAdvice(
        "An error handler's response is a 200 unless it sets a status. Return makeResponse(body, status).",
      )
    return value
  })
}

/**
 * A URL that can't be built because a converter refuses a value is most often the client's doing, as when a view passes a
 * query parameter on. If `error` is that, or a template's error that it caused, logs a warning and gives a 400 for it.
 */
export function clientErrorFor({ app, request }: RequestContext, error: Error): BadRequest | undefined {
  const cause = error instanceof TemplateError ? error.cause : error
  if (!(cause instanceof BuildError && cause.valueRefused)) return undefined
  const { method, path } = request
  app.logger.warn({ err: error, method, path }, `A URL could not be built on ${method} ${path}`)
  return new BadRequest('The request has a value that no URL of this site can hold.', { cause: error })
}
