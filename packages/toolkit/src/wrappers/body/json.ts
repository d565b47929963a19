import { isAscii, isUtf8 } from 'node:buffer'
import {
  BadRequest,
  ClientDisconnected,
  HTTPException,
  UnsupportedMediaType,
} from '../../exceptions/index.js'
import type { Environ } from '../../gateway/protocol.js'
import { pickParameters } from '../../http/options-header.js'
import type { OptionNames } from '../../options.js'
import type { RequestOptions } from '../request-options.js'
import { BodyCache } from './cache.js'
import { decodeBody } from './decoding.js'
import { checkJsonLimits, findBigIntegers } from './json-limits.js'

/** How `request.json()` reads a body. */
export interface JsonOptions {
  /** Parse the body whatever its `Content-Type`. */
  force?: boolean
  /** Give `undefined` for a body of another type, or a malformed one. One that is too long still throws. */
  silent?: boolean
  /** Give a `bigint` for each integer past `Number.MAX_SAFE_INTEGER`, which a number would round. */
  bigints?: boolean
}

/** The names of `JsonOptions`. */
export const JSON_OPTION_NAMES: OptionNames<JsonOptions> = { force: true, silent: true, bigints: true }

type Parser = (text: string) => unknown

const ESCAPE = 0x1b

/** Reads and parses a JSON body. */
export function readJson(environ: Environ, options: RequestOptions, bigints: boolean): Promise<unknown> {
  const { headers } = environ
  const { parseJson } = options
  const toValue = (bytes: Buffer): unknown => {
    const text = decodeJson(bytes, headers['content-type'])
    if (text === '') throw new BadRequest('The request body is empty, but JSON was expected.')
    if (bigints && /\d{16}/.test(text)) return parseWithBigints(text, options, parseJson)
    checkJsonLimits(text, options)
    return parse(text, parseJson)
  }
  const cache = BodyCache.of(environ)
  // The usual case needs only one promise. A custom parser needs `then`, which runs it in the caller's async context.
  if (parseJson === undefined && headers['content-encoding'] === undefined)
    return cache.read(options, toValue)
  return cache.readDecompressed(headers, options).then(toValue)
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

/** JSON that is valid UTF-8 is read as that, since many clients label it with their platform's default charset. */
function decodeJson(bytes: Buffer, contentType: string | undefined): string {
  const wideCharset = unmarkedWideCharset(bytes)
  if (wideCharset) return decodeBody(bytes, wideCharset)
  if (!contentType?.includes(';') || /^[^;]*; ?charset=utf-8$/i.test(contentType)) {
    // Copying is quicker than decoding.
    if (isAscii(bytes)) return bytes.toString('latin1')
    const text = bytes.toString()
    // Invalid bytes give U+FFFD.
    if (text.charCodeAt(0) !== 0xfeff && !text.includes('\ufffd')) return text
  }
  const [charset] = pickParameters(contentType ?? '', ['charset'])
  // ISO-2022-JP is valid UTF-8 too, but has escape characters, which JSON can't.
  if (!isUtf8(bytes) || bytes.includes(ESCAPE)) return decodeBody(bytes, charset)
  // A label that names no charset at all is still refused.
  decodeBody(Buffer.alloc(0), charset)
  return decodeBody(bytes, undefined)
}

/** JSON starts with ASCII and has no NUL, so zeros among its first bytes give UTF-16 and UTF-32 away. */
function unmarkedWideCharset(bytes: Buffer): string | undefined {
  if (bytes[0] === 0) return bytes[1] === 0 ? 'utf-32be' : 'utf-16be'
  if (bytes[1] === 0) return bytes[2] === 0 && bytes[3] === 0 ? 'utf-32le' : 'utf-16le'
  return undefined
}

function parse(text: string, parser: Parser | undefined): unknown {
  try {
    return parser ? parser(text) : JSON.parse(text)
  } catch (cause) {
    if (cause instanceof HTTPException) throw cause
    const reason = cause instanceof SyntaxError ? `: ${cause.message}` : '.'
    throw new BadRequest(`The request body is not valid JSON${reason}`, { cause })
  }
}

/** Node 20's `JSON.parse` can't show a number's digits, so each large integer goes through it as a marked string. */
function parseWithBigints(text: string, options: RequestOptions, parser: Parser | undefined): unknown {
  const positions = findBigIntegers(text, options)
  if (positions.length === 0) return parse(text, parser)
  // Random, so that no string of the client's is taken for an integer.
  const mark = crypto.randomUUID().slice(-12)
  const pieces = [text.slice(0, positions[0])]
  for (let index = 0; index < positions.length; index += 2) {
    const [start, end, next] = positions.slice(index, index + 3)
    pieces.push(`"${mark}${text.slice(start, end)}"${text.slice(end, next)}`)
  }
  try {
    return restoreBigints(parse(pieces.splice(0).join(''), parser), mark)
  } catch (error) {
    // A syntax error should quote the text that the client sent.
    parse(text, parser)
    throw error
  }
}

/** Replaces each string that starts with `mark` by its bigint. It does not recurse, since the depth may be unlimited. */
function restoreBigints(value: unknown, mark: string): unknown {
  const root = [value]
  const pending: object[] = [root]
  const restore = (holder: Record<string | number, unknown>, key: string | number): void => {
    const member = holder[key]
    if (typeof member === 'object' && member !== null) pending.push(member)
    else if (typeof member === 'string' && member.startsWith(mark))
      holder[key] = BigInt(member.slice(mark.length))
  }
  for (let holder = pending.pop(); holder !== undefined; holder = pending.pop()) {
    const keys = Array.isArray(holder) ? holder.keys() : Object.keys(holder)
    for (const key of keys) restore(holder as Record<string, unknown>, key)
  }
  return root[0]
}
