import type { AfterRequestHook } from '../app/hooks.js'
import { requireRequestContext } from './storage.js'
import { runInContext } from './teardown.js'

/** Runs `hook` on this request's response alone, before the other after-hooks. */
export function afterThisRequest<Hook extends AfterRequestHook>(hook: Hook): Hook {
  const context = requireRequestContext()
  if (context.headersSent) {
    throw new Error(
      'afterThisRequest was called after the response had been sent. Call it before the view returns.',
    )
  }
  context.afterThisRequest ??= []
  context.afterThisRequest.push(hook)
  return hook
}

/** Lets `work` use `request` and `session` after the request has ended. Each call has its own `g` and teardown. */
export function copyCurrentRequestContext<Args extends unknown[], Result>(
  work: (...args: Args) => Result,
): (...args: Args) => Result {
  const context = requireRequestContext()
  return (...args) => runInContext(context.copy(), () => work(...args))
}
