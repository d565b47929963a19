import { setMaxListeners } from 'node:events'
import { scheduler } from 'node:timers/promises'
import { toWsgiApp } from '../gateway/application.js'
import type { Application, WsgiApp } from '../gateway/protocol.js'
import type { OptionNames } from '../options.js'
import { type ErrorListener, type ExchangeContext, printError } from './exchange.js'
import { WriteBursts } from './write-bursts.js'

/** How an app is run on node:http. Times are seconds, and 0 turns a limit off. */
export interface ListenerOptions {
  /** Receives the errors that the app did not handle or log. By default they are printed. */
  onError?: ErrorListener
  /** How long the app waits for the next part of a request's body, before that read fails with a 408. Default 30. */
  bodyTimeout?: number
  /** How long the server waits for a client to take more of a response, before it drops the client. Default 60. */
  sendTimeout?: number
}

/** The names of `ListenerOptions`. */
export const LISTENER_OPTIONS: OptionNames<ListenerOptions> = {
  onError: true,
  bodyTimeout: true,
  sendTimeout: true,
}

/** What the exchanges of one Node server share: its settings, and whether it is shutting down. */
export class ServerState implements ExchangeContext {
  readonly app: WsgiApp
  readonly onError: ErrorListener
  readonly bodyTimeoutMs: number
  readonly sendTimeoutMs: number
  /** How long the unread rest of a request is read and thrown away, after its response. */
  readonly lingerMs: number
  /** False on a server of the user's, which makes its own checks of a request. */
  readonly ownsServer: boolean
  /** Absent where every response is written at once. */
  readonly bursts: WriteBursts | undefined
  /** Tells a client how long its idle connection is kept. Only where we time that, and not Node. */
  keepAliveHeader: [string, string] | undefined
  /** The same header as it goes on the wire, or nothing. */
  keepAliveLine = ''
  isClosing = false
  /** The last host that was found valid. The next request nearly always names it again. */
  validHost: string | undefined
  readonly #closing = new AbortController()
  #active = 0
  #afterThisTurn: (() => void)[] = []
  #isTurnEndDue = false
  #onIdle: (() => void)[] = []

  constructor(
    application: Application,
    options: ListenerOptions,
    { ownsServer = false, writeBursts = false } = {},
  ) {
    this.app = toWsgiApp(application)
    this.onError = options.onError ?? printError
    this.bodyTimeoutMs = milliseconds('bodyTimeout', options.bodyTimeout ?? 30)
    this.sendTimeoutMs = milliseconds('sendTimeout', options.sendTimeout ?? 60)
    this.lingerMs = this.bodyTimeoutMs || 30_000
    this.ownsServer = ownsServer
    this.bursts = writeBursts ? new WriteBursts((work) => this.afterThisTurn(work)) : undefined
    setMaxListeners(0, this.#closing.signal)
  }

  get closing(): AbortSignal {
    return this.#closing.signal
  }

  /** Calls `work` once the bytes that have arrived by now have been parsed. One timer serves all who ask meanwhile. */
  afterThisTurn(work: () => void): void {
    this.#afterThisTurn.push(work)
    if (this.#isTurnEndDue) return
    this.#isTurnEndDue = true
    // This is `setImmediate` under the one name that a test's fake timers leave alone.
    void scheduler.yield().then(() => {
      this.#isTurnEndDue = false
      for (const each of this.#afterThisTurn.splice(0)) each()
    })
  }

  /** Takes `work` back if it was the last to be asked for, so that what it refers to can be collected. */
  withdraw(work: () => void): void {
    if (this.#afterThisTurn.at(-1) === work) this.#afterThisTurn.pop()
  }

  /** Has responses say that an idle connection is kept for this long. */
  announceKeepAlive(milliseconds: number): void {
    this.keepAliveHeader = ['Keep-Alive', `timeout=${Math.floor(milliseconds / 1000)}`]
    this.keepAliveLine = [this.keepAliveHeader.join(': '), ''].join('\r\n')
  }

  exchangeStarted(): void {
    this.#active++
  }

  exchangeEnded(): void {
    if (--this.#active === 0 && this.isClosing) for (const resolve of this.#onIdle.splice(0)) resolve()
  }

  /** Tells the exchanges in progress that the server is shutting down. */
  startClosing(): void {
    this.isClosing = true
    this.#closing.abort(new DOMException('The server is shutting down.', 'AbortError'))
  }

  /** After `startClosing`: resolves once every exchange has finished, clean-up included. */
  idle(): Promise<void> {
    return this.#active === 0 ? Promise.resolve() : new Promise((resolve) => this.#onIdle.push(resolve))
  }
}

/** About 23 days: what a timer can hold, less a margin for what we and Node add to a time-out. */
export const LONGEST_DELAY_MS = 2_000_000_000

/** The option `name`, given in seconds, as a delay that a timer can hold. */
export function milliseconds(name: string, seconds: number): number {
  if (typeof seconds !== 'number' || !(seconds >= 0)) {
    throw new RangeError(`${name} must be a number of seconds, 0 or more, not ${String(seconds)}.`)
  }
  return Math.min(Math.ceil(seconds * 1000), LONGEST_DELAY_MS)
}
