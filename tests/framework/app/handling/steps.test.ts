import { once } from 'node:events'
import { setImmediate } from 'node:timers/promises'
import { Ampoule, abort, Forbidden, g, makeResponse, Response, renderTemplateString } from 'ampoule'
import { createEnviron } from 'ampoule/toolkit'
import { describe, expect, test, vi } from 'vitest'
import { captureLog, createApp } from '../../../support/apps.js'

const STEPS = [
  'preprocessRequest',
  'dispatchRequest',
  'makeDefaultOptionsResponse',
  'handleUserException',
  'handleHttpException',
  'handleException',
  'processResponse',
  'doTeardownRequest',
  'doTeardownAppContext',
]

/** An app whose every step notes its name and then calls the inherited one. */
function tracingApp({ isAsync, onInstance }) {
  const trace = []
  class Traced extends Ampoule {}
  const app = new Traced(import.meta.url)
  for (const name of STEPS) {
    const traced = (...args) => {
      trace.push(name)
      return Ampoule.prototype[name].apply(app, args)
    }
    const holder = onInstance ? app : Traced.prototype
    holder[name] = isAsync ? (...args) => setImmediate().then(() => traced(...args)) : traced
  }
  captureLog(app)
  app.beforeRequest(({ path }) => (path === '/early' ? new Response('early') : undefined))
  app.errorHandler(RangeError, () => makeResponse('handled', 409))
  app.get('/', () => 'view')
  app.get('/refused', () => abort(403))
  app.get('/handled', () => 'a'.repeat(-1))
  app.get('/broken', () => JSON.parse('{'))
  app.get('/stream', function* () {
    yield abort(403)
  })
  return { app, trace }
}

describe.each([
  { isAsync: false, onInstance: false },
  { isAsync: true, onInstance: false },
  { isAsync: false, onInstance: true },
  { isAsync: true, onInstance: true },
])('overrides (%o)', (kind) => {
  const HTTP_ERROR = ['handleUserException', 'handleHttpException']
  test.each([
    ['GET', '/', 200, ['dispatchRequest']],
    ['GET', '/early', 200, []],
    ['OPTIONS', '/', 200, ['dispatchRequest', 'makeDefaultOptionsResponse']],
    ['GET', '/nowhere', 404, ['dispatchRequest', ...HTTP_ERROR]],
    ['GET', '/refused', 403, ['dispatchRequest', ...HTTP_ERROR]],
    ['GET', '/handled', 409, ['dispatchRequest', 'handleUserException']],
    ['GET', '/broken', 500, ['dispatchRequest', 'handleUserException', 'handleException']],
    ['GET', '/stream', 403, ['dispatchRequest', 'processResponse', ...HTTP_ERROR]],
  ])("see %s %s in Flask's order", async (method, path, status, middle) => {
    const { app, trace } = tracingApp(kind)
    expect((await app.testClient().open(path, { method })).status).toBe(status)
    expect(trace).toEqual([
      'preprocessRequest',
      ...middle,
      'processResponse',
      'doTeardownRequest',
      'doTeardownAppContext',
    ])
  })

  test('see the end of contexts that are opened by hand', async () => {
    const { app, trace } = tracingApp(kind)
    await app.appContext(() => {})
    await app.testRequestContext('/', () => {})
    expect(trace).toEqual(['doTeardownAppContext', 'doTeardownRequest', 'doTeardownAppContext'])
  })
})

test('synchronous overrides and synchronous teardown make no promise', () => {
  const { app, trace } = tracingApp({ isAsync: false, onInstance: false })
  const body = app.wsgiApp(createEnviron('/refused'), () => {})
  expect(body.close()).toBeUndefined()
  expect(trace.at(-1)).toBe('doTeardownAppContext')
})

