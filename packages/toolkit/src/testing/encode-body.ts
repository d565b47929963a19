import { createRequire } from 'node:module'
import { describe, isChunk, toBuffer } from '../gateway/chunks.js'
import type { Body, Chunk } from '../gateway/protocol.js'
import { lazy } from '../lazy.js'
import type { Fields, RequestInput, Upload } from './request-options.js'

const require = createRequire(import.meta.url)
const mime = lazy((): typeof import('mime').default => require('mime').default)

/** A request's body, with what its headers should say of it. */
export interface EncodedBody {
  body: Body
  type?: string
  length?: number
}

/** The body that `input` describes, if it has one. */
export function encodeBody({ body, json, form, files }: RequestInput): EncodedBody | undefined {
  if ([body, json, form ?? files].filter((given) => given !== undefined).length > 1) {
    throw new TypeError('A request has one body: give only one of body, json, and form with files.')
  }
  if (json !== undefined) return whole(JSON.stringify(json), 'application/json')
  if (files !== undefined) return multipart(form ?? {}, files)
  if (form !== undefined) return whole(encodeFields(form), 'application/x-www-form-urlencoded')
  if (body === undefined) return undefined
  return isChunk(body) ? whole(body) : { body }
}

/** `fields` as a query string. */
export function encodeFields(fields: Fields): string {
  return new URLSearchParams(pairsOf(fields)).toString()
}

function whole(chunk: Chunk, type?: string): EncodedBody {
  const body = toBuffer(chunk)
  return { body, type, length: body.length }
}

function pairsOf(fields: Fields): [string, string][] {
  const entries = Symbol.iterator in fields ? [...fields] : Object.entries(fields)
  return entries.flatMap(([name, values]) =>
    [values ?? []].flat().map((value): [string, string] => [name, String(value)]),
  )
}

function multipart(form: Fields, files: NonNullable<RequestInput['files']>): EncodedBody {
  const boundary = `----AmpouleBoundary${crypto.randomUUID()}`
  const head = (name: string): string =>
    `--${boundary}\r\nContent-Disposition: form-data; name="${quote(name)}"`
  const parts: (Chunk | Blob)[] = pairsOf(form).map(([name, value]) => `${head(name)}\r\n\r\n${value}\r\n`)
  for (const [name, uploads] of Object.entries(files)) {
    for (const upload of [uploads].flat()) {
      const { data, filename = name, mimetype } = describeUpload(upload)
      const type = mimetype || mime().getType(filename) || 'application/octet-stream'
      parts.push(
        `${head(name)}; filename="${quote(filename)}"\r\nContent-Type: ${type}\r\n\r\n`,
        data,
        '\r\n',
      )
    }
  }
  const blob = new Blob([...parts, `--${boundary}--\r\n`] as ConstructorParameters<typeof Blob>[0])
  // Each reading starts afresh, since a 307 or 308 redirect sends the body again.
  const body = { [Symbol.asyncIterator]: () => blob.stream()[Symbol.asyncIterator]() }
  return { body, type: `multipart/form-data; boundary=${boundary}`, length: blob.size }
}

function describeUpload(upload: Upload): { data: Chunk | Blob; filename?: string; mimetype?: string } {
  if (isChunk(upload)) return { data: upload }
  if (upload instanceof Blob)
    return { data: upload, filename: (upload as { name?: string }).name, mimetype: upload.type }
  if (isChunk(upload?.data)) return upload
  throw new TypeError(
    `A file must be a File, a string, bytes or { data, filename, mimetype }, not ${describe(upload)}.`,
  )
}

/** As browsers do it, but for a backslash, which parsers read as an escape. */
function quote(name: string): string {
  return name.replace(/["\r\n]/g, encodeURIComponent).replaceAll('\\', '\\\\')
}
