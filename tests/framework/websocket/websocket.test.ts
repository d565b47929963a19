import { once } from 'node:events'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { abort, Blueprint, g, makeResponse, request, session, urlFor } from 'ampoule'
import { middleware } from 'ampoule/toolkit'
import { expect, test, vi } from 'vitest'
import { z } from 'zod'
import { createApp } from '../../support/apps.js'
import { openSocket } from '../../support/live-clients.js'
import { rawRequest } from '../../support/raw-http.js'
import { listen } from '../../support/transports.js'

const echo = (socket) => socket.on('message', (data) => socket.send(data))

async function serveSocket(handler, options = {}, config = {}, serving = {}) {
  const { app, log } = createApp(config)
  const teardown = vi.fn()
  app.teardownRequest(teardown)
  app.errorHandler(400, (error) => makeResponse(`Handled: ${error.description}`, 400))
  app.websocket('/', options, handler)
  return { app, log, teardown, ...(await listen(app, serving)) }
}

test('text and bytes come back as they went', async () => {
  const { socket, messages } = await openSocket((await serveSocket(echo)).url)
  for (const message of ['é', Buffer.from([0, 255]), '']) socket.send(message)
  await expect.poll(() => messages).toEqual(['é', Buffer.from([0, 255]), ''])
})

test('the handshake is a request like any other, and listeners keep its context', async () => {
  const { app } = createApp({ SECRET_KEY: 'k'.repeat(32) })
  const rooms = new Blueprint('rooms', { urlPrefix: '/<team>' })
  rooms.beforeRequest(() => {
    g.user = request.args.get('user') ?? abort(401)
    session.set('user', g.user)
  })
  rooms.afterRequest((response) => void response.headers.set('X-After', 'yes'))
  rooms.websocket(
    '/<int:id>',
    { schema: { query: z.object({ user: z.string() }) } },
    function room(socket, params, { valid }) {
      socket.on('message', async () => {
        await nextTurn()
        socket.send(
          JSON.stringify([params, valid.query.user, g.user, session.get('user'), urlFor('.room', params)]),
        )
      })
    },
  )
  app.registerBlueprint(rooms)
  app.wsgiApp = middleware(async (_, next) => {
    const response = await next()
    response.headers.set('X-Outer', 'yes')
    return response
  })(app.wsgiApp)
  const { url, port } = await listen(app)
  await expect(openSocket(`${url}/red/7`)).rejects.toThrow(/401/)
  const clients = {
    ann: await openSocket(`${url}/red/7?user=ann`),
    bo: await openSocket(`${url}/red/7?user=bo`),
  }
  for (const [user, { socket, messages, headers }] of Object.entries(clients)) {
    expect(headers).toMatchObject({
      'x-after': 'yes',
      'x-outer': 'yes',
      'set-cookie': [expect.stringMatching(/^session=/)],
    })
    expect(headers['content-length']).toBeUndefined()
    socket.send('who')
    await expect
      .poll(() => messages.map((text) => JSON.parse(text)))
      .toEqual([[{ team: 'red', id: 7 }, user, user, user, `ws://127.0.0.1:${port}/red/7`]])
  }
})

test('teardown waits for the socket, the handler and the listeners', async () => {
  const steps = []
  const { url, teardown } = await serveSocket(async (socket) => {
    socket.on('close', async (code, reason) => {
      for (let turn = 0; turn < 5; turn++) await nextTurn()
      steps.push(`${code} ${reason} ${request.path}`)
    })
    for await (const message of socket) steps.push(message)
    steps.push('ended')
  })
  teardown.mockImplementation(() => void steps.push('teardown'))
  const { socket } = await openSocket(url)
  socket.send('a')
  socket.close(4000, 'bye')
  await expect.poll(() => steps).toEqual(['a', 'ended', '4000 bye /', 'teardown'])
})

test('messages and the close are kept for a handler that listens late', async () => {
  const heard = []
  const { url } = await serveSocket(async (socket) => {
    while (socket.readyState !== socket.CLOSED) await nextTurn()
    heard.push(await once(socket, 'message'))
    socket.on('message', (data) => heard.push(data))
    socket.on('close', (code) => heard.push(code))
  })
  const { socket } = await openSocket(url)
  for (const text of ['a', 'b', 'c']) socket.send(text)
  socket.close(1000)
  await expect.poll(() => heard).toEqual([['a', false], 'b', 'c', 1000])
})

