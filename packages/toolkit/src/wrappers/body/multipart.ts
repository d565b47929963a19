import { isUtf8 } from 'node:buffer'
import type { Readable } from 'node:stream'
import { BadRequest, RequestEntityTooLarge } from '../../exceptions/index.js'
import type { Environ } from '../../gateway/protocol.js'
import { pickParameters } from '../../http/options-header.js'
import { decoderFor, decodeText } from '../../http/text.js'
import { MultiDict } from '../multi-dict.js'
import { limitOf, type RequestOptions } from '../request-options.js'
import type { PartHeaders } from './busboy-hooks.js'
import { BodyCache } from './cache.js'
import { coalesce } from './coalesce.js'
import { asClientError } from './decoding.js'
import { FileStorage } from './file-storage.js'
import type { Form } from './form.js'
import { checkFormParts, checkMemoryLength } from './limits.js'
import { describePart, type Part } from './part.js'
import { type PartReceiver, PartSplitter } from './part-splitter.js'
import { Spool } from './spool.js'

/** RFC 2046 allows 70 characters. Some clients send more, but a very long boundary slows the search for it. */
const BOUNDARY = /^[\x20-\x7e]{1,200}$/
/** Part headers have an allowance of their own, of at least this, so that a field exactly at the limit passes. */
const MIN_HEADER_ALLOWANCE = 4 * 1024 ** 2

/** Reads a multipart form. After a failure, nothing of it is left on disk. */
export async function readMultipart(
  environ: Environ,
  { boundary, charset }: Record<string, string | undefined>,
  options: RequestOptions,
): Promise<Form> {
  const spool = new Spool(environ.connection, options)
  const builder = new FormBuilder(spool, charset, options)
  const maxMemoryLength = limitOf(options, 'maxMemoryLength')
  const chunks = BodyCache.of(environ).stream(options, () => (spool.usesDisk ? 0 : maxMemoryLength))
  let splitter: PartSplitter | undefined
  try {
    for await (const chunk of coalesce(chunks)) {
      splitter ??= new PartSplitter(checked(boundary), maxMemoryLength, (headers) =>
        builder.startPart(headers),
      )
      await splitter.write(chunk)
      await builder.storeUploads()
    }
    await splitter?.end()
    return await builder.finish()
  } catch (error) {
    await spool.remove()
    throw error
  }
}

function checked(boundary: string | undefined): string {
  if (boundary !== undefined && BOUNDARY.test(boundary)) return boundary
  throw new BadRequest('The multipart Content-Type needs a boundary of 1 to 200 ASCII characters.')
}

/** A field is what the user typed, not a document: only UTF-16 and UTF-32 start with a byte order mark. */
function decodeField(bytes: Buffer, charset: string | undefined): string {
  return /^utf-?(?:16|32)/i.test(charset ?? '') ? decodeText(bytes, charset) : decoderFor(charset)(bytes)
}

/** Empties `stream`. From Node 26 on, a bare `read()` gives only the first of the chunks that it holds. */
function takeAll(stream: Readable): Buffer | null {
  const bytes: Buffer | null = stream.read(stream.readableLength)
  // A stream finds that it has ended only when it is asked for more.
  stream.read()
  return bytes
}

/** Gathers parts into a form, within the limits. */
class FormBuilder {
  readonly #form: Form = { fields: new MultiDict(), files: new MultiDict(), parts: 0, memoryLength: 0 }
  readonly #spool: Spool
  readonly #charset: string | undefined
  readonly #options: RequestOptions
  /** Files that are not yet stored in full. All but the last have arrived whole. */
  #uploads: { part: Part; stream: Readable }[] = []
  /** Decoded last, since the field that names their charset may come after them. */
  readonly #fields: { name: string; bytes: Buffer; charset: string | undefined }[] = []
  #headerLength = 0

  constructor(spool: Spool, charset: string | undefined, options: RequestOptions) {
    this.#spool = spool
    this.#charset = charset
    this.#options = options
  }

  startPart(headers: PartHeaders): PartReceiver {
    checkFormParts(++this.#form.parts, this.#options)
    const part = describePart(headers)
    this.#headerLength += part.headerLength
    if (this.#headerLength > Math.max(MIN_HEADER_ALLOWANCE, limitOf(this.#options, 'maxMemoryLength'))) {
      throw new RequestEntityTooLarge("The headers of the form's parts are too large to hold in memory.")
    }
    if (part.filename === undefined) return { onField: (bytes) => this.#addField(part, bytes) }
    return { onFile: (stream) => this.#uploads.push({ part, stream }) }
  }

  /** Moves what has arrived into the spool, one file after another, so that only one is ever open. */
  async storeUploads(): Promise<void> {
    const last = this.#uploads.at(-1)
    for (const upload of this.#uploads) {
      const bytes = takeAll(upload.stream)
      if (bytes) await this.#spool.write(bytes)
      if (upload !== last) await this.#addFile(upload.part)
    }
    this.#uploads = last ? [last] : []
  }

  async finish(): Promise<Form> {
    this.#decodeFields()
    for (const { part } of this.#uploads) await this.#addFile(part)
    return this.#form
  }

  #addField({ name, headers }: Part, bytes: Buffer): void {
    this.#form.memoryLength += bytes.length
    checkMemoryLength(this.#form.memoryLength, this.#options)
    const [charset = this.#charset] = pickParameters(headers['content-type'] ?? '', ['charset'])
    this.#fields.push({ name, bytes, charset })
  }

  /** Browsers label no part. A form in a legacy charset names it in a `_charset_` field (RFC 7578, section 4.6). */
  #decodeFields(): void {
    const legacy = this.#fields.find(({ name }) => name === '_charset_')?.bytes.toString('latin1', 0, 40)
    for (const { name, bytes, charset } of this.#fields.splice(0)) {
      try {
        this.#form.fields.append(name, decodeField(bytes, charset ?? (isUtf8(bytes) ? undefined : legacy)))
      } catch (error) {
        throw asClientError(error, `The form field ${JSON.stringify(name)}`)
      }
    }
  }

  async #addFile({ name, filename, headers }: Part): Promise<void> {
    const content = await this.#spool.endFile()
    const isInputLeftEmpty = filename === '' && content.size === 0
    if (!isInputLeftEmpty)
      this.#form.files.append(name, new FileStorage(content, { name, filename, headers }))
  }
}
