import { inspect } from 'node:util'
import { runInNewContext } from 'node:vm'
import { Session } from 'ampoule'
import { Markup } from 'ampoule/toolkit'
import { describe, expect, test } from 'vitest'

const roundTrip = (session) => Session.deserialize(session.serialize())

describe('as a map', () => {
  test('gets, sets, pops and deletes', () => {
    const session = new Session()
    session.set('a', 1).set('b', null)
    expect([session.get('a'), session.get('b', 2), session.get('c'), session.get('c', 3)]).toEqual([
      1,
      null,
      undefined,
      3,
    ])
    expect([session.pop('a'), session.pop('a'), session.pop('a', 4)]).toEqual([1, undefined, 4])
    expect([session.has('b'), session.delete('b'), session.delete('b'), session.size]).toEqual([
      true,
      true,
      false,
      0,
    ])
  })

  test('lists its entries', () => {
    const session = new Session({ a: 1 })
    session.update([['b', 2]])
    session.update({ c: 3 })
    expect([...session.keys()]).toEqual(['a', 'b', 'c'])
    expect([...session.values()]).toEqual([1, 2, 3])
    expect(Object.fromEntries(session)).toEqual({ a: 1, b: 2, c: 3 })
    expect(JSON.stringify(session)).toBe('{"a":1,"b":2,"c":3}')
    expect(inspect(session)).toContain("'a' => 1")
  })

  test('setDefault keeps a value that is there', () => {
    const session = new Session()
    session.setDefault('cart', []).push(1)
    session.setDefault('cart', []).push(2)
    expect(session.get('cart')).toEqual([1, 2])
  })

  test('clear also ends permanence', () => {
    const session = new Session({ a: 1 }, { permanent: true })
    session.clear()
    expect([session.size, session.permanent, session.modified]).toEqual([0, false, true])
  })

  test('a key must be a string', () => {
    expect(() => new Session().set(7, 'x')).toThrow('must be a string, not 7')
  })
})

describe('modified', () => {
  test('stays false through reads and changes that change nothing', () => {
    const session = new Session({ cart: [1] })
    session.get('cart')
    session.toObject()
    session.pop('other')
    session.permanent = false
    expect(session.modified).toBe(false)
  })

  test.each([
    ['get', (session) => session.get('cart').items.push(2)],
    ['iteration', (session) => [...session][0][1].items.pop()],
    ['toObject', (session) => session.toObject().cart.since.setFullYear(2000)],
  ])('notices a change in place to what %s gave', (_, change) => {
    const session = new Session({ cart: { items: [1], since: new Date(0) } })
    change(session)
    session.get('cart')
    expect(session.modified).toBe(true)
  })

  test('can be reset', () => {
    const session = new Session({ cart: [] })
    session.get('cart').push(1)
    session.modified = false
    expect(session.modified).toBe(false)
  })
})

describe('values', () => {
  test.each([
    ['odd numbers', [Number.NaN, -0, Number.NEGATIVE_INFINITY, 1e21, -5n]],
    ['undefined members', { a: undefined, b: [undefined] }],
    ['a slice of a larger buffer', new Uint8Array([1, 2, 3, 4]).subarray(1, 3)],
    ['dates as the keys of a map', new Map([[new Date(0), new Set([1n])]])],
    ['a lone surrogate', '\ud800'],
    ['data that looks like tags', [{ $date: 'x' }, { $$markup: '<b>' }, { $: 1, a: { $map: [] } }]],
    ['the key __proto__', JSON.parse('{"__proto__":{"admin":true},"toJSON":1}')],
  ])('%s come back the same', (_, value) => {
    expect(roundTrip(new Session().set('k', value)).get('k')).toStrictEqual(value)
  })

  test('Markup stays Markup, and text stays text', () => {
    const session = roundTrip(new Session({ safe: new Markup('<b>'), text: '<b>', fake: { $markup: '<b>' } }))
    expect(session.get('safe').toHtml()).toBe('<b>')
    expect(session.get('text')).toBe('<b>')
    expect(session.get('fake')).toStrictEqual({ $markup: '<b>' })
  })

  test('built-in values of another realm, as some test runners make, are stored like our own', () => {
    const value = runInNewContext('({ list: [new Date(0), new Set([1])] })')
    expect(roundTrip(new Session().set('k', value)).get('k')).toEqual({ list: [new Date(0), new Set([1])] })
  })

  const cyclic = { list: [] }
  cyclic.list.push(cyclic)
  test.each([
    ['a function', { run() {} }],
    ['a symbol', Symbol('x')],
    ['a symbol as a key', { [Symbol('x')]: 1 }],
    ['an instance of User', [new (class User {})()]],
    ['an instance of Stack', new (class Stack extends Array {})()],
    ['an instance of Promise', Promise.resolve()],
    ['an instance of Float32Array', new Float32Array(1)],
    ['an instance of Map', new { Map: class {} }.Map()],
    ['an instance of Object', Object.create({ inherited: 1 })],
    ['an invalid date', new Date(Number.NaN)],
    ['an array with gaps', new Array(2)],
    ['an array with gaps or named properties', Object.assign(new Array(1), { name: 1 })],
    ['itself', cyclic],
  ])('%s is refused, naming the key', (reason, value) => {
    const session = new Session()
    expect(() => session.set('thing', value)).toThrow(`the key "thing": its value holds ${reason}`)
    expect(session.has('thing')).toBe(false)
  })

  test("a getter's own error passes through", () => {
    const value = {
      get a() {
        throw new RangeError('mine')
      },
    }
    expect(() => new Session().set('k', value)).toThrow(RangeError)
  })

  test.each(['', 'null', '{"v":2,"d":{}}', '{"v":1}', '{"v":1,"d":[]}', '{"v":1,"d":{"a":{"$later":1}}}'])(
    'the record %j is not read',
    (text) => {
      expect(Session.deserialize(text)).toBeUndefined()
    },
  )
})
