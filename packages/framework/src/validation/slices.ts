// Cuts a large JSON value into slices that a schema can check one at a time. A slice has the shape of the whole value,
// so that each member meets its own part of the schema, but holds only a run of the members of each large container.

type Key = string | number
type Container = Record<Key, unknown>

/** An object weighs more than other values, since a schema can find an issue for each key that it lacks. */
const OBJECT_WEIGHT = 10
/** A slice is full at this weight: 1,000 empty objects, or 10,000 numbers. A heavier container is large. */
const SLICE_WEIGHT = 10_000
/** Members of up to this many values are shown to every slice, since they may say which branch of a union applies. */
const CONTEXT_VALUES = 30
const CONTEXT_STRING_LENGTH = 256
/** This many items at the start of an array keep their places in every slice, since it may be a tuple. */
const TUPLE_LENGTH = 8
/** An object with more keys is likely to meet a record's schema, which may make many issues for each. */
const MANY_KEYS = 100
/** What lies deeper is not looked at, so that the stack holds even if the limit on depth is lifted. */
const MAX_DEPTH = 1000

/** Stands for what a slice leaves out. No JSON has it, so a schema refuses it. */
const GAP = Symbol('left out')
const GAP_KEY = '\0'

/** A large container, and how far it has been sliced. */
interface Cursor {
  source: Container
  /** The keys of an object. An array has none. */
  keys: string[] | undefined
  length: number
  next: number
  /** The members that have been shown as context, and whether each was small enough. */
  isSmall: Map<Key, boolean>
}

/** The members of a large container from `start` up to `end`. Those that are large themselves are in `inner`. */
export interface Slice {
  container: Cursor
  start: number
  end: number
  inner: Map<Key, Slice>
  /** The keys from `start` up to `end`, once they have been needed. */
  keySet?: Set<string>
}

/** The slices of `value`, in order, or `undefined` if it is not large. */
export function slicesOf(value: unknown): Iterable<Slice> | undefined {
  const cursors = new Map<unknown, Cursor>()
  weigh(value, cursors)
  const root = cursors.get(value)
  return root && slicesFrom(root, cursors)
}

function* slicesFrom(root: Cursor, cursors: Map<unknown, Cursor>): Generator<Slice> {
  while (root.next < root.length) yield nextSlice(root, cursors, { left: SLICE_WEIGHT })
}

/** Whether `value` has more than `limit` values, at any depth. Each member of an object with many keys counts as ten. */
export function hasMoreValuesThan(value: unknown, limit: number): boolean {
  const found = [value]
  let count = 1
  for (const each of found) {
    if (!isContainer(each)) continue
    const members = Array.isArray(each) ? each : Object.values(each)
    count += members.length * (!Array.isArray(each) && members.length > MANY_KEYS ? 10 : 1)
    if (count > limit) return true
    for (const member of members) found.push(member)
  }
  return false
}

/**
 * The value that a slice stands for. It is a copy, since a schema may change its input. With `markGaps`, what is left
 * out is marked with a value that fails, so that libraries skip the refinements that need the container whole.
 */
export function toValue(slice: Slice, markGaps: boolean): unknown {
  const { container, start, end, inner } = slice
  const { source, keys, length } = container
  const member = (key: Key): unknown => {
    const innerSlice = inner.get(key)
    return innerSlice ? toValue(innerSlice, markGaps) : copy(source[key])
  }
  if (keys === undefined) {
    const items: unknown[] = []
    for (let index = 0; index < Math.min(length, TUPLE_LENGTH); index++)
      items.push(index >= start && index < end ? member(index) : asContext(container, index, markGaps))
    for (let index = Math.max(start, TUPLE_LENGTH); index < end; index++) items.push(member(index))
    if (markGaps && length > TUPLE_LENGTH) items.push(GAP)
    return items
  }
  const own = Object.fromEntries(keys.slice(start, end).map((key) => [key, member(key)]))
  if (markGaps && end - start < length) own[GAP_KEY] = GAP
  // A schema that asks for another member by name gets it, but one that lists the keys sees only the slice's.
  const isLeftOut = (key: string | symbol): key is string =>
    !Object.hasOwn(own, key) && Object.hasOwn(source, key)
  return new Proxy(own, {
    has: (_, key) => key in own || isLeftOut(key),
    get: (_, key) => (isLeftOut(key) ? asContext(container, key, markGaps) : Reflect.get(own, key)),
  })
}

