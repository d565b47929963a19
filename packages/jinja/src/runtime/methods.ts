import { type CallSite, call, INVOKE, type Invocation, invocable, type TemplateFunction } from './calls.js'
import { valueAt } from './dicts.js'
import { isNumeric } from './numbers.js'
import {
  DATE_METHODS,
  DICT_METHODS,
  LIST_METHODS,
  MAPPING_METHODS,
  MULTI_DICT_CHANGES,
  MULTI_DICT_METHODS,
  NUMBER_METHODS,
  SPECIAL_METHODS,
} from './object-methods.js'
import { className, findMember, HAS_DICT_METHODS } from './properties.js'
import { STRING_METHODS } from './string-methods.js'
import { type Dict, isMapLike, isMapping, isObject, isSafe, isText, isTuple, Undefined } from './values.js'

type Methods = Record<string, TemplateFunction>

/** The name of every Python method, so that most missing attributes cost one look-up. */
const METHOD_NAMES = new Set(
  [
    STRING_METHODS,
    LIST_METHODS,
    DATE_METHODS,
    NUMBER_METHODS,
    MAPPING_METHODS,
    DICT_METHODS,
    MULTI_DICT_METHODS,
    MULTI_DICT_CHANGES,
    SPECIAL_METHODS,
  ].flatMap(Object.keys),
)

/** Calls `object.name(...)`: Python's method for a built-in kind of value, else the object's own. */
export function callMethod(
  object: unknown,
  name: string,
  spelling: string,
  site: CallSite,
  args: readonly unknown[],
  keywords?: Dict,
): unknown {
  const builtin = METHOD_NAMES.has(name) ? overridingMethod(object, name) : undefined
  if (builtin) return call(builtin, spelling, site, [object, ...args], keywords)

  let member = object === null ? undefined : findMember(object, name)
  if (typeof member !== 'function') {
    // A dict may have a key named `items` and still be asked for `items()`.
    const fallback = pick(SPECIAL_METHODS, name) ?? (hasProperties(object) ? dictMethod(name) : undefined)
    if (fallback) return call(fallback, spelling, site, [object, ...args], keywords)
    if (isMapLike(object)) member ??= valueAt(object, name)
  }
  return call(member, spelling, site, args, keywords, object)
}

/** Python's method `name`, tied to `object` and not yet called, as in `value.startswith is defined`. */
export function pythonMethodValue(object: unknown, name: string): unknown {
  if (!METHOD_NAMES.has(name)) return undefined
  if (isMapping(object)) {
    const method =
      'getAll' in object ? dictMethod(name) : (pick(MAPPING_METHODS, name) ?? pick(DICT_METHODS, name))
    if (method) return new DictMethod(name, bind(method, object, name))
  }
  const method = overridingMethod(object, name) ?? pick(SPECIAL_METHODS, name)
  if (!method || !pythonHas(object, name)) return undefined
  const text = (): string => `<built-in method ${name} of ${className(object)} object>`
  return Object.defineProperty(invocable(bind(method, object, name)), 'toString', { value: text })
}

/**
 * A dict's method that isn't called at once. It is defined and can be called, as in Jinja. Otherwise it acts as an
 * undefined value, since `order.items` far more often means a key that this order happens to lack.
 */
class DictMethod extends Undefined {
  readonly [INVOKE]: Invocation

  constructor(name: string, invoke: Invocation) {
    super(`The key ${name}`, false)
    this[INVOKE] = invoke
  }
}

function bind(method: TemplateFunction, object: unknown, name: string): Invocation {
  return (site, args, keywords) => call(method, name, site, [object, ...args], keywords)
}

/** The Python method that goes before any of that name that `object` has in JavaScript. */
function overridingMethod(object: unknown, name: string): TemplateFunction | undefined {
  if (isText(object)) return pick(STRING_METHODS, name)
  if (Array.isArray(object)) return pick(LIST_METHODS, name)
  if (isNumeric(object)) return pick(NUMBER_METHODS, name)
  if (object instanceof Date) return pick(DATE_METHODS, name)
  if (!isMapLike(object) && !(object as { [HAS_DICT_METHODS]?: boolean } | null)?.[HAS_DICT_METHODS])
    return undefined
  return pick(MAPPING_METHODS, name) ?? pick(MULTI_DICT_METHODS, name)
}

function dictMethod(name: string): TemplateFunction | undefined {
  return (
    pick(MAPPING_METHODS, name) ??
    pick(DICT_METHODS, name) ??
    pick(MULTI_DICT_METHODS, name) ??
    pick(MULTI_DICT_CHANGES, name)
  )
}

function hasProperties(object: unknown): boolean {
  return isObject(object) && !isText(object) && !Array.isArray(object)
}

/** Whether Python's class for `object` has the method, for templates that tell kinds of value apart so. */
function pythonHas(object: unknown, name: string): boolean {
  const isSequence = isText(object) || Array.isArray(object)
  switch (name) {
    case '__html__':
    case 'striptags':
    case 'unescape':
      return isSafe(object)
    case '__iter__':
    case '__len__':
    case '__contains__':
      return isSequence || isMapping(object) || Symbol.iterator in Object(object)
    case '__getitem__':
      return isSequence || isMapping(object)
    case '__setitem__':
    case '__delitem__':
      return isMapping(object) || (Array.isArray(object) && !isTuple(object))
    case '__call__':
      return typeof object === 'function'
    case 'decode':
      return false
    default:
      if (Object.hasOwn(MULTI_DICT_METHODS, name)) return false
      return !isTuple(object) || name === 'index' || name === 'count' || name.startsWith('__')
  }
}

function pick(methods: Methods, name: string): TemplateFunction | undefined {
  return Object.hasOwn(methods, name) ? methods[name] : undefined
}
