import { BadHost } from '../exceptions/index.js'
import { describe } from '../gateway/chunks.js'
import { andThen, type MaybePromise } from '../gateway/maybe-promise.js'
import type { Environ, WsgiApp } from '../gateway/protocol.js'
import { isSocketPath, isValidHost } from '../http/host.js'
import { endToEnd, hasBody } from '../middleware/forwarding.js'
import { requestApplication } from '../wrappers/application.js'
import { rawBody } from '../wrappers/body/cache.js'
import { type FetchResponse, isFetchResponse } from '../wrappers/response/foreign.js'
import { Response } from '../wrappers/response/response.js'
import { toFetchRequest } from '../wrappers/to-fetch.js'

/** A function from a Fetch `Request` to a Fetch `Response`. Hono shows its second argument as `c.env`. */
export type ForeignFetchHandler = (
  request: globalThis.Request,
  env: { environ: Environ; signal: AbortSignal },
) => MaybePromise<FetchResponse | Response>

/** Makes a gateway app of a Fetch handler, or of an app with a `fetch` method. It sees paths below its mount point. */
export function fromFetchHandler(handler: ForeignFetchHandler | { fetch: ForeignFetchHandler }): WsgiApp {
  if (typeof handler !== 'function' && typeof handler?.fetch !== 'function') {
    throw new TypeError(
      `fromFetchHandler takes a function, or an object with fetch, not ${describe(handler)}.`,
    )
  }
  const answer = (environ: Environ, sendsBody: boolean): MaybePromise<Response> => {
    const host = isSocketPath(environ.host) ? 'localhost' : environ.host
    if (!isValidHost(host)) throw new BadHost()
    const readBody = sendsBody ? () => rawBody(environ) : undefined
    const request = toFetchRequest(environ, host, environ.pathInfo, readBody)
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
