import { httpDate, parseDate } from '@ampoule/toolkit'
import { expect, test } from 'vitest'

test('writes a date, or seconds since 1970', () => {
  expect(httpDate(new Date('2024-05-01T12:00:00.640Z'))).toBe('Wed, 01 May 2024 12:00:00 GMT')
  expect(httpDate(60)).toBe('Thu, 01 Jan 1970 00:01:00 GMT')
  expect(() => httpDate(new Date('soon'))).toThrow(/invalid date/)
})

test.each([
  ['Sun, 06 Nov 1994 08:49:37 GMT', '1994-11-06T08:49:37Z'],
  ['Sunday, 06-Nov-94 08:49:37 GMT', '1994-11-06T08:49:37Z'],
  ['Wednesday, 01-May-24 08:49:37 GMT', '2024-05-01T08:49:37Z'],
  ['Sun Nov  6 08:49:37 1994', '1994-11-06T08:49:37Z'],
  ['Sat, 31 Dec 2016 23:59:60 GMT', '2016-12-31T23:59:59Z'],
])('reads %s', (text, iso) => {
  expect(parseDate(text)).toEqual(new Date(iso))
})

test.each([undefined, '1', '2024-05-01', 'Fri, 30 Feb 2024 00:00:00 GMT', 'Wed, 01 May 2024 24:00:00 GMT'])(
  '%j is no date',
  (text) => {
    expect(parseDate(text)).toBeUndefined()
  },
)
