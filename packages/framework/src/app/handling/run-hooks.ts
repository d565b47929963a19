import {
  andThen,
  HTTPException,
  isFetchResponse,
  isThenable,
  type MaybePromise,
  Response,
} from '@ampoule/toolkit'
import type { RequestContext } from '../../context/contexts.js'
import { glimpse } from '../../context/to-error.js'
import type { AfterRequestHook } from '../hooks.js'
import { forThisRequest } from './reused-response.js'
import { checkTime } from './timeout.js'

/** Runs the URL value preprocessors, then the before-hooks until one answers. If none does, gives what `otherwise` gives. */
export function preprocess(
  context: RequestContext,
  otherwise: (context: RequestContext) => unknown,
): unknown {
  const preprocessing = runPreprocessors(context)
  if (preprocessing === undefined) return runBeforeHooks(context, otherwise)
  return preprocessing.then(() => runBeforeHooks(context, otherwise))
}

function runPreprocessors(context: RequestContext, from = 0): MaybePromise<void> {
  const { request } = context
  const hooks = context.mount.pipeline.urlValuePreprocessors
  for (let index = from; index < hooks.length; index++) {
    const result = hooks[index]?.(request.endpoint, request.viewArgs ?? {})
    if (isThenable(result)) return Promise.resolve(result).then(() => runPreprocessors(context, index + 1))
  }
}

function runBeforeHooks(
  context: RequestContext,
  otherwise: (context: RequestContext) => unknown,
  from = 0,
): unknown {
  checkTime(context)
  const hooks = context.mount.pipeline.before
  for (let index = from; index < hooks.length; index++) {
    const hook = hooks[index]
    const result = hook?.(context.request)
    if (result === undefined) continue
    if (!isThenable(result)) return checkAnswer(result, 'beforeRequest', hook)
    return Promise.resolve(result).then((value) =>
      value === undefined
        ? runBeforeHooks(context, otherwise, index + 1)
        : checkAnswer(value, 'beforeRequest', hook),
    )
  }
  return otherwise(context)
}

/** Passes `response` through this request's own after-hooks, then through its route's. */
export function runAfterHooks(context: RequestContext): MaybePromise<void> {
  const { after } = context.mount.pipeline
  const own = context.afterThisRequest
  if (own === undefined) return runFrom(context, after, 0)
  return andThen(runFrom(context, own, 0), () => runFrom(context, after, 0))
}

function runFrom(
  context: RequestContext,
  hooks: readonly AfterRequestHook[],
  from: number,
): MaybePromise<void> {
  for (let index = from; index < hooks.length; index++) {
    const hook = hooks[index]
    const result = hook?.(context.response, context.request)
    if (!isThenable(result)) replaceResponse(context, result, hook)
    else {
      return Promise.resolve(result).then((value) => {
        replaceResponse(context, value, hook)
        return runFrom(context, hooks, index + 1)
      })
    }
  }
}

function replaceResponse(context: RequestContext, result: unknown, hook: { name: string } | undefined): void {
  if (result === undefined || result === context.response) return
  context.response = forThisRequest(
    context,
    context.app.makeResponse(checkAnswer(result, 'afterRequest', hook)),
  )
}

/** A hook's value is checked, since an arrow function returns whatever it assigns, and that must not be sent. */
function checkAnswer(value: unknown, kind: string, hook: { name: string } | undefined): unknown {
  if (value instanceof Response || value instanceof HTTPException || isFetchResponse(value)) return value
  const what =
    typeof value === 'object' && value !== null
      ? 'an object'
      : typeof value === 'string'
        ? 'a string'
        : glimpse(value)
  throw new TypeError(
    `The ${kind} hook ${hook?.name ? `'${hook.name}' ` : ''}returned ${what}. It must return nothing, a Response or an HTTPException: put braces around an arrow function's body, or use makeResponse.`,
  )
}
