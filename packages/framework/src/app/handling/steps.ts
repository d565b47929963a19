// The steps of the lifecycle that a subclass may override. `lifecycle.ts` calls them in order.
import {
  andThen,
  attempt,
  HTTPException,
  InternalServerError,
  isThenable,
  type MaybePromise,
  type Response,
  type Rule,
} from '@ampoule/toolkit'
import type { RequestContext } from '../../context/contexts.js'
import { requireAppContext, requireRequestContext } from '../../context/storage.js'
import { runTeardownHooks } from '../../context/teardown.js'
import { type Guard, runGuards } from '../../hooks/guards.js'
import { type AfterRequestHook, checkHookResult } from '../../hooks/hooks.js'
import { runHooks } from '../../hooks/run-hooks.js'
import { report } from '../../reporting.js'
import { checkResult } from '../../validation/response.js'
import type { RouteSchema } from '../../validation/schema.js'
import { validateRequest } from '../../validation/validate.js'
import type { ViewFunction } from '../../view.js'
import { Route } from '../routes/route.js'
import { Scaffold } from '../scaffold.js'
import {
  callHandler,
  clientErrorFor,
  findHandler,
  isPlainAnswer,
  isTrapped,
  propagates,
} from './error-policy.js'
import type { RoutingApp } from './request-context.js'
import { checkTime } from './timeout.js'
import { nameTheSource, ownResponse, toResponse } from './to-response.js'

/** An app, as the lifecycle sees it. */
export type LifecycleApp = BaseApp &
  RoutingApp & { readonly viewFunctions: Record<string, ViewFunction | undefined> }

type Context = RequestContext<LifecycleApp>

/** The steps of the lifecycle. A subclass of `Ampoule` may override any of them, call `super`, and be async or not. */
export abstract class BaseApp extends Scaffold {
  abstract responseClass: typeof Response
  abstract json: { response(value: unknown): Response }
  abstract get debug(): boolean
  /** @internal */
  abstract logAdvice(advice: string): void

  /** Runs the URL value preprocessors, then the before-hooks. Gives what a hook answered, or `undefined` to go on. */
  preprocessRequest(): unknown {
    return preprocessRequest(requireRequestContext<LifecycleApp>())
  }

  /** Runs the route's guards and its validation, and gives what a guard or the view returned. Throws if no route matched. */
  dispatchRequest(): unknown {
    return dispatchRequest(requireRequestContext<LifecycleApp>())
  }

  /** The answer to an automatic `OPTIONS` request: an empty response whose `Allow` header lists the path's methods. */
  makeDefaultOptionsResponse(): MaybePromise<Response> {
    const { app, urls } = requireRequestContext<LifecycleApp>()
    return new app.responseClass('', { headers: { Allow: urls.allowedMethods().join(', ') } })
  }

  /** Gives the answer to an error from a before-hook, a guard or the view. Throws the error if no handler takes it. */
  handleUserException(error: Error): unknown {
    const context = requireRequestContext<LifecycleApp>()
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
    const context = requireRequestContext<LifecycleApp>()
    const handler = findHandler(context, error)
    return handler ? callHandler(context, handler, error) : error
  }

  /** Logs an error that nothing handled, and gives the 500 handler's answer. Where errors propagate, throws it instead. */
  handleException(error: Error): unknown {
    const context = requireRequestContext<LifecycleApp>()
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
    const context = requireRequestContext<LifecycleApp>()
    if (response !== context.response) setResponse(context, responseFor(context, response))
    const own = context.afterThisRequest && runAfterHooks(context, context.afterThisRequest)
    const { after } = context.mount.pipeline
    const running = own ? andThen(own, () => runAfterHooks(context, after)) : runAfterHooks(context, after)
    return running ? andThen(running, () => saveSession(context)) : saveSession(context)
  }

  /** Runs the request's teardown hooks, once its response has ended. `error` is the unhandled one, if there was one. */
  doTeardownRequest(error?: Error): unknown {
    const { app, mount } = requireRequestContext<LifecycleApp>()
    return runTeardownHooks(app, mount.pipeline.teardown, app.signals.requestTearingDown, error)
  }

  /** Runs the app context's teardown hooks: after `doTeardownRequest`, and at the end of `appContext` and of commands. */
  doTeardownAppContext(error?: Error): unknown {
    const { app } = requireAppContext()
    const added = this.hooks.teardownAppContext
    const hooks = added.length > 1 ? added.toReversed() : added
    return runTeardownHooks(app, hooks, app.signals.appcontextTearingDown, error)
  }

  /** Turns what a view returned into a response. Override it to support more kinds of value. */
  makeResponse(value: unknown): Response {
    return toResponse(this, value)
  }
}

/** The steps as they are when nothing overrides them. Work that only an override could notice is then skipped. */
export const DEFAULT_STEPS: Readonly<BaseApp> = BaseApp.prototype

