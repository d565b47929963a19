import { unescapeBuffer } from 'node:querystring'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { percentDecode, percentDecodeBytes } from '../../../packages/toolkit/src/http/percent-decoding.js'
import { check } from '../../support/property.js'

/** The slow way: at each place, the shortest run of escapes that the language itself can decode. */
function reference(text) {
  if (text === '') return ''
  for (const length of /^%[\da-f]{2}/i.test(text) ? [3, 6, 9, 12] : []) {
    try {
      return decodeURIComponent(text.slice(0, length)) + reference(text.slice(length))
    } catch {
      // It may be the start of a longer character.
    }
  }
  return text[0] + reference(text.slice(1))
}

const escaped = (byte) => `%${byte.toString(16).padStart(2, '0')}`
const TAIL_EDGES = [0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0]
const pieces = (...more) =>
  fc.string({
    unit: fc.oneof(
      fc.constantFrom(...'%%%09aAfFgG/:@`', ...more),
      fc.nat(255).map(escaped),
      fc.constantFrom(...TAIL_EDGES).map((byte) => escaped(byte).toUpperCase()),
      fc.string({ unit: 'binary', maxLength: 2 }).map(encodeURIComponent),
    ),
  })

test.each([
  ['%41%', 'A%'],
  ['%4', '%4'],
  ['%%41%2541', '%A%41'],
  ['é%C3%A9%E9', 'éé%E9'],
  ['%EF%BB%BFa%', '\ufeffa%'],
  ['%F0%9F%98%80%F0%9F%98', '😀%F0%9F%98'],
])('%#: decodes what is UTF-8, and keeps the rest', (text, decoded) => {
  expect(percentDecode(text)).toBe(decoded)
})

test('agrees with the reference for each first byte, at each edge of the bytes that follow', () => {
  const tails = TAIL_EDGES.flatMap((second) =>
    ['%80%bf', '%7f%80', '%bf%c0'].map((rest) => `${escaped(second)}${rest}%`),
  )
  const texts = Array.from({ length: 256 }, (_, lead) => tails.map((tail) => escaped(lead) + tail)).flat()
  expect(texts.filter((text) => percentDecode(text) !== reference(text))).toEqual([])
})

test('agrees with the reference on any mix of text, escapes and stray signs', () => {
  check(
    fc.property(pieces('é', '😀'), (text) => {
      expect(percentDecode(text)).toBe(reference(text))
    }),
  )
})

test("gives the bytes that Node's querystring gives", () => {
  check(
    fc.property(pieces('\xe9', '\xff'), (text) => {
      expect(percentDecodeBytes(text)).toEqual(unescapeBuffer(text))
    }),
  )
})
