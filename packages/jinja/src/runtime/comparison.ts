import { toList } from './collections.js'
import { TimeDelta } from './dates.js'
import { entriesOf, hasKey, keysOf, valueAt } from './dicts.js'
import { isNumeric, type Numeric } from './numbers.js'
import {
  expectText,
  fail,
  hasOwnEquality,
  isMapLike,
  isMapping,
  isObject,
  isText,
  kindOf,
  ownEquals,
  refuseUnusable,
} from './values.js'

/** Python's `==`: by an `equals` method, or by content for lists, mappings, sets and dates. `1` isn't `'1'`. */
export function equals(a: unknown, b: unknown): boolean {
  if (a === b) {
    refuseUnusable(a)
    return true
  }
  if (typeof a === 'string' && typeof b === 'string') return false
  if (isText(a) && isText(b)) return String(a) === String(b)
  if (isNumeric(a) && isNumeric(b)) return compareNumbers(a, b) === 0
  refuseUnusable(a)
  refuseUnusable(b)
  if (hasOwnEquality(a)) return ownEquals(a, b)
  if (hasOwnEquality(b)) return ownEquals(b, a)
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
  if (a instanceof TimeDelta && b instanceof TimeDelta) return a.totalMilliseconds - b.totalMilliseconds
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
  refuseUnusable(container)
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