/**
 * Where a path in a slice's value leads in the whole value, and whether the slice has all of what is there.
 * It gives nothing for a place that belongs to another slice.
 */
export function locate(slice: Slice, path: readonly Key[]): { path: Key[]; isWhole: boolean } | undefined {
  const found = [...path]
  let current: Slice | undefined = slice
  for (let depth = 0; current; depth++) {
    const { container, start, end, inner }: Slice = current
    const key = found[depth]
    if (key === undefined) return { path: found, isWhole: false }
    if (container.keys) {
      current.keySet ??= new Set(container.keys.slice(start, end))
      if (!current.keySet.has(String(key))) return undefined
      current = inner.get(String(key))
    } else {
      const index = Number(key) + (Number(key) < TUPLE_LENGTH ? 0 : Math.max(start - TUPLE_LENGTH, 0))
      if (!(index >= start && index < end)) return undefined
      found[depth] = index
      current = inner.get(index)
    }
  }
  return { path: found, isWhole: true }
}

/** What a slice shows of a member that belongs to another slice: a copy if it is small, and else a stand-in. */
function asContext({ source, isSmall }: Cursor, key: Key, markGaps: boolean): unknown {
  const member = source[key]
  if (typeof member === 'string') return member.slice(0, CONTEXT_STRING_LENGTH)
  if (!isSmall.has(key)) isSmall.set(key, hasRoom(member, { left: CONTEXT_VALUES }))
  if (isSmall.get(key)) return copy(member)
  if (markGaps) return GAP
  return Array.isArray(member) ? [] : {}
}

/** Whether `value` has no more values than there is `room` for, and no long string. */
function hasRoom(value: unknown, room: { left: number }): boolean {
  if (typeof value === 'string' && value.length > CONTEXT_STRING_LENGTH) return false
  if (--room.left < 0) return false
  if (!isContainer(value)) return true
  return (Array.isArray(value) ? value : Object.values(value)).every((member) => hasRoom(member, room))
}

function nextSlice(container: Cursor, cursors: Map<unknown, Cursor>, room: { left: number }): Slice {
  const slice: Slice = { container, start: container.next, end: container.next, inner: new Map() }
  while (container.next < container.length && room.left > 0) {
    const key = container.keys?.[slice.end] ?? slice.end
    const member = container.source[key]
    const large = typeof member === 'object' ? cursors.get(member) : undefined
    slice.end++
    if (large) slice.inner.set(key, nextSlice(large, cursors, room))
    else room.left -= weigh(member)
    if (!large || large.next === large.length) container.next++
  }
  return slice
}

/** The weight of `value`. Each large container in it is added to `cursors`. */
function weigh(value: unknown, cursors?: Map<unknown, Cursor>, depth = 0): number {
  if (!isContainer(value) || depth > MAX_DEPTH) return 1
  const keys = Array.isArray(value) ? undefined : Object.keys(value)
  const { length } = keys ?? (value as unknown as unknown[])
  let weight = keys ? OBJECT_WEIGHT : 1
  for (let index = 0; index < length; index++)
    weight += weigh(value[keys?.[index] ?? index], cursors, depth + 1)
  if (weight > SLICE_WEIGHT) cursors?.set(value, { source: value, keys, length, next: 0, isSmall: new Map() })
  return weight
}

function copy(value: unknown, depth = 0): unknown {
  if (!isContainer(value) || depth > MAX_DEPTH) return value
  if (Array.isArray(value)) return value.map((item) => copy(item, depth + 1))
  const members = { ...value }
  for (const key in members)
    if (typeof members[key] === 'object') members[key] = copy(members[key], depth + 1)
  return members
}

/** A custom JSON parser may also give instances of classes, which are left as they are. */
function isContainer(value: unknown): value is Container {
  if (typeof value !== 'object' || value === null) return false
  const prototype = Object.getPrototypeOf(value)
  return prototype === Object.prototype || prototype === Array.prototype || prototype === null
}
