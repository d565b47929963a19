import { Markup } from '@ampoule/toolkit'
import { MAX_GENERATED_ITEMS } from './collections.js'
import { TimeDelta } from './dates.js'
import { isInteger, isNumeric, narrow, toFloat } from './numbers.js'
import { concatenate, markIf } from './printing.js'
import { percentFormat } from './string-format.js'
import { fail, isSafe, isText, isTuple, kindOf, tuple } from './values.js'

const MAX_POWER_BITS = 16_384

/** Applies an operator to numbers. Integers stay exact at any size, and a float makes the result a float. */
function calculate(
  symbol: string,
  a: unknown,
  b: unknown,
  onFloats: (a: number, b: number) => number,
  onIntegers?: (a: bigint, b: bigint) => bigint,
): unknown {
  if (!isNumeric(a) || !isNumeric(b)) return fail(`Can't apply ${symbol} to ${kindOf(a)} and ${kindOf(b)}`)
  const result = onFloats(Number(a), Number(b))
  if (!onIntegers || !isInteger(a) || !isInteger(b)) return toFloat(result)
  // Adding zero turns -0 into 0.
  if (Number.isSafeInteger(result) && typeof a !== 'bigint' && typeof b !== 'bigint') return result + 0
  return narrow(onIntegers(BigInt(a), BigInt(b)))
}

function divisor(value: number): number {
  return value === 0 ? fail('Division by zero') : value
}

function floatRemainder(a: number, b: number): number {
  const remainder = a % divisor(b)
  if (remainder === 0) return b < 0 ? -0 : 0
  return remainder < 0 === b < 0 ? remainder : remainder + b
}

function integerRemainder(a: bigint, b: bigint): bigint {
  return ((a % b) + b) % b
}

/** Python's `+`, for numbers, strings, lists and spans of time. */
export function add(a: unknown, b: unknown): unknown {
  if ((isText(a) || isSafe(a)) && (isText(b) || isSafe(b))) return concatenate(a, b, true)
  if (Array.isArray(a) && Array.isArray(b))
    return isTuple(a) && isTuple(b) ? tuple([...a, ...b]) : [...a, ...b]
  if (b instanceof TimeDelta && (a instanceof Date || a instanceof TimeDelta))
    return shift(a, b.totalMilliseconds)
  if (a instanceof TimeDelta && b instanceof Date) return shift(b, a.totalMilliseconds)
  return calculate(
    '+',
    a,
    b,
    (x, y) => x + y,
    (x, y) => x + y,
  )
}

function shift(start: Date | TimeDelta, milliseconds: number): Date | TimeDelta {
  return start instanceof Date
    ? new Date(start.getTime() + milliseconds)
    : new TimeDelta(start.totalMilliseconds + milliseconds)
}

/** Python's `-`, for numbers, dates and spans of time. */
export function subtract(a: unknown, b: unknown): unknown {
  if (a instanceof Date && b instanceof Date) return new TimeDelta(a.getTime() - b.getTime())
  if (b instanceof TimeDelta && (a instanceof Date || a instanceof TimeDelta))
    return shift(a, -b.totalMilliseconds)
  return calculate(
    '-',
    a,
    b,
    (x, y) => x - y,
    (x, y) => x - y,
  )
}

/** Python's `*`, which also repeats strings and lists. */
export function multiply(a: unknown, b: unknown): unknown {
  if (isInteger(b) && (isText(a) || Array.isArray(a))) return repeat(a, Math.max(0, Number(b)))
  if (isInteger(a) && (isText(b) || Array.isArray(b))) return repeat(b, Math.max(0, Number(a)))
  return calculate(
    '*',
    a,
    b,
    (x, y) => x * y,
    (x, y) => x * y,
  )
}

function repeat(value: string | Markup | readonly unknown[], times: number): unknown {
  const length = (isText(value) ? String(value) : value).length * times
  if (length > MAX_GENERATED_ITEMS) fail(`* makes at most ${MAX_GENERATED_ITEMS} items or characters`)
  if (isText(value)) return markIf(value instanceof Markup, String(value).repeat(times))
  const items = Array.from({ length }, (_, index) => value[index % value.length])
  return isTuple(value) ? tuple(items) : items
}

/** Python's `/`, which always gives a float. */
export function divide(a: unknown, b: unknown): unknown {
  return calculate('/', a, b, (x, y) => x / divisor(y))
}

/** Python's `//`, which rounds down. */
export function floorDivide(a: unknown, b: unknown): unknown {
  return calculate(
    '//',
    a,
    b,
    // A zero has the quotient's sign.
    (x, y) => Math.round((x - floatRemainder(x, y)) / y) || 0 * (x / y),
    (x, y) => (x - integerRemainder(x, y)) / y,
  )
}

/** Python's `%`: a remainder with the divisor's sign, or formatting for a string. */
export function modulo(a: unknown, b: unknown): unknown {
  return isText(a) ? percentFormat(a, b) : calculate('%', a, b, floatRemainder, integerRemainder)
}

/** Python's `**`. */
export function power(a: unknown, b: unknown): unknown {
  const onFloats = (x: number, y: number): number => {
    if (x < 0 && !Number.isInteger(y)) fail("A negative number can't be raised to a fraction")
    if (y * Math.log2(Math.abs(x)) > MAX_POWER_BITS)
      fail(x === 0 ? 'Division by zero' : 'The power is too large')
    return x ** y
  }
  return calculate('**', a, b, onFloats, isNumeric(b) && Number(b) < 0 ? undefined : (x, y) => x ** y)
}

/** Python's `-value` and `+value`. */
export function withSign(value: unknown, sign: 1 | -1): unknown {
  return isNumeric(value) ? multiply(value, sign) : fail(`Can't put a sign before ${kindOf(value)}`)
}
