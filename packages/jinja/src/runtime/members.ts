import { Markup, Request } from '@ampoule/toolkit'
import { INVOKE } from './calls.js'
import { characters, hasKey, plainKey, valueAt } from './collections.js'
import { DATE_FIELDS } from './dates.js'
import { isInteger } from './numbers.js'
import { markIf } from './printing.js'
import { REQUEST_MEMBERS } from './request-members.js'
import { type Dict, fail, isDict, isMapLike, isText, refusePromise, required } from './values.js'

const MACRO_DETAILS = ['name', 'arguments', 'catch_kwargs', 'catch_varargs', 'caller']

/** Jinja's `object.name`. A method stays tied to its object. `spelling` is how the template wrote the object. */
export function getAttribute(object: unknown, name: string, spelling = 'The value'): unknown {
  if (required(object, spelling) === null) return undefined
  // A map's methods aren't offered here, so that `request.args.keys` is the field of that name or nothing.
  if (isMapLike(object))
    return hasKey(object, name) ? valueAt(object, name) : unlessFunction(findMember(object, name))
  const member = findMember(object, name)
  if (typeof member !== 'function' || Object.hasOwn(Object(object), name)) return member
  return member.bind(object)
}

function unlessFunction(member: unknown): unknown {
  return typeof member === 'function' ? undefined : member
}

/** Jinja's `object[key]`, which counts back from the end for a negative index. */
export function getItem(object: unknown, given: unknown, spelling = 'The value'): unknown {
  const key = plainKey(given)
  if (required(object, spelling) === null) return undefined
  if (isMapLike(object)) return valueAt(object, key)
  if (typeof key === 'string') return getAttribute(object, key)
  refusePromise(object)
  if (!isInteger(key)) return undefined
  if (Array.isArray(object) || object instanceof Uint8Array) return object.at(Number(key))
  if (!isText(object)) return findMember(object, String(key))
  const character = characters(String(object)).at(Number(key))
  return character === undefined ? undefined : markIf(object instanceof Markup, character)
}

/** The property `name` of something other than none, if templates may have it. */
export function findMember(object: unknown, name: string): unknown {
  refusePromise(object)
  if (object instanceof Request) return requestMember(object, name)
  if (typeof object === 'function' && INVOKE in object && MACRO_DETAILS.includes(name)) {
    fail(`A macro's ${name} attribute isn't supported`)
  }
  if (object instanceof Date && DATE_FIELDS.has(name)) return DATE_FIELDS.get(name)?.(object)
  const member = readProperty(object, name)
  if (member !== undefined || !name.includes('_') || isDict(object)) return member
  return readProperty(object, camelCase(name))
}

/** As in Flask, an attribute that the request has no value for, such as `referrer`, is none. */
function requestMember(request: Request, name: string): unknown {
  const special = REQUEST_MEMBERS.get(name)
  if (special) return special(request)
  const property = name in request ? name : camelCase(name)
  const member = readProperty(request, property)
  return property in request && !(property in Object.prototype) ? (member ?? null) : member
}

/** Reads a property, but none that leads to a prototype or to `Function`, and so to running any code. */
function readProperty(object: unknown, name: string): unknown {
  if (typeof object === 'function' && (name === 'prototype' || name in Function.prototype)) return undefined
  const value = (object as Dict)[name]
  if (!(name in Object.prototype)) return value
  // Data may have a key such as `constructor`, and a class may have a `toString` of its own.
  if (typeof value !== 'function') return Object.hasOwn(Object(object), name) ? value : undefined
  return name === 'constructor' || value === Reflect.get(Object.prototype, name) || name.startsWith('__')
    ? undefined
    : value
}

/** `script_root` as `scriptRoot`. */
function camelCase(name: string): string {
  return name.replace(/(?<=[a-z\d])_([a-z])/g, (_, letter: string) => letter.toUpperCase())
}
