import { inspect } from 'node:util'
import { BadRequestKeyError, MultiDict } from '@ampoule/toolkit'
import { expect, test } from 'vitest'

const sample = () => new MultiDict(new URLSearchParams('a=1&b=&a=2'))

test('gives the first value, all values, or a fallback', () => {
  const dict = sample()
  expect([dict.get('a'), dict.get('b', 'x'), dict.get('c'), dict.get('c', 7)]).toEqual([
    '1',
    '',
    undefined,
    7,
  ])
  expect([dict.getAll('a'), dict.getAll('c'), dict.has('b'), dict.has('toString')]).toEqual([
    ['1', '2'],
    [],
    true,
    false,
  ])
})

test('iterates over every pair in order, and over each key once', () => {
  const dict = sample()
  expect([...dict].join(' ')).toBe('a,1 b, a,2')
  expect([[...dict.keys()], [...dict.values()], dict.size]).toEqual([['a', 'b'], ['1', '', '2'], 2])
})

test('a required key that is missing is a 400', () => {
  expect(sample().require('b')).toBe('')
  expect(() => sample().require('c')).toThrow(BadRequestKeyError)
})

test.each([
  ['42', 42, 42],
  [' -7 ', -7, -7],
  ['-0', 0, 0],
  ['1.5', undefined, 1.5],
  ['1e3', undefined, 1000],
  ['9007199254740993', undefined, 2 ** 53],
  ...['', '12px', '0x10', '1,5', 'NaN', 'Infinity', '1e999'].map((text) => [text, undefined, undefined]),
])('%j is the integer %s and the float %s', (n, integer, float) => {
  const dict = new MultiDict({ n })
  expect([dict.getInt('n'), dict.getFloat('n')]).toEqual([integer, float])
  expect([dict.getInt('n', 3), dict.getFloat('missing', 3)]).toEqual([integer ?? 3, 3])
})

test('can be changed without changing its copies', () => {
  const dict = sample()
  const copy = dict.copy()
  dict
    .set('a', '9')
    .set('c', '3')
    .update({ d: ['4', '5'], e: undefined })
  dict.getAll('d').pop()
  expect([dict.delete('b'), dict.delete('b')]).toEqual([true, false])
  expect([...dict].join(' ')).toBe('a,9 c,3 d,4 d,5')
  dict.clear()
  expect([dict.size, [...dict]]).toEqual([0, []])
  expect(copy.update(copy).getAll('a')).toEqual(['1', '2', '1', '2'])
})

test('becomes an object, JSON or a log line', () => {
  expect(sample().toObject({ flat: false })).toEqual({ a: ['1', '2'], b: [''] })
  expect(JSON.stringify(sample().append('__proto__', 'x'))).toBe('{"a":"1","b":"","__proto__":"x"}')
  expect(inspect(new MultiDict({ a: '1' }))).toBe("MultiDict [ [ 'a', '1' ] ]")
})
