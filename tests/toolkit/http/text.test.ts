import { decodeText } from '@ampoule/toolkit'
import { expect, test } from 'vitest'

const bytes = (hex) => Uint8Array.from(Buffer.from(hex, 'hex'))

test.each([
  ['c3ab', undefined, 'ë'],
  ['efbbbfc3ab', 'latin1', 'ë'],
  ['fffeeb00', undefined, 'ë'],
  ['feff00eb', 'utf-8', 'ë'],
  ['fffe0000eb000000', undefined, 'ë'],
  ['0000feff000000eb', undefined, 'ë'],
  ['809394', 'windows-1252', '€“”'],
  ['80eb', 'ISO-8859-1', '€ë'],
  ['938c', 'Shift_JIS', '東'],
  ['89', 'cp437', 'ë'],
])('%s in %s is %s', (hex, charset, text) => {
  expect(decodeText(bytes(hex), charset)).toBe(text)
})

test.each([
  ['eb', undefined, /not valid UTF-8/],
  ['fffeeb', undefined, /not valid utf-16le/],
  ['93', 'shift_jis', /not valid shift_jis/],
  ['81', 'windows-1252', /not valid windows-1252/],
  ['41', 'klingon', /"klingon" is unknown/],
  ['41', 'base64', /unknown/],
  ['41', 'utf-7', /unknown/],
])('%s in %s is refused', (hex, charset, message) => {
  expect(() => decodeText(bytes(hex), charset)).toThrow(message)
})
