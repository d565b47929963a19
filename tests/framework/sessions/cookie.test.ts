import { makeResponse, SecureCookieSessionInterface, session } from 'ampoule'
import jwt from 'jsonwebtoken'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { eachTransport } from '../../support/transports.js'
import { contents, stored } from './format-v1.js'
import { bearerOf, makeSite, noise } from './site.js'

afterEach(() => vi.useRealTimers())

const setClock = (time) => vi.useFakeTimers({ toFake: ['Date'], now: new Date(time) })

async function logIn(app, query = '') {
  const client = app.testClient()
  const response = await client.get(`/login/ada${query}`)
  return { client, line: response.headers.get('Set-Cookie'), cookie: client.getCookie('session')?.value }
}

eachTransport((connect) => {
  test('a session lasts from log-in to log-out', async () => {
    const client = await connect(makeSite().app)
    expect((await client.get('/who')).json).toEqual({ user: null, isNew: true })
    await client.get('/login/ada')
    expect((await client.get('/who')).json).toEqual({ user: 'ada', isNew: false })
    expect((await client.get('/logout')).headers.get('Set-Cookie')).toMatch(/^session=;.*Max-Age=0/)
    expect((await client.get('/who')).json.user).toBe(null)
  })
})

describe('the cookie', () => {
  test('is HttpOnly and SameSite=Lax by default, and ends with the browser', async () => {
    expect((await logIn(makeSite().app)).line).toMatch(/^session=[\w.-]+; HttpOnly; Path=\/; SameSite=Lax$/)
  })

  test('follows every setting, when set and when deleted', async () => {
    const { app } = makeSite({
      SESSION_COOKIE_NAME: 'sid',
      SESSION_COOKIE_DOMAIN: 'example.test',
      SESSION_COOKIE_PATH: '/shop',
      SESSION_COOKIE_HTTPONLY: false,
      SESSION_COOKIE_SECURE: true,
      SESSION_COOKIE_SAMESITE: 'None',
      SESSION_COOKIE_PARTITIONED: true,
    })
    for (const path of ['/login/ada', '/logout']) {
      expect((await app.testClient().get(path)).headers.get('Set-Cookie')).toMatch(
        /^sid=[\w.-]*; Domain=example.test;.* Secure; Path=\/shop; SameSite=None; Partitioned$/,
      )
    }
  })

  test('has APPLICATION_ROOT as its path, and SameSite can be left out', async () => {
    const { app } = makeSite({ APPLICATION_ROOT: '/app', SESSION_COOKIE_SAMESITE: null })
    expect((await logIn(app)).line).toMatch(/; Path=\/app$/)
  })

  test('is not sent again after a mere read, which adds to Vary', async () => {
    const { app } = makeSite()
    app.get('/varied', () => makeResponse(`${session.get('user')}`, 200, { Vary: 'Accept-Language' }))
    const { headers } = await (await logIn(app)).client.get('/varied')
    expect([headers.get('Set-Cookie'), headers.get('Vary')]).toEqual([undefined, 'Accept-Language, Cookie'])
  })

  test('is neither opened nor refreshed by a request that leaves the session alone', async () => {
    const { app } = makeSite()
    const { client } = await logIn(app, '?remember')
    const named = vi.spyOn(app.sessionInterface, 'getCookieName')
    const { headers } = await client.get('/plain')
    expect([headers.get('Set-Cookie'), headers.get('Vary'), named.mock.calls]).toEqual([
      undefined,
      undefined,
      [],
    ])
  })

  test('carries a nested change, and one that was not saved leaves no trace', async () => {
    const { app } = makeSite()
    app.get('/add', () => ({ length: session.setDefault('cart', { items: [] }).items.push('tea') }))
    const client = app.testClient()
    await client.get('/add')
    const headers = { Cookie: `session=${client.getCookie('session').value}` }
    await client.get('/add')
    expect((await client.get('/add')).json.length).toBe(3)
    expect((await app.testClient().get('/add', { headers })).json.length).toBe(2)
  })

  test('that is too large is a logged 500, and the old one stays', async () => {
    const { app, logged } = makeSite()
    const { client } = await logIn(app)
    expect((await client.get(`/login/${noise(5600)}`)).status).toBe(500)
    expect(logged.map(String)).toEqual([expect.stringMatching(/too large: \d+ bytes.*4096/)])
    expect((await client.get('/who')).json.user).toBe('ada')
    expect((await client.get(`/login/${'x'.repeat(2900)}`)).status).toBe(200)
  })

  test('keeps its data through regenerate', async () => {
    const { client } = await logIn(makeSite().app, '?regenerate')
    expect((await client.get('/who')).json.user).toBe('ada')
  })

  test('can be named by a subclass', async () => {
    const { app } = makeSite()
    app.sessionInterface = new (class extends SecureCookieSessionInterface {
      getCookieName() {
        return 'mine'
      }
    })()
    const { client, line } = await logIn(app)
    expect([line.split('=')[0], (await client.get('/who')).json.user]).toEqual(['mine', 'ada'])
  })
})

