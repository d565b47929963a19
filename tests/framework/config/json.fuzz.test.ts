import fc from 'fast-check'
import { expect, test } from 'vitest'
import { JsonSyntaxError, parseJson } from '../../../packages/framework/src/config/json.js'
import { check } from '../../support/property.js'

const rounded = (_, value) => (typeof value === 'bigint' ? Number(value) : value)

test('accepts and refuses what JSON.parse does, with the same values', () => {
  const edit = fc.constantFrom('', ...'{}[],:"\\ \n\t0-e.tu')
  const outcomes = new Set()
  check(
    fc.property(fc.json(), fc.nat(), edit, fc.nat(1), (json, position, inserted, removed) => {
      const at = position % json.length
      const text = json.slice(0, at) + inserted + json.slice(at + removed)
      let expected: string
      try {
        expected = JSON.stringify(JSON.parse(text))
      } catch {
        expect(() => parseJson(text)).toThrow(JsonSyntaxError)
        outcomes.add('refused')
        return
      }
      expect(JSON.stringify(parseJson(text), rounded)).toBe(expected)
      outcomes.add('read')
    }),
    2000,
  )
  expect(outcomes).toEqual(new Set(['read', 'refused']))
})
