import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseDigits } from '../../../packages/toolkit/src/http/digits.js'
import { check } from '../../support/property.js'

test.each(['', ' 1', '1\n', '+1', '-1', '1.0', '1e3', '0x10', '/', ':', '１', '1234567890123456x'])(
  '%j is not a run of digits',
  (text) => {
    expect(parseDigits(text)).toBeUndefined()
  },
)

test('a run of digits of any length has the value that Number gives it', () => {
  const digits = fc.string({
    unit: fc.constantFrom(...'0123456789'),
    minLength: 1,
    maxLength: 30,
    size: 'max',
  })
  check(
    fc.property(digits, (text) => {
      expect(parseDigits(text)).toBe(Number(text))
    }),
  )
})
