// These work on bytes, in place: a regular expression takes seconds over the millions of escapes that a form may hold.

const PERCENT = 0x25

/** Decodes the escapes that are UTF-8. A stray `%`, or bytes of another charset, stay as they were written. */
export function percentDecode(text: string): string {
  if (!text.includes('%')) return text
  try {
    return decodeURIComponent(text)
  } catch {
    return decodeInPlace(Buffer.from(text), escapesOfCharacter).toString()
  }
}

/** The bytes that `text` stands for: each `%XX` is one, and so is every other character. */
export function percentDecodeBytes(text: string): Buffer {
  return decodeInPlace(Buffer.from(text, 'latin1'), (bytes, at) => (escapedByte(bytes, at) < 0 ? 0 : 1))
}

/** `countAt` says how many escapes to decode at a place. Where it says none, one byte is kept. */
function decodeInPlace(bytes: Buffer, countAt: (bytes: Buffer, at: number) => number): Buffer {
  let length = 0
  for (let at = 0; at < bytes.length; ) {
    let count = bytes[at] === PERCENT ? countAt(bytes, at) : 0
    if (count === 0) bytes[length++] = bytes[at++] as number
    for (; count > 0; count--, at += 3) bytes[length++] = escapedByte(bytes, at)
  }
  return bytes.subarray(0, length)
}

/** How many escapes make up the character at a place, or 0, by the table of well-formed UTF-8 in RFC 3629. */
function escapesOfCharacter(bytes: Buffer, at: number): number {
  const lead = escapedByte(bytes, at)
  if (lead < 0x80) return lead < 0 ? 0 : 1
  if (lead < 0xc2 || lead > 0xf4) return 0
  const count = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4
  // A narrower second byte rules out overlong forms, surrogates, and what lies past U+10FFFF.
  const second = escapedByte(bytes, at + 3)
  if (second < (lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80)) return 0
  if (second > (lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf)) return 0
  for (let index = 2; index < count; index++) {
    const tail = escapedByte(bytes, at + 3 * index)
    if (tail < 0x80 || tail > 0xbf) return 0
  }
  return count
}

/** The byte that the `%XX` at a place stands for, or -1 if there is no escape. */
function escapedByte(bytes: Buffer, at: number): number {
  if (at + 2 >= bytes.length || bytes[at] !== PERCENT) return -1
  const high = hexDigit(bytes[at + 1] as number)
  const low = hexDigit(bytes[at + 2] as number)
  return high < 0 || low < 0 ? -1 : high * 16 + low
}

function hexDigit(code: number): number {
  if (code >= 0x30 && code <= 0x39) return code - 0x30
  const lowerCase = code | 0x20
  return lowerCase >= 0x61 && lowerCase <= 0x66 ? lowerCase - 0x61 + 10 : -1
}
