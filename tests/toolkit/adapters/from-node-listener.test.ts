import { once } from 'node:events'
import { IncomingMessage, ServerResponse } from 'node:http'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { abort, dispatcher, fromNodeListener, lint, Request, Response } from '@ampoule/toolkit'
import express from 'express'
import helmet from 'helmet'
import { describe, expect, test } from 'vitest'
import { gate } from '../../support/gate.js'
import { rawConnection } from '../../support/raw-http.js'
import { counted, endless } from '../../support/streams.js'
import { eachTransport, listen } from '../../support/transports.js'
import { answering, clientOf, levelOff, whereAmI } from '../middleware/apps.js'

const passOn = (_req, _res, next) => next()

eachTransport((connect) => {
  test('an Express app mounts under dispatcher, and sets three cookies', async () => {
    const site = express().post('/items/:id', express.json(), (req, res) => {
      const { params, query, body, baseUrl, originalUrl, hostname, ip, protocol } = req
      res.cookie('a', '1').cookie('b', '2').cookie('c', '3')
      res.status(201).json({ params, query, body, baseUrl, originalUrl, hostname, ip, protocol })
    })
    const client = await connect(dispatcher(answering('default'), { '/old': fromNodeListener(site) }))
    const response = await client.post('/old/items/a%20b?q=1', { json: { n: 'é' } })
    expect([response.status, response.json]).toEqual([
      201,
      {
        params: { id: 'a b' },
        query: { q: '1' },
        body: { n: 'é' },
        baseUrl: '/old',
        originalUrl: '/old/items/a%20b?q=1',
        hostname: 'localhost',
        ip: '127.0.0.1',
        protocol: 'http',
      },
    ])
    expect(response.headers.getAll('Set-Cookie')).toEqual(['a=1; Path=/', 'b=2; Path=/', 'c=3; Path=/'])
    expect((await client.get('/old/nothing')).text).toContain('Cannot GET /old/nothing')
  })

  test('Express serves files, ranges, HEAD and 304', async () => {
    const client = await connect(fromNodeListener(express().use(express.static(import.meta.dirname))))
    const path = '/from-node-listener.test.ts'
    const whole = await client.get(path)
    expect(whole.text).toContain('Express serves files')
    expect((await client.get(path, { headers: { Range: 'bytes=0-5' } })).text).toBe('import')
    expect((await client.head(path)).headers.get('Content-Length')).toBe(String(whole.data.length))
    expect((await client.get(path, { headers: { 'If-None-Match': whole.headers.get('ETag') } })).status).toBe(
      304,
    )
  })

  test('streams both ways at once', async () => {
    const heard = gate()
    async function* body() {
      yield 'ping'
      await heard.opened
      yield 'pong'
    }
    const client = await connect(fromNodeListener((req, res) => req.pipe(res)))
    let text = ''
    for await (const chunk of await client.stream('/', { method: 'POST', body: body() })) {
      text += chunk
      heard.open()
    }
    expect(text).toBe('pingpong')
  })

  test('carries megabytes through pipes, and through the next app', async () => {
    const body = Array.from({ length: 40 }, (_, index) => Buffer.alloc(100_000, index))
    const piping = fromNodeListener((req, res) => pipeline(req, res))
    for (const app of [piping, fromNodeListener(passOn, piping)]) {
      expect((await (await connect(app)).post('/', { body })).data.equals(Buffer.concat(body))).toBe(true)
    }
  })

  test('sends flushed headers at once, and tells the listener when the client leaves', async () => {
    const closed = gate()
    const app = fromNodeListener((_req, res) => {
      res.on('close', () => closed.open(res.writableEnded))
      res.writeHead(200, { 'Content-Type': 'text/event-stream' }).flushHeaders()
    })
    await (await (await connect(app)).stream('/')).close()
    expect(await closed.opened).toBe(false)
  })

  test('drops interim responses and framing', async () => {
    const app = fromNodeListener((_req, res) => {
      res.writeEarlyHints({ link: '</a.css>; rel=preload' })
      res.writeHead(200, { 'Transfer-Encoding': 'chunked', Trailer: 'X-Sum' }).write('a')
      res.addTrailers({ 'X-Sum': '1' })
      setImmediate(() => res.end('b'))
    })
    const { status, text } = await (await connect(app)).get('/')
    expect([status, text]).toEqual([200, 'ab'])
  })

  test('a listener that destroys its response cuts it short', async () => {
    const app = fromNodeListener((_req, res) => res.write('part', () => res.destroy()))
    await expect((await connect(app)).get('/')).rejects.toThrow()
  })

  test('helmet wraps an app, whose own headers win', async () => {
    const headers = { 'X-Frame-Options': 'DENY', 'X-Name': 'é' }
    const response = await (await connect(fromNodeListener(helmet(), answering('hi', { headers })))).get('/')
    expect(response.text).toBe('hi')
    expect(response.headers.toObject()).toMatchObject({
      'x-content-type-options': 'nosniff',
      'x-frame-options': 'DENY',
      'x-name': 'é',
      'content-length': '2',
    })
  })
})

