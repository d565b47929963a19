import { dumpCookie, parseCookies, parseDate, Response } from '@ampoule/toolkit'
import { expect, test } from 'vitest'
import { warningsOf } from '../../support/warnings.js'

test.each([
  ['a=x%20y%3B', 'x y;'],
  ['a=15%', '15%'],
  ['a=1+1', '1+1'],
  [' a = "x y" ', 'x y'],
  ['a="x\\073\\"\\303\\253"', 'x;"ë'],
  [Buffer.from('a=voilà').toString('latin1'), 'voilà'],
  ['a', ''],
  ['; \t;\t a=1; ', '1'],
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

test.each(['basket[4]', 'user:id', 'a b', 'a,"b"', 'größe', '京'])(
  'a cookie named %j can be deleted',
  (name) => {
    const response = new Response()
    response.deleteCookie(name, { path: '/shop' })
    const [pair, ...attributes] = response.headers.get('Set-Cookie').split('; ')
    expect(parseCookies(pair)).toEqual([[name, '']])
    expect(attributes).toEqual(['Expires=Thu, 01 Jan 1970 00:00:00 GMT', 'Max-Age=0', 'Path=/shop'])
  },
)

test.each(['', 'a;b', 'a=b', 'a\r\nb', ' a'])(
  'no browser holds the name %j, so deleting it is refused',
  (name) => {
    expect(() => new Response().deleteCookie(name)).toThrow("cannot be a cookie's name")
  },
)

test('a name with brackets can be set, and a prefixed one is deleted as Secure', () => {
  expect(dumpCookie('basket[4]', '1')).toBe('basket[4]=1; Path=/')
  const response = new Response()
  response.deleteCookie('__Host-id')
  expect(response.headers.get('Set-Cookie')).toContain('; Secure')
})

test.each([
  ['prefs', 'x'.repeat(4092), {}, '4096 bytes'],
  ['encoded', 'é'.repeat(700), {}, '4096 bytes'],
  ['embed', '1', { sameSite: 'none' }, 'needs secure: true'],
  ['__Secure-a', '1', {}, 'needs secure: true'],
  ['__Host-a', '1', { secure: true, path: '/a' }, "the path '/' and no domain"],
  ['__Host-b', '1', { secure: true, domain: 'a.test' }, "the path '/' and no domain"],
])(
  '%#: the cookie %s, which browsers drop, is written with one warning',
  async (name, value, options, reason) => {
    const warnings = await warningsOf(() => {
      for (let count = 0; count < 2; count++) expect(dumpCookie(name, value, options)).toContain(`${name}=`)
    })
    expect(warnings).toEqual([expect.stringContaining(reason)])
    expect(warnings[0]).toContain(name)
  },
)

test('cookies that browsers keep get no warning', async () => {
  const warnings = await warningsOf(() => {
    dumpCookie('fits', 'x'.repeat(4092))
    dumpCookie('__Host-c', '1', { partitioned: true, sameSite: 'None' })
  })
  expect(warnings).toEqual([])
})
