import { once } from 'node:events'
import { setImmediate, setTimeout as sleep } from 'node:timers/promises'
import {
  abort,
  afterThisRequest,
  Forbidden,
  g,
  makeResponse,
  Response,
  request,
  serve,
  session,
} from 'ampoule'
import { createEnviron, dispatcher } from 'ampoule/toolkit'
import { describe, expect, test, vi } from 'vitest'
import { createApp } from '../../../support/apps.js'
import { eachTransport, listen } from '../../../support/transports.js'

test('a request with synchronous hooks and a synchronous view makes no promise', () => {
  const { app } = createApp()
  app.beforeRequest(() => {})
  app.afterRequest(() => {})
  app.errorHandler(403, () => 'handled')
  app.get('/', () => abort(403))
  expect(app.wsgiApp(createEnviron('/'), () => {})).toBe('handled')
})

eachTransport((connect) => {
  test.each([
    [new Response('ours', { status: 401 }), 401],
    [new Forbidden(), 403],
    [undefined, 200],
  ])('a before-hook that returns %o gives %i', async (answer, status) => {
    const { app } = createApp()
    app.beforeRequest(async () => answer)
    app.get('/', () => 'view')
    expect((await (await connect(app)).get('/')).status).toBe(status)
  })

  test.each([{ password: 'secret' }, 'secret', null, false])(
    'a hook that returns %j is an error, and leaks nothing',
    async (value) => {
      const { app, log } = createApp()
      app.beforeRequest(function loadUser() {
        return value
      })
      app.get('/', () => 'view')
      const { status, text } = await (await connect(app)).get('/')
      expect(status).toBe(500)
      expect(log[0].err.message).toContain("beforeRequest hook 'loadUser'")
      expect(text + log[0].err.message).not.toContain('secret')
    },
  )

  test("cookies from hooks and the view all arrive, and this request's hooks run first", async () => {
    const { app } = createApp()
    app.afterRequest((response) => response.setCookie('app', '1'))
    app.get('/', () => {
      afterThisRequest((response) => response.setCookie('this', '1'))
      return makeResponse('', 200, { 'Set-Cookie': 'view=1' })
    })
    const { headers } = await (await connect(app)).get('/')
    expect(headers.getAll('Set-Cookie').map((line) => line.split('=')[0])).toEqual(['view', 'this', 'app'])
  })

  test.each([
    ['replaces', () => new globalThis.Response('other'), 200],
    ['throws on', () => JSON.parse('{'), 500],
  ])('a streamed response that an after-hook %s is closed', async (_what, hook, status) => {
    const { app } = createApp()
    const close = vi.fn()
    app.afterRequest(hook)
    app.get('/', () => new Response(Object.assign(['a'], { close })))
    expect((await (await connect(app)).get('/')).status).toBe(status)
    await expect.poll(() => close.mock.calls.length).toBe(1)
  })

  test('a hook may read the bytes, and the view the JSON', async () => {
    const { app } = createApp()
    app.beforeRequest(async () => {
      g.size = (await request.bytes()).length
    })
    app.post('/', async () => [g.size, await request.json()])
    expect((await (await connect(app)).post('/', { json: { a: 1 } })).json).toEqual([7, { a: 1 }])
  })

  test('a stream keeps its context, and teardown waits for its end', async () => {
    const { app } = createApp()
    const events = []
    app.teardownRequest(() => events.push('request'))
    app.teardownAppContext(() => events.push(`app ${g.name}`))
    app.get('/<name>', async function* ({ name }) {
      g.name = name
      yield 'a'
      await setImmediate()
      yield request.path
      events.push('end')
    })
    expect((await (await connect(app)).get('/zoe')).text).toBe('a/zoe')
    await expect.poll(() => events).toEqual(['end', 'request', 'app zoe'])
  })

  test('every teardown hook runs, even if one throws', async () => {
    const { app, log } = createApp()
    const last = vi.fn()
    app.teardownAppContext(last)
    app.teardownRequest(async () => JSON.parse('{'))
    app.teardownRequest(() => JSON.parse('{'))
    app.get('/', () => 'fine')
    expect((await (await connect(app)).get('/')).text).toBe('fine')
    await expect.poll(() => last.mock.calls).toEqual([[undefined]])
    expect(log.map(({ msg }) => msg)).toEqual(Array(2).fill('A teardown hook failed on GET /'))
  })
})

