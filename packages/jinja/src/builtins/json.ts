import { dumpJson } from '@ampoule/toolkit'
import type { Registries } from '../runtime/calls.js'
import { entriesOf } from '../runtime/dicts.js'
import { isNumeric, unboxed } from '../runtime/numbers.js'
import { toText } from '../runtime/printing.js'
import {
  fail,
  hasMembers,
  isMapping,
  isSafe,
  isUndefined,
  kindOf,
  refuseUnusable,
} from '../runtime/values.js'

/** `value` as JSON, by the environment's serialiser. With a `margin`, each item is on a line of its own. */
export function writeJson(
  value: unknown,
  environment: Pick<Registries, 'dumpJson'> | undefined,
  margin: string | undefined,
): string {
  const data = jsonData(value, [])
  if (data === undefined) fail("An undefined value can't be written as JSON")
  const json = environment ? environment.dumpJson(data) : dumpJson(data)
  return margin === undefined ? json : indented(json, margin)
}

/** `value` with maps as objects and sets as arrays, which JSON would otherwise write as `{}`. */
function jsonData(value: unknown, enclosing: readonly unknown[]): unknown {
  refuseUnusable(value)
  if (isUndefined(value)) return undefined
  if (!hasMembers(value) || typeof value.toJSON === 'function') return value
  if (typeof value === 'function') {
    // Like JSON.stringify, leaves out the methods among an object's data.
    return enclosing.length > 0 ? undefined : fail("A function can't be written as JSON")
  }
  // The serialiser writes an object that has `toHtml()` and no data as its HTML.
  if (isSafe(value) && Object.values(value).every((member) => typeof member === 'function')) return value
  if (enclosing.includes(value)) fail("A value that contains itself can't be written as JSON")
  const path = [...enclosing, value]
  const inner = (item: unknown): unknown => (hasMembers(item) ? jsonData(item, path) : item)
  if (Array.isArray(value) || value instanceof Set) return Array.from(value, inner)
  if (!isMapping(value)) return unboxed(value)
  return inOrder(entriesOf(value).map(([key, item]) => [jsonKey(key), inner(item)]))
}

function jsonKey(key: unknown): string {
  if (typeof key === 'string' || key === null) return String(key)
  if (isNumeric(key) || (hasMembers(key) && !Array.isArray(key))) return toText(key)
  return fail(`A key in JSON can't be ${Array.isArray(key) ? 'a tuple' : kindOf(key)}`)
}

/** An object that lists its keys in the order given. An ordinary one puts those that are integers first, sorted. */
function inOrder(entries: [string, unknown][]): object {
  const object = Object.fromEntries(entries)
  const keys = entries.map(([key]) => key)
  if (!keys.some((key) => /^\d+$/.test(key))) return object
  return new Proxy(object, { ownKeys: () => [...new Set(keys)] })
}

const JSON_TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|\[\s*\]|\{\s*\}|[[\]{},:]|\s+/g

/** Lays out JSON as text, since parsing it again would reorder keys and round large integers. */
function indented(json: string, margin: string): string {
  let depth = 0
  const newLine = (): string => `\n${margin.repeat(depth)}`
  return json.replace(JSON_TOKEN, (token) => {
    if (token === ':') return ': '
    if (token === '[' || token === '{') depth++
    if (token === '[' || token === '{' || token === ',') return token + newLine()
    if (token !== ']' && token !== '}') return token.trim()
    depth--
    return newLine() + token
  })
}
