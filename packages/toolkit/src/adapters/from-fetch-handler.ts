import { BadHost, MethodNotAllowed } from '../exceptions/index.js'
import { describe } from '../gateway/chunks.js'
import { andThen, type MaybePromise } from '../gateway/maybe-promise.js'
import type { Environ, WsgiApp } from '../gateway/protocol.js'
import { isValidHost } from '../http/host.js'
import { endToEnd, hasBody, requestHeaders, requestTarget } from '../middleware/passing-on.js'
import { requestApplication } from '../wrappers/application.js'
import { rawBody } from '../wrappers/body/index.js'
import { type FetchResponse, isFetchResponse } from '../wrappers/response/foreign.js'
import { Response } from '../wrappers/response/response.js'

/** A function from a Fetch `Request` to a Fetch `Response`. Hono shows its second argument as `c.env`. */
export type ForeignFetchHandler = (
  request: globalThis.Request,
  env: { environ: Environ; signal: AbortSignal },
) => MaybePromise<FetchResponse | Response>

const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS']
const FORBIDDEN_IN_FETCH = ['CONNECT', 'TRACE', 'TRACK']

/** Makes a gateway app of a Fetch handler, or of an app with a `fetch` method. It sees paths below its mount point. */
export function fromFetchHandler(handler: ForeignFetchHandler | { fetch: ForeignFetchHandler }): WsgiApp {
  if (typeof handler !== 'function' && typeof handler?.fetch !== 'function') {
    throw new TypeError(
      `fromFetchHandler takes a function, or an object with fetch, not ${describe(handler)}.`,
    )
  }
  const answer = (environ: Environ, sendsBody: boolean): MaybePromise<Response> => {
    const request = toFetchRequest(environ, sendsBody)
    // A Request's signal stops following ours once the Request has been collected.
    environ.connection.onClose(() => request)
    const env = { environ, signal: request.signal }
    return andThen(
      typeof handler === 'function' ? handler(request, env) : handler.fetch(request, env),
      toResponse,
    )
  }
  return requestApplication(
    (environ) => environ,
    (environ) => {
      const takesBody = environ.method !== 'GET' && environ.method !== 'HEAD'
      return andThen(takesBody && hasBody(environ), (sendsBody) => answer(environ, sendsBody))
    },
  )
}

function toFetchRequest(environ: Environ, sendsBody: boolean): globalThis.Request {
  const { method, scheme, host } = environ
  if (FORBIDDEN_IN_FETCH.includes(method)) throw new MethodNotAllowed(undefined, { validMethods: METHODS })
  // A URL reads a backslash as a slash, and the path would no longer be the one that middleware saw.
  const path = environ.pathInfo.replaceAll('\\', '%5C')
  const url = `${scheme}://${host}${requestTarget(path, environ.queryString)}`
  if (!isValidHost(host) || !URL.canParse(url)) throw new BadHost()
  return new globalThis.Request(url, {
    method,
    headers: requestHeaders({ ...environ.headers, host }),
    body: sendsBody ? bodyStream(environ) : undefined,
    duplex: 'half',
    signal: environ.connection.signal,
  })
}

/** Nothing is read before the handler asks. */
function bodyStream(environ: Environ): ReadableStream<Uint8Array> {
  let chunks: AsyncIterator<Uint8Array> | undefined
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    chunks ??= rawBody(environ)[Symbol.asyncIterator]()
    const next = await chunks.next()
    if (next.done) controller.close()
    else controller.enqueue(next.value)
  }
  return new ReadableStream({ pull }, { highWaterMark: 0 })
}

function toResponse(result: FetchResponse | Response): Response {
  if (result instanceof Response) return result
  if (!isFetchResponse(result)) {
    throw new TypeError(`The Fetch handler returned ${describe(result)}. It must return a Response.`)
  }
  const response = Response.fromFetch(result)
  // Hono's streams name their own Transfer-Encoding, which is for the server to choose.
  const kept = new Set(endToEnd(response.headers.toList()).map(([name]) => name))
  for (const name of response.headers.keys()) if (!kept.has(name)) response.headers.delete(name)
  return response
}
