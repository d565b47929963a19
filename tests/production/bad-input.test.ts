import { makeResponse, redirect, request, sendFile, urlFor } from 'ampoule'
import { describe, expect, test } from 'vitest'
import { rawRequest } from '../support/raw-http.js'
import { CLOSE, head, statuses } from '../toolkit/serving/apps.js'
import { FILE_PART, MULTIPART, site } from './site.js'

const JSON_TYPE = 'Content-Type: application/json'
const FORM_TYPE = 'Content-Type: application/x-www-form-urlencoded'
const post = (type, body) => head('POST /', type, `Content-Length: ${body.length}`, CLOSE) + body
const postChunked = (type, body) =>
  `${head('POST /', type, 'Transfer-Encoding: chunked', CLOSE)}${body.length.toString(16)}\r\n${body}\r\n0\r\n\r\n`
const field = (value) => `--XyZ\r\nContent-Disposition: form-data; name="a"\r\n\r\n${value}\r\n`

const reading =
  (options = {}) =>
  (app) =>
    app.post('/', options, async () => {
      await (request.isJson
        ? request.json()
        : request.mimetype === 'text/plain'
          ? request.text()
          : request.form())
      return 'read'
    })

test.each([
  ['no HTTP at all', '\x16\x03\x01\x00\x05hello', 400],
  ['an unknown method', head('BREW /'), 400],
  ['a space in the target', head('GET /a b'), 400],
  ['a path that does not decode', head('GET /ren%E9', CLOSE), 400],
  ['an unknown version', 'GET / HTTP/7.7\r\n\r\n', 400],
  ['a header with no colon', head('GET /', 'Nonsense'), 400],
  ['a space before a colon', head('GET /', 'A : b'), 400],
  ['a folded header', head('GET /', 'A: b', ' c'), 400],
  ['a NUL in a header', head('GET /', 'A: b\0'), 400],
  ['a negative length', head('POST /', 'Content-Length: -1'), 400],
  ['two lengths', head('POST /', 'Content-Length: 1', 'Content-Length: 2'), 400],
  ['a length and chunks', head('POST /', 'Content-Length: 1', 'Transfer-Encoding: chunked'), 400],
  ['a bad chunk size', `${head('POST /', JSON_TYPE, 'Transfer-Encoding: chunked')}zz\r\n`, 400],
  ['a length past 2^53', head('POST /', JSON_TYPE, 'Content-Length: 9007199254740999', CLOSE), 413],
  ['broken JSON', post(JSON_TYPE, '{"a":'), 400],
  ['multipart with no boundary', post('Content-Type: multipart/form-data', 'a'), 400],
  ['multipart that stops in a file', post(MULTIPART, FILE_PART + 'x'.repeat(6e5)), 400],
  ['headers past 16 KiB', head('GET /', `A: ${'a'.repeat(17_000)}`), 431],
])('%s is refused', async (_, text, status) => {
  const server = await site(reading())
  expect(statuses(await rawRequest(server.port, text))).toEqual([status])
  await server.expectUnharmed()
})

test.each(['.', '..', '%2e%2E'])(
  'a view that links to the segment %s of its own path gives a 400',
  async (segment) => {
    const server = await site((app) =>
      app.get('/tags/<name>', { endpoint: 'tag' }, (params) => urlFor('tag', params)),
    )
    expect(statuses(await rawRequest(server.port, head(`GET /tags/${segment}`, CLOSE)))).toEqual([400])
    await server.expectUnharmed()
  },
)

