// Python's dicts keep their keys' order and types. A JavaScript object does neither for numbers, and a `Map` tells
// `1` from `true` and one tuple from an equal one. These functions give Python's behaviour to both, so that a dict
// stays the plain object or `Map` that users' functions expect.
import { isNumeric, narrow, unboxed, WholeFloat } from './numbers.js'
import {
  type Dict,
  hasOwnEquality,
  isMapLike,
  isObject,
  isText,
  ownEquals,
  refuseUnusable,
  tuple,
} from './values.js'

type AnyMap = Map<unknown, unknown>

/** What `findKey` gives for a key that isn't there, since `undefined` can be a key. */
const ABSENT = Symbol('absent')
/** The hidden property in which an object has its `KeyTable`. */
const KEY_TABLE = Symbol('key table')

/** The keys of an object in which a template stored one that isn't an ordinary name. */
interface KeyTable {
  /** Each property's key, in the order in which they were added. */
  keys: Map<string, unknown>
  /** The property of each key that a template stored. */
  properties: Map<unknown, string>
}

/** For each `Map` that a template has filled from empty, its tuples, dates and whole floats by `hashOf`. */
const indexes = new WeakMap<AnyMap, { size: number; keys: AnyMap }>()

/** A value that a `Map` or `Set` can tell `key` by: keys that Python finds equal have the same one. */
export function hashOf(key: unknown): unknown {
  if (isText(key)) return `"${key}`
  if (isNumeric(key)) return typeof key === 'bigint' ? narrow(key) : Number(key)
  if (key instanceof Date) return `@${key.getTime()}`
  if (!Array.isArray(key)) return key
  const parts = key.map(hashOf)
  return parts.some(isObject) ? key : JSON.stringify(parts.map(String))
}

function isIndexed(key: unknown): boolean {
  return Array.isArray(key) || key instanceof Date || key instanceof WholeFloat
}

/** The index of `map`, unless JavaScript made the map or has changed its size since. */
function indexOf(map: AnyMap): { size: number; keys: AnyMap } | undefined {
  const index = indexes.get(map)
  return index?.size === map.size ? index : undefined
}

/** The key of `map` that equals `key`, or `ABSENT`. */
function findKey(map: AnyMap, key: unknown): unknown {
  if (map.has(key)) return key
  if (typeof key === 'string') return ABSENT
  if (hasOwnEquality(key)) return [...map.keys()].find((other) => ownEquals(key, other)) ?? ABSENT
  const hash = hashOf(key)
  if (typeof hash === 'number') {
    if (map.has(hash)) return hash
    if ((hash === 0 || hash === 1) && map.has(hash === 1)) return hash === 1
    if (Number.isInteger(hash) && map.has(BigInt(hash))) return BigInt(hash)
  }
  const index = indexOf(map)
  if (index) return map.has(index.keys.get(hash) ?? ABSENT) ? index.keys.get(hash) : ABSENT
  // Only a map that a template has filled can have a whole float among its keys.
  if (typeof hash === 'number' && !indexes.has(map)) return ABSENT
  return [...map.keys()].find((other) => isIndexed(other) && hashOf(other) === hash) ?? ABSENT
}

function putInMap(map: AnyMap, key: unknown, value: unknown): void {
  if (map.size === 0) indexes.set(map, { size: 0, keys: new Map() })
  const [found, index] = [findKey(map, key), indexOf(map)]
  if (found !== ABSENT) map.set(found, value)
  else if (!index) map.set(unboxed(key), value)
  else {
    index.size = map.set(key, value).size
    if (isIndexed(key)) index.keys.set(hashOf(key), key)
  }
}

function deleteFromMap(map: AnyMap, key: unknown): void {
  const index = indexOf(map)
  map.delete(findKey(map, key))
  if (index) index.size = map.size
}

/** `key` as it is stored: a safe or lazy string is found under its text. */
export function plainKey(key: unknown): unknown {
  if (!isObject(key)) return key
  refuseUnusable(key)
  return isText(key) ? String(key) : key
}

/** Whether an object keeps `key` as it is, and in its place. */
function isOrdinaryName(key: unknown): key is string {
  return typeof key === 'string' && !/^\d+$/.test(key)
}

function tableOf(object: object): KeyTable | undefined {
  return (object as { [KEY_TABLE]?: KeyTable })[KEY_TABLE]
}

/** Whether `object` is a dict with keys other than ordinary names, which only this file's functions read rightly. */
export function hasTypedKeys(object: object): boolean {
  return tableOf(object) !== undefined
}

/** The property that holds `key`. In data from JavaScript, where every key is a string, the number 1 finds `'1'`. */
function propertyOf(object: object, key: unknown): string | undefined {
  const table = tableOf(object)
  const stored = table?.properties.get(findKey(table.properties, key))
  if (stored !== undefined) return Object.hasOwn(object, stored) ? stored : undefined
  if (typeof key !== 'string' && !isNumeric(key)) return undefined
  const name =
    typeof key === 'boolean' && !Object.hasOwn(object, String(key)) ? String(Number(key)) : String(key)
  if (!Object.hasOwn(object, name)) return undefined
  return table?.properties.get(table.keys.get(name)) === name ? undefined : name
}

