import { Ampoule, makeResponse, ServiceUnavailable, Session, SessionInterface, session } from 'ampoule'
import { describe, expect, test, vi } from 'vitest'
import { fileTree } from '../../support/file-tree.js'
import { makeSite } from './site.js'

/** A store that is a plain object, and hands the same `Session` to each request. */
function memoryStore(wrap = (value) => value) {
  const only = new Session()
  return { openSession: vi.fn(() => wrap(only)), saveSession: vi.fn(() => wrap(undefined)) }
}

describe('a custom store', () => {
  test.each([
    ['sync', (value) => value],
    ['async', async (value) => value],
  ])('may be a plain object with %s methods', async (_, wrap) => {
    const { app } = makeSite()
    app.sessionInterface = memoryStore(wrap)
    const client = app.testClient()
    await client.get('/login/ada')
    await client.get('/login/bob')
    const response = await client.get('/who')
    expect([response.json.user, response.headers.get('Vary')]).toEqual(['bob', 'Cookie'])
    await client.get('/plain')
    expect(app.sessionInterface.saveSession).toHaveBeenCalledTimes(3)
  })

  test("may extend SessionInterface for the cookie's settings", async () => {
    const records = new Map()
    class MapStore extends SessionInterface {
      async openSession(app, request) {
        return Session.deserialize(records.get(request.cookies.get(this.getCookieName(app)))) ?? new Session()
      }
      async saveSession(app, opened, response) {
        records.set('id', opened.serialize())
        response.setCookie(this.getCookieName(app), 'id', this.getCookieOptions(app, opened))
      }
    }
    const { app } = makeSite({ SECRET_KEY: undefined })
    app.sessionInterface = new MapStore()
    const client = app.testClient()
    expect((await client.get('/login/ada')).headers.get('Set-Cookie')).toBe(
      'session=id; HttpOnly; Path=/; SameSite=Lax',
    )
    expect((await client.get('/who')).json.user).toBe('ada')
  })

  test('may open plain data', async () => {
    const { app } = makeSite()
    app.sessionInterface = { openSession: () => ({ user: 'ada' }), saveSession() {} }
    expect((await app.testClient().get('/who')).json.user).toBe('ada')
  })

  test.each([
    ['rejects', () => Promise.reject(new Error('store down')), 'store down'],
    ['throws', () => JSON.parse('{'), 'JSON'],
    ['gives text', async () => '{}', 'must return a Session, not a string'],
  ])('that %s fails only the requests that use the session', async (_, openSession, message) => {
    const { app, logged } = makeSite()
    app.sessionInterface = { openSession, saveSession: vi.fn() }
    const client = app.testClient()
    expect([(await client.get('/plain')).status, (await client.get('/who')).status]).toEqual([200, 500])
    expect(logged.map(String)).toEqual([expect.stringContaining(message)])
    expect(app.sessionInterface.saveSession).not.toHaveBeenCalled()
  })

  test('that fails to save gives one 500, and is not tried again', async () => {
    const { app, logged } = makeSite()
    app.sessionInterface = { ...memoryStore(), saveSession: vi.fn().mockRejectedValue(new Error('full')) }
    expect((await app.testClient().get('/login/ada')).status).toBe(500)
    expect([logged.map(String), app.sessionInterface.saveSession.mock.calls.length]).toEqual([
      ['Error: full'],
      1,
    ])
  })

  test("that is async gives a static file's hooks a blank session, which is not saved", async () => {
    const staticFolder = fileTree({ 'a.txt': 'file' })
    const app = new Ampoule(import.meta.url, { staticFolder, staticUrlPath: '/static' })
    app.sessionInterface = memoryStore(async (value) => value)
    app.beforeRequest(() => {
      session.permanent = true
    })
    expect((await app.testClient().get('/static/a.txt')).text).toBe('file')
    expect(app.sessionInterface.saveSession).not.toHaveBeenCalled()
  })
})

describe("a store's 503", () => {
  const refuse = () => Promise.reject(new ServiceUnavailable())

  test('on saving goes to the 503 handler, in testing mode too', async () => {
    const { app } = makeSite({ TESTING: true })
    app.sessionInterface = { ...memoryStore(), saveSession: refuse }
    app.errorHandler(503, () => makeResponse('back soon', 503))
    expect(await app.testClient().get('/login/ada')).toMatchObject({ status: 503, text: 'back soon' })
  })

  test.each([
    ['an after-hook', '/plain', (app) => app.afterRequest(() => void session.get('user'))],
    ['the 404 handler', '/missing', (app) => app.errorHandler(404, () => `${session.get('user')}`)],
    ['the 503 handler', '/who', (app) => app.errorHandler(503, () => `${session.get('user')}`)],
  ])('on loading stays a 503 when %s uses the session', async (_, path, setUp) => {
    const { app } = makeSite()
    app.sessionInterface = { ...memoryStore(), openSession: refuse }
    setUp(app)
    expect((await app.testClient().get(path)).status).toBe(503)
  })
})

describe('in the lifecycle', () => {
  test('a write by an after-hook or an error handler is saved', async () => {
    const { app } = makeSite()
    app.errorHandler(404, () => `${session.set('handler', 1).size}`)
    app.afterRequest(() => void session.set('hook', 2))
    const client = app.testClient()
    await client.get('/missing')
    expect(await client.sessionTransaction((opened) => opened.toObject())).toEqual({ handler: 1, hook: 2 })
  })

  test('a bad value put in place is a 500 that names the key', async () => {
    const { app, logged } = makeSite()
    app.get('/bad', () => `${session.setDefault('cart', []).push(() => {})}`)
    expect((await app.testClient().get('/bad')).status).toBe(500)
    expect(logged.map(String)).toEqual([expect.stringContaining('the key "cart"')])
  })

  test.each([true, false])(
    'once the headers have gone, reads work and writes throw (used before: %s)',
    async (early) => {
      const { app } = makeSite()
      const writes = [
        () => session.set('a', 1),
        () => session.pop('user'),
        () => session.clear(),
        () => Object.assign(session, { permanent: true }),
      ]
      app.get('/stream', () => {
        if (early) session.get('user')
        return (function* () {
          yield 'hello '
          for (const write of writes) expect(write).toThrow('headers have been sent')
          yield session.get('user')
        })()
      })
      const client = app.testClient()
      await client.get('/login/ada')
      expect((await client.get('/stream')).text).toBe('hello ada')
    },
  )
})
