import { Markup } from '@ampoule/toolkit'
import { builtins } from './calls.js'
import { characters, lengthOf, slice, toList } from './collections.js'
import { pad } from './number-format.js'
import { markIf } from './printing.js'
import { braceFormat } from './string-format.js'
import { capitalize, center, changeText, replace, splitLines, strip, textFor } from './text.js'
import {
  type Dict,
  expectInteger,
  expectText,
  fail,
  isAbsent,
  isObject,
  isSafe,
  isTruthy,
  kindOf,
  tuple,
} from './values.js'

type Text = string | Markup

/** The methods of Python's strings. Those of a safe string escape what they add, and give safe strings. */
export const STRING_METHODS = builtins({
  'upper(self)': (self: Text) => changeText(self, (text) => text.toUpperCase()),
  'lower(self)': (self: Text) => changeText(self, (text) => text.toLowerCase()),
  'casefold(self)': (self: Text) => changeText(self, (text) => text.toUpperCase().toLowerCase()),
  'capitalize(self)': (self: Text) => changeText(self, capitalize),
  'title(self)': (self: Text) => changeText(self, (text) => text.replace(/\p{Cased}+/gu, capitalize)),
  'swapcase(self)': (self: Text) => changeText(self, (text) => text.replace(/\p{Cased}/gu, swapCase)),

  'strip(self, chars?)': (self: Text, set: unknown) => changeText(self, (text) => strip(text, set, 'both')),
  'lstrip(self, chars?)': (self: Text, set: unknown) => changeText(self, (text) => strip(text, set, 'start')),
  'rstrip(self, chars?)': (self: Text, set: unknown) => changeText(self, (text) => strip(text, set, 'end')),
  'removeprefix(self, prefix)': (self: Text, prefix: unknown) =>
    String(self).startsWith(expectText(prefix, 'prefix')) ? slice(self, lengthOf(prefix), null) : self,
  'removesuffix(self, suffix)': (self: Text, suffix: unknown) =>
    String(self).endsWith(expectText(suffix, 'suffix'))
      ? slice(self, 0, lengthOf(self) - lengthOf(suffix))
      : self,
  'replace(self, old, new, count?)': (self: Text, old: unknown, added: unknown, count: unknown) =>
    changeText(self, (text) => replace(text, expectText(old, 'old'), addedText(self, added), count)),

  'center(self, width, fillchar?)': (self: Text, width: unknown, fill: unknown = ' ') =>
    changeText(self, (text) => center(text, expectInteger(width, 'width'), addedText(self, fill))),
  'ljust(self, width, fillchar?)': justifier('<'),
  'rjust(self, width, fillchar?)': justifier('>'),
  'zfill(self, width)': (self: Text, width: unknown) =>
    changeText(self, (text) => {
      const zeros = '0'.repeat(Math.max(0, expectInteger(width, 'width') - lengthOf(text)))
      return text.replace(/^[-+]?/, `$&${zeros}`)
    }),

  'split(self, sep?, maxsplit?)': splitter(false),
  'rsplit(self, sep?, maxsplit?)': splitter(true),
  'splitlines(self, keepends?)': (self: Text, keep: unknown) =>
    like(self, splitLines(String(self), isTruthy(keep))),
  'partition(self, sep)': partitioner(false),
  'rpartition(self, sep)': partitioner(true),
  'join(self, iterable)': (self: Text, items: unknown) =>
    changeText(self, (text) =>
      toList(items)
        .map((item) => (self instanceof Markup ? textFor(self, item) : expectText(item, 'What is joined')))
        .join(text),
    ),
  'format(self, *args, **kwargs)': (self: Text, args: unknown[], keywords: Dict) =>
    braceFormat(self, args, keywords),
  'format_map(self, mapping)': (self: Text, mapping: unknown) =>
    isObject(mapping)
      ? braceFormat(self, [], mapping)
      : fail(`format_map needs a dict, not ${kindOf(mapping)}`),
  'expandtabs(self, tabsize?)': (self: Text, size: unknown = 8) =>
    changeText(self, (text) => expandTabs(text, expectInteger(size, 'tabsize'))),

  'startswith(self, prefix, start?, end?)': affixTest((text, affix) => text.startsWith(affix)),
  'endswith(self, suffix, start?, end?)': affixTest((text, affix) => text.endsWith(affix)),
  'find(self, sub, start?, end?)': finder(false, false),
  'rfind(self, sub, start?, end?)': finder(true, false),
  'index(self, sub, start?, end?)': finder(false, true),
  'rindex(self, sub, start?, end?)': finder(true, true),
  'count(self, sub, start?, end?)'(
    self: Text,
    sub: unknown,
    start: unknown = null,
    end: unknown = null,
  ): number {
    const text = String(slice(self, start, end))
    if (isPastEnd(self, start, end)) return 0
    return sub === '' ? lengthOf(text) + 1 : text.split(expectText(sub, 'sub')).length - 1
  },

  'isalpha(self)': matcher(/^\p{L}+$/u),
  'isalnum(self)': matcher(/^[\p{L}\p{N}]+$/u),
  'isascii(self)': matcher(/^\p{ASCII}*$/u),
  'isdecimal(self)': matcher(/^\p{Nd}+$/u),
  'isdigit(self)': matcher(/^[\p{Nd}²³¹⁰⁴-⁹₀-₉]+$/u),
  'isnumeric(self)': matcher(/^\p{N}+$/u),
  'isidentifier(self)': matcher(/^[\p{XID_Start}_]\p{XID_Continue}*$/u),
  'isprintable(self)': matcher(/^(?: |[^\p{C}\p{Z}])*$/u),
  'isspace(self)': matcher(/^\s+$/),
  'islower(self)': (self: Text) => isLower(String(self)),
  'isupper(self)': (self: Text) => isUpper(String(self)),
  'istitle(self)': (self: Text) =>
    String(self)
      .match(/\p{Cased}+/gu)
      ?.every((word) => word === capitalize(word)) ?? false,

  // What Flask has as bytes, such as `request.query_string`, is text here already.
  'decode(self, encoding?, errors?)': (self: Text) => self,
  'striptags(self)': (self: Text) => new Markup(String(self)).striptags(),
  'unescape(self)': (self: Text) => new Markup(String(self)).unescape(),
})

