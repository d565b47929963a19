import fc from 'fast-check'
import { expect, test } from 'vitest'
import { JsonSyntaxError, parseJson } from '../../../packages/framework/src/config/json.js'
import { check } from '../../support/property.js'

const rounded = (_, value) => (typeof value === 'bigint' ? Number(value) : value)

test('accepts and refuses what JSON.parse does, with the same values', () => {
  const edit = fc.constantFrom('', ...'{}[],:"\\ \n\t0-e.tu')
  check(
    fc.property(fc.json(), fc.nat(), edit, fc.nat(1), (json, position, inserted, removed) => {
      const at = position % json.length
      const text = json.slice(0, at) + inserted + json.slice(at + removed)
      let expected: string
      try {
        expected = JSON.stringify(JSON.parse(text))
      } catch {
        expect(() => parseJson(text)).toThrow(JsonSyntaxError)
        return
      }
      expect(JSON.stringify(parseJson(text), rounded)).toBe(expected)
    }),
    2000,
  )
})
