import { join } from 'node:path'
import { Validator } from '@seriousme/openapi-schema-validator'
import { Ampoule } from 'ampoule'
import { OpenApi } from 'ampoule/openapi'
import { dispatcher, NotFound } from 'ampoule/toolkit'
import { rolldown } from 'rolldown'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { createApp as createExample } from '../../../examples/api/app.js'
import { generateTypes } from '../../openapi-generator/generate.js'
import { createApp } from '../../support/apps.js'
import { describeInBrowser } from '../../support/browser.js'
import { sourceFolder, typeErrorsIn } from '../../support/compiler.js'
import { fileTree } from '../../support/file-tree.js'
import { listen } from '../../support/transports.js'
import { warningsOf } from '../../support/warnings.js'

const view = () => () => ''

async function validDocumentOf(app) {
  const document = new OpenApi(app).document()
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true })
  return document
}

describe('the 422', () => {
  const body = z.object({ sizes: z.array(z.number()) })

  test.each([1, 150])('is described as it is sent, with %i issues', async (count) => {
    const { app } = createApp()
    app.post('/', { schema: { body } }, view())
    const { content } = (await validDocumentOf(app)).paths['/'].post.responses[422]
    const { mimetype, json } = await app
      .testClient()
      .post('/', { json: { sizes: Array(count).fill('x') }, headers: { Accept: 'application/json' } })
    const described = z.fromJSONSchema({ ...content[mimetype].schema, additionalProperties: false })
    expect(described.parse(json).issues[0]).toMatchObject({ location: 'body', path: ['sizes', 0] })
    expect(described.safeParse({ ...json, issues: [{}] }).success).toBe(false)
  })

  test("keeps a route's own description or schema, and is absent without a schema", async () => {
    const { app } = createApp()
    app.post('/text', { schema: { body }, responses: { 422: 'Bad sizes.' } }, view())
    app.post('/own', { schema: { body }, responses: { 422: z.object({ why: z.string() }) } }, view())
    app.post('/none', view())
    const [text, own, none] = Object.values((await validDocumentOf(app)).paths).map(
      ({ post }) => post.responses[422],
    )
    expect([text.description, Object.keys(text.content)]).toEqual([
      'Bad sizes.',
      ['application/problem+json'],
    ])
    expect([Object.keys(own.content), none]).toEqual([['application/json'], undefined])
  })
})

test('routes of one shape become one operation that allows what either does', async () => {
  const { app } = createApp()
  const text = z.string()
  app.put(
    '/u/<int:id>',
    {
      summary: 'By id',
      tags: ['a'],
      schema: { query: z.object({ both: text, first: text }), body: z.number() },
      responses: { 200: z.number() },
    },
    view(),
  )
  app.put(
    '/u/<name>',
    {
      summary: 'By name',
      tags: ['b'],
      schema: { query: z.object({ both: text, second: text }) },
      responses: { 200: text, 404: 'None.' },
    },
    view(),
  )
  const { paths } = await validDocumentOf(app)
  expect(Object.keys(paths)).toEqual(['/u/{id}'])
  expect(paths['/u/{id}'].put).toMatchObject({
    summary: 'By id / By name',
    tags: ['a', 'b'],
    parameters: [
      { name: 'id', required: true, schema: { anyOf: [{ type: 'integer' }, { type: 'string' }] } },
      { name: 'both', required: true },
      { name: 'first', required: false },
      { name: 'second', required: false },
    ],
    requestBody: { required: false },
    responses: {
      200: {
        content: { 'application/json': { schema: { anyOf: [{ type: 'number' }, { type: 'string' }] } } },
      },
      404: { description: 'None.' },
    },
  })
})

test('an unknown option is named', async () => {
  const { app } = createApp()
  app.get('/', { responses: { 200: { contentType: 'text/csv' } } }, view())
  expect(await warningsOf(() => new OpenApi(app, { docPath: '/d' }).document())).toEqual([
    expect.stringContaining("'docsPath'?"),
    expect.stringContaining("'mimetype'?"),
  ])
})

const CLIENT = `import createClient from 'openapi-fetch'
import type { paths } from './api.mjs'

export async function run(baseUrl: string) {
  const api = createClient<paths>({ baseUrl })
  const added = await api.POST('/tasks', { body: { title: 'Tea', tags: ['shop'] } })
  const shown = await api.GET('/tasks/{id}', { params: { path: { id: added.data?.id ?? 0 } } })
  const listed = await api.GET('/tasks', { params: { query: { tag: ['shop'] } } })
  const refused = await api.POST('/tasks', { body: { title: '', tags: [] } })
  const title: string | undefined = shown.data?.title
  const path: (string | number)[] | undefined = refused.error?.issues[0]?.path
  return { title, count: listed.data?.length, path }
}
`

