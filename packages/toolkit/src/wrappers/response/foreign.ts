import { toWsgiApp } from '../../gateway/application.js'
import { bodyFrom } from '../../gateway/body.js'
import { andThen, attempt, isThenable, type MaybePromise } from '../../gateway/maybe-promise.js'
import type { Application, Body, Environ, HeaderList } from '../../gateway/protocol.js'
import { Reply } from '../../gateway/reply.js'
import { HOP_BY_HOP } from '../../http/headers.js'
import { parseListHeader } from '../../http/options-header.js'

/** The standard `Response` that `fetch` gives. */
export type FetchResponse = globalThis.Response

/** What a response of ours is made from. */
export interface ResponseParts {
  status: number
  headers: HeaderList
  body: Body
  close?: () => unknown
}

/** Whether `value` is a Fetch `Response`, Node's own or a library's. */
export function isFetchResponse(value: unknown): value is FetchResponse {
  // By tag: reading the global class would make Node load all of fetch.
  return (value as { [Symbol.toStringTag]?: unknown } | null | undefined)?.[Symbol.toStringTag] === 'Response'
}

/** Takes a Fetch `Response` apart. */
export function partsOfFetch(response: FetchResponse): ResponseParts {
  if (response.bodyUsed)
    throw new TypeError("This Fetch Response can't be sent: its body has been read already.")
  let headers: HeaderList = [...response.headers]
  const wasFetched = response.type !== 'default'
  if (wasFetched) {
    const named = parseListHeader(response.headers.get('connection')?.toLowerCase())
    const stale = wasDecoded(response) ? ['content-encoding', 'content-length'] : []
    headers = headers.filter(
      ([name]) => !HOP_BY_HOP.has(name) && !named.includes(name) && !stale.includes(name),
    )
  }
  return { status: response.status, headers, body: (response.body as Body | null) ?? '' }
}

/** `fetch` decodes a body only if it knows every one of its codings. */
function wasDecoded(response: FetchResponse): boolean {
  const codings = parseListHeader(response.headers.get('content-encoding')?.toLowerCase())
  const knows = (coding: string): boolean =>
    /^(?:gzip|x-gzip|deflate|br)$/.test(coding) ||
    (coding === 'zstd' &&
      Number.parseInt(process.versions.undici ?? '', 10) >= 7 &&
      'createZstdDecompress' in process.getBuiltinModule('node:zlib'))
  return codings.length > 0 && codings.every(knows)
}

/** Runs an application up to its first chunk. */
export function partsOfApp(application: Application, environ: Environ): MaybePromise<ResponseParts> {
  const reply = new Reply()
  const started = attempt(
    () => {
      const starting = reply.start(toWsgiApp(application), environ)
      return isThenable(starting) ? closeIfClientLeaves(reply, starting, environ) : starting
    },
    (error) =>
      andThen(reply.close(), (): never => {
        throw error
      }),
  )
  return andThen(started, () => ({
    // No status means that the client left before the app gave one.
    status: reply.status || 400,
    headers: reply.headers,
    body: reply.whole ?? bodyFrom(reply),
    close: reply.whole !== undefined && reply.needsClosing ? () => reply.close() : undefined,
  }))
}

/** Nobody else holds the body while we wait for its first chunk, which may never come. */
async function closeIfClientLeaves(
  reply: Reply,
  starting: PromiseLike<void>,
  environ: Environ,
): Promise<void> {
  const { signal } = environ.connection
  const close = (): void => {
    // A failure to close surfaces when the response's own body is closed.
    if (signal.reason?.name === 'AbortError')
      attempt(
        () => reply.close(),
        () => {},
      )
  }
  close()
  signal.addEventListener('abort', close)
  try {
    await starting
  } finally {
    signal.removeEventListener('abort', close)
  }
}
