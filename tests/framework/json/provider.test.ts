import { JSONProvider, renderTemplateString, request } from 'ampoule'
import { expect, test } from 'vitest'
import { createApp } from '../../support/apps.js'

test('a provider of your own writes responses and templates, and reads bodies', async () => {
  class BigIntegers extends JSONProvider {
    mimetype = 'application/vnd.big+json'
    dumps(value) {
      return JSON.stringify(value, (_key, each) => (typeof each === 'bigint' ? `${each}n` : each))
    }
    loads(text) {
      return JSON.parse(text, (_key, each) => (typeof each === 'string' ? BigInt(each.slice(0, -1)) : each))
    }
  }
  const { app } = createApp()
  app.json = new BigIntegers(app)
  app.post('/', async () => ({
    next: (await request.json()).id + 1n,
    page: renderTemplateString('{{ n|tojson }}', { n: 1n }),
  }))
  const { json, mimetype } = await app.testClient().post('/', { json: { id: '9007199254740993n' } })
  expect([json, mimetype]).toEqual([{ next: '9007199254740994n', page: '"1n"' }, 'application/vnd.big+json'])
})

test('keys can be sorted, and responses are indented in debug mode', () => {
  const { app } = createApp({ DEBUG: true })
  app.json.sortKeys = true
  expect(app.json.dumps({ b: [2, 1], a: { d: {}, c: null } })).toBe('{"a":{"c":null,"d":{}},"b":[2,1]}')
  expect(app.json.response({ a: 1 }).text).toBe('{\n  "a": 1\n}')
  app.json.compact = true
  expect(app.json.response({ a: 1 }).text).toBe('{"a":1}')
})

test.each([
  [{ tags: new Set(['a']) }, 'Set at the key "tags"'],
  [[{ byId: new Map() }], 'Map at the key "byId"'],
  [{ user: Promise.resolve() }, 'Await it first'],
  [{ query: new URLSearchParams('a=1') }, 'URLSearchParams at the key "query"'],
  [() => {}, "function can't be written"],
])('%o is an error, and not written as nothing', (value, message) => {
  expect(() => createApp().app.json.dumps(value)).toThrow(message)
})

test.each([false, true])('a bigint is written as its digits (sortKeys: %s)', async (sortKeys) => {
  const { app } = createApp()
  app.json.sortKeys = sortKeys
  app.get('/', () => ({ a: '"1"', id: 9007199254740993n, list: [-1n, { toJSON: () => 2n }, {}] }))
  expect((await app.testClient().get('/')).text).toBe(
    '{"a":"\\"1\\"","id":9007199254740993,"list":[-1,2,{}]}',
  )
  expect([app.json.dumps(5n), app.json.dumps([5n], { indent: 1 })]).toEqual(['5', '[\n 5\n]'])
  expect(app.appContext(() => renderTemplateString('{{ n|tojson }}', { n: 2n ** 64n }))).toBe(
    '18446744073709551616',
  )
  expect(() => app.json.dumps({ id: 1n, tags: new Set([1]) })).toThrow('Set at the key "tags"')
  const cycle = { id: 1n }
  cycle.self = cycle
  expect(() => app.json.dumps(cycle)).toThrow('circular')
})

test('an object with toHtml is written as its HTML, unless it has data or toJSON', () => {
  class Badge {
    #text = 'new'
    toHtml() {
      return `<b>${this.#text}</b>`
    }
  }
  const { json } = createApp().app
  expect(json.dumps([new Badge(), { toHtml: () => '<i>' }])).toBe('["<b>new</b>","<i>"]')
  const model = Object.assign(new Badge(), { id: 1 })
  expect([json.dumps([model]), json.dumps([model, {}])]).toEqual(['[{"id":1}]', '[{"id":1},{}]'])
  expect(json.dumps([{ toHtml: () => '<i>', toJSON: () => 1 }, {}])).toBe('[1,{}]')
})

test("an error from a value's own code passes through", () => {
  const value = {
    toJSON() {
      throw new RangeError('mine')
    },
  }
  expect(() => createApp().app.json.dumps(value)).toThrow('mine')
})