test("a client generated from the example's document compiles and works", { timeout: 120_000 }, async () => {
  const { url } = await listen(createExample())
  const folder = sourceFolder({
    'api.mts': await generateTypes(await (await fetch(`${url}/openapi.json`)).json()),
    'client.mts': CLIENT,
    'wrong.mts': CLIENT.replace('data?.title', 'data?.name'),
  })
  expect(typeErrorsIn(join(folder, 'client.mts'))).toEqual([])
  expect(typeErrorsIn(join(folder, 'wrong.mts'))).toMatchObject([
    { message: expect.stringContaining("'name' does not exist") },
  ])
  const { run } = await import(join(folder, 'client.mts'))
  expect(await run(url)).toEqual({ title: 'Tea', count: 1, path: ['title'] })
})

describe('Swagger UI', () => {
  test('is off by default, and serves only the files that the page needs', async () => {
    const [plain, swagger] = [createApp().app, createApp().app]
    new OpenApi(plain)
    new OpenApi(swagger, { swaggerUi: true, docsPath: '/' })
    expect((await plain.testClient().get('/docs')).text).not.toContain('<script')
    const statusOf = async (name) => (await swagger.testClient().head(`/swagger-ui/${name}`)).status
    const names = ['start.js', 'oauth2-redirect.html', 'oauth2-redirect.js', 'index.html', 'package.json']
    expect(await Promise.all(names.map(statusOf))).toEqual([200, 200, 200, 404, 404])
    expect((await swagger.testClient().get('/openapi.json')).json.paths).toEqual({})
  })

  test('says what is missing at set-up', () => {
    const elsewhere = () => new Ampoule(join(fileTree(), 'app.js'))
    expect(() => new OpenApi(elsewhere(), { swaggerUi: true })).toThrow('Run: npm install swagger-ui-dist')
    expect(() => new OpenApi(elsewhere(), { swaggerUi: true, docsPath: null })).not.toThrow()
    expect(() => new OpenApi(createApp().app, { swaggerUi: true, documentPath: null })).toThrow(
      'documentPath',
    )
  })

  test('is not seen by a bundler', async () => {
    const seen = []
    const record = {
      name: 'record',
      resolveId(id, importer) {
        seen.push(id)
        return importer && !id.startsWith('.') ? { id, external: true } : null
      },
    }
    const input = join(import.meta.dirname, '../../../packages/extensions/src/openapi/index.ts')
    await (await rolldown({ input, platform: 'node', plugins: [record] })).generate()
    expect(seen.filter((id) => id.includes('swagger'))).toEqual(['./swagger-ui.js'])
  })
})

describeInBrowser('the Swagger UI page', (newPage) => {
  test('shows Markdown and sends a request, under a mount point and with no other site', async () => {
    const { app } = createApp()
    const title = '</title><img src=/x>'
    new OpenApi(app, {
      title,
      swaggerUi: true,
      description: 'Greets **warmly**.',
    })
    const schema = { body: z.object({ greeting: z.string() }) }
    app.post('/greet/<name>', { description: 'Says `hello`.', schema }, ({ name }, request) => ({
      text: `${request.valid.body.greeting}, ${name}`,
    }))
    const { url } = await listen(dispatcher(new NotFound(), { '/v1': app }))
    const page = await newPage()
    const origins = new Set()
    page.on('request', (request) => origins.add(new URL(request.url()).origin))
    await page.goto(`${url}/v1/docs`)
    expect(await page.locator('.info strong').innerText()).toBe('warmly')
    await page.locator('.opblock-summary-control').click()
    expect(await page.locator('.opblock-description code').innerText()).toBe('hello')
    await page.getByRole('button', { name: 'Try it out' }).click()
    await page.getByPlaceholder('name').fill('Ada')
    await page.locator('textarea').fill('{"greeting": "Hello"}')
    await page.getByRole('button', { name: 'Execute' }).click()
    expect(await page.locator('.live-responses-table .highlight-code').innerText()).toContain('"Hello, Ada"')
    origins.delete('null')
    expect([await page.title(), [...origins], page.problems]).toEqual([title, [url], []])
  })
})
