import { types } from 'node:util'
import { checkOptions, Markup } from '@ampoule/toolkit'

// Stored sessions outlive the code that wrote them: tags may be added, but none may change its meaning.
// A tag is an object whose one key starts with a single "$". Users' keys that start with "$" get a second one.

const MAX_DEPTH = 1000
const STORABLE = 'JSON data, dates, bytes, Markup, bigints, maps or sets'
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

/** What the name of a registered tag starts with in stored data, which keeps it apart from the built-in tags. */
const REGISTERED = '$tag:'

/** Teaches a session store one more kind of value. */
export interface JSONTag<Value extends object = object, Json = unknown> {
  /** The tag's name in stored data. Keep it for as long as such data may exist. */
  readonly key: string
  /** Whether an object is of this kind. */
  check(value: object): boolean
  /** What to store in its place: anything that a session can hold. */
  toJson(value: Value): Json
  /** The value again, from what `toJson` gave. */
  fromJson(json: Json): Value
}

/** The tags of one session store, which let its sessions hold instances of your own classes. */
export class TaggedJSONSerializer {
  readonly #tags = new Map<string, JSONTag>()

  /** The registered tags by key, in the order in which they are tried. */
  get tags(): ReadonlyMap<string, JSONTag> {
    return this.#tags
  }

  /** Adds a tag. It is tried after those added earlier and before the built-in ones. `force` lets it replace one. */
  register<Value extends object, Json>(tag: JSONTag<Value, Json>, options: { force?: boolean } = {}): void {
    checkOptions('TaggedJSONSerializer.register', options, { force: true })
    const hasMethods = [tag?.check, tag?.toJson, tag?.fromJson].every(
      (method) => typeof method === 'function',
    )
    if (!hasMethods || typeof tag.key !== 'string' || tag.key === '') {
      throw new TypeError('A session tag is an object with a key and the methods check, toJson and fromJson.')
    }
    if (this.#tags.has(tag.key) && !options.force) {
      throw new Error(
        `The session tag ${JSON.stringify(tag.key)} is already registered. To replace it, pass { force: true }.`,
      )
    }
    this.#tags.set(tag.key, tag)
  }
}

type Tags = ReadonlyMap<string, JSONTag> | undefined

/** Stands in for a stored value whose tag only another version of the app has registered, and is written back as it came. */
class UnknownTag {
  readonly key: string
  readonly json: string

  constructor(key: string, content: unknown) {
    this.key = key
    this.json = JSON.stringify({ [REGISTERED + key]: content })
  }
}

/** Thrown with the reason why a value can't be stored. The caller adds which value it was. */
class Unstorable extends Error {}

/** Thrown when a registered tag's `fromJson` fails. */
class RefusedByTag extends Error {}

/** Writes one session entry as a member of a JSON object. A value that wouldn't come back the same throws. */
export function encodeEntry(
  key: string,
  value: unknown,
  serializer: TaggedJSONSerializer | undefined,
): string {
  try {
    return `${encodeKey(key)}:${encode(value, serializer?.tags, 0)}`
  } catch (error) {
    if (!(error instanceof Unstorable)) throw error
    throw new TypeError(
      `The session cannot store the key ${JSON.stringify(key)}: its value holds ${error.message}. Store ${STORABLE}, or register a tag with the store's serializer.`,
    )
  }
}

/** Writes `value` as JSON with the built-in tags. One that wouldn't come back the same throws an error that starts with `refusal`. */
export function encodeValue(value: unknown, refusal: string): string {
  try {
    return encode(value, undefined, 0)
  } catch (error) {
    throw error instanceof Unstorable
      ? new TypeError(`${refusal}: it holds ${error.message}. Use ${STORABLE}.`)
      : error
  }
}

function encodeKey(key: string): string {
  return JSON.stringify(key.startsWith('$') ? `$${key}` : key)
}

function encode(value: unknown, tags: Tags, depth: number): string {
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
      return value === null ? 'null' : encodeObject(value, tags, depth + 1)
    default:
      throw new Unstorable(`a ${typeof value}`)
  }
}

