// An app and the middleware around it: what they tell each other under shared symbols, and the checks for a loop.
import type {
  Body,
  Connection,
  Environ,
  HTTPException,
  MaybePromise,
  StartResponse,
  WsgiApp,
} from '@ampoule/toolkit'

/** Under this key, middleware lists the applications inside it. */
const INNER_APPS = Symbol.for('ampoule.innerApps')
/** Under this key, middleware that refuses a request, such as `csrfProtect`, looks for the app's error pages. */
const FIND_ERROR_PAGES = Symbol.for('ampoule.findErrorPages')
/** Under this key, such middleware can be told which app it is part of. */
const SET_OUTER_APP = Symbol.for('ampoule.setOuterApp')

/** Answers a request from the error handlers, with no view or before-hook run. */
type SendErrorPage = (
  environ: Environ,
  startResponse: StartResponse,
  error: HTTPException,
) => MaybePromise<Body>

interface Linked {
  [INNER_APPS]?: Linked[]
  [SET_OUTER_APP]?(app: object): void
}

/** Lets middleware find an app's error pages on each of `holders`: the app, and its unwrapped `wsgiApp`. */
export function offerErrorPages(holders: readonly object[], send: SendErrorPage): void {
  const find = (environ: Environ) => (error: HTTPException, startResponse: StartResponse) =>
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

/** No request comes back to one app's `wsgiApp` this often, unless that is a function which calls itself. */
export const MAX_REENTRIES = 100

const ENTRIES = Symbol('entries into wsgiApp')

/**
 * `wsgiApp`, but it throws once one request has entered it too often. That names the slip in
 * `app.wsgiApp = (environ, start) => app.wsgiApp(environ, start)`, which would overflow the stack or, if async, never end.
 */
export function watchForLoop(wsgiApp: WsgiApp): WsgiApp {
  return new Proxy(wsgiApp, {
    apply(target, self, args: Parameters<WsgiApp>) {
      const connection: Connection & { [ENTRIES]?: number } = args[0].connection
      connection[ENTRIES] = (connection[ENTRIES] ?? 0) + 1
      if (connection[ENTRIES] <= MAX_REENTRIES) return target.apply(self, args)
      throw new TypeError(
        'app.wsgiApp calls itself for ever. Keep the old one before you replace it: const inner = app.wsgiApp; app.wsgiApp = (environ, start) => inner(environ, start).',
      )
    },
  })
}
