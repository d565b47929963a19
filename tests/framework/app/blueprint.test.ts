import { Blueprint, g, renderTemplateString, request, urlFor } from 'ampoule'
import { expect, test, vi } from 'vitest'
import { createApp } from '../../support/apps.js'
import { eachTransport } from '../../support/transports.js'

const where = () => ({ endpoint: request.endpoint, blueprints: request.blueprints, params: request.viewArgs })

function appWith(...registrations) {
  const { app } = createApp({ SERVER_NAME: 'localhost' })
  for (const registration of registrations) app.registerBlueprint(...[registration].flat())
  return app
}

eachTransport((connect) => {
  test('a factory may run twice with the same nested blueprints, and prefixes do not pile up', async () => {
    const parent = new Blueprint('shop', { urlPrefix: '/shop/' })
    const child = new Blueprint('cart', { urlPrefix: '/<int:id>', urlDefaults: { page: 1 } })
    child.get('', where)
    parent.registerBlueprint(child)
    for (const app of [appWith(parent), appWith(parent)]) {
      expect((await (await connect(app)).get('/shop/7')).json).toEqual({
        endpoint: 'shop.cart.where',
        blueprints: ['shop.cart', 'shop'],
        params: { id: 7, page: 1 },
      })
    }
  })

  test('a blueprint mounted twice builds URLs within the current mount', async () => {
    const site = new Blueprint('site')
    const docs = new Blueprint('docs', { urlPrefix: '/docs' })
    const intro = docs.get('/intro', () => urlFor(index))
    const index = site.get('/', { endpoint: 'index' }, () => [
      request.blueprint,
      urlFor('.index'),
      urlFor(index),
      urlFor(intro),
      urlFor(index, {}, { blueprint: 'en' }),
    ])
    site.registerBlueprint(docs)
    const app = appWith([site, { name: 'en', urlPrefix: '/en' }], [site, { name: 'de', urlPrefix: '/de' }])
    const client = await connect(app)
    expect((await client.get('/de/')).json).toEqual(['de', '/de/', '/de/', '/de/docs/intro', '/en/'])
    expect((await client.get('/de/docs/intro')).text).toBe('/de/')
    expect(() => app.urlFor(index)).toThrow("registered as 'en', 'de'")
  })

  test("a prefix's variable can be pulled out of the params, and put back into URLs", async () => {
    const site = new Blueprint('site', { urlPrefix: '/<lang>' })
    site.urlValuePreprocessor(async (_endpoint, values) => {
      g.lang = values.lang
      delete values.lang
    })
    site.urlDefaults((_endpoint, values) => {
      values.lang ??= g.lang
    })
    const page = site.get('/page', (params) => [params, urlFor(page), urlFor(page, { lang: 'en' })])
    expect((await (await connect(appWith(site))).get('/de/page')).json).toEqual([{}, '/de/page', '/en/page'])
  })

  test('subdomains nest, the inner one first', async () => {
    const parent = new Blueprint('api', { subdomain: 'api' })
    const child = new Blueprint('tenant', { subdomain: '<tenant>' })
    child.get('/', where)
    parent.registerBlueprint(child)
    expect((await (await connect(appWith(parent))).get('http://acme.api.localhost/')).json.params).toEqual({
      tenant: 'acme',
    })
  })
})

test('app-wide hooks cover every route, once however often the blueprint is registered', async () => {
  const events = []
  const note = (name) => () => void events.push(name)
  const blueprint = new Blueprint('b')
  blueprint.beforeRequest(note('own'))
  blueprint.appUrlValuePreprocessor(note('values'))
  blueprint.beforeAppRequest(note('before'))
  blueprint.appUrlDefaults(note('defaults'))
  blueprint.appContextProcessor(() => ({ word: 'hi' }))
  blueprint.appTemplateFilter('shout', (text) => text.toUpperCase())
  blueprint.appTemplateTest((text) => text.length < 3, 'short')
  blueprint.appTemplateGlobal(function mark() {
    return '!'
  })
  blueprint.afterAppRequest(note('after'))
  blueprint.teardownAppRequest(note('teardown'))
  blueprint.appErrorHandler(404, () =>
    renderTemplateString("{{ word|shout ~ mark() if word is short }} {{ url_for('static', filename='a') }}"),
  )
  const app = appWith(blueprint, [blueprint, { name: 'again' }])
  expect((await app.testClient().get('/missing')).text).toBe('HI! /static/a')
  expect(events).toEqual(['values', 'before', 'defaults', 'after', 'teardown'])
})

test('record runs at each registration, and recordOnce at the first on each app', async () => {
  const blueprint = new Blueprint('b', { urlPrefix: '/b' })
  const once = vi.fn()
  blueprint.recordOnce(once)
  blueprint.record((state) => state.addUrlRule('/', () => `${state.name} ${state.options.colour}`))
  blueprint.record((state) => state.addUrlRule('/old', { redirectTo: '/' }))
  const app = appWith(blueprint, [blueprint, { name: 'c', urlPrefix: '/c', colour: 'red' }])
  appWith(blueprint)
  expect((await app.testClient().get('/c/')).text).toBe('c red')
  expect([once.mock.calls.length, [...app.blueprints.keys()]]).toEqual([2, ['b', 'c']])
})

test.each([
  ['must not be empty or have a dot', () => new Blueprint('a.b')],
  ['must not be empty or have a dot', () => appWith([new Blueprint('a'), { name: '' }])],
  ['{ root: import.meta.url }', () => new Blueprint('a', import.meta.url)],
  ['root: import.meta.url', () => new Blueprint('a', { templateFolder: 'templates' })],
  ['root: import.meta.url', () => new Blueprint('a').openResource('schema.sql')],
  ['no static folder', () => new Blueprint('a').sendStaticFile('a.css')],
  ['has a dot', () => new Blueprint('a').get('/', { endpoint: 'a.b' }, where)],
  ['for another blueprint', () => appWith(new Blueprint('a'), new Blueprint('a'))],
  ['takes a Blueprint', () => appWith(undefined)],
  ['for this blueprint', (blueprint) => appWith(blueprint, blueprint)],
  ['registered on itself', (blueprint) => blueprint.registerBlueprint(blueprint)],
  ['before registerBlueprint', (blueprint) => appWith(blueprint) && blueprint.get('/', where)],
  [
    'nested inside itself',
    (blueprint) => {
      const child = new Blueprint('child')
      child.registerBlueprint(blueprint)
      blueprint.registerBlueprint(child)
      appWith(blueprint)
    },
  ],
])('a set-up mistake is told: %s', (message, mistake) => {
  expect(() => mistake(new Blueprint('given'))).toThrow(message)
})
