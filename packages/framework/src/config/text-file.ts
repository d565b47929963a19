import { readFileSync } from 'node:fs'
import { decodeText } from '@ampoule/toolkit'
import { brokenFile, placeAfter } from './errors.js'

/**
 * Reads a text file however an editor saved it: UTF-8, UTF-16 or UTF-32, with a byte order mark or none, and with
 * any line ends, which become `\n`. A legacy code page is an error, since nothing says which one it is.
 */
export function readTextFile(path: string): string {
  const bytes = readFileSync(path)
  const charset = wideCharset(bytes)
  try {
    return decodeText(bytes, charset)
      .replace(/^\ufeff+/, '')
      .replace(/\r*\n|\r/g, '\n')
  } catch (cause) {
    const place = charset === undefined ? placeAfter(validStart(bytes)) : undefined
    throw brokenFile(
      path,
      `it is not valid ${charset ?? 'UTF-8'} text. Save the file as UTF-8.`,
      place,
      cause,
    )
  }
}

/** Config starts with an ASCII character, so without a byte order mark the zeros beside it give the encoding away. */
function wideCharset([first, second, third, fourth]: Buffer): string | undefined {
  if (first === 0) return second === 0 ? 'UTF-32BE' : 'UTF-16BE'
  if (first === 0xfe && second === 0xff) return 'UTF-16BE'
  if (second !== 0 && !(first === 0xff && second === 0xfe)) return undefined
  return third === 0 && fourth === 0 ? 'UTF-32LE' : 'UTF-16LE'
}

/** The text before the first byte that is not UTF-8. */
function validStart(bytes: Buffer): string {
  const reencoded = Buffer.from(bytes.toString())
  const end = bytes.findIndex((byte, index) => byte !== reencoded[index])
  return new TextDecoder().decode(bytes.subarray(0, end), { stream: true })
}
