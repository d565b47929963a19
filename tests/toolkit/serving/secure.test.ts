import { once } from 'node:events'
import { connect, constants } from 'node:http2'
import { text } from 'node:stream/consumers'
import { connect as connectTls } from 'node:tls'
import { Request, Response } from '@ampoule/toolkit'
import { describe, expect, onTestFinished, test } from 'vitest'
import { gate } from '../../support/gate.js'
import { rawConnection, rawRequest } from '../../support/raw-http.js'
import { counted, endless } from '../../support/streams.js'
import { aborted, answer, bodyOf, byPath, CLOSE, echo, head, readInput, start, statuses } from './apps.js'
import { makeCertificate } from './certificate.js'

const tls = makeCertificate()
const mirror = answer(({ input, connection, ...rest }) => JSON.stringify(rest))

function overTls(port, request) {
  const socket = connectTls({ port, host: '127.0.0.1', ca: tls.cert })
  socket.write(request)
  return text(socket)
}

describe.each([
  ['tls', { tls }],
  ['key and cert', tls],
  ['tls and http2', { tls, http2: true }],
])('HTTP/1.1 with %s', (_, options) => {
  test('has the scheme https, and survives plain text', async () => {
    const { url, port } = await start(mirror, options)
    expect(await rawRequest(port, head('GET /'))).not.toContain('200')
    expect(url).toMatch(/^https:/)
    expect(JSON.parse(bodyOf(await overTls(port, head('GET /', CLOSE))))).toMatchObject({
      scheme: 'https',
      protocol: 'HTTP/1.1',
    })
  })

  test('ignores an offer of h2c, and checks Host', async () => {
    const { port } = await start(echo, options)
    const offer = `${head('POST /', 'Connection: Upgrade', 'Upgrade: h2c', 'Content-Length: 2')}hi`
    expect(statuses(await overTls(port, offer + head('GET /', 'Host: other', CLOSE)))).toEqual([200, 400])
    expect(statuses(await overTls(port, 'GET / HTTP/1.1\r\nConnection: close\r\n\r\n'))).toEqual([400])
  })

  test('times out a handshake and headers', async () => {
    const { port } = await start(echo, { ...options, headersTimeout: 0.5 })
    const [silent, slow] = await Promise.all([rawRequest(port, ''), overTls(port, 'GET / HT')])
    expect([silent, statuses(slow)]).toEqual(['', [408]])
  })

  test('closes idle connections at shutdown', async () => {
    const entered = gate()
    const server = await start(
      answer(() => {
        entered.open()
        return 'ok'
      }),
      { ...options, shutdownTimeout: 600 },
    )
    const received = overTls(server.port, head('GET /'))
    await entered.opened
    await server.close()
    expect(bodyOf(await received)).toBe('ok')
  })
})

