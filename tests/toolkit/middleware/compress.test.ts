import { randomBytes } from 'node:crypto'
import { brotliDecompressSync, constants, gunzipSync, inflateSync } from 'node:zlib'
import { compress, lint, Request, Response } from '@ampoule/toolkit'
import { describe, expect, test } from 'vitest'
import { gate } from '../../support/gate.js'
import { counted, endless } from '../../support/streams.js'
import { eachTransport } from '../../support/transports.js'
import { answering, clientOf, levelOff } from './apps.js'

const TEXT = 'Grüße aus der Ampulle. '.repeat(200)
const soFar = { finishFlush: constants.Z_SYNC_FLUSH }
const decoders = { br: brotliDecompressSync, gzip: gunzipSync, deflate: inflateSync }
const accepting = (encodings, more = {}) => ({ headers: { 'Accept-Encoding': encodings, ...more } })
const fetchFrom = (app, options?, encodings = 'gzip') =>
  clientOf(compress(app, options)).get('/', accepting(encodings))

describe.each(Object.entries(decoders))('%s', (encoding, decode) => {
  eachTransport((connect) => {
    test('compresses a whole body, and gives its length', async () => {
      const { headers, data } = await (await connect(compress(answering(TEXT)))).get('/', accepting(encoding))
      expect(headers.toObject()).toMatchObject({
        'content-encoding': encoding,
        'content-length': String(data.length),
        vary: 'Accept-Encoding',
      })
      expect([data.length < 200, String(decode(data))]).toEqual([true, TEXT])
    })

    test('each chunk can be decoded before the next is made', async () => {
      const more = gate()
      const chunks = (async function* () {
        yield 'first'
        await more.opened
        yield ' second'
      })()
      const received = []
      const flush = encoding === 'br' ? { finishFlush: constants.BROTLI_OPERATION_FLUSH } : soFar
      for await (const chunk of await (await connect(compress(answering(chunks)))).stream(
        '/',
        accepting(encoding),
      )) {
        received.push(chunk)
        if (String(decode(Buffer.concat(received), flush)) === 'first') more.open()
      }
      expect(String(decode(Buffer.concat(received)))).toBe('first second')
    })
  })

  test.each([
    ['a large body', randomBytes(300_000).toString('hex')],
    ['an empty stream', []],
  ])('compresses %s', async (_, body) => {
    const { data } = await fetchFrom(answering(body), { level: 1 }, encoding)
    expect(String(decode(data))).toBe(String(body))
  })
})

test('joins small chunks, even those that share a buffer', async () => {
  const buffer = Buffer.alloc(4)
  function* digits() {
    for (let index = 0; index < 20_000; index++) yield buffer.fill(String(index % 10))
  }
  const { data } = await fetchFrom(answering(digits()))
  expect(data.length).toBeLessThan(1000)
  expect(String(gunzipSync(data))).toBe('0000111122223333444455556666777788889999'.repeat(2000))
})

test('reads no further ahead than the client', async () => {
  const body = counted(endless('x'.repeat(10_000)))
  const stream = await clientOf(compress(answering(body))).stream('/', accepting('gzip'))
  expect(await levelOff(() => body.pulled)).toBeLessThan(10)
  await stream.close()
})

test.each([
  ['gzip, deflate, br', 'br'],
  ['br;q=0.5, GZIP', 'gzip'],
  ['*', 'br'],
  ['*, br;q=0', 'gzip'],
  ['gzip;q=0.5, identity', undefined],
  ['gzip;q=0', undefined],
  ['zstd', undefined],
  ['identity;q=0', undefined],
  ['', undefined],
])('%o gets %s', async (accepted, encoding) => {
  const { headers } = await fetchFrom(answering(TEXT), {}, accepted)
  expect([headers.get('Content-Encoding'), headers.get('Vary')]).toEqual([encoding, 'Accept-Encoding'])
})

