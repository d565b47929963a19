import { Validator } from '@seriousme/openapi-schema-validator'
import { Blueprint } from 'ampoule'
import { OpenApi } from 'ampoule/openapi'
import { BaseConverter, Client, dispatcher, NotFound } from 'ampoule/toolkit'
import * as v from 'valibot'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { createApp } from '../../support/apps.js'
import { describeInBrowser, scrollsSideways } from '../../support/browser.js'
import { listen } from '../../support/transports.js'

const validator = new Validator()
const view = () => () => ''
const jsonOf = ({ content }) => content['application/json'].schema
const ref = (name) => ({ $ref: `#/components/schemas/${name}` })

/** The document of an app that `declare` sets up, once a real validator has accepted it. */
async function documentOf(declare, options = {}) {
  const { app, log } = createApp()
  new OpenApi(app, { title: 'T', version: '1', ...options })
  declare(app)
  const { json } = await app.testClient().get('/openapi.json')
  expect(await validator.validate(structuredClone(json))).toEqual({ valid: true })
  return { ...json, log, page: (await app.testClient().get('/docs')).text }
}

test('converters describe the variables of a path', async () => {
  class Slug extends BaseConverter {
    regex = /[a-z]+/
  }
  const { paths } = await documentOf((app) => {
    app.urlMap.converters.slug = Slug
    app.get(
      '/a b/<int(max=9):i>/<float(signed=True):f>/<uuid:u>/<any(x, y):a>/<string(length=2):s>/<slug:c>/<path:p>.txt',
      view(),
    )
  })
  expect(paths['/a%20b/{i}/{f}/{u}/{a}/{s}/{c}/{p}.txt'].get.parameters.map(({ schema }) => schema)).toEqual([
    { type: 'integer', minimum: 0, maximum: 9 },
    { type: 'number' },
    { type: 'string', format: 'uuid' },
    { type: 'string', enum: ['x', 'y'] },
    { type: 'string', minLength: 2, maxLength: 2 },
    { type: 'string', pattern: '^(?:[a-z]+)$' },
    { type: 'string' },
  ])
})

