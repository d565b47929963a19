import {
  closeBody,
  closeEnviron,
  compress,
  cors,
  createEnviron,
  csrfProtect,
  dispatcher,
  fromNodeListener,
  httpProxy,
  isThenable,
  lint,
  middleware,
  profiler,
  proxyFix,
  serve,
  sharedData,
} from '@ampoule/toolkit'
import helmet from 'helmet'
import { describe, expect, test } from 'vitest'
import { counted, endless } from '../../support/streams.js'
import { eachTransport } from '../../support/transports.js'
import { answering } from './apps.js'

const wrappers = {
  compress: (app) => compress(app),
  cors: (app) => cors(app),
  csrfProtect: (app) => csrfProtect(app),
  dispatcher: (app) => dispatcher(app, { '/other': answering('other') }),
  'dispatcher, on demand': (app) => dispatcher(app, {}, { createApp: () => app }),
  fromNodeListener: (app) => fromNodeListener(helmet(), app),
  httpProxy: (app) => httpProxy(app, {}),
  middleware: middleware((_request, next) => next()),
  profiler: (app) => profiler(app, { stream: null }),
  proxyFix: (app) => proxyFix(app),
  sharedData: (app) => sharedData(app, { '/static': import.meta.dirname }),
}

const sending = (body, status = 200) =>
  lint((_environ, start) => {
    start(status, [['Content-Type', 'text/plain']])
    return body
  })

describe.each(Object.entries(wrappers))('%s', (name, wrap) => {
  test('keeps startup and shutdown', async () => {
    const app = {
      events: [],
      wsgiApp: answering('hi'),
      startup: async () => app.events.push('up'),
      shutdown() {
        this.events.push('down')
      },
    }
    await (await serve(wrap(app), { port: 0 })).close()
    expect(app.events).toEqual(['up', 'down'])
  })

  // The `next` of `middleware` always gives a promise.
  if (name !== 'middleware')
    test('is synchronous when the app is', async () => {
      const environ = createEnviron('/', { headers: { 'Accept-Encoding': 'gzip' } })
      const statuses = []
      const body = lint(wrap(answering('x'.repeat(5000))))(environ, (status) => statuses.push(status))
      expect(isThenable(body)).toBe(false)
      expect(statuses).toEqual([200])
      await closeBody(body)
      await closeEnviron(environ)
    })

  test('refuses what is not an application', () => {
    expect(() => wrap({})).toThrow(/Expected an application/)
  })

  eachTransport((connect) => {
    test.each([
      ['GET', 200, 'ab'],
      ['HEAD', 200, ''],
      ['GET', 304, ''],
      ['GET', 204, ''],
    ])('closes the body once after a %s with a %i', async (method, status, text) => {
      const body = counted(['a', 'b'])
      const response = await (await connect(wrap(sending(body, status)))).open('/', { method })
      expect([response.status, response.text]).toEqual([status, text])
      await expect.poll(() => body.closed).toBe(1)
    })

    test('closes the body once when the client leaves', async () => {
      const body = counted(endless('x'.repeat(20_000)))
      const client = await connect(wrap(sending(body)))
      for await (const _ of await client.stream('/', { headers: { 'Accept-Encoding': 'gzip' } })) break
      await expect.poll(() => body.closed, { timeout: 5000 }).toBe(1)
    })

    test('cuts the response short, and closes the body once, when it fails', async () => {
      const body = counted(
        (function* () {
          yield 'a'
          throw new Error('broken')
        })(),
      )
      const client = await connect(wrap(sending(body)))
      await expect(client.get('/', { headers: { 'Accept-Encoding': 'gzip' } })).rejects.toThrow()
      await expect.poll(() => body.closed).toBe(1)
    })

    test('lets a second startResponse replace the first', async () => {
      const app = lint(async function* (_environ, start) {
        start(200, [['X-First', '1']])
        await null
        start(503, [['X-Second', '2']])
        yield 'later'
      })
      const { status, headers, text } = await (await connect(wrap(app))).get('/')
      expect([status, headers.has('X-First'), headers.get('X-Second'), text]).toEqual([
        503,
        false,
        '2',
        'later',
      ])
    })

    test('keeps three Set-Cookie lines', async () => {
      const cookies = ['a=1', 'b=2; Expires=Wed, 01 Jan 2031 00:00:00 GMT', 'c=3']
      const client = await connect(wrap(answering('hi', { headers: { 'Set-Cookie': cookies } })))
      expect((await client.get('/')).headers.getAll('Set-Cookie')).toEqual(cookies)
    })
  })
})

test.each([compress, cors, csrfProtect, profiler, proxyFix])('$name refuses a misspelt option', (wrap) => {
  expect(() => wrap(answering(''), { x_for: 1 })).toThrow(/has no option 'x_for'/)
  expect(() => wrap(answering(''), null)).toThrow(/must be an object/)
})
