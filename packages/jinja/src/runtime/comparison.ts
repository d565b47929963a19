import { entriesOf, hasKey, keysOf, toList, valueAt } from './collections.js'
import { isNumeric, type Numeric } from './numbers.js'
import { expectText, fail, isMapLike, isMapping, isObject, isText, kindOf, refusePromise } from './values.js'

/** Python's `==`: by content for lists, mappings, sets and dates, and never between a string and a number. */
export function equals(a: unknown, b: unknown): boolean {
  if (a === b) return true
  if (isText(a) && isText(b)) return String(a) === String(b)
  if (isNumeric(a) && isNumeric(b)) return compareNumbers(a, b) === 0
  refusePromise(a)
  refusePromise(b)
  if (!isObject(a) || !isObject(b)) return false
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, index) => equals(item, b[index]))
  }
  if (a instanceof Date && b instanceof Date) return a.getTime() === b.getTime()
  if (a instanceof Set && b instanceof Set) return a.size === b.size && [...a].every((item) => b.has(item))
  if (!isMapping(a) || !isMapping(b) || keysOf(a).length !== keysOf(b).length) return false
  return entriesOf(a).every(([key, value]) => hasKey(b, key) && equals(value, valueAt(b, key)))
}

/** Negative if `a` sorts before `b`, zero if level, positive if after. Unlike kinds can't be ordered. */
export function compare(a: unknown, b: unknown): number {
  if (isNumeric(a) && isNumeric(b)) return compareNumbers(a, b)
  if (isText(a) && isText(b)) return order(String(a), String(b))
  if (a instanceof Date && b instanceof Date) return a.getTime() - b.getTime()
  if (!Array.isArray(a) || !Array.isArray(b)) return fail(`Can't order ${kindOf(a)} and ${kindOf(b)}`)
  const differing = a.findIndex((item, index) => index < b.length && !equals(item, b[index]))
  return differing === -1 ? a.length - b.length : compare(a[differing], b[differing])
}

function compareNumbers(a: Numeric, b: Numeric): number {
  return order(typeof a === 'bigint' ? a : Number(a), typeof b === 'bigint' ? b : Number(b))
}

function order<T extends string | number | bigint>(a: T, b: T): number {
  if (a < b) return -1
  if (a > b) return 1
  return a >= b ? 0 : Number.NaN
}

/** Python's `item in container`. */
export function isIn(item: unknown, container: unknown): boolean {
  if (isText(container)) return String(container).includes(expectText(item, 'What is looked for in a string'))
  refusePromise(container)
  if (container === null || isNumeric(container)) fail(`Can't look for a value in ${kindOf(container)}`)
  if (isMapLike(container) || (isObject(container) && !(Symbol.iterator in container))) {
    return hasKey(container, item)
  }
  // Sets know best what they hold: `Accept: */*` has `text/html`.
  if (isText(item) && isObject(container) && typeof container.has === 'function') {
    return Boolean(container.has(String(item)))
  }
  return toList(container).some((candidate) => equals(candidate, item))
}
