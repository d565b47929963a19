import { basename } from 'node:path'
import { closeBody } from '../../gateway/body.js'
import type { Body, Environ } from '../../gateway/protocol.js'
import { contentTypeFor } from '../../http/content-type.js'
import { httpDate } from '../../http/dates.js'
import { quoteEtag } from '../../http/etags.js'
import type { Headers } from '../../http/headers.js'
import { Response } from '../response/response.js'
import type { DiskFile } from './disk-file.js'
import type { FileCache } from './file-cache.js'
import { FileStream } from './file-stream.js'
import { type Labels, labelsFor } from './labels.js'

/** How a file is sent. */
export interface SendFileOptions {
  /** By default, it follows from the extension of `downloadName` or of the path. */
  mimetype?: string | undefined
  /** Ask the browser to save the file rather than show it. */
  asAttachment?: boolean | undefined
  /** The name under which it is saved: by default, the file's own. */
  downloadName?: string | undefined
  /** Answer conditions and ranges with 304, 412, 206 and 416. On by default. */
  conditional?: boolean | undefined
  /** A tag of your own, or `false` for none. By default a path gets one, and bytes and streams don't. */
  etag?: boolean | string | undefined
  /** A date, or seconds since 1970. By default, a path's modification time. */
  lastModified?: Date | number | undefined
  /** Seconds for which caches may keep it, or a function of the path. Unset, they must check it at each use. */
  maxAge?: number | null | undefined | ((path: string | undefined) => number | null | undefined)
  /** Send a path in an `X-Sendfile` header, and leave the content to the front server. */
  useXSendfile?: boolean | undefined
  /** The class of the response. */
  responseClass?: typeof Response | undefined
  /** Where small files are kept between requests. */
  fileCache?: FileCache | undefined
}

/** What a header can't carry unchanged. A file with such a path is sent by us after all. */
const NOT_FOR_X_SENDFILE = /\p{Cc}| $/u

/** The response that sends `file`, which it owns from here on. */
export function respondWithFile(file: DiskFile, environ: Environ, options: SendFileOptions): Response {
  const { body, path } = file
  if (options.useXSendfile && !NOT_FOR_X_SENDFILE.test(path))
    return respondWithXSendfile(file, environ, options)
  if (body instanceof FileStream) {
    body.mayGrow = options.etag === false
    // The response may never be sent: a view can throw after making it, or a hook replace it.
    environ.connection.onClose(() => body.close())
  }
  const response = responseWithFileHeaders(body, file, options)
  if (body instanceof FileStream) response.contentLength = file.stats.size
  return options.conditional === false ? response : response.makeConditional(environ)
}

/** The response that sends bytes or a stream. */
export function respondWithContent(content: Body, environ: Environ, options: SendFileOptions): Response {
  const response = responseWithFileHeaders(content, undefined, options)
  return options.conditional === false ? response : response.makeConditional(environ)
}

function respondWithXSendfile(file: DiskFile, environ: Environ, options: SendFileOptions): Response {
  if (file.body instanceof FileStream) file.body.close()
  const response = responseWithFileHeaders('', file, options)
  if (options.conditional !== false) response.makeConditional(environ, { acceptRanges: false })
  // Some front servers would send the file whatever the status. The path goes out as its UTF-8 bytes.
  if (response.status === 200) response.headers.set('X-Sendfile', Buffer.from(file.path).toString('latin1'))
  return response
}

function responseWithFileHeaders(body: Body, file: DiskFile | undefined, options: SendFileOptions): Response {
  try {
    const { mimetype, responseClass = Response } = options
    const labels = chooseLabels(file, options)
    const contentType = mimetype
      ? contentTypeFor(mimetype)
      : (labels?.contentType ?? 'application/octet-stream')
    const response = new responseClass(body, { contentType })
    const { headers } = response
    if (labels?.contentEncoding && !mimetype) headers.set('Content-Encoding', labels.contentEncoding)
    if (labels) headers.set('Content-Disposition', labels.disposition)
    setValidators(headers, file, options)
    setLifetime(headers, typeof options.maxAge === 'function' ? options.maxAge(file?.path) : options.maxAge)
    return response
  } catch (error) {
    // The error at hand says more than one from closing would.
    Promise.resolve(closeBody(body)).catch(() => {})
    throw error
  }
}

function chooseLabels(file: DiskFile | undefined, options: SendFileOptions): Labels | undefined {
  const { downloadName, asAttachment = false } = options
  if (downloadName) return labelsFor(downloadName, asAttachment)
  if (file) return asAttachment ? labelsFor(basename(file.path), true) : file.labels
  // A name that came from a user or a database may be empty, which is no mistake of the caller's.
  if (downloadName === '') return labelsFor('', asAttachment)
  if (asAttachment) throw new TypeError('To send bytes or a stream as an attachment, give a downloadName.')
  if (options.mimetype) return undefined
  throw new TypeError('To send bytes or a stream, give a mimetype, or a downloadName to tell it from.')
}

function setValidators(headers: Headers, file: DiskFile | undefined, options: SendFileOptions): void {
  const { etag = true, lastModified } = options
  if (lastModified !== undefined && lastModified !== null)
    headers.set('Last-Modified', httpDate(lastModified))
  else if (file) headers.set('Last-Modified', file.lastModified)
  if (typeof etag === 'string') headers.set('ETag', quoteEtag(etag))
  else if (etag && file) headers.set('ETag', file.etag)
}

function setLifetime(headers: Headers, maxAge: number | null | undefined): void {
  if (maxAge === undefined || maxAge === null) {
    headers.set('Cache-Control', 'no-cache')
    return
  }
  if (!Number.isFinite(maxAge) || maxAge < 0) {
    throw new TypeError(
      `A file's maxAge must be a number of seconds from 0 up, not the ${typeof maxAge} ${maxAge}.`,
    )
  }
  const seconds = Math.floor(maxAge)
  headers.set('Cache-Control', `${seconds > 0 ? 'public' : 'no-cache'}, max-age=${seconds}`)
  headers.set('Expires', httpDate(Date.now() / 1000 + seconds))
}
