// What views call without holding their app: each of these finds it in the current context.
import {
  type AbortOptions,
  type FetchResponse,
  type HeadersInit,
  localProxy,
  type Response,
  type ResponseOptions,
  abort as toolkitAbort,
  warnOnce,
} from '@ampoule/toolkit'
import {
  currentContext,
  hasAppContext,
  requireAppContext,
  requireRequestContext,
} from '../context/storage.js'
import type { FileApp } from '../files/send.js'
import type { AfterRequestHook } from '../hooks/hooks.js'
import type { RenderingApp } from '../templating/render.js'
import { noteData } from '../validation/response.js'
import type { ResponseValue } from '../view.js'
import type { Ampoule } from './ampoule.js'
import type { UrlApp } from './routes/url-for.js'

const OPTIONS: readonly string[] = ['status', 'headers', 'mimetype', 'contentType']
const MISSPELLED_OPTION = /^(?:status_?code|mime_?type|content_?type|header)$/i

/** The app that is handling the request, or whose context is open. */
export const currentApp: Ampoule = localProxy(findApp, {
  name: 'currentApp',
  isBound: hasAppContext,
})

/** Functions elsewhere name only the part of the current app that they use. This checks that an app has those parts. */
function findApp(): Ampoule {
  return requireAppContext<Ampoule>().app satisfies FileApp & RenderingApp & UrlApp
}

/** The response that a view's `value` would become, with a status and headers: Flask's tuple. */
export function makeResponse(value?: ResponseValue | null, status?: number, headers?: HeadersInit): Response
export function makeResponse(value: ResponseValue, options: ResponseOptions | HeadersInit): Response
export function makeResponse(
  ...given: [(ResponseValue | null)?, (number | ResponseOptions | HeadersInit)?, HeadersInit?]
): Response {
  const response = findApp().makeResponse(given.length === 0 || given[0] === null ? '' : given[0])
  if (given.length > 0) noteData(response, given[0])
  const { status, headers, mimetype, contentType } = optionsOf(given[1], given[2])
  if (status !== undefined) response.status = status
  if (headers !== undefined) response.headers.update(headers)
  if (mimetype !== undefined) response.mimetype = mimetype
  if (contentType !== undefined) response.contentType = contentType
  return response
}

function optionsOf(
  second: number | ResponseOptions | HeadersInit | undefined,
  headers: HeadersInit | undefined,
): ResponseOptions {
  if (typeof second !== 'object' || second === null) return { status: second ?? undefined, headers }
  const keys = Symbol.iterator in second ? [] : Object.keys(second)
  const [header] = keys.filter((key) => !OPTIONS.includes(key))
  if (!keys.some((key) => OPTIONS.includes(key))) {
    const slip = keys.find((key) => MISSPELLED_OPTION.test(key))
    if (slip) warnOnce(`makeResponse sends '${slip}' as a header. Its options are ${OPTIONS.join(', ')}.`)
    return { headers: second as HeadersInit }
  }
  if (header === undefined) return second as ResponseOptions
  throw new TypeError(
    `makeResponse got both options and the header '${header}'. Put headers under the option 'headers'.`,
  )
}

/** A JSON response, from the app's `json` provider. Unlike a view's result, `value` may be a string, a number or `null`. */
export function jsonify(value?: unknown): Response
export function jsonify(value?: unknown, ...extra: unknown[]): Response {
  if (extra.length > 0)
    throw new TypeError('jsonify takes one value. For a status, use makeResponse(value, status).')
  const { app, requestContext } = requireAppContext<Ampoule>()
  const response = app.json.response(value)
  if (requestContext) requestContext.lastJson = response
  noteData(response, value)
  return response
}

/** Throws the HTTP exception for a status, which may be one that the app's `aborter` was taught, or sends a response. */
export function abort(
  reason: number | Response | FetchResponse,
  description?: string | AbortOptions,
  options?: AbortOptions,
): never {
  const app = currentContext<Ampoule>()?.app
  if (app === undefined) toolkitAbort(reason, description, options)
  const exception = app.aborter.create(reason, description, options)
  if (app.debug) Error.captureStackTrace(exception, abort)
  throw exception
}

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
