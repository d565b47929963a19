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
