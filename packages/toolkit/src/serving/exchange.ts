import { ClientDisconnected, HTTPException, InternalServerError } from '../exceptions/index.js'
import { attempt, type MaybePromise } from '../gateway/maybe-promise.js'
import type { Connection, Environ, Upgrade } from '../gateway/protocol.js'
import { Reply } from '../gateway/reply.js'

/** Receives the errors that the app did not handle or log. */
export type ErrorListener = (error: unknown, environ: Environ) => void

/** What the exchanges of one server share. */
export interface ExchangeContext {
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
  readonly #server: ExchangeContext
  #controller: AbortController | undefined
  #callbacks: (() => unknown)[] | undefined
  #logged: Set<unknown> | undefined
  #left = false
  #state: 'open' | 'finishing' | 'over' = 'open'
  #finishing: MaybePromise<void> | undefined

  /** Makes itself the `connection` of `environ`. */
  constructor(server: ExchangeContext, environ: Omit<Environ, 'connection'> & { connection?: Connection }) {
    this.#server = server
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
    return this.#server.closing
  }

  /** Whether the client left before the response was complete. */
  get left(): boolean {
    return this.#left
  }

  /** Why the signal has aborted, if it has. Unlike `signal`, this creates no controller. */
  protected get abortReason(): unknown {
    return this.#controller?.signal.reason
  }

  /** Whether some clean-up must wait until the response has been written. */
  protected get cleansUpAfterWrite(): boolean {
    return this.reply.closesAfterWrite || this.#callbacks !== undefined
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
    this.#runReporting(() => this.reply.close())
  }

  /** Passes `error` to the server, unless it has been logged or only says that the client left. */
  report(error: unknown): void {
    if (this.#logged?.has(error) || error instanceof ClientDisconnected) return
    if (this.#left && (error as Error | undefined)?.name === 'AbortError') return
    this.markLogged(error)
    attempt(
      () => this.#server.onError(error, this.environ),
      (failure) => printError(new AggregateError([error, failure], 'onError failed'), this.environ),
    )
  }

  /** Replaces a reply that failed before its first chunk: with the error if it is an HTTP exception, else a 500. */
  async recover(error: unknown): Promise<void> {
    await this.#runReporting(() => this.reply.close())
    if (error instanceof HTTPException) {
      try {
        this.reply = new Reply()
        return await this.reply.start(error.wsgiApp, this.environ)
      } catch (failure) {
        this.report(failure)
        await this.#runReporting(() => this.reply.close())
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
    if (!this.reply.needsClosing && this.#callbacks === undefined) {
      this.#state = 'over'
      return undefined
    }
    this.#state = 'finishing'
    const closing = this.#runReporting(() => this.reply.close())
    this.#finishing =
      closing instanceof Promise ? closing.then(() => this.#runCallbacks()) : this.#runCallbacks()
    return this.#finishing
  }

  /** Starts to watch for the client leaving. A subclass for which that has a cost waits for this call. */
  protected watchClient(): void {}

  #runCallbacks(): MaybePromise<void> {
    for (let callback = this.#callbacks?.shift(); callback; callback = this.#callbacks?.shift()) {
      const running = this.#runReporting(callback)
      if (running instanceof Promise) return running.then(() => this.#runCallbacks())
    }
    this.#state = 'over'
  }

  /** Runs `work`, and reports its failure in place of throwing. */
  #runReporting(work: () => unknown): MaybePromise<unknown> {
    return attempt(work, (error) => this.report(error))
  }
}

function clientLeft(): Error {
  return new DOMException('The client left before the response was complete.', 'AbortError')
}
