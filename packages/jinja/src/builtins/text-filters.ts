import { Markup } from '@ampoule/toolkit'
import { builtins } from '../runtime/calls.js'
import { lengthOf, slice } from '../runtime/collections.js'
import { compare } from '../runtime/comparison.js'
import { entriesOf } from '../runtime/dicts.js'
import { isNumeric } from '../runtime/numbers.js'
import { represent, toHtml, toText } from '../runtime/printing.js'
import { className } from '../runtime/properties.js'
import { percentFormat } from '../runtime/string-format.js'
import { capitalize, center, changeText, replace, splitLines, strip, textFor } from '../runtime/text.js'
import {
  type Dict,
  expectCount,
  expectInteger,
  expectText,
  fail,
  isMapping,
  isSafe,
  isText,
  isTruthy,
  isTuple,
  tuple,
} from '../runtime/values.js'
import { wrapLine } from './wrapping.js'

/** Jinja's filters for plain text. */
export const TEXT_FILTERS = builtins({
  'string(value)': asText,
  'upper(s)': (value: unknown) => changeText(value, (text) => text.toUpperCase()),
  'lower(s)': (value: unknown) => changeText(value, (text) => text.toLowerCase()),
  'capitalize(s)': (value: unknown) => changeText(value, capitalize),
  'title(s)': (value: unknown) =>
    toText(value).replace(
      /([^-\s({[<])([^-\s({[<]*)/gu,
      (_, first: string, rest: string) => first.toUpperCase() + rest.toLowerCase(),
    ),
  'trim(value, chars?)': (value: unknown, set: unknown) =>
    changeText(value, (text) => strip(text, set, 'both')),
  'center(value, width?)': (value: unknown, width: unknown = 80) =>
    changeText(value, (text) => center(text, expectInteger(width, 'width'), ' ')),
  'wordcount(s)': (value: unknown) => toText(value).match(/[\p{L}\p{N}_]+/gu)?.length ?? 0,
  'pprint(value)': (value: unknown) => prettyPrint(value, 0, 0),

  'format(value, *args, **kwargs)'(value: unknown, args: unknown[], keywords: Dict): unknown {
    const hasKeywords = Object.keys(keywords).length > 0
    if (hasKeywords && args.length > 0) fail('format takes positional or keyword arguments, not both')
    return percentFormat(asText(value), hasKeywords ? keywords : tuple(args))
  },

  'replace(s, old, new, count?)'(value: unknown, old: unknown, added: unknown, count: unknown): unknown {
    if (!this.autoescape || ![value, old, added].some(isSafe)) {
      return replace(toText(value), toText(old), toText(added), count)
    }
    return new Markup(replace(toHtml(value), toText(old), toHtml(added), count))
  },

  'indent(s, width?, first?, blank?)'(
    value: unknown,
    width: unknown = 4,
    first: unknown,
    blank: unknown,
  ): unknown {
    const margin = isText(width)
      ? textFor(value, width)
      : ' '.repeat(Math.max(0, expectInteger(width, 'width')))
    const isIndented = (line: string, index: number): boolean =>
      index === 0 ? isTruthy(first) : line !== '' || isTruthy(blank)
    return changeText(value, (text) =>
      splitLines(`${text}\n`)
        .map((line, index) => (isIndented(line, index) ? margin + line : line))
        .join('\n'),
    )
  },

  'truncate(s, length?, killwords?, end?, leeway?)'(
    value: unknown,
    length: unknown = 255,
    killwords: unknown,
    end: unknown = '...',
    leeway: unknown,
  ): unknown {
    const limit = expectCount(length, 'length')
    const room = limit - lengthOf(end)
    if (room < 0) fail("truncate's length is shorter than its end")
    if (lengthOf(value ?? '') <= limit + expectCount(leeway ?? 5, 'leeway')) return value
    const cut = String(slice(expectText(value, "truncate's value"), 0, room))
    const kept = isTruthy(killwords) || !cut.includes(' ') ? cut : cut.slice(0, cut.lastIndexOf(' '))
    if (value instanceof Markup) return new Markup(kept + toHtml(end))
    return isSafe(end) ? new Markup(toHtml(kept) + toHtml(end)) : kept + toText(end)
  },

  'wordwrap(s, width?, break_long_words?, wrapstring?, break_on_hyphens?)'(
    value: unknown,
    width: unknown = 79,
    breakLongWords: unknown = true,
    wrapstring: unknown,
    breakOnHyphens: unknown = true,
  ): unknown {
    const options = {
      width: expectCount(width, 'width'),
      breakLongWords: isTruthy(breakLongWords),
      breakOnHyphens: isTruthy(breakOnHyphens),
    }
    if (options.width < 1) fail("wordwrap's width must be at least 1")
    const lines = splitLines(toText(value)).flatMap((line) => wrapLine(line, options))
    return changeText(wrapstring ?? '\n', (text) => lines.map((line) => textFor(wrapstring, line)).join(text))
  },
})

function asText(value: unknown): string | Markup {
  return value instanceof Markup ? value : toText(value)
}

/** Orders keys of unlike kinds by the names of their classes, as Python's `pprint` does. */
function compareKeys(a: unknown, b: unknown): number {
  const kind = (key: unknown): string => (isNumeric(key) ? 'int' : isText(key) ? 'str' : className(key))
  return kind(a) === kind(b) ? compare(a, b) : compare(kind(a), kind(b))
}

const PAGE_WIDTH = 80

/** Like `represent`, with sorted keys, and an item a line in what doesn't fit. `trailing` counts closers to come. */
function prettyPrint(value: unknown, column: number, trailing: number): string {
  if (!Array.isArray(value) && !isMapping(value)) return represent(value)
  const rows = Array.isArray(value)
    ? value.map((item): [string, unknown] => ['', item])
    : entriesOf(value)
        .sort(([a], [b]) => compareKeys(a, b))
        .map(([key, item]): [string, unknown] => [`${represent(key)}: `, item])
  const single = isTuple(value) && value.length === 1
  const [open, close] = isTuple(value) ? ['(', single ? ',)' : ')'] : Array.isArray(value) ? '[]' : '{}'

  const flat = open + rows.map(([label, item]) => label + prettyPrint(item, -Infinity, 0)).join(', ') + close
  if (column + flat.length + trailing <= PAGE_WIDTH) return flat
  const lines = rows.map(
    ([label, item], index) =>
      label + prettyPrint(item, column + 1 + label.length, index === rows.length - 1 ? trailing + 1 : 1),
  )
  return open + lines.join(`,\n${' '.repeat(column + 1)}`) + close
}
