import { Client, toWsgiApp } from '@ampoule/toolkit'
import { expect, test, vi } from 'vitest'
import { eachTransport } from '../../support/transports.js'

eachTransport((connect) => {
  test('a generator may call startResponse itself, and again until its first chunk', async () => {
    const client = await connect(async function* (_environ, start) {
      start(200, [['X-First', '1']])
      start(202, [['X-Second', '1']])
      yield 'é'
      yield Buffer.from('!')
    })
    const { status, headers, text } = await client.get('/')
    expect([status, headers.has('X-First'), headers.get('X-Second'), text]).toEqual([202, false, '1', 'é!'])
  })

  test('a whole body gets its length in bytes', async () => {
    const client = await connect((_environ, start) => {
      start(200, [])
      return '京都'
    })
    expect((await client.get('/')).headers.get('Content-Length')).toBe('6')
  })

  test.each([
    ['HEAD', 200],
    ['GET', 204],
    ['GET', 304],
  ])('%s with %i closes a stream without starting it, and invents no length', async (method, status) => {
    const started = vi.fn()
    const close = vi.fn()
    const client = await connect((_environ, start) => {
      start(status, [])
      return { [Symbol.iterator]: started, close }
    })
    const response = await client.open('/', { method })
    await expect.poll(() => close.mock.calls.length).toBe(1)
    expect([response.text, response.headers.get('Content-Length')]).toEqual(['', undefined])
    expect(started).not.toHaveBeenCalled()
  })
})

test.each([
  ['did not call startResponse', () => 'body'],
  ['A status must be a number', (_environ, start) => start('200 OK', [])],
  ['Headers must be an array', (_environ, start) => start(200, {})],
  [
    'A body must be a string, bytes or an iterable of them, not undefined',
    (_environ, start) => start(200, []),
  ],
  [
    "after the body's first chunk",
    function* (_environ, start) {
      start(200, [])
      yield 'a'
      start(500, [])
    },
  ],
])('a broken app is told: %s', async (message, app) => {
  await expect(new Client(app).get('/')).rejects.toThrow(message)
})

test("an object's wsgiApp is read at each call", async () => {
  const answering = (text) => (_environ, start) => start(200, []) ?? text
  const application = { wsgiApp: answering('old') }
  const client = new Client(application)
  application.wsgiApp = answering('new')
  expect((await client.get('/')).text).toBe('new')
})

test('what is not an application is refused', () => {
  expect(() => toWsgiApp({ fetch() {} })).toThrow('Expected an application')
})
