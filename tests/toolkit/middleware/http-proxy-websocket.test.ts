import { execFileSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { createServer as createTlsServer } from 'node:https'
import { createSecureContext } from 'node:tls'
import { compress, csrfProtect, httpProxy, middleware, Response } from '@ampoule/toolkit'
import { expect, onTestFinished, test, vi } from 'vitest'
import { WebSocket, WebSocketServer } from 'ws'
import { listen } from '../../support/transports.js'
import { answering, levelOff } from './apps.js'

/** Serves a proxy to `server`, inside `wrap`. */
async function proxyTo(server, settings = {}, wrap = (app) => app, scheme = 'http') {
  const sockets = []
  server.on('connection', (socket) => sockets.push(socket)).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => {
    server.close()
    for (const socket of sockets) socket.destroy()
  })
  const failures = []
  const targets = { '/live': { target: `${scheme}://127.0.0.1:${server.address().port}`, ...settings } }
  const proxy = httpProxy(answering('local'), targets, { onError: (error) => failures.push(error) })
  const site = await listen(wrap(proxy))
  const connect = (path = '/live', ...options) => {
    const client = new WebSocket(site.url.replace('http', 'ws').replace(/\/?$/, path), ...options)
    onTestFinished(() => client.on('error', () => {}).terminate())
    return client
  }
  return { ...site, connect, failures, sockets }
}

/** Opens a WebSocket through a proxy, and gives both of its ends. */
async function open(settings?, wrap?) {
  const server = createServer()
  const accepted = once(new WebSocketServer({ server }), 'connection')
  const site = await proxyTo(server, settings, wrap)
  const client = site.connect()
  const [[target]] = await Promise.all([accepted, once(client, 'open')])
  return { client, target, site }
}

async function refusalOf(client) {
  const [, response] = await once(client, 'unexpected-response')
  return [response.statusCode, String(Buffer.concat(await response.toArray()))]
}

test('passes the handshake and messages both ways', async () => {
  const server = createServer()
  const targets = new WebSocketServer({ server, perMessageDeflate: true, handleProtocols: () => 'b' })
  targets.on('headers', (lines) => lines.push('Set-Cookie: seen=1'))
  targets.on('connection', (socket, { url, headers }) => {
    socket.send(JSON.stringify([url, headers.cookie, headers['x-forwarded-prefix']]))
    socket.on('message', (data) => socket.send(data))
  })
  const site = await proxyTo(server, { removePrefix: true }, compress)
  const client = site.connect('/live/room?a=1', ['a', 'b'], { headers: { Cookie: 'id=7' } })
  const [[response], [greeting]] = await Promise.all([once(client, 'upgrade'), once(client, 'message')])
  expect(JSON.parse(greeting)).toEqual(['/room?a=1', 'id=7', '/live'])
  expect([client.protocol, client.extensions, response.headers['set-cookie']]).toEqual([
    'b',
    'permessage-deflate',
    ['seen=1'],
  ])
  const large = randomBytes(500_000)
  client.send(large)
  expect((await once(client, 'message'))[0].equals(large)).toBe(true)
})

test.each([
  ['client', 'target'],
  ['target', 'client'],
])('a close or a cut by the %s reaches the %s', async (first, second) => {
  const polite = await open()
  polite[first].close(4001, 'bye')
  expect((await once(polite[second], 'close')).map(String)).toEqual(['4001', 'bye'])
  const abrupt = await open()
  abrupt[first].terminate()
  expect((await once(abrupt[second], 'close'))[0]).toBe(1006)
  await abrupt.site.close()
  expect([...polite.site.errors, ...abrupt.site.errors]).toEqual([])
})

test('shutting the server down ends both sides', async () => {
  const { client, target, site } = await open()
  await Promise.all([once(client, 'close'), once(target, 'close'), site.close()])
  expect(site.errors).toEqual([])
})

test('a client that stops reading holds the target back', async () => {
  const { client, target } = await open()
  client.pause()
  const message = Buffer.alloc(1024 ** 2)
  let sent = 0
  const send = (error?) => error || ++sent > 200 || target.send(message, send)
  send()
  expect(await levelOff(() => sent)).toBeLessThan(100)
})

test("the target's refusal reaches the client", async () => {
  const site = await proxyTo(createServer((_, response) => response.writeHead(401).end('Log in')))
  expect(await refusalOf(site.connect())).toEqual([401, 'Log in'])
})

test.each([
  ['hangs up', (socket) => socket.destroy(), {}, 502],
  [
    'switches to another protocol',
    (socket) => socket.write('HTTP/1.1 101 OK\r\nConnection: Upgrade\r\nUpgrade: h2c\r\n\r\n'),
    {},
    502,
  ],
  ['is silent', () => {}, { timeout: 0.05 }, 504],
])('a target that %s is a failure', async (_, answer, settings, status) => {
  const site = await proxyTo(
    createServer().on('upgrade', (_request, socket) => answer(socket)),
    settings,
  )
  expect((await refusalOf(site.connect()))[0]).toBe(status)
  expect(site.failures.map(({ code }) => code)).toEqual([status])
})

test("the target's socket is closed if other middleware replaces the response", async () => {
  const server = createServer()
  const accepted = once(new WebSocketServer({ server }), 'connection')
  const replace = middleware(async (_, next) => (await next()) && new Response('No', { status: 409 }))
  const site = await proxyTo(server, {}, replace)
  expect(await refusalOf(site.connect())).toEqual([409, 'No'])
  const [target] = await accepted
  await vi.waitFor(() => expect(target.readyState).toBe(WebSocket.CLOSED), 5000)
})

test('csrfProtect around the proxy keeps other origins from the target', async () => {
  const site = await proxyTo(createServer(), {}, csrfProtect)
  expect((await refusalOf(site.connect('/live', { origin: 'https://other.test' })))[0]).toBe(403)
  expect(site.sockets).toEqual([])
})

test("an https target's certificate is checked", async () => {
  const make =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout - -subj /CN=test -addext subjectAltName=IP:127.0.0.1'
  const pem = execFileSync('openssl', make.split(' '), { stdio: 'pipe' })
  const connect = async (sslContext?) => {
    const server = createTlsServer({ key: pem, cert: pem })
    new WebSocketServer({ server }).on('connection', (socket) => socket.send('secure'))
    return (await proxyTo(server, { sslContext, host: 'shop.test' }, undefined, 'https')).connect()
  }
  expect((await refusalOf(await connect()))[0]).toBe(502)
  expect(String(await once(await connect(createSecureContext({ ca: pem })), 'message')).split(',')[0]).toBe(
    'secure',
  )
})
