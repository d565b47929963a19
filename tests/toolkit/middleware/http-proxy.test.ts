import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { createSecureContext } from 'node:tls'
import { gzipSync } from 'node:zlib'
import { Client, dispatcher, httpProxy, middleware, toFetchHandler } from '@ampoule/toolkit'
import { expect, onTestFinished, test, vi } from 'vitest'
import { gate } from '../../support/gate.js'
import { rawConnection, rawRequest } from '../../support/raw-http.js'
import { counted, endless } from '../../support/streams.js'
import { eachTransport, listen } from '../../support/transports.js'
import { answering, clientOf, levelOff } from './apps.js'

async function upstream(listener) {
  const server = createServer(listener).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => void server.close().closeAllConnections())
  return `http://127.0.0.1:${server.address().port}`
}

async function echo(request, response) {
  let body = ''
  for await (const chunk of request) body += chunk
  response.setHeader('Content-Type', 'application/json')
  response.end(JSON.stringify({ method: request.method, url: request.url, headers: request.headers, body }))
}

async function proxyTo(listener, settings = {}, path = '') {
  const target = await upstream(listener)
  const errors = []
  const targets = { '/api/': { target: target + path, ...settings } }
  const app = httpProxy(answering('local'), targets, { onError: (error) => errors.push(error) })
  onTestFinished(() => app.shutdown())
  return Object.assign(app, { target, errors })
}

test.each([
  [{}, '', '/api/a%2Fb%20c?x=%26&y', '/api/a%2Fb%20c?x=%26&y'],
  [{}, '/base', '/api/x', '/api/x'],
  [{ removePrefix: true }, '', '/api/', '/'],
  [{ removePrefix: true }, '', '/api//other.test/x', '/other.test/x'],
  [{ removePrefix: true }, '/base/', '/api/wait..what', '/base/wait..what'],
])('with %o and the target path %o, %s becomes %s', async (settings, path, url, expected) => {
  expect((await clientOf(await proxyTo(echo, settings, path)).get(url)).json.url).toBe(expected)
})

test('leaves other paths to the app, and takes the bare prefix only if it is written bare', async () => {
  const proxy = await proxyTo(echo)
  for (const path of ['/', '/api', '/apis/x']) expect((await clientOf(proxy).get(path)).text).toBe('local')
  const bare = httpProxy(answering('local'), { api: proxy.target })
  expect((await clientOf(bare).get('/api')).json.url).toBe('/api')
  await bare.shutdown()
})

test.each(['..', '%2e%2E/x', '.%2e%2fx', 'a/..%5cx', '..\\x', '..;/x'])('refuses /api/%s', async (rest) => {
  const listener = vi.fn(echo)
  const { status } = await clientOf(await proxyTo(listener, { removePrefix: true }, '/public')).get(
    `/api/${rest}`,
  )
  expect([status, listener.mock.calls.length]).toEqual([400, 0])
})

test('sets Host, its own headers and the forwarded ones', async () => {
  const seen = async (settings) => {
    const proxy = await proxyTo(echo, settings)
    const headers = { Cookie: 'a=1', 'X-Forwarded-For': '192.0.2.1', 'X-Forwarded-Host': 'forged.test' }
    const { json } = await clientOf(dispatcher(null, { '/m': proxy })).get('https://shop.test/m/api/', {
      headers,
    })
    return { ...json.headers, isTarget: proxy.target === `http://${json.headers.host}` }
  }
  expect(await seen({ removePrefix: true })).toMatchObject({
    isTarget: true,
    cookie: 'a=1',
    'x-forwarded-for': '192.0.2.1, 127.0.0.1',
    'x-forwarded-host': 'shop.test',
    'x-forwarded-proto': 'https',
    'x-forwarded-prefix': '/m/api',
  })
  expect((await seen({ host: null })).host).toBe('shop.test')
  const changed = await seen({ host: 'inner.test', headers: { 'X-Key': 'k', Cookie: null } })
  expect([changed.host, changed['x-key'], changed.cookie]).toEqual(['inner.test', 'k', undefined])
})

test('strips hop-by-hop headers both ways, and answers Expect itself', async () => {
  let seen: object
  const proxy = await proxyTo((request, response) => {
    seen = request.headers
    response.writeHead(200, { Connection: 'X-Hop', 'X-Hop': '1', 'Proxy-Authenticate': 'x', 'X-Kept': 'é' })
    request.pipe(response)
  })
  const head =
    'Connection: close, X-Mine\r\nX-Mine: 1\r\nTE: trailers\r\nKeep-Alive: 1\r\nProxy-Authorization: x'
  const answer = await rawRequest(
    (await listen(proxy)).port,
    `POST /api/ HTTP/1.1\r\nHost: a\r\n${head}\r\nExpect: 100-continue\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nhi\r\n0\r\n\r\n`,
  )
  expect(Object.keys(seen).filter((name) => /mine|^te$|keep|proxy|expect/.test(name))).toEqual([])
  expect(answer).toMatch(/X-Kept: é\r\n.*hi/s)
  expect(answer).not.toMatch(/X-Hop|Proxy-Auth/i)
})

