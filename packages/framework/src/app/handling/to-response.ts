import { types } from 'node:util'
import {
  type Body,
  HTTPException,
  isApplication,
  isFetchResponse,
  isThenable,
  Markup,
  Response,
} from '@ampoule/toolkit'
import { currentContext } from '../../context/storage.js'
import { glimpse } from '../../context/to-error.js'
import type { Ampoule } from '../ampoule.js'
import { claim, refuseOthersStream } from './reused-response.js'

const HTML = { contentType: 'text/html; charset=utf-8' }

/** Thrown for a value that can't be a response. The lifecycle adds who returned it. */
export class InvalidResponse extends TypeError {}

/** The one place where what a view returns becomes a response. */
export function toResponse(app: Ampoule, value: unknown): Response {
  if (typeof value === 'string') return page(app, value)
  if (typeof value !== 'object' || value === null) throw invalid(value)
  if (value instanceof Response) return value instanceof app.responseClass ? value : recast(app, value)
  if (Array.isArray(value)) return jsonArray(app, value)
  if (Object.getPrototypeOf(value) === Object.prototype && !isSpecial(value)) return app.json.response(value)
  if (isFetchResponse(value)) return app.responseClass.fromFetch(value)
  if (value instanceof HTTPException)
    return toResponse(app, value.getResponse(currentContext()?.request?.environ))
  if (value instanceof Markup || value instanceof Uint8Array) return page(app, value)
  if (ArrayBuffer.isView(value))
    return page(app, new Uint8Array(value.buffer, value.byteOffset, value.byteLength))
  if (types.isAnyArrayBuffer(value)) return page(app, new Uint8Array(value))
  if (value instanceof Blob) return blob(app, value)
  if (Symbol.asyncIterator in value || (Symbol.iterator in value && 'next' in value))
    return page(app, value as Body)
  if (
    value instanceof Map ||
    value instanceof Set ||
    value instanceof Error ||
    isThenable(value) ||
    isApplication(value)
  ) {
    throw invalid(value)
  }
  return Symbol.iterator in value && !('toJSON' in value)
    ? page(app, value as Body)
    : app.json.response(value)
}

/** Whether an object literal is more than data. */
function isSpecial(value: object): boolean {
  return Symbol.asyncIterator in value || Symbol.iterator in value || isApplication(value)
}

function page({ responseClass }: Ampoule, body: Body | Markup): Response {
  return new responseClass(body, responseClass.defaultMimetype === undefined ? HTML : undefined)
}

function blob(app: Ampoule, value: Blob): Response {
  const contentType = value.type || 'application/octet-stream'
  return new app.responseClass(value.stream(), { contentType, headers: { 'Content-Length': value.size } })
}

function jsonArray(app: Ampoule, value: unknown[]): Response {
  const [body, status] = value
  if (
    app.debug &&
    value.length <= 3 &&
    typeof body !== 'number' &&
    typeof status === 'number' &&
    status >= 100 &&
    status <= 599
  ) {
    app.hint(
      `An array is sent as JSON, even one that ends in ${status}. To set the status, return makeResponse(body, ${status}).`,
    )
  }
  return app.json.response(value)
}

/** The same response, as an instance of the app's own class. */
function recast(app: Ampoule, response: Response): Response {
  // A streamed response, such as an event stream, may need to know the exchange that it is sent on.
  const context = currentContext()?.requestContext
  if (context) refuseOthersStream(context, response)
  const isNewStream = context && response.isStreamed && claim(context, response)
  const body = isNewStream ? (response.wsgiApp(context.request.environ, () => {}) as Body) : response.body
  const own = new app.responseClass(body, { status: response.status })
  own.contentType = undefined
  own.headers.update(response.headers)
  own.callOnClose(() => response.close())
  return own
}

function invalid(value: unknown): InvalidResponse {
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
    `The ${typeof value} ${glimpse(value)}`,
    "Return jsonify(value), a string, or for a status makeResponse('', status).",
  ]
}