test('a handler that is behind stops the reading, and then gets every message in order', async () => {
  let start = () => {}
  const sizes = []
  const { url } = await serveSocket(async (socket) => {
    await new Promise((resolve) => {
      start = resolve
    })
    for await (const message of socket) sizes.push(message.length)
  })
  const { socket } = await openSocket(url)
  const sent = Array.from({ length: 60 }, (_, index) => 500_000 + index)
  for (const size of sent) socket.send(Buffer.alloc(size))
  for (let turn = 0; turn < 500; turn++) await nextTurn()
  expect(socket.bufferedAmount).toBeGreaterThan(0)
  start()
  await expect.poll(() => sizes).toEqual(sent)
})

test('a loop of awaited sends lets other work in, and messages that nothing reads do not block the close', async () => {
  const { url, teardown } = await serveSocket((socket) => {
    socket.once('ping', async () => {
      while (socket.readyState === socket.OPEN) await socket.send('tick')
    })
  })
  const { socket, closed } = await openSocket(url)
  socket.ping()
  await once(socket, 'message')
  for (let count = 0; count < 500; count++) socket.send('unread')
  socket.close(1000)
  expect(await closed).toBe(1000)
  await expect.poll(() => teardown.mock.calls).toEqual([[undefined]])
})

const boom = () => {
  throw new Error('secret')
}

test.each([
  ['a handler that throws', boom, /secret/],
  ['a handler that rejects', async () => boom(), /secret/],
  ['a listener that throws', (socket) => socket.on('message', boom), /secret/],
  ['a listener that rejects', (socket) => socket.once('message', async () => boom()), /secret/],
  ['sending an object', (socket) => socket.send({}), /JSON\.stringify/],
])('%s is logged, and closes with 1011', async (_, handler, reason) => {
  const { app, url, log, errors, teardown } = await serveSocket(handler)
  const signalled = vi.fn()
  app.signals.gotRequestException.connect(signalled)
  const { socket, closed } = await openSocket(url)
  socket.send('go')
  expect(await closed).toBe(1011)
  await expect.poll(() => teardown.mock.calls[0]?.[0].message).toMatch(reason)
  expect(log.map(({ err }) => err.message)).toEqual([expect.stringMatching(reason)])
  expect([errors, signalled.mock.calls.length]).toEqual([[], 1])
})

test.each([
  [{}, {}, 1024 ** 2],
  [{}, { MAX_WEBSOCKET_MESSAGE_LENGTH: 10 }, 10],
  [{ maxMessageLength: 20 }, { MAX_WEBSOCKET_MESSAGE_LENGTH: 10 }, 20],
])(
  'a message at the limit passes, and one past it closes with 1009: %j %j',
  async (options, config, limit) => {
    const { url, log } = await serveSocket((socket) => once(echo(socket), 'close'), options, config)
    const { socket, messages, closed } = await openSocket(url)
    socket.send('x'.repeat(limit))
    await expect.poll(() => messages[0]?.length).toBe(limit)
    socket.send('x'.repeat(limit + 1))
    expect([await closed, log]).toEqual([1009, []])
  },
)

test('null lifts the limit', async () => {
  const { socket, messages } = await openSocket((await serveSocket(echo, { maxMessageLength: null })).url)
  for (let count = 0; count < 3; count++) socket.send('x'.repeat(3_000_000))
  await expect.poll(() => messages.map(({ length }) => length)).toEqual(Array(3).fill(3_000_000))
})

test('only pages of the own and the listed origins may connect', async () => {
  const closed = await serveSocket(echo)
  await openSocket(closed.url, { origin: closed.url })
  await openSocket(closed.url, { origin: closed.url.replace('http', 'https') })
  for (const origin of ['https://other.test', 'null', 'http://127.0.0.1', `${closed.url}.other.test`]) {
    await expect(openSocket(closed.url, { origin })).rejects.toThrow(/403/)
  }
  const listed = await serveSocket(echo, { origins: ['https://*.good.test'] })
  await openSocket(listed.url, { origin: 'https://app.good.test' })
  await expect(openSocket(listed.url, { origin: 'https://notgood.test' })).rejects.toThrow(/403/)
  await openSocket((await serveSocket(echo, { origins: '*' })).url, { origin: 'https://other.test' })
})

test("the route's best subprotocol is agreed", async () => {
  const { url } = await serveSocket((socket) => socket.send(socket.protocol), { protocols: ['v2', 'v1'] })
  const { socket, messages } = await openSocket(url, { protocols: ['v1', 'v2'] })
  await expect.poll(() => [socket.protocol, ...messages]).toEqual(['v2', 'v2'])
  await expect(openSocket(url, { protocols: ['v3'] })).rejects.toThrow(/400/)
})

