import { withSign } from '../runtime/arithmetic.js'
import { builtins } from '../runtime/calls.js'
import {
  fixed,
  isInteger,
  isNumeric,
  narrow,
  readFloat,
  readInteger,
  roundToEven,
  toFloat,
} from '../runtime/numbers.js'
import {
  expectInteger,
  expectNumber,
  fail,
  isText,
  isTruthy,
  kindOf,
  refuseUnusable,
  required,
} from '../runtime/values.js'

const SIZE_PREFIXES = [...'kMGTPEZY']

/** Jinja's filters for numbers. */
export const NUMBER_FILTERS = builtins({
  'abs(x)': (value: unknown) =>
    withSign(value, 1 / expectNumber(value, "abs's value") < 0 || Number(value) < 0 ? -1 : 1),

  'int(value, default?, base?)'(value: unknown, fallback: unknown = 0, base: unknown = 10): unknown {
    if (isInteger(value)) return narrow(BigInt(value))
    const exact = isText(value) ? readInteger(String(value), expectInteger(base, 'base')) : undefined
    if (exact !== undefined) return exact
    const number = floatOf(value)
    return number !== undefined && Number.isFinite(number) ? narrow(BigInt(Math.trunc(number))) : fallback
  },

  'float(value, default?)'(value: unknown, fallback: unknown = toFloat(0)): unknown {
    const number = floatOf(value)
    return number === undefined ? fallback : toFloat(number)
  },

  'round(value, precision?, method?)'(
    value: unknown,
    precision: unknown = 0,
    method: unknown = 'common',
  ): unknown {
    const number = expectNumber(value, "round's value")
    const digits = expectInteger(precision, 'precision')
    if (method === 'ceil' || method === 'floor')
      return toFloat(Math[method](number * 10 ** digits) / 10 ** digits + 0)
    if (method !== 'common') fail("round's method must be common, ceil or floor")
    if (!isInteger(value)) return toFloat(roundToEven(number, digits))
    return digits >= 0 ? narrow(BigInt(value)) : roundToEven(number, digits) + 0
  },

  'filesizeformat(value, binary?)'(value: unknown, binary: unknown): string {
    const bytes = floatOf(value) ?? fail(`filesizeformat needs a number, not ${kindOf(value)}`)
    const base = isTruthy(binary) ? 1024 : 1000
    if (bytes < base) return bytes === 1 ? '1 Byte' : `${Math.trunc(bytes)} Bytes`
    let power = 1
    while (power < SIZE_PREFIXES.length && bytes >= base ** (power + 1)) power++
    const prefix = SIZE_PREFIXES[power - 1] ?? ''
    return `${fixed(bytes / base ** power, 1)} ${base === 1024 ? `${prefix.toUpperCase()}i` : prefix}B`
  },
})

function floatOf(value: unknown): number | undefined {
  refuseUnusable(required(value, 'The value'))
  if (isText(value)) return readFloat(String(value))
  return isNumeric(value) ? Number(value) : undefined
}
