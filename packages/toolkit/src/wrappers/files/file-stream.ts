import { closeSync, fstatSync, read, type Stats } from 'node:fs'
import { promisify } from 'node:util'
import type { ByteSpan, Seekable } from '../response/streamed-body.js'

const CHUNK_LENGTH = 64 * 1024
const readAt = promisify(read)

/** A body that streams an open file, and owns its descriptor. It fails rather than send bytes of another version. */
export class FileStream implements AsyncIterable<Uint8Array>, Seekable {
  /** Lets the file grow while it is sent, as a log does. Only the bytes that it had at first are sent. */
  mayGrow = false

  readonly #descriptor: number
  readonly #path: string
  readonly #stats: Stats
  #span: ByteSpan
  #reading: Promise<unknown> | undefined
  #closed: { result: Promise<void> | void } | undefined

  constructor(descriptor: number, path: string, stats: Stats) {
    this.#descriptor = descriptor
    this.#path = path
    this.#stats = stats
    this.#span = { start: 0, end: stats.size }
  }

  narrowTo({ start, end }: ByteSpan): void {
    this.#span = { start, end }
  }

  async *[Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    try {
      for (let position = this.#span.start; position < this.#span.end; ) {
        const chunk = await this.#read(position, Math.min(CHUNK_LENGTH, this.#span.end - position))
        position += chunk.length
        yield chunk
      }
    } finally {
      await this.close()
    }
  }

  /** Waits for a read in progress, since the descriptor's number may go to another file once it is closed. */
  close(): Promise<void> | void {
    const close = (): void => closeSync(this.#descriptor)
    this.#closed ??= { result: this.#reading ? this.#reading.then(close, close) : close() }
    return this.#closed.result
  }

  async #read(position: number, length: number): Promise<Buffer> {
    if (this.#closed)
      throw new Error(`${this.#path} was closed with its request, and can't be sent after it.`)
    const reading = this.#readUnchanged(position, length)
    this.#reading = reading
    try {
      return await reading
    } finally {
      this.#reading = undefined
    }
  }

  async #readUnchanged(position: number, length: number): Promise<Buffer> {
    const { buffer, bytesRead } = await readAt(
      this.#descriptor,
      Buffer.allocUnsafe(length),
      0,
      length,
      position,
    )
    if (bytesRead > 0 && this.#isUnchanged()) return buffer.subarray(0, bytesRead)
    throw new Error(
      `${this.#path} changed while it was being sent. Replace files by renaming, and send one that grows with etag: false.`,
    )
  }

  /** Leaves out ctime, which moves when the file is unlinked or replaced: its open descriptor is still good then. */
  #isUnchanged(): boolean {
    const { size, mtimeMs } = fstatSync(this.#descriptor)
    return size === this.#stats.size
      ? mtimeMs === this.#stats.mtimeMs
      : this.mayGrow && size > this.#stats.size
  }
}
