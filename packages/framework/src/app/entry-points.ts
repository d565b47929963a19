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

/** Makes `app.fetch`. Where errors propagate it rejects with them, as the test client does. */
export function createFetch(app: ContextApp & { readonly wsgiApp: WsgiApp }): FetchHandler {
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
  return (input: unknown, second?: unknown, third?: unknown) =>
    (propagates(app) ? propagating : reporting)(input, second, third)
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
