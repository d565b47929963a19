import { toWsgiApp } from '../gateway/application.js'
import { ensure } from '../gateway/maybe-promise.js'
import type { Application, WsgiApp } from '../gateway/protocol.js'

/** What `serve` calls before and after serving. Any application may have them, a function too. */
export interface Lifecycle {
  startup?(): unknown
  shutdown?(deadline?: AbortSignal): unknown
}

/** The framework reads this, to refuse `app.wsgiApp = middleware(app)`. */
const INNER_APPS = Symbol.for('ampoule.innerApps')

/** Lists on `outer` the applications that it calls, at any depth. */
export function noteInnerApps<Outer extends WsgiApp>(outer: Outer, inner: readonly Application[]): Outer {
  const all = inner.flatMap((app) => [app, ...((app as { [INNER_APPS]?: Application[] })[INNER_APPS] ?? [])])
  return Object.assign(outer, { [INNER_APPS]: all })
}

/** Wraps `application` in what `build` makes of its gateway function, keeping its `startup` and `shutdown`. */
export function wrap(application: Application, build: (app: WsgiApp) => WsgiApp): WsgiApp {
  const wrapped: WsgiApp & Lifecycle = build(toWsgiApp(application))
  const { startup, shutdown } = application as Lifecycle
  if (startup) wrapped.startup = startup.bind(application)
  if (shutdown) wrapped.shutdown = shutdown.bind(application)
  return noteInnerApps(wrapped, [application])
}

/** Runs every step in turn, even if one throws. */
export function runAll(steps: readonly (() => unknown)[]): unknown {
  const [first, ...rest] = steps
  return first && ensure(first, () => runAll(rest))
}
