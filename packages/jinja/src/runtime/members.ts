import { pythonMethodValue } from './methods.js'
import { boundMember, readAttribute, readItem, specialAttribute } from './properties.js'
import { isText, required } from './values.js'

/** Jinja's `object.name`: its data, else Python's method. `spelling` is how the template wrote the object. */
export function getAttribute(object: unknown, name: string, spelling = 'The value'): unknown {
  if (required(object, spelling) === null) return specialAttribute(null, name)
  const value = readAttribute(object, name)
  return value === undefined ? pythonMethodValue(object, name) : value
}

/** Jinja's `object[key]`: its item, else the attribute of that name. */
export function getItem(object: unknown, key: unknown, spelling = 'The value'): unknown {
  if (required(object, spelling) === null) return undefined
  const value = readItem(object, key)
  return value === undefined && isText(key) ? pythonMethodValue(object, String(key)) : value
}

/** Jinja's `object|attr(name)`, which never reads a map's keys. */
export function getMember(object: unknown, name: string): unknown {
  if (required(object, 'The value') === null) return undefined
  const value = boundMember(object, name)
  return value === undefined ? pythonMethodValue(object, name) : value
}
