import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { connect as connectHttp2 } from 'node:http2'
import { Socket } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { serve, toFetchHandler, toNodeListener } from '@ampoule/toolkit'
import { describe, expect, onTestFinished, test } from 'vitest'
import { gate } from '../../support/gate.js'
import { rawConnection, rawRequest } from '../../support/raw-http.js'
import { warningsOf } from '../../support/warnings.js'
import { answer, byPath, CLOSE, echo, head, spyOnConsole, start, statuses } from './apps.js'
import { makeCertificate } from './certificate.js'

const UPGRADE = head('GET /', 'Connection: Upgrade', 'Upgrade: websocket')

describe('a request line that says HTTP/2.0', () => {
  const request = 'GET / HTTP/2.0\r\nHost: localhost\r\n\r\n'

  test.each([
    request,
    request.replace('\r\n', '\r\nConnection: Upgrade\r\nUpgrade: h2c\r\n'),
    request.replace('GET /', 'CONNECT a:1'),
  ])('gets a 505: %j', async (text) => {
    expect(statuses(await rawRequest((await start(echo)).port, text))).toEqual([505])
  })

  test('gets a 505 through toNodeListener', async () => {
    const server = createServer(toNodeListener(echo)).listen(0, '127.0.0.1')
    onTestFinished(() => void server.close())
    await once(server, 'listening')
    expect(statuses(await rawRequest(server.address().port, request))).toEqual([505])
  })
})

test.each([
  ['has no Host', 'GET / HTTP/1.1\r\n\r\n', [400]],
  ['has a whole URL and no Host', 'GET http://localhost/ HTTP/1.1\r\n\r\n', [400]],
  ['has an unknown expectation', head('GET /', 'Expect: more'), [417, 200]],
])('an upgrade waits for the refusal of an earlier request that %s', async (_, first, expected) => {
  expect(statuses(await rawRequest((await start(echo)).port, first + UPGRADE))).toEqual(expected)
})

test('a bad request adds nothing to a response that has begun', async () => {
  const endless = async function* () {
    yield 'begun'
    await sleep(500)
  }
  const client = await rawConnection((await start(answer(endless))).port)
  client.write(head('GET /'))
  await client.until(/begun/)
  client.write('nonsense\r\n\r\n')
  await client.closed
  expect(statuses(client.received)).toEqual([200])
})

test('setTimeout on a socket that was handed over works as Node documents', async () => {
  const takeOver = async ({ socket }) => {
    const before = socket.timeout ?? 0
    await new Promise((resolve) => socket.setTimeout(20, resolve))
    socket.end(`${before} ${socket.timeout}`)
  }
  const upgrade = answer(({ connection }) => connection.upgrade.accept(takeOver) ?? '', 101)
  const { port } = await start(byPath({ '/': upgrade }))
  expect(await rawRequest(port, head('GET /first') + UPGRADE)).toMatch(/ok0 20$/)
})

test("the server's emit and a socket's setTimeout are Node's own, and so is the parser before Node 26", async () => {
  let seen: unknown
  const note = ({ server, socket }) => {
    const isNodes = socket.parser.onIncoming.name === 'bound parserOnIncoming'
    seen = [Object.hasOwn(server, 'emit'), socket.setTimeout === Socket.prototype.setTimeout, isNodes]
  }
  subscribe('http.server.request.start', note)
  await rawRequest((await start(echo)).port, head('GET /', CLOSE))
  unsubscribe('http.server.request.start', note)
  expect(seen).toEqual([false, true, Number.parseInt(process.versions.node, 10) < 26])
})

test('only an idle connection is closed by keepAliveTimeout, and not one that is busy or was handed over', async () => {
  const idleClosed = gate()
  const takeOver = ({ socket }) => idleClosed.opened.then(() => socket.end('still mine'))
  const app = byPath({
    '/': answer(({ connection }) => connection.upgrade.accept(takeOver) ?? '', 101),
    '/slow': answer(() => idleClosed.opened.then(() => 'late')),
  })
  const { port } = await start(app, { keepAliveTimeout: 0.05 })
  const others = [rawRequest(port, UPGRADE), rawRequest(port, head('GET /slow', CLOSE))]
  await sleep(200)
  await rawRequest(port, head('GET /idle', 'Connection: Upgrade', 'Upgrade: h2c'))
  idleClosed.open()
  expect(await Promise.all(others)).toEqual(['still mine', expect.stringMatching(/late$/)])
})

test.each([
  [head('GET /'), [], {}, ['timeout=75']],
  [head('GET /', CLOSE), [], {}, []],
  [head('GET /'), [['connection', 'close']], {}, []],
  [head('GET /'), [['Keep-Alive', 'timeout=3']], {}, ['timeout=3']],
  [head('POST /', 'Expect: 100-continue', 'Content-Length: 1'), [], {}, []],
  [head('GET /'), [], { keepAliveTimeout: 0 }, []],
])('Keep-Alive for %j, answered with %j under %j, is %j', async (request, headers, options, expected) => {
  const client = await rawConnection((await start(answer('ok', 200, headers), options)).port)
  client.write(request)
  expect((await client.until(/ok$/)).match(/(?<=Keep-Alive: ).*/g) ?? []).toEqual(expected)
})

