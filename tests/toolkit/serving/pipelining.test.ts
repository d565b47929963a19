import { AsyncLocalStorage } from 'node:async_hooks'
import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises'
import { toNodeListener } from '@ampoule/toolkit'
import { describe, expect, onTestFinished, test } from 'vitest'
import { gate } from '../../support/gate.js'
import { rawConnection, rawRequest } from '../../support/raw-http.js'
import { answer, byPath, CLOSE, head, readInput, start, statuses } from './apps.js'
import { ownServer } from './own-server.js'

/** An app whose answers wait for `open()`, and which counts how many it has at once. */
function slowApp() {
  const { open, opened } = gate()
  const seen = { running: 0, most: 0, started: 0 }
  const app = answer(async (environ) => {
    seen.started++
    seen.most = Math.max(seen.most, ++seen.running)
    await opened
    const body = await readInput(environ)
    seen.running--
    return `${environ.pathInfo}${body};`
  })
  return { app, open, seen }
}

function acceptedSockets() {
  const sockets = []
  const note = ({ socket }) => sockets.push(socket)
  subscribe('net.server.socket', note)
  onTestFinished(() => void unsubscribe('net.server.socket', note))
  return sockets
}

describe.each([
  ['serve', (app) => start(app)],
  ['toNodeListener', (app) => ownServer(toNodeListener(app))],
])('%s', (_, listen) => {
  test.each([
    ['20,000 GETs', 20_000, ''],
    ['2,000 POSTs', 2000, 'x'.repeat(333)],
  ])(
    'stops reading %s on one connection, runs 64 at a time, and answers all in order',
    async (_, count, body) => {
      const { app, open, seen } = slowApp()
      const sockets = acceptedSockets()
      const client = await rawConnection((await listen(app)).port)
      const paths = Array.from({ length: count }, (_, n) => `/${n}`)
      const request = (path) =>
        body ? head(`POST ${path}`, `Content-Length: ${body.length}`) + body : head(`GET ${path}`)
      client.write(paths.map(request).join('') + head('GET /last', CLOSE))
      await expect.poll(() => seen.started).toBe(64)
      await sleep(100)
      expect([seen.started, sockets[0].bytesRead <= 2 * 65_536]).toEqual([64, true])
      open()
      await client.closed
      expect(client.received.match(/\/\w+(?=;)/g)).toEqual([...paths.map((path) => path + body), '/last'])
      expect(seen.most).toBe(64)
    },
    60_000,
  )
})

test('requests that other middleware passes on out of order are all answered', async () => {
  const listener = toNodeListener(answer('ok'))
  const calls = []
  const { port } = await ownServer((...call) => {
    if (calls.push(call) === 101) for (const each of calls.reverse()) listener(...each)
  })
  expect(statuses(await rawRequest(port, head('GET /').repeat(100) + head('GET /', CLOSE)))).toHaveLength(101)
})

test('a request that waited does not start in the async context of another', async () => {
  const storage = new AsyncLocalStorage()
  const inherited = []
  const { port } = await start(
    answer(() => {
      inherited.push(storage.getStore())
      return nextTurn().then(() => storage.enterWith('private') ?? 'ok')
    }),
  )
  await rawRequest(port, head('GET /').repeat(99) + head('GET /', CLOSE))
  storage.disable()
  expect(inherited).toEqual(Array(100).fill(undefined))
})

test('no waiting request starts once a response has closed the connection', async () => {
  const { app, open, seen } = slowApp()
  const { port } = await start(
    byPath({ '/': app, '/bye': answer(() => sleep(20, ''), 200, [['Connection', 'close']]) }),
  )
  await rawRequest(port, head('GET /bye') + head('GET /').repeat(100))
  open()
  await sleep(20)
  expect(seen.started).toBe(63)
})

test('the time in which the server was not reading does not count against a request', async () => {
  const { app, open } = slowApp()
  const client = await rawConnection((await start(app, { headersTimeout: 0.3 })).port)
  client.write(`${head('GET /').repeat(70)}GET /unfinished HTTP/1.1\r\n`)
  await sleep(600)
  open()
  await client.closed
  expect(statuses(client.received)).toEqual([...Array(70).fill(200), 408])
})

test.each([
  ['WebSocket', head('GET /ws', 'Connection: Upgrade', 'Upgrade: websocket'), /taken$/, 'ping', /ping$/],
  [
    'declined upgrade',
    head('GET /a', 'Connection: Upgrade', 'Upgrade: h2c'),
    /\/a;$/,
    head('GET /b'),
    /\/b;$/,
  ],
])('a %s behind waiting requests can still be read from', async (_, offer, ready, more, reply) => {
  const { app, open, seen } = slowApp()
  const accept = ({ connection }) => {
    connection.upgrade.accept(({ socket }) => socket.pipe(socket).write('taken'))
    return ''
  }
  const { port } = await start(
    (environ, respond) => (environ.pathInfo === '/ws' ? answer(accept, 101) : app)(environ, respond),
    { shutdownTimeout: 0 },
  )
  const client = await rawConnection(port)
  client.write(`${head('POST /', 'Content-Length: 1')}x`.repeat(70) + offer)
  await expect.poll(() => seen.started).toBe(64)
  open()
  await client.until(ready)
  client.write(more)
  expect(await client.until(reply)).toMatch(reply)
})
