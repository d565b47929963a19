import type { Readable, Writable } from 'node:stream'
import { BadRequest } from '../../exceptions/index.js'
import { quote } from '../../http/options-header.js'
import { loadBusboy } from '../../libraries.js'
import { hookBusboy, type PartHeaders } from './busboy-hooks.js'

/** Where a part's bytes go: a field's all at once, and a file's as a stream. */
export type PartReceiver = { onField(bytes: Buffer): void } | { onFile(stream: Readable): void }

/** What busboy is shown in place of a part's own headers, so that it hands over the bytes untouched. */
const AS_FIELD = { 'content-disposition': ['form-data'], 'content-type': ['text/plain; charset=latin1'] }
const AS_FILE = { 'content-disposition': ['form-data'], 'content-type': ['application/octet-stream'] }
const SKIPPED = {}

/**
 * Splits a multipart body into parts with busboy, but leaves their headers to `onPart`: by itself busboy
 * silently skips a part whose headers it dislikes, and misreads or drops text that is not UTF-8.
 */
export class PartSplitter {
  readonly #parser: Writable
  readonly #closed: Promise<void>
  #receiver: PartReceiver | undefined
  #failure: { error: unknown } | undefined

  /** A field longer than `maxFieldLength` is cut one byte past it, so that its receiver can tell. */
  constructor(boundary: string, maxFieldLength: number, onPart: (headers: PartHeaders) => PartReceiver) {
    const parser = loadBusboy()({
      headers: { 'content-type': `multipart/form-data; boundary=${quote(boundary)}` },
      limits: { fieldSize: Math.floor(maxFieldLength) + 1 },
      // The caller empties the file streams after each write, so they never need to hold a write up.
      fileHwm: Number.MAX_SAFE_INTEGER,
    })
    hookBusboy(parser, (headers) => {
      this.#receiver = undefined
      this.#guard(() => {
        this.#receiver = onPart(headers)
      })
      if (this.#receiver === undefined) return SKIPPED
      return 'onFile' in this.#receiver ? AS_FILE : AS_FIELD
    })
    parser.on('field', (_name, value) => {
      const receiver = this.#receiver
      if (receiver && 'onField' in receiver) this.#guard(() => receiver.onField(Buffer.from(value, 'latin1')))
    })
    parser.on('file', (_name, stream) => {
      // The parser reports the same error.
      stream.on('error', () => {})
      if (this.#receiver && 'onFile' in this.#receiver) this.#receiver.onFile(stream)
    })
    parser.on('error', (cause: Error) => {
      this.#failure ??= {
        error: new BadRequest(`The multipart body is malformed. ${cause.message}.`, { cause }),
      }
    })
    this.#closed = new Promise((resolve) => parser.once('close', resolve))
    this.#parser = parser
  }

  /** Parses the next chunk. Throws what a receiver threw, or a 400 if the body is malformed. */
  async write(chunk: Buffer): Promise<void> {
    await new Promise((resolve) => this.#parser.write(chunk, resolve))
    if (this.#failure) throw this.#failure.error
  }

  /** Throws a 400 unless the body was complete. Every file stream must have been emptied. */
  async end(): Promise<void> {
    this.#parser.end()
    await this.#closed
    if (this.#failure) throw this.#failure.error
  }

  /** Keeps an error for `write` to throw, since one thrown through busboy would leave it half-way. */
  #guard(work: () => void): void {
    try {
      if (!this.#failure) work()
    } catch (error) {
      this.#failure = { error }
    }
  }
}
