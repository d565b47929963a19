import type { Chunk } from './protocol.js'

/** A body of one chunk with a `close`. The server sends it in one write, as it would the bare chunk. */
export class WholeBody implements Iterable<Chunk> {
  readonly chunk: Chunk
  #close: (() => unknown) | undefined

  constructor(chunk: Chunk, close: () => unknown) {
    this.chunk = chunk
    this.#close = close
  }

  close(): unknown {
    const close = this.#close
    this.#close = undefined
    return close?.()
  }

  *[Symbol.iterator](): Iterator<Chunk> {
    yield this.chunk
  }
}
