import { Ampoule, Blueprint, makeResponse, renderTemplateString, session } from 'ampoule'
import { Client, compress, csrfProtect, dispatcher, proxyFix, Response } from 'ampoule/toolkit'
import { expect, test, vi } from 'vitest'

const CROSS_SITE = { headers: { 'Sec-Fetch-Site': 'cross-site' } }
const plainMiddleware = (next) => (environ, start) => next(environ, start)

/** An app with its own 403 page. `ran` lists the steps that a request went through. */
function site(name = 'site') {
  const app = new Ampoule(import.meta.url, { staticFolder: null })
  const ran = []
  app.config.SECRET_KEY = 'a secret for these tests, and long enough'
  app.urlValuePreprocessor(() => void ran.push('preprocessor'))
  app.beforeRequest(() => void ran.push('before'))
  app.afterRequest(() => void ran.push('after'))
  app.teardownRequest(() => void ran.push('teardown'))
  app.post('/pay', { endpoint: 'pay', guards: [() => void ran.push('guard')] }, () => `${ran.push('view')}`)
  app.get('/login', { endpoint: 'login' }, () => {
    session.set('user', 'ana')
    return ''
  })
  app.errorHandler(403, async (error) => {
    const page = "{{ name }} {{ error.code }} {{ url_for('pay', _external=true) }} {{ session.user }}"
    return makeResponse(renderTemplateString(page, { name, error }), 403)
  })
  return Object.assign(app, { ran })
}

const assigned =
  (...layers) =>
  (app) => {
    for (const layer of layers) app.wsgiApp = layer(app.wsgiApp)
    return app
  }

test.each([
  ['app.wsgiApp', assigned(csrfProtect)],
  ["the toolkit's middleware", assigned(compress, csrfProtect, proxyFix)],
  ['a plain function', assigned(plainMiddleware, csrfProtect)],
  ['a plain function, in one expression', assigned((inner) => compress(csrfProtect(plainMiddleware(inner))))],
  ['the whole app', (app) => csrfProtect(compress(assigned(plainMiddleware)(app)))],
])('around %s, a refusal gets the 403 handler and nothing else runs', async (_, protect) => {
  const app = site()
  const client = new Client(protect(app))
  await client.get('/login')
  app.ran.length = 0
  const { status, text } = await client.post('/pay', CROSS_SITE)
  expect([status, text, app.ran]).toEqual([403, 'site 403 http://localhost/pay ana', ['after', 'teardown']])
  expect((await client.post('/pay')).status).toBe(200)
  expect(app.ran).toContain('view')
})

test('a refusal is a 403 for a URL that has no route too, and as the first request', async () => {
  expect((await assigned(csrfProtect)(site()).testClient().post('/none', CROSS_SITE)).text).toContain(
    'site 403',
  )
})

test("the handler of the route's blueprint comes first, and a failing one lets nothing through", async () => {
  const app = assigned(csrfProtect)(site())
  app.config.PROPAGATE_EXCEPTIONS = false
  app.logException = () => {}
  const view = vi.fn(() => 'done')
  const handlers = { api: () => makeResponse({ refused: true }, 403), broken: () => JSON.parse('') }
  for (const [name, handler] of Object.entries(handlers)) {
    const blueprint = new Blueprint(name, { urlPrefix: `/${name}` })
    blueprint.post('/', { endpoint: 'index' }, view)
    blueprint.errorHandler(403, handler)
    app.registerBlueprint(blueprint)
  }
  expect((await app.testClient().post('/api/', CROSS_SITE)).json).toEqual({ refused: true })
  expect((await app.testClient().post('/broken/', CROSS_SITE)).status).toBe(500)
  expect(view).not.toHaveBeenCalled()
})

test('the page sees what a proxyFix inside would have changed', async () => {
  const headers = { ...CROSS_SITE.headers, 'X-Forwarded-Proto': 'https' }
  const { text } = await assigned(proxyFix, csrfProtect)(site()).testClient().post('/pay', { headers })
  expect(text).toContain('https://localhost/pay')
})

test('behind a dispatcher, each app shows its own page, and other apps are not called', async () => {
  const foreign = vi.fn(new Response('served').wsgiApp)
  const mounts = { '/shop': site('shop'), 'api.test': site('api'), '/old': foreign }
  const client = new Client(csrfProtect(dispatcher(site(), mounts)))
  const pageOf = async (url) => (await client.post(url, CROSS_SITE)).text
  expect(await pageOf('/pay')).toContain('site 403 http://localhost/pay')
  expect(await pageOf('/shop/pay')).toContain('shop 403 http://localhost/shop/pay')
  expect(await pageOf('http://api.test/pay')).toContain('api 403 http://api.test/pay')
  expect(await pageOf('/old')).toContain('<h1>Forbidden</h1>')
  expect(foreign).not.toHaveBeenCalled()
})

test('a refused request creates no app on demand', async () => {
  const createApp = vi.fn(() => site())
  const client = new Client(csrfProtect(dispatcher(null, {}, { createApp })))
  expect((await client.post('/pay', CROSS_SITE)).status).toBe(403)
  expect(createApp).not.toHaveBeenCalled()
})

test('an app with no handler for a 403 runs no hook, since its hooks may count on its before-hooks', async () => {
  const app = assigned(csrfProtect)(new Ampoule(import.meta.url))
  const hook = vi.fn()
  app.afterRequest(hook)
  app.teardownRequest(hook)
  app.errorHandler(404, hook)
  expect((await app.testClient().post('/pay', CROSS_SITE)).status).toBe(403)
  expect(hook).not.toHaveBeenCalled()
})

test('an override of handleHttpException makes the page too', async () => {
  class Own extends Ampoule {
    override handleHttpException(error) {
      return makeResponse('own page', error.code)
    }
  }
  const { status, text } = await assigned(csrfProtect)(new Own(import.meta.url))
    .testClient()
    .post('/', CROSS_SITE)
  expect([status, text]).toEqual([403, 'own page'])
})
