import { ClientDisconnected } from '../exceptions/index.js'
import { toWsgiApp } from '../gateway/application.js'
import { type CallbackInput, type InputListener, PULL } from '../gateway/callback-input.js'
import { byteLength, toBuffer } from '../gateway/chunks.js'
import { andThen, isThenable, type MaybePromise } from '../gateway/maybe-promise.js'
import type { Application, Body, Chunk, EnvironHeaders, HeaderList, WsgiApp } from '../gateway/protocol.js'
import { carriesBody } from '../gateway/reply.js'
import { sameName } from '../http/headers.js'
import { reasonPhrase } from '../http/status.js'
import { checkOptions } from '../options.js'
import { type ErrorListener, Exchange, type ExchangeContext, printError } from './exchange.js'
import { declaredLength, wrongLength } from './node-response.js'

/** A function that takes what `fetch` takes. A path alone is taken to be on `http://localhost`. */
export type FetchFunction = (input: string | URL | Request, init?: RequestInit) => Promise<Response>

/**
 * A `FetchFunction` that also takes what the servers of Bun, Deno and workerd pass: a request, and their own context.
 * Bun's server gets a response that is ready without a promise around it, which it sends sooner.
 */
export type FetchHandler = ((
  request: Request,
  server: { requestIP(request: Request): unknown },
) => MaybePromise<Response>) &
  ((request: Request, server: object, context?: object) => Promise<Response>) &
  FetchFunction

/** What we use of the second argument that a runtime's server passes. */
interface ServerContext {
  /** Bun's. */
  requestIP?(request: Request): { address: string } | null
  /** Deno's. */
  remoteAddr?: { hostname?: string }
}

/** A request body up to this length is read in one piece, which costs a server far less than a stream. */
const SMALL_BODY = 64 * 1024

/** Runs `application` behind the Fetch API. Redirects are returned, not followed. */
export function toFetchHandler(
  application: Application,
  options: { onError?: ErrorListener } = {},
): FetchHandler {
  checkOptions('toFetchHandler', options, { onError: true })
  const app = toWsgiApp(application)
  const owner: ExchangeContext = {
    // It never aborts. Each use gets its own, since workerd lets no request touch a signal that another has made.
    get closing() {
      return new AbortController().signal
    },
    onError: options.onError ?? printError,
  }
  const answerAnyCaller = async (input: string | URL | Request, second?: object, third?: object) =>
    isFromServer(input, second, third)
      ? answer(app, new FetchExchange(owner, input, second ?? {}))
      : answerUnlessAborted(app, new FetchExchange(owner, toRequest(input, second), undefined))
  return ((input: string | URL | Request, second?: ServerContext, third?: object) =>
    typeof second?.requestIP === 'function' && input instanceof Request
      ? answer(app, new FetchExchange(owner, input, second))
      : answerAnyCaller(input, second, third)) as FetchHandler
}

/** Whether a server made the call. Its context must not be read as a `RequestInit`: Bun's has a `url`, for one. */
function isFromServer(input: string | URL | Request, second: unknown, third: unknown): input is Request {
  if (!(input instanceof Request)) return false
  // workerd passes the worker's bindings, whatever their names, and then its context.
  if (third !== undefined) return true
  return typeof second === 'object' && second !== null && 'remoteAddr' in second
}

function toRequest(input: string | URL | Request, init: RequestInit | undefined): Request {
  if (typeof input === 'string')
    return new Request(input.startsWith('/') ? `http://localhost${input}` : input, init)
  return input instanceof URL || init !== undefined ? new Request(input, init) : input
}

/** An exchange whose client is a Fetch request. `server` is absent when a program made the call. */
class FetchExchange extends Exchange {
  readonly request: Request
  readonly server: ServerContext | undefined

  constructor(owner: ExchangeContext, request: Request, server: ServerContext | undefined) {
    const { scheme, host, path, query } = splitUrl(request.url)
    const method = request.method.toUpperCase()
    const headers = headersOf(request, host)
    // As on the wire, the headers say whether there is a body.
    const length = headers['content-length']
    if (length === undefined && method !== 'GET' && method !== 'HEAD' && request.body !== null)
      headers['transfer-encoding'] = 'chunked'
    // Only a server holds a body to its declared length.
    const isSmall = server !== undefined && length !== undefined && Number(length) <= SMALL_BODY
    super(owner, {
      method,
      scheme,
      host,
      scriptName: '',
      pathInfo: path,
      queryString: query,
      headers,
      // Not left until it is asked for: Bun forgets the address, like the headers, once the exchange is over.
      remoteAddr: server?.requestIP ? server.requestIP(request)?.address : server?.remoteAddr?.hostname,
      protocol: 'HTTP/1.1',
      input: isSmall ? new WholeInput(request) : new StreamedInput(request),
    })
    this.request = request
    this.server = server
  }

  /** A server makes the request's signal when it is first read, so it is read only if the app asks for its own. */
  protected override watchClient(): void {
    if (this.server === undefined) return
    const { signal } = this.request
    if (signal.aborted) this.leave()
    else signal.addEventListener('abort', () => this.leave(), { once: true })
  }
}

/** The parts of a request's URL, which the runtime has already parsed once. */
function splitUrl(url: string): { scheme: string; host: string; path: string; query: string } {
  // Bun gives the path alone when the client sent no Host.
  const [, scheme = 'http', host = 'localhost', path, query = ''] = URL_PARTS.exec(url) as RegExpExecArray
  return { scheme, host, path: path || '/', query }
}

