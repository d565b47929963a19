import { Response, WWWAuthenticate } from '@ampoule/toolkit'
import { expect, test } from 'vitest'

const DATE = new Date('2024-05-01T12:00:00Z')

test.each([
  ['lastModified', DATE, 'Last-Modified', 'Wed, 01 May 2024 12:00:00 GMT'],
  ['expires', DATE, 'Expires', 'Wed, 01 May 2024 12:00:00 GMT'],
  ['retryAfter', DATE, 'Retry-After', 'Wed, 01 May 2024 12:00:00 GMT'],
  ['retryAfter', 30, 'Retry-After', '30'],
  ['location', '/a', 'Location', '/a'],
  ['contentLength', 5, 'Content-Length', '5'],
  ['mimetype', 'text/csv', 'Content-Type', 'text/csv; charset=utf-8'],
  ['mimetype', 'image/svg+xml', 'Content-Type', 'image/svg+xml; charset=utf-8'],
  ['mimetype', 'image/png', 'Content-Type', 'image/png'],
  [
    'wwwAuthenticate',
    new WWWAuthenticate('basic', { realm: 'a b' }),
    'WWW-Authenticate',
    'Basic realm="a b"',
  ],
])('%s = %s writes, reads back and removes its header', (property, value, header, text) => {
  const response = new Response()
  response[property] = value
  expect([response.headers.get(header), response[property]]).toEqual([text, value])
  response[property] = undefined
  expect([response.headers.has(header), response[property]]).toEqual([false, undefined])
})

test('cacheControl, vary and allow are live views', () => {
  const response = new Response('', { headers: { Vary: ['Accept', 'origin'] } })
  response.cacheControl.maxAge = 60
  response.cacheControl.public = true
  for (const name of ['Origin', 'Cookie']) response.vary.add(name)
  response.vary.delete('accept')
  response.allow.add('GET')
  expect(response.headers.toObject()).toMatchObject({
    'cache-control': 'max-age=60, public',
    vary: 'origin, Cookie',
  })
  expect([[...response.vary], `${response.allow}`]).toEqual([['origin', 'Cookie'], 'GET'])
  response.allow.delete('GET')
  expect(response.headers.has('Allow')).toBe(false)
})

test('an ETag is quoted, and may be weak', () => {
  const response = new Response()
  response.setEtag('v1', { weak: true })
  expect([response.headers.get('ETag'), response.getEtag()]).toEqual(['W/"v1"', { tag: 'v1', weak: true }])
})

test('deleteCookie expires a cookie now, given the options that set it', () => {
  const response = new Response()
  response.deleteCookie('id', { maxAge: 3600, path: '/app', secure: true })
  const line = response.headers.get('Set-Cookie')
  for (const part of ['id=;', 'Max-Age=0', 'Expires=Thu, 01 Jan 1970', 'Path=/app', 'Secure'])
    expect(line).toContain(part)
})

test.each([99, 1000, 200.5, '200'])('refuses the status %j', (status) => {
  expect(() => new Response('', { status })).toThrow('A status must be a number')
})

test('cacheControl, vary and allow can be assigned', () => {
  const response = Object.assign(new Response(), {
    cacheControl: 'no-store',
    vary: 'Accept',
    allow: ['GET', 'PUT'],
  })
  expect(response.headers.toObject()).toMatchObject({
    'cache-control': 'no-store',
    vary: 'Accept',
    allow: 'GET, PUT',
  })
  Object.assign(response, { cacheControl: undefined, vary: [], allow: undefined })
  expect(response.headers.keys()).toEqual(['Content-Type', 'Content-Length'])
  expect(() => Object.assign(response, { cacheControl: { maxAge: 1 } })).toThrow('cacheControl.maxAge = 60')
})