test('what an override gives is what the request goes on with', async () => {
  const seen = []
  class Own extends Ampoule {
    async dispatchRequest() {
      return { data: await super.dispatchRequest() }
    }
    handleException(error) {
      return makeResponse(error.name, 502)
    }
    async processResponse(response) {
      const { text, status } = await super.processResponse(response)
      return new Response(`${text}!`, { status })
    }
    doTeardownRequest(error) {
      seen.push(error?.name)
    }
  }
  const app = new Own(import.meta.url)
  app.get('/', () => 'view')
  app.get('/broken', () => JSON.parse('{'))
  const client = app.testClient()
  expect((await client.get('/')).text).toBe('{"data":"view"}!')
  expect(await client.get('/broken')).toMatchObject({ status: 502, text: 'SyntaxError!' })
  expect(seen).toEqual([undefined, 'SyntaxError'])
})

test('an override that is added after the first request is used', async () => {
  const { app } = createApp()
  app.get('/', () => 'view')
  await app.testClient().get('/')
  app.preprocessRequest = () => 'closed'
  expect((await app.testClient().get('/')).text).toBe('closed')
})

test('an override that always throws is logged, and the request still ends', async () => {
  const { app, log } = createApp()
  const last = vi.fn()
  app.makeResponse = app.doTeardownRequest = () => JSON.parse('{')
  app.teardownAppContext(last)
  app.get('/', () => 'view')
  expect((await app.testClient().get('/')).status).toBe(500)
  expect([log.at(-1).msg, last.mock.calls.length]).toEqual(['A teardown hook failed on GET /', 1])
})

test('createJinjaEnvironment makes jinjaEnv, once and on first use', () => {
  let made = 0
  class Own extends Ampoule {
    createJinjaEnvironment() {
      const environment = super.createJinjaEnvironment()
      environment.globals.made = ++made
      return environment
    }
  }
  const app = new Own(import.meta.url)
  expect(made).toBe(0)
  const render = () => app.appContext(() => renderTemplateString('{{ made }}'))
  expect([render(), render()]).toEqual(['1', '1'])
})

test('five frames of the framework lie under a view', () => {
  const { app } = createApp()
  app.beforeRequest(() => {})
  app.get('/', () => new Error().stack)
  const frames = app.wsgiApp(createEnviron('/'), () => {}).split('\n')
  expect(frames.filter((frame) => frame.includes('packages/'))).toHaveLength(5)
  expect(frames.filter((frame) => frame.includes('steps.test'))).toHaveLength(2)
})