function encodeObject(value: object, tags: Tags, depth: number): string {
  if (depth > MAX_DEPTH) throw new Unstorable(`itself, or is nested more than ${MAX_DEPTH} deep`)
  if (value instanceof UnknownTag) return value.json
  for (const tag of tags?.values() ?? []) {
    if (tag.check(value))
      return `{${JSON.stringify(REGISTERED + tag.key)}:${encode(tag.toJson(value), tags, depth)}}`
  }
  switch (kindOf(value)) {
    case 'Object':
      return encodeMembers(value, tags, depth)
    case 'no prototype':
      return `{"$dict":${encodeMembers(value, tags, depth)}}`
    case 'Array':
      return encodeArray(value as unknown[], tags, depth)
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
      return `{"$map":${encodeArray([...(value as Map<unknown, unknown>)], tags, depth)}}`
    case 'Set':
      return `{"$set":${encodeArray([...(value as Set<unknown>)], tags, depth)}}`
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

function encodeMembers(object: object, tags: Tags, depth: number): string {
  for (const symbol of Object.getOwnPropertySymbols(object)) {
    if (Object.prototype.propertyIsEnumerable.call(object, symbol)) throw new Unstorable('a symbol as a key')
  }
  let members = ''
  for (const key of Object.keys(object)) {
    members += `${members && ','}${encodeKey(key)}:${encode((object as Record<string, unknown>)[key], tags, depth)}`
  }
  return `{${members}}`
}

function encodeArray(array: unknown[], tags: Tags, depth: number): string {
  // Indexes are listed first and in order, so the last key shows whether there are any others.
  const keys = Object.keys(array)
  if (keys.length !== array.length || (keys.length > 0 && keys.at(-1) !== `${array.length - 1}`)) {
    throw new Unstorable('an array with gaps or named properties')
  }
  let items = ''
  for (const item of array) items += `${items && ','}${encode(item, tags, depth)}`
  return `[${items}]`
}

/**
 * Reads the entries of a parsed JSON object whose members `encodeEntry` wrote, or gives `undefined` if something else
 * wrote them. An entry that a registered tag fails to read is left out, so that it can't fail every later request.
 */
export function decodeSessionEntries(
  data: object,
  serializer: TaggedJSONSerializer | undefined,
): Map<string, unknown> | undefined {
  const entries = new Map<string, unknown>()
  for (const key of Object.keys(data)) {
    try {
      entries.set(decodeKey(key), decodeValue((data as Record<string, unknown>)[key], serializer?.tags))
    } catch (error) {
      if (!(error instanceof RefusedByTag)) return undefined
    }
  }
  return entries
}

/** Reads the parsed form of what `encodeValue` wrote. A built-in tag of a later release throws. */
export function decodeValue(value: unknown, tags?: Tags): unknown {
  if (typeof value !== 'object' || value === null) return value
  if (Array.isArray(value)) return value.map((item) => decodeValue(item, tags))
  const [first] = Object.keys(value)
  if (!first?.startsWith('$') || first.startsWith('$$')) return decodeMembers(value, tags)
  const content = (value as Record<string, unknown>)[first]
  return first.startsWith(REGISTERED)
    ? decodeRegisteredTag(first.slice(REGISTERED.length), content, tags)
    : decodeBuiltInTag(first, content, tags)
}

function decodeKey(key: string): string {
  return key.startsWith('$') ? key.slice(1) : key
}

function decodeMembers(object: object, tags: Tags): object {
  return Object.fromEntries(
    Object.entries(object).map(([key, item]) => [decodeKey(key), decodeValue(item, tags)]),
  )
}

function decodeRegisteredTag(key: string, content: unknown, tags: Tags): unknown {
  const tag = tags?.get(key)
  if (!tag) return new UnknownTag(key, content)
  const json = decodeValue(content, tags)
  try {
    return tag.fromJson(json)
  } catch {
    throw new RefusedByTag()
  }
}

function decodeBuiltInTag(tag: string, content: unknown, tags: Tags): unknown {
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
      return Object.setPrototypeOf(decodeMembers(content as object, tags), null)
    case '$map':
      return new Map(decodeValue(content, tags) as [unknown, unknown][])
    case '$set':
      return new Set(decodeValue(content, tags) as unknown[])
    default:
      throw new TypeError(`Stored data has the unknown tag ${JSON.stringify(tag)}.`)
  }
}
