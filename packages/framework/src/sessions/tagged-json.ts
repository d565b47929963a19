import { types } from 'node:util'
import { Markup } from '@ampoule/toolkit'

// Stored sessions outlive the code that wrote them: tags may be added, but none may change its meaning.
// A tag is an object whose one key starts with a single "$". Users' keys that start with "$" get a second one.

const MAX_DEPTH = 1000
const KINDS = new Map<string, (value: object) => boolean>([
  ['Object', (value) => Object.getPrototypeOf(value) === value.constructor.prototype],
  ['Array', Array.isArray],
  ['Date', types.isDate],
  ['Uint8Array', types.isUint8Array],
  ['Buffer', Buffer.isBuffer],
  ['Markup', (value) => value instanceof Markup],
  ['Map', types.isMap],
  ['Set', types.isSet],
])

/** Why a value can't be stored. `encodeEntry` adds the key. */
class Unstorable extends Error {}

/** Writes one session entry as a member of a JSON object. A value that wouldn't come back the same throws. */
export function encodeEntry(key: string, value: unknown): string {
  try {
    return `${encodeKey(key)}:${encode(value, 0)}`
  } catch (error) {
    if (!(error instanceof Unstorable)) throw error
    throw new TypeError(
      `The session cannot store the key ${JSON.stringify(key)}: its value holds ${error.message}. Store JSON data, dates, bytes, Markup, bigints, maps or sets.`,
    )
  }
}

function encodeKey(key: string): string {
  return JSON.stringify(key.startsWith('$') ? `$${key}` : key)
}

function encode(value: unknown, depth: number): string {
  switch (typeof value) {
    case 'string':
      return JSON.stringify(value)
    case 'boolean':
      return `${value}`
    case 'number':
      if (Object.is(value, -0)) return '{"$number":"-0"}'
      return Number.isFinite(value) ? `${value}` : `{"$number":"${value}"}`
    case 'bigint':
      return `{"$bigint":"${value}"}`
    case 'undefined':
      return '{"$undefined":null}'
    case 'object':
      return value === null ? 'null' : encodeObject(value, depth + 1)
    default:
      throw new Unstorable(`a ${typeof value}`)
  }
}

function encodeObject(value: object, depth: number): string {
  if (depth > MAX_DEPTH) throw new Unstorable(`itself, or is nested more than ${MAX_DEPTH} deep`)
  switch (kindOf(value)) {
    case 'Object':
      return encodeMembers(value, depth)
    case 'no prototype':
      return `{"$dict":${encodeMembers(value, depth)}}`
    case 'Array':
      return encodeArray(value as unknown[], depth)
    case 'Date':
      if (Number.isNaN(Number(value))) throw new Unstorable('an invalid date')
      return `{"$date":"${(value as Date).toISOString()}"}`
    case 'Uint8Array':
      return `{"$bytes":"${Buffer.from(value as Uint8Array).toString('base64')}"}`
    case 'Buffer':
      return `{"$buffer":"${(value as Buffer).toString('base64')}"}`
    case 'Markup':
      return `{"$markup":${JSON.stringify(String(value))}}`
    case 'Map':
      return `{"$map":${encodeArray([...(value as Map<unknown, unknown>)], depth)}}`
    case 'Set':
      return `{"$set":${encodeArray([...(value as Set<unknown>)], depth)}}`
    default:
      throw new Unstorable(`an instance of ${value.constructor?.name || 'a class'}`)
  }
}

/** The built-in class of `value`. An instance of a subclass has none, since it would come back without its class. */
function kindOf(value: object): string | undefined {
  const prototype: unknown = Object.getPrototypeOf(value)
  if (prototype === Object.prototype) return 'Object'
  if (prototype === null) return 'no prototype'
  // By name and not by identity: test runners have globals of their own, and fake clocks replace Date.
  const name = value.constructor?.name
  return KINDS.get(name)?.(value) ? name : undefined
}

function encodeMembers(object: object, depth: number): string {
  for (const symbol of Object.getOwnPropertySymbols(object)) {
    if (Object.prototype.propertyIsEnumerable.call(object, symbol)) throw new Unstorable('a symbol as a key')
  }
  let members = ''
  for (const key of Object.keys(object)) {
    members += `${members && ','}${encodeKey(key)}:${encode((object as Record<string, unknown>)[key], depth)}`
  }
  return `{${members}}`
}

function encodeArray(array: unknown[], depth: number): string {
  // Indexes are listed first and in order, so the last key shows whether there are any others.
  const keys = Object.keys(array)
  if (keys.length !== array.length || (keys.length > 0 && keys.at(-1) !== `${array.length - 1}`)) {
    throw new Unstorable('an array with gaps or named properties')
  }
  let items = ''
  for (const item of array) items += `${items && ','}${encode(item, depth)}`
  return `[${items}]`
}

/** Reads the entries of a parsed JSON object whose members `encodeEntry` wrote. An unknown tag throws. */
export function decodeEntries(object: object): Map<string, unknown> {
  const entries = new Map<string, unknown>()
  for (const key of Object.keys(object)) {
    entries.set(key.startsWith('$') ? key.slice(1) : key, decode((object as Record<string, unknown>)[key]))
  }
  return entries
}

function decode(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value
  if (Array.isArray(value)) return value.map(decode)
  const [first] = Object.keys(value)
  if (first?.startsWith('$') && !first.startsWith('$$')) {
    return decodeTag(first, (value as Record<string, unknown>)[first])
  }
  return Object.fromEntries(decodeEntries(value))
}

function decodeTag(tag: string, content: unknown): unknown {
  switch (tag) {
    case '$undefined':
      return undefined
    case '$number':
      return Number(content)
    case '$bigint':
      return BigInt(content as string)
    case '$date':
      return new Date(content as string)
    case '$bytes':
      return new Uint8Array(Buffer.from(content as string, 'base64'))
    case '$buffer':
      return Buffer.from(content as string, 'base64')
    case '$markup':
      return new Markup(content as string)
    case '$dict':
      return Object.setPrototypeOf(Object.fromEntries(decodeEntries(content as object)), null)
    case '$map':
      return new Map(decode(content) as [unknown, unknown][])
    case '$set':
      return new Set(decode(content) as unknown[])
    default:
      throw new TypeError(`A stored session has the unknown tag ${JSON.stringify(tag)}.`)
  }
}
