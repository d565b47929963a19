import type { EventEmitter } from 'node:events'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { byteLength, toBuffer } from '../gateway/chunks.js'
import { isThenable, type MaybePromise } from '../gateway/maybe-promise.js'
import type { Body, Chunk, HeaderList } from '../gateway/protocol.js'
import { carriesBody } from '../gateway/reply.js'
import { sameName } from '../http/headers.js'
import { Exchange } from './exchange.js'
import { NodeInput } from './node-input.js'
import { environOf, isHttp2, mayHaveBody, refusalOf } from './node-request.js'
import {
  cut,
  cutAfter,
  declaredLength,
  linger,
  withoutLength,
  writeOwnHead,
  writeSharedHead,
  wrongLength,
} from './node-response.js'
import { endPlain, writePlainHead } from './plain-response.js'
import type { ServerState } from './server-state.js'
import { endStreamQuietly } from './stream-bypass.js'
import type { WriteBursts } from './write-bursts.js'

/** Larger chunks are written in parts of this size, so that a slow reader can be told from a stalled one. */
export const WRITE_SIZE = 256 * 1024
const CHUNKS_PER_TURN = 64
/** Larger responses gain little by being written in a burst. */
const HELD_LENGTH = 16 * 1024

/** Carries one exchange over a request and response of node:http or node:http2. */
export class NodeExchange extends Exchange {
  readonly input: NodeInput
  /** Whether no other listener or middleware has the response, and so none will want to read its headers. */
  readonly #isSoleListener: boolean
  readonly #server: ServerState
  readonly #request: IncomingMessage
  readonly #response: ServerResponse
  #watching = false
  #headWritten = false
  /** Whether the head was written by `writePlainHead`. */
  #isPlain = false
  /** Set while a whole body waits for the next burst of writes, which then concludes the exchange. */
  #isHeld = false
  /** An HTTP exception may fail to send in its turn. The plain 500 after it is the last try. */
  #recoveries = 0
  /** Set while we wait for the client to take what has been written. */
  #wake: (() => void) | undefined

  constructor(
    server: ServerState,
    request: IncomingMessage,
    response: ServerResponse,
    isSoleListener = true,
  ) {
    const input = new NodeInput(request, server, isSoleListener)
    super(server, environOf(request, input))
    this.input = input
    this.#isSoleListener = isSoleListener
    this.#server = server
    this.#request = request
    this.#response = response
  }

