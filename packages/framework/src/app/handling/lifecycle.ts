// A request's way through an app, from top to bottom. Each step runs at once unless the one before gave a promise.
import {
  andThen,
  type Body,
  type Environ,
  HTTPException,
  InternalServerError,
  isApplication,
  isThenable,
  type MaybePromise,
  Response,
  type StartResponse,
} from '@ampoule/toolkit'
import type { AppRequest } from '../../context/app-request.js'
import type { RequestContext } from '../../context/contexts.js'
import { report } from '../../context/report.js'
import { KEEP_CONTEXT, storage } from '../../context/storage.js'
import { tearDown } from '../../context/teardown.js'
import { toError } from '../../context/to-error.js'
import { needsPreload } from '../../sessions/slot.js'
import { validateRequest } from '../../validation/validate.js'
import type { Ampoule } from '../ampoule.js'
import { Route } from '../routes/route.js'
import type { ViewFunction } from '../routes/view.js'
import {
  blame,
  callHandler,
  findHandler,
  isAnswerAsItIs,
  isTrapped,
  normalize,
  propagates,
} from './error-policy.js'
import { createRequestContext, routeRequest } from './request-context.js'
import { forThisRequest } from './reused-response.js'
import { preprocess, runAfterHooks } from './run-hooks.js'
import { streamInContext, wholeInContext } from './streaming.js'
import { checkTime, withTimeout } from './timeout.js'

/** A request in progress. */
interface Run {
  readonly context: RequestContext
  readonly startResponse: StartResponse
}

type Stage = (run: Run, value: unknown) => MaybePromise<Body>

/** What `app.wsgiApp` does until it is wrapped. */
export function handleRequest(
  app: Ampoule,
  environ: Environ,
  startResponse: StartResponse,
): MaybePromise<Body> {
  const context = createRequestContext(app, environ)
  ;(environ as { [KEEP_CONTEXT]?: (context: RequestContext) => void })[KEEP_CONTEXT]?.(context)
  return storage.run(context, begin, { context, startResponse })
}

/** Gives the outcome of `work` to `next`, or what it throws to `recover`. */
function step(
  run: Run,
  work: (context: RequestContext, input: unknown) => unknown,
  input: unknown,
  next: Stage,
  recover: Stage,
): MaybePromise<Body> {
  let result: unknown
  try {
    result = work(run.context, input)
  } catch (error) {
    return recover(run, error)
  }
  if (!isThenable(result)) return next(run, result)
  return Promise.resolve(result).then(
    (value) => next(run, value),
    (error) => recover(run, error),
  )
}

// 1. Route the request, run the before-hooks, and call the view.

function begin(run: Run): MaybePromise<Body> {
  return step(run, dispatch, undefined, finalize, handleError)
}

function dispatch(context: RequestContext): unknown {
  const { app, request } = context
  if (app.signals.appcontextPushed.hasReceivers) app.signals.appcontextPushed.send(app)
  routeRequest(context)
  const timeout = request.urlRule instanceof Route ? request.urlRule.options.timeout : undefined
  return timeout === undefined ? loadSession(context) : withTimeout(context, timeout, loadSession)
}

function loadSession(context: RequestContext): unknown {
  const rule = context.request.urlRule
  if (!needsPreload(context.app.sessionInterface) || (rule instanceof Route && rule.isStatic))
    return announce(context)
  return andThen(context.openSessionSlot().preload(), () => announce(context))
}

function announce(context: RequestContext): unknown {
  const { requestStarted } = context.app.signals
  if (!requestStarted.hasReceivers) return preprocess(context, callView)
  return andThen(requestStarted.sendAsync(context.request), () => preprocess(context, callView))
}

function callView(context: RequestContext): unknown {
  const { app, request } = context
  const { urlRule: rule, viewArgs: params = {} } = request
  if (rule === undefined) return new Failure(request.routingException)
  if (rule.provideAutomaticOptions && request.method === 'OPTIONS') {
    return new app.responseClass('', { headers: { Allow: context.urls.allowedMethods().join(', ') } })
  }
  const view = app.viewFunctions[rule.endpoint]
  if (view === undefined)
    throw new Error(`The endpoint '${rule.endpoint}' has no view. Give it one with app.endpoint(name, view).`)
  const schema = rule instanceof Route ? rule.options.schema : undefined
  if (schema === undefined) return callCatching(view, params, request)
  return andThen(validateRequest(request, schema), (): unknown => checkTime(context) ?? view(params, request))
}

function callCatching(view: ViewFunction, params: Record<string, unknown>, request: AppRequest): unknown {
  try {
    return view(params, request)
  } catch (error) {
    return new Failure(error)
  }
}

/** An error, passed up as a value: a throw costs time for every frame that it crosses. */
class Failure {
  readonly thrown: unknown

