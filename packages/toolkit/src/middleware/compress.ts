import { bodyFrom, withClose } from '../gateway/body.js'
import { BodyReader } from '../gateway/body-reader.js'
import { byteLength, describe, isChunk } from '../gateway/chunks.js'
import { andThen, attempt } from '../gateway/maybe-promise.js'
import type { Application, Body, Environ, WsgiApp } from '../gateway/protocol.js'
import { EncodingAccept } from '../http/accept.js'
import { ETags, unquoteEtag } from '../http/etags.js'
import { HeaderSet } from '../http/header-set.js'
import { Headers } from '../http/headers.js'
import { partsOfApp, type ResponseParts } from '../wrappers/response/foreign.js'
import { arrayLengths } from '../wrappers/response/response.js'
import { type ContentEncoding, Encoder, encodeWhole } from './encoder.js'
import { checkOptionNames, toList, wholeNumber } from './options.js'
import { runAll, wrap } from './wrap.js'

/** What `compress` compresses, and how. */
export interface CompressOptions {
  /** The encodings on offer, best first: `br`, `gzip` and `deflate` by default. */
  encodings?: readonly ContentEncoding[]
  /** The fewest bytes worth compressing: 1024 by default. A stream of unknown length is always compressed. */
  threshold?: number
  /** From 1 (fastest) to 9 (smallest). By default 4 for Brotli and 6 for the others. */
  level?: number
  /** The types to compress, such as `text/*`, or a test of the type. By default, those that are text. */
  mimetypes?: readonly string[] | ((mimetype: string) => boolean)
}

const ENCODINGS: readonly ContentEncoding[] = ['br', 'gzip', 'deflate']
const COMPRESSIBLE =
  /^text\/|\+(?:json|xml|yaml|text)$|^application\/(?:json|jsonl|x-ndjson|xml|(?:x-)?javascript|ecmascript|(?:x-)?yaml|toml|sql|graphql|rtf|wasm|x-tar|x-www-form-urlencoded|vnd\.ms-fontobject)$|^font\/(?:ttf|otf)$|^image\/(?:bmp|x-icon|vnd\.microsoft\.icon)$/
/** With one of these headers, the body is only a part of the content, or the front server sends the content. */
const PARTIAL_BODY_HEADERS = ['Content-Range', 'X-Sendfile', 'X-Accel-Redirect']
/** These describe the uncompressed bytes, and would be wrong afterwards. */
const UNCOMPRESSED_HEADERS = [
  'Content-Length',
  'Accept-Ranges',
  'Content-MD5',
  'Content-Digest',
  'Repr-Digest',
]
/** A longer body is compressed on another thread, so that other requests don't wait for it. */
const MAX_BLOCKING_LENGTH = 64 * 1024

/** Compresses responses with the best encoding that the client takes. A streamed body still arrives as it is made. */
export function compress(application: Application, options: CompressOptions = {}): WsgiApp {
  const compressor = new Compressor(options)
  return wrap(
    application,
    (app) => (environ, startResponse) =>
      andThen(partsOfApp(app, environ), (parts) =>
        attempt(
          () => {
            const headers = Headers.fromTrusted([...parts.headers])
            const body = compressor.apply(environ, parts, headers)
            startResponse(parts.status, headers.toList())
            return parts.close ? withClose(body, parts.close) : body
          },
          (error) =>
            andThen(runAll([() => new BodyReader(parts.body).close(), () => parts.close?.()]), (): never => {
              throw error
            }),
        ),
      ),
  )
}

class Compressor {
  readonly #encodings: readonly ContentEncoding[]
  readonly #threshold: number
  readonly #level: number | undefined
  readonly #isCompressible: (mimetype: string) => boolean

  constructor(options: CompressOptions) {
    checkOptionNames('compress', options, ['encodings', 'threshold', 'level', 'mimetypes'])
    this.#encodings = toList(options.encodings ?? ENCODINGS)
    const unknown = this.#encodings.find((encoding) => !ENCODINGS.includes(encoding))
    if (unknown !== undefined) {
      throw new TypeError(`encodings has ${describe(unknown)}. It takes ${ENCODINGS.join(', ')}.`)
    }
    this.#threshold = wholeNumber('threshold', options.threshold ?? 1024)
    this.#level = options.level === undefined ? undefined : wholeNumber('level', options.level, 1, 9)
    this.#isCompressible = mimetypeTest(options.mimetypes)
  }

