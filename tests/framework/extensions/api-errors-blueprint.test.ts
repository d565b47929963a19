import { Ampoule, abort, Blueprint, Gone, HTTPException, makeResponse } from 'ampoule'
import { JsonExceptionHandler, ProblemDetails } from 'ampoule/api-errors'
import { expect, test } from 'vitest'
import { captureLog } from '../../support/apps.js'

function site(setUp) {
  const app = new Ampoule(import.meta.url)
  const log = captureLog(app)
  for (const key of [404, 405, 500, RangeError]) app.errorHandler(key, () => makeResponse('page', 418))
  const api = new Blueprint('api', { urlPrefix: '/api', ownsPrefix: true })
  const nested = new Blueprint('nested', { urlPrefix: '/nested' })
  for (const scope of [app, api, nested]) {
    scope.get('/missing', () => abort(404))
    scope.get('/returned', () => new Gone())
    scope.get('/broken', () => Promise.reject(new Error('private')))
    scope.get('/range', () => Promise.reject(new RangeError('private')))
  }
  api.registerBlueprint(nested)
  setUp(api)
  app.registerBlueprint(api)
  return { client: app.testClient({ headers: { Accept: 'text/html' } }), log }
}

test.each([
  ['application/problem+json', (api) => new ProblemDetails(api)],
  ['application/json', (api) => new JsonExceptionHandler(api).register(HTTPException)],
])('every error under a blueprint is %s, while the site keeps its pages', async (mimetype, setUp) => {
  const { client } = site(setUp)
  for (const [path, status] of Object.entries({ missing: 404, nowhere: 404, broken: 500, range: 500 })) {
    for (const prefix of ['/api', '/api/nested']) {
      const response = await client.get(`${prefix}/${path}`)
      expect([response.status, response.mimetype]).toEqual([status, mimetype])
      expect(response.text).not.toContain('private')
    }
    expect((await client.get(`/${path}`)).text).toBe('page')
  }
  const refused = await client.post('/api/missing')
  expect([refused.status, refused.mimetype]).toEqual([405, mimetype])
  expect(refused.headers.get('Allow')).toContain('GET')
})

test('a returned exception is a problem only under the blueprint', async () => {
  const { client } = site((api) => new ProblemDetails(api))
  expect((await client.get('/api/nested/returned')).mimetype).toBe('application/problem+json')
  expect((await client.get('/returned')).mimetype).toBe('text/html')
})

test("the blueprint's own narrower handlers still come first", async () => {
  const { client } = site((api) => {
    api.errorHandler(404, () => makeResponse('own', 404))
    new ProblemDetails(api)
  })
  expect((await client.get('/api/missing')).text).toBe('own')
})

test('what the blueprint has no handler for goes to the app', async () => {
  const { client } = site((api) => new JsonExceptionHandler(api).register(404))
  expect((await client.get('/api/missing')).mimetype).toBe('application/json')
  for (const path of ['/api/broken', '/api/range']) expect((await client.get(path)).text).toBe('page')
})
