import { MethodView, View } from 'ampoule'
import { expect, test } from 'vitest'
import { createApp } from '../../../support/apps.js'

class Counter extends View {
  static methods = ['POST']
  count = 0
  constructor(label) {
    super()
    this.label = label
  }
  dispatchRequest({ id }) {
    return `${this.label} ${id} ${++this.count}`
  }
}

class Item extends MethodView {
  get({ id }) {
    return `get ${id}`
  }
  async delete(_params, request) {
    return request.endpoint
  }
}

test('a view class gets its arguments, and an instance for each request unless it says otherwise', async () => {
  class Shared extends Counter {
    static initEveryRequest = false
    static decorators = ['inner', 'outer'].map(
      (name) =>
        (view) =>
        (...given) =>
          `${name}(${view(...given)})`,
    )
  }
  const { app } = createApp()
  app.addUrlRule('/fresh/<int:id>', Counter.asView('fresh', 'a'))
  app.addUrlRule('/shared/<int:id>', Shared.asView('shared', 'b'))
  const client = app.testClient()
  const texts = []
  for (const path of ['/fresh/1', '/fresh/1', '/shared/1', '/shared/1'])
    texts.push((await client.post(path)).text)
  expect(texts).toEqual(['a 1 1', 'a 1 1', 'outer(inner(b 1 1))', 'outer(inner(b 1 2))'])
})

test('a MethodView answers the methods that it has, inherited ones too', async () => {
  class Editable extends Item {
    put() {
      return 'put'
    }
  }
  const { app } = createApp()
  app.addUrlRule('/<int:id>', Editable.asView('item'))
  app.route('/wide/<int:id>', { methods: ['POST'] }, Item.asView('wide'))
  const client = app.testClient()
  expect([
    (await client.get('/7')).text,
    (await client.delete('/7')).text,
    (await client.head('/7')).status,
  ]).toEqual(['get 7', 'item', 200])
  expect((await client.post('/7')).headers.get('Allow')).toBe('DELETE, GET, HEAD, OPTIONS, PUT')
  expect((await client.post('/wide/7')).status).toBe(405)
})

test('a class may list other methods, turn automatic OPTIONS off, and be marked by a decorator', async () => {
  class Dav extends MethodView {
    static methods = ['PROPFIND']
    static provideAutomaticOptions = false
    static decorators = [(view) => Object.assign(view, { isPublic: true })]
    propfind() {
      return 'found'
    }
  }
  const { app } = createApp()
  app.addUrlRule('/', Dav.asView('dav'))
  const client = app.testClient()
  expect([(await client.open('/', { method: 'PROPFIND' })).text, (await client.options('/')).status]).toEqual(
    ['found', 405],
  )
  expect({ ...app.viewFunctions.dav }).toMatchObject({ isPublic: true, viewClass: Dav })
})

test('a name is needed and must be unique, and a MethodView needs a method', () => {
  const { app } = createApp()
  app.addUrlRule('/a', Item.asView('item'))
  expect(() => app.addUrlRule('/b', Item.asView('item'))).toThrow('taken already')
  expect(() => Item.asView()).toThrow("endpoint's name")
  expect(() => class Empty extends MethodView {}.asView('empty')).toThrow('Empty answers no request')
})
