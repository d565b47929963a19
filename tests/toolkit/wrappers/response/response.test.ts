import { gzipSync } from 'node:zlib'
import { Client, createEnviron, Markup, mapBody, NotFound, Request, Response } from '@ampoule/toolkit'
import { describe, expect, test, vi } from 'vitest'
import { eachTransport, listen } from '../../../support/transports.js'

const closable = (chunks, close) => Object.assign([...chunks], { close })

describe('the content type', () => {
  test.each([
    ['text', undefined, 'text/plain; charset=utf-8'],
    [new Markup('<b>'), undefined, 'text/html; charset=utf-8'],
    ['', { headers: { 'content-type': 'a/b' } }, 'a/b'],
    ['', { headers: { 'content-type': 'a/b' }, mimetype: 'text/csv' }, 'text/csv; charset=utf-8'],
    ['', { mimetype: 'text/csv; charset=latin1' }, 'text/csv; charset=latin1'],
    ['', { mimetype: 'text/csv', contentType: 'text/x' }, 'text/x'],
  ])('of %j with %j is %s', (body, options, type) => {
    expect(new Response(body, options).headers.getAll('Content-Type')).toEqual([type])
  })

  test("is a subclass's default", () => {
    class Json extends Response {
      static defaultMimetype = 'application/json'
    }
    expect(new Json('{}').contentType).toBe('application/json')
  })

  test('cannot smuggle a header', () => {
    expect(() => new Response('', { mimetype: 'a/b\r\nX: y' })).toThrow('line break')
  })
})

test('setting the data keeps the length true', () => {
  const response = new Response(null)
  response.data = '京都'
  expect([response.contentLength, response.text, response.data.length]).toEqual([6, '京都', 6])
  response.body = ['a']
  expect([response.contentLength, response.isStreamed]).toEqual([undefined, true])
})

test('a streamed body must be buffered before its data is read', async () => {
  const close = vi.fn()
  const response = new Response(closable(['a', Buffer.from('b')], close))
  expect(() => response.data).toThrow('await response.buffer()')
  expect(`${await response.buffer()}`).toBe('ab')
  await response.close()
  expect([response.text, response.contentLength, close.mock.calls.length]).toEqual(['ab', 2, 1])
})

test('data that is no body is refused', () => {
  expect(() => new Response({ a: 1 })).toThrow('A body must be')
})

test('addEtag follows the content, and keeps a tag that is there', () => {
  const tagOf = (response) => response.addEtag() ?? response.getEtag().tag
  expect(tagOf(new Response('a'))).toBe(tagOf(new Response('a')))
  expect(tagOf(new Response('a'))).not.toBe(tagOf(new Response('b')))
  expect(tagOf(new Response('a', { headers: { ETag: '"mine"' } }))).toBe('mine')
})

eachTransport((connect) => {
  test('sends its status, headers and body, and can be sent again', async () => {
    const response = new Response('héllo', { status: 201, headers: { 'X-Name': 'Zoë' } })
    response.setCookie('a', '1')
    response.setCookie('b', 'x y')
    const client = await connect(response)
    await client.get('/')
    const { status, text, headers } = await client.get('/')
    expect([status, text, headers.get('Content-Length'), headers.get('X-Name')]).toEqual([
      201,
      'héllo',
      '6',
      'Zoë',
    ])
    expect(headers.getAll('Set-Cookie')).toEqual(['a=1; Path=/', 'b=x%20y; Path=/'])
  })

  test('HEAD keeps the length and has no body', async () => {
    const { text, headers } = await (await connect(new Response('12345'))).head('/')
    expect([text, headers.get('Content-Length')]).toEqual(['', '5'])
  })

  test('a wrapped body is closed once, then every callback runs in order', async () => {
    const events = []
    const response = new Response(closable(['a', 'b'], () => events.push('body')))
    response.body = mapBody(response.body, (chunk) => chunk.toUpperCase())
    response.callOnClose(async () => events.push(1))
    response.callOnClose(() => events.push(2))
    expect((await (await connect(response)).get('/')).text).toBe('AB')
    await expect.poll(() => events).toEqual(['body', 1, 2])
  })

  test('a 304 keeps its validators, loses what describes content, and closes the body', async () => {
    const close = vi.fn()
    const kept = { etag: '"a,b"', vary: 'Accept', 'cache-control': 'max-age=5' }
    const app = Request.application((request) =>
      new Response(closable(['x'], close), { headers: kept }).makeConditional(request),
    )
    const headers = { 'If-None-Match': '"z", "a,b"', 'Cache-Control': 'no-cache' }
    const response = await (await connect(app)).get('/', { headers })
    expect([response.status, response.headers.has('Content-Type')]).toEqual([304, false])
    expect(response.headers.toObject()).toMatchObject(kept)
    await expect.poll(() => close.mock.calls.length).toBe(1)
  })

  test('Request.application sends a thrown HTTP exception, and a Fetch response', async () => {
    const client = await connect(
      Request.application(async ({ path }) => {
        if (path === '/missing') throw new NotFound()
        return globalThis.Response.json({ path })
      }),
    )
    expect((await client.get('/missing')).status).toBe(404)
    expect((await client.get('/here')).json).toEqual({ path: '/here' })
  })
})

