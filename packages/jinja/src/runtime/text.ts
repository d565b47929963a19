import { Markup } from '@ampoule/toolkit'
import { characters } from './collections.js'
import { pad } from './number-format.js'
import { markIf, toHtml, toText } from './printing.js'
import { expectInteger, expectText, isAbsent } from './values.js'

/** Changes the text of `value`. What was safe stays safe. */
export function changeText(value: unknown, change: (text: string) => string): string | Markup {
  return markIf(value instanceof Markup, change(toText(value)))
}

/** The text of `addition`, escaped if it is going into a safe `host`. */
export function textFor(host: unknown, addition: unknown): string {
  return host instanceof Markup ? toHtml(addition) : toText(addition)
}

/** The letters that stand for two, such as `ǆ`, have a title case that is neither upper nor lower. */
const DIGRAPHS: Record<string, string> = { Ǆ: 'ǅ', Ǉ: 'ǈ', Ǌ: 'ǋ', Ǳ: 'ǲ' }

/** The first character in title case and the rest in lower. */
export function capitalize(text: string): string {
  const [first = ''] = text
  // One letter may become several, as `ß` does.
  const [initial = '', ...more] = first.toUpperCase()
  return (DIGRAPHS[initial] ?? initial) + (more.join('') + text.slice(first.length)).toLowerCase()
}

/** Python's `center`, in which the side that gets an odd space depends on the width. */
export function center(text: string, width: number, fill: string): string {
  const missing = Math.max(0, width - characters(text).length)
  const before = Math.floor(missing / 2) + (missing & width & 1)
  return pad(fill.repeat(before) + text, { fill, align: '<', width })
}

/** Removes white space, or the characters in `set`, from the start, the end or both. */
export function strip(text: string, set: unknown, sides: 'start' | 'end' | 'both'): string {
  if (isAbsent(set))
    return sides === 'both' ? text.trim() : sides === 'end' ? text.trimEnd() : text.trimStart()
  const unwanted = new Set(expectText(set, 'What is stripped'))
  const all = [...text]
  const isKept = (character: string): boolean => !unwanted.has(character)
  if (!all.some(isKept)) return ''
  const start = sides === 'end' ? 0 : all.findIndex(isKept)
  return all.slice(start, sides === 'start' ? undefined : all.findLastIndex(isKept) + 1).join('')
}

/** Python's `replace`: every occurrence, or the first `count`. */
export function replace(text: string, old: string, replacement: string, count: unknown): string {
  const pieces = old === '' ? ['', ...text, ''] : text.split(old)
  const limit = isAbsent(count) ? -1 : expectInteger(count, 'count')
  if (limit < 0 || limit >= pieces.length - 1) return pieces.join(replacement)
  return pieces.slice(0, limit + 1).join(replacement) + old + pieces.slice(limit + 1).join(old)
}

/** Python's `splitlines`. */
export function splitLines(text: string, keepEnds = false): string[] {
  const pieces = text.split(/(\r\n|[\n\r\v\f\x1c-\x1e\x85\u2028\u2029])/)
  const lines: string[] = []
  for (let index = 0; index < pieces.length; index += 2) {
    const [line = '', end] = pieces.slice(index, index + 2)
    if (end !== undefined || line !== '') lines.push(keepEnds ? line + (end ?? '') : line)
  }
  return lines
}
