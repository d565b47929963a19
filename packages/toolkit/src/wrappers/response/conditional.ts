import type { Environ, EnvironHeaders } from '../../gateway/protocol.js'
import { parseDate } from '../../http/dates.js'
import { ETags, generateEtag, unquoteEtag } from '../../http/etags.js'
import { Range } from '../../http/range.js'
import { loadFresh } from '../../libraries.js'
import { checkOptions, type OptionNames } from '../../options.js'
import type { ResponseHead } from './head.js'
import type { ByteSpan } from './streamed-body.js'

/** What a request's conditions make of a response. */
export type Outcome =
  { status: 304 | 412 | 416; contentRange?: string } | ({ status: 206; contentRange: string } & ByteSpan)

/** Weighs a request's conditions and range in the order of RFC 9110, section 13.2.2. `undefined` changes nothing. */
export function evaluateConditions(
  { method, headers }: Environ,
  response: ResponseHead,
  acceptRanges: boolean,
): Outcome | undefined {
  if ((method !== 'GET' && method !== 'HEAD') || response.status !== 200) return undefined
  const length = acceptRanges ? response.contentLength : undefined
  if (length !== undefined) response.headers.set('Accept-Ranges', 'bytes')
  if (!preconditionHolds(headers, response)) return { status: 412 }
  if (isFresh(headers, response)) return { status: 304 }
  if (method !== 'GET' || headers.range === undefined || !length) return undefined
  return ifRangeHolds(headers['if-range'], response) ? selectRange(headers.range, length) : undefined
}

/** What `isResourceModified` knows of the resource. */
export interface ResourceModifiedOptions {
  /** Its tag, with or without quotes. */
  etag?: string | undefined
  /** Its content, to make the tag from. */
  data?: string | Uint8Array | undefined
  /** When it last changed: a date, or the text of a `Last-Modified` header. */
  lastModified?: Date | string | undefined
  /** With `false`, a request for a range is judged by its `If-Range`. */
  ignoreIfRange?: boolean | undefined
}

const RESOURCE_OPTIONS: OptionNames<ResourceModifiedOptions> = {
  etag: true,
  data: true,
  lastModified: true,
  ignoreIfRange: true,
}

/**
 * Whether the request needs the resource's content, so that a view can skip building it. It is `false` if the client's
 * copy is current, and also, as in Werkzeug, if an `If-Match` header doesn't match.
 */
export function isResourceModified(
  request: Environ | { environ: Environ },
  options: ResourceModifiedOptions = {},
): boolean {
  checkOptions('isResourceModified', options, RESOURCE_OPTIONS)
  const { headers } = 'environ' in request ? request.environ : request
  const { etag, data, lastModified, ignoreIfRange = true } = options
  if (etag !== undefined && data !== undefined) {
    throw new TypeError('Give isResourceModified an etag or the data to make one from, but not both.')
  }
  const tag = data === undefined ? etag && unquoteEtag(etag).tag : generateEtag(data)
  const ifRange = ignoreIfRange || headers.range === undefined ? undefined : headers['if-range']
  const rangeDate = parseDate(ifRange)
  if (tag) {
    if (ifRange && rangeDate === undefined) return unquoteEtag(ifRange).tag !== tag
    if (headers['if-match']) return ETags.parse(headers['if-match']).contains(tag)
    if (headers['if-none-match']) return !ETags.parse(headers['if-none-match']).containsWeak(tag)
  }
  const since = rangeDate ?? parseDate(headers['if-modified-since'])
  const changed = typeof lastModified === 'string' ? parseDate(lastModified) : lastModified
  // A header's date has no milliseconds.
  return !(since && changed && Math.floor(changed.getTime() / 1000) * 1000 <= since.getTime())
}

function preconditionHolds(headers: EnvironHeaders, response: ResponseHead): boolean {
  if (headers['if-match'] !== undefined) {
    const wanted = ETags.parse(headers['if-match'])
    const etag = response.getEtag()
    return wanted.isStar || (etag !== undefined && !etag.weak && wanted.contains(etag.tag))
  }
  const since = parseDate(headers['if-unmodified-since'])
  return since === undefined || (response.lastModified ?? since) <= since
}

function isFresh(headers: EnvironHeaders, response: ResponseHead): boolean {
  const noneMatch = headers['if-none-match']
  const since = parseDate(headers['if-modified-since'])
  if (noneMatch === undefined && since === undefined) return false
  // fresh gets tags and dates in their plainest form: it trips on a tab in a list, and reads asctime as local time.
  // It gets no Cache-Control, which speaks to caches and not to the origin.
  if (noneMatch === undefined) {
    const modified = response.lastModified?.toUTCString() ?? response.headers.get('Last-Modified')
    return loadFresh()({ 'if-modified-since': since?.toUTCString() }, { 'last-modified': modified })
  }
  const held = ETags.parse(noneMatch)
  const etag = response.getEtag()
  // fresh splits the list at every comma, but a tag may hold one.
  if (etag?.tag.includes(',')) return held.containsWeak(etag.tag)
  return loadFresh()({ 'if-none-match': String(held) }, { etag: etag && `"${etag.tag}"` })
}

function ifRangeHolds(ifRange: string | undefined, response: ResponseHead): boolean {
  if (ifRange === undefined) return true
  if (ifRange.startsWith('"')) return ifRange === response.headers.get('ETag')
  const date = parseDate(ifRange)
  return date !== undefined && date.getTime() === response.lastModified?.getTime()
}

function selectRange(header: string, length: number): Outcome | undefined {
  const range = Range.parse(header)
  if (range?.units !== 'bytes') return undefined
  const [span, ...others] = range.resolve(length)
  if (span === undefined) return { status: 416, contentRange: `bytes */${length}` }
  // A server may ignore a range. Several get the whole body, which is never more than they could add up to.
  if (others.length > 0) return undefined
  return { status: 206, ...span, contentRange: `bytes ${span.start}-${span.end - 1}/${length}` }
}