test('a header that instrumentation sets on the response is sent with those of the app', async () => {
  const trace = ({ response }) => response.setHeader('Server-Timing', 'trace')
  subscribe('http.server.request.start', trace)
  const text = await rawRequest((await start(answer('ok', 200, [['A', 'b']]))).port, head('GET /', CLOSE))
  unsubscribe('http.server.request.start', trace)
  expect(text).toMatch(/^HTTP\/1.1 200 OK\r\nServer-Timing: trace\r\nA: b\r\n/)
})

test.each([
  ['wraps it', (listener, other) => createServer((...call) => listener(...call) ?? other(...call))],
  ['listens beside it', (listener, other) => createServer(listener).on('request', other)],
])("code that %s can read the headers that toNodeListener's app sent", async (_, create) => {
  let seen: unknown
  const other = (_request, response) => {
    seen = response.getHeader('A')
  }
  const server = create(toNodeListener(answer('ok', 200, [['A', 'b']])), other).listen(0, '127.0.0.1')
  onTestFinished(() => void server.close())
  await once(server, 'listening')
  await rawRequest(server.address().port, head('GET /', CLOSE))
  expect(seen).toBe('b')
})

test('maxConnections drops further connections, says so once, and takes new ones when there is room', async () => {
  const printed = spyOnConsole()
  const { port } = await start(answer('ok'), { maxConnections: 2 })
  const kept = [await rawConnection(port), await rawConnection(port)]
  expect([await rawRequest(port, head('GET /')), await rawRequest(port, head('GET /'))]).toEqual(['', ''])
  expect(printed.mock.calls).toEqual([[expect.stringContaining('maxConnections (2)')]])
  kept[0].write(head('GET /', CLOSE))
  expect(await kept[0].until(/ok$/)).toMatch(/ok$/)
  await expect.poll(() => rawRequest(port, head('GET /', CLOSE))).toMatch(/ok$/)
})

describe.each([
  ['over TLS', { tls: makeCertificate() }],
  ['in the clear', {}],
])('HTTP/2 %s', (_, security) => {
  async function open(app) {
    const { url } = await start(app, { http2: true, ...security })
    const session = connectHttp2(url, {
      ca: security.tls?.cert,
      maxSessionMemory: 1000,
      maxSendHeaderBlockLength: 1e6,
    })
    onTestFinished(() => session.destroy())
    return session
  }

  test.each([
    ['one header of 60 KB', { big: 'x'.repeat(60_000) }, 431],
    ['a long URL', { ':path': `/${'x'.repeat(20_000)}` }, 431],
    ['ten headers of 10 KB', { many: Array(10).fill('x'.repeat(10_000)) }, 431],
    ['200 short headers', { a: Array(200).fill('b') }, 200],
    ['3,000 short headers', { a: Array(3000).fill('b') }, 200],
  ])('answers %s as HTTP/1.1 does', async (_, headers, status) => {
    const session = await open(answer('ok'))
    // Some limits hold only once the client has acknowledged the settings.
    await once(session.request().resume(), 'close')
    expect((await once(session.request(headers).resume(), 'response'))[0][':status']).toBe(status)
  })

  test('answers new requests while a hundred large answers wait for a slow client', async () => {
    const session = await open(byPath({ '/large': answer(Buffer.alloc(1e6)) }))
    const send = (path, length) => Array.from({ length }, () => session.request({ ':path': path }))
    const heads = (streams) => Promise.all(streams.map((stream) => once(stream, 'response')))
    const large = send('/large', 100)
    await heads(large)
    const small = send('/', 20)
    await heads(small)
    const lengths = [...large, ...small].map((stream) => stream.reduce((sum, chunk) => sum + chunk.length, 0))
    expect(await Promise.all(lengths)).toEqual([...Array(100).fill(1e6), ...Array(20).fill(2)])
  }, 60_000)
})

describe('options', () => {
  test.each([
    [
      () => start(echo, { keepaliveTimeout: 5 }),
      /serve has no option 'keepaliveTimeout'.*'keepAliveTimeout'/,
    ],
    [() => start(echo, { hostname: 'localhost' }), /serve has no option 'hostname'.*'host'/],
    [() => start(echo, { socketMode: 0o600 }), /'socketMode' unless 'socket'/],
    [() => start(echo, { workerTimeout: 5 }), /'workerTimeout' unless 'workers'/],
    [() => toNodeListener(echo, { writeBursts: true }), /toNodeListener has no option 'writeBursts'/],
    [() => toFetchHandler(echo, { onerror() {} }), /toFetchHandler has no option 'onerror'.*'onError'/],
  ])('one that has no effect is named: %s', async (use, warning) => {
    expect(await warningsOf(use)).toEqual([expect.stringMatching(warning)])
  })

  test.each([
    ['maxConnections', 0],
    ['maxConnections', '5'],
    ['workerTimeout', -1],
    ['writeBursts', 'false'],
  ])('%s: %j is refused by name', async (name, value) => {
    await expect(serve(echo, { port: 0, workers: 1, [name]: value })).rejects.toThrow(name)
  })
})
