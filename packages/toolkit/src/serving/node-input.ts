import type { IncomingMessage, ServerResponse } from 'node:http'
import { ClientDisconnected, RequestTimeout } from '../exceptions/index.js'
import { type CallbackInput, type InputListener, PULL } from '../gateway/callback-input.js'
import { isHttp2, mayHaveBody } from './node-request.js'
import type { ServerState } from './server-state.js'
import { type BodyReceiver, bypassStream, canBypassStream, restoreStream } from './stream-bypass.js'

type Step = IteratorResult<Uint8Array, undefined>

/** The socket is paused while this many bytes wait to be read. */
const HIGH_WATER_MARK = 256 * 1024

/** A request's body. The stream's own iterator would destroy the socket when left early, and the response with it. */
export class NodeInput implements AsyncIterableIterator<Uint8Array>, CallbackInput, BodyReceiver {
  /** Set where the client waits for `100 Continue`, which is sent only if the app reads. */
  awaitingContinue: ServerResponse | undefined
  readonly #request: IncomingMessage
  readonly #server: ServerState
  /** Only where no other listener or middleware has the request. */
  #mayBypassStream: boolean
  #bypassesStream = false
  /** Chunks that nobody has asked for yet. There is no queue until reading has started. */
  #queue: Buffer[] | undefined
  #queuedBytes = 0
  #waiting: InputListener | undefined
  #timer: NodeJS.Timeout | undefined
  /** Set while `#watch` is due at the end of this turn. */
  #dueWatch: (() => void) | undefined
  /** How the body ended: well, or with this error. */
  #ending: true | Error | undefined

  constructor(request: IncomingMessage, server: ServerState, isSoleReader: boolean) {
    this.#request = request
    this.#server = server
    this.#mayBypassStream = isSoleReader
  }

  /** Whether the client stopped sending for longer than it may. */
  get stalled(): boolean {
    return this.#ending instanceof RequestTimeout
  }

  [Symbol.asyncIterator](): this {
    return this
  }

  next(): Promise<Step> {
    return new Promise((resolve, reject) => this[PULL]({ resolve, reject }))
  }

  [PULL](listener: InputListener): void {
    this.#queue ??= this.#start()
    const chunk = this.#queue.shift()
    if (chunk !== undefined) {
      this.#queuedBytes -= chunk.length
      if (this.#queue.length === 0) this.#request.resume()
      // Not at once: a listener that pulls again would go one call deeper for each chunk in the queue.
      queueMicrotask(() => listener.resolve({ done: false, value: chunk }))
    } else if (this.#ending === true) listener.resolve({ done: true, value: undefined })
    else if (this.#ending) listener.reject(this.#ending)
    else if (this.#waiting)
      listener.reject(new Error('The request body is being read in two places at once.'))
    else {
      this.#waiting = listener
      this.#startClock()
    }
  }

  /** Throws away what is left, so that the connection can carry the next request. A read then fails, with `cause`. */
  discard(cause: unknown): void {
    if (this.#ending === true) return
    this.#queue = []
    this.#end(
      new Error(
        'The response has ended, so the rest of the request body is gone. Read it before responding.',
        cause === undefined ? undefined : { cause },
      ),
    )
    this.#request.resume()
  }

  /** Has whatever is read from now on go through the request's stream. */
  stopBypassing(): void {
    this.#mayBypassStream = false
    if (!this.#bypassesStream || this.#ending) return
    this.#bypassesStream = false
    restoreStream(this.#request)
    if (this.#request.destroyed) this.#end(new ClientDisconnected())
    else this.#listen()
  }

  #start(): Buffer[] {
    const request = this.#request
    if (!mayHaveBody(request)) this.#end(true)
    else if (request.readableDidRead) {
      this.#end(
        new Error(
          'Other middleware has read the request body already. Mount this app before any body parser.',
        ),
      )
    } else if (request.readableEnded) this.#end(request.aborted ? new ClientDisconnected() : true)
    else if (request.destroyed) this.#end(new ClientDisconnected())
    else {
      if (this.awaitingContinue?.headersSent === false) this.awaitingContinue.writeContinue()
      this.#bypassesStream = this.#mayBypassStream && !isHttp2(request) && canBypassStream(request)
      if (this.#bypassesStream) {
        bypassStream(request, this)
        this.#watchLater()
      } else this.#listen()
    }
    return []
  }

  #listen(): void {
    const request = this.#request
    request.on('data', (chunk: Buffer) => this.receive(chunk))
    // HTTP/2 ends the stream of a request that was cut short, too.
    request.on('end', () => this.#end(request.aborted ? new ClientDisconnected() : true))
    request.on('close', () => this.#ending ?? this.#end(new ClientDisconnected()))
    request.resume()
  }

  complete(): void {
    this.#end(true)
  }

  receive(chunk: Buffer): void {
    if (this.#ending) return
    // The app is about to go on, and may block.
    this.#server.bursts?.flushOverdue()
    const waiting = this.#waiting
    this.#waiting = undefined
    if (waiting) {
      waiting.resolve({ done: false, value: chunk })
      return
    }
    this.#queue?.push(chunk)
    this.#queuedBytes += chunk.length
    if (this.#queuedBytes >= HIGH_WATER_MARK) this.#request.pause()
  }

  #end(ending: true | Error): void {
    if (this.#ending) return
    this.#ending = ending
    if (this.#timer) clearTimeout(this.#timer)
    if (this.#dueWatch) this.#server.withdraw(this.#dueWatch)
    if (this.#bypassesStream) restoreStream(this.#request)
    const waiting = this.#waiting
    this.#waiting = undefined
    if (ending === true) waiting?.resolve({ done: true, value: undefined })
    else waiting?.reject(ending)
  }

  /** Only time spent waiting for the client counts: a slow reader of the body is not the client's fault. */
  #startClock(): void {
    if (this.#server.bodyTimeoutMs === 0 || this.#request.complete) return
    if (this.#timer) this.#timer.refresh()
    else this.#watchLater()
  }

  /** Most bodies come with their headers, and are in before they would need a timer or a listener. */
  #watchLater(): void {
    if (this.#dueWatch) return
    // V8 puts a function that is written straight into a property in the old generation, where it would keep the
    // request and its body alive until a full collection.
    const watch = (): void => this.#watch()
    this.#dueWatch = watch
    this.#server.afterThisTurn(watch)
  }

  /** Starts to watch a client that has not sent its whole body at once: it may leave, or stall. */
  #watch(): void {
    this.#dueWatch = undefined
    this.stopBypassing()
    const { bodyTimeoutMs } = this.#server
    if (!this.#waiting || bodyTimeoutMs === 0) return
    this.#timer = setTimeout(() => this.#waiting && this.#end(new RequestTimeout()), bodyTimeoutMs).unref()
  }
}
