// A request's way through an app: `fullDispatchRequest` lists the steps, and `BaseApp` says what each one does.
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
import type { RequestContext } from '../../context/contexts.js'
import { report } from '../../context/report.js'
import { KEEP_CONTEXT, requireAppContext, requireRequestContext, storage } from '../../context/storage.js'
import { runTeardownHooks } from '../../context/teardown.js'
import { runHooks } from '../../run-hooks.js'
import { needsPreload } from '../../sessions/slot.js'
import type { RouteSchema } from '../../validation/schema.js'
import { validateRequest } from '../../validation/validate.js'
import type { Ampoule } from '../ampoule.js'
import { type Guard, runGuards } from '../guards.js'
import { type AfterRequestHook, checkHookResult } from '../hooks.js'
import { Route } from '../routes/route.js'
import { Scaffold } from '../scaffold.js'
import {
  callHandler,
  clientErrorFor,
  findHandler,
  isPlainAnswer,
  isTrapped,
  normalize,
  propagates,
} from './error-policy.js'
import { createRequestContext, routeRequest } from './request-context.js'
import { abandon, send } from './send.js'
import { checkTime, withinTimeout } from './timeout.js'
import { isUnused, markUsed, nameTheSource, ownResponse, toResponse } from './to-response.js'

/** What `app.wsgiApp` does until it is wrapped. With an `error`, the error handlers answer, and no view runs. */
export function handleRequest(
  app: Ampoule,
  environ: Environ,
  startResponse: StartResponse,
  error?: Error,
): MaybePromise<Body> {
  const context = createRequestContext(app, environ)
  ;(environ as { [KEEP_CONTEXT]?: (context: RequestContext) => void })[KEEP_CONTEXT]?.(context)
  return storage.run(context, runSteps, fullDispatchRequest(context, startResponse, error))
}

