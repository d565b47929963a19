import { toWsgiApp } from '../gateway/application.js'
import { mapBody } from '../gateway/body.js'
import { isChunk } from '../gateway/chunks.js'
import { ensure } from '../gateway/maybe-promise.js'
import type { Application, Body, WsgiApp } from '../gateway/protocol.js'
import { WholeBody } from '../gateway/whole-body.js'

/** What `serve` calls before and after serving. Any application may have them, a function too. */
export interface Lifecycle {
  startup?(): unknown
  shutdown?(): unknown
}

/** Wraps `application` in what `build` makes of its gateway function, keeping its `startup` and `shutdown`. */
export function wrap(application: Application, build: (app: WsgiApp) => WsgiApp): WsgiApp {
  const wrapped: WsgiApp & Lifecycle = build(toWsgiApp(application))
  const { startup, shutdown } = application as Lifecycle
  if (startup) wrapped.startup = startup.bind(application)
  if (shutdown) wrapped.shutdown = shutdown.bind(application)
  return wrapped
}

/** `body`, with `close` run after it has closed. A body that is whole is still sent in one write. */
export function afterClose(body: Body, close: () => unknown): Body {
  if (isChunk(body)) return new WholeBody(body, close)
  if (body instanceof WholeBody) return new WholeBody(body.chunk, () => ensure(body.close, close))
  return mapBody(body, () => {}, { close })
}

/** Runs every step in turn, even if one throws. */
export function runAll(steps: readonly (() => unknown)[]): unknown {
  const [first, ...rest] = steps
  return first && ensure(first, () => runAll(rest))
}
