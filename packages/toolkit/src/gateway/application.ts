import { describe } from './chunks.js'
import type { Application, WsgiApp } from './protocol.js'

/** Whether `value` is a gateway function, or an object with one as its `wsgiApp`. */
export function isApplication(value: unknown): value is Application {
  return typeof value === 'function' || typeof (value as { wsgiApp?: unknown } | null)?.wsgiApp === 'function'
}

/** The gateway function of `application`. An object's `wsgiApp` is read at each call, so it can be wrapped later. */
export function toWsgiApp(application: Application): WsgiApp {
  const isExpress = typeof application === 'function' && 'handle' in application && 'use' in application
  if (isExpress || !isApplication(application)) {
    throw new TypeError(
      `Expected an application: a function of (environ, startResponse), or an object with one as its wsgiApp. Got ${isExpress ? 'an Express or Connect app' : describe(application)}. Wrap an Express app in fromNodeListener(app), and a Hono app in fromFetchHandler(app).`,
    )
  }
  if (typeof application === 'function') return application
  return (environ, startResponse) => application.wsgiApp(environ, startResponse)
}
