import { EventEmitter, getEventListeners, on, once } from 'node:events'
import { PassThrough } from 'node:stream'
import { Client, eventStream, middleware, Request } from '@ampoule/toolkit'
import { expect, test, vi } from 'vitest'
import { openEvents } from '../../support/live-clients.js'
import { rawConnection } from '../../support/raw-http.js'
import { eachTransport, listen } from '../../support/transports.js'

const streaming = (source, options) => Request.application(() => eventStream(source, options))

eachTransport((connect) => {
  test('events are written in the format, with headers that stop caching', async () => {
    const events = [
      'a',
      '',
      { data: { n: 1 }, event: 'tick', id: 7, retry: 1.5 },
      { retry: 2 },
      { event: 'end' },
    ]
    const client = await connect(streaming(events, { headers: { 'X-Feed': 'news' } }))
    const { text, headers, mimetype } = await client.get('/')
    expect(text).toBe(
      'data: a\n\ndata: \n\nevent: tick\nid: 7\nretry: 1500\ndata: {"n":1}\n\nretry: 2000\n\nevent: end\ndata: \n\n',
    )
    expect([mimetype, headers.get('Cache-Control'), headers.get('X-Feed')]).toEqual([
      'text/event-stream',
      'no-cache',
      'news',
    ])
  })

  test('HEAD starts no generator, and ends a subscription that was made beforehand', async () => {
    const generator = vi.fn()
    await (await connect(streaming(generator))).head('/')
    expect(generator).not.toHaveBeenCalled()
    const emitter = new EventEmitter()
    await (await connect(streaming(on(emitter, 'news')))).head('/')
    await expect.poll(() => emitter.listenerCount('news')).toBe(0)
  })
})

test('line breaks forge no field for a real client', async () => {
  const { url } = await listen(
    streaming(async function* (signal) {
      yield ' a\r\nevent: forged\rid: 9\n\ndata: é'
      yield { event: 'x\nevent: forged', id: '1\r\ndata: forged\0', data: null }
      await once(signal, 'abort')
    }),
  )
  const { events } = await openEvents(url, ['message', 'forged', 'x%0Aevent: forged'])
  await expect
    .poll(() => events)
    .toEqual([
      { type: 'message', data: ' a\nevent: forged\nid: 9\n\ndata: é', id: '' },
      { type: 'x%0Aevent: forged', data: 'null', id: '1%0D%0Adata: forged%00' },
    ])
})

test('headers go out before any event, through middleware too, and leaving cleans up a waiting generator', async () => {
  const emitter = new EventEmitter()
  let isCleanedUp = false
  const app = streaming(
    async function* (signal) {
      try {
        yield* on(emitter, 'news', { signal })
      } finally {
        isCleanedUp = true
      }
    },
    { heartbeat: 0 },
  )
  const { url, errors } = await listen(middleware((_, next) => next())(app))
  const { source } = await openEvents(url)
  await expect.poll(() => emitter.listenerCount('news')).toBe(1)
  source.close()
  await expect.poll(() => isCleanedUp).toBe(true)
  expect([errors, emitter.listenerCount('news')]).toEqual([[], 0])
})

test('a generator that ignores its signal holds up nothing, and ends at its next yield', async () => {
  const emitter = new EventEmitter()
  const steps = []
  const { url } = await listen(
    Request.application(() => {
      const response = eventStream(async function* () {
        try {
          await once(emitter, 'go')
          yield 'late'
          steps.push('went on')
        } finally {
          steps.push('finally')
        }
      })
      response.callOnClose(() => steps.push('closed'))
      return response
    }),
  )
  ;(await openEvents(url)).source.close()
  await expect.poll(() => steps).toEqual(['closed'])
  emitter.emit('go')
  await expect.poll(() => steps).toEqual(['closed', 'finally'])
})

test("a client that leaves ends Node's and the web's streams in the middle of a read", async () => {
  const node = new PassThrough({ objectMode: true })
  node.write({ data: 1 })
  const cancel = vi.fn()
  const web = new ReadableStream({ start: (controller) => controller.enqueue({ data: 1 }), cancel })
  for (const stream of [node, web]) {
    const { source, events } = await openEvents((await listen(streaming(stream))).url)
    await expect.poll(() => events.length).toBe(1)
    source.close()
  }
  await expect.poll(() => [node.destroyed, cancel.mock.calls.length]).toEqual([true, 1])
})

test('heartbeats fill the silence, lose no event, and shutting down ends the stream properly', async () => {
  const feed = new PassThrough({ objectMode: true })
  let closing: AbortSignal
  const server = await listen(
    Request.application(({ environ }) => {
      closing = environ.connection.closing
      return eventStream(feed, { heartbeat: 0.01 })
    }),
  )
  const connection = await rawConnection(server.port)
  connection.write('GET / HTTP/1.1\r\nHost: localhost\r\n\r\n')
  await connection.until(/(?:: heartbeat\n\n[^:]*){3}/)
  feed.write('news')
  await connection.until(/data: news/)
  await server.close()
  await connection.closed
  expect(connection.received).toMatch(/data: news\n\n.*\r\n0\r\n\r\n$/s)
  expect(getEventListeners(closing, 'abort')).toEqual([])
})

test.each([
  [[{ count: 1 }], /yield \{ data: value \}/],
  [[5], /An event is a string or/],
  [[{ retry: -1 }], /retry must be a number of seconds/],
  [async () => [], /takes a generator function or an iterable/],
])('a source with the wrong things in it fails with the reason: %j', async (source, reason) => {
  await expect(new Client(streaming(source)).get('/')).rejects.toThrow(reason)
})

test('wrong arguments are refused at once', () => {
  expect(() => eventStream('text')).toThrow(/generator function or an iterable/)
  expect(() => eventStream([], { heartbeat: -1 })).toThrow(/number of seconds/)
})
