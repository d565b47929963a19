import type { Transform } from 'node:stream'
import type { BrotliOptions, ZlibOptions } from 'node:zlib'
import type { ChunkSource } from '../gateway/body.js'
import { BodyReader } from '../gateway/body-reader.js'
import { toBuffer } from '../gateway/chunks.js'
import type { Body, Chunk } from '../gateway/protocol.js'
import { lazy } from '../lazy.js'

const zlib = lazy(() => process.getBuiltinModule('node:zlib'))

/** An encoding that `compress` can write. */
export type ContentEncoding = 'br' | 'gzip' | 'deflate'

const BATCH_LENGTH = 32 * 1024
const NOT_YET = Symbol('not yet')

/** Compresses a whole body at once. */
export function encodeWhole(body: Chunk, encoding: ContentEncoding, level: number | undefined): Buffer {
  if (encoding === 'br') return zlib().brotliCompressSync(body, brotliOptions(level))
  return encoding === 'gzip' ? zlib().gzipSync(body, { level }) : zlib().deflateSync(body, { level })
}

/** Brotli's own default is meant for build steps, and its window would cost megabytes for each stream. */
function brotliOptions(level = 4): BrotliOptions {
  const { BROTLI_PARAM_QUALITY, BROTLI_PARAM_LGWIN } = zlib().constants
  return { params: { [BROTLI_PARAM_QUALITY]: level, [BROTLI_PARAM_LGWIN]: 18 } }
}

/** A stream that flushes after each write. */
function createStream(encoding: ContentEncoding, level: number | undefined): Transform {
  const { constants, createBrotliCompress, createDeflate, createGzip } = zlib()
  if (encoding === 'br') {
    return createBrotliCompress({ ...brotliOptions(level), flush: constants.BROTLI_OPERATION_FLUSH })
  }
  const options: ZlibOptions = { level, flush: constants.Z_SYNC_FLUSH }
  return encoding === 'gzip' ? createGzip(options) : createDeflate(options)
}

/** Compresses a body as it is read. Whenever the body pauses, the client can decode all that it has given. */
export class Encoder implements ChunkSource {
  readonly #reader: BodyReader
  readonly #create: () => Transform
  #stream: Transform | undefined
  #output: Buffer[] = []
  /** A read that had not finished when its batch left. */
  #ahead: Promise<Chunk | undefined> | undefined
  #ended = false

  constructor(body: Body, encoding: ContentEncoding, level: number | undefined) {
    this.#reader = new BodyReader(body)
    this.#create = () => createStream(encoding, level)
  }

  async read(): Promise<Chunk | undefined> {
    if (this.#ended) return undefined
    const batch = await this.#readBatch()
    if (this.#ended) return undefined
    this.#ended = batch === undefined
    return this.#encode(batch)
  }

  close(): unknown {
    this.#ended = true
    this.#stream?.destroy()
    return this.#reader.close()
  }

  /** Joins the chunks that are ready, since a flush after each small one would undo the compression. */
  async #readBatch(): Promise<Buffer | undefined> {
    let chunk = await (this.#ahead ?? this.#reader.read())
    this.#ahead = undefined
    if (chunk === undefined) return undefined
    const chunks: Buffer[] = []
    const pause = new Promise<typeof NOT_YET>((resolve) => setImmediate(resolve, NOT_YET))
    for (let length = 0; ; ) {
      // A copy, since a body may fill the same buffer again.
      const bytes = typeof chunk === 'string' ? toBuffer(chunk) : Buffer.from(chunk)
      chunks.push(bytes)
      length += bytes.length || 1
      if (length >= BATCH_LENGTH) break
      this.#ahead = (async () => this.#reader.read())()
      // The end, or a failure, is left for the next batch, so that this one is sent first.
      const next = await Promise.race([this.#ahead.catch(() => undefined), pause])
      if (next === NOT_YET || next === undefined) break
      this.#ahead = undefined
      chunk = next
    }
    return Buffer.concat(chunks)
  }

  /** What the stream makes of `input`, or of the end. */
  #encode(input: Buffer | undefined): Promise<Buffer> {
    this.#stream ??= this.#create().on('data', (bytes: Buffer) => this.#output.push(bytes))
    const stream = this.#stream
    return new Promise((resolve, reject) => {
      const done = (): void => {
        stream.off('error', reject).off('close', done)
        // Whatever the stream has not yet emitted goes to the listener now.
        while (!stream.destroyed && stream.read() !== null);
        resolve(Buffer.concat(this.#output.splice(0)))
      }
      stream.once('error', reject).once('close', done)
      if (input === undefined) stream.end()
      else stream.write(input, (error) => error || done())
    })
  }
}
