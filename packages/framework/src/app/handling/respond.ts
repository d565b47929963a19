import {
  type AbortOptions,
  type FetchResponse,
  type HeadersInit,
  type Response,
  type ResponseOptions,
  abort as toolkitAbort,
} from '@ampoule/toolkit'
import { currentContext, requireAppContext } from '../../context/storage.js'
import type { ResponseValue } from '../routes/view.js'

const OPTIONS: readonly string[] = ['status', 'headers', 'mimetype', 'contentType']

/** The response that a view's `value` would become, with a status and headers: Flask's tuple. */
export function makeResponse(value?: ResponseValue | null, status?: number, headers?: HeadersInit): Response
export function makeResponse(value: ResponseValue, options: ResponseOptions | HeadersInit): Response
export function makeResponse(
  ...given: [(ResponseValue | null)?, (number | ResponseOptions | HeadersInit)?, HeadersInit?]
): Response {
  const response = requireAppContext().app.makeResponse(
    given.length === 0 || given[0] === null ? '' : given[0],
  )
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
  if (!keys.some((key) => OPTIONS.includes(key))) return { headers: second as HeadersInit }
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
  return requireAppContext().app.json.response(value)
}

/** Throws the HTTP exception for a status, which may be one that the app's `aborter` was taught, or sends a response. */
export function abort(
  reason: number | Response | FetchResponse,
  description?: string | AbortOptions,
  options?: AbortOptions,
): never {
  const app = currentContext()?.app
  if (app === undefined) toolkitAbort(reason, description, options)
  const exception = app.aborter.create(reason, description, options)
  if (app.debug) Error.captureStackTrace(exception, abort)
  throw exception
}
