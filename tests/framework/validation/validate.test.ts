import { Blueprint, FileStorage, makeResponse, RequestValidationError } from 'ampoule'
import * as v from 'valibot'
import { describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { createApp } from '../../support/apps.js'
import { eachTransport } from '../../support/transports.js'

const JSON_PLEASE = { Accept: 'application/json' }

function appWith(schema, view = (_, request) => request.valid, options = {}) {
  const { app } = createApp()
  app.route('/', { methods: ['GET', 'POST'], schema, ...options }, view)
  return app
}

const libraries = {
  zod: {
    body: z.object({ name: z.string(), tags: z.array(z.string()).optional() }),
    query: z.object({ page: z.coerce.number().default(1), tag: z.array(z.string()).catch([]) }),
    tangled: z.union([z.object({ ids: z.array(z.string()) })]).and(z.object({ pair: z.tuple([z.string()]) })),
    slow: z.object({ name: z.string().refine(async (name) => name !== 'taken', 'Taken') }),
    upload: z.object({ one: z.file(), many: z.array(z.file()), raw: z.instanceof(FileStorage) }),
    optional: z.object({}).optional(),
  },
  valibot: {
    body: v.object({ name: v.string(), tags: v.optional(v.array(v.string())) }),
    query: v.object({
      page: v.optional(v.pipe(v.string(), v.transform(Number), v.number()), '1'),
      tag: v.fallback(v.array(v.string()), []),
    }),
    tangled: v.intersect([v.object({ ids: v.array(v.string()) }), v.object({ pair: v.tuple([v.string()]) })]),
    slow: v.objectAsync({
      name: v.pipeAsync(
        v.string(),
        v.checkAsync(async (name) => name !== 'taken', 'Taken'),
      ),
    }),
    upload: v.object({ one: v.file(), many: v.array(v.file()), raw: v.instance(FileStorage) }),
    optional: v.optional(v.object({})),
  },
}

describe.each(Object.entries(libraries))('%s', (_, { body, query, tangled, slow, upload, optional }) => {
  eachTransport((connect) => {
    test("the view gets the schemas' output, from JSON or a form", async () => {
      const client = await connect(appWith({ body, query }))
      expect((await client.post('/?page=2&tag=a&tag=b', { json: { name: 'x', extra: 1 } })).json).toEqual({
        body: { name: 'x' },
        query: { page: 2, tag: ['a', 'b'] },
      })
      expect((await client.post('/?tag=a', { form: { name: 'x', tags: 'b' } })).json).toEqual({
        body: { name: 'x', tags: ['b'] },
        query: { page: 1, tag: ['a'] },
      })
    })

    test('one 422 lists the issues of the body and the query', async () => {
      const client = await connect(appWith({ body, query }))
      const { status, json } = await client.post('/?page=x', {
        json: { tags: ['a', 5] },
        headers: JSON_PLEASE,
      })
      expect([status, json.detail]).toEqual([422, 'The request is not valid.'])
      expect(json.issues).toEqual([
        { location: 'body', path: ['name'], message: expect.any(String) },
        { location: 'body', path: ['tags', 1], message: expect.any(String) },
        { location: 'query', path: ['page'], message: expect.any(String) },
      ])
    })

    test('uploads come as the kind of file that the schema asks for, within the memory limit', async () => {
      const view = async (_, { valid }) => {
        const { one, many, raw } = valid.body
        return [one.name, await one.text(), await many[0].text(), raw.filename]
      }
      const client = await connect(appWith({ body: upload }, view, { maxMemoryLength: 2000 }))
      const files = { one: { data: '1', filename: 'a.txt' }, many: '2', raw: 'x'.repeat(5000) }
      expect((await client.post('/', { files })).json).toEqual(['a.txt', '1', '2', 'raw'])
      expect((await client.post('/', { files: { ...files, one: files.raw } })).status).toBe(413)
      expect((await client.post('/', { files: { raw: '1' }, form: { one: 'a', many: 'b' } })).status).toBe(
        422,
      )
    })
  })

  test('one value fills an array that is deep inside the schema', async () => {
    const { json } = await appWith({ query: tangled }).testClient().get('/?ids=1&pair=2')
    expect(json.query).toEqual({ ids: ['1'], pair: ['2'] })
  })

  test('a repeated key is not cut down to one value, and JSON is never reshaped', async () => {
    const client = appWith({ body }).testClient()
    expect((await client.post('/', { form: { name: ['a', 'b'] } })).status).toBe(422)
    expect((await client.post('/', { json: { name: 'a', tags: 'b' } })).status).toBe(422)
  })

  test('async schemas are awaited', async () => {
    const client = appWith({ body: slow, query: slow }).testClient()
    expect((await client.post('/?name=a', { json: { name: 'b' } })).json).toEqual({
      body: { name: 'b' },
      query: { name: 'a' },
    })
    expect((await client.post('/?name=taken', { json: { name: 'taken' } })).text).toContain(
      'body.name: Taken<br>query.name: Taken',
    )
  })

  test('the schema decides whether a body may be missing, and a GET has none to check', async () => {
    for (const contentType of [undefined, 'application/json']) {
      expect((await appWith({ body: optional }).testClient().post('/', { contentType })).status).toBe(200)
      expect((await appWith({ body }).testClient().post('/', { contentType })).status).toBe(422)
    }
    expect((await appWith({ body }).testClient().get('/')).json).toEqual({})
  })
})

test("a library that gives only messages still gets its arrays, and a client's text makes none", async () => {
  const validate = (value) =>
    Array.isArray(value.ids)
      ? { value }
      : { issues: [{ message: 'must be an array', path: [{ key: 'ids' }] }] }
  const client = appWith({ query: { '~standard': { version: 1, vendor: 'own', validate } } }).testClient()
  expect((await client.get('/?ids=1')).json).toEqual({ query: { ids: ['1'] } })
  expect((await client.get('/')).status).toBe(422)
  const picky = appWith({ query: v.object({ view: v.picklist(['array', 'grid']) }) }).testClient()
  expect((await picky.get('/?view=arrays', { headers: JSON_PLEASE })).json.issues[0].message).toContain(
    '"arrays"',
  )
})

test('a body that cannot be read is a 400 or a 415, and not a 422', async () => {
  const client = appWith({ body: z.unknown() }).testClient()
  expect((await client.post('/', { body: '{', contentType: 'application/json' })).status).toBe(400)
  expect((await client.post('/', { body: '{}', contentType: 'text/plain' })).status).toBe(415)
  expect((await client.post('/', { body: ['{', '}'] })).status).toBe(415)
})

test("the client's keys stay text on the page, and stay out of prototypes", async () => {
  const { text } = await appWith({ query: z.strictObject({}) })
    .testClient()
    .get('/?<script>=1')
  expect(text).toContain('&lt;script&gt;')
  expect(text).not.toContain('<script>')
  const client = appWith({ query: z.any() }, (_, { valid }) => Object.keys(valid.query)).testClient()
  expect((await client.get('/?__proto__=a&__proto__=b')).json).toEqual(['__proto__'])
})

test('validation comes after the before-hooks, and its failure goes to the error handlers', async () => {
  const view = vi.fn()
  const app = appWith({ query: z.object({ q: z.string() }) }, view)
  app.beforeRequest((request) => (request?.args?.has('deny') ? makeResponse('', 401) : undefined))
  app.errorHandler(422, (error) =>
    makeResponse([error instanceof RequestValidationError, error.issues[0].path], 400),
  )
  expect((await app.testClient().get('/')).json).toEqual([true, ['q']])
  expect((await app.testClient().get('/?deny')).status).toBe(401)
  expect(view).not.toHaveBeenCalled()
})

test.each([
  [z.object({}), /\{ body: schema \} or \{ query: schema \}/],
  [null, /must be an object/],
  [{ params: z.object({}) }, /has 'params'/],
  [{ body: { name: z.string() } }, /not a Standard Schema/],
])('a wrong schema option is a set-up error: %#', (schema, repair) => {
  expect(() => new Blueprint('api').post('/', { schema }, () => '')).toThrow(repair)
})

test('a body schema on a GET route is a set-up error', () => {
  expect(() => createApp().app.get('/', { schema: { body: z.any() } }, () => '')).toThrow(
    /GET request has none/,
  )
})

test('a client cannot make a schema run once for each of its keys', async () => {
  const validate = vi.fn((value) => {
    const key = Object.keys(value).find((name) => !Array.isArray(value[name]))
    return key === undefined ? { value } : { issues: [{ message: 'must be an array', path: [key] }] }
  })
  const client = appWith({ query: { '~standard': { version: 1, vendor: 'own', validate } } }).testClient()
  const query = Array.from({ length: 500 }, (_, index) => [`k${index}`, '1'])
  expect((await client.get('/', { query })).status).toBe(422)
  expect(validate).toHaveBeenCalledTimes(16)
})
