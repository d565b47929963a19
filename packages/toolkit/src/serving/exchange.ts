import { ClientDisconnected, HTTPException, InternalServerError } from '../exceptions/index.js'
import { andThen, attempt, type MaybePromise } from '../gateway/maybe-promise.js'
import type { Connection, Environ, Upgrade } from '../gateway/protocol.js'
import { Reply } from '../gateway/reply.js'

/** Hears of errors that the app did not handle or log. */
export type ErrorListener = (error: unknown, environ: Environ) => void

/** What the exchanges of one server share. */
export interface ExchangeOwner {
  readonly closing: AbortSignal
  readonly onError: ErrorListener
}

/** Writes an error to the standard error stream, with the request that it came from. */
export function printError(error: unknown, environ: Environ): void {
  console.error('Error on %s %s\n', environ.method, environ.scriptName + environ.pathInfo, error)
}

/** One request and its response, whatever carries them. It is the environ's `connection`. */
export class Exchange implements Connection {
  readonly environ: Environ
  upgrade: Upgrade | undefined
  reply = new Reply()
  readonly #owner: ExchangeOwner
  #controller: AbortController | undefined
  #callbacks: (() => unknown)[] | undefined
  #logged: Set<unknown> | undefined
  #left = false
  #state: 'open' | 'finishing' | 'over' = 'open'
  #finishing: MaybePromise<void> | undefined

  /** Makes itself the `connection` of `environ`. */
  constructor(owner: ExchangeOwner, environ: Omit<Environ, 'connection'> & { connection?: Connection }) {
    this.#owner = owner
    environ.connection = this
    this.environ = environ as Environ
  }

  get signal(): AbortSignal {
    if (this.#controller === undefined) {
      this.#controller = new AbortController()
      if (this.#left) this.#controller.abort(clientLeft())
      else this.watchClient()
    }
    return this.#controller.signal
  }

  get closing(): AbortSignal {
    return this.#owner.closing
  }

  /** Whether the client left before the response was complete. */
  get left(): boolean {
    return this.#left
  }

  /** Why the signal has aborted, if it has. Unlike `signal`, this makes nothing. */
  protected get abortReason(): unknown {
    return this.#controller?.signal.reason
  }

  /** Whether `finish` has anything to do. */
  protected get hasCleanUp(): boolean {
    return this.reply.needsClosing || this.#callbacks !== undefined
  }

  abort(reason?: unknown): void {
    if (!this.signal.aborted) this.#controller?.abort(reason)
  }

  onClose(callback: () => unknown): void {
    this.#callbacks ??= []
    this.#callbacks.push(callback)
    if (this.#state === 'over') this.#runCallbacks()
  }

  markLogged(error: unknown): void {
    this.#logged ??= new Set()
    this.#logged.add(error)
  }

  /** Notes that the client has left: aborts the signal, and closes the body without waiting for its next chunk. */
  leave(): void {
    if (this.#left || this.#state !== 'open') return
    this.#left = true
    this.#controller?.abort(clientLeft())
    this.#quietly(() => this.reply.close())
  }

  /** Passes `error` to the owner, unless it has been logged or only says that the client left. */
  report(error: unknown): void {
    if (this.#logged?.has(error) || error instanceof ClientDisconnected) return
    if (this.#left && (error as Error | undefined)?.name === 'AbortError') return
    this.markLogged(error)
    attempt(
      () => this.#owner.onError(error, this.environ),
      (failure) => printError(new AggregateError([error, failure], 'onError failed'), this.environ),
    )
  }

  /** Replaces a reply that failed before its first chunk: with the error if it is an HTTP exception, else a 500. */
  async recover(error: unknown): Promise<void> {
    await this.#quietly(() => this.reply.close())
    if (error instanceof HTTPException) {
      try {
        this.reply = new Reply()
        return await this.reply.start(error.wsgiApp, this.environ)
      } catch (failure) {
        this.report(failure)
        await this.#quietly(() => this.reply.close())
      }
    } else {
      this.report(error)
    }
    this.reply = new Reply()
    await this.reply.start(new InternalServerError().wsgiApp, this.environ)
  }

  /** Closes the body, then runs the `onClose` callbacks. It does so once, and reports failures in place of throwing. */
  finish(): MaybePromise<void> {
    if (this.#state !== 'open') return this.#finishing
    if (!this.hasCleanUp) {
      this.#state = 'over'
      return undefined
    }
    this.#state = 'finishing'
    this.#finishing = andThen(
      this.#quietly(() => this.reply.close()),
      () => this.#runCallbacks(),
    )
    return this.#finishing
  }

  /** Where watching has a cost, a transport puts it off until this is called. */
  protected watchClient(): void {}

  #runCallbacks(): MaybePromise<void> {
    for (let callback = this.#callbacks?.shift(); callback; callback = this.#callbacks?.shift()) {
      const running = this.#quietly(callback)
      if (running instanceof Promise) return running.then(() => this.#runCallbacks())
    }
    this.#state = 'over'
  }

  #quietly(work: () => unknown): MaybePromise<unknown> {
    return attempt(work, (error) => this.report(error))
  }
}

function clientLeft(): Error {
  return new DOMException('The client left before the response was complete.', 'AbortError')
}
