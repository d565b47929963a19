import { Markup } from '@ampoule/toolkit'
import { add } from '../runtime/arithmetic.js'
import { applyNamed, builtins, type CallSite } from '../runtime/calls.js'
import { lengthOf, MAX_GENERATED_ITEMS, slice, toList } from '../runtime/collections.js'
import { compare, equals } from '../runtime/comparison.js'
import { entriesOf, hashOf, plainKey } from '../runtime/dicts.js'
import { getItem } from '../runtime/members.js'
import { represent, toHtml, toText } from '../runtime/printing.js'
import {
  type Dict,
  expectInteger,
  expectNumber,
  expectText,
  fail,
  hasOwnEquality,
  isAbsent,
  isMapping,
  isSafe,
  isText,
  isTruthy,
  isUndefined,
  kindOf,
  orStrict,
  tuple,
} from '../runtime/values.js'

type Key = (item: unknown) => unknown

/** Jinja's filters for lists and dicts. Those that Jinja makes lazy give lists here. */
export const LIST_FILTERS = builtins({
  'list(value)': (value: unknown) => [...toList(value)],
  'length(obj)': lengthOf,
  'first(seq)': (value: unknown) => toList(value)[0],
  'last(seq)': (value: unknown) => toList(value).at(-1),
  'random(seq)'(value: unknown): unknown {
    const items = toList(value)
    return items[Math.floor(Math.random() * items.length)]
  },
  'reverse(value)': (value: unknown) =>
    isText(value) ? slice(value, null, null, -1) : toList(value).toReversed(),
  'items(value)': (value: unknown) => (isUndefined(value) ? [] : pairsIn(value)),

  'join(value, d?, attribute?)'(value: unknown, separator: unknown = '', attribute: unknown): unknown {
    const items = toList(value).map(reader(this, attribute))
    if (!this.autoescape || !(isSafe(separator) || items.some(isSafe)))
      return items.map(toText).join(toText(separator))
    return new Markup(items.map(toHtml).join(toHtml(separator)))
  },

  'sum(iterable, attribute?, start?)'(value: unknown, attribute: unknown, start: unknown = 0): unknown {
    return toList(value)
      .map(reader(this, attribute))
      .reduce((total, item) => add(total, item), start)
  },
  'min(value, case_sensitive?, attribute?)': extreme(-1),
  'max(value, case_sensitive?, attribute?)': extreme(1),

  'sort(value, reverse?, case_sensitive?, attribute?)'(
    value: unknown,
    reverse: unknown,
    caseSensitive: unknown,
    attribute: unknown,
  ): unknown[] {
    const paths = isText(attribute) ? String(attribute).split(',') : [attribute]
    const keys = paths.map((path) => folded(reader(this, path), caseSensitive))
    return sorted(toList(value), (item) => keys.map((key) => key(item)), isTruthy(reverse))
  },

  'dictsort(value, case_sensitive?, by?, reverse?)'(
    value: unknown,
    caseSensitive: unknown,
    by: unknown = 'key',
    reverse: unknown,
  ): unknown[] {
    if (by !== 'key' && by !== 'value') fail('dictsort sorts by key or by value')
    return sorted(
      pairsIn(value),
      folded(reader(this, by === 'key' ? 0 : 1), caseSensitive),
      isTruthy(reverse),
    )
  },

  'unique(value, case_sensitive?, attribute?)'(
    value: unknown,
    caseSensitive: unknown,
    attribute: unknown,
  ): unknown {
    const key = folded(reader(this, attribute), caseSensitive)
    const seen = new Set<unknown>()
    return toList(value).filter((item) => {
      const value = plainKey(key(item))
      if (hasOwnEquality(value) && [...seen].some((other) => equals(value, other))) return false
      const { size } = seen
      return seen.add(identity(value)).size > size
    })
  },

  'groupby(value, attribute, default?, case_sensitive?)'(
    value: unknown,
    attribute: unknown,
    fallback: unknown,
    caseSensitive: unknown,
  ): unknown[] {
    const read = reader(this, attribute, fallback)
    const key = folded(read, caseSensitive)
    const groups: unknown[][] = []
    for (const item of sorted(toList(value), key, false)) {
      const group = groups.at(-1)
      if (group && equals(key(group[0]), key(item))) group.push(item)
      else groups.push([item])
    }
    return groups.map((list) => tuple(Object.assign([read(list[0]), list], { grouper: read(list[0]), list })))
  },

  'batch(value, linecount, fill_with?)'(value: unknown, linecount: unknown, filler: unknown): unknown[] {
    const [items, size] = [toList(value), expectNumber(linecount, 'linecount')]
    // Jinja starts a row when the last one's length equals the count, which a fraction never does.
    if (items.length === 0) return []
    if (size === 0) return [[], [...items]]
    if (size < 0 || !Number.isInteger(size)) return [[...items]]
    if (!isAbsent(filler)) count(size, 'linecount')
    return Array.from({ length: Math.ceil(items.length / size) }, (_, row) =>
      filled(items.slice(row * size, (row + 1) * size), size, filler),
    )
  },

  'slice(value, slices, fill_with?)'(value: unknown, slices: unknown, filler: unknown): unknown[] {
    const [items, columns] = [toList(value), count(slices, 'slices')]
    const shortest = Math.floor(items.length / columns)
    const start = (column: number): number => column * shortest + Math.min(column, items.length % columns)
    return Array.from({ length: columns }, (_, column) =>
      filled(items.slice(start(column), start(column + 1)), shortest + 1, filler),
    )
  },

  'map(value, *args, **kwargs)'(value: unknown, [name, ...args]: unknown[], keywords: Dict): unknown[] {
    const items = itemsIfAny(value)
    if (name !== undefined) {
      const results = items.map(applier('filters', this, name, args, keywords))
      return this.strict ? results.map((result) => orStrict(result, `An item's ${toText(name)}`)) : results
    }
    const { attribute, default: fallback, ...others } = keywords
    if (attribute === undefined || isTruthy(others))
      fail("map takes a filter's name, or attribute and default")
    return items.map(reader(this, attribute, fallback))
  },

  'select(value, *args, **kwargs)': selector(true, false),
  'reject(value, *args, **kwargs)': selector(false, false),
  'selectattr(value, *args, **kwargs)': selector(true, true),
  'rejectattr(value, *args, **kwargs)': selector(false, true),
})

