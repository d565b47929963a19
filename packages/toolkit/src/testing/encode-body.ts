import { describe, isChunk, toBuffer } from '../gateway/chunks.js'
import type { Body, Chunk } from '../gateway/protocol.js'
import { dumpJson as defaultDumpJson } from '../http/json.js'
import { parseOptionsHeader } from '../http/options-header.js'
import { loadMime } from '../libraries.js'
import { checkOptions } from '../options.js'
import { FileStorage } from '../wrappers/body/file-storage.js'
import type { Fields, RequestInput, Upload } from './request-options.js'

/** A request's body, with what its headers should say of it. */
interface EncodedBody {
  body: Body
  type?: string
  length?: number
}

type Part = Chunk | Blob | FileStorage

const URLENCODED = 'application/x-www-form-urlencoded'
const MULTIPART = /^multipart\/form-data\s*(?:;|$)/i

/** The body that `input` describes, if it has one. `type` is the `Content-Type` that was asked for. */
export function encodeBody(
  { body, json, form, files, dumpJson = defaultDumpJson }: RequestInput,
  type?: string,
): EncodedBody | undefined {
  if ([body, json, form ?? files].filter((given) => given !== undefined).length > 1) {
    throw new TypeError('A request has one body: give only one of body, json, and form with files.')
  }
  if (json !== undefined) return whole(dumpJson(json), type ?? 'application/json')
  if (form !== undefined || files !== undefined) return encodeForm(form ?? {}, files, type)
  if (body === undefined || body === null) return undefined
  if (isChunk(body)) return whole(body, type)
  if (body instanceof URLSearchParams || body instanceof FormData) return encodeForm(body, undefined, type)
  return body instanceof Blob ? fromParts([body], type ?? (body.type || undefined)) : { body, type }
}

/** Whether `body` can be sent a second time. */
export function isRepeatable(body: RequestInput['body']): boolean {
  if (body === undefined || isChunk(body)) return true
  return [Array, Blob, FormData, URLSearchParams].some((kind) => body instanceof kind)
}

/** `fields` as a query string. */
export function encodeFields(fields: Fields<unknown>): string {
  const pairs = pairsOf(fields).map(([name, value]): [string, string] => [name, textOf(name, value)])
  return new URLSearchParams(pairs).toString()
}

function encodeForm(
  form: NonNullable<RequestInput['form']>,
  files: RequestInput['files'],
  type: string | undefined,
): EncodedBody {
  const fields = pairsOf<unknown>(typeof form === 'string' ? new URLSearchParams(form) : form)
  const isMultipart =
    files !== undefined ||
    form instanceof FormData ||
    MULTIPART.test(type ?? '') ||
    fields.some(([, value]) => isFile(value))
  if (isMultipart) return multipart(fields, pairsOf(files ?? {}), type)
  return whole(typeof form === 'string' ? form : encodeFields(fields), type ?? URLENCODED)
}

function isFile(value: unknown): value is Blob | FileStorage {
  return value instanceof Blob || value instanceof FileStorage
}

function whole(chunk: Chunk, type?: string): EncodedBody {
  const body = toBuffer(chunk)
  return { body, type, length: body.length }
}

/** A body of `parts` in a row. Each reading starts afresh, since a 307 or 308 redirect sends the body again. */
function fromParts(parts: readonly Part[], type: string | undefined): EncodedBody {
  const pieces = parts.map((part) => (isFile(part) ? part : toBuffer(part)))
  const body = {
    async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
      for (const piece of pieces) yield* isFile(piece) ? piece.stream() : [piece]
    },
  }
  return {
    body,
    type,
    length: pieces.reduce((sum, piece) => sum + (isFile(piece) ? piece.size : piece.length), 0),
  }
}

function pairsOf<Value>(fields: Fields<Value>): [string, Value][] {
  const entries = Symbol.iterator in fields ? [...fields] : Object.entries(fields)
  return entries.flatMap(([name, values]) =>
    ([values ?? []].flat() as Value[]).map((value): [string, Value] => [name, value]),
  )
}

function textOf(name: string, value: unknown): string {
  const text = String(value)
  if (typeof value !== 'object' || !text.startsWith('[object ')) return text
  throw new TypeError(
    `The field ${JSON.stringify(name)} must be text, a number or a boolean, not ${describe(value)}. Send nested data as json.`,
  )
}

function multipart(
  fields: [string, unknown][],
  files: [string, Upload][],
  type = 'multipart/form-data',
): EncodedBody {
  const named = parseOptionsHeader(type).options.boundary
  const boundary = named ?? `----AmpouleBoundary${crypto.randomUUID()}`
  const head = (name: string): string =>
    `--${boundary}\r\nContent-Disposition: form-data; name="${quote(name)}"`
  const filePart = (name: string, upload: Upload): Part[] => {
    const { data, filename = name, mimetype, contentType } = describeUpload(upload)
    const partType = contentType || mimetype || loadMime().getType(filename) || 'application/octet-stream'
    return [`${head(name)}; filename="${quote(filename)}"\r\nContent-Type: ${partType}\r\n\r\n`, data, '\r\n']
  }
  const parts = [
    ...fields.flatMap(([name, value]) =>
      isFile(value) ? filePart(name, value) : `${head(name)}\r\n\r\n${textOf(name, value)}\r\n`,
    ),
    ...files.flatMap(([name, upload]) => filePart(name, upload)),
    `--${boundary}--\r\n`,
  ]
  return fromParts(
    parts,
    named === undefined && MULTIPART.test(type) ? `${type}; boundary=${boundary}` : type,
  )
}

const UPLOAD_OPTIONS = { data: true, filename: true, mimetype: true, contentType: true } as const

function describeUpload(upload: Upload): {
  data: Part
  filename?: string
  mimetype?: string
  contentType?: string
} {
  if (isChunk(upload)) return { data: upload }
  if (upload instanceof Blob)
    return { data: upload, filename: (upload as { name?: string }).name, mimetype: upload.type }
  if (upload instanceof FileStorage) {
    // With no name and no content, it is what a browser sends for a file input that was left empty.
    const filename = upload.filename === '' && upload.size > 0 ? undefined : upload.filename
    return { data: upload, filename, contentType: upload.contentType }
  }
  if (isChunk(upload?.data)) {
    checkOptions('A test upload', upload, UPLOAD_OPTIONS, { aliases: { name: 'filename', type: 'mimetype' } })
    return upload
  }
  throw new TypeError(
    `A file must be a File, a FileStorage, a string, bytes or { data, filename, mimetype }, not ${describe(upload)}.`,
  )
}

/** As browsers do it, but for a backslash, which parsers read as an escape. */
function quote(name: string): string {
  return name.replace(/["\r\n]/g, encodeURIComponent).replaceAll('\\', '\\\\')
}
