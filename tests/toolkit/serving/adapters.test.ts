import { once } from 'node:events'
import { createServer } from 'node:http'
import { connect } from 'node:net'
import { text } from 'node:stream/consumers'
import { type Connection, NotFound, toFetchHandler, toNodeListener } from '@ampoule/toolkit'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { gate } from '../../support/gate.js'
import { counted, endless } from '../../support/streams.js'
import { aborted, answer, echo, readInput } from './apps.js'

const mirror = answer(({ input, connection, ...rest }) => JSON.stringify(rest))
const COOKIES = [
  ['Set-Cookie', 'a=1'],
  ['Set-Cookie', 'b=2'],
]

describe('toNodeListener', () => {
  async function behind(before, app) {
    const errors = []
    const listener = toNodeListener(app, { onError: (error) => errors.push(error) })
    const server = createServer(async (request, response) => {
      await before(request, response)
      listener(request, response)
    }).listen(0, '127.0.0.1')
    onTestFinished(() => server.close().closeAllConnections())
    await once(server, 'listening')
    return { url: `http://127.0.0.1:${server.address().port}`, errors }
  }

  test('gives the socket the head and a text body as one chunk, and finishes the response', async () => {
    const server = createServer(toNodeListener(answer('whole'))).listen(0, '127.0.0.1')
    onTestFinished(() => server.close().closeAllConnections())
    await once(server, 'listening')
    const client = connect(server.address().port, '127.0.0.1')
    const [socket] = await once(server, 'connection')
    const write = vi.spyOn(socket, 'write')
    client.write('GET / HTTP/1.1\r\nHost: a\r\n\r\n')
    await once(client, 'data')
    expect(write.mock.calls.map(([chunk]) => chunk)).toEqual([expect.stringMatching(/^HTTP.*whole$/s)])
    // The connection carries a second answer only if the first has finished.
    client.write('GET / HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n')
    expect(await text(client)).toMatch(/^HTTP\/1.1 200.*whole$/s)
  })

  test('adds to the cookies and Vary of earlier middleware, and replaces its other headers', async () => {
    const { url } = await behind(
      (_, response) =>
        response
          .setHeader('Set-Cookie', 'z=0')
          .setHeader('Vary', 'Origin')
          .setHeader('A', 'old')
          .setHeader('B', 'kept'),
      answer('ok', 200, [...COOKIES, ['Vary', 'Accept'], ['A', 'new']]),
    )
    const { headers } = await fetch(url)
    expect(headers.getSetCookie()).toEqual(['z=0', 'a=1', 'b=2'])
    expect(Object.fromEntries(headers)).toMatchObject({ vary: 'Origin, Accept', a: 'new', b: 'kept' })
  })

  test('takes its prefix from baseUrl, and encodes raw bytes', async () => {
    const { url } = await behind(
      (request) => Object.assign(request, { baseUrl: '/shop', url: '/\xc3\xa9 ' }),
      mirror,
    )
    expect(await (await fetch(url)).json()).toMatchObject({ scriptName: '/shop', pathInfo: '/%C3%A9%20' })
  })

  test('says so if the body has been read already', async () => {
    const { url, errors } = await behind(text, echo)
    expect((await fetch(url, { method: 'POST', body: 'a' })).status).toBe(500)
    expect(errors[0].message).toContain('before any body parser')
  })

  test('cuts a response that other middleware has begun', async () => {
    const { url, errors } = await behind((_, response) => response.write('a'), answer('b'))
    await expect(fetch(url).then((response) => response.text())).rejects.toThrow()
    expect(errors).toMatchObject([{ code: 'ERR_HTTP_HEADERS_SENT' }])
  })
})