  /** Gives the body to send, and changes `headers` to suit it. */
  apply(environ: Environ, { status, body, headers: lines }: ResponseParts, headers: Headers): Body {
    if (!this.#mayTransform(status, headers)) return body
    new HeaderSet(headers, 'Vary').add('Accept-Encoding')
    // A part is sent as it is, but must vary as the whole does.
    if (status === 206) return body
    // An array of chunks is a stream whose length the app didn't declare, and those are always compressed.
    const isArray = lines.some((line) => arrayLengths.has(line))
    if (status !== 304 && !isArray && this.#isShort(environ, headers, body)) return body
    const encoding = this.#negotiate(environ)
    if (encoding === undefined) return body
    if (status === 304) {
      if (!holdsStrongTag(environ, headers)) weakenEtag(headers)
      return body
    }
    weakenEtag(headers)
    for (const name of UNCOMPRESSED_HEADERS) headers.delete(name)
    headers.set('Content-Encoding', encoding)
    if (!isChunk(body) || isWithheld(environ, body) || byteLength(body) > MAX_BLOCKING_LENGTH) {
      return bodyFrom(new Encoder(body, encoding, this.#level))
    }
    const encoded = encodeWhole(body, encoding, this.#level)
    headers.set('Content-Length', encoded.length)
    return encoded
  }

  #mayTransform(status: number, headers: Headers): boolean {
    if (status < 200 || status === 204 || status === 205) return false
    if ((headers.get('Content-Encoding') ?? 'identity') !== 'identity') return false
    if (status !== 206 && PARTIAL_BODY_HEADERS.some((name) => headers.has(name))) return false
    if (new HeaderSet(headers, 'Cache-Control').has('no-transform')) return false
    const mimetype = headers.get('Content-Type')?.split(';')[0]?.trim().toLowerCase()
    // A 304 seldom says what type it stands for.
    if (mimetype === undefined) return status === 304
    return mimetype !== 'text/event-stream' && this.#isCompressible(mimetype)
  }

  #isShort(environ: Environ, headers: Headers, body: Body): boolean {
    const declared = headers.get('Content-Length')
    if (declared !== undefined) return Number(declared) < Math.max(this.#threshold, 1)
    return isChunk(body) && !isWithheld(environ, body) && byteLength(body) < Math.max(this.#threshold, 1)
  }

  #negotiate({ headers }: Environ): ContentEncoding | undefined {
    if (!headers['accept-encoding']) return undefined
    const best = new EncodingAccept(headers['accept-encoding']).bestMatch([...this.#encodings, 'identity'])
    return best === 'identity' ? undefined : best
  }
}

function mimetypeTest(mimetypes: CompressOptions['mimetypes']): (mimetype: string) => boolean {
  if (mimetypes === undefined) return (mimetype) => COMPRESSIBLE.test(mimetype)
  if (typeof mimetypes === 'function') return mimetypes
  const listed = new Set(toList(mimetypes).map((mimetype) => mimetype.toLowerCase()))
  return (mimetype) => listed.has(mimetype) || listed.has(`${mimetype.split('/')[0]}/*`) || listed.has('*/*')
}

/** An app may answer HEAD with an empty body, which says nothing of the length of the real one. */
function isWithheld({ method }: Environ, body: string | Uint8Array): boolean {
  return method === 'HEAD' && body.length === 0
}

/** A client that holds the strong tag was sent the plain bytes, and its 304 must name the same tag. */
function holdsStrongTag({ headers: request }: Environ, headers: Headers): boolean {
  const held = ETags.parse(request['if-none-match'])
  return !held.isStar && held.contains(unquoteEtag(headers.get('ETag') ?? '').tag)
}

/** A strong tag promises the same bytes, which ranges rely on. */
function weakenEtag(headers: Headers): void {
  const etag = headers.get('ETag')
  if (etag !== undefined && !etag.startsWith('W/')) headers.set('ETag', `W/${etag}`)
}
