import { checkOptions, isThenable, type MaybePromise } from '@ampoule/toolkit'
import { runEveryHook, runHooks } from '../hooks/run-hooks.js'

/** A function that a signal calls. It may be async. */
type Receiver<Payload> = (payload: Payload) => unknown

/** An event that receivers can connect to. Sending it costs nothing while it has none. */
export class Signal<Payload = void> {
  /** Replaced and never changed, so that a receiver may connect or disconnect during a send. */
  #receivers: readonly Receiver<Payload>[] = []
  readonly #onError: (error: unknown) => void

  /** `onError` gets the failures of async receivers that no sender waits for. By default they are printed. */
  constructor(options: { onError?: (error: unknown) => void } = {}) {
    checkOptions('A signal', options, { onError: true })
    this.#onError = options.onError ?? console.error
  }

  get hasReceivers(): boolean {
    return this.#receivers.length > 0
  }

  /** Calls `receiver` once at each send, and returns the function that disconnects it. */
  connect(receiver: Receiver<Payload>): () => void {
    if (typeof receiver !== 'function')
      throw new TypeError('connect takes the function to call at each send.')
    if (!this.#receivers.includes(receiver)) this.#receivers = [...this.#receivers, receiver]
    return () => this.disconnect(receiver)
  }

  disconnect(receiver: Receiver<Payload>): void {
    this.#receivers = this.#receivers.filter((other) => other !== receiver)
  }

  /** Calls the receivers in the order that they connected, without waiting for async ones. A throw reaches the sender. */
  send(payload: Payload): void {
    for (const receiver of this.#receivers) {
      const result = receiver(payload)
      if (isThenable(result)) result.then(undefined, this.#onError)
    }
  }

  /** Like `send`, but waits for each async receiver before the next. */
  sendAsync(payload: Payload): MaybePromise<void> {
    return runHooks(this.#receivers, (receiver) => receiver(payload)) as MaybePromise<void>
  }

  /** @internal Like `sendAsync`, where a failure must not keep the other receivers, or the sender, from going on. */
  sendToAll(payload: Payload): MaybePromise<void> {
    return runEveryHook(this.#receivers, (receiver) => receiver(payload), this.#onError)
  }
}