describe('makeConditional', () => {
  const statusFor = (headers, response = new Response('0123456789'), options = {}) =>
    response.makeConditional(createEnviron('/', { headers }), options).status

  test('ignores several ranges, and ranges where they are off or the length is unknown', () => {
    expect(statusFor({ Range: 'bytes=0-1,4-5' })).toBe(200)
    expect(statusFor({ Range: 'bytes=0-1' }, undefined, { acceptRanges: false })).toBe(200)
    expect(statusFor({ Range: 'bytes=0-1' }, new Response(['abc']))).toBe(200)
  })

  test('leaves an error alone', () => {
    expect(statusFor({ 'If-None-Match': '*' }, new Response('', { status: 404 }))).toBe(404)
  })

  test('takes no date that is not an HTTP one', () => {
    const response = new Response('', { headers: { 'Last-Modified': 'Wed, 01 May 2024 12:00:00 GMT' } })
    expect(statusFor({ 'If-Modified-Since': '2030' }, response)).toBe(200)
  })
})

describe('fromFetch', () => {
  test('drops the coding and length of a body that fetch has decoded, and only of such a one', async () => {
    const packed = gzipSync('hello')
    const { url } = await listen(
      Request.application(
        ({ path }) => new Response(packed, { headers: { 'Content-Encoding': path.slice(1) } }),
      ),
    )
    const decoded = Response.fromFetch(await fetch(`${url}/gzip`))
    expect(decoded.headers.keys().sort()).toEqual(['content-type', 'date'])
    expect(`${await decoded.buffer()}`).toBe('hello')
    const untouched = Response.fromFetch(await fetch(`${url}/other`))
    expect([untouched.headers.get('Content-Encoding'), await untouched.buffer()]).toEqual(['other', packed])
    const made = Response.fromFetch(
      new globalThis.Response(packed, { headers: { 'Content-Encoding': 'gzip' } }),
    )
    expect(made.headers.get('Content-Encoding')).toBe('gzip')
  })

  test('refuses a body that has been read', async () => {
    const response = new globalThis.Response('a')
    await response.text()
    expect(() => Response.fromFetch(response)).toThrow('read already')
  })
})

describe('fromApp', () => {
  test('is synchronous for an app that is', () => {
    const response = Response.fromApp(new NotFound(), createEnviron())
    expect([response.status, response.isStreamed]).toEqual([404, false])
  })

  test('closes a body that fails before its first chunk', async () => {
    const close = vi.fn()
    const app = (_environ, start) => start(200, []) ?? closable([1], close)
    await expect(async () => Response.fromApp(app, createEnviron())).rejects.toThrow('strings or bytes')
    expect(close).toHaveBeenCalledOnce()
  })

  test('stops waiting for the first chunk when the client leaves', async () => {
    const cancel = vi.fn()
    const environ = createEnviron()
    const waiting = Response.fromApp(new Response(new ReadableStream({ cancel })), environ)
    environ.connection.abort()
    await waiting
    expect(cancel).toHaveBeenCalledOnce()
  })
})

test('a bare status in the place of the options is refused rather than ignored', () => {
  expect(() => new Response('gone', 404)).toThrow('{ status: 404 }')
})

test.each(['"a",\t"v1"', '"v1"\t, "a"', 'v1', 'W/"v1"'])('If-None-Match: %j holds the tag', (held) => {
  const environ = createEnviron('/', { headers: { 'If-None-Match': held } })
  expect(new Response('x', { headers: { ETag: '"v1"' } }).makeConditional(environ).status).toBe(304)
})

test("a Last-Modified in C's form is in GMT, whatever the local time zone", ({ onTestFinished }) => {
  vi.stubEnv('TZ', 'Asia/Tokyo')
  onTestFinished(() => void vi.unstubAllEnvs())
  const environ = createEnviron('/', { headers: { 'If-Modified-Since': 'Wed, 01 May 2024 11:00:00 GMT' } })
  const response = new Response('x', { headers: { 'Last-Modified': 'Wed May  1 12:00:00 2024' } })
  expect(response.makeConditional(environ).status).toBe(200)
})

test('an array body is sent with the length that it has by then', async () => {
  const chunks = ['ab', 'é']
  const response = new Response(chunks)
  chunks.push(Buffer.from('c'))
  const sent = await new Client(response).get('/')
  expect([sent.text, sent.headers.get('Content-Length')]).toEqual(['abéc', '5'])
})
