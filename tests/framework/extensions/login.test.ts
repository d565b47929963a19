import { readFileSync } from 'node:fs'
import { setImmediate as tick } from 'node:timers/promises'
import {
  abort,
  Blueprint,
  flash,
  getFlashedMessages,
  makeResponse,
  renderTemplateString,
  safeRedirect,
  session,
} from 'ampoule'
import { Login } from 'ampoule/login'
import { RedisSession } from 'ampoule/redis-session'
import { createClient } from 'redis'
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { createApp } from '../../support/apps.js'
import { describeWithRedis, startRedis } from '../../support/redis.js'
import { warningsOf } from '../../support/warnings.js'

afterEach(() => vi.useRealTimers())

/** A log-in in version 1 of its formats, made from their description in the docs. Never edit the file. */
const stored = JSON.parse(readFileSync(new URL('login-v1.json', import.meta.url), 'utf8'))
const setClock = (time) => vi.useFakeTimers({ toFake: ['Date'], now: new Date(time) })
const GREETING =
  '{% if current_user.is_authenticated %}Hello {{ current_user.name }}{% else %}Hello stranger{% endif %}'
const later = (find) => async (key) => tick().then(() => find(key))

function makeSite({ wrap = (find) => find, config = {}, prepare = () => {}, ...options } = {}) {
  const { app, log } = createApp({ SECRET_KEY: stored.secretKey, ...config })
  prepare(app)
  const users = new Map([
    ['7', { name: 'Ada', hash: 'hash 1' }],
    ['8', { name: 'Bob', hash: 'hash 2' }],
  ])
  const loadUser = vi.fn(wrap((id) => users.get(id)))
  const login = new Login(app, {
    loadUser,
    loginView: 'logIn',
    securityStamp: wrap((user) => user.hash),
    ...options,
  })
  app.get('/', () => renderTemplateString(GREETING))
  app.get('/plain', () => 'plain')
  app.get('/login', { endpoint: 'logIn' }, () => 'the form')
  app.post('/login/<int:id>', async ({ id }, { args }) => {
    await login.logIn(id, { remember: args.has('remember') })
    return args.has('next') ? safeRedirect(args.get('next')) : renderTemplateString(GREETING)
  })
  app.post('/logout', async () => {
    flash('Bye')
    await login.logOut()
    return renderTemplateString(GREETING)
  })
  app.get('/me/<path:rest>', { guards: [login.required] }, (_, { locals }) => locals.user.name)
  app.post('/password', { guards: [login.required] }, async (_, { locals }) => {
    locals.user.hash += ' changed'
    await login.renew()
    return ''
  })
  const loggedIn = async (path = '/login/7') => {
    const client = app.testClient()
    await client.post(path)
    return client
  }
  return { app, log, login, users, loadUser, loggedIn }
}

const greeting = async (client) => (await client.get('/')).text
const cookieNames = (client) => ['session', 'remember_me'].filter((name) => client.getCookie(name))