test('gives real objects, with the events of a real server', async () => {
  const events = []
  const app = fromNodeListener((req, res) => {
    events.push(req instanceof IncomingMessage && res instanceof ServerResponse)
    req.socket.setTimeout(0).setNoDelay().setKeepAlive().unref().ref().address()
    res.on('finish', () => events.push('finish')).on('close', () => events.push('close'))
    req.on('close', () => events.push(req.aborted ? 'aborted' : 'request closed'))
    res.end()
  })
  await clientOf(app).post('/', { body: 'never read' })
  await expect.poll(() => events.toSorted()).toEqual(['close', 'finish', 'request closed', true])
})

test('a slow reader holds the writer back, in both directions', async () => {
  const [upload, download] = [counted(endless('x'.repeat(10_000))), counted(endless('x'.repeat(10_000)))]
  const app = fromNodeListener((req, res) => {
    req.once('data', () => req.pause())
    Readable.from(download).pipe(res)
  })
  const stream = await clientOf(fromNodeListener(passOn, app)).stream('/', { method: 'POST', body: upload })
  expect(await levelOff(() => upload.pulled)).toBeLessThan(100)
  expect(await levelOff(() => download.pulled)).toBeLessThan(100)
  await stream.close()
})

test('a body parser gets a body that no header announces', async () => {
  const site = fromNodeListener(express().use(express.json(), (req, res) => res.json(req.body)))
  const unframed = (environ, start) =>
    site({ ...environ, headers: { 'content-type': 'application/json' } }, start)
  expect((await clientOf(unframed).post('/', { json: [1] })).json).toEqual([1])
})

test.each([
  ['waits', 'GET / HTTP/1.1\r\nHost: a\r\n\r\n'],
  ['uploads', 'POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 9\r\n\r\nhalf'],
])('a client that leaves while it %s closes the response, and is no server error', async (_, text) => {
  const [arrived, closed] = [gate(), gate()]
  const server = await listen(
    fromNodeListener(async (req, res) => {
      arrived.open(res.on('close', closed.open))
      await once(req.resume(), 'end')
    }),
  )
  const connection = await rawConnection(server.port)
  connection.write(text)
  await arrived.opened
  connection.socket.destroy()
  await closed.opened
  await server.close()
  expect(server.errors).toEqual([])
})

