import { Client, createEnviron, generateEtag, isResourceModified, Request, Response } from '@ampoule/toolkit'
import { expect, test } from 'vitest'

const NOON = 'Wed, 01 May 2024 12:00:00 GMT'
const environWith = (headers) => createEnviron('/', { headers })

test.each([
  [{}, { etag: 'a' }, true],
  [{ 'If-None-Match': 'W/"a"' }, { etag: '"a"' }, false],
  [{ 'If-None-Match': '*' }, { etag: 'a' }, false],
  [{ 'If-None-Match': `"${generateEtag('x')}"` }, { data: Buffer.from('x') }, false],
  [{ 'If-None-Match': '"b"', 'If-Modified-Since': NOON }, { etag: 'a', lastModified: NOON }, true],
  [{ 'If-Modified-Since': NOON }, { lastModified: new Date('2024-05-01T12:00:00.900Z') }, false],
  [{ 'If-Modified-Since': NOON }, { lastModified: new Date('2024-05-01T12:00:01Z') }, true],
  [{ 'If-Modified-Since': NOON }, {}, true],
  [{ 'If-Match': '"a"' }, { etag: 'a' }, true],
  [{ 'If-Match': '"b"' }, { etag: 'a' }, false],
  [{ 'If-Range': '"a"', Range: 'bytes=1-' }, { etag: 'a' }, true],
  [{ 'If-Range': '"a"', Range: 'bytes=1-' }, { etag: 'a', ignoreIfRange: false }, false],
  [{ 'If-Range': '"a"' }, { etag: 'a', ignoreIfRange: false }, true],
  [{ 'If-Range': NOON, Range: 'bytes=1-' }, { lastModified: NOON, ignoreIfRange: false }, false],
])('isResourceModified with %j and %j is %s', (headers, resource, expected) => {
  expect(isResourceModified(new Request(environWith(headers)), resource)).toBe(expected)
})

test('isResourceModified takes a tag or data, not both', () => {
  expect(() => isResourceModified(environWith({}), { etag: 'a', data: 'b' })).toThrow('not both')
})

const constant = () => new Response('0123456789', { headers: { ETag: '"a"', 'Cache-Control': 'max-age=5' } })

test.each([
  [{ 'If-None-Match': '"a"' }, 304],
  [{ 'If-Match': '"b"' }, 412],
  [{ Range: 'bytes=2-3' }, 206],
  [{ Range: 'bytes=50-' }, 416],
])("one client's %j doesn't change a kept response for the next", async (headers, status) => {
  const response = constant()
  const client = new Client(Request.application((request) => response.makeConditional(request)))
  for (let round = 0; round < 2; round++) {
    expect((await client.get('/', { headers })).status).toBe(status)
    const next = await client.get('/')
    expect([next.status, next.text, next.headers.has('Content-Range')]).toEqual([200, '0123456789', false])
    expect(next.headers.toObject()).toMatchObject({ 'cache-control': 'max-age=5', 'content-length': '10' })
  }
})

test('requests that overlap each keep their own outcome', () => {
  const response = constant()
  const ranges = ['bytes=0-0', 'bytes=1-1', 'bytes=2-2']
  const parts = ranges.map((Range) => response.makeConditional(environWith({ Range })))
  expect(parts.map((part) => part.text)).toEqual(['0', '1', '2'])
})
