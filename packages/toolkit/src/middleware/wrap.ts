import type { HTTPException } from '../exceptions/index.js'
import { toWsgiApp } from '../gateway/application.js'
import { ensure, type MaybePromise } from '../gateway/maybe-promise.js'
import type { Application, Body, Environ, StartResponse, WsgiApp } from '../gateway/protocol.js'

/** What `serve` calls before and after serving. Any application may have them, a function too. */
export interface Lifecycle {
  startup?(): unknown
  shutdown?(deadline?: AbortSignal): unknown
}

/** The framework reads this, to refuse `app.wsgiApp = middleware(app)`. */
const INNER_APPS = Symbol.for('ampoule.innerApps')

/** Sends an app's own page for `error`, without running a view. */
type SendErrorPage = (error: HTTPException, startResponse: StartResponse) => MaybePromise<Body>

/** Finds the error pages of the app that would have got a request. */
export type ErrorPagesFinder = (environ: Environ) => SendErrorPage | undefined

/** The key of an application's `ErrorPagesFinder`. The framework gives its apps one, and middleware passes it on. */
export const FIND_ERROR_PAGES = Symbol.for('ampoule.findErrorPages')

/** The error pages that `application` has for a request, if it says that it has any. */
export function findErrorPages(application: Application, environ: Environ): ReturnType<ErrorPagesFinder> {
  const ask = (app: object): ReturnType<ErrorPagesFinder> =>
    (app as { [FIND_ERROR_PAGES]?: ErrorPagesFinder })[FIND_ERROR_PAGES]?.(environ)
  return (typeof application === 'function' ? undefined : ask(application.wsgiApp)) ?? ask(application)
}

/** Lists on `outer` the applications that it calls, at any depth. */
export function noteInnerApps<Outer extends WsgiApp>(outer: Outer, inner: readonly Application[]): Outer {
  const all = inner.flatMap((app) => [app, ...((app as { [INNER_APPS]?: Application[] })[INNER_APPS] ?? [])])
  return Object.assign(outer, { [INNER_APPS]: all })
}

/**
 * Wraps `application` in what `build` makes of its gateway function, keeping its `startup`, `shutdown` and error pages.
 * A middleware that changes the environ passes the change as `changeEnviron` too, so that those pages see it.
 */
export function wrap(
  application: Application,
  build: (app: WsgiApp) => WsgiApp,
  changeEnviron = (environ: Environ): Environ => environ,
): WsgiApp {
  const wrapped: WsgiApp & Lifecycle = build(toWsgiApp(application))
  const { startup, shutdown } = application as Lifecycle
  if (startup) wrapped.startup = startup.bind(application)
  if (shutdown) wrapped.shutdown = shutdown.bind(application)
  const find: ErrorPagesFinder = (environ) => findErrorPages(application, changeEnviron(environ))
  return noteInnerApps(Object.assign(wrapped, { [FIND_ERROR_PAGES]: find }), [application])
}

/** Runs every step in turn, even if one throws. */
export function runAll(steps: readonly (() => unknown)[]): unknown {
  const [first, ...rest] = steps
  return first && ensure(first, () => runAll(rest))
}
