import { Markup } from '@ampoule/toolkit'
import { entriesOf, isHeaderList, keysOf } from './dicts.js'
import {
  expectInteger,
  fail,
  hasMembers,
  isAbsent,
  isDict,
  isMapLike,
  isObject,
  isText,
  isTuple,
  isUndefined,
  kindOf,
  refuseUnusable,
  tuple,
} from './values.js'

export { makeDict } from './dicts.js'

/** The most items that `range` and `*` make, so that a number from a client can't exhaust memory. */
export const MAX_GENERATED_ITEMS = 1_000_000

/** `text` in a form that is counted and cut by character, not by UTF-16 unit. */
export function characters(text: string): string | string[] {
  return /[\ud800-\udfff]/.test(text) ? [...text] : text
}

/** What a `for` loop over `value` yields. An array is given back as it is. */
export function toList(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value
  if (value === undefined) return []
  if (isText(value)) return [...String(value)]
  if (isMapLike(value)) return isHeaderList(value) ? entriesOf(value) : keysOf(value)
  if (hasMembers(value) && Symbol.iterator in value) return [...(value as Iterable<unknown>)]
  refuseUnusable(value)
  if (isUndefined(value)) return []
  if (isObject(value) && Symbol.asyncIterator in value) {
    fail(
      'An async iterable can be read only in a streamed template, by a for loop. Otherwise collect its items first',
    )
  }
  return isDict(value) ? keysOf(value) : fail(`Can't loop over ${kindOf(value)}`)
}

/** The pairs that `dict(source)` would hold: a mapping's, or those in a list. */
export function pairsOf(source: unknown): (readonly unknown[])[] {
  return isMapLike(source) || isDict(source)
    ? entriesOf(source)
    : toList(source).map((pair) => unpack(pair, 2))
}

/** The items of `value`, which must be exactly `count`. */
export function unpack(value: unknown, count: number): readonly unknown[] {
  const items = toList(value)
  return items.length === count ? items : fail(`Expected ${count} values to unpack but got ${items.length}`)
}

/** Python's `len`. */
export function lengthOf(value: unknown): number {
  if (Array.isArray(value)) return value.length
  if (isText(value)) return characters(String(value)).length
  if (isMapLike(value) || isDict(value) || isUndefined(value)) return toList(value).length
  // A function's `length` counts its parameters.
  const length = isObject(value) ? (value.length ?? value.size) : undefined
  if (typeof length === 'number') return length
  if (hasMembers(value) && Symbol.iterator in value) return toList(value).length
  return fail(`Can't take the length of ${kindOf(value)}`)
}

/** Python's `value[start:stop:step]`. */
export function slice(value: unknown, start: unknown, stop: unknown, step: unknown = null): unknown {
  if (isText(value)) {
    const text = sliceItems(characters(String(value)), start, stop, step).join('')
    return value instanceof Markup ? new Markup(text) : text
  }
  if (!Array.isArray(value)) return fail(`Can't slice ${kindOf(value)}`)
  const items = sliceItems(value, start, stop, step)
  return isTuple(value) ? tuple(items) : items
}

function sliceItems<T>(items: ArrayLike<T>, start: unknown, stop: unknown, step: unknown): T[] {
  const stride = isAbsent(step) ? 1 : expectInteger(step, "A slice's step")
  if (stride === 0) fail("A slice's step can't be zero")
  const [lowest, highest] = stride > 0 ? [0, items.length] : [-1, items.length - 1]
  const place = (bound: unknown, fallback: number): number => {
    if (bound === null) return fallback
    const index = expectInteger(bound, "A slice's bound")
    return Math.min(Math.max(index < 0 ? index + items.length : index, lowest), highest)
  }
  const end = place(stop, stride > 0 ? highest : lowest)
  const picked: T[] = []
  for (let index = place(start, stride > 0 ? lowest : highest); (end - index) * stride > 0; index += stride) {
    picked.push(items[index] as T)
  }
  return picked
}