eachTransport((connect) => {
  test('passes on the status, three cookies and encoded bytes as they are', async () => {
    const zipped = gzipSync('hello')
    const headers = { 'Set-Cookie': ['a=1', 'b=2', 'c=3'], 'Content-Encoding': 'gzip', Location: '/next' }
    const client = await connect(await proxyTo((_, response) => response.writeHead(302, headers).end(zipped)))
    const response = await client.get('/api/')
    expect([response.status, response.headers.getAll('Set-Cookie'), response.data]).toEqual([
      302,
      headers['Set-Cookie'],
      zipped,
    ])
  })

  test.each([
    ['HEAD', 200, '5'],
    ['GET', 204, undefined],
  ])('passes on a %s with a %i', async (method, status, length) => {
    const proxy = await proxyTo((_, response) =>
      response.writeHead(status, { 'Content-Length': length ?? 0 }).end(),
    )
    const response = await (await connect(proxy)).open('/api/', { method })
    expect([response.status, response.headers.get('Content-Length')]).toEqual([status, length])
  })

  test('streams both ways at once', async () => {
    const heard = gate()
    async function* body() {
      yield 'ping'
      await heard.opened
      yield 'pong'
    }
    const client = await connect(await proxyTo((request, response) => request.pipe(response)))
    let text = ''
    for await (const chunk of await client.stream('/api/', { method: 'POST', body: body() })) {
      text += chunk
      heard.open()
    }
    expect(text).toBe('pingpong')
  })

  test('sends the head of an event stream at once, and hangs up when the client does', async () => {
    const closed = gate()
    const proxy = await proxyTo((_, response) => {
      response.on('close', () => closed.open(response.writableEnded))
      response.writeHead(200, { 'Content-Type': 'text/event-stream' }).flushHeaders()
    })
    await (await (await connect(proxy)).stream('/api/')).close()
    expect([await closed.opened, proxy.errors]).toEqual([false, []])
  })
})

test('passes on a body that middleware has read, and one whose length no header gives', async () => {
  const proxy = await proxyTo(echo)
  const reading = middleware((request, next) => request.text().then(() => next()))
  expect((await clientOf(reading(proxy)).put('/api/', { body: 'abc' })).json).toMatchObject({
    method: 'PUT',
    body: 'abc',
    headers: { 'content-length': '3' },
  })
  const unframed = (environ, start) => proxy({ ...environ, headers: {} }, start)
  const response = await toFetchHandler(unframed)('http://localhost/api/', { method: 'DELETE', body: 'abc' })
  expect((await response.json()).body).toBe('abc')
})

test('a slow reader holds the writer back, in both directions', async () => {
  const chunk = Buffer.alloc(256 * 1024)
  let written = 0
  const proxy = await proxyTo(async (_, response) => {
    for (; written < 1000; written++) if (!response.write(chunk)) await once(response, 'drain')
  })
  const upload = counted(endless(chunk))
  const stream = await clientOf(proxy).stream('/api/', { method: 'POST', body: upload })
  expect(await levelOff(() => written + 1)).toBeLessThan(200)
  expect(await levelOff(() => upload.pulled)).toBeLessThan(200)
  await stream.close()
})

test.each([
  ['waits for the answer', 'GET /api/ HTTP/1.1\r\nHost: a\r\n\r\n'],
  ['uploads', 'POST /api/ HTTP/1.1\r\nHost: a\r\nContent-Length: 9\r\n\r\nhalf'],
])('hangs up on the target when the client leaves while it %s', async (_, text) => {
  const [arrived, closed] = [gate(), gate()]
  const proxy = await proxyTo((_request, response) => arrived.open(response.on('close', closed.open)))
  const server = await listen(proxy)
  const connection = await rawConnection(server.port)
  connection.write(text)
  await arrived.opened
  connection.socket.destroy()
  await closed.opened
  await server.close()
  expect([proxy.errors, server.errors]).toEqual([[], []])
})

test.each([
  ['hangs up', 502, (request) => request.socket.destroy()],
  ['does not speak HTTP', 502, (request) => request.socket.end('nonsense\r\n\r\n')],
  [
    'hangs up after its head',
    502,
    (request) => request.socket.end('HTTP/1.1 200 OK\r\nContent-Length: 5\r\n\r\n'),
  ],
  ['says nothing', 504, () => {}],
  ['says nothing after its head', 504, (_, response) => response.flushHeaders()],
])('a target that %s is a %i', async (_, status, listener) => {
  const proxy = await proxyTo(listener, { timeout: status === 504 ? 0.05 : 0 })
  const response = await clientOf(proxy).get('/api/')
  expect([response.status, proxy.errors.map((error) => error.code)]).toEqual([status, [status]])
  expect(response.text).not.toContain('127.0.0.1')
})

