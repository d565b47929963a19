import { Range } from '@ampoule/toolkit'
import { expect, test } from 'vitest'

test.each([
  ['bytes=0-0', '0..1'],
  ['Bytes=-6', '34..40'],
  ['bytes=-900', '0..40'],
  [`bytes=30-${'9'.repeat(400)}`, '30..40'],
  ['bytes=35-, ,0-1,70-', '35..40 0..2'],
  ['bytes=40-', ''],
  ['bytes=-0', ''],
])('%.30s of 40 bytes is %j', (header, expected) => {
  const ranges = Range.parse(header).resolve(40)
  expect(ranges.map(({ start, end }) => `${start}..${end}`).join(' ')).toBe(expected)
})

test.each([undefined, 'nonsense', 'bytes=', '=0-1', 'bytes=-', 'bytes=5-4', 'bytes=0-1,x', 'bytes=1e1-'])(
  '%j is no range',
  (header) => {
    expect(Range.parse(header)).toBeUndefined()
  },
)

test('an empty body satisfies no range', () => {
  expect(Range.parse('bytes=-5,0-').resolve(0)).toEqual([])
})

test('writes itself back, units included', () => {
  expect(String(Range.parse('pages=1-2, 5-,-3,-0'))).toBe('pages=1-2,5-,-3,-0')
})