/** The default `preprocessRequest`, for a caller that has the context and need not look it up. */
export function preprocessRequest(context: Context): unknown {
  const { urlValuePreprocessors, before } = context.mount.pipeline
  if (urlValuePreprocessors.length === 0) return before.length === 0 ? undefined : runBeforeHooks(context)
  return andThen(runUrlValuePreprocessors(context), () => runBeforeHooks(context))
}

/** Likewise, the default `dispatchRequest`. */
export function dispatchRequest(context: Context): unknown {
  // V8 never optimizes a function that always throws, as this does for a view that aborts. So the work is elsewhere.
  return chooseView(context)(context.request.viewArgs ?? {}, context.request)
}

/** The matched route's view, inside its guards and schemas if it has any. Throws if no route matched. */
function chooseView(context: Context): (...args: Parameters<ViewFunction>) => unknown {
  const { app, request } = context
  const rule = request.urlRule
  if (rule === undefined) throw request.routingException
  if (rule.provideAutomaticOptions && request.method === 'OPTIONS')
    return () => app.makeDefaultOptionsResponse()
  const view = app.viewFunctions[rule.endpoint]
  if (view === undefined)
    throw new Error(`The endpoint '${rule.endpoint}' has no view. Give it one with app.endpoint(name, view).`)
  const guards = app.routeTable.guardsOf(rule)
  const schema = rule instanceof Route ? rule.options.schema : undefined
  const sent = schema?.response ?? borrowedResponseSchema(context, rule)
  checkTime(context)
  if (guards.length === 0 && schema === undefined && sent === undefined) return view
  return (params) => {
    const run = sent
      ? () => checkResult(context, sent, () => view(params, request))
      : () => view(params, request)
    context.guards = guards
    const checking = checkRequest(context, guards, schema)
    if (!isThenable(checking)) return checking ?? run()
    return checking.then((refusal) => refusal ?? checkTime(context) ?? run())
  }
}

/** A rule that only names the endpoint of another route's view sends no more than that route does. */
function borrowedResponseSchema({ app }: Context, rule: Rule): RouteSchema['response'] {
  if (rule instanceof Route && rule.hasView) return undefined
  const endpoint = app.routeTable
    .named(rule instanceof Route ? rule.name : rule.endpoint)
    .find(({ key }) => key === rule.endpoint)
  return endpoint?.routes.find(({ hasView }) => hasView)?.options.schema?.response
}

/** Runs `guards`, and then validates the request unless one of them has answered. Gives that guard's answer. */
function checkRequest(context: Context, guards: readonly Guard[], schema: RouteSchema | undefined): unknown {
  const guarding = runGuards(guards, context.request, () => checkTime(context))
  if (schema === undefined) return guarding
  return andThen(
    guarding,
    (refusal) => refusal ?? checkTime(context) ?? validateRequest(context.request, schema),
  )
}

/** Logs that the 500 handler has failed, and gives the error to send in its place. */
export function plainServerError({ app }: Context, failure: unknown): HTTPException {
  report(app, failure, 'The 500 handler failed')
  return new InternalServerError()
}

/** Makes `answer` into a response. If it can't be one, the error names the view or handler that returned it. */
export function responseFor(context: Context, answer: unknown): Response {
  try {
    return context.app.makeResponse(answer)
  } catch (error) {
    throw nameTheSource(context, error)
  }
}

/** Puts `response` in the context, or a copy if it is not this request's to change. */
export function setResponse(context: Context, response: Response): void {
  context.response = ownResponse(context.app, response, context)
  context.owner.answerWith(context.response, context.response === context.lastJson)
}

/** Whether the default `processResponse` has anything to do. */
export function hasAfterWork({ afterThisRequest, mount, sessionSlot }: Context): boolean {
  return afterThisRequest !== undefined || sessionSlot !== undefined || mount.pipeline.after.length > 0
}

function runUrlValuePreprocessors({ mount, request }: Context): unknown {
  return runHooks(mount.pipeline.urlValuePreprocessors, (hook) =>
    hook(request.endpoint, request.viewArgs ?? {}),
  )
}

function runBeforeHooks(context: Context): unknown {
  return runHooks(
    context.mount.pipeline.before,
    (hook) => checkTime(context) ?? hook(context.request),
    (result, hook) => checkHookResult(result, 'beforeRequest', hook),
  )
}

function runAfterHooks(context: Context, hooks: readonly AfterRequestHook[]): unknown {
  return runHooks(
    hooks,
    (hook) => hook(context.response, context.request),
    (result, hook) => {
      if (result === undefined || result === context.response) return
      setResponse(context, responseFor(context, checkHookResult(result, 'afterRequest', hook)))
    },
  )
}

function saveSession({ sessionSlot, response }: Context): MaybePromise<Response> {
  return sessionSlot ? andThen(sessionSlot.save(response), () => response) : response
}
