/** The key of a method that a server's `input` may have. */
export const PULL: unique symbol = Symbol('pull')

/** Hears of the next step of a request's body. */
export interface InputListener {
  resolve(step: IteratorResult<Uint8Array, undefined>): void
  reject(error: unknown): void
}

/** An input that can hand over its next chunk without a promise, of which a small body would need several. */
export interface PromptInput {
  /** Like `next()`. The listener may be called at once, and outside the caller's async context. */
  [PULL](listener: InputListener): void
}