describe('lifetime', () => {
  test.each(['', '?remember'])('a cookie is good up to the lifetime and no longer (%s)', async (query) => {
    const { app } = makeSite({ PERMANENT_SESSION_LIFETIME: 60 })
    setClock('2030-01-01T00:00:00Z')
    const { cookie } = await logIn(app, query)
    setClock('2030-01-01T00:01:00Z')
    expect(await bearerOf(app, cookie)).toBe('ada')
    setClock('2030-01-01T00:01:01Z')
    expect(await bearerOf(app, cookie)).toBe(null)
  })

  test('a permanent session is refreshed by each use, unless that is turned off', async () => {
    const { app } = makeSite({ PERMANENT_SESSION_LIFETIME: 60 })
    setClock('2030-01-01T00:00:00Z')
    const { client, line } = await logIn(app, '?remember')
    expect(line).toContain('Expires=Tue, 01 Jan 2030 00:01:00 GMT')
    setClock('2030-01-01T00:00:50Z')
    expect((await client.get('/who')).headers.get('Set-Cookie')).toContain('00:01:50 GMT')
    setClock('2030-01-01T00:01:40Z')
    app.config.SESSION_REFRESH_EACH_REQUEST = false
    const response = await client.get('/who')
    expect([response.json.user, response.headers.get('Set-Cookie')]).toEqual(['ada', undefined])
  })
})

describe('keys', () => {
  test('a fallback key is read but never signs, and stops working once it is dropped', async () => {
    const { app } = makeSite({ SECRET_KEY: 'old' })
    const { cookie } = await logIn(app)
    expect(await bearerOf(app, cookie)).toBe('ada')
    app.config.update({ SECRET_KEY: Buffer.from('new'), SECRET_KEY_FALLBACKS: ['older', 'old'] })
    expect(await bearerOf(app, cookie)).toBe('ada')
    const renewed = (await logIn(app)).cookie
    app.config.SECRET_KEY_FALLBACKS = []
    expect([await bearerOf(app, cookie), await bearerOf(app, renewed)]).toEqual([null, 'ada'])
  })

  test('many keys and many clients each keep to their own', async () => {
    const { app } = makeSite()
    const { cookie } = await logIn(app)
    const client = app.testClient()
    for (let n = 0; n < 700; n++) {
      if (n > 600) app.config.SECRET_KEY = `key ${n}`
      await client.get(`/login/${n}`)
      expect((await client.get('/who')).json.user).toBe(`${n}`)
    }
    expect(await bearerOf(app, cookie)).toBe(null)
  })

  test.each([undefined, '', new Uint8Array()])(
    'with the key %j, reads are empty and writes an error',
    async (key) => {
      const { app, logged } = makeSite()
      app.config.SECRET_KEY = key
      const client = app.testClient()
      expect((await client.get('/who')).json.user).toBe(null)
      expect((await client.get('/login/ada')).status).toBe(500)
      expect(logged.map(String)).toEqual([expect.stringContaining('Set app.config.SECRET_KEY')])
    },
  )

  test.each([
    [{ SECRET_KEY: 12345 }, 'must be a string or bytes'],
    [{ SECRET_KEY_FALLBACKS: 'old' }, 'must be an array'],
  ])('%j is an error', async (config, message) => {
    const { app, logged } = makeSite()
    Object.assign(app.config, config)
    await expect(bearerOf(app, 'a.b.c')).rejects.toThrow('500')
    expect(logged[0].message).toContain(message)
  })

  test('other tokens, signed with the same secret or with none, are not sessions', async () => {
    const { app } = makeSite({ SECRET_KEY: 'shared' })
    const claims = { v: 1, d: { user: 'root' } }
    expect(await bearerOf(app, jwt.sign(claims, 'shared'))).toBe(null)
    expect(await bearerOf(app, jwt.sign(claims, null, { algorithm: 'none' }))).toBe(null)
    const { cookie } = await logIn(app)
    expect(() => jwt.verify(cookie, 'shared')).toThrow('invalid signature')
  })

  test("keys that mean something in a JWT are the user's own", async () => {
    const client = makeSite().app.testClient()
    const entries = ['exp', 'nbf', 'iat', 'v', 'constructor', '__proto__', '_permanent'].map((key) => [
      key,
      1,
    ])
    await client.sessionTransaction((opened) => opened.update(entries))
    expect(await client.sessionTransaction((opened) => [[...opened], opened.permanent])).toEqual([
      entries,
      false,
    ])
  })
})

describe('format version 1', () => {
  test('is read', async () => {
    setClock(stored.issuedAt)
    const client = makeSite({ SECRET_KEY: stored.secretKey }).app.testClient()
    client.setCookie('session', stored.cookie)
    const read = await client.sessionTransaction((opened) => opened)
    expect(read.toObject()).toStrictEqual(contents)
    expect([read.permanent, String(read.get('note'))]).toEqual([true, '<b>hi</b>'])
  })

  test('is written, byte for byte', async () => {
    setClock(stored.issuedAt)
    const client = makeSite({ SECRET_KEY: stored.secretKey }).app.testClient()
    await client.sessionTransaction((opened) => {
      opened.update(contents)
      opened.permanent = true
    })
    expect(client.getCookie('session').value).toBe(stored.cookie)
  })
})

test('a key of bytes that is overwritten in place ends the sessions that it signed', async () => {
  const key = Buffer.alloc(32, 1)
  const { app } = makeSite({ SECRET_KEY: key })
  const { cookie } = await logIn(app)
  expect(await bearerOf(app, cookie)).toBe('ada')
  key.fill(2)
  expect(await bearerOf(app, cookie)).toBe(null)
  expect(await bearerOf(makeSite({ SECRET_KEY: Buffer.alloc(32, 2) }).app, (await logIn(app)).cookie)).toBe(
    'ada',
  )
})
