import { Markup } from '@ampoule/toolkit'
import { add } from './arithmetic.js'
import { builtins, type CallSite, call } from './calls.js'
import { lengthOf, pairsOf, toList } from './collections.js'
import { compare, equals, isIn } from './comparison.js'
import { CalendarDate, isoWeek, isoWeekday, replaceFields, strftime, timeText } from './dates.js'
import { deleteKey, entriesOf, hasKey, keysOf, makeDict, plainKey, putKey, valueAt } from './dicts.js'
import { readFloat, readInteger, toFloat } from './numbers.js'
import { represent, toHtml, toText } from './printing.js'
import { boundMember, readItem } from './properties.js'
import {
  type Dict,
  expectInteger,
  expectText,
  fail,
  isAbsent,
  isMapping,
  isSafe,
  isTruthy,
  isTuple,
  kindOf,
  required,
  tuple,
} from './values.js'

/** The methods of Python's lists. */
export const LIST_METHODS = builtins({
  'index(self, value, start?, stop?)'(
    self: unknown[],
    value: unknown,
    start: unknown = 0,
    stop: unknown,
  ): number {
    const before = self.slice(0, expectInteger(start, 'start')).length
    return before + indexOf(self.slice(before, expectInteger(stop ?? self.length, 'stop')), value)
  },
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
  'sort(self, reverse?, key?)'(self: unknown[], reverse: unknown, key: unknown): null {
    const keyOf = (item: unknown): unknown => (isAbsent(key) ? item : call(key, 'key', this, [item]))
    const direction = isTruthy(reverse) ? -1 : 1
    return change(self, () => self.sort((a, b) => direction * compare(keyOf(a), keyOf(b))))
  },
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

/** The reading methods of Python's dicts. They go before a map-like object's own. */
export const MAPPING_METHODS = builtins({
  'keys(self)': keysOf,
  'values(self)': (self: object) => entriesOf(self).map(([, value]) => value),
  'items(self, multi?)': (self: object, multi: unknown) =>
    isTruthy(multi)
      ? keysOf(self).flatMap((key) => allAt(self, key).map((value) => tuple([key, value])))
      : entriesOf(self),
  'get(self, key, default?, type?)'(
    self: object,
    key: unknown,
    fallback: unknown = null,
    type: unknown,
  ): unknown {
    const value = convert(this, valueAt(self, key), type)
    return value === undefined ? fallback : value
  },
})

/** The methods that Werkzeug's `MultiDict` adds. */
export const MULTI_DICT_METHODS = builtins({
  'lists(self)': (self: object) => keysOf(self).map((key) => tuple([key, allAt(self, key)])),
  'to_dict(self, flat?)': (self: object, flat: unknown = true) =>
    makeDict(isTruthy(flat) ? entriesOf(self) : keysOf(self).map((key) => [key, allAt(self, key)])),
  'getlist(self, key, type?)'(self: object, key: unknown, type: unknown): unknown[] {
    return allAt(self, key)
      .map((value) => convert(this, value, type))
      .filter((value) => value !== undefined)
  },
})

/** Werkzeug's methods that change a `MultiDict`, such as a copy of `request.args`. */
export const MULTI_DICT_CHANGES = builtins({
  'add(self, key, value)'(self: object, key: unknown, value: unknown): null {
    append(self, key, [value])
    return null
  },
  'setlist(self, key, values)'(self: object, key: unknown, given: unknown): null {
    const values = [...toList(given)]
    if (values.length === 0) deleteKey(self, key)
    else putKey(self, key, values.shift())
    append(self, key, values)
    return null
  },
  'poplist(self, key)'(self: object, key: unknown): unknown[] {
    const values = allAt(self, key)
    deleteKey(self, key)
    return values
  },
})

function append(mapping: object, key: unknown, values: unknown[]): void {
  const { append: method } = mapping as Dict
  if (typeof method !== 'function')
    fail(`Only a MultiDict has several values for a key, not ${kindOf(mapping)}`)
  for (const value of values) method.call(mapping, plainKey(key), value)
}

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
    for (const [key, value] of [...sources, keywords].flatMap(pairsOf)) putKey(self, key, value)
    return null
  },
  'setdefault(self, key, default?)'(self: object, key: unknown, fallback: unknown = null): unknown {
    if (!hasKey(self, key)) putKey(self, key, fallback)
    return valueAt(self, key)
  },
  'pop(self, key, *args)'(self: object, key: unknown, fallback: unknown[]): unknown {
    if (!hasKey(self, key))
      return fallback.length > 0 ? fallback[0] : fail(`The dict has no key ${represent(key)}`)
    const value = valueAt(self, key)
    deleteKey(self, key)
    return value
  },
  'popitem(self)'(self: object): unknown {
    const last = entriesOf(self).at(-1) ?? fail('The dict has no item to pop')
    deleteKey(self, last[0])
    return last
  },
  'clear(self)'(self: object): null {
    for (const key of keysOf(self)) deleteKey(self, key)
    return null
  },
})

