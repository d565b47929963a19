import { type } from 'arktype'
import * as v from 'valibot'
import { describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { createApp } from '../../support/apps.js'

const range = (length, item) => Array.from({ length }, (_, index) => item(index))
const good = (length) => range(length, (id) => ({ id, name: 'x' }))
const empty = (length) => range(length, () => ({}))

/** Posts `json`, and also gives the most issues that the schema made in one run, by counting the empty objects it got. */
async function send(schema, json) {
  const { app } = createApp()
  const runs = []
  const validate = (value) => {
    runs.push(JSON.stringify(value).split('{}').length - 1)
    return schema['~standard'].validate(value)
  }
  const body = { '~standard': { version: 1, vendor: 'counting', validate } }
  app.post('/', { schema: { body } }, (_, request) => ({ valid: request.valid.body }))
  const response = await app.testClient().post('/', { json, headers: { Accept: 'application/json' } })
  return { status: response.status, answer: response.json, runs: runs.length, mostEmpty: Math.max(...runs) }
}

const zItem = z.object({ id: z.number(), name: z.string() })
const vItem = v.object({ id: v.number(), name: v.string() })

describe.each([
  ['zod', z.array(zItem)],
  ['valibot', v.array(vItem)],
  ['arktype', type({ id: 'number', name: 'string' }).array()],
])('%s', (_, schema) => {
  test('a 422 lists the first 100 issues and says that there are more, and the rest are never made', async () => {
    const { status, answer, mostEmpty } = await send(schema, [...good(3000), ...empty(100_000)])
    expect([status, answer.issues.length, answer.truncated]).toEqual([422, 100, true])
    expect(answer.detail).toBe('The request is not valid. There are more issues than are listed.')
    expect([answer.issues[0].path, answer.issues[99].path]).toEqual([
      [3000, 'id'],
      [3049, 'name'],
    ])
    expect(mostEmpty).toBeLessThan(1100)
  })

  test('exactly 100 issues are all listed, and a small body is checked in one run', async () => {
    const { answer, runs } = await send(schema, [...good(300), ...empty(50)])
    expect([answer.issues.length, answer.truncated, answer.detail, runs]).toEqual([
      100,
      undefined,
      'The request is not valid.',
      1,
    ])
  })

  test('a large body with one issue gets that issue, and with none passes whole', async () => {
    expect((await send(schema, [...good(3000), { id: 1 }])).answer.issues).toMatchObject([
      { path: [3000, 'name'] },
    ])
    expect((await send(schema, good(3000))).answer.valid).toEqual(good(3000))
  })
})

const many = empty(30_000)
const byKey = Object.fromEntries(many.map((item, index) => [`k${index}`, item]))
const tagged = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('a'), items: z.array(zItem) }),
  z.object({ kind: z.literal('b') }),
])

test.each([
  [
    'nested arrays',
    z.object({ a: z.array(z.array(zItem)) }),
    { a: [good(2000), [], many] },
    ['a', 2, 0, 'id'],
  ],
  ['many short arrays', v.array(v.array(vItem)), range(3000, () => empty(10)), [0, 0, 'id']],
  ['a record', z.record(z.string(), zItem), byKey, ['k0', 'id']],
  ['a tuple', z.tuple([z.string(), z.array(zItem)]), ['head', many], [1, 0, 'id']],
  ['a union whose tag is far away', tagged, { items: many, ...byKey, kind: 'a' }, ['items', 0, 'id']],
  ['a union of one or many', z.union([zItem, z.array(zItem)]), many, []],
  ['the same in valibot', v.object({ a: v.union([vItem, v.array(vItem)]) }), { a: many }, ['a']],
  ['refined items', z.array(z.object({}).refine(() => false)), many, [0]],
])('the issues are bounded in %s', async (_, schema, json, firstPath) => {
  const { status, answer, mostEmpty } = await send(schema, json)
  expect([status, answer.truncated, answer.issues[0].path]).toEqual([422, true, firstPath])
  expect(mostEmpty).toBeLessThan(2100)
})

const graph = { edges: range(5000, (n) => ({ to: 4999 - n })), nodes: good(5000) }
const zGraph = z
  .object({ edges: z.array(z.object({ to: z.number() })), nodes: z.array(zItem) })
  .superRefine(({ edges, nodes }, context) => {
    const ids = new Set(nodes.map(({ id }) => id))
    for (const [index, { to }] of edges.entries())
      if (!ids.has(to)) context.addIssue({ code: 'custom', path: ['edges', index, 'to'] })
  })

