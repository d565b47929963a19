import { Ampoule, createLogger, jsonify, MethodView, makeResponse, Response } from 'ampoule'
import { OpenApi } from 'ampoule/openapi'
import { type } from 'arktype'
import { expect, test } from 'vitest'
import { z } from 'zod'

const schema = { response: z.object({ name: z.string() }) }
const user = { name: 'Ada', hash: 'secret' }
const get = (app, path = '/') => app.fetch(`http://localhost${path}`)

function appWith(view, options = { schema }) {
  const app = new Ampoule(import.meta.url)
  app.route('/', { endpoint: 'user', ...options }, view)
  return app
}

class UserView extends MethodView {
  get() {
    return user
  }
}

test.each([
  ['data', () => user],
  ['a promise', async () => user],
  ['makeResponse', () => makeResponse(user)],
  ['jsonify', () => jsonify(user)],
  ['both', async () => makeResponse(jsonify(user), 201)],
  ['a class', UserView.asView('user')],
])('only named fields are sent by a view that uses %s', async (_, view) => {
  expect(await (await get(appWith(view))).text()).toBe('{"name":"Ada"}')
})

test('the status and the headers stay, and the length is that of what is sent', async () => {
  const response = await appWith(() => makeResponse(user, 201, { Location: '/1' }))
    .testClient()
    .get('/')
  expect([response.status, response.headers.get('Location')]).toEqual([201, '/1'])
  expect(response.headers.get('Content-Length')).toBe('14')
})

test('a second rule of the endpoint sends no more than the first', async () => {
  const app = appWith(() => user)
  app.addUrlRule('/again', 'user')
  expect(await (await get(app, '/again')).json()).toEqual({ name: 'Ada' })
})

test.each([
  ['a Response', () => new Response('as it is'), 'as it is'],
  ['a Fetch Response', () => new globalThis.Response('as it is'), 'as it is'],
  ['an error', () => makeResponse({ why: 'gone' }, 404), '{"why":"gone"}'],
  ['an empty answer', () => makeResponse('', 204), ''],
])('%s passes', async (_, view, text) => {
  expect(await (await get(appWith(view))).text()).toBe(text)
})

test('data that fails is a logged 500 that shows none of it', async () => {
  const app = appWith(() => ({ name: 7, hash: 'secret' }))
  let log = ''
  app.logger = createLogger(app, {
    stderr: false,
    destinations: [{ stream: { write: (line) => (log += line) } }],
  })
  const response = await get(app)
  expect(response.status).toBe(500)
  expect(await response.text()).not.toMatch(/secret|response\.name/)
  expect(log).toContain('response.name')
})

test('ArkType drops unknown keys only when told to, and responses checks nothing', async () => {
  const User = type({ name: 'string' })
  const sent = async (options) => (await get(appWith(() => user, options))).json()
  expect(await sent({ schema: { response: User } })).toEqual(user)
  expect(await sent({ schema: { response: User.onDeepUndeclaredKey('delete') } })).toEqual({ name: 'Ada' })
  expect(await sent({ responses: { 200: schema.response } })).toEqual(user)
})

test.each([
  [undefined, 200],
  [{ 201: 'Made' }, 201],
])('OpenAPI describes it, given the responses %j', async (responses, status) => {
  const app = appWith(() => user, { schema, responses })
  new OpenApi(app, { title: 'Users', version: '1' })
  const described = (await (await get(app, '/openapi.json')).json()).paths['/'].get.responses
  expect(described[status].content['application/json'].schema.required).toEqual(['name'])
})
