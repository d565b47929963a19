// A request's way through an app: `fullDispatchRequest` lists the steps, and `steps.ts` says what each one does.
import {
  type Application,
  andThen,
  attempt,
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
import type { ContextApp, RequestContext } from '../../context/contexts.js'
import { KEEP_CONTEXT, saveScope, storage } from '../../context/storage.js'
import { report } from '../../reporting.js'
import { needsPreload } from '../../sessions/slot.js'
import { Route } from '../routes/route.js'
import { normalize } from './error-policy.js'
import { createRequestContext, routeRequest } from './request-context.js'
import { abandon, send } from './send.js'
import {
  DEFAULT_STEPS,
  dispatchRequest,
  hasAfterWork,
  type LifecycleApp,
  plainServerError,
  preprocessRequest,
  responseFor,
  setResponse,
} from './steps.js'
import { withinTimeout } from './timeout.js'

type Context = RequestContext<LifecycleApp>

/** What `app.wsgiApp` does until it is wrapped. With an `error`, the error handlers answer, and no view runs. */
export function handleRequest(
  app: ContextApp & LifecycleApp,
  environ: Environ,
  startResponse: StartResponse,
  error?: Error,
): MaybePromise<Body> {
  const context = createRequestContext(app, environ)
  ;(environ as { [KEEP_CONTEXT]?: (context: Context) => void })[KEEP_CONTEXT]?.(context)
  const steps = fullDispatchRequest(context, startResponse, error)
  const scope = saveScope()
  return scope
    ? scope.runInAsyncScope(enterAndRun, undefined, context, steps)
    : storage.run(context, runSteps, steps)
}

/** The whole lifecycle. Read `yield` as `await`: a generator, unlike an async function, can end without any promise. */
function* fullDispatchRequest(context: Context, startResponse: StartResponse, error?: Error): Steps {
  const { app } = context
  const overridesPreprocess = app.preprocessRequest !== DEFAULT_STEPS.preprocessRequest
  const overridesDispatch = app.dispatchRequest !== DEFAULT_STEPS.dispatchRequest
  try {
    let answer: unknown
    try {
      const starting = startRequest(context)
      if (isThenable(starting)) yield withinTimeout(context, starting)

      if (!error) answer = overridesPreprocess ? app.preprocessRequest() : preprocessRequest(context)
      if (isThenable(answer)) answer = yield withinTimeout(context, answer)

      if (answer === undefined || answer === null) {
        // No route matched: the default step would only throw this, and a throw is a fifth of the cost of a 404.
        if (!overridesDispatch && !context.request.urlRule) error ??= context.request.routingException
        if (!error) answer = overridesDispatch ? app.dispatchRequest() : dispatchRequest(context)
        if (isThenable(answer)) answer = yield withinTimeout(context, answer)
      }
    } catch (thrown) {
      error = normalize(context, thrown)
    }

    if (error) answer = app.handleUserException(error)
    if (error && isThenable(answer)) answer = yield answer

    const finalizing = finalizeRequest(context, answer)
    if (isThenable(finalizing)) yield finalizing
  } catch (unhandled) {
    yield finalizeUnhandled(context, unhandled)
  }
  return send(context, startResponse, needsTeardown(context), restart)
}

/** Routes the request, loads a session that is kept on a server, and sends the opening signals. A restart skips it. */
function startRequest(context: Context): unknown {
  if (context.headersSent) return undefined
  const { app, request } = context
  const { appcontextPushed, requestStarted } = app.signals
  if (appcontextPushed.hasReceivers) appcontextPushed.send(app)
  routeRequest(context)
  const rule = request.urlRule
  const isOpenFile = rule instanceof Route && rule.isStatic && rule.guards.length === 0
  const loadsSession = !isOpenFile && needsPreload(app.sessionInterface)
  const loading = loadsSession ? context.openSessionSlot().preload() : undefined
  return requestStarted.hasReceivers ? andThen(loading, () => requestStarted.sendAsync(request)) : loading
}

/** Makes `answer` into the context's response, and passes that through `processResponse`. */
function finalizeRequest(context: Context, answer: unknown): unknown {
  const { app, owner } = context
  if (isApplicationToRun(answer)) return finalizeApplication(context, answer)
  const staysAsItIs =
    app.processResponse === DEFAULT_STEPS.processResponse &&
    app.makeResponse === DEFAULT_STEPS.makeResponse &&
    !app.signals.requestFinished.hasReceivers &&
    !hasAfterWork(context)
  const isReady = staysAsItIs && answer instanceof app.responseClass && owner.canSendAsItIs(answer)
  const response = isReady ? answer : responseFor(context, answer)
  // A response that nothing will change needs no owner.
  if (staysAsItIs && owner.canSendAsItIs(response)) context.response = response
  else setResponse(context, response)
  if (staysAsItIs) return undefined
  return andThen(app.processResponse(context.response), (processed) => finishRequest(context, processed))
}

/** Takes what `processResponse` gave as the response, and sends the closing signal. */
function finishRequest(context: Context, processed: unknown): unknown {
  if (processed !== undefined && processed !== context.response)
    setResponse(context, responseFor(context, processed))
  const { requestFinished } = context.app.signals
  return requestFinished.hasReceivers ? requestFinished.sendAsync(context.response) : undefined
}

/** A view may return a gateway app, whose answer is then the response. */
function finalizeApplication(context: Context, application: Application): unknown {
  const running = context.app.responseClass.fromApp(application, context.request.environ)
  return andThen(running, (response) => finalizeRequest(context, response))
}

/** Like `finalizeRequest`, for what `handleException` answers. If that throws, the request is torn down and has no response. */
function finalizeUnhandled(context: Context, thrown: unknown): unknown {
  const answering = attempt(
    () => context.app.handleException(context.fail(thrown)),
    (propagated) => abandon(context, propagated),
  )
  const finalize = (answer: unknown, isLastTry = false): unknown =>
    attempt(
      () => finalizeRequest(context, answer),
      (failure) => {
        if (!context.response && !isLastTry) return finalize(plainServerError(context, failure), true)
        context.response ??= new InternalServerError().getResponse(context.request.environ)
        return report(context.app, failure, 'Finishing the response to an error failed')
      },
    )
  return andThen(answering, finalize)
}

function isApplicationToRun(answer: unknown): answer is Application {
  return !(answer instanceof Response) && isApplication(answer) && !(answer instanceof HTTPException)
}

function needsTeardown({ app, mount, dropped }: Context): boolean {
  const { signals } = app
  return (
    dropped !== undefined ||
    mount.pipeline.teardown.length > 0 ||
    app.hooks.teardownAppContext.length > 0 ||
    app.doTeardownRequest !== DEFAULT_STEPS.doTeardownRequest ||
    app.doTeardownAppContext !== DEFAULT_STEPS.doTeardownAppContext ||
    signals.requestTearingDown.hasReceivers ||
    signals.appcontextTearingDown.hasReceivers ||
    signals.appcontextPopped.hasReceivers
  )
}

/** Goes back to the error handlers, for a streamed body that failed before its first chunk. */
function restart(context: Context, startResponse: StartResponse, failure: unknown): MaybePromise<Body> {
  return runSteps(fullDispatchRequest(context, startResponse, normalize(context, failure)))
}

type Steps = Generator<unknown, MaybePromise<Body>, unknown>

/** `runSteps`, with `context` as the current one until the enclosing scope ends. */
function enterAndRun(context: Context, steps: Steps): MaybePromise<Body> {
  storage.enterWith(context)
  return follow(steps, steps.next())
}

function runSteps(steps: Steps): MaybePromise<Body> {
  return follow(steps, steps.next())
}

/** Goes on with `steps` after `step`: with what they yielded, once that has settled if it is a promise. */
function follow(steps: Steps, step: IteratorResult<unknown, MaybePromise<Body>>): MaybePromise<Body> {
  if (step.done) return step.value
  if (!isThenable(step.value)) return follow(steps, steps.next(step.value))
  return Promise.resolve(step.value).then(
    (result) => follow(steps, steps.next(result)),
    (error) => follow(steps, steps.throw(error)),
  )
}
