import { builtins, type CallSite, call } from '../runtime/calls.js'
import {
  entriesOf,
  hasKey,
  keysOf,
  makeDict,
  pairsOf,
  plainKey,
  toList,
  valueAt,
} from '../runtime/collections.js'
import { compare, equals } from '../runtime/comparison.js'
import { strftime } from '../runtime/dates.js'
import { putProperty } from '../runtime/namespace.js'
import { readFloat, readInteger, toFloat } from '../runtime/numbers.js'
import { represent, toText } from '../runtime/printing.js'
import {
  type Dict,
  expectInteger,
  expectText,
  fail,
  isAbsent,
  isMapLike,
  isTruthy,
  isTuple,
} from '../runtime/values.js'

/** The methods of Python's lists. */
export const LIST_METHODS = builtins({
  'index(self, value)': indexOf,
  'count(self, value)': (self: unknown[], value: unknown) =>
    self.filter((item) => equals(item, value)).length,
  'copy(self)': (self: unknown[]) => [...self],
  'append(self, value)': (self: unknown[], value: unknown) => change(self, () => self.push(value)),
  'extend(self, values)': (self: unknown[], values: unknown) =>
    change(self, () => {
      for (const value of [...toList(values)]) self.push(value)
    }),
  'insert(self, index, value)': (self: unknown[], index: unknown, value: unknown) =>
    change(self, () => self.splice(expectInteger(index, 'index'), 0, value)),
  'remove(self, value)': (self: unknown[], value: unknown) =>
    change(self, () => self.splice(indexOf(self, value), 1)),
  'clear(self)': (self: unknown[]) => change(self, () => self.splice(0)),
  'reverse(self)': (self: unknown[]) => change(self, () => self.reverse()),
  'sort(self, reverse?)': (self: unknown[], reverse: unknown) =>
    change(self, () => self.sort(isTruthy(reverse) ? (a, b) => compare(b, a) : compare)),
  'pop(self, index?)'(self: unknown[], given: unknown = -1): unknown {
    const index = expectInteger(given, 'index')
    if (index >= self.length || index < -self.length) fail(`The list has no item ${index} to pop`)
    const item = self.at(index)
    change(self, () => self.splice(index, 1))
    return item
  },
})

function indexOf(list: unknown[], value: unknown): number {
  const index = list.findIndex((item) => equals(item, value))
  return index === -1 ? fail(`${represent(value)} isn't in the list`) : index
}

function change(list: unknown[], edit: () => unknown): null {
  if (isTuple(list)) fail("A tuple or frozen array can't be changed")
  edit()
  return null
}

/** The reading methods of Python's dicts and Werkzeug's `MultiDict`. They go before a map-like object's own. */
export const MAPPING_METHODS = builtins({
  'keys(self)': keysOf,
  'values(self)': (self: object) => entriesOf(self).map(([, value]) => value),
  'items(self, multi?)': (self: object, multi: unknown) =>
    isTruthy(multi)
      ? keysOf(self).flatMap((key) => allAt(self, key).map((value) => [key, value]))
      : entriesOf(self),
  'lists(self)': (self: object) => keysOf(self).map((key) => [key, allAt(self, key)]),
  'to_dict(self, flat?)': (self: object, flat: unknown = true) =>
    makeDict(isTruthy(flat) ? entriesOf(self) : keysOf(self).map((key) => [key, allAt(self, key)])),
  'get(self, key, default?, type?)'(
    self: object,
    key: unknown,
    fallback: unknown = null,
    type: unknown,
  ): unknown {
    const value = convert(this, valueAt(self, key), type)
    return value === undefined ? fallback : value
  },
  'getlist(self, key, type?)'(self: object, key: unknown, type: unknown): unknown[] {
    return allAt(self, key)
      .map((value) => convert(this, value, type))
      .filter((value) => value !== undefined)
  },
})

function allAt(mapping: object, key: unknown): unknown[] {
  if (!hasKey(mapping, key)) return []
  const { getAll } = mapping as Dict
  return typeof getAll === 'function' ? getAll.call(mapping, plainKey(key)) : [valueAt(mapping, key)]
}

/** Applies `type=int` and the like. A value that can't be converted is `undefined`. */
function convert(site: CallSite, value: unknown, type: unknown): unknown {
  if (value === undefined || isAbsent(type)) return value
  if (type === 'str') return toText(value)
  if (type === 'int') return readInteger(toText(value))
  if (type !== 'float') return call(type, 'type', site, [value])
  const number = readFloat(toText(value))
  return number === undefined ? undefined : toFloat(number)
}

/** The other methods of Python's dicts, for objects that have none of that name. */
export const DICT_METHODS = builtins({
  'copy(self)': (self: object) => makeDict(entriesOf(self)),
  'update(self, *args, **kwargs)'(self: object, sources: unknown[], keywords: Dict): null {
    for (const [key, value] of [...sources, keywords].flatMap(pairsOf)) put(self, key, value)
    return null
  },
  'setdefault(self, key, default?)'(self: object, key: unknown, fallback: unknown = null): unknown {
    if (!hasKey(self, key)) put(self, key, fallback)
    return valueAt(self, key)
  },
  'pop(self, key, *args)'(self: object, key: unknown, fallback: unknown[]): unknown {
    if (!hasKey(self, key))
      return fallback.length > 0 ? fallback[0] : fail(`The dict has no key ${represent(key)}`)
    const value = valueAt(self, key)
    remove(self, key)
    return value
  },
  'clear(self)'(self: object): null {
    for (const key of keysOf(self)) remove(self, key)
    return null
  },
})

function put(mapping: object, key: unknown, value: unknown): void {
  if (isMapLike(mapping)) (mapping as Map<unknown, unknown>).set(plainKey(key), value)
  else putProperty(mapping, toText(plainKey(key)), value)
}

function remove(mapping: object, key: unknown): void {
  if (isMapLike(mapping)) (mapping as Map<unknown, unknown>).delete(plainKey(key))
  else delete (mapping as Dict)[toText(plainKey(key))]
}

/** The methods of Python's `datetime`, for a `Date` read in UTC. */
export const DATE_METHODS = builtins({
  'strftime(self, format)': (self: Date, format: unknown) => strftime(self, expectText(format, 'format')),
  'isoformat(self)': (self: Date) =>
    strftime(self, self.getUTCMilliseconds() ? '%FT%T.%f+00:00' : '%FT%T+00:00'),
  'timestamp(self)': (self: Date) => toFloat(self.getTime() / 1000),
  'weekday(self)': (self: Date) => (self.getUTCDay() + 6) % 7,
})