function putInObject(object: object, key: unknown, value: unknown): void {
  const existing = propertyOf(object, key)
  if (existing !== undefined || (isOrdinaryName(key) && !hasTypedKeys(object))) {
    putProperty(object, existing ?? String(key), value)
    return
  }
  const table = tableOf(object) ?? addTable(object)
  let name = String(key)
  // Both `7` and `'7'` may be keys.
  while (Object.hasOwn(object, name)) name += "'"
  putProperty(object, name, value)
  table.keys.delete(name)
  table.keys.set(name, key)
  putInMap(table.properties, key, name)
}

function addTable(object: object): KeyTable {
  const table = { keys: new Map(Object.keys(object).map((name) => [name, name])), properties: new Map() }
  Object.defineProperty(object, KEY_TABLE, { value: table })
  return table
}

/** An object's properties in order. JavaScript may have added or deleted some since a template made its table. */
function propertiesOf(object: object, { keys }: KeyTable): string[] {
  const known = [...keys.keys()].filter((name) => Object.hasOwn(object, name))
  return [...known, ...Object.keys(object).filter((name) => !keys.has(name))]
}

/** Sets an own property, even one named `__proto__`. */
export function putProperty(target: object, name: string, value: unknown): void {
  if (Object.hasOwn(target, name)) (target as Dict)[name] = value
  else Object.defineProperty(target, name, { value, writable: true, enumerable: true, configurable: true })
}

/** Whether a mapping has `key`. */
export function hasKey(mapping: object, given: unknown): boolean {
  const key = plainKey(given)
  if (!isMapLike(mapping)) return propertyOf(mapping, key) !== undefined
  return mapping instanceof Map
    ? findKey(mapping, key) !== ABSENT
    : typeof key === 'string' && mapping.has(key)
}

/** The value of `key` in a mapping, or `undefined`. */
export function valueAt(mapping: object, given: unknown): unknown {
  const key = plainKey(given)
  if (isMapLike(mapping)) {
    if (!hasKey(mapping, key)) return undefined
    return mapping.get(mapping instanceof Map ? findKey(mapping, key) : key)
  }
  const name = propertyOf(mapping, key)
  return name === undefined ? undefined : (mapping as Dict)[name]
}

/** Python's `mapping[key] = value`. A key that is there already keeps its place and its type. */
export function putKey(mapping: object, given: unknown, value: unknown): void {
  const key = plainKey(given)
  if (mapping instanceof Map) putInMap(mapping, key, value)
  else if (isMapLike(mapping)) (mapping as AnyMap).set(key, value)
  else putInObject(mapping, key, value)
}

/** Removes `key` from a mapping, if it is there. */
export function deleteKey(mapping: object, given: unknown): void {
  const key = plainKey(given)
  if (mapping instanceof Map) deleteFromMap(mapping, key)
  else if (isMapLike(mapping)) (mapping as AnyMap).delete(key)
  else {
    const name = propertyOf(mapping, key)
    if (name === undefined) return
    delete (mapping as Dict)[name]
    const table = tableOf(mapping)
    table?.keys.delete(name)
    if (table) deleteFromMap(table.properties, key)
  }
}

/** A mapping's keys, each once. */
export function keysOf(mapping: object): unknown[] {
  if (isMapLike(mapping)) return [...new Set(mapping.keys())]
  return hasTypedKeys(mapping) ? entriesOf(mapping).map(([key]) => key) : Object.keys(mapping)
}

/** Whether `value` is a list of header lines, like the toolkit's `Headers`: a name may be on several. */
export function isHeaderList(value: unknown): value is { toList(): unknown } & Iterable<unknown[]> {
  return isMapLike(value) && 'getAll' in value && 'toList' in value && Symbol.iterator in value
}

/** A mapping's pairs. A key with several values has its first, but every header line is there. */
export function entriesOf(mapping: object): (readonly unknown[])[] {
  if (isHeaderList(mapping)) return Array.from(mapping, (line) => tuple([...line]))
  if (isMapLike(mapping)) return keysOf(mapping).map((key) => tuple([key, mapping.get(key)]))
  const table = tableOf(mapping)
  if (!table) return Object.entries(mapping).map(tuple)
  return propertiesOf(mapping, table).map((name) =>
    tuple([table.keys.has(name) ? table.keys.get(name) : name, (mapping as Dict)[name]]),
  )
}

/** A dict of these pairs: an object, or a `Map` where an object would change the keys' type or order. */
export function makeDict(pairs: readonly (readonly unknown[])[]): Dict | AnyMap {
  if (pairs.every((pair) => isOrdinaryName(plainKey(pair[0])))) {
    const object: Dict = {}
    for (const [key, value] of pairs) {
      // Assigning is much faster than defining, but would call the setter of `__proto__`.
      if (String(key) in Object.prototype) putProperty(object, String(key), value)
      else object[String(key)] = value
    }
    return object
  }
  const map: AnyMap = new Map()
  for (const [key, value] of pairs) putInMap(map, plainKey(key), value)
  return map
}