/** As in Jinja, `map` and `select` take any false value for an empty list. */
function itemsIfAny(value: unknown): readonly unknown[] {
  return isTruthy(value) ? toList(value) : []
}

function pairsIn(value: unknown): (readonly unknown[])[] {
  return isMapping(value) ? entriesOf(value) : fail(`Expected a dict but got ${kindOf(value)}`)
}

/** Reads an item's attribute, which may be a path such as `author.tags.0`. With none, gives the item. */
function reader(site: CallSite, attribute: unknown, fallback?: unknown): Key {
  if (isAbsent(attribute)) return (item) => item
  const steps = isText(attribute) ? String(attribute).split('.') : [attribute]
  const keys = steps.map((step) => (typeof step === 'string' && /^\d+$/.test(step) ? Number(step) : step))
  const spelling = `A step on the way to ${toText(attribute)}`
  return (item) =>
    keys.reduce((holder, key) => {
      const found = getItem(holder, key, spelling)
      if (!isUndefined(found)) return found
      if (!isAbsent(fallback)) return fallback
      return site.strict ? orStrict(found, `An item's ${toText(attribute)}`) : found
    }, item)
}

function folded(key: Key, caseSensitive: unknown): Key {
  if (isTruthy(caseSensitive)) return key
  return (item) => {
    const value = key(item)
    return isText(value) ? String(value).toLowerCase() : value
  }
}

/** What a `Set` can tell `value` by: equal lists and dates have the same identity. */
function identity(value: unknown): unknown {
  const hash = hashOf(value)
  return Array.isArray(hash) ? `:${represent(value)}` : hash
}

function sorted(items: readonly unknown[], key: Key, reverse: boolean): unknown[] {
  return items
    .map((item) => ({ item, key: key(item) }))
    .sort((a, b) => (reverse ? compare(b.key, a.key) : compare(a.key, b.key)))
    .map(({ item }) => item)
}

function extreme(
  direction: number,
): (this: CallSite, value: unknown, caseSensitive: unknown, attribute: unknown) => unknown {
  return function pick(value, caseSensitive, attribute) {
    const key = folded(reader(this, attribute), caseSensitive)
    const items = toList(value)
    if (items.length === 0) return undefined
    return items.reduce((best, item) => (compare(key(item), key(best)) * direction > 0 ? item : best))
  }
}

function count(value: unknown, role: string): number {
  const number = expectInteger(value, role)
  return number > 0 && number <= MAX_GENERATED_ITEMS
    ? number
    : fail(`${role} must be from 1 to ${MAX_GENERATED_ITEMS}`)
}

function filled(items: unknown[], length: number, filler: unknown): unknown[] {
  while (!isAbsent(filler) && items.length < length) items.push(filler)
  return items
}

function applier(
  kind: 'filters' | 'tests',
  site: CallSite,
  name: unknown,
  args: unknown[],
  keywords: Dict,
): Key {
  const given = isTruthy(keywords) ? keywords : undefined
  return (item) =>
    applyNamed(kind, expectText(name, `The name of one of the ${kind}`), site, [item, ...args], given)
}

function selector(
  wanted: boolean,
  byAttribute: boolean,
): (this: CallSite, value: unknown, args: unknown[], keywords: Dict) => unknown[] {
  return function select(value, args, keywords) {
    const read = reader(this, byAttribute ? (args[0] ?? fail("The attribute's name is missing")) : undefined)
    const [name, ...rest] = args.slice(byAttribute ? 1 : 0)
    const test: Key = name === undefined ? (item) => item : applier('tests', this, name, rest, keywords)
    return itemsIfAny(value).filter((item) => isTruthy(test(read(item))) === wanted)
  }
}
