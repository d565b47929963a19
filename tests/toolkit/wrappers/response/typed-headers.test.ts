import { ContentRange, ContentSecurityPolicy, Range, Response, WWWAuthenticate } from '@ampoule/toolkit'
import { expect, test } from 'vitest'

const having = (headers) => new Response('', { headers })

test.each([
  ['date', new Date('2024-05-01T12:00:00Z'), 'Date', 'Wed, 01 May 2024 12:00:00 GMT', undefined],
  ['age', 0, 'Age', '0', undefined],
  ['acceptRanges', 'bytes', 'Accept-Ranges', 'bytes', undefined],
  ['contentEncoding', 'gzip', 'Content-Encoding', 'gzip', undefined],
  ['contentLocation', '/a', 'Content-Location', '/a', undefined],
  ['contentMd5', 'Q2g=', 'Content-MD5', 'Q2g=', undefined],
  ['accessControlAllowOrigin', '*', 'Access-Control-Allow-Origin', '*', undefined],
  ['accessControlMaxAge', 600, 'Access-Control-Max-Age', '600', undefined],
  ['accessControlAllowCredentials', true, 'Access-Control-Allow-Credentials', 'true', false],
  ['crossOriginOpenerPolicy', 'same-origin', 'Cross-Origin-Opener-Policy', 'same-origin', 'unsafe-none'],
  [
    'crossOriginEmbedderPolicy',
    'require-corp',
    'Cross-Origin-Embedder-Policy',
    'require-corp',
    'unsafe-none',
  ],
])('%s writes, reads back and removes its header', (property, value, header, text, absent) => {
  const response = new Response()
  for (const nothing of [undefined, null]) {
    response[property] = value
    expect([response.headers.get(header), response[property]]).toEqual([text, value])
    response[property] = nothing
    expect([response.headers.has(header), response[property]]).toEqual([false, absent])
  }
})

test('seconds are whole and never negative', () => {
  expect(Object.assign(new Response(), { age: 1.9 }).headers.get('Age')).toBe('1')
  expect(having({ Age: '-1' }).age).toBeUndefined()
  for (const age of [-1, Number.NaN, '5']) {
    expect(() => Object.assign(new Response(), { age })).toThrow('Age must be 0 or more seconds')
  }
})

test.each([
  ['contentLanguage', 'Content-Language'],
  ['accessControlAllowHeaders', 'Access-Control-Allow-Headers'],
  ['accessControlAllowMethods', 'Access-Control-Allow-Methods'],
  ['accessControlExposeHeaders', 'Access-Control-Expose-Headers'],
])('%s is a live set', (property, header) => {
  const response = Object.assign(new Response(), { [property]: ['a', 'b'] })
  response[property].update(['B', 'c'])
  const set = response[property]
  expect([response.headers.get(header), set.toHeader(), set.size]).toEqual(['a, b, c', 'a, b, c', 3])
  set.clear()
  expect(response.headers.has(header)).toBe(false)
})

test('mimetypeParams writes the content type', () => {
  const response = new Response()
  response.mimetypeParams.format = 'a b'
  expect(response.contentType).toBe('text/plain; charset=utf-8; format="a b"')
  delete response.mimetypeParams.charset
  expect([response.contentType, response.mimetypeParams]).toEqual([
    'text/plain; format="a b"',
    { format: 'a b' },
  ])
})

test('a challenge writes itself back, and leaves the others alone', () => {
  const response = having({
    'WWW-Authenticate': ['Basic realm="a, b", Bearer realm="c", scope="d"', 'Negotiate'],
  })
  response.wwwAuthenticate.parameters.charset = 'UTF-8'
  expect(response.headers.getAll('WWW-Authenticate')).toEqual([
    'Basic realm="a, b", charset="UTF-8"',
    'Bearer realm="c", scope="d"',
    'Negotiate',
  ])
  const challenge = response.wwwAuthenticate
  delete challenge.parameters.charset
  Object.assign(challenge, { type: 'digest', realm: 'e' })
  expect(response.headers.get('WWW-Authenticate')).toBe('Digest realm="e"')
  challenge.token = 'abc='
  expect([response.headers.get('WWW-Authenticate'), challenge.toHeader()]).toEqual([
    'Digest abc=',
    'Digest abc=',
  ])
})

