import { types } from 'node:util'
import {
  type Body,
  type Environ,
  Headers,
  HTTPException,
  isApplication,
  isFetchResponse,
  isThenable,
  Markup,
  Response,
  type StartResponse,
} from '@ampoule/toolkit'
import type { RequestContext } from '../../context/contexts.js'
import { currentContext } from '../../context/storage.js'
import { describeValue } from '../../reporting.js'

const HTML = { contentType: 'text/html; charset=utf-8' }

/** What making responses needs of an app. */
export interface ResponseApp {
  readonly responseClass: typeof Response
  readonly json: { response(value: unknown): Response }
  readonly debug: boolean
  logAdvice(advice: string): void
}

/** Thrown for a value that can't be a response. `nameTheSource` adds who returned it. */
class InvalidResponse extends TypeError {}

/** The one place where what a view returns becomes a response. */
export function toResponse(app: ResponseApp, value: unknown): Response {
  if (typeof value === 'string') return htmlResponse(app, value)
  if (typeof value !== 'object' || value === null) throw notAResponse(value)
  if (Object.getPrototypeOf(value) === Object.prototype && !isIterableOrApp(value))
    return app.json.response(value)
  if (value instanceof Response) return ownResponse(app, value, currentContext()?.requestContext)
  if (Array.isArray(value)) return jsonArray(app, value)
  if (isFetchResponse(value)) return app.responseClass.fromFetch(value)
  if (value instanceof HTTPException)
    return toResponse(app, value.getResponse(currentContext()?.request?.environ))
  if (value instanceof Markup || value instanceof Uint8Array) return htmlResponse(app, value)
  if (ArrayBuffer.isView(value))
    return htmlResponse(app, new Uint8Array(value.buffer, value.byteOffset, value.byteLength))
  if (types.isAnyArrayBuffer(value)) return htmlResponse(app, new Uint8Array(value))
  if (value instanceof Blob) return blobResponse(app, value)
  if (Symbol.asyncIterator in value || (Symbol.iterator in value && 'next' in value))
    return htmlResponse(app, value as Body)
  if (
    value instanceof Map ||
    value instanceof Set ||
    value instanceof Error ||
    isThenable(value) ||
    isApplication(value)
  ) {
    throw notAResponse(value)
  }
  return Symbol.iterator in value && !('toJSON' in value)
    ? htmlResponse(app, value as Body)
    : app.json.response(value)
}

function isIterableOrApp(value: object): boolean {
  return Symbol.asyncIterator in value || Symbol.iterator in value || isApplication(value)
}

function htmlResponse({ responseClass }: ResponseApp, body: Body | Markup): Response {
  return new responseClass(body, responseClass.defaultMimetype === undefined ? HTML : undefined)
}

function blobResponse(app: ResponseApp, value: Blob): Response {
  const contentType = value.type || 'application/octet-stream'
  return new app.responseClass(value.stream(), { contentType, headers: { 'Content-Length': value.size } })
}

function jsonArray(app: ResponseApp, value: unknown[]): Response {
  const [body, status] = value
  if (
    app.debug &&
    value.length <= 3 &&
    typeof body !== 'number' &&
    typeof status === 'number' &&
    status >= 100 &&
    status <= 599
  ) {
    app.logAdvice(
      `An array is sent as JSON, even one that ends in ${status}. To set the status, return makeResponse(body, ${status}).`,
    )
  }
  return app.json.response(value)
}

/** `response` as an instance of the app's class that the request may change. One that it did not make is copied. */
export function ownResponse(app: ResponseApp, response: Response, context?: RequestContext): Response {
  if (context === undefined) return toAppClass(app, response)
  if (app.responseClass === Response) return context.owner.take(response)
  return context.owner.take(response, (own) => toAppClass(app, own, context.request.environ))
}

/** `response`, or if it is of another class, an instance of the app's that takes its place. */
function toAppClass({ responseClass }: ResponseApp, response: Response, environ?: Environ): Response {
  if (Object.prototype.isPrototypeOf.call(responseClass.prototype, response)) return response
  let length: string | undefined
  const noteLength: StartResponse = (_, headers) => {
    length = new Headers(headers).get('Content-Length')
  }
  // A streamed response, such as an event stream, may need to know the exchange that it is sent on.
  const body =
    environ && response.isStreamed ? (response.wsgiApp(environ, noteLength) as Body) : response.body
  const own = new responseClass(body, { status: response.status })
  own.contentType = undefined
  own.headers.update(response.headers)
  // An array body is measured only as it is sent.
  if (length !== undefined) own.headers.set('Content-Length', length)
  own.callOnClose(() => response.close())
  return own
}

/** If `error` says that a value is not a response, the same with the name of the view or handler that returned it. */
export function nameTheSource({ errorHandler, request }: RequestContext, error: unknown): unknown {
  if (!(error instanceof InvalidResponse)) return error
  const source = errorHandler
    ? `error handler${errorHandler.name && ` '${errorHandler.name}'`}`
    : `view '${request.endpoint}'`
  return new TypeError(`The ${source} did not return a valid response: ${error.message}`)
}

function notAResponse(value: unknown): InvalidResponse {
  if (value === undefined || value === null) {
    return new InvalidResponse(
      `${value} is not a response. Is a return statement missing? For an empty one, return makeResponse('', 204).`,
    )
  }
  const [what, repair] = adviceFor(value)
  return new InvalidResponse(`${what} is not a response. ${repair}`)
}

function adviceFor(value: unknown): [what: string, repair: string] {
  if (value instanceof Map) return ['A Map', 'Convert it with Object.fromEntries(map).']
  if (value instanceof Set) return ['A Set', 'Convert it with [...set].']
  if (value instanceof Error)
    return [`An error (${value.name}: ${value.message})`, 'Throw it, or return an HTTPException.']
  if (isThenable(value)) return ['A promise', 'Await it first.']
  if (isApplication(value))
    return [
      'An application',
      'Return it from the view as it is, or await Response.fromApp(application, request.environ).',
    ]
  return [
    `The ${typeof value} ${describeValue(value)}`,
    "Return jsonify(value), a string, or for a status makeResponse('', status).",
  ]
}