const URL_PARTS = /^(?:([^:/]+):\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?/

function headersOf({ headers }: Request, host: string): EnvironHeaders {
  // Bun's `toJSON` is several times quicker than its iterator, but gives Set-Cookie as a list.
  const quick = (headers as { toJSON?(): EnvironHeaders }).toJSON?.()
  const all = quick && quick['set-cookie'] === undefined ? quick : Object.fromEntries(headers)
  all.host = host
  return all
}

/** A request's body as one chunk. */
class WholeInput implements CallbackInput, AsyncIterable<Uint8Array> {
  readonly #request: Request
  #isRead = false

  constructor(request: Request) {
    this.#request = request
  }

  [PULL](listener: InputListener): void {
    if (this.#isRead || this.#request.bodyUsed) {
      listener.resolve(END)
      return
    }
    this.#isRead = true
    this.#request.arrayBuffer().then(
      (bytes) => listener.resolve(bytes.byteLength > 0 ? { done: false, value: Buffer.from(bytes) } : END),
      (cause) => listener.reject(new ClientDisconnected(undefined, { cause })),
    )
  }

  [Symbol.asyncIterator](): AsyncIterator<Uint8Array, undefined> {
    return { next: () => new Promise((resolve, reject) => this[PULL]({ resolve, reject })) }
  }
}

const END = { done: true, value: undefined } as const

/** A request's body in the chunks that it arrives in. */
class StreamedInput implements AsyncIterable<Uint8Array> {
  readonly #request: Request

  constructor(request: Request) {
    this.#request = request
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    const { body } = this.#request
    try {
      if (body !== null) yield* body.values({ preventCancel: true })
    } catch (cause) {
      throw new ClientDisconnected(undefined, { cause })
    }
  }
}

/** Runs the app. It stays synchronous for as long as the app does. */
function answer(app: WsgiApp, exchange: FetchExchange): MaybePromise<Response> {
  try {
    const body = exchange.reply.call(app, exchange.environ)
    if (!isThenable(body)) return answerWith(exchange, body)
    return Promise.resolve(body).then(
      (body) => answerWith(exchange, body),
      (error) => respondToError(exchange, error),
    )
  } catch (error) {
    return respondToError(exchange, error)
  }
}

/** Makes the response from the body that the app returned. */
function answerWith(exchange: FetchExchange, body: Body): MaybePromise<Response> {
  try {
    const response = andThen(exchange.reply.open(body, exchange.environ), () => respond(exchange))
    return response instanceof Promise ? response.catch((error) => respondToError(exchange, error)) : response
  } catch (error) {
    return respondToError(exchange, error)
  }
}

/** Like `fetch`, rejects as soon as the caller's signal aborts, while the app may still be at work. */
function answerUnlessAborted(app: WsgiApp, exchange: FetchExchange): Promise<Response> {
  const { signal } = exchange.request
  signal.throwIfAborted()
  return new Promise((resolve, reject) => {
    let answering: Promise<Response> | undefined
    const leave = (): void => {
      exchange.leave()
      reject(signal.reason)
      queueMicrotask(() => answering?.then(() => exchange.finish(), reject))
    }
    signal.addEventListener('abort', leave, { once: true })
    exchange.onClose(() => signal.removeEventListener('abort', leave))
    answering = Promise.resolve(answer(app, exchange))
    answering.then(resolve, reject)
  })
}

/** An HTTP exception may fail to send in its turn. The plain 500 after it is the last try. */
async function respondToError(exchange: FetchExchange, error: unknown): Promise<Response> {
  await exchange.recover(error)
  try {
    return await respond(exchange)
  } catch (failure) {
    await exchange.recover(failure)
    return respond(exchange)
  }
}

function respond(exchange: FetchExchange): MaybePromise<Response> {
  // Nobody reads this answer, but a server would log a network error. 499 is what nginx calls it.
  if (exchange.left) return andThen(exchange.finish(), () => new Response(null, { status: 499 }))
  const { status, headers, whole } = exchange.reply
  const init = initOf(status, headers, exchange.server !== undefined)
  const sendsBody = carriesBody(exchange.environ.method, status)
  const declared = declaredLength(headers)
  if (sendsBody && whole === undefined) return new Response(streamOf(exchange, declared), init)
  if (sendsBody && whole !== undefined && declared !== undefined && declared !== byteLength(whole)) {
    throw wrongLength(declared, `${byteLength(whole)}`)
  }
  const response = new Response(sendsBody && whole !== undefined ? bodyOf(whole, headers) : null, init)
  return andThen(exchange.finish(), () => response)
}

function initOf(status: number, headers: HeaderList, isForServer: boolean): ResponseInit {
  if (!isForServer) return { status, statusText: reasonPhrase(status), headers }
  // Unless it is told that the body is already encoded, workerd compresses it a second time.
  if (hasHeader(headers, 'Content-Encoding')) return { status, headers, encodeBody: 'manual' } as ResponseInit
  return { status, headers }
}

/** Text is quicker than bytes, but a Fetch response would give it a type that the app didn't. */
function bodyOf(whole: Chunk, headers: HeaderList): Chunk {
  return hasHeader(headers, 'Content-Type') ? whole : toBuffer(whole)
}

function hasHeader(headers: HeaderList, name: string): boolean {
  return headers.some((header) => sameName(header[0], name))
}

function streamOf(exchange: FetchExchange, declared: number | undefined): ReadableStream<Uint8Array> {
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
      if (!cancelled) exchange.request.signal.throwIfAborted()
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
