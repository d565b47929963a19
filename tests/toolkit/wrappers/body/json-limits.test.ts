import fc from 'fast-check'
import { expect, test } from 'vitest'
import { JSON_TYPE, post } from '../../../support/bodies.js'
import { check } from '../../../support/property.js'

const list = (length, item) => Array.from({ length }, (_, index) => item(index)).join()

test('JSON is refused exactly when it has more values than the limit', async () => {
  const countOf = (value) =>
    value && typeof value === 'object'
      ? Object.values(value).reduce((sum, each) => sum + countOf(each), 1)
      : 1
  const outcomes = new Set()
  await check(
    fc.asyncProperty(fc.jsonValue(), fc.nat(8), fc.nat(2), async (value, maxJsonValues, indent) => {
      const reading = post(JSON.stringify(value, null, indent), JSON_TYPE, { maxJsonValues }).json()
      const status = await reading.then(
        () => 200,
        (error) => error.code,
      )
      expect(status).toBe(countOf(value) > maxJsonValues ? 413 : 200)
      outcomes.add(status)
    }),
  )
  expect(outcomes).toEqual(new Set([200, 413]))
})

test.each([
  (depth) => '['.repeat(depth) + ']'.repeat(depth),
  (depth) => `${'{"":'.repeat(depth - 1)}{}${'}'.repeat(depth - 1)}`,
  (depth) => `${'{"":'.repeat(depth - 1)}[]${'}'.repeat(depth - 1)}`,
])('%#: the shortest text of each depth meets the limit exactly', async (nest) => {
  for (const maxJsonDepth of [1, 2, 7, 500]) {
    await expect(post(nest(maxJsonDepth), JSON_TYPE, { maxJsonDepth }).json()).resolves.toBeDefined()
    await expect(post(nest(maxJsonDepth + 1), JSON_TYPE, { maxJsonDepth }).json()).rejects.toThrow(/deeper/)
  }
})

test('silent does not hide too many values, and a higher limit reads them', async () => {
  const request = post('[1,2,3]', JSON_TYPE, { maxJsonValues: 3 })
  await expect(request.json({ silent: true })).rejects.toThrow('over the limit of 3 values')
  request.maxJsonValues = 4
  expect(await request.json()).toEqual([1, 2, 3])
})

test.each([
  ['empty objects', () => `[${'{},'.repeat(450_000)}0]`],
  ['keys in one object', () => `{${list(700_000, (n) => `"k${n}":0`)}}`],
  [
    'objects with keys of their own',
    () => `[${list(1200, (n) => `{${list(100, (k) => `"k${n}.${k}":0`)}}`)}]`,
  ],
  ['objects with an index for a key', () => `[${'{"34":0},{"\\u00334":0},'.repeat(120_000)}0]`],
  ['very long keys', () => `{${list(210, (n) => `"${'k'.repeat(16_400)}${n}":0`)}}`],
])('too many %s are a 413 below the number of values, unless the limit is lifted', async (_, make) => {
  const parseJson = () => 'parsed'
  const request = post(make(), JSON_TYPE, { parseJson })
  await expect(request.json()).rejects.toThrow(/too many objects, .* limit of 2000000 values/)
  request.maxJsonValues = null
  expect(await request.json()).toBe('parsed')
})

test.each([
  [
    'records',
    () =>
      `[${list(95_000, (n) => `{"id":${n},"name":"Customer ${n}","email":"c${n}@example.org","tags":["a","b"],"address":{"city":"York","zip":"Y1"},"meta":{}}`)}]`,
  ],
  [
    'records by id',
    () => `{${list(200_000, (n) => `"user-${n}":{"name":"Customer ${n}","active":true,"n":1}`)}}`,
  ],
  ['a time series', () => `[${list(660_000, (n) => `[${1_700_000_000 + n},12.5]`)}]`],
  [
    'columns by row number',
    () => `{${list(10, (n) => `"c${n}":{${list(90_000, (row) => `"${row}":12.25`)}}`)}}`,
  ],
])('12 MB of %s pass', async (_, make) => {
  const text = make()
  expect(text.length).toBeGreaterThan(11.8e6)
  expect(await post(text, JSON_TYPE, { parseJson: () => 'parsed' }).json()).toBe('parsed')
})
