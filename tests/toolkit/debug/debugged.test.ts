import { Client, createEnviron, debugged, lint, NotFound, Response, serve, withClose } from '@ampoule/toolkit'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { AS_BROWSER, debugClient, throwing } from '../../support/debugger.js'

const boom = new Error('boom')

function streaming(generate, close = () => {}) {
  return (_environ, start) => {
    start(200, [['X-App', '1']])
    return Object.assign(generate(), { close })
  }
}

function captureStderr() {
  const spy = vi.spyOn(console, 'error').mockImplementation(() => {})
  onTestFinished(() => spy.mockRestore())
  return spy.mock.calls
}

describe('an app that works', () => {
  test('keeps its whole body, with no promise', () => {
    const body = withClose('fine', () => {})
    expect(debugged(() => 'fine')(createEnviron('/'), () => {})).toBe('fine')
    expect(debugged(() => body)(createEnviron('/'), () => {})).toBe(body)
  })

  test('keeps its stream, which is closed once', async () => {
    const close = vi.fn()
    const response = await debugClient(streaming(() => ['a', 'b'], close)).get('/')
    expect([response.status, response.text, close.mock.calls.length]).toEqual([200, 'ab', 1])
  })

  test('keeps its startup and shutdown', async () => {
    const calls = []
    const app = { wsgiApp: () => '', startup: () => calls.push('up'), shutdown: () => calls.push('down') }
    await (await serve(debugged(app), { port: 0 })).close()
    expect(calls).toEqual(['up', 'down'])
  })
})

describe('an error', () => {
  test.each([
    ['thrown', throwing(boom)],
    ['rejected', () => Promise.reject(boom)],
    ['in a stream before its first chunk', streaming(() => ({ [Symbol.iterator]: throwing(boom) }))],
    [
      'in an async stream before its first chunk',
      streaming(async function* () {
        yield await Promise.reject(boom)
      }),
    ],
  ])('%s is a 500 by the protocol, and is logged once', async (_how, app) => {
    const onError = vi.fn()
    const response = await new Client(lint(debugged(app, { onError }))).get('/')
    expect([response.status, response.mimetype]).toEqual([500, 'text/plain'])
    expect(response.text).toMatch(/^Error: boom\n/)
    expect(response.headers.has('X-App')).toBe(false)
    expect(onError.mock.calls.map(([error]) => error)).toEqual([boom])
  })

  test('after the first chunk cuts the connection, closes the body and is logged once', async () => {
    const [onError, close] = [vi.fn(), vi.fn()]
    const app = streaming(function* () {
      yield 'a'
      throw boom
    }, close)
    const server = await serve(debugged(app, { onError }), { port: 0, onError })
    await expect(fetch(server.url).then((response) => response.text())).rejects.toThrow()
    await server.close()
    expect([onError.mock.calls.length, close.mock.calls.length]).toEqual([1, 1])
  })

  test('is a page for browsers, which is not cached or framed, and in which text stays text', async () => {
    const client = debugClient(throwing(new Error('</title><img src=x>')))
    const { headers, mimetype, text } = await client.get('/?<i>=<u>', { headers: AS_BROWSER })
    expect([mimetype, headers.get('Cache-Control')]).toEqual(['text/html', 'no-store'])
    expect(headers.get('Content-Security-Policy')).toMatch(/^default-src 'none'.*frame-ancestors 'none'/)
    expect(text).toContain('<title>Error: &lt;/title&gt;&lt;img src=x&gt;</title>')
    expect(text).toContain('<dt>&lt;i&gt;</dt><dd>&lt;u&gt;</dd>')
    expect(text).not.toMatch(/<img|<script/)
  })

  test("can't steer curl's terminal", async () => {
    const { text } = await debugClient(throwing(new Error('\x1b[2J'))).get('/?a=%0Ab%07')
    expect(text).toMatch(/^Error: \\u001b\[2J\n/)
    expect(text).toContain('    a: \\nb\\u0007\n')
  })

  test('goes to stderr by default, and when onError fails', async () => {
    const printed = captureStderr()
    await new Client(debugged(throwing(boom))).get('/a')
    const failure = new Error('no log')
    expect((await debugClient(throwing(boom), { onError: throwing(failure) }).get('/')).status).toBe(500)
    expect(printed.map((call) => call.at(-1))).toMatchObject([boom, { errors: [boom, failure] }])
  })
})

test('a value that is no body gets a traceback', async () => {
  expect((await debugClient(() => 7).get('/')).text).toMatch(/^TypeError: A body must be/)
})

test('an HTTP exception is sent as it is, unless it is trapped', async () => {
  const onError = vi.fn()
  const server = await serve(debugged(throwing(new NotFound()), { onError }), { port: 0 })
  onTestFinished(() => server.close())
  expect([(await fetch(server.url)).status, onError.mock.calls]).toEqual([404, []])
  const trapping = debugClient(throwing(new NotFound()), { trap: ({ code }) => code === 404 })
  expect((await trapping.get('/')).text).toMatch(/^NotFound: /)
})

test('work that stopped because its signal aborted is left to the server', () => {
  const onError = vi.fn()
  const environ = createEnviron('/')
  environ.connection.abort()
  const app = debugged(({ connection }) => connection.signal.throwIfAborted(), { onError })
  expect(() => app(environ, () => {})).toThrow(/aborted/)
  expect(onError).not.toHaveBeenCalled()
})

test.each([
  [{ evalEx: true }, /no option 'evalEx'/],
  [{ evalex: 'false' }, /evalex must be a boolean/],
  [{ evalex: true, pin: '' }, /at least 4/],
  [{ evalex: true, pin: 'off' }, /can't be turned off/],
  [{ evalex: true, maxErrors: 0 }, /maxErrors must be/],
])('the options %j are refused', (options, message) => {
  expect(() => debugged(new Response(), options)).toThrow(message)
})
