import { Readable } from 'node:stream'
import { Gone, jsonify, Markup, makeResponse, Response, request } from 'ampoule'
import { expect, test } from 'vitest'
import { createApp } from '../../../support/apps.js'
import { eachTransport } from '../../../support/transports.js'

const HTML = 'text/html'
const JSON_TYPE = 'application/json'

class Point {
  x = 1
}

function appFor(view, config = {}) {
  const made = createApp(config)
  made.app.get('/', { endpoint: 'home' }, view)
  return made
}

eachTransport((connect) => {
  test.each([
    ['a string', () => '<p>', 200, HTML, '<p>'],
    ['an empty string', () => '', 200, HTML, ''],
    ['Markup', async () => new Markup('<p>'), 200, HTML, '<p>'],
    ['bytes', () => Buffer.from('ab'), 200, HTML, 'ab'],
    ['an ArrayBuffer', () => new Uint8Array([97]).buffer, 200, HTML, 'a'],
    ['a view of a part of one', () => new DataView(new Uint8Array([97, 98]).buffer, 1), 200, HTML, 'b'],
    ['a Blob', () => new Blob(['a'], { type: 'text/csv' }), 200, 'text/csv', 'a'],
    ['an array', () => ['text', 404], 200, JSON_TYPE, '["text",404]'],
    ['an object', () => ({ b: 1, a: new Date(0) }), 200, JSON_TYPE, '{"b":1,"a":"1970-01-01T00:00:00.000Z"}'],
    ['an instance', () => new Point(), 200, JSON_TYPE, '{"x":1}'],
    ['the query', () => request.args, 200, JSON_TYPE, '{}'],
    ['a Node stream', () => Readable.from(['a', 'b']), 200, HTML, 'ab'],
    ['a web stream', () => new Blob(['ab']).stream(), 200, HTML, 'ab'],
    ['an iterator', () => ['a', 'b'].values(), 200, HTML, 'ab'],
    ['an iterable', () => ({ [Symbol.iterator]: () => ['a'].values() }), 200, HTML, 'a'],
    ['a Response', () => new Response('a', { status: 201 }), 201, 'text/plain', 'a'],
    ['a Fetch Response', () => globalThis.Response.json(1, { status: 202 }), 202, JSON_TYPE, '1'],
    ['an HTTP exception', () => new Gone(), 410, HTML, expect.stringContaining('410 Gone')],
    ['a gateway app', () => async (_environ, start) => start(203, []) ?? ['a'], 203, undefined, 'a'],
    ['jsonify', () => jsonify(null), 200, JSON_TYPE, 'null'],
    ['an empty tuple', () => makeResponse(null, 201), 201, HTML, ''],
    ['makeResponse()', () => makeResponse(), 200, HTML, ''],
    ['a tuple', () => makeResponse({ a: 1 }, 201, { 'Content-Type': 'a/b' }), 201, 'a/b', '{"a":1}'],
    ['a body and headers', () => makeResponse('a', [['Content-Type', 'a/b']]), 200, 'a/b', 'a'],
    [
      'a body and options',
      () => makeResponse('a', { status: 201, mimetype: 'text/csv' }),
      201,
      'text/csv',
      'a',
    ],
    ['a body and a whole type', () => makeResponse('a', { contentType: 'a/b' }), 200, 'a/b', 'a'],
  ])('a view may return %s', async (_kind, view, status, mimetype, text) => {
    const response = await (await connect(appFor(view).app)).get('/')
    expect([response.status, response.mimetype, response.text]).toEqual([status, mimetype, text])
  })
})

test.each([
  [undefined, 'return statement'],
  [null, 'return statement'],
  [404, 'The number 404'],
  [true, 'The boolean true'],
  [new Map(), 'Object.fromEntries'],
  [new Set(), '[...set]'],
  [new RangeError('mine'), 'Throw it'],
])('returning %o is an error that names the view', async (value, repair) => {
  const { app } = appFor(() => value, { TESTING: true })
  const error = await app
    .testClient()
    .get('/')
    .catch((thrown) => thrown)
  expect(error.message).toContain("view 'home'")
  expect(error.message).toContain(repair)
})

test.each([
  ["under the option 'headers'", () => makeResponse('a', { status: 201, 'X-A': '1' })],
  ['Await it first', () => makeResponse(Promise.resolve('a'))],
  ['Response.fromApp', () => makeResponse(() => 'a')],
  ['return statement', () => makeResponse(undefined, 200)],
  ['makeResponse(value, status)', () => jsonify({}, 201)],
])('a misuse is told: %s', (repair, misuse) => {
  expect(() => createApp().app.appContext(misuse)).toThrow(repair)
})

test("in debug mode, what looks like Flask's tuple earns one hint", async () => {
  const { app, log } = appFor(() => ['text', 404], { DEBUG: true })
  await app.testClient().get('/')
  await app.testClient().get('/')
  expect(log.map(({ msg }) => msg)).toEqual([expect.stringContaining('makeResponse(body, 404)')])
})
