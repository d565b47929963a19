// Each shortcut on the hot path, held against the general way.
import { setTimeout as sleep } from 'node:timers/promises'
import { createEnviron, Request, Response } from '@ampoule/toolkit'
import { expect, test } from 'vitest'
import { rawConnection } from '../support/raw-http.js'
import { listen, transports } from '../support/transports.js'

const TYPES = ['text/html', 'text/plain', 'text/css', 'text/javascript', 'application/json']

test.each(TYPES.flatMap((type) => [type, `${type}; charset=utf-8`]))(
  'the usual type %s is written like any other',
  (type) => {
    const assigned = Object.assign(new Response(), { mimetype: type })
    expect(new Response('', { mimetype: type }).contentType).toBe(assigned.contentType)
    expect(new Response('', { contentType: type }).contentType).toBe(type)
  },
)

test("a request's headers answer the same before and after they are listed", () => {
  const { headers } = new Request(createEnviron('/', { headers: { 'X-Name': 'a', 'X-Empty': '' } }))
  const lookUp = () =>
    ['x-name', 'X-NAME', 'x-empty', 'missing', 'constructor'].map((name) => headers.get(name, 'none'))
  const before = lookUp()
  headers.append('X-More', '1')
  expect([before, lookUp()]).toEqual(Array(2).fill(['a', 'a', '', 'none', 'none']))
})

test.each(['application/json', 'Application/JSON', 'application/json; charset=utf-8'])(
  'JSON sent as %s in any number of chunks reads the same from a socket as in-process',
  async (contentType) => {
    const app = Request.application(async (request) => new Response(JSON.stringify(await request.json())))
    const text = JSON.stringify({ city: '京都', filler: 'x'.repeat(20_000) })
    const bytes = [...Buffer.from(text)].map((byte) => Uint8Array.of(byte))
    for (const connect of Object.values(transports)) {
      const client = await connect(app)
      for (const body of [text, bytes])
        expect((await client.post('/', { body, contentType })).text).toBe(text)
    }
  },
)

test('a bad host is refused after a good one, and again', async () => {
  const connection = await rawConnection((await listen(new Response('ok'))).port)
  for (const host of ['a.test', 'a.test/x', 'a.test/x', 'a.test'])
    connection.write(`GET / HTTP/1.1\r\nHost: ${host}\r\n\r\n`)
  const received = await connection.until(/(?:HTTP\/1.1 [\s\S]*){4}ok$/)
  expect(received.match(/(?<=HTTP\/1.1 )\d+/g)).toEqual(['200', '400', '400', '200'])
})

test('the sweep of idle connections spares one whose second request is slow to answer', async () => {
  const app = Request.application(
    async ({ path }) => new Response(await sleep(path === '/slow' ? 1600 : 0, path)),
  )
  const connection = await rawConnection((await listen(app, { keepAliveTimeout: 0.4 })).port)
  for (const path of ['/quick', '/slow']) {
    connection.write(`GET ${path} HTTP/1.1\r\nHost: a.test\r\n\r\n`)
    await connection.until(new RegExp(`${path}$`))
  }
  await connection.closed
  expect(connection.received).toMatch(/\/quick[\s\S]*\/slow$/)
})