/** The whole lifecycle. Read `yield` as `await`: a generator, unlike an async function, can end without any promise. */
function* fullDispatchRequest(context: RequestContext, startResponse: StartResponse, error?: Error): Steps {
  const { app } = context
  try {
    let answer: unknown
    try {
      const starting = startRequest(context)
      if (isThenable(starting)) yield withinTimeout(context, starting)

      if (!error) answer = app.preprocessRequest()
      if (isThenable(answer)) answer = yield withinTimeout(context, answer)

      if (answer === undefined || answer === null) {
        error ??= routingError(context)
        if (!error) answer = app.dispatchRequest()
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

/** The steps of the lifecycle. A subclass of `Ampoule` may override any of them, call `super`, and be async or not. */
export abstract class BaseApp extends Scaffold {
  /** Runs the URL value preprocessors, then the before-hooks. Gives what a hook answered, or `undefined` to go on. */
  preprocessRequest(): unknown {
    const context = requireRequestContext()
    const { urlValuePreprocessors, before } = context.mount.pipeline
    if (urlValuePreprocessors.length === 0) return before.length === 0 ? undefined : runBeforeHooks(context)
    return andThen(runUrlValuePreprocessors(context), () => runBeforeHooks(context))
  }

  /** Runs the route's guards and its validation, and gives what a guard or the view returned. Throws if no route matched. */
  dispatchRequest(): unknown {
    const context = requireRequestContext()
    const { app, request } = context
    const { urlRule: rule, viewArgs: params = {} } = request
    if (rule === undefined) throw request.routingException
    if (rule.provideAutomaticOptions && request.method === 'OPTIONS') return this.makeDefaultOptionsResponse()
    const view = app.viewFunctions[rule.endpoint]
    if (view === undefined)
      throw new Error(
        `The endpoint '${rule.endpoint}' has no view. Give it one with app.endpoint(name, view).`,
      )
    const guards = app.routeTable.guardsOf(rule)
    const schema = rule instanceof Route ? rule.options.schema : undefined
    checkTime(context)
    if (guards.length === 0 && schema === undefined) return view(params, request)
    context.guards = guards
    const checking = checkRequest(context, guards, schema)
    if (!isThenable(checking)) return checking ?? view(params, request)
    return checking.then((refusal) => refusal ?? checkTime(context) ?? view(params, request))
  }

  /** The answer to an automatic `OPTIONS` request: an empty response whose `Allow` header lists the path's methods. */
  makeDefaultOptionsResponse(): MaybePromise<Response> {
    const { app, urls } = requireRequestContext()
    return new app.responseClass('', { headers: { Allow: urls.allowedMethods().join(', ') } })
  }

  /** Gives the answer to an error from a before-hook, a guard or the view. Throws the error if no handler takes it. */
  handleUserException(error: Error): unknown {
    const context = requireRequestContext()
    if (error instanceof HTTPException && !isTrapped(context.app, error))
      return this.handleHttpException(error)
    const handler = findHandler(context, error)
    if (handler) return callHandler(context, handler, error)
    const clientError = clientErrorFor(context, error)
    if (clientError) return this.handleUserException(clientError)
    throw error
  }

  /** Gives the answer to an HTTP exception: what its handler returns, or else the exception itself. */
  handleHttpException(error: HTTPException): unknown {
    if (isPlainAnswer(error)) return error
    const context = requireRequestContext()
    const handler = findHandler(context, error)
    return handler ? callHandler(context, handler, error) : error
  }

  /** Logs an error that nothing handled, and gives the 500 handler's answer. Where errors propagate, throws it instead. */
  handleException(error: Error): unknown {
    const context = requireRequestContext()
    const { app } = context
    // A session store's 503 keeps its status however late it comes: on saving, in an after-hook or in a handler.
    if (error instanceof HTTPException && context.sessionSlot?.failedWith(error)) {
      if (context.errorHandler) return error
      return attempt(
        () => this.handleHttpException(error),
        (failure) => this.handleException(context.fail(failure)),
      )
    }
    return andThen(app.signals.gotRequestException.sendToAll(error), () => {
      if (propagates(app)) throw error
      report(app, error)
      const serverError = new InternalServerError(undefined, { originalException: error })
      const handler = findHandler(context, serverError)
      if (handler === undefined) return serverError
      return attempt(
        () => callHandler(context, handler, serverError),
        (failure) => plainServerError(context, failure),
      )
    })
  }

  /** Passes `response` through this request's after-hooks and then its route's, and saves the session. */
  processResponse(response: Response): MaybePromise<Response> {
    const context = requireRequestContext()
    if (response !== context.response) setResponse(context, response)
    const own = context.afterThisRequest && runAfterHooks(context, context.afterThisRequest)
    const { after } = context.mount.pipeline
    const running = own ? andThen(own, () => runAfterHooks(context, after)) : runAfterHooks(context, after)
    return andThen(running, () => saveSession(context))
  }

  /** Runs the request's teardown hooks, once its response has ended. `error` is the unhandled one, if there was one. */
  doTeardownRequest(error?: Error): unknown {
    const { app, mount } = requireRequestContext()
    return runTeardownHooks(app, mount.pipeline.teardown, app.signals.requestTearingDown, error)
  }

  /** Runs the app context's teardown hooks: after `doTeardownRequest`, and at the end of `appContext` and of commands. */
  doTeardownAppContext(error?: Error): unknown {
    const { app } = requireAppContext()
    const hooks = this.hooks.teardownAppContext.toReversed()
    return runTeardownHooks(app, hooks, app.signals.appcontextTearingDown, error)
  }

  /** Turns what a view returned into a response. Override it to support more kinds of value. */
  makeResponse(value: unknown): Response {
    return toResponse(this as unknown as Ampoule, value)
  }
}

/** The steps as they are when nothing overrides them. Work that only an override could notice is then skipped. */
const { dispatchRequest, makeResponse, processResponse, doTeardownRequest, doTeardownAppContext } =
  BaseApp.prototype

/** Routes the request, loads a session that is kept on a server, and sends the opening signals. A restart skips it. */
function startRequest(context: RequestContext): unknown {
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

/** What `dispatchRequest` would throw because no route matched. Skipping that throw makes a 404 a fifth cheaper. */
function routingError({ app, request }: RequestContext): Error | undefined {
  const isMiss = request.urlRule === undefined && app.dispatchRequest === dispatchRequest
  return isMiss ? request.routingException : undefined
}

/** Runs `guards`, and then validates the request unless one of them has answered. Gives that guard's answer. */
function checkRequest(
  context: RequestContext,
  guards: readonly Guard[],
  schema: RouteSchema | undefined,
): unknown {
  const guarding = runGuards(guards, context.request, () => checkTime(context))
  if (schema === undefined) return guarding
  return andThen(
    guarding,
    (refusal) => refusal ?? checkTime(context) ?? validateRequest(context.request, schema),
  )
}

/** Makes `answer` into the context's response, and passes that through `processResponse`. */
function finalizeRequest(context: RequestContext, answer: unknown): unknown {
  const { app } = context
  if (isApplicationToRun(answer)) {
    const running = app.responseClass.fromApp(answer, context.request.environ)
    return andThen(running, (response) => finalizeRequest(context, response))
  }
  const { requestFinished } = app.signals
  const staysAsItIs =
    app.processResponse === processResponse &&
    app.makeResponse === makeResponse &&
    !requestFinished.hasReceivers &&
    !hasAfterWork(context)
  if (staysAsItIs && answer instanceof app.responseClass && isUnused(answer)) context.response = answer
  else setResponse(context, answer)
  if (staysAsItIs) return undefined
  markUsed(context, context.response)
  return andThen(app.processResponse(context.response), (processed) => {
    if (processed !== undefined && processed !== context.response) setResponse(context, processed)
    return requestFinished.hasReceivers ? requestFinished.sendAsync(context.response) : undefined
  })
}

/** Like `finalizeRequest`, for what `handleException` answers. If that throws, the request is torn down and has no response. */
function finalizeUnhandled(context: RequestContext, thrown: unknown): unknown {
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

function plainServerError({ app }: RequestContext, failure: unknown): HTTPException {
  report(app, failure, 'The 500 handler failed')
  return new InternalServerError()
}

function isApplicationToRun(answer: unknown): answer is Application {
  if (typeof answer === 'string' || answer instanceof Response || answer instanceof HTTPException)
    return false
  return isApplication(answer)
}

/** Makes `answer` into a response that belongs to this request alone, and puts that in the context. */
function setResponse(context: RequestContext, answer: unknown): void {
  const { app } = context
  try {
    const response = app.makeResponse(answer)
    // An override may give a constant of its own.
    context.response = app.makeResponse === makeResponse ? response : ownResponse(app, response)
  } catch (error) {
    throw nameTheSource(context, error)
  }
  if (context.response.isStreamed) markUsed(context, context.response, answer)
}

function hasAfterWork({ afterThisRequest, mount, sessionSlot }: RequestContext): boolean {
  return afterThisRequest !== undefined || sessionSlot !== undefined || mount.pipeline.after.length > 0
}

function runUrlValuePreprocessors({ mount, request }: RequestContext): unknown {
  return runHooks(mount.pipeline.urlValuePreprocessors, (hook) =>
    hook(request.endpoint, request.viewArgs ?? {}),
  )
}

function runBeforeHooks(context: RequestContext): unknown {
  return runHooks(
    context.mount.pipeline.before,
    (hook) => checkTime(context) ?? hook(context.request),
    (result, hook) => checkHookResult(result, 'beforeRequest', hook),
  )
}

function runAfterHooks(context: RequestContext, hooks: readonly AfterRequestHook[]): unknown {
  return runHooks(
    hooks,
    (hook) => hook(context.response, context.request),
    (result, hook) => {
      if (result === undefined || result === context.response) return
      setResponse(context, checkHookResult(result, 'afterRequest', hook))
      markUsed(context, context.response)
    },
  )
}

function saveSession({ sessionSlot, response }: RequestContext): MaybePromise<Response> {
  return sessionSlot ? andThen(sessionSlot.save(response), () => response) : response
}

function needsTeardown({ app, mount, dropped }: RequestContext): boolean {
  const { signals } = app
  return (
    dropped !== undefined ||
    mount.pipeline.teardown.length > 0 ||
    app.hooks.teardownAppContext.length > 0 ||
    app.doTeardownRequest !== doTeardownRequest ||
    app.doTeardownAppContext !== doTeardownAppContext ||
    signals.requestTearingDown.hasReceivers ||
    signals.appcontextTearingDown.hasReceivers ||
    signals.appcontextPopped.hasReceivers
  )
}

/** Goes back to the error handlers, for a streamed body that failed before its first chunk. */
function restart(
  context: RequestContext,
  startResponse: StartResponse,
  failure: unknown,
): MaybePromise<Body> {
  return runSteps(fullDispatchRequest(context, startResponse, normalize(context, failure)))
}

type Steps = Generator<unknown, MaybePromise<Body>, unknown>

/** Runs `steps` until they end or yield. They go on with what they yielded, once that has settled if it is a promise. */
function runSteps(steps: Steps, value?: unknown, isError = false): MaybePromise<Body> {
  const step = isError ? steps.throw(value) : steps.next(value)
  if (step.done) return step.value
  if (!isThenable(step.value)) return runSteps(steps, step.value)
  return Promise.resolve(step.value).then(
    (result) => runSteps(steps, result),
    (error) => runSteps(steps, error, true),
  )
}
