import { RequestEntityTooLarge } from '../../exceptions/index.js'
import { type CallbackInput, type InputListener, PULL } from '../../gateway/callback-input.js'
import type { Environ, EnvironHeaders } from '../../gateway/protocol.js'
import { asBuffer } from '../../http/text.js'
import type { MultiDict } from '../multi-dict.js'
import type { RequestOptions } from '../request-options.js'
import { codingsOf, decompressWhole } from './compression.js'
import type { FileStorage } from './file-storage.js'
import {
  checkContentLength,
  checkMemoryLength,
  declaredLength,
  maxWholeLength,
  smallLength,
} from './limits.js'

const CACHE = Symbol('ampoule.bodyCache')
const EMPTY: Buffer = Buffer.alloc(0)

type Input = Environ['input'] & Partial<CallbackInput> & { [CACHE]?: BodyCache }

/** A parsed form, and how it measures against the limits. */
export interface Form {
  fields: MultiDict
  files: MultiDict<FileStorage>
  parts: number
  /** Bytes in the body, once it is decompressed. */
  contentLength: number
  /** Bytes in the fields. */
  memoryLength: number
}

/** The body from its first byte, even if a `Request` has read it. For code that passes a request on; no limit applies. */
export function rawBody(environ: Environ): AsyncIterable<Uint8Array> {
  return BodyCache.find(environ)?.stream({ maxContentLength: null }) ?? environ.input
}

/** The only reader of an exchange's input. It holds what has arrived, so that many can read it, each with its own limits. */
export class BodyCache implements InputListener {
  /** The form, from when it is first asked for. */
  form: Promise<Form> | undefined
  /** The form, once it has been read. */
  loadedForm: Form | undefined

  readonly #input: Input
  readonly #declared: number | undefined
  #iterator: AsyncIterator<Uint8Array> | undefined
  /** Holds the body from `#dropped` to `#received`. One buffer, since a list of tiny chunks would dwarf their bytes. */
  #buffer = EMPTY
  #dropped = 0
  #received = 0
  /** A body up to this length is wanted whole, so streaming must not drop any of it. */
  #wanted = 0
  #ended = false
  #failure: { error: unknown } | undefined
  /** The readers that wait for the next chunk. */
  #waiting: (() => void)[] | undefined

  private constructor(environ: Environ) {
    this.#input = environ.input
    this.#declared = declaredLength(environ.headers)
  }

  /** The cache of this exchange. It is kept on the input, which copies of an environ share. */
  static of(environ: Environ): BodyCache {
    const input: Input = environ.input
    input[CACHE] ??= new BodyCache(environ)
    return input[CACHE]
  }

  /** The cache of this exchange, if anything has asked for its body. */
  static find(environ: Environ): BodyCache | undefined {
    return (environ.input as Input)[CACHE]
  }

  /** The least that the body's length can be, going by its header and by what has arrived. */
  get length(): number {
    return Math.max(this.#received, this.#declared ?? 0)
  }

  /** Whether the body can still be read from its start. */
  get isReplayable(): boolean {
    return this.#dropped === 0
  }

  /**
   * Reads the whole body, and gives what `convert` makes of it. Callbacks keep this, the hot path, to one promise.
   * `convert` may be called outside the caller's async context.
   */
  read<T>(options: RequestOptions, convert: (bytes: Buffer) => T | Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const maxLength = maxWholeLength(options)
      const step = (): void => {
        try {
          if (this.length > maxLength) {
            checkContentLength(this.length, options)
            checkMemoryLength(this.length, options)
          }
          if (this.#failure) throw this.#failure.error
          if (!this.isReplayable) throw alreadyStreamed()
          if (maxLength > this.#wanted) this.#wanted = maxLength
          if (this.#ended) resolve(convert(this.#heldFrom(0)))
          else this.#pull(step)
        } catch (error) {
          reject(error)
        }
      }
      step()
    })
  }

  /** Reads the whole body, and undoes the `Content-Encoding` in `headers`. */
  readDecompressed(headers: EnvironHeaders, options: RequestOptions): Promise<Buffer> {
    return this.read(options, (bytes) =>
      headers['content-encoding'] ? decompressWhole(bytes, codingsOf(headers), options) : bytes,
    )
  }

  /** Yields the body from its start. Once it is longer than `keptLength()`, what has been yielded is dropped. */
  async *stream(
    options: RequestOptions,
    keptLength = (): number => smallLength(options),
  ): AsyncGenerator<Buffer> {
    let position = 0
    for (;;) {
      checkContentLength(this.length, options)
      if (this.#failure) throw this.#failure.error
      if (position < this.#dropped) throw alreadyStreamed()
      if (position < this.#received) {
        const chunk = this.#heldFrom(position)
        position = this.#received
        if (position > Math.max(this.#wanted, keptLength()) || !this.isReplayable) this.#drop()
        yield chunk
      } else if (this.#ended) return
      else await new Promise<void>((resolve) => this.#pull(resolve))
    }
  }

  /** Takes the next step of the input. */
  resolve(step: IteratorResult<Uint8Array>): void {
    try {
      if (step.done) this.#ended = true
      else this.#append(asBuffer(step.value))
    } catch (error) {
      this.#failure = { error }
    }
    this.#wake()
  }

  /** Takes the failure of the input. */
  reject(error: unknown): void {
    this.#failure = { error }
    this.#wake()
  }

  #heldFrom(position: number): Buffer {
    const length = this.#received - this.#dropped
    const start = position - this.#dropped
    return start === 0 && length === this.#buffer.length ? this.#buffer : this.#buffer.subarray(start, length)
  }

  #drop(): void {
    this.#buffer = EMPTY
    this.#dropped = this.#received
  }

  /** Calls `then` after the next chunk, the end or a failure. Readers that ask at once share one read. */
  #pull(then: () => void): void {
    if (this.#waiting) {
      this.#waiting.push(then)
      return
    }
    this.#waiting = [then]
    const input = this.#input
    if (input[PULL]) {
      input[PULL](this)
      return
    }
    try {
      this.#iterator ??= input[Symbol.asyncIterator]()
      this.#iterator.next().then(
        (step) => this.resolve(step),
        (error) => this.reject(error),
      )
    } catch (error) {
      this.reject(error)
    }
  }

  #wake(): void {
    const waiting = this.#waiting ?? []
    this.#waiting = undefined
    for (const resume of waiting) resume()
  }

  #append(chunk: Buffer): void {
    const held = this.#received - this.#dropped
    if (held === 0) this.#buffer = chunk
    else {
      if (held + chunk.length > this.#buffer.length) this.#grow(held, held + chunk.length)
      chunk.copy(this.#buffer, held)
    }
    this.#received += chunk.length
  }

  /** The declared length only caps growth: a client must send bytes to be given memory. */
  #grow(held: number, needed: number): void {
    const declared = this.#declared ?? 0
    const larger = Buffer.allocUnsafe(declared >= needed ? Math.min(declared, needed * 4) : needed * 2)
    this.#buffer.copy(larger, 0, 0, held)
    this.#buffer = larger
  }
}

/** A 413 rather than a server error, since a shorter body would have been kept. */
function alreadyStreamed(): RequestEntityTooLarge {
  return new RequestEntityTooLarge(
    'The request body was read as a stream or spooled to disk, and is too large to be read again. ' +
      'To read it twice, the app must call request.bytes() first.',
  )
}
