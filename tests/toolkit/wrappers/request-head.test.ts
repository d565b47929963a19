import { SecurityError } from '@ampoule/toolkit'
import { expect, test } from 'vitest'
import { post } from '../../support/bodies.js'

const at = (overrides, options) => post('', {}, options, overrides)

test('gives each part of the URL', () => {
  const environ = {
    scheme: 'https',
    host: 'shop.test:443',
    scriptName: '/m%C3%BC',
    pathInfo: '/a%20b%2Fc%3F',
  }
  expect(at({ ...environ, queryString: 'q=%C3%AB%26' })).toMatchObject({
    method: 'POST',
    isSecure: true,
    host: 'shop.test',
    scriptRoot: '/mü',
    path: '/a b/c?',
    fullPath: '/a b/c??q=%C3%AB%26',
    hostUrl: 'https://shop.test/',
    rootUrl: 'https://shop.test/mü/',
    urlRoot: 'https://shop.test/mü/',
    baseUrl: 'https://shop.test/mü/a%20b%2Fc%3F',
    url: 'https://shop.test/mü/a%20b%2Fc%3F?q=ë%26',
  })
})

test.each([
  ['', '/'],
  ['//shop/cart', '/shop/cart'],
  ['/%2Fshop', '/shop'],
  ['/30%/ren%E9/%C3%AB', '/30%/ren%E9/ë'],
])('the path of %j is %j, and the host is unchanged', (pathInfo, path) => {
  const request = at({ pathInfo })
  expect([request.path, new URL(request.url).host, request.scriptRoot]).toEqual([path, 'example.org', ''])
})

test('invisible characters stay escaped in the URL', () => {
  expect(at({ pathInfo: '/%0A%E2%80%AE%C2%A0<' }).url).toBe('http://example.org/%0A%E2%80%AE%C2%A0%3C')
})

test("a port is kept unless it is the scheme's default", () => {
  expect(['a.test:443', 'a.test:8080'].map((host) => at({ host }).host)).toEqual([
    'a.test:443',
    'a.test:8080',
  ])
})

test.each(['host', 'url', 'baseUrl', 'rootUrl', 'hostUrl'])(
  '%s refuses an untrusted or malformed host',
  (member) => {
    const options = { trustedHosts: ['.shop.test'] }
    expect(at({ host: 'eu.shop.test' }, options)[member]).toContain('eu.shop.test')
    expect(() => at({ host: 'othershop.test' }, options)[member]).toThrow(SecurityError)
    expect(() => at({ host: 'a.test/x?' })[member]).toThrow(SecurityError)
  },
)

test('a query keeps escapes that are not UTF-8, and reads raw UTF-8', () => {
  const queryString = `a=Zo%EB+%C3%AB&&b=${Buffer.from('ë').toString('latin1')}`
  expect(at({ queryString }).args.toObject()).toEqual({ a: 'Zo%EB ë', b: 'ë' })
})

test('reads the usual headers', () => {
  const date = 'Wed, 01 May 2024 12:00:00 GMT'
  const request = post('', {
    'content-type': 'Application/LD+JSON; Charset=utf-8',
    'content-length': '7',
    'content-encoding': 'br',
    'x-forwarded-for': '192.0.2.1, 192.0.2.2',
    'user-agent': 'curl',
    referer: '/from',
    origin: 'https://a.test',
    'access-control-request-method': 'PUT',
    'access-control-request-headers': 'a, b',
    'accept-encoding': 'gzip',
    'accept-charset': 'utf-8',
    'cache-control': 'max-age=0',
    'if-match': '*',
    'if-none-match': '"a"',
    'if-modified-since': date,
    'if-unmodified-since': date,
    'if-range': '"a"',
    range: 'bytes=0-1',
    date,
  })
  expect(request).toMatchObject({
    mimetype: 'application/ld+json',
    mimetypeParams: { charset: 'utf-8' },
    isJson: true,
    contentLength: 7,
    contentEncoding: 'br',
    hasBody: true,
    accessRoute: ['192.0.2.1', '192.0.2.2'],
    userAgent: 'curl',
    referrer: '/from',
    origin: 'https://a.test',
    accessControlRequestMethod: 'PUT',
    accessControlRequestHeaders: ['a', 'b'],
    acceptEncodings: { best: 'gzip' },
    acceptCharsets: { best: 'utf-8' },
    cacheControl: { maxAge: 0 },
    ifMatch: { isStar: true },
    ifNoneMatch: { size: 1 },
    ifModifiedSince: new Date(date),
    ifUnmodifiedSince: new Date(date),
    ifRange: { etag: 'a', date: undefined },
    range: { ranges: [[0, 2]] },
    date: new Date(date),
  })
  expect(request.headers.get('User-Agent')).toBe('curl')
  expect(request.signal).toBe(request.environ.connection.signal)
})

test('absent headers have quiet defaults', () => {
  expect(post()).toMatchObject({
    mimetype: '',
    contentLength: undefined,
    hasBody: false,
    userAgent: '',
    accessRoute: ['127.0.0.1'],
    ifRange: { etag: undefined, date: undefined },
    cookies: { size: 0 },
  })
})

test('a chunked body has no length, and a malformed length is none', () => {
  const chunked = post('', { 'transfer-encoding': 'chunked', 'content-length': '5' })
  expect([chunked.hasBody, chunked.contentLength]).toEqual([true, undefined])
  expect(post('', { 'content-length': '-5' }).contentLength).toBeUndefined()
})
