import {
  dumpHeader,
  dumpOptionsHeader,
  Headers,
  parseDictHeader,
  parseOptionsHeader,
  quoteHeaderValue,
  Response,
  unquoteHeaderValue,
} from '@ampoule/toolkit'
import { expect, test } from 'vitest'
import { eachTransport } from '../../support/transports.js'

test.each([
  ['a', 'a'],
  ['', '""'],
  ['a b', '"a b"'],
  ['\\"', '"\\\\\\""'],
])('quoteHeaderValue writes %j as %s', (value, written) => {
  expect([quoteHeaderValue(value), unquoteHeaderValue(written)]).toEqual([written, value])
})

test('quoteHeaderValue can quote a token too', () => {
  expect(quoteHeaderValue(1, { allowToken: false })).toBe('"1"')
})

test.each([
  ['a', { b: 42, c: null, d: undefined, e: '' }, 'a; b=42; e=""'],
  [undefined, { b: 'x;y' }, 'b="x;y"'],
  ['a', { 'n*': "UTF-8''%C3%A9" }, "a; n*=UTF-8''%C3%A9"],
  ['a', { n: "京 (é)'.txt" }, "a; n*=UTF-8''%E4%BA%AC%20%28%C3%A9%29%27.txt"],
])('dumpOptionsHeader writes %j with %j', (value, parameters, written) => {
  expect(dumpOptionsHeader(value, parameters)).toBe(written)
})

test('dumpHeader writes lists and dictionaries, and parseDictHeader reads the latter', () => {
  expect([dumpHeader([1, 'b c']), dumpHeader(new Set(['a'])), dumpHeader('a b')]).toEqual([
    '1, "b c"',
    'a',
    '"a b"',
  ])
  const items = { Key: 'x, y', bare: null, name: 'é' }
  expect(dumpHeader({ ...items, none: undefined })).toBe(`Key="x, y", bare, name*=UTF-8''%C3%A9`)
  expect(parseDictHeader(dumpHeader(new Map(Object.entries(items))))).toEqual(items)
  expect(() => dumpHeader({ 'a, b': 1 })).toThrow("cannot be the name of a header's parameter")
})

test.each(['set', 'add', 'append'])('headers.%s writes parameters', (method) => {
  const headers = new Headers()
  headers[method]('Content-Disposition', 'attachment', { filename: 'a b.txt' })
  expect(headers.get('Content-Disposition')).toBe('attachment; filename="a b.txt"')
  headers[method]('X', 'y', { name: '京都"' })
  expect(parseOptionsHeader(headers.get('X')).options).toEqual({ name: '京都"' })
  expect(() => headers[method]('X', 'y', { name: 'a\r\nb' })).toThrow('line break')
})

test.each([
  ['Location', '/\\elsewhere.test', '/%5Celsewhere.test'],
  ['location', '/\t/elsewhere.test', '/%09/elsewhere.test'],
  ['Location', '/a?b={c}|%', '/a?b={c}|%'],
  ['Content-Location', '\\\\elsewhere.test/é', '%5C%5Celsewhere.test/%C3%A9'],
  ['Refresh', '0;\turl=/\\elsewhere.test', '0;\turl=/%5Celsewhere.test'],
  ['Refresh', '5; URL="/京\\"', '5; URL="/%E4%BA%AC%5C"'],
  ['Link', '</\\a.test>; title="<\\">", </é>', '</%5Ca.test>; title="<\\">", </%C3%A9>'],
  ['X-Path', 'C:\\a', 'C:\\a'],
])('%s: %j is written as %j, however it is set', (name, value, written) => {
  const changed = (change) => {
    const headers = new Headers()
    change(headers)
    return headers
  }
  const all = [
    changed((headers) => headers.set(name, value)),
    changed((headers) => headers.append(name, value)),
    changed((headers) => headers.update([[name, value]])),
    new Response('', { headers: { [name]: value } }).headers,
  ]
  for (const headers of all) expect(headers.get(name)).toBe(written)
})

test('the Location of a Fetch response is encoded too', () => {
  const fetched = new globalThis.Response('', { status: 302, headers: { Location: '/\\a.test' } })
  expect(Response.fromFetch(fetched).location).toBe('/%5Ca.test')
})

eachTransport((connect) => {
  test("the Location of a bare gateway function's redirect is encoded too", async () => {
    const client = await connect((_, startResponse) => {
      startResponse(302, [['location', '/\\a.test']])
      return ''
    })
    expect((await client.get('/')).headers.get('Location')).toBe('/%5Ca.test')
  })
})
