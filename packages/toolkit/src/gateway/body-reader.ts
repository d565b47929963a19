import { Readable } from 'node:stream'
import { describe, isChunk, isIterable } from './chunks.js'
import { ensure, isThenable, type MaybePromise } from './maybe-promise.js'
import type { Body, Chunk, Closable } from './protocol.js'

type Chunks = Exclude<Body, Chunk>
type Step = IteratorResult<unknown>

/**
 * How long closing waits for an iterator that is in the middle of an `await`. A generator can't be interrupted
 * there, and one that waits for an event that never comes must not hold up clean-up for ever.
 */
const STALLED_ITERATOR_MS = 1000

/** A body gave something that is not a chunk. */
export class InvalidChunk extends TypeError {}

/** Pulls a body's chunks one at a time, and closes the body exactly once. */
export class BodyReader {
  readonly #body: Chunks
  #iterator: Iterator<unknown> | AsyncIterator<unknown> | undefined
  #finished = false
  #closed: { result: MaybePromise<unknown> } | undefined
  /** Set while a read is waiting: ends that read. */
  #interrupt: ((end: undefined) => void) | undefined

  constructor(body: Body) {
    if (!isChunk(body) && !isIterable(body)) {
      throw new TypeError(`A body must be a string, bytes or an iterable of them, not ${describe(body)}.`)
    }
    this.#body = isChunk(body) ? [body] : body
    // A stream that fails before it is read would crash the process. Reading it still throws its error.
    if (body instanceof Readable) body.on('error', () => {})
  }

  /** The next chunk, or `undefined` at the end and once the reader is closed. */
  read(): MaybePromise<Chunk | undefined> {
    if (this.#finished || this.#closed) return undefined
    this.#iterator ??= iterate(this.#body)
    const step = this.#iterator.next()
    if (!isThenable(step)) return this.#take(step)
    return new Promise<Step | undefined>((resolve, reject) => {
      this.#interrupt = resolve
      step.then(resolve, reject)
    })
      .finally(() => {
        this.#interrupt = undefined
      })
      .then((settled) => settled && this.#take(settled))
  }

  /** Ends a started iterator, then calls the body's `close`. Later calls only wait for the first. */
  close(): MaybePromise<unknown> {
    if (this.#closed) return this.#closed.result
    this.#closed = { result: undefined }
    this.#closed.result = ensure(
      () => this.#endIterator(),
      () => (this.#body instanceof Readable ? undefined : (this.#body as Closable).close?.()),
    )
    return this.#closed.result
  }

  #take(step: Step): Chunk | undefined {
    if (step.done) {
      this.#finished = true
      return undefined
    }
    if (isChunk(step.value)) return step.value
    throw new InvalidChunk(`A body's chunks must be strings or bytes, not ${describe(step.value)}.`)
  }

  #endIterator(): unknown {
    const interrupt = this.#interrupt
    interrupt?.(undefined)
    if (this.#body instanceof Readable) return destroy(this.#body)
    if (this.#finished) return undefined
    if (isWebStream(this.#body)) this.#iterator ??= iterate(this.#body)
    const ending = this.#iterator?.return?.()
    return interrupt && isThenable(ending) ? waitAtMost(ending, STALLED_ITERATOR_MS) : ending
  }
}

function iterate(body: Chunks): Iterator<unknown> | AsyncIterator<unknown> {
  if (isWebStream(body)) {
    // A web stream's own iterator would queue the cancellation behind a read that may never end.
    const reader = body.getReader()
    const end = (): Step => ({ done: true, value: undefined })
    return { next: () => reader.read() as Promise<Step>, return: () => reader.cancel().then(end, end) }
  }
  return Symbol.asyncIterator in body ? body[Symbol.asyncIterator]() : body[Symbol.iterator]()
}

function isWebStream(body: object): body is ReadableStream {
  return typeof (body as ReadableStream).getReader === 'function'
}

function destroy(stream: Readable): unknown {
  if (stream.closed) return undefined
  const closed = new Promise((resolve) => stream.once('close', resolve))
  stream.destroy()
  return stream.closed ? undefined : waitAtMost(closed, STALLED_ITERATOR_MS)
}

function waitAtMost(work: PromiseLike<unknown>, milliseconds: number): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, milliseconds)
    Promise.resolve(work)
      .then(resolve, reject)
      .finally(() => clearTimeout(timer))
  })
}