test.each([
  { mimetype: 'image/png' },
  { mimetype: 'text/event-stream' },
  { headers: { 'Cache-Control': 'public, No-Transform' } },
  { headers: { 'Content-Encoding': 'br' } },
  { headers: { 'X-Sendfile': '/file' } },
])('leaves a response with %o alone', async (options) => {
  const [plain, wrapped] = [
    await clientOf(answering(TEXT, options)).get('/'),
    await fetchFrom(answering(TEXT, options)),
  ]
  expect([wrapped.text, wrapped.headers.toList()]).toEqual([TEXT, plain.headers.toList()])
})

test.each([
  [{}, 'x'.repeat(1023), 'text/html', undefined],
  [{}, 'x'.repeat(1024), 'application/problem+json', 'gzip'],
  [{ threshold: 0 }, '', 'text/html', undefined],
  [{ threshold: 0 }, 'x', 'image/svg+xml', 'gzip'],
  [{ encodings: ['br'] }, TEXT, 'text/html', undefined],
  [{ mimetypes: ['image/*'] }, TEXT, 'image/png', 'gzip'],
  [{ mimetypes: ['image/*'] }, TEXT, 'text/html', undefined],
  [{ mimetypes: (type) => type === 'a/b' }, TEXT, 'a/b', 'gzip'],
])('follows the options %o (case %#)', async (options, body, mimetype, encoding) => {
  expect((await fetchFrom(answering(body, { mimetype }), options)).headers.get('Content-Encoding')).toBe(
    encoding,
  )
})

describe('validators', () => {
  const app = Request.application((request) =>
    new Response(TEXT, { headers: { ETag: '"v1"', Vary: 'Cookie' } }).makeConditional(request),
  )
  const client = clientOf(compress(lint(app)))

  test('a compressed response has a weak tag and no ranges, and its HEAD and 304 agree', async () => {
    const { headers } = await client.get('/', accepting('gzip'))
    expect([headers.get('ETag'), headers.has('Accept-Ranges')]).toEqual(['W/"v1"', false])
    expect((await client.head('/', accepting('gzip'))).headers.toList()).toEqual(headers.toList())
    const cached = await client.get('/', accepting('gzip', { 'If-None-Match': 'W/"v1"' }))
    expect([cached.status, cached.headers.toObject()]).toMatchObject([
      304,
      { etag: 'W/"v1"', vary: headers.get('Vary') },
    ])
    expect(cached.headers.has('Content-Encoding')).toBe(false)
  })

  test('a client that holds the strong tag gets it back', async () => {
    const cached = await client.get('/', accepting('gzip', { 'If-None-Match': '"v1"' }))
    expect([cached.status, cached.headers.get('ETag')]).toEqual([304, '"v1"'])
  })

  test('a HEAD whose body is withheld gets no invented length', async () => {
    const withheld = (_environ, start) =>
      start(200, [
        ['Content-Type', 'text/html'],
        ['Content-Length', '5000'],
      ]) ?? ''
    const { headers } = await clientOf(compress(lint(withheld))).head('/', accepting('gzip'))
    expect([headers.get('Content-Encoding'), headers.get('Content-Length')]).toEqual(['gzip', undefined])
  })
})

test("closes the body when the user's test of types throws", async () => {
  const body = counted(['a'])
  const mimetypes = () => JSON.parse('')
  await expect(fetchFrom(answering(body), { mimetypes })).rejects.toThrow(SyntaxError)
  expect(body.closed).toBe(1)
})

test.each([{ encodings: ['zip'] }, { level: 10 }, { threshold: '1kb' }])('refuses %o', (options) => {
  expect(() => compress(answering(''), options)).toThrow(Object.keys(options)[0])
})

test('a part is sent plain, and varies as the whole does', async () => {
  const app = Request.application((request) => new Response(TEXT).makeConditional(request))
  const { status, headers, text } = await clientOf(compress(app)).get(
    '/',
    accepting('gzip', { Range: 'bytes=0-1' }),
  )
  expect([status, text, headers.get('Vary'), headers.has('Content-Encoding')]).toEqual([
    206,
    'Gr',
    'Accept-Encoding',
    false,
  ])
})
