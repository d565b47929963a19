import {
  BadRequest,
  ClientDisconnected,
  HTTPException,
  UnsupportedMediaType,
} from '../../exceptions/index.js'
import type { Environ } from '../../gateway/protocol.js'
import { parseOptionsHeader } from '../../http/options-header.js'
import { limitOf, type RequestOptions } from '../request-options.js'
import { BodyCache } from './cache.js'
import { decodeBody, refuseContentEncoding } from './decoding.js'

/** How `request.json()` treats a body that is not what it should be. */
export interface JsonOptions {
  /** Parse the body whatever its `Content-Type`. */
  force?: boolean
  /** Give `undefined` for a body of another type, or a malformed one. One that is too long still throws. */
  silent?: boolean
}

/** Reads and parses a JSON body. */
export function readJson(environ: Environ, options: RequestOptions): Promise<unknown> {
  return BodyCache.of(environ)
    .read(options)
    .then((bytes) => {
      refuseContentEncoding(environ.headers)
      const type = environ.headers['content-type']
      const charset =
        unmarkedUtf16(bytes) ?? (type?.includes(';') ? parseOptionsHeader(type).options.charset : undefined)
      return parseJson(decodeBody(bytes, charset), options)
    })
}

/** The 415 for a body whose type is not JSON. */
export function notJson(mimetype: string): UnsupportedMediaType {
  const actual = mimetype ? `is ${JSON.stringify(mimetype)}` : 'is missing'
  return new UnsupportedMediaType(`The Content-Type must be "application/json", but it ${actual}.`)
}

/** Swallows the errors that mean "this is not JSON", and throws the others again. */
export function ignoreMalformed(error: unknown): undefined {
  const isMalformed = error instanceof BadRequest && !(error instanceof ClientDisconnected)
  if (isMalformed || error instanceof UnsupportedMediaType) return undefined
  throw error
}

/** JSON starts with ASCII and has no NUL, so a zero among its first two bytes gives UTF-16 away. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  if (bytes[0] === 0) return 'utf-16be'
  return bytes[1] === 0 ? 'utf-16le' : undefined
}

function parseJson(text: string, options: RequestOptions): unknown {
  if (text === '') throw new BadRequest('The request body is empty, but JSON was expected.')
  const maxDepth = limitOf(options, 'maxJsonDepth')
  if (nestsDeeperThan(text, maxDepth)) {
    throw new BadRequest(
      `The JSON in the request body is nested deeper than the limit of ${maxDepth} levels.`,
    )
  }
  try {
    return options.parseJson ? options.parseJson(text) : JSON.parse(text)
  } catch (cause) {
    if (cause instanceof HTTPException) throw cause
    const reason = cause instanceof SyntaxError ? `: ${cause.message}` : '.'
    throw new BadRequest(`The request body is not valid JSON${reason}`, { cause })
  }
}

function nestsDeeperThan(text: string, limit: number): boolean {
  // Nearly every body has too few brackets to be too deep, and a native search finds that out fastest.
  if (text.length <= limit || countUpTo(text, '{', limit) + countUpTo(text, '[', limit) <= limit) return false
  let depth = 0
  for (let index = 0; index < text.length; index++) {
    const character = text[index]
    if (character === '"') index = endOfString(text, index)
    else if (character === ']' || character === '}') depth--
    else if ((character === '[' || character === '{') && ++depth > limit) return true
  }
  return false
}

/** Counts a character, but stops once the count is past `limit`. */
function countUpTo(text: string, character: string, limit: number): number {
  let count = 0
  for (let at = text.indexOf(character); at !== -1 && count <= limit; at = text.indexOf(character, at + 1))
    count++
  return count
}

function endOfString(text: string, start: number): number {
  let index = start + 1
  while (index < text.length && text[index] !== '"') index += text[index] === '\\' ? 2 : 1
  return index
}
