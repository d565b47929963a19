import { percentDecode, percentDecodeBytes } from '../../http/percent-decoding.js'
import { decoderFor, decodeText, findByteOrderMark } from '../../http/text.js'
import { MultiDict } from '../multi-dict.js'
import type { RequestOptions } from '../request-options.js'
import { checkFormParts } from './limits.js'

/** Reads `a=1&b=2`. With `limits`, too many pairs are a 413. */
export function parseUrlencoded(
  text: string,
  limits?: RequestOptions,
  decode: (text: string) => string = percentDecode,
): MultiDict {
  const fields = new MultiDict()
  let count = 0
  for (let start = 0, end = 0; start < text.length; start = end + 1) {
    end = text.indexOf('&', start)
    if (end === -1) end = text.length
    if (end === start) continue
    if (limits) checkFormParts(++count, limits)
    const pair = restoreSpaces(text.slice(start, end))
    const equals = pair.indexOf('=')
    if (equals === -1) fields.append(decode(pair), '')
    else fields.append(decode(pair.slice(0, equals)), decode(pair.slice(equals + 1)))
  }
  return fields
}

/** `replaceAll` takes seconds, and hundreds of megabytes, over millions of matches. */
function restoreSpaces(text: string): string {
  if (text.length < 4096 || !text.includes('+')) return text.replaceAll('+', ' ')
  const bytes = Buffer.from(text)
  for (let index = 0; index < bytes.length; index++) if (bytes[index] === 0x2b) bytes[index] = 0x20
  return bytes.toString()
}

/** Reads a urlencoded body. In a legacy charset, the escapes stand for bytes of that charset too. */
export function parseUrlencodedBody(
  bytes: Buffer,
  charset: string | undefined,
  limits: RequestOptions,
): MultiDict {
  if (!charset || /^utf/i.test(charset) || findByteOrderMark(bytes)) {
    return parseUrlencoded(decodeText(bytes, charset), limits)
  }
  const decode = decoderFor(charset)
  return parseUrlencoded(bytes.toString('latin1'), limits, (text) => decode(percentDecodeBytes(text)))
}