test('a target that fails in mid-body cuts the response short', async () => {
  let socket: { destroy(): void }
  const proxy = await proxyTo((request, response) => {
    socket = request.socket
    response.write('part')
  })
  const reading = async () => {
    for await (const _ of await clientOf(proxy).stream('/api/')) socket.destroy()
  }
  await expect(reading()).rejects.toMatchObject({ code: 502 })
})

test("a slow upload is not the target's fault", async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
  onTestFinished(() => void vi.useRealTimers())
  const arrived = gate()
  async function* body() {
    yield 'slow'
    await arrived.opened
    vi.advanceTimersByTime(60_000)
    yield 'ly'
  }
  const proxy = await proxyTo((request, response) => arrived.open(void echo(request, response)))
  expect((await clientOf(proxy).post('/api/', { body: body() })).json.body).toBe('slowly')
})

test("checks an https target's certificate against the target, whatever the Host", async () => {
  const make =
    'req -x509 -newkey rsa:2048 -nodes -keyout - -subj /CN=test -addext subjectAltName=IP:127.0.0.1'
  const pem = execFileSync('openssl', make.split(' '), { stdio: 'pipe' })
  const { url } = await listen(answering('secure'), { tls: { key: pem, cert: pem } })
  const statuses = []
  for (const sslContext of [undefined, createSecureContext({ ca: pem })]) {
    const proxy = httpProxy(
      answering(''),
      { '/': { target: url, host: null, sslContext } },
      { onError: () => {} },
    )
    statuses.push((await clientOf(proxy).get('http://shop.test/')).status)
    await proxy.shutdown()
  }
  expect(statuses).toEqual([502, 200])
})

test('prints the cause of a 502 by default', async () => {
  const print = vi.spyOn(console, 'error').mockImplementation(() => {})
  onTestFinished(() => print.mockRestore())
  const proxy = httpProxy(answering(''), { '/': await upstream((request) => request.socket.destroy()) })
  await clientOf(proxy).get('/x')
  await proxy.shutdown()
  expect(print.mock.calls[0].join(' ')).toMatch(/502 Bad Gateway GET \/x : SocketError/)
})

test.each([
  [{ target: 'localhost:3000' }, /starts with http/],
  [{ target: 'http://user:secret@a.test' }, /must have no user/],
  [{ target: 'http://a.test', timeout: '5' }, /seconds/],
  [{ target: 'http://a.test', host: 'a/b' }, /host must be/],
  [{ target: 'http://a.test', headers: { a: 'b\n' } }, /line break/],
  [{ target: 'http://a.test', remove_prefix: true }, /no option/],
])('refuses %o at set-up', (settings, message) => {
  expect(() => httpProxy(answering(''), { '/api/': settings })).toThrow(message)
})

const sendingRaw = (text) => (request) => request.socket.end(text)

test.each([304, 204])(
  'a %d with a Content-Length is passed on, and a live client reads it',
  async (status) => {
    const app = await proxyTo(sendingRaw(`HTTP/1.1 ${status} X\r\nContent-Length: 10\r\n\r\n`))
    expect([(await clientOf(app).get('/api/')).status, app.errors]).toEqual([status, []])
    expect((await new Client(app.target).get('/')).status).toBe(status)
  },
)

test('a Location in raw UTF-8 is encoded once, and a live client follows it', async () => {
  const redirect = sendingRaw('HTTP/1.1 302 X\r\nLocation: /café\r\nContent-Length: 0\r\n\r\n')
  const app = await proxyTo((request, response) =>
    (request.url === '/api/' ? redirect : echo)(request, response),
  )
  expect((await clientOf(app).get('/api/')).location).toBe('/caf%C3%A9')
  expect((await new Client(app.target).get('/api/', { followRedirects: true })).json.url).toBe('/caf%C3%A9')
})

test('a body in a transfer coding that cannot be undone is a 502', async () => {
  const app = await proxyTo(
    sendingRaw('HTTP/1.1 200 X\r\nTransfer-Encoding: gzip, chunked\r\n\r\n1\r\na\r\n0\r\n\r\n'),
  )
  expect((await clientOf(app).get('/api/')).status).toBe(502)
  expect(String(app.errors[0].cause)).toContain('"gzip, chunked"')
})

test("the client's Forwarded header does not reach the target", async () => {
  const { json } = await clientOf(await proxyTo(echo)).get('/api/', {
    headers: { Forwarded: 'for=192.0.2.1' },
  })
  expect([json.headers.forwarded, json.headers['x-forwarded-for']]).toEqual([undefined, '127.0.0.1'])
})

test.each([
  ['102 Processing', 200],
  ['103 Early Hints', 200],
  // The manual gives this as a limit of undici's. If that changes, so must the manual.
  ['100 Continue', 502],
])('a target that sends %s first gives a %i', async (interim, status) => {
  const proxy = await proxyTo(({ socket }) =>
    socket.end(`HTTP/1.1 ${interim}\r\n\r\nHTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok`),
  )
  expect((await clientOf(proxy).get('/api/')).status).toBe(status)
})
