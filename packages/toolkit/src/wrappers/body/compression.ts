// Request bodies with a Content-Encoding. They are decompressed off the main thread, and never past the limits.
import { pipeline, Readable, type Transform } from 'node:stream'
import type { Zlib } from 'node:zlib'
import { BadRequest, RequestEntityTooLarge, UnsupportedMediaType } from '../../exceptions/index.js'
import type { EnvironHeaders } from '../../gateway/protocol.js'
import { parseListHeader } from '../../http/options-header.js'
import { decoderFor } from '../../http/text.js'
import { lazy } from '../../lazy.js'
import { limitOf, type RequestOptions } from '../request-options.js'
import { checkContentLength, checkMemoryLength } from './limits.js'

/** A kind of compression that can be undone. */
export type Coding = 'gzip' | 'deflate' | 'br'

type Chunks = AsyncIterable<Buffer> | Iterable<Buffer>

const loadZlib = lazy(() => process.getBuiltinModule('node:zlib'))

/** What clients write for "not compressed", beside the name of a charset. */
const NO_CODING = /^(?:identity|none|binary|text|[78]bit)$/
const MAX_CODINGS = 2
/** How many times its compressed size a body may be, once it is too long for memory. It keeps a tiny one from filling the disk. */
const MAX_RATIO = 100
const ZLIB_OPTIONS = { chunkSize: 64 * 1024 }

/** The codings of a body, in the order in which to undo them. Throws a 415 for one that is not supported. */
export function codingsOf(headers: EnvironHeaders): Coding[] {
  const header = headers['content-encoding']
  const codings: Coding[] = []
  for (const name of parseListHeader(header?.toLowerCase())) {
    if (name === 'gzip' || name === 'deflate' || name === 'br') codings.unshift(name)
    else if (name === 'x-gzip') codings.unshift('gzip')
    else if (!NO_CODING.test(name) && !isCharset(name)) throw unsupported(header)
  }
  if (codings.length > MAX_CODINGS) throw unsupported(header)
  return codings
}

/** Decompresses a body as it arrives. The limits count the bytes that come out. */
export function decompress(chunks: Chunks, codings: readonly Coding[], options: RequestOptions): Chunks {
  let sentLength = 0
  async function* sent(): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      sentLength += chunk.length
      yield chunk
    }
  }
  const checkLength = (length: number): void => {
    checkContentLength(length, options)
    const limit = limitOf(options, 'maxMemoryLength')
    if (length <= limit || length <= sentLength * MAX_RATIO) return
    throw new RequestEntityTooLarge(
      `Decompressed, the request body is over the limit of ${limit} bytes, and over ${MAX_RATIO} times its compressed size. Send it uncompressed.`,
    )
  }
  if (codings.length === 0) return chunks
  return codings.reduce((input, coding) => undo(coding, input, checkLength), sent())
}

/** Decompresses a body that is wanted whole. */
export async function decompressWhole(
  bytes: Buffer,
  codings: readonly Coding[],
  options: RequestOptions,
): Promise<Buffer> {
  if (codings.length === 0 || bytes.length === 0) return bytes
  const chunks: Buffer[] = []
  let length = 0
  for await (const chunk of decompress([bytes], codings, options)) {
    length += chunk.length
    checkMemoryLength(length, options)
    chunks.push(chunk)
  }
  return Buffer.concat(chunks, length)
}

async function* undo(
  coding: Coding,
  input: AsyncGenerator<Buffer>,
  checkLength: (length: number) => void,
): AsyncGenerator<Buffer> {
  const first = await input.next()
  if (first.done) return
  const decoder = createDecoder(coding, first.value[0] ?? 0)
  let inputLength = first.value.length
  async function* wholeInput(): AsyncGenerator<Buffer> {
    yield first.value
    for await (const chunk of input) {
      inputLength += chunk.length
      yield chunk
    }
  }
  // A failure of either stream is thrown by the loop below.
  pipeline(Readable.from(wholeInput(), { objectMode: false }), decoder, () => {})
  let length = 0
  try {
    for await (const chunk of decoder) {
      length += chunk.length
      checkLength(length)
      yield chunk
    }
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException
    if (!/^(?:Z_|ERR__|ERR_BROTLI)/.test(String(code))) throw cause
    throw new BadRequest(`The request body is not valid ${coding} data: ${message}.`, { cause })
  }
  if (decoder.bytesWritten < inputLength) {
    throw new BadRequest(`The request body has more bytes after the end of its ${coding} data.`)
  }
}

function createDecoder(coding: Coding, firstByte: number): Transform & Zlib {
  const zlib = loadZlib()
  if (coding === 'br') return zlib.createBrotliDecompress(ZLIB_OPTIONS)
  if (coding === 'deflate') {
    // The standard wants zlib's header before the data, but some clients leave it out.
    const hasHeader = (firstByte & 0x8f) === 0x08
    return hasHeader ? zlib.createInflate(ZLIB_OPTIONS) : zlib.createInflateRaw(ZLIB_OPTIONS)
  }
  if (firstByte === 0x1f) return zlib.createGunzip(ZLIB_OPTIONS)
  throw new UnsupportedMediaType('The Content-Encoding is gzip, but the request body is not in that format.')
}

function isCharset(name: string): boolean {
  try {
    decoderFor(name)
    return true
  } catch {
    return false
  }
}

function unsupported(header: string | undefined): UnsupportedMediaType {
  return new UnsupportedMediaType(
    `The Content-Encoding ${JSON.stringify(header)} is not supported. Use gzip, deflate, br or none.`,
    { headers: { 'Accept-Encoding': 'gzip, deflate, br' } },
  )
}