describe.each([
  ['plain', (find) => find],
  ['async', later],
])('with %s loaders', (_, wrap) => {
  test('a user is known from log-in to log-out, in guards and in templates', async () => {
    const client = makeSite({ wrap }).app.testClient()
    const first = await client.get('/')
    expect([first.text, first.headers.get('Vary'), cookieNames(client)]).toEqual([
      'Hello stranger',
      'Cookie',
      [],
    ])
    expect((await client.post('/login/7')).text).toBe('Hello Ada')
    expect([await greeting(client), (await client.get('/me/a')).text]).toEqual(['Hello Ada', 'Ada'])
    expect((await client.post('/logout')).text).toBe('Hello stranger')
    expect([await greeting(client), (await client.get('/me/a')).status]).toEqual(['Hello stranger', 302])
  })

  test('the user is loaded once in a request', async () => {
    const { app, login, loadUser, loggedIn } = makeSite({
      wrap,
      prepare: (each) =>
        each.get('/twice', async () => [
          await login.currentUser(),
          await login.currentUser(),
          renderTemplateString(GREETING),
        ]),
    })
    const client = await loggedIn()
    loadUser.mockClear()
    expect((await client.get('/twice')).json[1].name).toBe('Ada')
    expect((await app.testClient().get('/twice')).json).toEqual([null, null, 'Hello stranger'])
    await client.get('/static/a.css')
    expect(loadUser.mock.calls).toEqual([['7']])
  })

  test('a user who is gone is logged out, and stays so if the id is used again', async () => {
    const { users, loggedIn } = makeSite({ wrap, securityStamp: undefined })
    const client = await loggedIn('/login/7?remember')
    users.delete('7')
    expect([await greeting(client), cookieNames(client)]).toEqual(['Hello stranger', []])
    users.set('7', { name: 'Eve' })
    expect(await greeting(client)).toBe('Hello stranger')
  })

  test('remember-me starts a new session when the old one has ended, until log-out', async () => {
    const client = await makeSite({ wrap }).loggedIn('/login/7?remember')
    client.deleteCookie('session')
    expect([await greeting(client), cookieNames(client)]).toEqual(['Hello Ada', ['session', 'remember_me']])
    await client.post('/logout')
    expect([await greeting(client), client.getCookie('remember_me')]).toEqual(['Hello stranger', undefined])
  })

  test("a new password ends the user's other sessions and remember-me cookies, and nobody else's", async () => {
    const { loggedIn } = makeSite({ wrap })
    const [here, there, remembered, bob] = await Promise.all(
      ['/login/7?remember', '/login/7', '/login/7?remember', '/login/8'].map(loggedIn),
    )
    remembered.deleteCookie('session')
    await here.post('/password')
    expect(await Promise.all([here, there, remembered, bob].map(greeting))).toEqual([
      'Hello Ada',
      'Hello stranger',
      'Hello stranger',
      'Hello Bob',
    ])
    here.deleteCookie('session')
    expect([await greeting(here), cookieNames(remembered)]).toEqual(['Hello Ada', []])
    await bob.post('/password')
    expect([await greeting(bob), cookieNames(bob)]).toEqual(['Hello Bob', ['session']])
  })

  test('a bearer token logs one request in, and a refused one is a 401 whatever the cookies say', async () => {
    const { app, users, loggedIn } = makeSite({
      wrap,
      loadUserFromToken: wrap((token) => users.get(app.signer('api').verify(token))),
    })
    const send = (client, Authorization) => client.get('/me/a', { headers: { Authorization } })
    const { text, headers } = await send(app.testClient(), `Bearer ${app.signer('api').sign('8')}`)
    expect([text, headers.get('Set-Cookie'), headers.get('Vary')]).toEqual([
      'Bob',
      undefined,
      'Authorization',
    ])
    const ada = await loggedIn()
    for (const header of [`bearer ${app.signer('api').sign('9')}`, 'Bearer forged', 'Bearer', 'Bearer a=b']) {
      const refused = await send(ada, header)
      expect([refused.status, refused.headers.get('WWW-Authenticate')]).toEqual([
        401,
        'Bearer error="invalid_token"',
      ])
    }
    expect((await send(ada, 'Basic YTpi')).text).toBe('Ada')
  })

  test("a loader's failure logs nobody out, spares pages with no user, and lets the error page render", async () => {
    const { loadUser, log, loggedIn } = makeSite({
      wrap,
      prepare: (app) => app.errorHandler(500, () => makeResponse(renderTemplateString(GREETING), 500)),
    })
    const client = await loggedIn('/login/7?remember')
    await loadUser.withImplementation(
      wrap(() => JSON.parse('{')),
      async () => {
        const responses = [await client.get('/plain'), await client.get('/'), await client.get('/me/a')]
        expect(responses.map(({ status, text }) => [status, text])).toEqual([
          [200, 'plain'],
          [500, 'Hello stranger'],
          [500, 'Hello stranger'],
        ])
      },
    )
    expect([log.length, await greeting(client)]).toEqual([2, 'Hello Ada'])
  })
})