describe.each([
  ['over TLS', { tls }],
  ['in the clear', {}],
])('HTTP/2 %s', (_, security) => {
  async function open(app, options = {}) {
    const server = await start(app, { http2: true, ...security, ...options })
    const session = connect(server.url, { ca: tls.cert }).on('error', () => {})
    onTestFinished(() => session.destroy())
    const send = (headers = {}) => {
      const stream = session.request(headers).on('error', () => {})
      const result = { headers: {}, body: '' }
      stream
        .on('response', (received) => {
          result.headers = received
        })
        .on('data', (data) => {
          result.body += data
        })
      const done = new Promise((resolve) =>
        stream.on('close', () =>
          resolve({ ...result, status: result.headers[':status'], code: stream.rstCode }),
        ),
      )
      return Object.assign(stream, { done })
    }
    return { ...server, session, send }
  }
  const POST = { ':method': 'POST' }

  test('gives an environ with no pseudo-headers', async () => {
    const { send } = await open(mirror)
    const environ = JSON.parse(
      (await send({ ':path': '/a?b', ':authority': 'shop.test', cookie: ['a=1', 'b=2'] }).done).body,
    )
    expect(environ).toMatchObject({
      protocol: 'HTTP/2',
      host: 'shop.test',
      pathInfo: '/a',
      queryString: 'b',
      remoteAddr: '127.0.0.1',
      scheme: security.tls ? 'https' : 'http',
    })
    expect(environ.headers).toEqual({ host: 'shop.test', cookie: 'a=1; b=2' })
  })

  test('keeps cookies apart, drops connection headers, and sends no body for HEAD or 204', async () => {
    const headers = [
      ['Set-Cookie', 'a=1'],
      ['Set-Cookie', 'b=2'],
      ['Connection', 'close'],
    ]
    const { send } = await open(byPath({ '/': answer('größer', 200, headers), '/none': answer('x', 204) }))
    expect(await send().done).toMatchObject({ body: 'größer', headers: { 'set-cookie': ['a=1', 'b=2'] } })
    expect(await send({ ':method': 'HEAD' }).done).toMatchObject({
      body: '',
      headers: { 'content-length': '8' },
    })
    expect(await send({ ':path': '/none' }).done).toMatchObject({ body: '', status: 204 })
  })

  test('reads a large body of no announced length, after 100-continue', async () => {
    const { send } = await open(
      Request.application(async (request) => new Response(`${request.hasBody} ${await request.text()}`)),
    )
    const stream = send({ ...POST, expect: '100-continue' })
    await once(stream, 'continue')
    expect((await stream.end('x'.repeat(1e6)).done).body).toBe(`true ${'x'.repeat(1e6)}`)
  })

  test.each([[{ ':method': 'get' }], [{ ':method': 'CONNECT', ':authority': 'shop.test:443' }]])(
    'refuses %j',
    async (headers) => {
      expect((await (await open(echo)).send(headers).end().done).status).toBe(400)
    },
  )

  test('gives a 500 for headers that it cannot carry', async () => {
    const { send, errors } = await open(
      answer('', 200, [
        ['ETag', 'a'],
        ['ETag', 'b'],
      ]),
    )
    expect([(await send().done).status, errors.length]).toEqual([500, 1])
  })

  /** What the app's read gives when the client does `leave` in the middle of its body. */
  async function readInterrupted(leave, headers = {}, options = {}) {
    const entered = gate()
    const outcome = gate()
    const { send, session, errors } = await open(
      answer(async (environ) => {
        await environ.input[Symbol.asyncIterator]().next()
        entered.open()
        outcome.open(await readInput(environ).catch((error) => error))
        return ''
      }),
      options,
    )
    const stream = send({ ...POST, ...headers })
    stream.write('abc')
    await entered.opened
    leave(stream, session)
    return { outcome: (await outcome.opened).constructor.name, errors }
  }

  test.each([
    ['resets the stream', (stream) => stream.destroy(new Error('Leaving.'))],
    ['drops the session', (_stream, session) => session.destroy()],
  ])('never takes a part for the body if the client %s', async (_, leave) => {
    expect(await readInterrupted(leave)).toEqual({ outcome: 'ClientDisconnected', errors: [] })
  })

  test('never takes a part for the body if the client sends less than it announced', async () => {
    // With nghttp2 1.68, Node may tell a server nothing of this request's end. Then only the time-out ends the read.
    const mayBeSilent = process.versions.nghttp2.startsWith('1.68.')
    const end = (stream) => stream.end()
    const { outcome, errors } = await readInterrupted(end, { 'content-length': '9' }, { bodyTimeout: 2 })
    expect(mayBeSilent ? ['ClientDisconnected', 'RequestTimeout'] : ['ClientDisconnected']).toContain(outcome)
    expect(errors).toEqual([])
  })

  test('resets only the stream of a body that fails', async () => {
    const { send, errors } = await open(
      byPath({
        '/bad': answer(function* () {
          yield 'a'
          throw new Error('boom')
        }),
      }),
    )
    expect((await send({ ':path': '/bad' }).done).code).toBe(constants.NGHTTP2_INTERNAL_ERROR)
    expect([(await send().done).body, errors.length]).toEqual(['ok', 1])
  })

  test('aborts the signal and closes the body when the client cancels', async () => {
    const body = counted(endless())
    let signal: AbortSignal
    const { send, errors } = await open(
      answer(({ connection }) => {
        signal = connection.signal
        return body
      }),
    )
    const stream = send()
    await once(stream, 'data')
    stream.close(constants.NGHTTP2_CANCEL)
    await expect.poll(() => [body.closed, signal.aborted, errors]).toEqual([1, true, []])
  })

  test.each([
    ['stream', () => endless()],
    ['whole body', () => Buffer.alloc(250_000)],
  ])('sendTimeout resets a %s that is not read', async (_, body) => {
    const stream = (await open(answer(body), { sendTimeout: 0.1 })).send().pause()
    await expect.poll(() => stream.rstCode).toBe(constants.NGHTTP2_INTERNAL_ERROR)
  })

  test('bodyTimeout gives a 408 and ends the stream; requestTimeout resets it', async () => {
    expect((await (await open(echo, { bodyTimeout: 0.1 })).send(POST).done).status).toBe(408)
    expect((await (await open(echo, { requestTimeout: 0.5 })).send(POST).done).code).toBe(
      constants.NGHTTP2_INTERNAL_ERROR,
    )
  })

  test('keepAliveTimeout closes a session only once it is idle', async () => {
    const { send, session } = await open(
      answer(() => new Promise((resolve) => setTimeout(resolve, 800, 'ok'))),
      { keepAliveTimeout: 0.5 },
    )
    expect((await send().done).body).toBe('ok')
    await expect.poll(() => session.destroyed).toBe(true)
  })

  test('at shutdown says GOAWAY and finishes its streams', async () => {
    const finish = gate()
    const { send, session, close } = await open(
      answer(async function* () {
        yield 'a'
        yield await finish.opened
      }),
      { shutdownTimeout: 600 },
    )
    const stream = send()
    await once(stream, 'data')
    const closing = close()
    await once(session, 'goaway')
    finish.open('b')
    expect(await stream.done).toMatchObject({ body: 'ab', code: 0 })
    await closing
  })

  test('at the deadline cuts its streams', async () => {
    const entered = gate()
    const { send, close } = await open(
      answer(({ connection: { signal } }) => {
        entered.open(signal)
        return aborted(signal).then(() => '')
      }),
      { shutdownTimeout: 0.05 },
    )
    const stream = send()
    const signal = await entered.opened
    await close()
    expect([signal.aborted, (await stream.done).status]).toEqual([true, undefined])
  })

  test('does not wait at shutdown for a connection that says nothing', async () => {
    const { port, close, send } = await open(echo, { shutdownTimeout: 600 })
    const silent = await rawConnection(port)
    await send().done
    await Promise.all([close(), silent.closed])
    expect(silent.socket.closed).toBe(true)
  })
})
