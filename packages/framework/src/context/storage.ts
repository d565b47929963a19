import { AsyncLocalStorage, AsyncResource } from 'node:async_hooks'
import { ensure } from '@ampoule/toolkit'
import type { AppContext, RequestContext } from './contexts.js'

/** The one piece of state that apps share: which context the running code is in. */
export const storage = new AsyncLocalStorage<AppContext>()

/**
 * From Node 24 on, `storage.run` copies a map on the way in and again on the way out, which is a sixth of a simple
 * request. Entering and leaving an `AsyncResource` copies nothing. Other runtimes may lack `enterWith`.
 */
const IS_RUN_COSTLY =
  Number(/^Node\.js\/(\d+)/.exec(Reflect.get(globalThis, 'navigator')?.userAgent)?.[1]) >= 24

/** Where `storage.run` is costly, a scope that holds the stores of the running code. Elsewhere, `undefined`. */
export function saveScope(): AsyncResource | undefined {
  return IS_RUN_COSTLY ? new AsyncResource('Ampoule') : undefined
}

/** An environ may hold a function under this key, which the app calls with the request's context. */
export const KEEP_CONTEXT: unique symbol = Symbol('keep context')

/**
 * The context that the running code is in, unless it has been torn down. Its app is always an `Ampoule`. Here and below,
 * `App` names the members of that which the caller needs beyond `ContextApp`.
 */
export function currentContext<App = unknown>(): AppContext<App> | undefined {
  const context = storage.getStore() as AppContext<App> | undefined
  return context?.isOpen ? context : undefined
}

/** Whether `currentApp` and `g` can be used here. */
export function hasAppContext(): boolean {
  return currentContext() !== undefined
}

/** Whether `request` and `session` can be used here. */
export function hasRequestContext(): boolean {
  return currentContext()?.requestContext?.isOpen ?? false
}

/** The current context. Without one, throws an error that says how to get one. */
export function requireAppContext<App = unknown>(): AppContext<App> {
  const context = storage.getStore() as AppContext<App> | undefined
  if (context?.isOpen) return context
  if (context?.requestContext) throw tornDown('application')
  throw new Error(
    `Working outside of an application context. ${context ? 'The one that this code started in has been torn down: await the work inside it, or' : 'This code needs the current app:'} run it inside app.appContext(() => ...).`,
  )
}

/** The current request's context. Without one, throws an error that says how to get one. */
export function requireRequestContext<App = unknown>(): RequestContext<App> {
  const context = storage.getStore()?.requestContext as RequestContext<App> | undefined
  if (context?.isOpen) return context
  if (context) throw tornDown('request')
  throw new Error(
    'Working outside of a request context. This code needs a request: call it from a view or a hook, or in a test run it inside app.testRequestContext(url, options, () => ...).',
  )
}

function tornDown(kind: string): Error {
  return new Error(
    `Working outside of the ${kind} context: its request has ended and been torn down. Read what you need before the response ends, or wrap background work in copyCurrentRequestContext(fn) or app.appContext(fn).`,
  )
}

/** Runs `work` inside `context`, even after its teardown. For the test client and the debugger. */
export function reopen<T>(context: AppContext, work: () => T): T {
  context.reopened++
  return storage.run(context, () => ensure(work, () => context.reopened--)) as T
}