describe('required', () => {
  test('sends a stranger to the log-in page, whose next leads back', async () => {
    const client = makeSite().app.testClient({ baseUrl: 'http://localhost/shop' })
    const path = '/me/caf%C3%A9/a%2Fb%3F?q=a%26b&r=%25'
    const location = new URL((await client.get(path)).headers.get('Location'), 'http://localhost')
    expect(location.pathname).toBe('/shop/login')
    expect((await client.post(`/login/7${location.search}`)).headers.get('Location')).toBe(`/shop${path}`)
  })

  test.each([
    [{ loginView: '/auth?from=shop' }, 302, 'Location', '/auth?from=shop&next=%2Fme%2Fa'],
    [{ loginView: 'https://id.test/' }, 302, 'Location', 'https://id.test/?next=%2Fme%2Fa'],
    [{ loginView: undefined }, 401, 'WWW-Authenticate', undefined],
    [{ loginView: undefined, loadUserFromToken() {} }, 401, 'WWW-Authenticate', 'Bearer'],
  ])('with %j answers a stranger with a %d', async (options, status, name, value) => {
    const response = await makeSite(options).app.testClient().get('/me/a')
    expect([response.status, response.headers.get(name)]).toEqual([status, value])
  })

  test('guards a blueprint', async () => {
    const { app, login, loggedIn } = makeSite()
    const admin = new Blueprint('admin', { guards: [login.required] })
    admin.get('/admin', (_, { locals }) => locals.user.name)
    app.registerBlueprint(admin)
    expect([
      (await app.testClient().get('/admin')).status,
      (await (await loggedIn()).get('/admin')).text,
    ]).toEqual([302, 'Ada'])
  })
})

describe('the session', () => {
  const keysOf = (client) => client.sessionTransaction((opened) => [...opened.keys()].sort())

  test("keeps a stranger's data at log-in, but not another user's", async () => {
    const client = makeSite().app.testClient()
    await client.sessionTransaction((opened) => opened.set('cart', ['tea']))
    await client.post('/login/7?remember')
    expect(await keysOf(client)).toEqual(['_user_id', '_user_stamp', 'cart'])
    await client.post('/login/8')
    expect([await keysOf(client), cookieNames(client)]).toEqual([['_user_id', '_user_stamp'], ['session']])
  })

  test('keeps only flashed messages at log-out', async () => {
    const client = await makeSite({
      prepare: (app) => app.get('/show', () => [getFlashedMessages(), session.size]),
    }).loggedIn()
    await client.sessionTransaction((opened) => opened.set('cart', ['tea']))
    await client.post('/logout')
    expect((await client.get('/show')).json).toEqual([['Bye'], 0])
  })

  test("of Flask-Login's is logged in, unless the app asks for a stamp", async () => {
    const greetings = []
    for (const options of [{ securityStamp: undefined }, {}]) {
      const client = makeSite(options).app.testClient()
      await client.sessionTransaction((opened) => opened.set('_user_id', '7'))
      greetings.push(await greeting(client))
    }
    expect(greetings).toEqual(['Hello Ada', 'Hello stranger'])
  })
})

describeWithRedis('a log-in in Redis', () => {
  test('gets a new id, and an id from before log-in or log-out is worthless', async () => {
    const server = await startRedis()
    const redis = await createClient({ url: server.url }).connect()
    onTestFinished(async () => {
      redis.destroy()
      await server.close()
    })
    const { app } = makeSite({
      wrap: later,
      config: { SECRET_KEY: undefined },
      prepare: (each) => new RedisSession(each, { client: redis, timeout: 20 }),
    })
    const client = app.testClient()
    const idOf = () => client.getCookie('session').value
    const greetingFor = async (id) =>
      (await app.testClient().get('/', { headers: { Cookie: `session=${id}; remember_me=a.b.c` } })).text
    await client.sessionTransaction((opened) => opened.set('cart', ['tea']))
    const before = idOf()
    await client.post('/login/7')
    const during = idOf()
    expect([await greetingFor(before), await greetingFor(during)]).toEqual(['Hello stranger', 'Hello Ada'])
    await client.post('/logout')
    expect(await greetingFor(during)).toBe('Hello stranger')
  })
})