/** The methods of Python's numbers. */
export const NUMBER_METHODS = builtins({
  'is_integer(self)': (self: unknown) => Number.isInteger(Number(self)),
})

/** The methods of Python's `datetime`, for a `Date` read in UTC. */
export const DATE_METHODS = builtins({
  'strftime(self, format)': (self: Date, format: unknown) => strftime(self, expectText(format, 'format')),
  'isoformat(self, sep?, timespec?)'(
    self: Date,
    separator: unknown = 'T',
    timespec: unknown = 'auto',
  ): string {
    if (self instanceof CalendarDate) return strftime(self, '%F')
    return `${strftime(self, '%F')}${expectText(separator, 'sep')}${timeText(self, expectText(timespec, 'timespec'))}+00:00`
  },
  'time(self)': (self: Date) => timeText(self, 'auto'),
  'replace(self, year?, month?, day?, hour?, minute?, second?, microsecond?)': replaceFields,
  'timestamp(self)': (self: Date) => toFloat(self.getTime() / 1000),
  'weekday(self)': (self: Date) => isoWeekday(self) - 1,
  'isoweekday(self)': isoWeekday,
  'isocalendar(self)'(self: Date): unknown {
    const [[year, week], weekday] = [isoWeek(self), isoWeekday(self)]
    return tuple(Object.assign([year, week, weekday], { year, week, weekday }))
  },
  'date(self)': (self: Date) => new CalendarDate(new Date(self).setUTCHours(0, 0, 0, 0)),
})

/** The special methods that templates call by name, mostly because Jinja has no statement for `d[key] = value`. */
export const SPECIAL_METHODS = builtins({
  '__getitem__(self, key)': (self: unknown, key: unknown) =>
    required(self === null ? undefined : readItem(self, key), `The item ${represent(key)}`),
  '__setitem__(self, key, value)'(self: unknown, key: unknown, value: unknown): null {
    if (Array.isArray(self)) return change(self, () => self.splice(existingIndex(self, key), 1, value))
    putKey(expectMapping(self), key, value)
    return null
  },
  '__delitem__(self, key)'(self: unknown, key: unknown): null {
    if (Array.isArray(self)) return change(self, () => self.splice(existingIndex(self, key), 1))
    if (!hasKey(expectMapping(self), key)) fail(`The dict has no key ${represent(key)}`)
    deleteKey(expectMapping(self), key)
    return null
  },
  '__getattribute__(self, name)': (self: unknown, name: unknown) =>
    required(self === null ? undefined : boundMember(self, expectText(name, 'name')), toText(name)),
  '__contains__(self, item)': (self: unknown, item: unknown) => isIn(item, self),
  '__len__(self)': lengthOf,
  '__iter__(self)': (self: unknown) => [...toList(self)],
  '__str__(self)': toText,
  '__repr__(self)': (self: unknown) => represent(self),
  '__html__(self)': (self: unknown) =>
    isSafe(self) ? new Markup(toHtml(self)) : fail(`There is no __html__ in ${kindOf(self)}`),
  '__eq__(self, other)': equals,
  '__ne__(self, other)': (self: unknown, other: unknown) => !equals(self, other),
  '__add__(self, other)': add,
  '__call__(self, *args, **kwargs)'(self: unknown, args: unknown[], keywords: Dict): unknown {
    return call(self, 'The value', this, args, isTruthy(keywords) ? keywords : undefined)
  },
})

function existingIndex(list: unknown[], given: unknown): number {
  const index = expectInteger(given, 'index')
  return index < list.length && index >= -list.length ? index : fail(`The list has no item ${index}`)
}

function expectMapping(value: unknown): object {
  return isMapping(value)
    ? value
    : fail(`Only a list's or a dict's items can be changed, not those of ${kindOf(value)}`)
}
