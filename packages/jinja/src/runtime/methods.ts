import { DATE_METHODS, DICT_METHODS, LIST_METHODS, MAPPING_METHODS } from '../builtins/object-methods.js'
import { STRING_METHODS } from '../builtins/string-methods.js'
import { type CallSite, call, type TemplateFunction } from './calls.js'
import { valueAt } from './collections.js'
import { findMember } from './members.js'
import { type Dict, isMapLike, isObject, isText } from './values.js'

type Methods = Record<string, TemplateFunction>

/** Calls `object.name(...)`: Python's method for a built-in kind of value, else the object's own. */
export function callMethod(
  object: unknown,
  name: string,
  spelling: string,
  site: CallSite,
  args: readonly unknown[],
  keywords?: Dict,
): unknown {
  const builtin = pick(pythonMethods(object), name)
  if (builtin) return call(builtin, spelling, site, [object, ...args], keywords)

  let member = object === null ? undefined : findMember(object, name)
  if (typeof member !== 'function' && isObject(object) && !isText(object) && !Array.isArray(object)) {
    // A dict may have a key named `items` and still be asked for `items()`.
    const dictMethod = pick(MAPPING_METHODS, name) ?? pick(DICT_METHODS, name)
    if (dictMethod) return call(dictMethod, spelling, site, [object, ...args], keywords)
    if (isMapLike(object)) member ??= valueAt(object, name)
  }
  return call(member, spelling, site, args, keywords, object)
}

function pythonMethods(object: unknown): Methods | undefined {
  if (isText(object)) return STRING_METHODS
  if (Array.isArray(object)) return LIST_METHODS
  if (object instanceof Date) return DATE_METHODS
  return isMapLike(object) || (isObject(object) && 'fromPrefixedEnv' in object) ? MAPPING_METHODS : undefined
}

function pick(methods: Methods | undefined, name: string): TemplateFunction | undefined {
  return methods && Object.hasOwn(methods, name) ? methods[name] : undefined
}