describe('a stream that throws', () => {
  test('after a chunk cuts the connection, is logged once, and is torn down with its error', async () => {
    const { app, log } = createApp()
    const teardown = vi.fn()
    app.teardownRequest(teardown)
    app.get('/', function* () {
      yield 'a'
      throw new Error('broken')
    })
    const { url, errors, close } = await listen(app)
    await expect(fetch(url).then((response) => response.text())).rejects.toThrow()
    await close()
    expect([log.length, errors, teardown.mock.calls]).toEqual([1, [], [[new Error('broken')]]])
  })

  eachTransport((connect) => {
    test.each([
      [() => abort(403), 'handled 403', 0],
      [() => JSON.parse('{'), 'handled 500', 1],
    ])('before its first chunk goes to the handlers: %s', async (fail, text, logged) => {
      const { app, log } = createApp()
      const teardown = vi.fn()
      app.teardownRequest(teardown)
      for (const code of [403, 500])
        app.errorHandler(code, () => makeResponse(['handled ', `${code}`].values(), code))
      app.get('/', function* () {
        yield fail()
      })
      expect([(await (await connect(app)).get('/')).text, log.length]).toEqual([text, logged])
      await expect.poll(() => teardown.mock.calls.length).toBe(1)
    })
  })

  test("in a handler's own stream is not handled again", async () => {
    const { app, log } = createApp()
    function* failing() {
      yield JSON.parse('{')
    }
    app.errorHandler(Error, failing)
    app.get('/', failing)
    expect([(await app.fetch('/')).status, log.length]).toEqual([500, 1])
  })
})

test('work that stops because the client left is not logged as a failure', async () => {
  const { app, log } = createApp()
  const leaving = new AbortController()
  const teardown = vi.fn()
  app.teardownRequest(teardown)
  app.get('/', async (_params, { signal }) => {
    leaving.abort()
    return sleep(60_000, 'late', { signal })
  })
  const { url } = await listen(app)
  await expect(fetch(url, { signal: leaving.signal })).rejects.toThrow()
  await expect.poll(() => teardown.mock.calls).toEqual([[undefined]])
  expect(log).toEqual([])
})

describe("a route's time-out", () => {
  test('aborts the signal and throws a 503 through the handlers', async () => {
    const { app, log } = createApp()
    app.errorHandler(503, (error) =>
      makeResponse({ reason: request.signal.reason.name, same: error.cause === request.signal.reason }, 503),
    )
    app.get('/', { timeout: 0.01 }, (_params, { signal }) => sleep(60_000, 'late', { signal }))
    const { status, json } = await app.testClient().get('/')
    await setImmediate()
    expect([status, json, log]).toEqual([503, { reason: 'TimeoutError', same: true }, []])
  })

  test('keeps the view from starting once it has passed', async () => {
    const { app, log } = createApp()
    const view = vi.fn()
    app.beforeRequest(({ signal }) => once(signal, 'abort').then(() => {}))
    app.post('/', { timeout: 0.01 }, view)
    expect((await app.testClient().post('/')).status).toBe(503)
    await setImmediate()
    expect([view.mock.calls, log]).toEqual([[], []])
  })

  test('leaves a view that is in time alone', async () => {
    const { app } = createApp()
    app.get('/sync', { timeout: 60 }, () => 'sync')
    app.get('/async', { timeout: 60 }, async () => 'async')
    const client = app.testClient()
    expect([(await client.get('/sync')).text, (await client.get('/async')).text]).toEqual(['sync', 'async'])
  })

  test('closes a late answer, and logs a late failure', async () => {
    const { app, log } = createApp()
    const close = vi.fn()
    app.get('/answer', { timeout: 0.01 }, (_params, { signal }) =>
      once(signal, 'abort').then(() => new Response(Object.assign(['a'], { close }))),
    )
    app.get('/failure', { timeout: 0.01 }, (_params, { signal }) =>
      once(signal, 'abort').then(() => JSON.parse('{')),
    )
    for (const path of ['/answer', '/failure']) expect((await app.testClient().get(path)).status).toBe(503)
    await expect.poll(() => [close.mock.calls.length, log.length]).toEqual([1, 1])
  })
})