/** Whether `text` has letters, all in lower case. */
export function isLower(text: string): boolean {
  return /\p{Lowercase}/u.test(text) && !/[\p{Uppercase}\p{Lt}]/u.test(text)
}

/** Whether `text` has letters, all in upper case. */
export function isUpper(text: string): boolean {
  return /\p{Uppercase}/u.test(text) && !/[\p{Lowercase}\p{Lt}]/u.test(text)
}

function expandTabs(text: string, size: number): string {
  return text.replace(/([^\t\n\r]*)(\t?)/g, (_, before: string, tab: string) =>
    tab && size > 0 ? before + ' '.repeat(size - (lengthOf(before) % size)) : before,
  )
}

function swapCase(letter: string): string {
  return isLower(letter) ? letter.toUpperCase() : letter.toLowerCase()
}

function addedText(self: Text, added: unknown): string {
  return textFor(self, isSafe(added) || self instanceof Markup ? added : expectText(added, 'What is added'))
}

function like(self: Text, pieces: string[]): Text[] {
  return pieces.map((piece) => markIf(self instanceof Markup, piece))
}

function matcher(pattern: RegExp): (self: Text) => boolean {
  return (self) => pattern.test(String(self))
}

function justifier(align: string): (self: Text, width: unknown, fill: unknown) => Text {
  return (self, width, fill = ' ') =>
    changeText(self, (text) =>
      pad(text, { fill: addedText(self, fill), align, width: expectInteger(width, 'width') }),
    )
}

function separator(value: unknown): string {
  return expectText(value, 'sep') || fail("The separator can't be empty")
}

function splitter(fromEnd: boolean): (self: Text, sep: unknown, maxsplit: unknown) => Text[] {
  const turn = (text: string): string => (fromEnd ? [...text].reverse().join('') : text)
  return (self, sep, maxsplit = -1) => {
    const limit = expectInteger(maxsplit, 'maxsplit')
    const text = turn(String(self))
    const pieces = isAbsent(sep) ? splitOnSpace(text, limit) : splitOn(text, turn(separator(sep)), limit)
    return like(self, fromEnd ? pieces.map(turn).reverse() : pieces)
  }
}

function splitOn(text: string, sep: string, limit: number): string[] {
  const pieces = text.split(sep)
  return limit < 0 || pieces.length <= limit
    ? pieces
    : [...pieces.slice(0, limit), pieces.slice(limit).join(sep)]
}

function splitOnSpace(text: string, limit: number): string[] {
  const pieces: string[] = []
  for (const word of text.matchAll(/\S+/g)) {
    if (pieces.length === limit) return [...pieces, text.slice(word.index)]
    pieces.push(word[0])
  }
  return pieces
}

function partitioner(fromEnd: boolean): (self: Text, sep: unknown) => readonly Text[] {
  return (self, given) => {
    const [text, sep] = [String(self), separator(given)]
    const index = fromEnd ? text.lastIndexOf(sep) : text.indexOf(sep)
    if (index === -1) return tuple(like(self, fromEnd ? ['', '', text] : [text, '', '']))
    return tuple(like(self, [text.slice(0, index), sep, text.slice(index + sep.length)]))
  }
}

type Search<T> = (self: Text, sought: unknown, start: unknown, end: unknown) => T

/** Whether a search starts after its end, where not even the empty string is found. */
function isPastEnd(self: Text, start: unknown, end: unknown): boolean {
  if (start === null) return false
  const index = expectInteger(start, 'start')
  return (index < 0 ? index + lengthOf(self) : index) > lengthOf(slice(self, null, end))
}

function affixTest(has: (text: string, affix: string) => boolean): Search<boolean> {
  return (self, affixes, start = null, end = null) => {
    if (isPastEnd(self, start, end)) return false
    const text = String(start === null && end === null ? self : slice(self, start, end))
    return (Array.isArray(affixes) ? affixes : [affixes]).some((affix) =>
      has(text, expectText(affix, 'The affix')),
    )
  }
}

function finder(fromEnd: boolean, mustFind: boolean): Search<number> {
  return (self, sought, start = null, end = null) => {
    const [text, sub] = [String(slice(self, start, end)), expectText(sought, 'sub')]
    const index = isPastEnd(self, start, end) ? -1 : fromEnd ? text.lastIndexOf(sub) : text.indexOf(sub)
    if (index === -1) return mustFind ? fail(`The string doesn't contain ${JSON.stringify(sub)}`) : -1
    return lengthOf(slice(self, 0, start ?? 0)) + characters(text.slice(0, index)).length
  }
}
