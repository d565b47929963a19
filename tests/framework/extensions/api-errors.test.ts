import {
  abort,
  Blueprint,
  HTTPException,
  makeResponse,
  NotFound,
  Response,
  TooManyRequests,
  Unauthorized,
} from 'ampoule'
import {
  ApiError,
  ApiException,
  apiExceptionHandler,
  JsonExceptionHandler,
  ProblemDetails,
} from 'ampoule/api-errors'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { createApp } from '../../support/apps.js'
import { eachTransport } from '../../support/transports.js'

const GENERIC = { message: 'An error occurred!' }

/** The answer of an app whose view throws `error`, once `setUp` has had its handler. */
async function answerTo(error, setUp) {
  const { app, log } = createApp()
  setUp(new JsonExceptionHandler(app), app)
  app.get('/', () => {
    throw error
  })
  const response = await app.testClient().get('/')
  return {
    response,
    log,
    result: [response.status, response.mimetype === 'text/html' ? 'html' : response.json],
  }
}

describe('JsonExceptionHandler', () => {
  class Described extends Error {
    description = 'Described'
    statusCode = 402
  }
  class WithDefaults extends Error {
    static statusCode = 409
    static message = 'By default'
  }
  class Bare extends Error {}
  const foreign = Object.assign(new TypeError('secret'), { statusCode: 404, description: 'secret' })

  test.each([
    ['a code', 404, new NotFound('Gone fishing'), [404, { message: 'Gone fishing' }]],
    [
      'a changed description',
      404,
      Object.assign(new NotFound('a'), { description: 'b' }),
      [404, { message: 'b' }],
    ],
    ['an HTTP exception under Error', Error, new NotFound(), [404, { message: NotFound.description }]],
    ['a named class', Described, new Described(), [402, { message: 'Described' }]],
    ['its subclass', Described, new (class extends Described {})('Own'), [402, { message: 'Own' }]],
    ['static defaults', WithDefaults, new WithDefaults(), [409, { message: 'By default' }]],
    ['no fields', Bare, new Bare(), [500, GENERIC]],
    ['a status that is none', Bare, Object.assign(new Bare('x'), { statusCode: 7 }), [500, { message: 'x' }]],
    ['an unexpected error', Error, foreign, [500, GENERIC]],
    [
      'an ApiException under Error',
      Error,
      new ApiException({ statusCode: 400, message: 'x' }),
      [500, GENERIC],
    ],
    [
      'an unexpected error under 500',
      500,
      foreign,
      [500, { message: expect.not.stringContaining('secret') }],
    ],
    ['what is not registered', 403, new NotFound(), [404, 'html']],
    [
      'a carried response',
      404,
      new NotFound('', { response: new Response('[]', { mimetype: 'application/json' }) }),
      [200, []],
    ],
  ])('%s', async (_, key, error, expected) => {
    expect((await answerTo(error, (handler) => handler.register(key))).result).toEqual(expected)
  })

  test('an unexpected error is logged once, and an expected one is not', async () => {
    expect((await answerTo(foreign, (handler) => handler.register(Error))).log).toHaveLength(1)
    expect((await answerTo(foreign, (handler) => handler.register(TypeError))).log).toEqual([])
  })

  test('it can be set up before any app, serves several, and keeps headers', async () => {
    const handler = new JsonExceptionHandler()
    handler.register(HTTPException)
    for (const { app } of [createApp(), createApp()]) {
      handler.initApp(app)
      handler.register(404, () => makeResponse({ own: true }, 404))
      app.get('/', () => '')
      const { json, headers } = await app.testClient().post('/')
      expect([Object.keys(json), headers.get('Allow')]).toEqual([['message'], expect.stringContaining('GET')])
      expect((await app.testClient().get('/missing')).json).toEqual({ own: true })
    }
  })
})