  constructor(thrown: unknown) {
    this.thrown = thrown
  }
}

// 2. If any of that threw, an error handler answers in the view's place.

function handleError(run: Run, thrown: unknown): MaybePromise<Body> {
  const { context } = run
  const error = normalize(context, thrown)
  if (isAnswerAsItIs(error)) return finalize(run, error)
  const handler = findHandler(context, error)
  if (handler)
    return step(run, () => callHandler(context, handler, error), undefined, finalize, handleUnhandled)
  if (error instanceof HTTPException && !isTrapped(context.app, error)) return finalize(run, error)
  return handleUnhandled(run, error)
}

// 3. Make a response of the answer, run the after-hooks, and save the session.

function finalize(run: Run, answer: unknown): MaybePromise<Body> {
  if (answer instanceof Failure) return handleError(run, answer.thrown)
  return step(run, makeResponse, answer, send, handleUnhandled)
}

function makeResponse(context: RequestContext, answer: unknown): unknown {
  if (
    typeof answer === 'string' ||
    answer instanceof Response ||
    answer instanceof HTTPException ||
    !isApplication(answer)
  ) {
    return processResponse(context, answer)
  }
  return andThen(context.app.responseClass.fromApp(answer, context.request.environ), (made) =>
    processResponse(context, made),
  )
}

function processResponse(context: RequestContext, answer: unknown): unknown {
  try {
    const response = context.app.makeResponse(answer)
    const isUsers = response === answer || answer instanceof HTTPException
    context.response = isUsers ? forThisRequest(context, response) : response
  } catch (error) {
    throw blame(context, error)
  }
  const hooks = runAfterHooks(context)
  return hooks === undefined ? saveSession(context) : hooks.then(() => saveSession(context))
}

function saveSession(context: RequestContext): unknown {
  const saving = context.sessionSlot?.save(context.response)
  const { requestFinished } = context.app.signals
  return requestFinished.hasReceivers
    ? andThen(saving, () => requestFinished.sendAsync(context.response))
    : saving
}

// 4. What no handler took, or was thrown since, is logged and goes to the 500 handler. Or else it propagates.

function handleUnhandled(run: Run, thrown: unknown): MaybePromise<Body> {
  const { context } = run
  const { app } = context
  const error = toError(thrown)
  context.error = error
  context.response = undefined
  if (error instanceof HTTPException && context.sessionSlot?.failedWith(error))
    return answerForStore(run, error)
  return andThen(app.signals.gotRequestException.sendToAll(error), () => {
    if (propagates(app)) return abandon(run, error)
    report(app, error)
    const serverError = new InternalServerError(undefined, { originalException: error })
    const handler = findHandler(context, serverError)
    if (handler === undefined) return finalizeFailure(run, serverError)
    return step(
      run,
      () => callHandler(context, handler, serverError),
      undefined,
      finalizeFailure,
      sendPlain500,
    )
  })
}

/** A session store's 503 keeps its status however late it comes: on saving, in an after-hook or in a handler. */
function answerForStore(run: Run, error: HTTPException): MaybePromise<Body> {
  const { context } = run
  const handler = context.answeredBy ? undefined : findHandler(context, error)
  if (handler === undefined) return finalizeFailure(run, error)
  return step(run, () => callHandler(context, handler, error), undefined, finalizeFailure, handleUnhandled)
}

function finalizeFailure(run: Run, answer: unknown): MaybePromise<Body> {
  return step(run, makeResponse, answer, send, (_, thrown) => {
    if (run.context.response === undefined) return sendPlain500(run, thrown)
    report(run.context.app, thrown, 'Finishing the response to an error failed')
    return send(run)
  })
}

function sendPlain500(run: Run, thrown: unknown): MaybePromise<Body> {
  const { context } = run
  report(context.app, thrown, 'The 500 handler failed')
  context.response = new InternalServerError().getResponse(context.request.environ)
  return finalizeFailure(run, context.response)
}

// 5. Send the response. Teardown follows when its body closes, or at once if there will be none.

function send(run: Run): MaybePromise<Body> {
  const { context } = run
  const { request, response } = context
  const isSecondTry = context.headersSent
  context.headersSent = true
  context.sessionSlot?.seal()
  try {
    // A response is an app that never waits.
    const body = response.wsgiApp(request.environ, run.startResponse) as Body
    if (!response.isStreamed) return wholeInContext(context, body)
    return streamInContext(context, body, isSecondTry ? undefined : (error) => handleError(run, error))
  } catch (error) {
    return abandon(run, toError(error))
  }
}

function abandon({ context }: Run, error: Error): MaybePromise<never> {
  context.error = error
  context.response = undefined
  return andThen(tearDown(context), (): never => {
    throw error
  })
}