describe('the remember-me cookie', () => {
  const withCookie = (app, value) => {
    const client = app.testClient()
    client.setCookie('remember_me', value)
    return client
  }

  test('version 1 is read, and written byte for byte, as are the keys in the session', async () => {
    setClock(stored.issuedAt)
    const { app, loggedIn } = makeSite()
    expect(await greeting(withCookie(app, stored.rememberCookie))).toBe('Hello Ada')
    const client = await loggedIn('/login/7?remember')
    expect(client.getCookie('remember_me').value).toBe(stored.rememberCookie)
    expect(await client.sessionTransaction((opened) => opened.toObject())).toEqual(stored.session)
  })

  test('expires on the server too, and follows fallback keys', async () => {
    const { app } = makeSite({
      rememberFor: 60,
      config: { SECRET_KEY: 'new', SECRET_KEY_FALLBACKS: [stored.secretKey] },
    })
    setClock('2024-05-01T12:01:00Z')
    expect(await greeting(withCookie(app, stored.rememberCookie))).toBe('Hello Ada')
    setClock('2024-05-01T12:01:01Z')
    expect(await greeting(withCookie(app, stored.rememberCookie))).toBe('Hello stranger')
  })

  test('that is not ours is deleted', async () => {
    const { app } = makeSite({ securityStamp: undefined })
    const later = app.signer('ampoule.login.remember').sign({ v: 2, id: '7' })
    for (const value of ['7', app.signer('other').sign({ v: 1, id: '7' }), later]) {
      const client = withCookie(app, value)
      expect([await greeting(client), cookieNames(client)]).toEqual(['Hello stranger', []])
    }
  })

  test("has the session cookie's attributes, and is always hidden from scripts", async () => {
    const { app } = makeSite({
      rememberCookieName: 'stay',
      config: { SESSION_COOKIE_SECURE: true, SESSION_COOKIE_HTTPONLY: false, APPLICATION_ROOT: '/' },
    })
    const [line] = (await app.testClient().post('/login/7?remember')).headers.getAll('Set-Cookie')
    expect(line).toMatch(
      /^stay=[\w.-]+; Expires=.*; Max-Age=2592000; Secure; HttpOnly; Path=\/; SameSite=Lax$/,
    )
  })
})

describe('current_user', () => {
  test('is the user, with its methods and its identity', async () => {
    class Member {
      #name = 'Ada'
      shout() {
        return this.#name.toUpperCase()
      }
    }
    const template =
      '{{ current_user.shout() }} {{ [ada == current_user, current_user == other, current_user.is_anonymous]|tojson }}'
    for (const [ada, other] of [
      [Object.freeze(new Member()), new Member()],
      [Object.freeze({ shout: () => 'ADA' }), { id: 2 }],
    ]) {
      const { loggedIn } = makeSite({
        loadUser: () => ada,
        securityStamp: undefined,
        prepare: (app) => app.get('/page', () => renderTemplateString(template, { ada, other })),
      })
      expect((await (await loggedIn()).get('/page')).text).toBe('ADA [true,false,false]')
    }
  })

  test('is a stranger outside a request', () => {
    expect(makeSite().app.appContext(() => renderTemplateString(GREETING))).toBe('Hello stranger')
  })

  test('is loaded only on use with preload: false', async () => {
    const { loadUser, loggedIn } = makeSite({ preload: false })
    const client = await loggedIn()
    loadUser.mockClear()
    expect([(await client.get('/plain')).headers.get('Vary'), loadUser.mock.calls]).toEqual([undefined, []])
    expect(await greeting(client)).toBe('Hello Ada')
  })

  test('is a stranger, with a warning, on a page that comes before an async loader has answered', async () => {
    const prepare = (app) => {
      app.beforeRequest(({ path }) => (path === '/closed' ? abort(403) : undefined))
      app.errorHandler(403, () => renderTemplateString(GREETING))
    }
    const client = await makeSite({ wrap: later, prepare }).loggedIn()
    const warnings = await warningsOf(async () =>
      expect((await client.get('/closed')).text).toBe('Hello stranger'),
    )
    expect(warnings).toEqual([expect.stringContaining('Await login.currentUser()')])
  })
})

describe('mistakes', () => {
  test('one Login serves several apps, each with its own options, but no other', async () => {
    const login = new Login()
    const names = []
    for (const name of ['Ada', 'Bob']) {
      const { app } = createApp({ SECRET_KEY: 'key' })
      await expect(app.testRequestContext('/', () => login.currentUser())).rejects.toThrow(
        'login.initApp(app)',
      )
      login.initApp(app, { loadUser: () => name })
      expect(() => new Login(app, { loadUser() {} })).toThrow('already has a Login')
      names.push(await app.testRequestContext('/', () => login.logIn('1').then(() => login.currentUser())))
    }
    expect(names).toEqual(['Ada', 'Bob'])
  })

  test('in set-up are named', async () => {
    expect(() => makeSite({ loadUser: undefined })).toThrow('loadUser')
    expect(() => makeSite({ securityStamp: 'hash' })).toThrow('securityStamp must be a function')
    expect(() => makeSite({ rememberFor: '30d' })).toThrow('positive number of seconds')
    expect(await warningsOf(() => makeSite({ login_view: 'a' }))).toEqual([
      expect.stringContaining("'loginView'"),
    ])
  })

  test('in a view are named, and log nobody in', async () => {
    const { app, login, users } = makeSite()
    users.set('9', { name: 'No hash' })
    await app.testRequestContext('/', async () => {
      await expect(login.logIn({ id: 7 })).rejects.toThrow('logIn(user.id)')
      await expect(login.logIn('1')).rejects.toThrow('no user with the id "1"')
      await expect(login.logIn('9')).rejects.toThrow('a string or a number, not undefined')
      await expect(login.renew()).rejects.toThrow('no log-in to renew')
      expect(session.size).toBe(0)
    })
  })
})