const HANDSHAKE = {
  Host: 'localhost',
  Connection: 'Upgrade',
  Upgrade: 'websocket',
  'Sec-WebSocket-Version': '13',
  'Sec-WebSocket-Key': `${'A'.repeat(22)}==`,
}

test.each([
  [{ Upgrade: 'other', Connection: 'close' }, /whether to use a WebSocket/],
  [{ Connection: 'close' }, /cannot become a WebSocket/],
  [{ 'Sec-WebSocket-Version': '8' }, /Version header must be 13/],
  [{ 'Sec-WebSocket-Key': 'short' }, /Key header/],
  [{ 'Sec-WebSocket-Protocol': 'a, a' }, /different names/],
  [{ 'Sec-WebSocket-Protocol': 'a b,' }, /different names/],
])('a bad handshake is a 400 through the error handlers: %j', async (changes, reason) => {
  const { port } = await serveSocket(boom)
  const lines = Object.entries({ ...HANDSHAKE, ...changes }).map(([name, value]) => `${name}: ${value}\r\n`)
  const answer = await rawRequest(port, `GET / HTTP/1.1\r\n${lines.join('')}\r\n`)
  expect(answer).toMatch(/^HTTP\/1.1 400 .*Handled: /s)
  expect(answer).toMatch(reason)
})

test('a page and a WebSocket can share a rule, and an after-hook can still refuse', async () => {
  const { app } = createApp()
  const handler = vi.fn()
  app.get('/', () => 'page')
  app.websocket('/', handler)
  app.afterRequest((response) => (response.status === 101 ? makeResponse('', 429) : response))
  const { url } = await listen(app)
  expect(await (await fetch(url)).text()).toBe('page')
  await expect(openSocket(url)).rejects.toThrow(/429/)
  expect(handler).not.toHaveBeenCalled()
})

test('a peer that answers no ping is cut off, and one that does stays', async () => {
  const { url } = await serveSocket(echo, { heartbeat: 0.5 })
  const alive = await openSocket(url)
  const dead = await openSocket(url, { autoPong: false })
  expect(await dead.closed).toBe(1006)
  await once(alive.socket, 'ping')
  expect(alive.socket.readyState).toBe(1)
})

test('a peer that sends but never reads is cut off, though the handler is behind with its messages', async () => {
  const { url, teardown, log } = await serveSocket(
    async (socket) => {
      for await (const _ of socket) await socket.send(Buffer.alloc(2 ** 20))
    },
    { heartbeat: 0.1 },
  )
  const { socket } = await openSocket(url)
  socket.pause()
  for (let count = 0; count < 200; count++) socket.send('more')
  await expect.poll(() => teardown.mock.calls).toEqual([[undefined]])
  expect(log).toEqual([])
})

test('with no heartbeat, sendTimeout cuts off a peer that never reads, and spares an idle one', async () => {
  const { url, teardown, log } = await serveSocket(
    async (socket) => {
      for await (const message of socket)
        await socket.send(message === 'more' ? Buffer.alloc(2 ** 20) : message)
    },
    { heartbeat: 0 },
    {},
    { sendTimeout: 0.1 },
  )
  const idle = await openSocket(url)
  const { socket } = await openSocket(url)
  socket.pause()
  for (let count = 0; count < 200; count++) socket.send('more')
  await expect.poll(() => teardown.mock.calls).toEqual([[undefined]])
  idle.socket.send('still here')
  await expect.poll(() => idle.messages).toEqual(['still here'])
  expect(log).toEqual([])
})

test('shutting down closes with 1001, and work that stops on the signal is no failure', async () => {
  const server = await serveSocket((socket, _, { signal }) => once(socket, 'message', { signal }))
  const { closed } = await openSocket(server.url)
  await server.close()
  expect([await closed, server.log, server.teardown.mock.calls]).toEqual([1001, [], [[undefined]]])
})

test.each([
  [[{}], /and then a handler/],
  [[echo, {}], /and then a handler/],
  [[{ heartbeat: -1 }, echo], /number of seconds/],
  [[{ maxMessageLength: '1mb' }, echo], /number of bytes/],
  [[{ protocols: 'v1' }, echo], /array of names/],
  [[{ origins: ['example.org'] }, echo], /not an origin/],
])('wrong arguments are a set-up error: %#', (given, repair) => {
  expect(() => createApp().app.websocket('/', ...given)).toThrow(repair)
})
