import { once } from 'node:events'
import { connect } from 'node:net'
import {
  HTTPException,
  makeResponse,
  Request,
  redirect,
  renderTemplateString,
  secureFilename,
  sendFromDirectory,
  session,
  unwrap,
  urlFor,
} from 'ampoule'
import { compress, proxyFix } from 'ampoule/toolkit'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { check } from '../support/property.js'
import { site } from './site.js'

const oneOf = (...values) => fc.constantFrom(...values)
const joined = (piece, maxLength, separator = '') =>
  fc.array(piece, { maxLength }).map((pieces) => pieces.join(separator))
const bytes = (min, max, maxLength) =>
  fc.string({ unit: fc.integer({ min, max }).map((code) => String.fromCharCode(code)), maxLength })

const AWKWARD = [
  '__proto__',
  'constructor',
  '%',
  '%00',
  '%2F',
  '%2e%2e',
  '..',
  '%0D%0A',
  '%E9',
  '%C3%A9',
  '%ED%A0%80',
  '%F0%9F%98%80',
  '%5C',
  '\\',
  '"',
  "'",
  '<',
  '+',
  '=',
  '&',
  ';',
  ',',
  '*',
  '-',
  '/',
  '0',
  '-1',
  '1e999',
  '9'.repeat(30),
  'a'.repeat(300),
  'small.txt',
]
const urlText = joined(fc.oneof(oneOf(...AWKWARD), bytes(0x21, 0x7e, 4)), 4)
const target = fc
  .tuple(
    oneOf(
      '/read/',
      '/read/',
      '/read/',
      '/read/a',
      '/file/',
      '/file/small.txt?',
      '/file/small.txt?',
      '/text?',
      '/number/',
      '/folder/',
      '/static/',
      '//',
      'http://a/read/',
    ),
    urlText,
    oneOf('', '?', '?q='),
    urlText,
  )
  .map((parts) => parts.join(''))

const DATES = [
  'Wed, 01 May 2024 12:00:00 GMT',
  'Sunday, 06-Nov-94 08:49:37 GMT',
  'Fri, 31 Feb 99999 25:61:61 GMT',
  'Sat, 01 Jan 0000 00:00:00 GMT',
]
const TAGS = ['"v1"', 'W/"v1"', '*', '"', 'W/']
const WEIGHTS = [';q=0', ';q=0.5', ';q=NaN', ';q=', ', ', '*']
const VOCABULARY = {
  Accept: ['text/html', 'application/json', '*/*', 'a/', ...WEIGHTS],
  'Accept-Language': ['en', 'de-CH', 'en_US', ...WEIGHTS],
  'Accept-Encoding': ['gzip', 'br', 'identity', ...WEIGHTS],
  'Accept-Charset': ['utf-8', ...WEIGHTS],
  Authorization: ['Basic ', 'Bearer ', 'Digest ', 'YTpi', '/w==', 'a="b"'],
  'Cache-Control': ['max-age=', 'no-cache', 'max-stale'],
  Cookie: ['session=', 'a=', '; ', 'eyJhbGciOiJIUzI1NiJ9.', 'eyJhbGciOiJub25lIn0.', 'bnVsbA.', 'e30.'],
  Range: ['bytes=', 'bytes=0-', 'bytes=-', 'bytes=5-2', 'bytes=0-1,3-4', 'lines=1-2'],
  'If-Range': [...DATES, ...TAGS],
  'If-Match': TAGS,
  'If-None-Match': TAGS,
  'If-Modified-Since': DATES,
  'If-Unmodified-Since': DATES,
  Date: DATES,
  'Content-Encoding': ['gzip', 'identity'],
  Origin: ['null', 'http://a'],
  Referer: ['http://['],
  Upgrade: ['websocket', 'h2c'],
  Connection: ['upgrade'],
  Expect: ['100-continue'],
  'X-Forwarded-For': ['[::1]:1', '192.0.2.1'],
  'X-Forwarded-Host': ['a:99999', '[::', 'xn--'],
  'X-Forwarded-Proto': ['https', 'wss'],
  'X-Forwarded-Prefix': ['/a', '//'],
  'Access-Control-Request-Headers': ['a'],
  constructor: ['a'],
  ['__proto__']: ['a'],
}
const valueFrom = (words) =>
  fc
    .tuple(oneOf('', ...words), joined(fc.oneof(oneOf(...words), oneOf(...AWKWARD), bytes(0x80, 0xff, 2)), 3))
    .map((parts) => parts.join(''))
const header = fc.oneof(
  ...Object.entries(VOCABULARY).map(([name, words]) =>
    valueFrom(words).map((value) => `${name}: ${value}\r\n`),
  ),
)

const charset = oneOf('', '', '; charset=utf-16', '; charset=latin1', '; charset=nope', '; charset="', ';')
const part = fc
  .tuple(
    urlText,
    oneOf('', '; filename="a.txt"', '; filename=""', "; filename*=utf-8''%E9", '; filename="../\xff"'),
    charset,
    fc.oneof(bytes(0, 255, 20), oneOf('x'.repeat(300_000))),
  )
  .map(
    ([name, file, set, content]) =>
      `--XyZ\r\nContent-Disposition: form-data; name="${name}"${file}\r\nContent-Type: text/plain${set}\r\n\r\n${content}\r\n`,
  )
