import { checkOptions, type OptionNames } from '../options.js'
import { BodyReader } from './body-reader.js'
import { isChunk, toBuffer } from './chunks.js'
import { andThen, ensure, type MaybePromise } from './maybe-promise.js'
import type { Body, Chunk } from './protocol.js'

/** Where a streamed body gets its chunks. `undefined` is the end; `close` must be safe to call twice. */
export interface ChunkSource {
  read(): MaybePromise<Chunk | undefined>
  close(): unknown
}

/** A streamed body that can always be closed, started or not. */
export interface ClosableBody extends AsyncIterable<Chunk> {
  close(): unknown
}

/** What `mapBody` does beside mapping chunks. */
export interface MapBodyOptions {
  /** Runs after the last chunk, and may give one more. It doesn't run if the body is cut short. */
  end?(): MaybePromise<Chunk | void>
  /** Runs once, after the wrapped body has closed, whatever happens. */
  close?(): unknown
}

/** When the `close` of `withClose` may run. */
export interface WithCloseOptions {
  /** Lets a busy server run it just before it writes a whole string, which can then go out in a burst. */
  early?: boolean
}

const MAP_BODY_OPTIONS: OptionNames<MapBodyOptions> = { end: true, close: true }
const WITH_CLOSE_OPTIONS: OptionNames<WithCloseOptions> = { early: true }

/** A body of one chunk with a `close`. The server sends it in one write, as it would the bare chunk. */
export class WholeBody implements Iterable<Chunk> {
  readonly chunk: Chunk
  /** Whether `close` may run before the chunk has been written. */
  readonly closesEarly: boolean
  #close: (() => unknown) | undefined
  #closing: unknown

  constructor(chunk: Chunk, close: () => unknown, closesEarly = false) {
    this.chunk = chunk
    this.closesEarly = closesEarly
    this.#close = close
  }

  /** Runs the callback once. Later calls give the same result, so that they can wait for it too. */
  close(): unknown {
    const close = this.#close
    this.#close = undefined
    if (close) this.#closing = close()
    return this.#closing
  }

  *[Symbol.iterator](): Iterator<Chunk> {
    yield this.chunk
  }
}

/** Makes a body of `source`. Unlike a generator, it passes an early end on at once, even during a read. */
export function bodyFrom(source: ChunkSource): ClosableBody {
  const iterator: AsyncIterator<Chunk> = {
    async next() {
      const value = await source.read()
      return value === undefined ? { done: true, value } : { done: false, value }
    },
    async return() {
      await source.close()
      return { done: true, value: undefined }
    },
  }
  return { [Symbol.asyncIterator]: () => iterator, close: () => source.close() }
}

/** Passes each chunk of `body` through `map`, which may return nothing to keep it. Closing the result closes `body`. */
export function mapBody(
  body: Body,
  map: (chunk: Chunk) => MaybePromise<Chunk | void>,
  options: MapBodyOptions = {},
): ClosableBody {
  checkOptions('mapBody', options, MAP_BODY_OPTIONS)
  const reader = new BodyReader(body)
  let ended = false
  let closed: { result: unknown } | undefined
  const finish = (): MaybePromise<Chunk | undefined> => {
    if (ended || closed) return undefined
    ended = true
    return andThen(options.end?.(), (last) => last ?? undefined)
  }
  return bodyFrom({
    read: () =>
      andThen(reader.read(), (chunk) =>
        chunk === undefined ? finish() : andThen(map(chunk), (mapped) => mapped ?? chunk),
      ),
    close() {
      if (closed) return closed.result
      closed = { result: undefined }
      closed.result = ensure(
        () => reader.close(),
        () => options.close?.(),
      )
      return closed.result
    },
  })
}

/** `body` unchanged, but for `close`, which runs once after it has closed. A whole body is still sent in one write. */
export function withClose(body: Body, close: () => unknown, options?: WithCloseOptions): Body {
  checkOptions('withClose', options, WITH_CLOSE_OPTIONS)
  const early = options?.early === true
  if (isChunk(body)) return new WholeBody(body, close, early)
  if (body instanceof WholeBody)
    return new WholeBody(body.chunk, () => ensure(() => body.close(), close), early && body.closesEarly)
  return mapBody(body, () => {}, { close })
}

/** The one chunk of a body that is sent whole, with or without a `close`. A streamed body gives `undefined`. */
export function wholeChunk(body: Body): Chunk | undefined {
  if (isChunk(body)) return body
  return body instanceof WholeBody ? body.chunk : undefined
}

/** Drops a body that will not be sent, releasing what it holds. */
export function closeBody(body: Body): MaybePromise<void> {
  return isChunk(body) ? undefined : andThen(new BodyReader(body).close(), () => {})
}

/** Reads all that `source` has into memory, and closes it. */
export async function readAll(source: ChunkSource): Promise<Buffer> {
  const chunks: Buffer[] = []
  try {
    for (let chunk = await source.read(); chunk !== undefined; chunk = await source.read()) {
      // A copy, since a body may fill the same buffer again.
      chunks.push(typeof chunk === 'string' ? toBuffer(chunk) : Buffer.from(chunk))
    }
  } finally {
    await source.close()
  }
  return Buffer.concat(chunks)
}
