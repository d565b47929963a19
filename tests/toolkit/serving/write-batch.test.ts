import { AsyncLocalStorage } from 'node:async_hooks'
import { ServerResponse } from 'node:http'
import { performance } from 'node:perf_hooks'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { serve, withClose } from '@ampoule/toolkit'
import { expect, onTestFinished, test, vi } from 'vitest'
import { rawConnection, rawRequest } from '../../support/raw-http.js'
import { statuses } from './apps.js'

const get = (path, close = false) =>
  `GET ${path} HTTP/1.1\r\nHost: localhost\r\n${close ? 'Connection: close\r\n' : ''}\r\n`
const withoutDate = (text) => text.replace(/Date: .*\r\n/g, '')

/**
 * Serves `answer(path)`, on a clock that moves only when the test says so. It does without `listen`, whose lint
 * turns a whole body into a stream, which is never held.
 */
async function start(answer) {
  const clock = { now: 0 }
  const spy = vi.spyOn(performance, 'now').mockImplementation(() => clock.now)
  const app = (environ, startResponse) => {
    startResponse(200, [['Content-Type', 'text/plain; charset=utf-8']])
    return answer(environ.pathInfo, environ.connection)
  }
  const server = await serve(app, { port: 0 })
  onTestFinished(async () => {
    spy.mockRestore()
    await server.close()
  })
  return { clock, server, port: Number(new URL(server.url).port) }
}

/** Sends a request on each of several open connections at once, so that the server reads them all in one turn. */
async function together(port, paths, send = (connection, path) => connection.write(get(path, true))) {
  const connections = await Promise.all(paths.map(() => rawConnection(port)))
  for (const connection of connections) {
    connection.write(get('/ready'))
    await connection.until(/\r\n\r\n.+/s)
    connection.received = ''
  }
  for (const [index, connection] of connections.entries()) send(connection, paths[index])
  await Promise.all(connections.map(({ closed }) => closed))
  return connections.map(({ received }) => withoutDate(received))
}

/** The order in which four requests of one turn are made and sent, if each takes `milliseconds`. */
async function stepsWhenEachTakes(milliseconds, answer = (path) => path) {
  const steps = []
  const { end } = ServerResponse.prototype
  const spy = vi.spyOn(ServerResponse.prototype, 'end').mockImplementation(function (...args) {
    steps.push('sent')
    return end.apply(this, args)
  })
  onTestFinished(() => spy.mockRestore())
  const { port, clock } = await start((path, connection) => {
    clock.now += milliseconds
    steps.push('made')
    return answer(path, connection, () => steps.push('closed'))
  })
  await rawRequest(port, get('/1') + get('/2') + get('/3') + get('/4', true))
  return steps.join(' ')
}

test.each([
  [0, 'made sent made made made sent sent sent'],
  [0.6, 'made sent made made sent sent made sent'],
  [5, 'made sent made sent made sent made sent'],
])('responses that take %s ms each go out as: %s', async (milliseconds, steps) => {
  expect(await stepsWhenEachTakes(milliseconds)).toBe(steps)
})

test.each([
  ["a body's close", (path, _, cleanUp) => withClose(path, cleanUp)],
  ['an onClose callback', (path, connection, cleanUp) => connection.onClose(cleanUp) ?? path],
])('%s runs before the next request is made', async (_, answer) => {
  expect(await stepsWhenEachTakes(0, answer)).toBe(Array(4).fill('made sent closed').join(' '))
})

test('a whole response that cannot be held takes the held ones along', async () => {
  const steps = await stepsWhenEachTakes(0, (path) => (path === '/3' ? Buffer.from(path) : path))
  expect(steps).toBe('made sent made made sent sent made sent')
})

test.each([
  ['text that is no request', `${get('/')}nonsense\r\n\r\n`],
  ['a request past the header limit', get('/') + get(`/${'x'.repeat(20_000)}`)],
  ['a request after Connection: close', get('/', true) + get('/')],
  ['a bad chunk', 'POST / HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\nzz\r\n'],
])('a finished response is not replaced by the error for %s', async (_, request) => {
  const { port } = await start((path) => path)
  const answers = await together(port, ['/', '/', '/'], (connection) => connection.write(request))
  expect(answers.map((answer) => statuses(answer)[0])).toEqual([200, 200, 200])
})

test('clients that close their sending side get their responses', async () => {
  const { port } = await start((path) => nextTurn(path))
  const answers = await together(port, ['/a', '/b', '/c'], ({ socket }, path) => socket.end(get(path)))
  expect(answers.map((answer) => answer.slice(-2))).toEqual(['/a', '/b', '/c'])
})

test('a response in a burst is the same as one sent alone', async () => {
  const bodies = { '/text': 'plain', '/accents': 'é'.repeat(9), '/empty': '', '/long': 'x'.repeat(20_000) }
  const { port } = await start((path) => bodies[path] ?? path)
  const paths = ['/first', ...Object.keys(bodies), '/last']
  const alone = []
  for (const path of paths) alone.push(withoutDate(await rawRequest(port, get(path, true))))
  expect(await together(port, paths)).toEqual(alone)
})

test('an app may fill one buffer for every request', async () => {
  const buffer = Buffer.alloc(2)
  const { port } = await start((path) => buffer.fill(path))
  const answers = await together(port, ['/a', '/b', '/c'])
  expect(answers.map((answer) => answer.slice(-2))).toEqual(['/a', '/b', '/c'])
})

test('pipelined responses keep their order', async () => {
  const { port } = await start((path) => (path === '/3' ? Buffer.from(path) : path))
  const received = await rawRequest(
    port,
    ['/1', '/2', '/3', '/4'].map((path) => get(path, path === '/4')).join(''),
  )
  expect(received.match(/(?<=\r\n\r\n)\/\d/g)).toEqual(['/1', '/2', '/3', '/4'])
})

test("a held response is closed in its own request's async context", async () => {
  const storage = new AsyncLocalStorage()
  const seen = []
  const { port } = await start((path, connection) => {
    storage.enterWith(path)
    // Only a callback that is added late finds its response held.
    const addLate = () => connection.onClose(() => seen.push([path, storage.getStore()]))
    if (path !== '/ready') queueMicrotask(addLate)
    return path
  })
  await together(port, ['/a', '/b', '/c'])
  storage.disable()
  expect(Object.fromEntries(seen)).toEqual({ '/a': '/a', '/b': '/b', '/c': '/c' })
})

test('a shutdown that starts during a burst loses none of it', async () => {
  let count = 0
  const { port, server } = await start((path) => {
    if (path !== '/ready' && ++count === 3) server.close()
    return path
  })
  const answers = await together(port, ['/a', '/b', '/c'])
  expect(answers.map((answer) => answer.slice(-2))).toEqual(['/a', '/b', '/c'])
})
