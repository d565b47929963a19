// A faster way to read a request's body, which a server may offer on `environ.input` beside async iteration.

/** The key of the method that asks for the next chunk. */
export const PULL: unique symbol = Symbol('pull')

/** Receives the next chunk of a request's body, its end, or the error that stopped it. */
export interface InputListener {
  resolve(step: IteratorResult<Uint8Array, undefined>): void
  reject(error: unknown): void
}

/** An input that passes its chunks to a callback, which saves the several promises that even a small body costs. */
export interface CallbackInput {
  /** Like `next()`. The listener may be called at once, and outside the caller's async context. */
  [PULL](listener: InputListener): void
}
