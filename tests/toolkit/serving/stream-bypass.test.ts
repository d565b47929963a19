// A small body goes from Node's parser to the app, past the request's stream. Nobody may be able to tell.
import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { ClientDisconnected } from '@ampoule/toolkit'
import { describe, expect, test, vi } from 'vitest'
import { rawConnection, rawRequest } from '../../support/raw-http.js'
import { answer, byPath, CLOSE, echo, head, readInput, start } from './apps.js'
import { startOwn } from './own-server.js'

const post = (body, length = body.length, path = '/') =>
  head(`POST ${path}`, `Content-Length: ${length}`) + body
const LAST = head('GET /last', CLOSE)
const bodies = (text) => text.split(/HTTP\/1\.1 \d{3} .*?\r\n\r\n/s).slice(1)

test('a small body that comes with its headers takes the shortcut, and a large one does not', async () => {
  const { port, requests } = await startOwn(echo)
  const large = 'x'.repeat(70_000)
  expect(bodies(await rawRequest(port, post('small') + LAST))).toEqual(['small', ''])
  expect(bodies(await rawRequest(port, post(large) + LAST))).toEqual([large, ''])
  expect([requests[0].readableDidRead, requests[2].readableDidRead]).toEqual([false, true])
})

describe.each([
  ['serve', start],
  ['toNodeListener', startOwn],
])('through %s', (_name, run) => {
  test('a body arrives whole, wherever the request is split', async () => {
    const { port } = await run(echo)
    const request = post('abcdef')
    for (let split = request.length - 8; split < request.length; split++) {
      const connection = await rawConnection(port)
      connection.write(request.slice(0, split))
      await sleep(5)
      connection.write(request.slice(split) + post('next') + LAST)
      await connection.closed
      expect(bodies(connection.received)).toEqual(['abcdef', 'next', ''])
    }
  })

  test('pipelined requests each get their own body', async () => {
    const { port } = await run(echo)
    const sent = Array.from({ length: 50 }, (_, index) => `${index}`.repeat(index))
    expect(bodies(await rawRequest(port, sent.map((body) => post(body)).join('') + LAST))).toEqual([
      ...sent,
      '',
    ])
  })

  test('a body can be read after a wait', async () => {
    const { port } = await run(answer((environ) => sleep(5).then(() => readInput(environ))))
    expect(bodies(await rawRequest(port, post('late') + LAST))).toEqual(['late', ''])
  })

  test('a client that leaves in the middle of its body fails the read', async () => {
    const outcome = vi.fn()
    const started = vi.fn()
    const { port } = await run(
      answer(async (environ) => {
        started()
        outcome(await readInput(environ).catch((error) => error))
        return ''
      }),
    )
    for (const pause of [false, true]) {
      outcome.mockClear()
      started.mockClear()
      const connection = await rawConnection(port)
      connection.write(post('abc', 6))
      if (pause) await vi.waitFor(() => expect(started).toHaveBeenCalled())
      connection.socket.end()
      await vi.waitFor(() => expect(outcome).toHaveBeenCalledWith(expect.any(ClientDisconnected)))
    }
  })

  test('an answer to the first chunk leaves the connection fit for the next request', async () => {
    const firstChunk = answer(async ({ input }) => (await input[Symbol.asyncIterator]().next()).value)
    const { port } = await run(byPath({ '/': firstChunk, '/echo': echo }))
    const connection = await rawConnection(port)
    connection.write(post('abc', 6))
    await connection.until(/abc$/)
    connection.write(`def${post('next', 4, '/echo')}${LAST}`)
    await connection.closed
    expect(bodies(connection.received)).toEqual(['abc', 'next', 'ok'])
  })

  test('a read that is under way when the app answers gives the whole body or fails', async () => {
    const outcome = vi.fn()
    const early = answer((environ) => {
      readInput(environ).then(String).then(outcome, outcome)
      return 'early'
    })
    const { port } = await run(byPath({ '/': early }))
    expect(bodies(await rawRequest(port, post('abcdef') + LAST))).toEqual(['early', 'ok'])
    await vi.waitFor(() => expect(outcome).toHaveBeenCalled())
    expect(String(outcome.mock.calls[0][0])).toMatch(/^abcdef$|the rest of the request body is gone/)
  })
})

test('a small body that stalls is a 408', async () => {
  const { port } = await start(echo, { bodyTimeout: 0.05 })
  expect(await rawRequest(port, post('abc', 6))).toMatch(/^HTTP\/1\.1 408 /)
})

describe('an agent that watches the request', () => {
  test.each([
    ['a POST', post('abc')],
    ['a GET', head('GET /')],
  ])('hears %s end and close', async (_kind, request) => {
    const events = []
    const onRequest = (each) => events.push(once(each, 'end'), once(each, 'close'))
    const { port } = await startOwn(echo, { onRequest })
    const connection = await rawConnection(port)
    connection.write(request)
    await connection.until(/\r\n\r\n/)
    expect(await Promise.all(events)).toEqual([[], []])
  })

  test('sees the body if it replaces emit', async () => {
    const events = []
    const onRequest = (request) => {
      const { emit } = request
      request.emit = (name, ...args) => {
        if (name === 'data' || name === 'end') events.push(`${args[0] ?? name}`)
        return emit.call(request, name, ...args)
      }
    }
    const { port } = await startOwn(echo, { onRequest })
    const connection = await rawConnection(port)
    connection.write(post('abc'))
    await connection.until(/abc$/)
    await vi.waitFor(() => expect(events).toEqual(['abc', 'end']))
  })

  test('sees the body if it wraps the listeners', async () => {
    const chunks = []
    const onRequest = (request) => {
      const { on } = request
      request.on = (name, listener) =>
        on.call(request, name, (chunk) => {
          if (name === 'data') chunks.push(`${chunk}`)
          listener.call(request, chunk)
        })
    }
    const { port } = await startOwn(echo, { onRequest })
    expect(bodies(await rawRequest(port, post('abc') + LAST))).toEqual(['abc', ''])
    expect(chunks).toEqual(['abc'])
  })

  test('sees the body if it starts to listen after the app has', async () => {
    const chunks = []
    const { port, requests } = await startOwn(
      answer((environ) => {
        const reading = readInput(environ)
        requests.at(-1).on('data', (chunk) => chunks.push(`${chunk}`))
        return reading
      }),
    )
    expect(bodies(await rawRequest(port, post('abc') + LAST))).toEqual(['abc', ''])
    expect(chunks).toEqual(['abc'])
  })
})