test.each([
  ['throws', () => JSON.parse(''), SyntaxError],
  ['rejects', async () => JSON.parse(''), SyntaxError],
  ['rejects with nothing', () => Promise.reject(), /gave no error/],
  ['passes an error on', (_req, _res, next) => next(new RangeError()), RangeError],
  ['fails after it has answered', (_req, res) => res.end() && JSON.parse(''), SyntaxError],
  ['ends the socket', (req) => req.socket.end(), /closed the connection/],
  ['writes to the socket', (req) => req.socket.write('hello'), /through the response/],
  [
    "passes on a client library's error",
    (_req, _res, next) => next(Object.assign(new RangeError(), { status: 404 })),
    RangeError,
  ],
])('the server hears of a listener that %s', async (_, listener, error) => {
  await expect(clientOf(fromNodeListener(listener)).get('/')).rejects.toThrow(error)
})

describe('with a next app', () => {
  test('cookies and Vary add up', async () => {
    const first = (_req, res, next) =>
      next(void res.setHeader('Set-Cookie', 'a=1').setHeader('Vary', 'Origin'))
    const app = answering('hi', { headers: { 'Set-Cookie': ['b=2', 'c=3'], Vary: 'Cookie' } })
    const { headers } = await clientOf(fromNodeListener(first, app)).get('/')
    expect([headers.getAll('Set-Cookie'), headers.get('Vary')]).toEqual([
      ['a=1', 'b=2', 'c=3'],
      'Cookie, Origin',
    ])
  })

  test('the app reads a body that a parser has read, and sees what the middleware left', async () => {
    const app = Request.application(async (request) => {
      return new Response(`${await request.text()} ${request.environ.node.req.body.n}`)
    })
    const client = clientOf(fromNodeListener(express.json({ limit: 20 }), lint(app)))
    expect((await client.post('/', { json: { n: 7 } })).text).toBe('{"n":7} 7')
    expect((await client.post('/', { body: '{', contentType: 'application/json' })).status).toBe(400)
    expect((await client.post('/', { json: ['x'.repeat(50)] })).status).toBe(413)
  })

  test('middleware can rewrite the URL, and hook the response', async () => {
    const hooking = (req, res, next) => {
      const { writeHead } = res
      res.writeHead = (status) => writeHead.call(res.setHeader('X-Status', status), status)
      req.url = '/é?x'
      setImmediate(next)
    }
    const { headers, json } = await clientOf(fromNodeListener(hooking, whereAmI())).get('/')
    expect([headers.get('X-Status'), json.pathInfo]).toEqual(['200', '/%C3%A9'])
  })

  test('an Express app passes on what it has no route for', async () => {
    const site = express().get('/old', (_req, res) => res.send('old'))
    const client = clientOf(fromNodeListener(site, answering(['ne', 'w'])))
    expect([(await client.get('/old')).text, (await client.get('/new')).text]).toEqual(['old', 'new'])
  })

  test("HTTP exceptions, and the 404 of a missing app, have the middleware's headers", async () => {
    const odd = Object.assign(new Error('odd'), { status: 499, expose: true })
    const apps = [undefined, async () => abort(410), fromNodeListener((_req, _res, next) => next(odd))]
    const answers = await Promise.all(apps.map((app) => clientOf(fromNodeListener(helmet(), app)).get('/')))
    expect(answers.map(({ status, headers }) => [status, headers.get('X-Content-Type-Options')])).toEqual([
      [404, 'nosniff'],
      [410, 'nosniff'],
      [499, 'nosniff'],
    ])
  })

  test("the app's failure reaches the server", async () => {
    await expect(clientOf(fromNodeListener(passOn, () => JSON.parse(''))).get('/')).rejects.toThrow(
      SyntaxError,
    )
  })

  test("middleware that answers first wins, and the app's body is closed", async () => {
    const late = gate()
    const body = counted(['late'])
    const impatient = (_req, res, next) => {
      next()
      res.writeHead(503).end('timeout')
    }
    const app = lint(Request.application(() => late.opened.then(() => new Response(body))))
    expect((await clientOf(fromNodeListener(impatient, app)).get('/')).text).toBe('timeout')
    late.open()
    await expect.poll(() => body.closed).toBe(1)
  })
})

test('refuses what is not a function', () => {
  expect(() => fromNodeListener({})).toThrow(/takes a function/)
})
