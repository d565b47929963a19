import { inspect } from 'node:util'
import { Headers } from '@ampoule/toolkit'
import { expect, test } from 'vitest'

test('is made of pairs, or of an object whose arrays repeat a name', () => {
  const headers = new Headers({ A: 1, B: ['x', 'y'], C: undefined })
  expect([...new Headers(headers)]).toEqual([
    ['A', '1'],
    ['B', 'x'],
    ['B', 'y'],
  ])
  expect(headers.keys()).toEqual(['A', 'B', 'B'])
  expect(JSON.stringify(headers)).toBe('{"a":"1","b":"x, y"}')
  expect(inspect(headers)).toContain("[ 'A', '1' ]")
})

test('ignores the case of names', () => {
  const headers = new Headers({ 'X-Tag': ['a', 'b'] })
  expect([headers.get('x-tag'), headers.getAll('X-TAG'), headers.get('other', 7)]).toEqual([
    'a',
    ['a', 'b'],
    7,
  ])
  headers.delete('x-TAG')
  expect(headers.has('X-Tag')).toBe(false)
})

test('set leaves one line, where the first was', () => {
  const headers = new Headers([
    ['A', '1'],
    ['B', '2'],
    ['a', '3'],
  ])
  headers.set('A', '4')
  expect(headers.toList()).toEqual([
    ['A', '4'],
    ['B', '2'],
  ])
})

test('update replaces by name, but never a cookie', () => {
  const headers = new Headers({ A: '1', 'Set-Cookie': 'a=1' })
  headers.update({ a: ['2', '3'], 'set-cookie': 'b=2' })
  headers.add('A', '4')
  expect([headers.getAll('A'), headers.getAll('Set-Cookie')]).toEqual([
    ['2', '3', '4'],
    ['a=1', 'b=2'],
  ])
})

test.each(['a\r\nb: c', 'a\nb', 'a\0', '京都', null])('refuses the value %j', (value) => {
  expect(() => new Headers().set('X-Name', value)).toThrow('X-Name')
})

test.each(['', 'a b', 'a:', 'a\n', 'ä'])('refuses the name %j', (name) => {
  expect(() => new Headers().append(name, 'x')).toThrow('not a valid header name')
})

test('encodes a Location that is not ASCII', () => {
  expect(new Headers({ location: '/städte' }).get('Location')).toBe('/st%C3%A4dte')
})

test('a list that it gave out is a copy', () => {
  const headers = new Headers({ A: '1' })
  headers.toList()[0][1] = 'changed'
  expect(headers.get('A')).toBe('1')
})