describe('ApiException', () => {
  class NoSuchUser extends ApiException {
    static statusCode = 404
    static code = 'no-user'
    static message = 'No such user.'
  }
  const entry = (code, message = null, info = null) => ({ code, message, info })

  test.each([
    [new ApiException(), 500, []],
    [new ApiException({ statusCode: 400, error: new ApiError({ code: 'a' }) }), 400, [entry('a')]],
    [new ApiException({ code: 'a', message: 'm', info: 0 }), 500, [entry('a', 'm', 0)]],
    [new ApiException().addError(new ApiError()).addError({ code: 'b' }), 500, [entry(null), entry('b')]],
    [new NoSuchUser(), 404, [entry('no-user', 'No such user.')]],
    [
      new NoSuchUser({ statusCode: 410, message: 'Left', info: { id: 1 } }),
      410,
      [entry('no-user', 'Left', { id: 1 })],
    ],
    [new NoSuchUser({ error: new ApiError({ code: 'a' }) }), 404, [entry('a')]],
    [new ApiException({ error: new ApiError({ code: 'a' }), code: 'b' }), 500, [entry('a'), entry('b')]],
    [new NotFound('Lost'), 404, [entry(null, 'Lost')]],
    [new Error('secret'), 500, [entry(null, GENERIC.message)]],
  ])('apiExceptionHandler lists the errors: %#', async (error, status, errors) => {
    const { result } = await answerTo(error, (handler) => handler.register(Error, apiExceptionHandler))
    expect(result).toEqual([status, { errors }])
  })

  test('it is an ordinary error, and a 500 until it is registered', async () => {
    const error = new NoSuchUser({ cause: 'why' })
    expect(error).toMatchObject({
      name: 'NoSuchUser',
      code: 'no-user',
      message: 'No such user.',
      cause: 'why',
    })
    expect((await answerTo(error, () => {})).result).toEqual([500, 'html'])
    const { result } = await answerTo(error, (handler) => handler.register(ApiException))
    expect(result).toEqual([404, { message: 'No such user.' }])
  })

  test('wrong arguments are refused', () => {
    expect(() => new ApiException('text')).toThrow(/takes an object/)
    expect(() => new ApiException({ statusCode: 42 })).toThrow(/from 200 to 599/)
  })
})

describe('ProblemDetails', () => {
  class OutOfCredit extends HTTPException {
    static code = 402
    getProblem() {
      return { ...super.getProblem(), type: '/problems/credit', balance: 3 }
    }
  }

  eachTransport((connect) => {
    test('every error is a problem document with its headers, whatever the client accepts', async () => {
      const { app, log } = createApp()
      new ProblemDetails(app)
      const api = new Blueprint('api')
      api.get('/bug', () => JSON.parse('secret'))
      api.get('/credit', () => Promise.reject(new OutOfCredit()))
      api.get('/returned', () => new Unauthorized('Who?', { wwwAuthenticate: ['Basic', 'Bearer'] }))
      api.get('/busy', () => Promise.reject(new TooManyRequests(undefined, { retryAfter: 5 })))
      api.get('/search', { schema: { query: z.object({ q: z.string() }) } }, () => '')
      api.get('/folder/', () => abort(new Response('as it is')))
      app.registerBlueprint(api)
      const client = await connect(app)
      const problem = async (path, status, method = 'GET') => {
        const response = await client.open(path, { method, headers: { Accept: 'text/html' } })
        expect([response.status, response.json.status]).toEqual([status, status])
        expect([response.headers.get('Content-Type'), response.headers.has('Vary')]).toEqual([
          'application/problem+json',
          false,
        ])
        return response
      }
      expect((await problem('/missing', 404)).json).toEqual({
        type: 'about:blank',
        title: 'Not Found',
        status: 404,
        detail: NotFound.description,
      })
      expect((await problem('/bug', 405, 'PUT')).headers.get('Allow')).toContain('GET')
      expect((await problem('/bug', 500)).text).not.toContain('secret')
      expect((await problem('/credit', 402)).json).toMatchObject({ type: '/problems/credit', balance: 3 })
      expect((await problem('/returned', 401)).headers.get('WWW-Authenticate')).toContain('Basic')
      expect((await problem('/busy', 429)).headers.get('Retry-After')).toBe('5')
      expect((await problem('/search', 422)).json.issues[0].path).toEqual(['q'])
      expect((await client.get('/folder')).status).toBe(308)
      expect((await client.get('/folder/')).text).toBe('as it is')
      expect(log).toHaveLength(1)
    })
  })
})
