import { EventEmitter } from 'node:events'
import type { Duplex } from 'node:stream'
import { types } from 'node:util'
import { checkOptions } from '@ampoule/toolkit'
import type { WebSocket } from 'ws'
import { describeValue } from '../reporting.js'
import type { ServerWebSocket } from './types.js'

/** Past these, in unread messages or in unsent bytes, nothing more is read from the peer for the time being. */
const MAX_HELD_MESSAGES = 64
const MAX_BUFFERED = 1024 ** 2
const SEND_OPTIONS = { binary: true } as const

/** What a handler gets. Unlike the socket of ws, it keeps a message or the close until something listens. */
export class Socket extends EventEmitter implements ServerWebSocket {
  readonly OPEN = 1
  readonly CLOSING = 2
  readonly CLOSED = 3
  /** How the peer broke the protocol, if it did. */
  peerError: Error | undefined
  readonly #peer: WebSocket
  readonly #run: (work: () => unknown) => unknown
  readonly #held: (string | Buffer)[] = []
  #heldLength = 0
  #isHolding = true
  #readers = 0
  readonly #wakeReaders: (() => void)[] = []
  #closed: [code: number, reason: string] | undefined
  #awaitsPong = false

  /** `run` calls the user's code: in the request's context, and dealing with its failures. */
  constructor(peer: WebSocket, connection: Duplex, run: (work: () => unknown) => unknown) {
    super()
    this.#peer = peer
    this.#run = run
    peer.on('message', (data: Buffer, isBinary) => this.#receive(isBinary ? data : data.toString()))
    peer.on('ping', (data) => this.emit('ping', data))
    peer.on('pong', (data) => {
      this.#awaitsPong = false
      this.emit('pong', data)
    })
    peer.on('error', (error) => {
      this.peerError = error
      this.emit('error', error)
    })
    peer.on('close', (code, reason) => {
      this.#closed = [code, reason.toString()]
      this.#deliver()
    })
    connection.on('drain', () => this.#regulate())
    // This event comes just before the listener is added.
    this.on('newListener', () => queueMicrotask(() => this.#deliver()))
  }

  get protocol(): string {
    return this.#peer.protocol
  }

  get readyState(): number {
    return this.#peer.readyState
  }

  get bufferedAmount(): number {
    return this.#peer.bufferedAmount
  }

  send(data: string | ArrayBufferView | ArrayBuffer, options?: { binary?: boolean }): Promise<void> {
    if (typeof data !== 'string' && !ArrayBuffer.isView(data) && !types.isAnyArrayBuffer(data)) {
      throw new TypeError(
        `send takes a string or bytes, not ${describeValue(data)}. Use JSON.stringify for data.`,
      )
    }
    checkOptions("A WebSocket's send", options, SEND_OPTIONS)
    checkOptions("A WebSocket's send", options, SEND_OPTIONS)
    const binary = options?.binary ?? typeof data !== 'string'
    // A write that succeeds at once calls back within the same turn, and a loop of them would starve all else.
    return new Promise((resolve) => this.#peer.send(data, { binary }, () => setImmediate(resolve)))
  }

  close(code = 1000, reason?: string): void {
    this.#peer.close(code, reason)
    this.#regulate()
  }

  terminate(): void {
    this.#peer.terminate()
  }

  ping(data?: string | Uint8Array): void {
    this.#peer.ping(data)
  }

  override emit(event: string | symbol, ...args: unknown[]): boolean {
    const listeners = this.rawListeners(event)
    for (const listener of listeners) this.#run(() => listener.apply(this, args))
    return listeners.length > 0
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<string | Buffer, void> {
    this.#readers++
    try {
      while (this.#held.length > 0 || this.#closed === undefined) {
        if (this.#held.length > 0) yield this.#take()
        else await new Promise<void>((resolve) => this.#wakeReaders.push(resolve))
      }
    } finally {
      this.#readers--
      this.#deliver()
    }
  }

  /** Pings the peer every so many seconds, and cuts it off if it hasn't answered the ping before. */
  keepAlive(seconds: number): void {
    if (seconds === 0) return
    let isPingUnsent = false
    const beat = (): void => {
      // While we are behind with its messages, the peer's answer is stuck behind them. A ping that could not even be
      // written has no such excuse: the peer has stopped reading.
      if (isPingUnsent || (this.#awaitsPong && !this.#isBacklogged)) this.terminate()
      this.#awaitsPong = !this.#isBacklogged
      isPingUnsent = true
      this.#peer.ping(undefined, undefined, () => {
        isPingUnsent = false
      })
    }
    // Timers run before input is read, so after a busy spell an answer may be waiting.
    const timer = setInterval(() => setImmediate(beat), seconds * 1000)
    this.#peer.once('close', () => clearInterval(timer))
  }

  /** The handler has ended: from now on, a message that nothing is there to read is dropped. */
  stopHolding(): void {
    this.#isHolding = false
    this.#deliver()
  }

  get #isBacklogged(): boolean {
    return this.#held.length > MAX_HELD_MESSAGES || this.#heldLength > MAX_BUFFERED
  }

  #receive(message: string | Buffer): void {
    // A socket that we are closing reads on to find the peer's last frame, and must not fill the memory.
    if (this.#isBacklogged && this.readyState !== this.OPEN) return
    this.#held.push(message)
    this.#heldLength += message.length
    this.#deliver()
  }

  /** Takes the oldest message, which the listeners hear of now. */
  #take(): string | Buffer {
    const message = this.#held.shift() ?? ''
    this.#heldLength -= message.length
    this.emit('message', message, typeof message !== 'string')
    this.#regulate()
    return message
  }

  #deliver(): void {
    while (this.#held.length > 0 && this.#readers === 0) {
      if (this.#isHolding && this.listenerCount('message') === 0) break
      this.#take()
    }
    for (const wake of this.#wakeReaders.splice(0)) wake()
    this.#regulate()
    if (this.#closed === undefined || this.listenerCount('close') === 0) return
    this.emit('close', ...this.#closed)
    this.removeAllListeners('close')
  }

  #regulate(): void {
    const mustWait =
      this.readyState === this.OPEN && (this.#isBacklogged || this.bufferedAmount > MAX_BUFFERED)
    if (mustWait) this.#peer.pause()
    else if (this.#peer.isPaused) this.#peer.resume()
  }
}
