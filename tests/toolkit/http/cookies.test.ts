import { dumpCookie, parseCookies, parseDate } from '@ampoule/toolkit'
import { expect, test } from 'vitest'

test.each([
  ['a=x%20y%3B', 'x y;'],
  ['a=15%', '15%'],
  ['a=1+1', '1+1'],
  [' a = "x y" ', 'x y'],
  ['a="x\\073\\"\\303\\253"', 'x;"ë'],
  [Buffer.from('a=voilà').toString('latin1'), 'voilà'],
  ['a', ''],
  ['=x;; a="', '"'],
])('%j has the value %j', (header, value) => {
  expect(parseCookies(header)).toEqual([['a', value]])
})

test('a name behind a no-break space does not pass for a protected one', () => {
  expect(parseCookies('\xa0__Host-id=1')).toEqual([['\xa0__Host-id', '1']])
})

test('values are percent-encoded, so they cannot add attributes or lines', () => {
  expect(dumpCookie('a', 'x; Secure\r\në\ud800')).toBe('a=x%3B%20Secure%0D%0A%C3%AB%EF%BF%BD; Path=/')
})

test('writes every attribute', () => {
  const options = { maxAge: 5, expires: 60, domain: '.Bücher.test:80', path: '/ä b', httpOnly: true }
  expect(dumpCookie('a', '1', { ...options, sameSite: 'none', partitioned: true })).toBe(
    'a=1; Domain=xn--bcher-kva.test; Expires=Thu, 01 Jan 1970 00:01:00 GMT; Max-Age=5; Secure; HttpOnly; ' +
      'Path=/%C3%A4%20b; SameSite=None; Partitioned',
  )
  expect(dumpCookie('a', '', { path: null, secure: true })).toBe('a=; Secure')
})

test('maxAge implies a date', () => {
  const before = Date.now()
  const expires = parseDate(/Expires=([^;]+)/.exec(dumpCookie('a', '1', { maxAge: 3600 }))[1]).getTime()
  expect(expires).toBeGreaterThan(before + 3599_000)
  expect(expires).toBeLessThanOrEqual(Date.now() + 3600_000)
  expect(dumpCookie('a', '', { maxAge: -1 })).toBe(
    'a=; Expires=Thu, 01 Jan 1970 00:00:00 GMT; Max-Age=0; Path=/',
  )
  expect(dumpCookie('a', '', { maxAge: Number.MAX_SAFE_INTEGER })).toContain('Expires=Fri, 31 Dec 9999')
})

test.each([
  ['a b', {}, /name/],
  ['', {}, /name/],
  ['a', { path: '/;x' }, /path/],
  ['a', { path: '/\n' }, /path/],
  ['a', { path: 'x' }, /path/],
  ['a', { domain: 'a.test\r\nx' }, /domain/],
  ['a', { domain: 'https://a.test' }, /domain/],
  ['a', { sameSite: 'loose' }, /sameSite/],
  ['a', { maxAge: Number.NaN }, /maxAge/],
])('refuses the name %j with %j', (name, options, message) => {
  expect(() => dumpCookie(name, '1', options)).toThrow(message)
})

test.each([
  [{ httponly: true }, 'httpOnly'],
  [{ samesite: 'Strict' }, 'sameSite'],
  [{ max_age: 1 }, 'maxAge'],
])("Python's spelling %j is refused rather than ignored", (options, ours) => {
  expect(() => dumpCookie('a', '1', options)).toThrow(`Write ${ours}.`)
})
