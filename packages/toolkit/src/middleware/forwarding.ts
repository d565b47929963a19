// The parts of a request that httpProxy and the adapters forward to another server or framework.
import type { MaybePromise } from '../gateway/maybe-promise.js'
import type { Environ, EnvironHeaders, HeaderList } from '../gateway/protocol.js'
import { HOP_BY_HOP, sameName } from '../http/headers.js'
import { BodyCache } from '../wrappers/body/cache.js'

/** Whether the request has a body. Where its headers don't say, as in HTTP/2, this waits for the first bytes. */
export function hasBody(environ: Environ): MaybePromise<boolean> {
  const { 'content-length': length, 'transfer-encoding': coding } = environ.headers
  if (coding !== undefined) return true
  if (length !== undefined) return Number(length) !== 0
  if (environ.method === 'GET' || environ.method === 'HEAD') return false
  // Through the cache, which keeps those bytes for whoever reads the body.
  const chunks = BodyCache.of(environ).stream({ maxContentLength: null }, () => Infinity)
  return chunks.next().then((first) => !first.done)
}

/** The headers of a request as a list, without HTTP/2's pseudo-headers. */
export function requestHeaders(headers: EnvironHeaders): HeaderList {
  return Object.entries(headers).filter(
    (pair): pair is [string, string] => pair[1] !== undefined && !pair[0].startsWith(':'),
  )
}

/** `headers` without those that concern one connection only, by their nature or because `Connection` names them. */
export function endToEnd(headers: HeaderList): HeaderList {
  const named = new Set(
    headers
      .filter(([name]) => sameName(name, 'Connection'))
      .flatMap(([, value]) => value.split(',').map((name) => name.trim().toLowerCase())),
  )
  return headers.filter(([name]) => !HOP_BY_HOP.has(name.toLowerCase()) && !named.has(name.toLowerCase()))
}

/** The path and query of a request line. */
export function requestTarget(path: string, queryString: string): string {
  return (path || '/') + (queryString && `?${queryString}`)
}