describe.each([
  [
    'MAX_CONTENT_LENGTH',
    'maxContentLength',
    'text',
    1000,
    'Content-Type: text/plain',
    (n) => 'x'.repeat(n),
    413,
  ],
  [
    'MAX_CONTENT_LENGTH',
    'maxContentLength',
    'an upload',
    6e5,
    MULTIPART,
    (n) => `${FILE_PART.padEnd(n - 9, 'x')}\r\n--XyZ--`,
    413,
  ],
  ['MAX_MEMORY_LENGTH', 'maxMemoryLength', 'JSON', 1000, JSON_TYPE, (n) => '1'.padEnd(n), 413],
  ['MAX_MEMORY_LENGTH', 'maxMemoryLength', 'a form', 1000, FORM_TYPE, (n) => 'a='.padEnd(n, 'x'), 413],
  ['MAX_FORM_PARTS', 'maxFormParts', 'a form', 5, FORM_TYPE, (n) => Array(n).fill('a=1').join('&'), 413],
  [
    'MAX_FORM_PARTS',
    'maxFormParts',
    'multipart',
    5,
    MULTIPART,
    (n) => `${FILE_PART}${'x'.repeat(4e5)}\r\n${field(1).repeat(n - 1)}--XyZ--`,
    413,
  ],
  ['MAX_JSON_DEPTH', 'maxJsonDepth', 'JSON', 7, JSON_TYPE, (n) => '['.repeat(n) + ']'.repeat(n), 400],
])('%s (%s) for %s', (key, option, _, limit, type, make, status) => {
  test.each(['the config', 'a route'])(
    'set in %s passes at the limit, and not one past it',
    async (place) => {
      const server = await (place === 'a route'
        ? site(reading({ [option]: limit }))
        : site(reading(), { config: { [key]: limit } }))
      for (const frame of [post, postChunked]) {
        expect(statuses(await rawRequest(server.port, frame(type, make(limit))))).toEqual([200])
        expect(statuses(await rawRequest(server.port, frame(type, make(limit + 1))))).toEqual([status])
      }
      await server.expectUnharmed()
    },
  )
})

test('the default limits hold at their edges', async () => {
  const server = await site(reading())
  const statusOf = async (text) => statuses(await rawRequest(server.port, text))[0]
  for (const past of [0, 1]) {
    expect([
      await statusOf(post(JSON_TYPE, '1'.padEnd(2 ** 24 + past))),
      await statusOf(
        post(
          FORM_TYPE,
          Array(10_000 + past)
            .fill('a=1')
            .join('&'),
        ),
      ),
      await statusOf(post(JSON_TYPE, '['.repeat(500 + past) + ']'.repeat(500 + past))),
    ]).toEqual(past ? [413, 413, 400] : [200, 200, 200])
  }
  expect(await statusOf(head('POST /', MULTIPART, `Content-Length: ${2 ** 30 + 1}`, CLOSE))).toBe(413)
  await server.expectUnharmed()
})

describe.each(['\r\n', '\n', '\r'])('the line break %j', (lineBreak) => {
  const withCookie = (...given) => {
    const response = makeResponse('')
    response.setCookie(...given)
    return response
  }

  test.each([
    ['a header value', (text) => makeResponse('', 200, { 'X-Echo': text }), 500],
    ['a header name', (text) => makeResponse('', 200, { [text]: 'a' }), 500],
    ['a cookie name', (text) => withCookie(text, 'a'), 500],
    ['a cookie value', (text) => withCookie('a', text), 200],
    ['a cookie path', (text) => withCookie('a', 'b', { path: `/${text}` }), 500],
    ['a redirect', (text) => redirect(`/${text}`), 302],
    [
      'a download name',
      (text) => sendFile(Buffer.from('a'), { downloadName: text, asAttachment: true }),
      200,
    ],
  ])('in %s adds no header', async (_, respond, status) => {
    const server = await site((app) => app.get('/', () => respond(request.args.get('text'))))
    const text = await rawRequest(
      server.port,
      head(`GET /?text=${encodeURIComponent(`a${lineBreak}X-Added: 1`)}`, CLOSE),
    )
    expect(statuses(text)).toEqual([status])
    expect(text.split('\r\n\r\n')[0]).not.toMatch(/[\r\n]X-Added/)
    await server.expectUnharmed(status === 500 ? 1 : 0)
  })
})