test("a constant response never carries one client's cookies to the next", async () => {
  const { app } = createApp({ SECRET_KEY: 'a secret for tests' })
  const ok = new Response('ok', { headers: { 'Set-Cookie': 'own=1' } })
  app.get('/in', () => {
    session.set('user', 'zoe')
    return ok
  })
  app.get('/', () => ok)
  const cookiesAt = async (path) =>
    (await app.testClient().get(path)).headers.getAll('Set-Cookie').map((line) => line.split('=')[0])
  expect([await cookiesAt('/in'), await cookiesAt('/'), await cookiesAt('/in')]).toEqual([
    ['own', 'session'],
    ['own'],
    ['own', 'session'],
  ])
})

test.each([
  ['GET', false],
  ['HEAD', false],
  ['GET', true],
])(
  'a streamed response that a %s has used is an error, not an empty page (hook: %s)',
  async (method, hook) => {
    const { app, log } = createApp()
    const constant = new Response(['one', 'two'])
    if (hook) app.afterRequest(() => {})
    app.get('/', () => constant)
    expect((await app.testClient().open('/', { method })).status).toBe(200)
    expect((await app.testClient().get('/')).status).toBe(500)
    expect(log.map(({ err }) => err.message)).toEqual([
      expect.stringMatching(/Make a new response for each request/),
    ])
  },
)

test('teardown runs even if logging fails, and after the callbacks of a whole response', async () => {
  const { app } = createApp()
  const printed = vi.spyOn(console, 'error').mockImplementation(() => {})
  const events = []
  app.logException = () => new URL('')
  app.afterRequest((response) => response.callOnClose(() => events.push(request.path)))
  app.teardownRequest(() => events.push('teardown'))
  app.get('/', () => JSON.parse('{'))
  expect([(await app.fetch('/')).status, events, printed.mock.calls.length]).toEqual([
    500,
    ['/', 'teardown'],
    1,
  ])
  printed.mockRestore()
})

test('a test can run the before-hooks by hand, and wait for async teardown', async () => {
  const { app } = createApp()
  const events = []
  app.beforeRequest(() => void events.push('before'))
  app.teardownRequest(() => setImmediate().then(() => events.push('teardown')))
  await app.testRequestContext('/', () => app.preprocessRequest())
  expect(events).toEqual(['before', 'teardown'])
})

test('app.fetch takes what fetch takes, and can be passed on', async () => {
  const { app } = createApp()
  app.post('/', async () => `${request.host} ${await request.text()}`)
  const { fetch } = app
  const init = { method: 'POST', body: 'hi' }
  const responses = [
    await fetch('/', init),
    await fetch(new URL('http://a.test'), init),
    await fetch(new Request('http://b.test', init)),
  ]
  expect(await Promise.all(responses.map((response) => response.text()))).toEqual([
    'localhost hi',
    'a.test hi',
    'b.test hi',
  ])
})

test('start-up and shutdown hooks run in an app context, and reach the apps that are dispatched to', async () => {
  const [{ app, log }, mounted] = [createApp({}, { name: 'outer' }), createApp({}, { name: 'inner' }).app]
  const events = []
  for (const each of [app, mounted]) {
    each.onStartup(async () => events.push(`start ${each.name} ${Object.keys(g).length}`))
    each.onShutdown(() => events.push(`stop ${each.name}`))
  }
  app.onShutdown(() => JSON.parse('{'))
  app.wsgiApp = dispatcher(app.wsgiApp, { '/inner': mounted })
  await (await serve(app, { port: 0 })).close()
  expect(events).toEqual(['start outer 0', 'start inner 0', 'stop inner', 'stop outer'])
  expect(log.map(({ msg }) => msg)).toEqual(['A shutdown hook failed'])
})
