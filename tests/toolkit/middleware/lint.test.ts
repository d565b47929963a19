import { Client, closeBody, createEnviron, LintError, lint, Response } from '@ampoule/toolkit'
import { expect, test, vi } from 'vitest'

const answering = (status, headers, body) => (_environ, start) => start(status, headers) ?? body
const ignore = () => {}

test.each([
  ['status must be a number', answering('200 OK', [], '')],
  ['array of [name, value] pairs', answering(200, { a: 'b' }, '')],
  ['must be a [name, value] pair', answering(200, ['a', 'b'], '')],
  ['not a valid header name', answering(200, [['a b', 'c']], '')],
  ['holds a line break', answering(200, [['a', 'b\r\nc: d']], '')],
  ['must be a string, not 1', answering(200, [['a', 1]], '')],
  ['one whole number', answering(200, [['Content-Length', '-1']], '')],
  ['must have no Content-Length', answering(204, [['Content-Length', '0']], '')],
  ['for the server to set', answering(200, [['Transfer-Encoding', 'chunked']], '')],
  ['says 5 bytes, but the body has 2', answering(200, [['Content-Length', '5']], 'ab')],
  ['says 1 bytes, but the body has 2', answering(200, [['Content-Length', '1']], ['a', 'b'])],
  ['body must be a string', answering(200, [], 42)],
  ['close must be a function', answering(200, [], Object.assign([], { close: true }))],
  ['chunks must be strings or bytes', answering(200, [], [1])],
  ['must call startResponse', () => 'text'],
  ['must call startResponse', () => []],
  [
    "after the body's first chunk",
    function* (_environ, start) {
      start(200, [])
      yield 'a'
      start(500, [])
    },
  ],
])('catches an app: %s', async (message, app) => {
  const error = await new Client(lint(app)).get('/').catch((thrown) => thrown)
  expect(error).toBeInstanceOf(LintError)
  expect(error.message).toContain(message)
})

test.each([
  { method: 'get' },
  { scheme: 'ftp' },
  { host: '' },
  { scriptName: '/app/' },
  { pathInfo: 'relative' },
  { pathInfo: '/ä' },
  { queryString: undefined },
  { headers: { Accept: '*/*' } },
  { headers: new Map() },
  { remoteAddr: 1 },
  { protocol: '1.1' },
  { input: [] },
  { connection: {} },
])('catches a caller that passes %o', (change) => {
  const [key] = Object.keys(change)
  expect(() => lint(new Response())({ ...createEnviron(), ...change }, ignore)).toThrow(
    `environ.${key} must be`,
  )
})

test('catches an environ that would not survive a copy', () => {
  expect(() => lint(new Response())(Object.create(createEnviron()), ignore)).toThrow('own data property')
})

test('catches a caller that closes twice, or reads after closing', async () => {
  const body = lint(new Response(['a']))(createEnviron(), ignore)
  await closeBody(body)
  expect(() => body.close()).toThrow('only once')
  expect(() => body[Symbol.asyncIterator]()).toThrow('has closed')
})

test('catches a middleware that drops a body, and closes that body', async () => {
  const close = vi.fn()
  const inner = lint(answering(200, [], Object.assign(['a'], { close })))
  const careless = (environ, start) => inner(environ, start) && 'replaced'
  await expect(new Client(careless).get('/')).rejects.toThrow('must close the body')
  expect(close).toHaveBeenCalledOnce()
})
