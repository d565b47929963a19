// The ways into an app that are not a server's call of `wsgiApp`.
import {
  andThen,
  closeEnviron,
  createEnviron,
  ensure,
  type FetchHandler,
  type FetchResponse,
  type RequestInput,
  toFetchHandler,
  type WsgiApp,
} from '@ampoule/toolkit'
import type { ContextApp } from '../context/contexts.js'
import { checkWork, runInContext } from '../context/teardown.js'
import { report } from '../reporting.js'
import { needsPreload } from '../sessions/slot.js'
import { type TestSettings, withAppDefaults } from '../testing/client.js'
import { propagates } from './handling/error-policy.js'
import { createRequestContext, type RoutingApp, routeRequest } from './handling/request-context.js'
import { isRunning } from './lifespan.js'

interface FetchApp extends ContextApp {
  readonly wsgiApp: WsgiApp
  readonly hooks: { readonly startup: readonly unknown[] }
  logAdvice(advice: string): void
}

const NOT_STARTED =
  'app.fetch does not run the onStartup hooks, and they have not run. Call `await app.startup()` before serving.'

/** Makes `app.fetch`. Where errors propagate it rejects with them, as the test client does. */
export function createFetch(app: FetchApp): FetchHandler {
  type Handler = (input: unknown, second?: unknown, third?: unknown) => Promise<FetchResponse>
  const handlerWith = (onError: (error: unknown) => unknown): Handler =>
    toFetchHandler((environ, start) => app.wsgiApp(environ, start), { onError }) as Handler
  const reporting = handlerWith((error) => report(app, error))
  const propagating: Handler = async (...request) => {
    let failures: unknown[] | undefined = []
    const response = await handlerWith((error) => failures?.push(error) ?? report(app, error))(...request)
    if (failures.length > 0) throw failures[0]
    failures = undefined
    return response
  }
  return (input: unknown, second?: unknown, third?: unknown) => {
    // A server passes a request and a context of its own. A program's own calls, as in a test, rarely do.
    if (app.hooks.startup.length > 0 && second !== undefined && input instanceof Request && !isRunning(app))
      app.logAdvice(NOT_STARTED)
    return (propagates(app) ? propagating : reporting)(input, second, third)
  }
}

/** What `app.testRequestContext` does. */
export function runInTestRequest<T>(
  app: ContextApp & RoutingApp & TestSettings,
  url: string | URL,
  options: RequestInput,
  work: () => T,
): T {
  checkWork(work)
  const environ = createEnviron(url, withAppDefaults(app, options))
  const context = createRequestContext(app, environ)
  const enter = (): unknown => {
    routeRequest(context)
    return andThen(needsPreload(app.sessionInterface) ? context.openSessionSlot().preload() : undefined, work)
  }
  return ensure(
    () => runInContext(context, enter),
    () => void closeEnviron(environ),
  ) as T
}