describe('toFetchHandler', () => {
  function handle(app) {
    const errors = []
    return Object.assign(toFetchHandler(app, { onError: (error) => errors.push(error) }), { errors })
  }

  test('takes a path, a URL or a Request', async () => {
    const call = async (...given) => (await handle(mirror)(...given)).json()
    expect(await call('//a?b')).toMatchObject({ host: 'localhost', pathInfo: '//a', queryString: 'b' })
    expect(await call(new URL('https://shop.test:81'))).toMatchObject({
      scheme: 'https',
      host: 'shop.test:81',
    })
    expect(await call(new Request('http://a/'), { method: 'PUT' })).toMatchObject({ method: 'PUT' })
  })

  test('carries bodies both ways, and cookies apart', async () => {
    const response = await handle(answer(readInput, 201, COOKIES))(
      new Request('http://a/', { method: 'POST', body: 'é' }),
    )
    expect([response.status, response.statusText, await response.text()]).toEqual([201, 'Created', 'é'])
    expect(response.headers.getSetCookie()).toEqual(['a=1', 'b=2'])
  })

  test.each([
    ['HEAD', 200],
    ['GET', 204],
    ['GET', 304],
  ])('closes the body unread for %s and %i', async (method, status) => {
    const body = counted(['a'])
    expect((await handle(answer(body, status))('/', { method })).body).toBe(null)
    expect(body).toMatchObject({ pulled: 0, closed: 1 })
  })

  test('streams chunks that share a buffer', async () => {
    const buffer = Buffer.alloc(1)
    const app = answer(function* () {
      yield ''
      for (const letter of 'abc') yield buffer.fill(letter)
    })
    expect(await (await handle(app)('/')).text()).toBe('abc')
  })

  test.each([
    [() => Promise.reject(new NotFound()), 404, 0],
    [() => Promise.reject(new Error('boom')), 500, 1],
    [answer('abc', 200, [['Content-Length', '4']]), 500, 1],
    [answer('', 101), 500, 1],
    [
      () => Promise.reject(Object.assign(new NotFound(), { wsgiApp: answer('', 404, [['A', 'a\nb']]) })),
      500,
      1,
    ],
  ])('answers failure %# with an error page', async (app, status, reported) => {
    const handler = handle(app)
    expect([(await handler('/')).status, handler.errors.length]).toEqual([status, reported])
  })

  test.each([
    [['ab', 5], []],
    [['ab', 'cd'], [['Content-Length', '3']]],
    [['ab'], [['Content-Length', '3']]],
  ])('fails the stream of %j with the headers %j', async (chunks, headers) => {
    const body = counted(chunks)
    const handler = handle(answer(body, 200, headers))
    await expect((await handler('/')).text()).rejects.toThrow()
    expect([handler.errors.length, body.closed]).toEqual([1, 1])
  })

  test('takes a cancelled stream for a client that left', async () => {
    const body = counted(endless())
    let connection: Connection
    const response = await handle(
      answer((environ) => {
        connection = environ.connection
        return body
      }),
    )('/')
    await response.body.cancel()
    expect([body.closed, connection.signal.aborted]).toEqual([1, true])
  })

  test('rejects when its signal aborts, and closes the body that comes late', async () => {
    const body = counted(['a'])
    const controller = new AbortController()
    const handler = handle(answer(({ connection }) => aborted(connection.signal).then(() => body)))
    const answering = handler('/', { signal: controller.signal })
    controller.abort(new Error('Enough.'))
    await expect(answering).rejects.toThrow('Enough.')
    await expect(handler('/', { signal: controller.signal })).rejects.toThrow('Enough.')
    await expect.poll(() => body.closed).toBe(1)
  })

  test('turns a request body that fails into ClientDisconnected', async () => {
    const failed = gate()
    const body = new ReadableStream({ pull: (controller) => controller.error(new Error('gone')) })
    await handle(answer((environ) => readInput(environ).catch((error) => failed.open(error) ?? '')))('/', {
      method: 'POST',
      body,
      duplex: 'half',
    })
    expect((await failed.opened).constructor.name).toBe('ClientDisconnected')
  })
})
