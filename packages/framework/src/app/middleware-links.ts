// What an app and the toolkit's middleware tell each other, under symbols that both know.
import type { Body, Environ, MaybePromise, StartResponse, WsgiApp } from '@ampoule/toolkit'

/** Under this key, middleware lists the applications inside it. */
const INNER_APPS = Symbol.for('ampoule.innerApps')
/** Under this key, middleware that refuses a request, such as `csrfProtect`, looks for the app's error pages. */
const FIND_ERROR_PAGES = Symbol.for('ampoule.findErrorPages')
/** Under this key, such middleware can be told which app it is part of. */
const SET_OUTER_APP = Symbol.for('ampoule.setOuterApp')

/** Answers a request from the error handlers, with no view or before-hook run. */
type SendErrorPage = (environ: Environ, startResponse: StartResponse, error: Error) => MaybePromise<Body>

interface Linked {
  [INNER_APPS]?: Linked[]
  [SET_OUTER_APP]?(app: object): void
}

/** Lets middleware find an app's error pages on each of `holders`: the app, and its unwrapped `wsgiApp`. */
export function offerErrorPages(holders: readonly object[], send: SendErrorPage): void {
  const find = (environ: Environ) => (error: Error, startResponse: StartResponse) =>
    send(environ, startResponse, error)
  for (const holder of holders) Object.defineProperty(holder, FIND_ERROR_PAGES, { value: find })
}

/**
 * Prepares `wsgiApp` to replace `app.wsgiApp`. Throws if it is a middleware around
 * `app` itself, which would call itself for ever.
 */
export function linkMiddleware(app: object, wsgiApp: WsgiApp): void {
  const outermost = wsgiApp as Linked | undefined
  const inner = outermost?.[INNER_APPS] ?? []
  if (inner.includes(app)) {
    throw new TypeError(
      'This middleware wraps the app itself, so as app.wsgiApp it would call itself for ever. Wrap app.wsgiApp: app.wsgiApp = middleware(app.wsgiApp).',
    )
  }
  for (const each of [outermost, ...inner]) each?.[SET_OUTER_APP]?.(app)
}
