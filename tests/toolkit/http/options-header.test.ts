import { parseListHeader, parseOptionsHeader } from '@ampoule/toolkit'
import { expect, test } from 'vitest'

test.each([
  [undefined, '', {}],
  [' text/html ', 'text/html', {}],
  ['text/html;Charset=UTF-8;', 'text/html', { charset: 'UTF-8' }],
  ['a; boundary=x=y', 'a', { boundary: 'x=y' }],
  ['a; n="x; \\"y\\""; m = 2', 'a', { n: 'x; "y"', m: '2' }],
  ['a; n="C:\\dir\\f.txt"', 'a', { n: 'C:\\dir\\f.txt' }],
  ['a; bare; =x; n=1; n=2', 'a', { n: '1' }],
  ["a; n=plain; n*=UTF-8'en'%E2%82%AC", 'a', { n: '€' }],
  ["a; n*=iso-8859-1''%A3; n=plain", 'a', { n: '£' }],
  ["a; n=plain; n*=UTF-8''%FF", 'a', { n: 'plain' }],
  ['a; n*1=c; n*0="a b"', 'a', { n: 'a bc' }],
  ["a; n*0*=UTF-8''%E2%82; n*1*=%AC; n*2=%41", 'a', { n: '€%41' }],
  ['a; n*=%41', 'a', { n: 'A' }],
])('%j is a value and options', (header, value, options) => {
  expect(parseOptionsHeader(header)).toEqual({ value, options })
})

test('an option named __proto__ is only data', () => {
  expect(Object.entries(parseOptionsHeader('a; __proto__=x').options)).toEqual([['__proto__', 'x']])
})

test('a list splits at commas outside quotes', () => {
  expect(parseListHeader('a, "b, c",, d ')).toEqual(['a', 'b, c', 'd'])
  expect(parseListHeader(undefined)).toEqual([])
})
