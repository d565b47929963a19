import {
  abort,
  BadRequestKeyError,
  Blueprint,
  Forbidden,
  HTTPException,
  InternalServerError,
  makeResponse,
  NotFound,
  Response,
  request,
} from 'ampoule'
import { describe, expect, test, vi } from 'vitest'
import { createApp } from '../../../support/apps.js'
import { eachTransport } from '../../../support/transports.js'

class OutOfSpace extends HTTPException {
  static code = 507
}

function appThrowing(thrown, config = {}) {
  const made = createApp(config)
  made.app.get('/', () => {
    throw thrown
  })
  return made
}

eachTransport((connect) => {
  test('a routing redirect, or a response given to abort, never reaches a handler', async () => {
    const { app } = createApp({ TRAP_HTTP_EXCEPTIONS: true })
    const handler = vi.fn()
    app.errorHandler(Error, handler)
    app.get('/inbox/', () => abort(new Response('mine', { status: 404 })))
    const client = await connect(app)
    expect([(await client.get('/inbox')).location, (await client.get('/inbox/')).text]).toEqual([
      '/inbox/',
      'mine',
    ])
    expect(handler).not.toHaveBeenCalled()
  })

  test.each(['text', undefined])('a thrown %j is wrapped, logged and a 500', async (thrown) => {
    const { app, log } = appThrowing(thrown)
    const seen = []
    app.errorHandler(500, (error) => seen.push(error) && error)
    expect((await (await connect(app)).get('/')).status).toBe(500)
    expect(seen[0]).toBeInstanceOf(InternalServerError)
    expect(
      Object.entries(Object.getOwnPropertyDescriptor(seen[0].originalException, 'cause')),
    ).toContainEqual(['value', thrown])
    expect(log).toMatchObject([{ method: 'GET', path: '/', err: { type: 'Error' } }])
  })

  test("an HTTP client's error gives away neither its status, its headers nor its text", async () => {
    const foreign = Object.assign(new Error('secret'), {
      status: 401,
      code: 404,
      headers: { 'X-Secret': '1' },
    })
    const { app } = appThrowing(foreign)
    app.errorHandler(404, () => 'not mine')
    const { status, headers, text } = await (await connect(app)).get('/')
    expect([status, headers.has('X-Secret'), text.includes('secret')]).toEqual([500, false, false])
  })

  test.each([
    ['throws', () => JSON.parse('{')],
    ['rejects', async () => abort(404)],
    ['returns nothing', () => {}],
  ])('a 500 handler that %s still ends in a clean 500', async (_how, handler) => {
    const { app, log } = appThrowing(new Error('first'))
    const teardown = vi.fn()
    app.errorHandler(500, handler)
    app.afterRequest((response) => response.headers.set('X-After', '1'))
    app.teardownRequest(teardown)
    const { status, text, headers } = await (await connect(app)).get('/')
    expect([status, headers.get('X-After')]).toEqual([500, '1'])
    expect(text).toContain('<h1>Internal Server Error</h1>')
    expect(log.map(({ msg }) => msg)).toEqual(['Unhandled error on GET /', 'The 500 handler failed on GET /'])
    await expect.poll(() => teardown.mock.calls).toEqual([[new Error('first')]])
  })

  test('a path that cannot be decoded is a 400, through the handlers', async () => {
    const { app } = createApp()
    app.get('/<name>', ({ name }) => name)
    app.errorHandler(400, (_error, { path }) => makeResponse({ path }, 400))
    const client = await connect(app)
    for (const path of ['/30%', '/ren%E9'])
      expect(await client.get(path)).toMatchObject({ status: 400, mimetype: 'application/json' })
  })

  test('a blueprint that owns its prefix takes the routing errors under it', async () => {
    const { app } = createApp()
    const owner = new Blueprint('api', { urlPrefix: '/<any(en,de):lang>/api', ownsPrefix: true })
    const inner = new Blueprint('v2', { urlPrefix: '/v2', ownsPrefix: true })
    const plain = new Blueprint('shop', { urlPrefix: '/shop' })
    for (const scope of [app, owner, inner, plain]) scope.errorHandler(404, () => scope.name)
    owner.errorHandler(405, () => 'api 405')
    inner.get('/items', () => 'items')
    owner.registerBlueprint(inner)
    app.registerBlueprint(owner)
    app.registerBlueprint(plain)
    const client = await connect(app)
    const answers = {
      '/en/api': 'api',
      '/de/api/': 'api',
      '/en/api/a//b/': 'api',
      '/en/api/v2/x': 'v2',
      '/en/apiary': app.name,
      '/fr/api/x': app.name,
      '/shop/x': app.name,
    }
    for (const [path, name] of Object.entries(answers)) expect((await client.get(path)).text, path).toBe(name)
    expect((await client.post('/en/api/v2/items')).text).toBe('api 405')
  })
})

