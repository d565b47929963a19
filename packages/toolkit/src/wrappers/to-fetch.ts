import { BadHost, MethodNotAllowed } from '../exceptions/index.js'
import type { Environ } from '../gateway/protocol.js'

const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS']
const FORBIDDEN_IN_FETCH = ['CONNECT', 'TRACE', 'TRACK']

/**
 * Makes a Fetch `Request` of `environ`, at `host` and the percent-encoded `path`. It has a body if `readBody` is given,
 * which is not called until someone reads that body.
 */
export function toFetchRequest(
  environ: Environ,
  host: string,
  path: string,
  readBody: (() => AsyncIterable<Uint8Array>) | undefined,
): globalThis.Request {
  const { method, scheme, queryString, connection } = environ
  if (FORBIDDEN_IN_FETCH.includes(method)) throw new MethodNotAllowed(undefined, { validMethods: METHODS })
  // A URL reads a backslash as a slash, and the path would no longer be the one that middleware saw.
  const url = `${scheme}://${host}${path.replaceAll('\\', '%5C') || '/'}${queryString && `?${queryString}`}`
  if (!URL.canParse(url)) throw new BadHost()
  const headers = Object.entries({ ...environ.headers, host }).filter(
    // HTTP/2's pseudo-headers start with a colon.
    ([name, value]) => value !== undefined && !name.startsWith(':'),
  )
  const body = readBody && lazyStream(readBody)
  const request = new globalThis.Request(url, {
    method,
    headers,
    body,
    duplex: 'half',
    signal: connection.signal,
  })
  // A Request's signal stops following ours once the Request has been collected, so this keeps it until the end.
  connection.onClose(() => request)
  return request
}

function lazyStream(readBody: () => AsyncIterable<Uint8Array>): ReadableStream<Uint8Array> {
  let chunks: AsyncIterator<Uint8Array> | undefined
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    chunks ??= readBody()[Symbol.asyncIterator]()
    const next = await chunks.next()
    if (next.done) controller.close()
    else controller.enqueue(next.value)
  }
  return new ReadableStream({ pull }, { highWaterMark: 0 })
}