  /** Runs the app and sends what it answers. It never throws, and is synchronous if the app is. */
  run(): void {
    this.#server.bursts?.flushOverdue()
    this.#server.exchangeStarted()
    let body: MaybePromise<Body>
    try {
      body = this.reply.call(
        refusalOf(this.#request, this.environ, this.#server) ?? this.#server.app,
        this.environ,
      )
    } catch (error) {
      this.#fail(error)
      return
    }
    if (!isThenable(body)) this.#open(body)
    else {
      Promise.resolve(body).then(
        (resolved) => this.#open(resolved),
        (error) => this.#fail(error),
      )
    }
  }

  /** Answers a 101. Only a connection that offered an upgrade can. */
  protected switchProtocols(): Promise<void> {
    throw new Error(
      `The status ${this.reply.status} is not a final one, and this connection has no upgrade to accept.`,
    )
  }

  protected override watchClient(): void {
    if (this.#watching) return
    this.#watching = true
    const response = this.#response
    const closed = (): void => {
      if (!response.writableEnded || this.#request.aborted) this.leave()
      this.#wake?.()
    }
    if (response.destroyed || this.#request.socket.destroyed || this.#request.aborted) closed()
    else if (response.socket) response.on('close', closed)
    else {
      // A pipelined response that is waiting for its turn hears nothing of the socket.
      const socket: EventEmitter = this.#request.socket.setMaxListeners(0).on('close', closed)
      this.onClose(() => socket.off('close', closed))
    }
  }

  #open(body: Body): void {
    let opening: MaybePromise<void>
    try {
      if (this.#request.socket.destroyed || this.#request.aborted) this.leave()
      opening = this.reply.open(body, this.environ)
    } catch (error) {
      this.#fail(error)
      return
    }
    if (opening === undefined) {
      this.#respond()
      return
    }
    // The first chunk may be long in coming, and the body must be closed if the client leaves meanwhile.
    this.watchClient()
    opening.then(
      () => this.#respond(),
      (error) => this.#fail(error),
    )
  }

  #respond(): void {
    let sending: Promise<void> | undefined
    try {
      if (!this.left) sending = this.reply.status < 200 ? this.switchProtocols() : this.#send()
    } catch (error) {
      this.#fail(error)
      return
    }
    if (this.#isHeld) return
    if (sending === undefined) this.#conclude()
    else {
      sending.then(
        () => this.#conclude(),
        (error) => this.#fail(error),
      )
    }
  }

  #send(): Promise<void> | undefined {
    const { status, whole } = this.reply
    let { headers } = this.reply
    const sendsBody = carriesBody(this.environ.method, status)
    const length = whole === undefined ? undefined : byteLength(whole)
    const isOneWrite = whole !== undefined && length !== undefined && length <= WRITE_SIZE
    if (sendsBody && isOneWrite && this.#tryPlainHead(length)) return this.#sendWhole(whole, length)
    const declared = declaredLength(headers)
    if (
      declared === undefined &&
      length !== undefined &&
      carriesBody('GET', status) &&
      (sendsBody || length > 0)
    ) {
      headers = [...headers, ['Content-Length', `${length}`]]
    } else if (status === 204) headers = withoutLength(headers)
    else if (status === 205) headers = [...withoutLength(headers), ['Content-Length', '0']]
    if (sendsBody && declared !== undefined && length !== undefined && declared !== length) {
      throw wrongLength(declared, `${length}`)
    }
    if (sendsBody && !isOneWrite) return this.#sendChunks(headers, declared)
    this.#writeHead(headers)
    return sendsBody && isOneWrite ? this.#sendWhole(whole, length) : this.#sendWhole('', 0)
  }

  /** Sends `body` after the head, now or with the next burst. */
  #sendWhole(body: Chunk, length: number): undefined {
    // Node joins a string to the head and encodes both alike, so only ASCII may go as a string.
    const last = body.length === length ? body : toBuffer(body)
    const { bursts } = this.#server
    // Clean-up comes before holding, since the next request may need what it frees. If it is async, nothing is held.
    if (bursts && this.#canHold(body, length) && bursts.shouldHold() && this.finish() === undefined) {
      this.#hold(bursts, last)
      return
    }
    bursts?.flush()
    this.#end(last)
  }

  #canHold(body: Chunk, length: number): boolean {
    // Neither bytes nor clean-up can wait: the app's next request may need that buffer, or that database connection.
    if (typeof body !== 'string' || length > HELD_LENGTH || this.cleansUpAfterWrite) return false
    // A late TLS write can still be unfinished when the client's last request comes, whose answer a half-close then drops.
    return !isHttp2(this.#request) && !('encrypted' in this.#request.socket)
  }

  #hold(bursts: WriteBursts, last: Chunk): void {
    this.#isHeld = true
    bursts.hold(() => {
      try {
        this.#end(last)
      } catch (error) {
        return this.#fail(error)
      }
      this.#conclude()
    })
  }

  async #sendChunks(headers: HeaderList, declared: number | undefined): Promise<void> {
    this.watchClient()
    let sent = 0
    let chunks = 0
    for (
      let chunk = await this.reply.read();
      chunk !== undefined && !this.left;
      chunk = await this.reply.read()
    ) {
      // A small write is queued without a wait for it to drain, and a body may fill the same buffer again.
      const isQueued = typeof chunk !== 'string' && chunk.length < this.#response.writableHighWaterMark
      const bytes = isQueued ? Buffer.from(chunk) : toBuffer(chunk)
      sent += bytes.length
      if (declared !== undefined && sent > declared) throw wrongLength(declared, 'more')
      if (!this.#headWritten) {
        this.#writeHead(headers)
        if (bytes.length === 0) this.#response.flushHeaders()
      }
      for (let start = 0; start < bytes.length && !this.left; start += WRITE_SIZE) {
        const part = bytes.length <= WRITE_SIZE ? bytes : bytes.subarray(start, start + WRITE_SIZE)
        if (!this.#response.write(part)) await this.#drained()
      }
      // A body that is always ready, to a client that keeps up, must still let other requests in.
      if (++chunks % CHUNKS_PER_TURN === 0) await nextTurn()
    }
    if (this.left) return
    if (declared !== undefined && sent < declared) throw wrongLength(declared, `${sent}`)
    if (!this.#headWritten) this.#writeHead(headers)
    this.#end('')
  }

  #writeHead(headers: HeaderList): void {
    const response = this.#response
    if (this.#server.isClosing || this.input.stalled) response.shouldKeepAlive = false
    const { keepAliveHeader } = this.#server
    const all = keepAliveHeader && this.#staysOpen(headers) ? [...headers, keepAliveHeader] : headers
    if (this.#isUntouched()) writeOwnHead(response, this.reply.status, all)
    else writeSharedHead(response, this.reply.status, all)
    this.#headWritten = true
  }

  /** Writes the head the quick way, if this is an ordinary exchange on a connection that stays open. */
  #tryPlainHead(length: number): boolean {
    const request = this.#request
    const response = this.#response
    const server = this.#server
    if (request.httpVersion !== '1.1' || !response.shouldKeepAlive || server.isClosing) return false
    if (this.input.stalled || !this.#isUntouched()) return false
    const { status, headers } = this.reply
    if (!writePlainHead(response, status, headers, length, server.keepAliveLine)) return false
    this.#isPlain = true
    this.#headWritten = true
    return true
  }

  /** Whether the response is node:http's, and has no header yet. Instrumentation can set one even on our own server. */
  #isUntouched(): boolean {
    return this.#isSoleListener && !isHttp2(this.#request) && this.#response.getHeaderNames().length === 0
  }

  /** Whether Node is sure to keep the connection, and the app has said nothing about that itself. */
  #staysOpen(headers: HeaderList): boolean {
    if (!this.#response.shouldKeepAlive || this.#request.httpVersionMinor !== 1) return false
    if (this.input.awaitingContinue !== undefined) return false
    for (const header of headers) {
      if (sameName(header[0], 'Connection') || sameName(header[0], 'Keep-Alive')) return false
    }
    return true
  }

  #end(last: Chunk): void {
    const request = this.#request
    const response = this.#response
    const { lingerMs, sendTimeoutMs } = this.#server
    if (!mayHaveBody(request)) {
      if (this.#isPlain && !this.#server.ownsServer) endStreamQuietly(request)
    } else if (!request.complete) {
      // Once the response is out, Node drops the rest of a body whose stream nobody reads. Clean-up may still want it.
      this.input.stopBypassing()
      linger(request, lingerMs)
    }
    if (this.#isPlain && typeof last === 'string') endPlain(response, last)
    else response.end(last, 'latin1')
    // Nearly always the system has taken it all. If not, a client that never reads would keep its connection for ever.
    if (response.writableLength > 0 && sendTimeoutMs > 0) {
      const timer = cutAfter(request, response, sendTimeoutMs)
      response.once('close', () => clearTimeout(timer))
    }
  }

  #drained(): Promise<void> {
    return new Promise((resolve) => {
      const { sendTimeoutMs } = this.#server
      const timer = sendTimeoutMs === 0 ? undefined : cutAfter(this.#request, this.#response, sendTimeoutMs)
      const wake = (): void => {
        clearTimeout(timer)
        this.#response.off('drain', wake)
        this.#wake = undefined
        resolve()
      }
      this.#wake = wake
      this.#response.on('drain', wake)
    })
  }

  #fail(error: unknown): void {
    if (!this.left && !this.#headWritten && !this.#response.headersSent && this.#recoveries++ < 2) {
      this.recover(error).then(
        () => this.#respond(),
        (failure) => this.#fail(failure),
      )
      return
    }
    this.report(error)
    cut(this.#request, this.#response)
    this.#conclude()
  }

  #conclude(): void {
    const finishing = this.finish()
    if (finishing === undefined) this.#release()
    else finishing.then(() => this.#release())
  }

  #release(): void {
    if (mayHaveBody(this.#request)) this.input.discard(this.abortReason)
    this.#server.exchangeEnded()
  }
}
