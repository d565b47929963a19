import * as toolkit from '@ampoule/toolkit'
import {
  Aborter,
  abort,
  defaultExceptions,
  HTTPException,
  NotFound,
  Response,
  WWWAuthenticate,
} from '@ampoule/toolkit'
import { expect, test } from 'vitest'
import { thrownBy } from '../../support/thrown.js'
import { eachTransport } from '../../support/transports.js'

const JSON_CLIENT = { headers: { Accept: 'application/json' } }

test('there is a class for each status that Werkzeug has one for', () => {
  expect([...defaultExceptions.keys()]).toEqual([
    400, 401, 403, 404, 405, 406, 408, 409, 410, 411, 412, 413, 414, 415, 416, 417, 418, 421, 422, 423, 424,
    428, 429, 431, 451, 500, 501, 502, 503, 504, 505,
  ])
  for (const [code, type] of defaultExceptions) {
    expect(toolkit).toHaveProperty(type.name, type)
    expect(thrownBy(() => abort(code))).toMatchObject({
      constructor: type,
      code,
      description: expect.any(String),
    })
  }
})

test('an exception has its reason phrase as its name, and its description as its message', () => {
  const cause = new Error('why')
  const error = new NotFound('No such post.', { cause })
  expect([error.name, error.message, error.cause, `${error}`]).toEqual([
    'Not Found',
    'No such post.',
    cause,
    'Not Found: No such post.',
  ])
  error.code = 410
  expect(error.name).toBe('Gone')
  error.name = 'Mine'
  expect(error.name).toBe('Mine')
})

test('only server errors, and classes that ask, record a stack; other errors keep theirs', () => {
  class Traced extends NotFound {
    static captureStack = true
  }
  const hasFrames = (error) => error.stack.includes('exceptions.test')
  expect([new NotFound(), new toolkit.BadGateway(), new Traced(), new Error()].map(hasFrames)).toEqual([
    false,
    true,
    true,
    true,
  ])
})

test('abort refuses an unknown code with advice, and an aborter can be taught it', () => {
  class OutOfSpace extends HTTPException {
    static code = 507
  }
  const aborter = new Aborter()
  aborter.register(OutOfSpace)
  expect(() => aborter.abort(507)).toThrow(OutOfSpace)
  expect(() => abort(507)).toThrow('Subclass HTTPException')
  expect(() => aborter.register(class extends HTTPException {})).toThrow('static code')
})

test("abort takes its options in the description's place, and keeps other data there as it is", () => {
  expect(thrownBy(() => abort(405, { description: 'No.', validMethods: ['GET'] }))).toMatchObject({
    description: 'No.',
    validMethods: ['GET'],
  })
  const error = thrownBy(() => abort(400, { field: 'name' }))
  expect(error.description).toEqual({ field: 'name' })
  expect(error.getBody()).toContain('{&#34;field&#34;:&#34;name&#34;}')
})

test('abort carries a response, of ours or of Fetch', () => {
  const response = new Response('mine')
  expect(thrownBy(() => abort(response)).getResponse()).toBe(response)
  expect(thrownBy(() => abort(new globalThis.Response('', { status: 202 }))).getResponse().status).toBe(202)
})

eachTransport((connect) => {
  const get = async (exception, options = {}) => (await connect(exception)).get('/', options)

  test('the default page is HTML, with the description as text', async () => {
    const { status, text, headers } = await get(new NotFound('<b>\nnext'))
    expect([status, headers.get('Content-Type'), headers.get('Vary')]).toEqual([
      404,
      'text/html; charset=utf-8',
      'Accept',
    ])
    expect(text).toContain('<title>404 Not Found</title>')
    expect(text).toContain('&lt;b&gt;<br>next')
  })

  test('a client that prefers JSON gets a problem document', async () => {
    const { json, mimetype } = await get(new NotFound('No such post.'), JSON_CLIENT)
    expect(mimetype).toBe('application/problem+json')
    expect(json).toEqual({ type: 'about:blank', title: 'Not Found', status: 404, detail: 'No such post.' })
  })

  test.each([
    [405, { validMethods: ['GET', 'HEAD'] }, 'Allow', ['GET, HEAD']],
    [
      401,
      { wwwAuthenticate: [new WWWAuthenticate('basic', { realm: 'a b' }), 'Bearer'] },
      'WWW-Authenticate',
      ['Basic realm="a b"', 'Bearer'],
    ],
    [416, { length: 40 }, 'Content-Range', ['bytes */40']],
    [429, { retryAfter: 0 }, 'Retry-After', ['0']],
    [503, { retryAfter: new Date(0) }, 'Retry-After', ['Thu, 01 Jan 1970 00:00:00 GMT']],
    [403, { headers: { 'X-Why': 'policy' } }, 'X-Why', ['policy']],
  ])('a %i sends its own header', async (code, options, name, values) => {
    const { headers } = await get(thrownBy(() => abort(code, undefined, options)))
    expect(headers.getAll(name).join(', ')).toBe(values.join(', '))
  })

  test('a subclass may have its own code, body and headers', async () => {
    class House extends HTTPException {
      static code = 499
      getBody(environ) {
        return JSON.stringify({ name: this.name, path: environ.pathInfo })
      }
      getHeaders(environ) {
        return [...super.getHeaders(environ), ['Content-Type', 'application/json']]
      }
    }
    const { status, json, headers } = await get(new House())
    expect([status, json]).toEqual([499, { name: 'Unknown Error', path: '/' }])
    expect(headers.getAll('Content-Type')).toEqual(['application/json'])
  })

  test('a body of its own is never labelled as a problem document', async () => {
    class Page extends NotFound {
      getBody() {
        return '<p>mine'
      }
    }
    expect((await get(new Page(), JSON_CLIENT)).mimetype).toBe('text/html')
  })
})
