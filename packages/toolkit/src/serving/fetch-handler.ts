import { ClientDisconnected } from '../exceptions/index.js'
import { toWsgiApp } from '../gateway/application.js'
import { byteLength, toBuffer } from '../gateway/chunks.js'
import type { Application, EnvironHeaders } from '../gateway/protocol.js'
import { carriesBody } from '../gateway/reply.js'
import { reasonPhrase } from '../http/status.js'
import { type ErrorListener, Exchange, type ExchangeOwner, printError } from './exchange.js'
import { declaredLength, wrongLength } from './node-head.js'

/** A function that takes what `fetch` takes. A path alone is taken to be on `http://localhost`. */
export type FetchFunction = (input: string | URL | Request, init?: RequestInit) => Promise<Response>

/** Runs `application` behind the Fetch API, with no socket. Redirects are returned, not followed. */
export function toFetchHandler(
  application: Application,
  options: { onError?: ErrorListener } = {},
): FetchFunction {
  const app = toWsgiApp(application)
  const owner: ExchangeOwner = {
    closing: new AbortController().signal,
    onError: options.onError ?? printError,
  }
  return async (input, init) => {
    const request = toRequest(input, init)
    request.signal.throwIfAborted()
    const exchange = exchangeOf(request, owner)
    const answering = (async (): Promise<Response> => {
      try {
        await exchange.reply.start(app, exchange.environ)
        return await respond(exchange, request)
      } catch (error) {
        return respondToError(exchange, request, error)
      }
    })()
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        exchange.leave()
        reject(request.signal.reason)
        answering.then(() => exchange.finish(), reject)
      }
      if (request.signal.aborted) leave()
      request.signal.addEventListener('abort', leave, { once: true })
      exchange.onClose(() => request.signal.removeEventListener('abort', leave))
      answering.then(resolve, reject)
    })
  }
}

function toRequest(input: string | URL | Request, init: RequestInit | undefined): Request {
  if (typeof input === 'string')
    return new Request(input.startsWith('/') ? `http://localhost${input}` : input, init)
  // Servers pass their own context as a second argument, and Request ignores the keys that it doesn't know.
  return input instanceof URL || init !== undefined ? new Request(input, init) : input
}

function exchangeOf(request: Request, owner: ExchangeOwner): Exchange {
  const url = new URL(request.url)
  const headers: EnvironHeaders = { ...Object.fromEntries(request.headers), host: url.host }
  // As on the wire, the headers say whether there is a body.
  if (request.body !== null && headers['content-length'] === undefined)
    headers['transfer-encoding'] = 'chunked'
  return new Exchange(owner, {
    method: request.method.toUpperCase(),
    scheme: url.protocol.slice(0, -1),
    host: url.host,
    scriptName: '',
    pathInfo: url.pathname,
    queryString: url.search.slice(1),
    headers,
    remoteAddr: undefined,
    protocol: 'HTTP/1.1',
    input: { [Symbol.asyncIterator]: () => readBody(request) },
  })
}

async function* readBody({ body }: Request): AsyncGenerator<Uint8Array> {
  try {
    if (body !== null) yield* body.values({ preventCancel: true })
  } catch (cause) {
    throw new ClientDisconnected(undefined, { cause })
  }
}

/** An HTTP exception may fail to send in its turn. The plain 500 after it is the last try. */
async function respondToError(exchange: Exchange, request: Request, error: unknown): Promise<Response> {
  await exchange.recover(error)
  try {
    return await respond(exchange, request)
  } catch (failure) {
    await exchange.recover(failure)
    return respond(exchange, request)
  }
}

async function respond(exchange: Exchange, request: Request): Promise<Response> {
  if (exchange.left) return Response.error()
  const { status, headers, whole } = exchange.reply
  const init = { status, statusText: reasonPhrase(status), headers }
  const sendsBody = carriesBody(exchange.environ.method, status)
  const declared = declaredLength(headers)
  if (sendsBody && whole === undefined)
    return new Response(streamOf(exchange, request.signal, declared), init)
  if (sendsBody && whole !== undefined && declared !== undefined && declared !== byteLength(whole)) {
    throw wrongLength(declared, `${byteLength(whole)}`)
  }
  const response = new Response(sendsBody && whole !== undefined ? toBuffer(whole) : null, init)
  await exchange.finish()
  return response
}

function streamOf(
  exchange: Exchange,
  signal: AbortSignal,
  declared: number | undefined,
): ReadableStream<Uint8Array> {
  let sent = 0
  let cancelled = false
  const source = {
    async pull(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
      try {
        let chunk = await exchange.reply.read()
        while (chunk?.length === 0) chunk = await exchange.reply.read()
        if (chunk !== undefined) {
          sent += byteLength(chunk)
          if (declared !== undefined && sent > declared) throw wrongLength(declared, 'more')
          // A copy, since a body may fill the same buffer again.
          return controller.enqueue(typeof chunk === 'string' ? toBuffer(chunk) : Buffer.from(chunk))
        }
        if (declared !== undefined && sent < declared && !exchange.left)
          throw wrongLength(declared, `${sent}`)
      } catch (error) {
        exchange.report(error)
        await exchange.finish()
        throw error
      }
      await exchange.finish()
      signal.throwIfAborted()
      if (!cancelled) controller.close()
    },
    async cancel(): Promise<void> {
      cancelled = true
      exchange.leave()
      await exchange.finish()
    },
  }
  return new ReadableStream(source, { highWaterMark: 0 })
}