test('an assigned challenge is copied, so it can be shared', () => {
  const wwwAuthenticate = new WWWAuthenticate('basic', { realm: 'a' })
  Object.assign(new Response(), { wwwAuthenticate }).wwwAuthenticate.realm = 'b'
  expect(wwwAuthenticate.realm).toBe('a')
})

test('two holders of a view keep each other’s changes, and a header set by hand is read again', () => {
  const response = new Response()
  const held = response.cacheControl
  response.cacheControl.public = true
  held.maxAge = 5
  expect(response.headers.get('Cache-Control')).toBe('public, max-age=5')
  response.copy().cacheControl.noStore = true
  expect(response.cacheControl.toHeader()).toBe('public, max-age=5')
  response.headers.set('Cache-Control', 'no-store')
  expect(response.cacheControl.maxAge).toBeUndefined()
})

test.each([
  ['contentSecurityPolicy', 'Content-Security-Policy'],
  ['contentSecurityPolicyReportOnly', 'Content-Security-Policy-Report-Only'],
])('%s is live', (property, header) => {
  const response = new Response()
  response[property].defaultSrc = "'self'"
  response[property].scriptSrcElem = "'self' cdn.test"
  response[property].set('upgrade-insecure-requests', '')
  expect(response.headers.get(header)).toBe(
    "default-src 'self'; script-src-elem 'self' cdn.test; upgrade-insecure-requests",
  )
  for (const policy of ['img-src *', new ContentSecurityPolicy({ 'img-src': '*' }), { imgSrc: '*' }]) {
    response[property] = policy
    expect([response[property].imgSrc, response[property].toHeader()]).toEqual(['*', 'img-src *'])
  }
  response[property].imgSrc = undefined
  expect(response.headers.has(header)).toBe(false)
})

test('editing a policy loses no directive and no other policy', () => {
  const response = having({ 'Content-Security-Policy': 'sandbox;IMG-SRC  a; img-src b, font-src c' })
  expect(response.contentSecurityPolicy.has('sandbox')).toBe(true)
  response.contentSecurityPolicy.baseUri = "'none'"
  expect(response.headers.getAll('Content-Security-Policy')).toEqual([
    "sandbox; img-src a; base-uri 'none'",
    'font-src c',
  ])
})

test("a directive's value can't start another directive", () => {
  const policy = new ContentSecurityPolicy()
  for (const value of ['a; script-src *', 'a, b', ['a']]) {
    expect(() => policy.set('img-src', value)).toThrow('The value of img-src')
  }
  expect(() => policy.set('a b', '')).toThrow('cannot be a Content-Security-Policy directive')
})

test('contentRange is live', () => {
  const response = new Response()
  const header = () => response.headers.get('Content-Range')
  expect(response.contentRange.units).toBeUndefined()
  response.contentRange.set(0, 500)
  expect(header()).toBe('bytes 0-499/*')
  Object.assign(response.contentRange, { units: 'rows', start: 5, stop: 7, length: 9 })
  expect(header()).toBe('rows 5-6/9')
  response.contentRange.unset()
  expect(header()).toBeUndefined()
  response.contentRange = Range.parse('bytes=-10').makeContentRange(100)
  const { units, start, stop, length } = response.contentRange
  expect([header(), units, start, stop, length]).toEqual(['bytes 90-99/100', 'bytes', 90, 100, 100])
  expect(() => response.contentRange.set(5, 5)).toThrow('not a valid Content-Range')
  expect(Range.parse('bytes=0-1,3-4').makeContentRange(9)).toBeUndefined()
})

test('a Content-Range is read only if it is valid', () => {
  expect(ContentRange.parse('bytes */9').toHeader()).toBe('bytes */9')
  for (const header of [undefined, 'bytes', 'bytes 5-4/9', 'bytes 0-9/9', 'bytes -1-4/9']) {
    expect(ContentRange.parse(header)).toBeUndefined()
  }
})
