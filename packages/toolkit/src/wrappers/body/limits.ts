import { RequestEntityTooLarge } from '../../exceptions/index.js'
import type { EnvironHeaders } from '../../gateway/protocol.js'
import { parseDigits } from '../../http/digits.js'
import { limitOf, type RequestOptions, toLimit } from '../request-options.js'

/** The length that `Content-Length` announces. A chunked body has none. */
export function declaredLength(headers: EnvironHeaders): number | undefined {
  const header = headers['content-length']
  if (header === undefined || headers['transfer-encoding'] !== undefined) return undefined
  return parseDigits(header)
}

/** Throws a 413 if a body of `length` bytes is too long. */
export function checkContentLength(length: number, options: RequestOptions): void {
  const limit = toLimit(options.maxContentLength, 'maxContentLength')
  if (length > limit) throw new RequestEntityTooLarge(`The request body is over the limit of ${limit} bytes.`)
}

/** Throws a 413 if `length` bytes are too many to hold in memory. */
export function checkMemoryLength(length: number, options: RequestOptions): void {
  const limit = toLimit(options.maxMemoryLength, 'maxMemoryLength')
  if (length > limit) {
    throw new RequestEntityTooLarge(`The request's data is over the limit of ${limit} bytes held in memory.`)
  }
}

/** The length of the longest body that may be read whole. */
export function maxWholeLength(options: RequestOptions): number {
  return Math.min(
    toLimit(options.maxContentLength, 'maxContentLength'),
    toLimit(options.maxMemoryLength, 'maxMemoryLength'),
  )
}

/** Throws a 413 if `count` fields and files are too many. */
export function checkFormParts(count: number, options: RequestOptions): void {
  const limit = toLimit(options.maxFormParts, 'maxFormParts')
  if (count > limit)
    throw new RequestEntityTooLarge(`The form is over the limit of ${limit} fields and files.`)
}

/** How much of a streamed body, or of a form's files, may stay in memory rather than be dropped or spooled. */
export function smallLength(options: RequestOptions): number {
  return Math.min(256 * 1024, limitOf(options, 'maxMemoryLength'))
}
