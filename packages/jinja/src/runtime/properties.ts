// What a template may read of a JavaScript value. Python's own methods are added to this in members.ts.
import { checkOptions, Markup, type OptionNames } from '@ampoule/toolkit'
import { characters } from './collections.js'
import { DATE_FIELDS } from './dates.js'
import { hasKey, hasTypedKeys, plainKey, valueAt } from './dicts.js'
import { isInteger, isNumeric } from './numbers.js'
import { markIf } from './printing.js'
import {
  type Dict,
  isAbsent,
  isDict,
  isMapLike,
  isMapping,
  isObject,
  isPrintable,
  isText,
  refuseUnusable,
} from './values.js'

/** The key under which an adapted class has its adapter's `getAttribute`. */
export const GET_ATTRIBUTE = Symbol.for('jinja.getAttribute')
/** The key under which an adapted class has its adapter's `dictMethods`. */
export const HAS_DICT_METHODS = Symbol.for('jinja.dictMethods')

/** How templates see the instances of a class. */
export interface ClassAdapter<T> {
  /** Asked first for `object.name`. If it returns `undefined`, the object's own property is read. */
  getAttribute?(object: T, name: string): unknown
  /** Whether `get`, `keys`, `values` and `items` are Python's, over its own properties, though it has methods so named. */
  dictMethods?: boolean
}

const ADAPTER_NAMES: OptionNames<ClassAdapter<unknown>> = { getAttribute: true, dictMethods: true }

/** Changes how every template sees the instances of a class and its subclasses. Other code sees no change. */
export function adaptClass<T extends object>(type: { prototype: T }, adapter: ClassAdapter<T>): void {
  checkOptions('adaptClass', adapter, ADAPTER_NAMES)
  Object.defineProperties(type.prototype, {
    [GET_ATTRIBUTE]: { value: adapter.getAttribute, configurable: true },
    [HAS_DICT_METHODS]: { value: adapter.dictMethods, configurable: true },
  })
}

/**
 * `object[name]` for an object that doesn't inherit from `Object`, or `undefined` if its class has an adapter. Compiled
 * code calls this in place of `object.name`. Each row from node:sqlite has no prototype and a hidden class of its own,
 * and V8 reads such objects ten times as fast by a name that varies as by a fixed one.
 */
export function readBare(object: Record<PropertyKey, unknown> | null, name: string): unknown {
  return object === null || object[GET_ATTRIBUTE] !== undefined ? undefined : object[name]
}

/** `object.name` as data, for something other than none. A method stays tied to its object. */
export function readAttribute(object: unknown, name: string): unknown {
  if (isMapLike(object)) {
    if (hasKey(object, name)) return valueAt(object, name)
    // A map's methods aren't offered, so that `request.args.has` is the field of that name or nothing.
    const member = findMember(object, name)
    return typeof member === 'function' && !isPrintable(member) ? undefined : member
  }
  return boundMember(object, name)
}

/** The property `name`, with a method tied to its object. JavaScript's methods of strings and lists are left out. */
export function boundMember(object: unknown, name: string): unknown {
  const member = findMember(object, name)
  if (typeof member !== 'function' || Object.hasOwn(Object(object), name) || isPrintable(member))
    return member
  // In a list of links and plain strings, `crumb.link` must not find String.prototype.link.
  if (isText(object) || (Array.isArray(object) && camelCase(name) in Array.prototype)) return undefined
  return member.bind(object)
}

/** `object[key]` as data, for something other than none. A negative index counts back from the end. */
export function readItem(object: unknown, given: unknown): unknown {
  const key = plainKey(given)
  if (Array.isArray(object) && Number.isSafeInteger(key)) return object.at(key as number)
  if (isMapLike(object) || (isObject(object) && hasTypedKeys(object))) return valueAt(object, key)
  if (typeof key === 'string') return boundMember(object, key)
  refuseUnusable(object)
  if (!isNumeric(key)) return undefined
  if (isDict(object)) return valueAt(object, key)
  const index = Number(key)
  if (!isInteger(index)) return undefined
  if (Array.isArray(object) || object instanceof Uint8Array) return object.at(index)
  if (!isText(object)) return findMember(object, String(key))
  const character = characters(String(object)).at(index)
  return character === undefined ? undefined : markIf(object instanceof Markup, character)
}

/** The property `name` of something other than none, if templates may have it. */
export function findMember(object: unknown, name: string): unknown {
  refuseUnusable(object)
  const adapted = (object as { [GET_ATTRIBUTE]?: ClassAdapter<unknown>['getAttribute'] })[GET_ATTRIBUTE]?.(
    object,
    name,
  )
  if (adapted !== undefined) return adapted
  if (object instanceof Date && DATE_FIELDS.has(name)) return DATE_FIELDS.get(name)?.(object)
  const member = readProperty(object, name)
  if (member !== undefined || !name.includes('_')) return member
  if (name.startsWith('__')) return specialAttribute(object, name)
  return isDict(object) ? undefined : readProperty(object, camelCase(name))
}

/** Reads a property, but none that leads to a prototype or to `Function`, and so to running any code. */
function readProperty(object: unknown, name: string): unknown {
  if (
    typeof object === 'function' &&
    name !== 'name' &&
    (name === 'prototype' || name in Function.prototype)
  ) {
    return Object.prototype.propertyIsEnumerable.call(object, name) ? Reflect.get(object, name) : undefined
  }
  const value = (object as Dict)[name]
  if (!(name in Object.prototype)) return value
  // Data may have a key such as `constructor`, and a class may have a `toString` of its own.
  if (typeof value !== 'function') return Object.hasOwn(Object(object), name) ? value : undefined
  return name === 'constructor' || value === Reflect.get(Object.prototype, name) || name.startsWith('__')
    ? undefined
    : value
}

/** Python's special attributes. `__class__` has the class's name and nothing else. */
export function specialAttribute(object: unknown, name: string): unknown {
  if (name === '__class__') return { __name__: className(object) }
  if (name === '__name__') return typeof object === 'function' ? object.name : undefined
  if (name !== '__dict__' || !isObject(object)) return undefined
  return isMapping(object) || Array.isArray(object) || isText(object) ? undefined : { ...(object as object) }
}

/** The name that Python would give the class of `value`. */
export function className(value: unknown): string {
  if (isAbsent(value)) return value === null ? 'NoneType' : 'Undefined'
  if (typeof value === 'boolean') return 'bool'
  if (isNumeric(value)) return isInteger(value) ? 'int' : 'float'
  if (isText(value)) return value instanceof Markup ? 'Markup' : 'str'
  if (Array.isArray(value)) return Object.isFrozen(value) ? 'tuple' : 'list'
  if (isDict(value) || value instanceof Map) return 'dict'
  if (value instanceof Set) return 'set'
  return value instanceof Date ? 'datetime' : Object.getPrototypeOf(value).constructor.name
}

/** `script_root` as `scriptRoot`. */
function camelCase(name: string): string {
  return name.replace(/(?<=[a-z\d])_([a-z])/g, (_, letter: string) => letter.toUpperCase())
}
