import { UnprocessableEntity } from '@ampoule/toolkit'
import { expect, test } from 'vitest'
import { JSON_TYPE, post } from '../../../support/bodies.js'

const TEXT = '{"s":"ë"}'

test.each([
  ['UTF-16LE without a mark', Buffer.from(TEXT, 'utf16le'), ''],
  ['UTF-16BE without a mark', Buffer.from(TEXT, 'utf16le').swap16(), ''],
  ['a declared charset', Buffer.from(TEXT, 'latin1'), '; charset=windows-1252'],
])('reads JSON in %s', async (_, body, parameter) => {
  expect(await post(body, { 'content-type': `application/json${parameter}` }).json()).toEqual({ s: 'ë' })
})

test.each([
  ['', JSON_TYPE, 400, /empty/],
  ['{', JSON_TYPE, 400, /not valid JSON: /],
  ['['.repeat(100_000), JSON_TYPE, 400, /deeper than the limit of 500/],
  ['{}', {}, 415, /is missing/],
  ['{}', { 'content-type': 'text/plain' }, 415, /"text\/plain"/],
  ['{}', { 'content-type': 'application/json; charset=klingon' }, 415, /klingon/],
  ['{}', { ...JSON_TYPE, 'content-encoding': 'gzip' }, 415, /gzip/],
])('%#: names what is wrong, or is silent if asked', async (body, headers, code, message) => {
  const request = post(body, headers)
  await expect(request.json()).rejects.toMatchObject({ code, description: expect.stringMatching(message) })
  expect(await request.json({ silent: true })).toBeUndefined()
})

test('force ignores the type, for that call only', async () => {
  const request = post('[1]', { 'content-encoding': 'identity' })
  expect(await request.json({ force: true })).toEqual([1])
  await expect(request.json()).rejects.toMatchObject({ code: 415 })
})

test('silent does not hide a body that is too long', async () => {
  await expect(post('[1]', JSON_TYPE, { maxMemoryLength: 2 }).json({ silent: true })).rejects.toMatchObject({
    code: 413,
  })
})

test('is parsed once', async () => {
  const request = post('{}', JSON_TYPE)
  expect(await request.json()).toBe(await request.json())
})

test('parseJson replaces the parser; its errors are a 400 unless they are HTTP exceptions', async () => {
  const parsedBy = (parseJson) => post('12', JSON_TYPE, { parseJson }).json()
  const throwing = (error) => () => {
    throw error
  }
  expect(await parsedBy(BigInt)).toBe(12n)
  await expect(parsedBy(throwing(new Error('secret')))).rejects.toThrow(/not valid JSON\.$/)
  await expect(parsedBy(throwing(new UnprocessableEntity()))).rejects.toMatchObject({ code: 422 })
})

test.each([
  ['UTF-8 labelled as Latin-1', Buffer.from('"Zoë"'), 'iso-8859-1', 'Zoë'],
  ['UTF-8 labelled as ASCII', Buffer.from('"Zoë"'), 'us-ascii', 'Zoë'],
  ['UTF-8 labelled as UTF-16', Buffer.from('"Zoë"'), 'utf-16', 'Zoë'],
  ['UTF-8 with a mark', Buffer.from('\ufeff"Zoë"'), 'utf-8', 'Zoë'],
  ['UTF-8 with a replacement character', Buffer.from('"\ufffd"'), 'utf-8', '\ufffd'],
  ['Latin-1', Buffer.from('"Zoë"', 'latin1'), 'iso-8859-1', 'Zoë'],
  ['ISO-2022-JP', Buffer.from('"\x1b$BEl\x1b(B"'), 'iso-2022-jp', '東'],
  ['UTF-32LE without a mark', Buffer.from('"\0\0\0ë\0\0\0"\0\0\0', 'latin1'), 'utf-8', 'ë'],
  ['UTF-32BE without a mark', Buffer.from('\0\0\0"\0\0\0ë\0\0\0"', 'latin1'), 'utf-32', 'ë'],
])('reads %s', async (_, body, charset, value) => {
  expect(await post(body, { 'content-type': `application/json; charset=${charset}` }).json()).toBe(value)
})

test('bytes that are not UTF-8, with no label, are a 400', async () => {
  await expect(post(Buffer.from('"Zoë"', 'latin1'), JSON_TYPE).json()).rejects.toThrow(/not valid UTF-8/)
})

test.each([
  ['9007199254740993', 9007199254740993n],
  ['[9007199254740991, -9007199254740992 ,1]', [9007199254740991, -9007199254740992n, 1]],
  [
    '{"a":{"2":[12345678901234567890]},"1":"12345678901234567890"}',
    { a: { 2: [12345678901234567890n] }, 1: '12345678901234567890' },
  ],
  [
    '["\\"12345678901234567890\\\\",12345678901234567890.5,1234567890123456e3]',
    ['"12345678901234567890\\', Number('12345678901234567890.5'), 1234567890123456e3],
  ],
  ['{"__proto__":12345678901234567890}', { ['__proto__']: 12345678901234567890n }],
])('bigints keeps the integers of %s exact', async (text, value) => {
  const request = post(text, JSON_TYPE)
  expect(await request.json()).toEqual(JSON.parse(text))
  expect(await request.json({ bigints: true })).toEqual(value)
})

test.each([
  ['{12345678901234567890 :1}', /not valid JSON/],
  ['[012345678901234567890]', /not valid JSON/],
  ['[12345678901234567890,x]', /not valid JSON: (?:.*7890,x|.* position 22)/],
  ['9'.repeat(4301), /limit of 4300 digits/],
])('%#: bigints refuses what is malformed or would take too long', async (text, message) => {
  await expect(post(text, JSON_TYPE).json({ bigints: true })).rejects.toThrow(message)
})

test('bigints works through a custom parser', async () => {
  const parseJson = (text) => JSON.parse(text, (key, value) => (key === 'at' ? new Date(value) : value))
  const request = post('{"at":0,"id":9007199254740993}', JSON_TYPE, { parseJson })
  expect(await request.json({ bigints: true })).toEqual({ at: new Date(0), id: 9007199254740993n })
})
