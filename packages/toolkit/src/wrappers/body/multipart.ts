import { isUtf8 } from 'node:buffer'
import type { Readable } from 'node:stream'
import { BadRequest, RequestEntityTooLarge, UnsupportedMediaType } from '../../exceptions/index.js'
import type { Environ, EnvironHeaders } from '../../gateway/protocol.js'
import { pickParameters, unquote } from '../../http/options-header.js'
import { decodeHeaderText, decoderFor, decodeText } from '../../http/text.js'
import { MultiDict } from '../multi-dict.js'
import { limitOf, type RequestOptions } from '../request-options.js'
import { BodyCache, type Form } from './cache.js'
import { coalesce } from './coalesce.js'
import { codingsOf, decompress } from './compression.js'
import { asClientError } from './decoding.js'
import { FileStorage } from './file-storage.js'
import { checkFormParts, checkMemoryLength } from './limits.js'
import { type PartHeaders, type PartReceiver, PartSplitter } from './part-splitter.js'
import { Spool } from './spool.js'

/** What the headers of one part of a multipart form say. */
interface Part {
  name: string
  /** Only a file has one. */
  filename: string | undefined
  headers: EnvironHeaders
  /** About how much memory the headers take. */
  headerLength: number
}

/** RFC 2046 allows 70 characters. Some clients send more, but a very long boundary slows the search for it. */
const BOUNDARY = /^[\x20-\x7e]{1,200}$/
/** Part headers have an allowance of their own, of at least this, so that a field exactly at the limit passes. */
const MIN_HEADER_ALLOWANCE = 4 * 1024 ** 2
/** What each header and each of its parameters counts for, beside its characters, so that tiny ones can't pile up. */
const ITEM_OVERHEAD = 32
const AS_BROWSERS_WRITE = /^form-data; name=("[^"]*")(?:; filename=("[^"]*"))?$/

/** Reads a multipart form. After a failure, nothing of it is left on disk. */
export async function readMultipart(
  environ: Environ,
  { boundary, charset }: Record<string, string | undefined>,
  options: RequestOptions,
): Promise<Form> {
  const codings = codingsOf(environ.headers)
  const spool = new Spool(environ.connection, options)
  const builder = new FormBuilder(spool, charset, options)
  const maxMemoryLength = limitOf(options, 'maxMemoryLength')
  const chunks = BodyCache.of(environ).stream(options, () => (spool.usesDisk ? 0 : maxMemoryLength))
  let splitter: PartSplitter | undefined
  let contentLength = 0
  try {
    for await (const chunk of coalesce(decompress(chunks, codings, options))) {
      contentLength += chunk.length
      splitter ??= new PartSplitter(checkBoundary(boundary), maxMemoryLength, (headers) =>
        builder.startPart(headers),
      )
      await splitter.write(chunk)
      await builder.storeUploads()
    }
    await splitter?.end()
    return { ...(await builder.finish()), contentLength }
  } catch (error) {
    await spool.remove()
    throw error
  }
}

function checkBoundary(boundary: string | undefined): string {
  if (boundary !== undefined && BOUNDARY.test(boundary)) return boundary
  throw new BadRequest('The multipart Content-Type needs a boundary of 1 to 200 ASCII characters.')
}

/** Reads a part's headers. A part that has no name, or is encoded for mail, is refused. */
function describePart(lines: PartHeaders): Part {
  const headers: EnvironHeaders = Object.create(null)
  let headerLength = 0
  for (const [name, values = []] of Object.entries(lines)) {
    const value = values.join(', ')
    headers[name] = value
    headerLength += name.length + value.length + ITEM_OVERHEAD * value.split(';').length
  }

  const [name, filename] = namesIn(decodeHeaderText(lines['content-disposition']?.[0] ?? ''))
  if (name === undefined) {
    throw new BadRequest('A part of the multipart body has no Content-Disposition header with a name.')
  }
  const encoding = headers['content-transfer-encoding']?.trim().toLowerCase()
  if (encoding === 'base64' || encoding === 'quoted-printable') {
    throw new UnsupportedMediaType(
      `The part ${JSON.stringify(name)} has the Content-Transfer-Encoding ${encoding}. Send its bytes as they are.`,
    )
  }
  return { name: restoreQuotes(name), filename: filename && restoreQuotes(filename), headers, headerLength }
}

/** Browsers and curl leave backslashes bare, so one at the end of a name does not escape its closing quote. */
function namesIn(disposition: string): (string | undefined)[] {
  const [, name, filename] = AS_BROWSERS_WRITE.exec(disposition) ?? []
  if (name === undefined) return pickParameters(disposition, ['name', 'filename'])
  return [unquote(name), filename && unquote(filename)]
}

/** Browsers write a quote in a name as `%22`. */
function restoreQuotes(name: string): string {
  return name.replaceAll('%22', '"')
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
  readonly #form: Omit<Form, 'contentLength'> = {
    fields: new MultiDict(),
    files: new MultiDict(),
    parts: 0,
    memoryLength: 0,
  }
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

  async finish(): Promise<Omit<Form, 'contentLength'>> {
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