describe('a constant response never carries what one request adds to another', () => {
  const user = (request) => request.args.get('user')
  const stamp = (response, request) => {
    if (!user(request)) return
    response.headers.set('X-User', user(request))
    response.setCookie('user', user(request))
    response.status = 201
    response.body = user(request)
  }
  class Own extends Response {}

  const SOURCES = {
    'a view': (app, constant) => app.get('/', () => constant),
    'a before-hook': (app, constant) => app.beforeRequest(() => constant),
    'an error handler': (app, constant) => app.errorHandler(404, () => constant),
    'the 500 handler': (app, constant) => {
      app.get('/', () => JSON.parse('{'))
      app.errorHandler(500, () => constant)
    },
    'an after-hook': (app, constant) => app.afterRequest(() => constant),
    abort: (app, constant) => app.get('/', () => abort(constant)),
    'an exception': (app, response) => app.get('/', () => new Forbidden(undefined, { response })),
    'an override': (app, constant) => Object.assign(app, { makeResponse: () => constant }),
    'a view of an app with its own response class': (app, constant) => {
      app.responseClass = Own
      app.get('/', () => constant)
    },
  }
  const ADDERS = {
    'an after-hook': (app) => app.afterRequest((response, request) => stamp(response, request)),
    'a signal receiver': (app) => {
      app.signals.requestStarted.connect((request) => Object.assign(g, { request }))
      app.signals.requestFinished.connect((response) => stamp(response, g.request))
    },
  }

  test.each(Object.keys(SOURCES).flatMap((source) => Object.keys(ADDERS).map((adder) => [source, adder])))(
    'from %s, changed by %s',
    async (source, adder) => {
      const { app } = createApp()
      const constant = new Response('same', { headers: { 'X-Own': '1' } })
      ADDERS[adder](app)
      SOURCES[source](app, constant)
      const first = await app.testClient().get('/?user=zoe')
      const second = await app.testClient().get('/')
      expect([first.status, first.text, first.headers.get('X-User')]).toEqual([201, 'zoe', 'zoe'])
      for (const { status, text, headers } of [second, constant]) {
        expect([status, text, headers.get('X-Own')]).toEqual([200, 'same', '1'])
        expect([headers.has('X-User'), headers.has('Set-Cookie')]).toEqual([false, false])
      }
    },
  )

  test('through makeResponse, or an override of processResponse', async () => {
    const { app } = createApp()
    const constant = new Response('same')
    app.get('/made', () => makeResponse(constant, 201, { 'X-User': 'zoe' }))
    app.get('/', () => constant)
    expect((await app.testClient().get('/made')).headers.get('X-User')).toBe('zoe')
    app.processResponse = (response) => Object.assign(response, { location: '/zoe' })
    expect((await app.testClient().get('/')).location).toBe('/zoe')
    expect([constant.status, constant.location, constant.headers.has('X-User')]).toEqual([
      200,
      undefined,
      false,
    ])
  })

  test('when requests overlap', async () => {
    const { app } = createApp()
    const constant = new Response('same')
    app.afterRequest(async (response, request) => {
      stamp(response, request)
      await setImmediate()
    })
    app.get('/', () => constant)
    const responses = await Promise.all(['/?user=a', '/', '/?user=b'].map((url) => app.testClient().get(url)))
    expect(responses.map(({ headers }) => headers.get('X-User'))).toEqual(['a', undefined, 'b'])
  })

  test('a response that an after-hook has cached is sent again without its cookies', async () => {
    const { app } = createApp()
    let cached: Response | undefined
    app.beforeRequest(() => cached)
    app.afterRequest((response, request) => {
      cached ??= response
      if (user(request)) response.setCookie('user', user(request))
    })
    app.get('/', () => 'page')
    expect((await app.testClient().get('/?user=zoe')).headers.has('Set-Cookie')).toBe(true)
    const { text, headers } = await app.testClient().get('/')
    expect([text, headers.has('Set-Cookie')]).toEqual(['page', false])
  })
})

describe('VIEW_TIMEOUT', () => {
  test('limits the routes that have no time-out of their own', async () => {
    const { app } = createApp({ VIEW_TIMEOUT: 0.01 })
    const slow = () => new Promise((resolve) => setTimeout(resolve, 40, 'slow'))
    app.get('/', (_, { signal }) => once(signal, 'abort'))
    app.get('/longer', { timeout: 60 }, slow)
    app.get('/none', { timeout: null }, slow)
    const statuses = ['/', '/longer', '/none'].map(async (path) => (await app.testClient().get(path)).status)
    expect(await Promise.all(statuses)).toEqual([503, 200, 200])
  })

  test('is one allowance for the hooks and the view together', async () => {
    vi.useFakeTimers()
    try {
      const { app } = createApp({ VIEW_TIMEOUT: 10 })
      const wait = (value) => new Promise((resolve) => setTimeout(resolve, 6000, value))
      app.beforeRequest(() => wait())
      app.get('/', () => wait('late'))
      const startResponse = vi.fn()
      app.wsgiApp(createEnviron('/'), startResponse)
      await vi.advanceTimersByTimeAsync(10_001)
      expect(startResponse.mock.calls[0][0]).toBe(503)
    } finally {
      vi.useRealTimers()
    }
  })

  test('must be a time that a timer can hold', () => {
    const { app } = createApp()
    app.config.VIEW_TIMEOUT = -1
    expect(() => app.wsgiApp(createEnviron('/'), () => {})).toThrow('VIEW_TIMEOUT must be')
  })
})
