import { isUtf8 } from 'node:buffer'
import { loadIconv } from '../libraries.js'

/** Bytes could not be read as text: the charset is unknown, or they are not valid in it. */
export class TextDecodeError extends Error {
  override name = 'TextDecodeError'
}

/** The charset is not one that can be decoded. */
export class UnknownCharsetError extends TextDecodeError {}

/** Decodes bytes of one charset, with no regard for a byte order mark. Throws `TextDecodeError`. */
type Decoder = (bytes: Buffer) => string

/** Views `bytes` as a `Buffer`, without copying. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength)
}

/**
 * Decodes `bytes` in the encoding that their byte order mark names, else in `charset`, else as UTF-8.
 * Throws if the charset is unknown or the bytes are not valid in it.
 */
export function decodeText(bytes: Uint8Array, charset?: string): string {
  const buffer = asBuffer(bytes)
  const mark = findByteOrderMark(buffer)
  return mark ? decoderFor(mark.charset)(buffer.subarray(mark.length)) : decoderFor(charset)(buffer)
}

/** Like `decodeText`, but gives `undefined` for what it cannot decode. */
export function tryDecodeText(bytes: Uint8Array, charset?: string): string | undefined {
  try {
    return decodeText(bytes, charset)
  } catch {
    return undefined
  }
}

/** Reads header text, which arrives one character a byte, as UTF-8 where it is that. */
export function decodeHeaderText(text: string): string {
  if (!/[\x80-\xff]/.test(text) || /[\u0100-\uffff]/.test(text)) return text
  const bytes = Buffer.from(text, 'latin1')
  return isUtf8(bytes) ? bytes.toString() : text
}

/** The charset and length of the byte order mark that `bytes` start with, if any. */
export function findByteOrderMark(bytes: Uint8Array): { charset: string; length: number } | undefined {
  const first = bytes[0]
  if (first === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return { charset: 'utf-8', length: 3 }
  if (first === 0xfe && bytes[1] === 0xff) return { charset: 'utf-16be', length: 2 }
  if (first === 0xff && bytes[1] === 0xfe) {
    return bytes[2] === 0 && bytes[3] === 0
      ? { charset: 'utf-32le', length: 4 }
      : { charset: 'utf-16le', length: 2 }
  }
  if (first === 0 && bytes[1] === 0 && bytes[2] === 0xfe && bytes[3] === 0xff) {
    return { charset: 'utf-32be', length: 4 }
  }
  return undefined
}

/** The decoder for a charset's label, as browsers read labels: `iso-8859-1` means windows-1252. */
export function decoderFor(charset: string | undefined): Decoder {
  if (!charset || /^utf-?8$/i.test(charset)) return decodeUtf8
  if (/^utf-?32(?:[lb]e)?$/i.test(charset)) return iconvDecoder(charset)
  const decoder = standardDecoder(charset)
  if (decoder === undefined) {
    // iconv-lite also knows transfer encodings, which are no charsets, and UTF-7, which hides markup.
    const isCharset = /^(?:cp|ibm|iso|koi|latin|mac|ms|win)[\w:-]+$/i.test(charset)
    if (isCharset && loadIconv().encodingExists(charset)) return iconvDecoder(charset)
    throw new UnknownCharsetError(`The charset ${JSON.stringify(charset)} is unknown.`)
  }
  // Some Node versions decode windows-1252 as Latin-1, which has no euro sign or curly quotes.
  if (decoder.encoding === 'windows-1252') return iconvDecoder('windows-1252')
  return (bytes) => {
    try {
      return decoder.decode(bytes)
    } catch (cause) {
      throw new TextDecodeError(`The text is not valid ${charset}.`, { cause })
    }
  }
}

function decodeUtf8(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString()
  throw new TextDecodeError('The text is not valid UTF-8. Encode it as UTF-8, or name its charset.')
}

function standardDecoder(charset: string): InstanceType<typeof TextDecoder> | undefined {
  try {
    return new TextDecoder(charset, { fatal: true, ignoreBOM: true })
  } catch {
    return undefined
  }
}

function iconvDecoder(charset: string): Decoder {
  return (bytes) => {
    const text = loadIconv().decode(bytes, charset, { stripBOM: false })
    if (text.includes('\ufffd')) throw new TextDecodeError(`The text is not valid ${charset}.`)
    return text
  }
}