test('schemas and options describe an operation', async () => {
  const body = z.object({ name: z.string(), size: z.number().default(1) })
  const query = z.object({ q: z.string().describe('Words'), tag: z.array(z.string()).optional() })
  const responses = { 201: z.object({ at: z.date() }), '4XX': 'Refused', default: { mimetype: 'text/plain' } }
  const security = [{ token: [] }]
  const { paths, page } = await documentOf(
    (app) => {
      const options = { summary: 'S', description: 'D', tags: ['t'], deprecated: true, security }
      app.route(
        '/x',
        { methods: ['GET', 'POST'], endpoint: 'x', schema: { body, query }, responses, ...options },
        view(),
      )
      app.put('/file', { schema: { body: z.object({ all: z.array(z.file()) }) } }, view())
      app.put(
        '/maybe',
        { schema: { body: body.optional(), query: z.record(z.string(), z.string()) } },
        view(),
      )
    },
    { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
  )
  const { get, post } = paths['/x']
  expect(post).toMatchObject({
    operationId: 'xPost',
    summary: 'S',
    description: 'D',
    tags: ['t'],
    deprecated: true,
    security,
  })
  expect(post.parameters).toMatchObject([
    { name: 'q', in: 'query', required: true, description: 'Words' },
    { name: 'tag', in: 'query', required: false, schema: { type: 'array' } },
  ])
  expect([post.requestBody.required, jsonOf(post.requestBody).required, get.requestBody]).toEqual([
    true,
    ['name'],
    undefined,
  ])
  expect(Object.keys(post.responses)).toEqual(['201', '422', '4XX', 'default'])
  expect(jsonOf(post.responses[201]).properties.at).toEqual({ type: 'string', format: 'date-time' })
  expect(Object.keys(paths['/file'].put.requestBody.content)).toEqual(['multipart/form-data'])
  expect(paths['/maybe'].put).toMatchObject({
    requestBody: { required: false },
    parameters: [{ in: 'query' }],
  })
  expect(page).toContain('Needs token.')
})

test('only routes that answer HTTP are listed, each operation with an id of its own', async () => {
  const { paths } = await documentOf((app) => {
    const shop = new Blueprint('shop')
    shop.get('/<int:id>', view())
    shop.get('/named', { operationId: 'named' }, view())
    app.registerBlueprint(shop, { urlPrefix: '/en' })
    app.registerBlueprint(shop, { urlPrefix: '/de', name: 'laden' })
    app.route('/', { methods: ['get', 'PROPFIND'] }, view())
    app.websocket('/socket', () => {})
    app.get('/hidden', { hidden: true }, view())
    app.addUrlRule('/old', { redirectTo: '/' })
  })
  const listed = Object.entries(paths).flatMap(([path, item]) =>
    Object.entries(item).map(([method, { operationId, tags }]) => `${method} ${path} ${operationId} ${tags}`),
  )
  expect(listed).toEqual([
    'get /en/{id} getEnById shop',
    'get /en/named named shop',
    'get /de/{id} getDeById laden',
    'get /de/named named2 laden',
    'get / getRoot undefined',
  ])
})

test('rules of one shape share a path', async () => {
  const { paths } = await documentOf((app) => {
    app.get('/u/<int:id>', view())
    app.get('/u/<uuid:id>', view())
    app.delete('/u/<key>', view())
    app.get('/u/<name>', view())
  })
  expect(Object.keys(paths)).toEqual(['/u/{id}'])
  expect(paths['/u/{id}'].get.parameters[0].schema.anyOf).toHaveLength(3)
  expect(paths['/u/{id}'].delete.parameters[0].name).toBe('id')
})

test('recursive and named schemas become components, shared where they are equal', async () => {
  const Tree = z.object({
    get default() {
      return z.array(Tree)
    },
    data: z.any().default({ $ref: '#' }),
  })
  const User = z.object({ name: z.string() }).meta({ id: 'a/User' })
  const Team = z.object({ lead: User }).meta({ id: 'Team' })
  const { app } = createApp()
  app.post('/tree', { endpoint: 'tree', schema: { body: Tree } }, view())
  expect(new OpenApi(app).document().components.schemas.TreeBody.properties).toEqual({
    default: { type: 'array', items: ref('TreeBody') },
    data: { default: { $ref: '#' } },
  })

  const Chain = z.object({ next: z.lazy(() => Chain).nullable() })
  const { paths, components, page } = await documentOf((app) => {
    app.post('/a', { endpoint: 'a', schema: { body: Team, query: User }, responses: { 200: Team } }, view())
    app.post(
      '/b',
      { endpoint: 'b', schema: { body: Team }, responses: { 200: z.array(Chain), 201: Chain } },
      view(),
    )
  })
  expect([jsonOf(paths['/a'].post.requestBody), jsonOf(paths['/b'].post.requestBody)]).toEqual([
    ref('Team2'),
    ref('Team2'),
  ])
  expect(components.schemas.Team.properties.lead).toEqual(ref('a_User'))
  expect(components.schemas.Team2.properties.lead).toEqual(ref('a_User2'))
  expect(Object.keys(components.schemas).sort()).toEqual([
    'BResponse',
    'BResponsePart',
    'Team',
    'Team2',
    'a_User',
    'a_User2',
  ])
  expect(paths['/a'].post.parameters).toMatchObject([{ name: 'name', required: true }])
  for (const [, target] of page.matchAll(/href="#([^"]+)"/g)) expect(page).toContain(`id="${target}"`)
})

test('a key of a union of queries is required only if each choice requires it', async () => {
  const query = z.union([
    z.object({ by: z.literal('id'), id: z.string() }),
    z.object({ by: z.literal('all') }),
  ])
  const { paths } = await documentOf((app) => app.get('/', { schema: { query } }, view()))
  expect(paths['/'].get.parameters).toMatchObject([
    { name: 'by', required: true, schema: { anyOf: [{ const: 'id' }, { const: 'all' }] } },
    { name: 'id', required: false },
  ])
})

test('a library without JSON Schema goes through toJsonSchema, or is left open with a warning', async () => {
  const body = v.objectAsync({ name: v.string() })
  const declare = (app) => app.post('/', { schema: { body } }, view())
  const toJsonSchema = (schema, io) => ({
    $ref: '#/definitions/N%20m',
    definitions: { 'N m': { title: `${schema.type} ${io}` } },
  })
  const converted = await documentOf(declare, { toJsonSchema })
  expect([converted.components.schemas, converted.log]).toEqual([{ N_m: { title: 'object input' } }, []])
  const open = await documentOf(declare)
  expect(jsonOf(open.paths['/'].post.requestBody)).toEqual({})
  expect(open.log.map(({ err }) => err.message)).toEqual([expect.stringContaining('toJsonSchema')])
})

test('one instance serves several apps, wherever they are mounted', async () => {
  const openApi = new OpenApi({ title: 'Shared', documentPath: '/spec' })
  expect(() => openApi.document()).toThrow(/initApp/)
  const [first, second] = [createApp().app, createApp().app]
  openApi.initApp(first, { version: '1' })
  openApi.initApp(second, { version: '2', documentPath: null, docsPath: null })
  expect([openApi.document(first).info.version, openApi.document().info.version]).toEqual(['1', '2'])
  expect(second.routes.filter(({ isStatic }) => !isStatic)).toEqual([])
  const client = new Client(dispatcher(new NotFound(), { '/v1': first }))
  expect((await client.get('/v1/spec')).json.servers).toEqual([{ url: '/v1' }])
  expect((await client.get('/v1/docs')).text).toContain('href="/v1/spec"')
})

test('mistakes name their repair', () => {
  const { app } = createApp()
  expect(() => new OpenApi(app, { version: 1 })).toThrow(/version must be a string/)
  app.get('/', { responses: { ok: 'Fine' } }, view())
  expect(() => new OpenApi(app).document()).toThrow(/Use a status/)
})

describeInBrowser('the docs page', (newPage) => {
  test('it fits a phone and loads nothing else, and text stays text', async () => {
    const markup = '"><img src=/x>'
    const { app } = createApp()
    new OpenApi(app, { title: markup, description: `\`${markup}\`` })
    const body = z.object({
      [markup]: z.enum([markup]).describe(markup),
      pair: z.tuple([z.string(), z.int().min(1)]),
      counts: z.record(z.string(), z.number()),
      rows: z.array(z.object({ cell: z.string().max(3) })),
    })
    app.post('/rows', { summary: markup, tags: [markup], operationId: markup, schema: { body } }, view())
    const { url } = await listen(app)
    const page = await newPage({ viewport: { width: 360, height: 700 } })
    const requested = []
    page.on('request', (request) => requested.push(request.url()))
    await page.goto(`${url}/docs`)
    await page.locator('nav a', { hasText: 'POST' }).click()
    const text = await page.locator('section:target').innerText()
    for (const piece of [markup, '[string, integer]', 'map of number', 'cell', 'max length 3'])
      expect(text).toContain(piece)
    expect([await page.title(), await page.locator('img').count()]).toEqual([markup, 0])
    expect([requested, page.problems, await scrollsSideways(page)]).toEqual([[`${url}/docs`], [], false])
  })
})
