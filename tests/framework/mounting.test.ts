import { once } from 'node:events'
import { Ampoule, makeResponse, NotFound, serve, urlFor } from 'ampoule'
import {
  Client,
  compress,
  cors,
  csrfProtect,
  dispatcher,
  fromFetchHandler,
  fromNodeListener,
  httpProxy,
  middleware,
  proxyFix,
  toNodeListener,
} from 'ampoule/toolkit'
import express from 'express'
import helmet from 'helmet'
import { Hono } from 'hono'
import supertest from 'supertest'
import { expect, onTestFinished, test } from 'vitest'
import { WebSocket, WebSocketServer } from 'ws'
import { listen } from '../support/transports.js'

function createApp() {
  const app = new Ampoule(import.meta.url)
  app.get('/books/', { endpoint: 'books' }, () => {
    const response = makeResponse({ path: urlFor('books'), url: urlFor('books', {}, { external: true }) })
    response.setCookie('a', '1')
    response.setCookie('b', '2')
    return response
  })
  app.post('/echo', (_params, request) => request.json())
  app.afterRequest((response) => response.setCookie('c', '3'))
  return app
}

const names = (cookies) => cookies.map((cookie) => cookie.split('=')[0])

test.each([
  ['the server', async (app) => (await listen(app)).url],
  ['Fetch and back', (app) => fromFetchHandler(app.fetch)],
  ['a Node listener and back', (app) => fromNodeListener(toNodeListener(app))],
  ['httpProxy', async (app) => httpProxy(new NotFound(), { '/books/': (await listen(app)).url })],
])("a view's two cookies and a hook's one stay three lines through %s", async (_, reach) => {
  const { headers } = await new Client(await reach(createApp())).get('/books/')
  expect(names(headers.getAll('Set-Cookie'))).toEqual(['a', 'b', 'c'])
})

test('supertest drives an app', async () => {
  const agent = supertest(toNodeListener(createApp()))
  expect((await agent.post('/echo').send({ n: 1 })).body).toEqual({ n: 1 })
  expect(names((await agent.get('/books/')).headers['set-cookie'])).toEqual(['a', 'b', 'c'])
})

test('an app mounts inside Express, with right URLs', async () => {
  const agent = supertest(express().use('/shop', toNodeListener(createApp())))
  const response = await agent.get('/shop/books/').set('Host', 'site.test')
  expect(response.body).toEqual({ path: '/shop/books/', url: 'http://site.test/shop/books/' })
  expect(names(response.headers['set-cookie'])).toEqual(['a', 'b', 'c'])
  expect((await agent.get('/shop/books?p=3')).headers.location).toBe('/shop/books/?p=3')
})

test('an app mounts inside Express, inside a dispatcher', async () => {
  const site = fromNodeListener(express().use('/shop', toNodeListener(createApp())))
  const client = new Client(dispatcher(null, { '/old': site }))
  expect((await client.get('https://site.test/old/shop/books/')).json.url).toBe(
    'https://site.test/old/shop/books/',
  )
  expect((await client.post('/old/shop/echo', { json: [1] })).json).toEqual([1])
})

test('an app takes mounts and middleware through wsgiApp, and starts the mounted apps once', async () => {
  const events = []
  const [app, admin] = [createApp(), createApp()]
  admin.onStartup(() => events.push('up'))
  admin.onShutdown(() => events.push('down'))
  app.wsgiApp = dispatcher(app.wsgiApp, {
    '/admin': admin,
    '/express': fromNodeListener(express().get('/', (_req, res) => res.send('express'))),
    '/hono': fromFetchHandler(new Hono().get('/', (c) => c.text('hono'))),
  })
  app.wsgiApp = proxyFix(fromNodeListener(helmet(), app.wsgiApp), { xHost: 1, xPrefix: 1 })
  const server = await serve(cors(app), { port: 0 })
  onTestFinished(() => server.close())
  const client = new Client(server.url)

  const forwarded = {
    'X-Forwarded-Proto': 'https',
    'X-Forwarded-Host': 'site.test',
    'X-Forwarded-Prefix': '/v1',
  }
  const { json, headers } = await client.get('/admin/books/', { headers: forwarded })
  expect(json.url).toBe('https://site.test/v1/admin/books/')
  expect([names(headers.getAll('Set-Cookie')), headers.get('X-Frame-Options')]).toEqual([
    ['a', 'b', 'c'],
    'SAMEORIGIN',
  ])
  expect([(await client.get('/express')).text, (await client.get('/hono')).text]).toEqual(['express', 'hono'])
  await server.close()
  expect(events).toEqual(['up', 'down'])
})

test('a WebSocket handshake passes through middleware', async () => {
  const sockets = new WebSocketServer({ noServer: true })
  const app = (environ, start) => {
    environ.connection.upgrade.accept(({ request, socket, head }) => {
      sockets.handleUpgrade(request, socket, head, (peer) => peer.send('hello'))
      return once(socket, 'close')
    })
    start(101, [])
    return ''
  }
  const passing = middleware((_request, next) => next())
  const { url } = await listen(compress(cors(csrfProtect(passing(fromNodeListener(helmet(), app))))))
  const socket = new WebSocket(url.replace('http', 'ws'), { origin: url })
  expect(String(await once(socket, 'message'))).toBe('hello,false')
  socket.close()
})
