import { AsyncLocalStorage } from 'node:async_hooks'
import { inspect } from 'node:util'
import { localProxy, unwrap } from '@ampoule/toolkit'
import * as ampoule from 'ampoule'
import { expect, test } from 'vitest'

class User {
  #name: string
  constructor(name) {
    this.#name = name
  }
  greet() {
    return `hi ${this.#name}`
  }
}

const storage = new AsyncLocalStorage()
const current = localProxy(() => storage.getStore(), { name: 'current' })

test('a proxy stands for what its function gives at each use', () => {
  const users = [new User('a'), new User('b')]
  const use = () => [current.greet(), current instanceof User, unwrap(current)]
  expect(users.map((user) => storage.run(user, use))).toEqual([
    ['hi a', true, users[0]],
    ['hi b', true, users[1]],
  ])
})

test('changes reach the object, and its keys show through', () => {
  const data = { a: 1, b: 2 }
  storage.run(data, () => {
    current.c = 3
    delete current.a
    expect([{ ...current }, 'b' in current, inspect(current)]).toEqual([data, true, '{ b: 2, c: 3 }'])
  })
  expect(data).toEqual({ b: 2, c: 3 })
})

test('it may stand for an array, a string or another proxy', () => {
  expect(storage.run([1, 2], () => [[...current], JSON.stringify(current)])).toEqual([[1, 2], '[1,2]'])
  expect(storage.run('de', () => [`${current}`, current.length, unwrap(current)])).toEqual(['de', 2, 'de'])
  const user = new User('a')
  expect(storage.run(user, () => unwrap(localProxy(() => current)))).toBe(user)
})

test('with no object, using it throws, but it can be awaited, shown and unwrapped', async () => {
  expect(() => current.name).toThrow('current stands for undefined here')
  expect([unwrap(current), inspect(current)]).toEqual([undefined, '[current, outside its context]'])
  const failing = localProxy(() => JSON.parse('{'))
  expect((await Promise.resolve(failing)) === failing).toBe(true)
  expect(() => failing.name).toThrow(SyntaxError)
  expect(() => localProxy({})).toThrow('takes a function')
})

test('ampoule has the same functions, and builds its own proxies on them', () => {
  const app = new ampoule.Ampoule(import.meta.url)
  const user = ampoule.localProxy(() => ampoule.g.user)
  app.appContext(() => {
    ampoule.g.user = new User('a')
    expect([user.greet(), unwrap(ampoule.currentApp) === app, ampoule.unwrap === unwrap]).toEqual([
      'hi a',
      true,
      true,
    ])
    expect(ampoule.renderTemplateString('{{ user.greet() }}', { user })).toBe('hi a')
  })
})
