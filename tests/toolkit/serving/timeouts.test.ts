import { setTimeout as sleep } from 'node:timers/promises'
import { serve } from '@ampoule/toolkit'
import { expect, onTestFinished, test } from 'vitest'
import { rawConnection, rawRequest } from '../../support/raw-http.js'
import { counted, endless } from '../../support/streams.js'
import { answer, bodyOf, byPath, CLOSE, echo, head, readInput, start, statuses } from './apps.js'

async function trickle(port, opening, drop) {
  const client = await rawConnection(port)
  client.write(opening)
  const timer = setInterval(() => client.socket.writable && client.write(drop), 20)
  onTestFinished(() => clearInterval(timer))
  await client.closed
  return client.received
}

test('headersTimeout ends headers that trickle in, and a connection that says nothing', async () => {
  const { port } = await start(echo, { headersTimeout: 0.1 })
  expect(statuses(await trickle(port, 'GET / HTTP/1.1\r\nA: ', 'a'))).toEqual([408])
  expect(await rawRequest(port, '')).toMatch(/^(HTTP\/1.1 408|$)/)
})

test('bodyTimeout fails the read with a 408, and closes the connection', async () => {
  const { port, errors } = await start(echo, { bodyTimeout: 0.05 })
  const text = await rawRequest(port, `${head('POST /', 'Content-Length: 9')}abc`)
  expect([statuses(text), errors]).toEqual([[408], []])
  expect(text).toContain('Connection: close')
})

test('bodyTimeout does not count time that the app takes', async () => {
  const { port } = await start(
    answer((environ) => sleep(150).then(() => readInput(environ))),
    { bodyTimeout: 0.05 },
  )
  expect(bodyOf(await rawRequest(port, `${head('POST /', 'Content-Length: 3', CLOSE)}abc`))).toBe('abc')
})

test('bodyTimeout bounds how long an unread body is thrown away', async () => {
  const { port } = await start(answer('ok'), { bodyTimeout: 0.1 })
  expect(statuses(await trickle(port, head('POST /', 'Content-Length: 999999'), 'a'))).toEqual([200])
})

test('requestTimeout ends a body that trickles in', async () => {
  const { port, errors } = await start(echo, { requestTimeout: 0.2 })
  expect(statuses(await trickle(port, head('POST /', 'Content-Length: 999999'), 'a'))).toEqual([408])
  expect(errors).toEqual([])
})

test('no time-out limits a slow app, or a quiet stream', async () => {
  const app = answer(async function* () {
    await sleep(300)
    yield 'a'
    await sleep(300)
    yield 'b'
  })
  const { url } = await start(app, { bodyTimeout: 0.05, sendTimeout: 0.05, keepAliveTimeout: 0.05 })
  expect(await (await fetch(url)).text()).toBe('ab')
})

test('keepAliveTimeout closes an idle connection, and is announced', async () => {
  expect(
    statuses(await rawRequest((await start(echo, { keepAliveTimeout: 0.05 })).port, head('GET /'))),
  ).toEqual([200])
  expect((await fetch((await start(echo)).url)).headers.get('keep-alive')).toBe('timeout=75')
})

test('sendTimeout drops a client that stops reading, for which little was made', async () => {
  const body = counted(endless())
  const client = await rawConnection((await start(answer(body), { sendTimeout: 0.2 })).port)
  client.socket.pause()
  client.write(head('GET /'))
  await expect.poll(() => body.closed).toBe(1)
  expect(body.pulled * 65_536).toBeLessThan(64 * 2 ** 20)
})

test('sendTimeout drops a client that reads none of many whole responses', async () => {
  const server = await start(answer(Buffer.alloc(200_000)), { sendTimeout: 0.1, shutdownTimeout: 600 })
  const client = await rawConnection(server.port)
  client.socket.pause()
  // A write is how a client that never reads finds out.
  const timer = setInterval(() => client.socket.writable && client.write(head('GET /').repeat(50)), 20)
  await client.closed
  clearInterval(timer)
  expect(client.error?.code).toMatch(/ECONNRESET|EPIPE/)
})

test('sendTimeout spares a pipelined response that waits its turn', async () => {
  const app = byPath({ '/slow': answer(() => sleep(1300, 'slow')) })
  const { port } = await start(app, { sendTimeout: 0.5 })
  expect(statuses(await rawRequest(port, head('GET /slow') + head('GET /', CLOSE)))).toEqual([200, 200])
})

const NAMES = ['headersTimeout', 'bodyTimeout', 'requestTimeout', 'keepAliveTimeout', 'sendTimeout']

test.each([0, Infinity])('%d turns the limits off', async (value) => {
  const client = await rawConnection(
    (await start(echo, Object.fromEntries(NAMES.map((name) => [name, value])))).port,
  )
  client.write(head('POST /', 'Content-Length: 2'))
  await sleep(50)
  client.write('hi')
  expect(bodyOf(await client.until(/hi$/))).toBe('hi')
  await sleep(50)
  expect(client.socket.closed).toBe(false)
})

test.each([...NAMES, 'shutdownTimeout'])('a bad %s is refused by name', async (name) => {
  for (const value of [-1, Number.NaN, '5'])
    await expect(serve(echo, { port: 0, [name]: value })).rejects.toThrow(name)
})