test('options that are methods of a class are honoured, with their own this', async () => {
  class Users {
    #stamp = 1
    loadUser(id) {
      return { id, stamp: this.#stamp }
    }
    securityStamp() {
      return this.#stamp
    }
    changePasswords() {
      this.#stamp++
    }
  }
  const users = new Users()
  const { app } = createApp({ SECRET_KEY: 'a secret for these tests, and long enough' })
  const login = new Login(app, users)
  app.get('/in', () => login.logIn(1).then(() => ''))
  app.get('/me', { guards: [login.required] }, () => '')
  const client = app.testClient()
  await client.get('/in')
  expect((await client.get('/me')).status).toBe(200)
  users.changePasswords()
  expect((await client.get('/me')).status).toBe(401)
})

test.each([
  ['/login#form', '/login?next=%2Fme#form'],
  ['/login?a=1#b?c', '/login?a=1&next=%2Fme#b?c'],
])('next goes into the query of the loginView %s', async (loginView, expected) => {
  const { app } = createApp()
  app.get('/me', { guards: [new Login(app, { loadUser: () => null, loginView }).required] }, () => '')
  expect((await app.testClient().get('/me')).headers.get('Location')).toBe(expected)
})

describe('sending a stranger to the log-in page', () => {
  test.each([
    ['a string', 'Log in first'],
    ['a function', () => 'Log in first'],
  ])('loginMessage, as %s, is flashed to strangers only', async (_, loginMessage) => {
    const { app, loggedIn } = makeSite({ loginMessage })
    app.get('/flashes', () => getFlashedMessages())
    const flashesOf = async (client) => {
      await client.get('/me/x')
      return (await client.get('/flashes')).json
    }
    expect(await flashesOf(app.testClient())).toEqual(['Log in first'])
    expect(await flashesOf(await loggedIn())).toEqual([])
  })

  test.each([
    ['application/json', 401],
    ['application/problem+json', 401],
    ['application/json, text/plain, */*', 401],
    ['text/html;q=0.5, application/json', 401],
    ['text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8', 302],
    ['*/*', 302],
    ['text/csv', 302],
    ['application/json;q=0', 302],
  ])('a stranger who accepts %s gets a %i, and only a redirect uses the session', async (Accept, status) => {
    const client = makeSite({ loginMessage: 'Log in first', useSessionForNext: true }).app.testClient()
    expect((await client.get('/me/a', { headers: { Accept } })).status).toBe(status)
    expect(cookieNames(client)).toEqual(status === 302 ? ['session'] : [])
  })

  test.each(['logIn', '/login'])('useSessionForNext keeps the URL of %s plain', async (loginView) => {
    const client = makeSite({ loginView, useSessionForNext: true }).app.testClient()
    expect((await client.get('/me/a%20b?c=d')).location).toBe('/login')
    await client.post('/login/7')
    expect(await client.sessionTransaction((session) => session.get('next'))).toBe('/me/a%20b?c=d')
  })

  test.each([
    ['a POST', 'POST', '/password'],
    ['a URL too long for the cookie', 'GET', `/me/${'x'.repeat(5000)}`],
  ])('%s leaves no next in the session', async (_, method, url) => {
    const client = makeSite({ useSessionForNext: true }).app.testClient()
    await client.get('/me/earlier')
    expect((await client.open(url, { method })).location).toBe('/login')
    expect(await client.sessionTransaction((session) => session.has('next'))).toBe(false)
  })

  test('either option without a loginView is named in a warning', async () => {
    const options = { loginView: undefined, loginMessage: 'Log in first', useSessionForNext: true }
    expect(await warningsOf(() => makeSite(options))).toEqual([
      expect.stringContaining('loginMessage has no effect'),
      expect.stringContaining('useSessionForNext has no effect'),
    ])
  })
})
