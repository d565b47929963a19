import {
  dispatcher,
  fromFetchHandler,
  middleware,
  Response as OurResponse,
  toFetchHandler,
} from '@ampoule/toolkit'
import { Hono } from 'hono'
import { setCookie } from 'hono/cookie'
import { streamSSE } from 'hono/streaming'
import { expect, test } from 'vitest'
import { gate } from '../../support/gate.js'
import { rawConnection } from '../../support/raw-http.js'
import { counted, endless } from '../../support/streams.js'
import { eachTransport, listen } from '../../support/transports.js'
import { answering, clientOf, levelOff } from '../middleware/apps.js'

const echo = fromFetchHandler((request) => new Response(request.body))

eachTransport((connect) => {
  test('a Hono app mounts under dispatcher, and sets three cookies', async () => {
    const hono = new Hono().post('/items/:id', async (c) => {
      for (const name of ['a', 'b', 'c']) setCookie(c, name, '1')
      const mount = c.env.environ.scriptName
      return c.json({ id: c.req.param('id'), q: c.req.query('q'), body: await c.req.json(), mount }, 201)
    })
    const client = await connect(dispatcher(answering('default'), { '/hono': fromFetchHandler(hono) }))
    const response = await client.post('/hono/items/a%20b?q=1', { json: { n: 1 } })
    expect([response.status, response.json]).toEqual([
      201,
      { id: 'a b', q: '1', body: { n: 1 }, mount: '/hono' },
    ])
    expect(response.headers.getAll('Set-Cookie')).toEqual(['a=1; Path=/', 'b=1; Path=/', 'c=1; Path=/'])
    expect((await client.get('/hono')).status).toBe(404)
  })

  test('streams both ways at once', async () => {
    const heard = gate()
    async function* body() {
      yield 'ping'
      await heard.opened
      yield 'pong'
    }
    let text = ''
    for await (const chunk of await (await connect(echo)).stream('/', { method: 'POST', body: body() })) {
      text += chunk
      heard.open()
    }
    expect(text).toBe('pingpong')
  })

  test("a client that leaves aborts the signal and cancels Hono's stream", async () => {
    const [aborted, cancelled] = [gate(), gate()]
    const hono = new Hono().get('/', (c) => {
      c.req.raw.signal.addEventListener('abort', aborted.open)
      return streamSSE(c, async (stream) => {
        stream.onAbort(cancelled.open)
        await stream.writeSSE({ data: 'one' })
        await cancelled.opened
      })
    })
    for await (const chunk of await (await connect(fromFetchHandler(hono.fetch))).stream('/')) {
      expect(String(chunk)).toBe('data: one\n\n')
      break
    }
    await Promise.all([aborted.opened, cancelled.opened])
  })
})

test('a client that leaves in mid-upload is no server error', async () => {
  const [reading, failed] = [gate(), gate()]
  const server = await listen(
    fromFetchHandler(async (request) => {
      reading.open()
      return new Response(await request.text().finally(failed.open))
    }),
  )
  const connection = await rawConnection(server.port)
  connection.write('POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 9\r\n\r\nhalf')
  await reading.opened
  connection.socket.destroy()
  await failed.opened
  await server.close()
  expect(server.errors).toEqual([])
})

test('reads the request no faster than the client reads the response', async () => {
  const body = counted(endless('x'.repeat(1000)))
  const stream = await clientOf(echo).stream('/', { method: 'POST', body })
  expect(await levelOff(() => body.pulled)).toBeLessThan(5)
  await stream.close()
})

test('gets a body that middleware has read, and none where there is none', async () => {
  const reading = middleware((request, next) => request.text().then(() => next()))
  expect((await clientOf(reading(echo)).post('/', { body: 'abc' })).text).toBe('abc')
  const hasBody = fromFetchHandler((request) => new OurResponse(String(request.body !== null)))
  expect((await clientOf(hasBody).post('/')).text).toBe('false')
  expect((await clientOf(hasBody).get('/', { body: 'abc' })).text).toBe('false')
})

test('the path never changes the host', async () => {
  const client = clientOf(fromFetchHandler((request) => new Response(request.url)))
  expect((await client.get('//other.test/a\\b?c')).text).toBe('http://localhost//other.test/a%5Cb?c')
})

test('what Fetch cannot express is a client error', async () => {
  expect((await clientOf(echo).open('/', { method: 'TRACE' })).status).toBe(405)
  expect((await clientOf(echo).get('/', { headers: { Host: 'a:99999' } })).status).toBe(400)
})

test('three cookies survive the way to Fetch and back', async () => {
  const cookies = ['a=1', 'b=2; Expires=Wed, 01 Jan 2031 00:00:00 GMT', 'c=3']
  const handler = toFetchHandler(answering('hi', { headers: { 'Set-Cookie': cookies } }))
  expect((await clientOf(fromFetchHandler(handler)).get('/')).headers.getAll('Set-Cookie')).toEqual(cookies)
})

test('names a handler that is none, or that returns no response', async () => {
  expect(() => fromFetchHandler({})).toThrow(/takes a function/)
  await expect(clientOf(fromFetchHandler(() => 'text')).get('/')).rejects.toThrow(/returned 'text'/)
})