test("a code's handler takes any exception with that code", async () => {
  class Missing extends HTTPException {
    static code = 404
  }
  const { app } = appThrowing(new Missing())
  app.registerErrorHandler(404, () => 'by code')
  expect((await app.testClient().get('/')).text).toBe('by code')
})

test("a class's handler takes its subclasses, whatever their codes", async () => {
  class Suspended extends Forbidden {
    static code = 423
  }
  const { app } = appThrowing(new Suspended())
  app.errorHandler(Forbidden, () => 'by class')
  expect((await app.testClient().get('/')).text).toBe('by class')
})

test('an app can teach abort a code, and no other app learns it', async () => {
  const [{ app }, other] = [createApp(), createApp()]
  app.aborter.register(OutOfSpace)
  app.errorHandler(507, (error) => error.constructor.name)
  for (const each of [app, other.app]) each.get('/', () => abort(507))
  expect((await app.testClient().get('/')).text).toBe('OutOfSpace')
  expect((await other.app.testClient().get('/')).status).toBe(500)
  expect(other.log[0].err.message).toContain('app.aborter.register')
  expect(() => abort(404)).toThrow(NotFound)
})

test.each([
  [507, 'subclass of HTTPException'],
  [200, 'subclass of HTTPException'],
  [new NotFound(), 'pass NotFound itself'],
  ['404', 'a class that extends Error'],
  [Date, 'a class that extends Error'],
])('a handler for %s is refused with advice', (key, advice) => {
  const blueprint = new Blueprint('b')
  expect(() => createApp().app.errorHandler(key, () => '')).toThrow(advice)
  expect(() => blueprint.errorHandler(key, () => '')).toThrow(advice)
  expect(() => blueprint.appErrorHandler(key, () => '')).toThrow(advice)
})

test("a handler's result that is no response names the handler", async () => {
  const { app } = createApp({ TESTING: true })
  app.errorHandler(404, function forgetful() {})
  await expect(app.testClient().get('/')).rejects.toThrow("error handler 'forgetful'")
})

test("a handler's response is a 200 unless it says otherwise, which earns one hint in debug mode", async () => {
  const { app, log } = createApp({ DEBUG: true })
  app.errorHandler(404, (error) => (request.path === '/set' ? error : 'oops'))
  const client = app.testClient()
  expect([(await client.get('/set')).status, log.length]).toEqual([404, 0])
  expect([(await client.get('/a')).status, (await client.get('/b')).status, log.length]).toEqual([
    200, 200, 1,
  ])
})

describe('propagation', () => {
  const outcome = async (thrown, config) => {
    const { app } = appThrowing(thrown, config)
    return app
      .testClient()
      .get('/')
      .then(
        ({ status }) => status,
        (error) => (error === thrown ? 'thrown' : error),
      )
  }

  test.each([
    [new Error(), { TESTING: true }, 'thrown'],
    [new Error(), { DEBUG: true }, 'thrown'],
    [new Error(), { PROPAGATE_EXCEPTIONS: true }, 'thrown'],
    [new Error(), { DEBUG: true, PROPAGATE_EXCEPTIONS: false }, 500],
    [new NotFound(), { TESTING: true }, 404],
    [new NotFound(), { TESTING: true, TRAP_HTTP_EXCEPTIONS: true }, 'thrown'],
    [new NotFound(), { TRAP_HTTP_EXCEPTIONS: true }, 500],
    [new NotFound(), { TESTING: true, TRAP_BAD_REQUEST_ERRORS: true }, 404],
    [new BadRequestKeyError('q'), { TESTING: true }, 400],
    [new BadRequestKeyError('q'), { TESTING: true, TRAP_BAD_REQUEST_ERRORS: true }, 'thrown'],
    [new BadRequestKeyError('q'), { DEBUG: true }, 'thrown'],
    [new BadRequestKeyError('q'), { DEBUG: true, TRAP_BAD_REQUEST_ERRORS: false }, 400],
  ])('%s with %j gives %s', async (thrown, config, expected) => {
    expect(await outcome(thrown, config)).toBe(expected)
  })

  test('teardown has run, and the 500 handler has not, when an error comes out', async () => {
    const { app, log } = appThrowing(new Error('out'), { TESTING: true })
    const events = []
    app.errorHandler(500, () => events.push('handler'))
    app.teardownRequest(async (error) => events.push(error.message))
    await expect(app.fetch('/')).rejects.toThrow('out')
    expect([events, log]).toEqual([['out'], []])
  })

  test('in debug mode, abort records where it was called', async () => {
    const { app } = createApp({ DEBUG: true, TRAP_HTTP_EXCEPTIONS: true })
    app.get('/', () => abort(403))
    const error = await app
      .testClient()
      .get('/')
      .catch((thrown) => thrown)
    expect(error.stack.split('\n')[1]).toContain('error-handlers.test')
  })
})