const content = fc.oneof(
  fc.tuple(
    oneOf('application/json'),
    fc.oneof(fc.json(), oneOf('['.repeat(9999), '{"__proto__":{"toJSON":1}}', '"\\ud800"', '\xef\xbb\xbf1')),
  ),
  fc.tuple(oneOf('application/x-www-form-urlencoded'), joined(urlText, 4, '&')),
  fc.tuple(
    oneOf('multipart/form-data; boundary=XyZ'),
    joined(part, 3).map((parts) => `${parts}--XyZ--`),
  ),
  fc.tuple(
    valueFrom(['multipart/form-data', '; boundary=', 'text/plain', 'application/json']),
    bytes(0, 255, 40),
  ),
)
/** Now and then, puts a few random bytes in the place of some others. */
const damage = fc.option(fc.tuple(fc.nat(400), fc.nat(8), bytes(0, 255, 3)), { freq: 2 })
const damaged = (text, how) => (how ? text.slice(0, how[0]) + how[2] + text.slice(how[0] + how[1]) : text)

const wellFramed = fc
  .tuple(
    oneOf('GET', 'GET', 'POST', 'POST', 'HEAD', 'OPTIONS'),
    target,
    oneOf('a', 'a', 'a', 'a:', 'a:99999', '[:]', '1.2.3.999', 'xn--', '.'),
    joined(header, 6),
    content,
    charset,
    damage,
    fc.boolean(),
  )
  .map(([method, path, host, headers, [type, whole], set, how, isChunked]) => {
    const body = Buffer.from(damaged(whole, how), 'latin1').toString('latin1')
    const start = `${method} ${path} HTTP/1.1\r\nHost: ${host}\r\nConnection: close\r\n${headers}Content-Type: ${type}${set}\r\n`
    if (isChunked && body)
      return `${start}Transfer-Encoding: chunked\r\n\r\n${body.length.toString(16)}\r\n${body}\r\n0\r\n\r\n`
    return `${start}Content-Length: ${body.length}\r\n\r\n${body}`
  })

/** A refusal of one reading must not hide a fault in the next. */
async function tolerantly(read) {
  try {
    return await read()
  } catch (error) {
    if (!(error instanceof HTTPException) || error.code >= 500) throw error
  }
}

async function readEverything({ rest = '' }, request) {
  for (let type = Request.prototype; type !== Object.prototype; type = Object.getPrototypeOf(type)) {
    for (const [name, { get }] of Object.entries(Object.getOwnPropertyDescriptors(type))) {
      if (get && name !== 'stream') await tolerantly(() => unwrap(request)[name])
    }
  }
  await tolerantly(async () => {
    for (const [, file] of await request.files())
      await Promise.all([secureFilename(file.filename), file.mimetype, tolerantly(() => file.text())])
  })
  session.set('visits', (session.get('visits') ?? 0) + 1)
  const response = makeResponse({
    json: await tolerantly(() => request.json()),
    text: await tolerantly(() => request.text()),
    values: await tolerantly(async () => (await request.values()).toObject()),
    cookies: request.cookies.toObject(),
    headers: [...request.headers],
    best: [request.acceptMimetypes.bestMatch(['text/html']), request.acceptLanguages.bestMatch(['en', 'de'])],
    page: renderTemplateString('{{ request.url }} {{ request.args|tojson }} {{ request.args["q"] }}'),
    link: urlFor('read', { rest: rest || 'a', q: request.args.get('q') }, { external: true }),
  })
  response.setCookie('q', request.args.get('q', ''))
  return response
}

function build(app, folder) {
  const methods = ['GET', 'POST']
  app.route('/read/<path:rest>', { methods, endpoint: 'read' }, readEverything)
  app.route('/file/<path:name>', { methods }, ({ name }) => sendFromDirectory(folder, name))
  app.route('/number/<int:n>', { methods }, (params) => params)
  app.route('/folder/<name>/', { methods }, ({ name }) => redirect(name))
  app.route('/text', { methods }, (_, request) => {
    const response = makeResponse('0123456789'.repeat(200))
    response.setEtag('v1')
    return response.makeConditional(request)
  })
  app.wsgiApp = proxyFix(compress(app.wsgiApp), { xHost: 1, xPrefix: 1 })
}

/** The statuses that come back. With `hangUp`, we close our half, as the server may be waiting for more. */
async function send(port, text, hangUp) {
  const socket = connect(port, '127.0.0.1')
  let received = ''
  let hasHung = false
  socket.setEncoding('latin1').on('data', (data) => {
    received += data
  })
  socket.setTimeout(15_000, () => {
    hasHung = true
    socket.destroy()
  })
  socket[hangUp ? 'end' : 'write'](text, 'latin1')
  await once(
    socket.on('error', () => {}),
    'close',
  ).catch(() => {})
  expect(hasHung).toBe(false)
  return Number(/^(?:HTTP\/1.1 100 Continue\r\n\r\n)?HTTP\/1.1 (\d+)/.exec(received)?.[1] ?? 0)
}

test('no request gives a server error or a hang', { timeout: 3_600_000 }, async () => {
  const server = await site(build)
  const seen = new Set()
  await check(
    fc.asyncProperty(wellFramed, async (text) => {
      const status = await send(server.port, text, false)
      seen.add(status)
      expect([...server.log.splice(0).map(({ err }) => err), ...server.errors.splice(0)]).toEqual([])
      expect(status).toBeGreaterThanOrEqual(200)
      expect(status).toBeLessThan(500)
    }),
    800,
  )
  expect([...seen]).toEqual(expect.arrayContaining([200, 308, 400, 404]))
  await server.expectUnharmed()
})

test('nor does one that is damaged, or cut short', { timeout: 3_600_000 }, async () => {
  const server = await site(build)
  await check(
    fc.asyncProperty(wellFramed, damage, fc.nat(60), async (text, how, missing) => {
      expect(await send(server.port, damaged(text, how).slice(0, text.length - missing), true)).toBeLessThan(
        500,
      )
    }),
  )
  await server.expectUnharmed()
})