test.each([
  ['references between its parts', zGraph, graph],
  ['a least length', v.pipe(v.array(vItem), v.minLength(5000)), good(5000)],
  ['a header row', z.tuple([z.string()], zItem), ['head', ...good(5000)]],
  ['the second branch of a union', z.union([z.array(z.string()), z.array(zItem)]), good(5000)],
  [
    'code that throws on a part',
    z.preprocess((items) => items.map(({ id, name }) => ({ id, name: name.trim() })), z.array(zItem)),
    good(5000),
  ],
])('a valid body with %s passes', async (_, schema, json) => {
  expect((await send(schema, json)).answer).toEqual({ valid: json })
})

test('a schema that changes its input changes the body once, and a transform of the whole runs once', async () => {
  const transform = vi.fn((items) => items[7].id)
  const doubled = z.preprocess((item) => Object.assign(item, { id: item.id * 2 }), zItem)
  expect((await send(z.array(doubled).transform(transform), good(3000))).answer).toEqual({ valid: 14 })
  expect(transform).toHaveBeenCalledOnce()
})

test('a schema that overflows the stack on a slice gives a 413', async () => {
  const overflow = () => overflow() + 1
  expect((await send({ '~standard': { validate: overflow } }, many)).status).toBe(413)
})

test("a client's long key is not repeated in full for each issue", async () => {
  const { answer } = await send(z.record(z.string(), z.array(zItem)), { ['k'.repeat(100_000)]: empty(50) })
  expect(answer.issues[0].path).toEqual([`${'k'.repeat(200)}…`, 0, 'id'])
})

test('a success with issues: null passes, from JSON, a form or a query', async () => {
  const schema = {
    '~standard': { version: 1, vendor: 'own', validate: (value) => ({ value, issues: null }) },
  }
  const { app } = createApp()
  app.post('/', { schema: { body: schema, query: schema } }, (_, request) => request.valid)
  for (const body of [{ form: { a: '1' } }, { json: { a: '1' } }])
    expect((await app.testClient().post('/?b=2', body)).json).toEqual({ body: { a: '1' }, query: { b: '2' } })
})

describe('a valid large body is checked as a small one is', () => {
  async function post(body, json, options = {}) {
    const { app } = createApp()
    app.post('/', { schema: { body }, ...options }, (_, request) => ({ valid: request.valid.body }))
    const response = await app.testClient().post('/', { json, headers: { Accept: 'application/json' } })
    return response.json
  }
  const ids = range(12_000, (id) => ({ id }))
  const isFirstSight = (seen) => (id) => !seen.has(id) && Boolean(seen.add(id))
  const numbered = (items) => items.map((item, position) => ({ ...item, position }))
  const isInPlace = ({ id, position }) => id === position

  test.each([
    ['Zod', (check) => z.array(z.object({ id: z.number().refine(check) }))],
    ['async Zod', (check) => z.array(z.object({ id: z.number().refine(async (id) => check(id)) }))],
    ['Valibot', (check) => v.array(v.object({ id: v.pipe(v.number(), v.check(check)) }))],
  ])('with %s, a check that remembers what it has seen sees each item once', async (_, schemaWith) => {
    const check = vi.fn(isFirstSight(new Set()))
    expect(await post(schemaWith(check), ids)).toEqual({ valid: ids })
    expect(check).toHaveBeenCalledTimes(ids.length)
  })

  test.each([
    ['Zod', z.preprocess(numbered, z.array(z.any().refine(isInPlace)))],
    ['Valibot', v.pipe(v.any(), v.transform(numbered), v.array(v.custom(isInPlace)))],
  ])('with %s, an item may depend on its place in the whole', async (_, schema) => {
    expect(await post(schema, ids)).toEqual({ valid: numbered(ids) })
  })

  test('with any library, a few thousand issues that only slices have refuse nothing', async () => {
    const validate = (items) => {
      const issues = items.flatMap(({ id }, index) =>
        id === index ? [] : { message: 'Moved', path: [index] },
      )
      return issues.length > 0 ? { issues } : { value: items.length }
    }
    expect(await post({ '~standard': { validate } }, ids.slice(0, 8000))).toEqual({ valid: 8000 })
  })

  test('with any library, a route with no limit on values runs its schema once', async () => {
    const validate = vi.fn((items) => ({ value: items.length }))
    expect(await post({ '~standard': { validate } }, ids, { maxJsonValues: null })).toEqual({ valid: 12_000 })
    expect(validate).toHaveBeenCalledOnce()
  })

  test.each([
    ['Zod', z.array(zItem)],
    ['Valibot', v.array(vItem)],
  ])('with %s, an invalid one still lists its issues', async (_, schema) => {
    const few = await post(schema, [{ id: 1 }, ...good(3000), { name: 'x' }])
    expect(few.issues.map(({ path }) => path.join())).toEqual(['0,name', '3001,id'])
    const { issues, truncated } = await post(schema, many)
    expect([issues.length, truncated]).toEqual([100, true])
  })
})
