import { Headers, Markup } from '@ampoule/toolkit'
import { isInteger, unboxed } from './numbers.js'
import {
  type Dict,
  expectInteger,
  fail,
  isAbsent,
  isDict,
  isMapLike,
  isObject,
  isText,
  isTuple,
  kindOf,
  tuple,
} from './values.js'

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
  if (value instanceof Headers) return entriesOf(value)
  if (isMapLike(value)) return keysOf(value)
  if (isObject(value) && Symbol.iterator in value) return [...(value as Iterable<unknown>)]
  const kind = kindOf(value)
  return isDict(value) ? Object.keys(value) : fail(`Can't loop over ${kind}`)
}

/** A mapping's keys, each once. */
export function keysOf(mapping: object): unknown[] {
  return isMapLike(mapping) ? [...new Set(mapping.keys())] : Object.keys(mapping)
}

/** A mapping's pairs. A key with several values has its first, but every line of `Headers` is there. */
export function entriesOf(mapping: object): (readonly unknown[])[] {
  if (mapping instanceof Headers) return Array.from(mapping, (line) => tuple([...line]))
  if (isMapLike(mapping)) return keysOf(mapping).map((key) => tuple([key, mapping.get(key)]))
  return Object.entries(mapping).map(tuple)
}

/** `key` as it is stored: a safe string is found under its text, and `2.0` under 2. */
export function plainKey(key: unknown): unknown {
  return key instanceof Markup ? String(key) : unboxed(key)
}

/** Whether a mapping has `key`. An object's keys are strings, so the number 1 finds `'1'`. */
export function hasKey(mapping: object, given: unknown): boolean {
  const key = plainKey(given)
  if (isMapLike(mapping)) return (typeof key === 'string' || mapping instanceof Map) && mapping.has(key)
  return (typeof key === 'string' || isInteger(key)) && Object.hasOwn(mapping, String(key))
}

/** The value of `key` in a mapping, or `undefined`. */
export function valueAt(mapping: object, key: unknown): unknown {
  if (!hasKey(mapping, key)) return undefined
  return isMapLike(mapping) ? mapping.get(plainKey(key)) : (mapping as Dict)[String(plainKey(key))]
}

/** A dict of these pairs: an object, or a `Map` where an object would change the keys' type or order. */
export function makeDict(pairs: readonly (readonly unknown[])[]): Dict | Map<unknown, unknown> {
  const entries = pairs.map(([key, value]) => [plainKey(key), value] as const)
  const fitsObject = entries.every(([key]) => typeof key === 'string' && !/^\d+$/.test(key))
  return fitsObject ? Object.fromEntries(entries) : new Map(entries)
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
  if (value === undefined) return 0
  if (isText(value)) return characters(String(value)).length
  if (isMapLike(value) || isDict(value)) return toList(value).length
  const length = isObject(value) ? (value.length ?? value.size) : undefined
  if (typeof length === 'number') return length
  if (isObject(value) && Symbol.iterator in value) return toList(value).length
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
