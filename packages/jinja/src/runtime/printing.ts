import { escapeText, Markup } from '@ampoule/toolkit'
import { dateText } from './dates.js'
import { entriesOf } from './dicts.js'
import { numberText, WholeFloat } from './numbers.js'
import {
  fail,
  hasMembers,
  hasOwnText,
  isAbsent,
  isMapping,
  isObject,
  isPrintable,
  isSafe,
  isTuple,
  refuseUnusable,
  Undefined,
} from './values.js'

/** What `{{ value }}` prints without escaping. */
export function toText(value: unknown): string {
  if (typeof value === 'string') return value
  if (typeof value === 'number' || value instanceof WholeFloat) return numberText(value)
  if (isAbsent(value)) return ''
  if (typeof value === 'function' && !isPrintable(value))
    fail("A function can't be printed. Add () to call it")
  if (!hasMembers(value)) return String(value)
  if (isSafe(value) && !hasOwnText(value)) return String(value.toHtml())
  refuseUnusable(value)
  if (value instanceof Undefined) return ''
  if (value instanceof Date) return dateText(value)
  return Array.isArray(value) || !hasOwnText(value) ? represent(value) : String(value)
}

/** What `{{ value }}` prints with escaping. */
export function toHtml(value: unknown): string {
  if (typeof value === 'string') return escapeText(value)
  if (typeof value === 'number') return numberText(value)
  return isSafe(value) ? String(value.toHtml()) : escapeText(toText(value))
}

/** Marks `text` as safe if `safe` is true. */
export function markIf(safe: boolean, text: string): string | Markup {
  return safe ? new Markup(text) : text
}

/** Jinja's `a ~ b`. If either is safe, the other is escaped and the result is safe. */
export function concatenate(a: unknown, b: unknown, autoescape: boolean): string | Markup {
  return autoescape && (isSafe(a) || isSafe(b)) ? new Markup(toHtml(a) + toHtml(b)) : toText(a) + toText(b)
}

/** Python's `repr`, which is how the contents of lists and dicts are printed. */
export function represent(value: unknown, enclosing: readonly unknown[] = []): string {
  if (typeof value === 'string') return quoted(value)
  if (typeof value === 'boolean') return value ? 'True' : 'False'
  if (isAbsent(value)) return value === null ? 'None' : 'Undefined'
  if (value instanceof Markup) return `Markup(${quoted(String(value))})`
  if (value instanceof String) return quoted(String(value))
  if (value instanceof Undefined) return 'Undefined'
  if (!isObject(value)) return toText(value)
  refuseUnusable(value)
  if (enclosing.includes(value)) return Array.isArray(value) ? '[...]' : '{...}'

  const inner = (item: unknown): string => represent(item, [...enclosing, value])
  if (isTuple(value)) return `(${value.map(inner).join(', ')}${value.length === 1 ? ',' : ''})`
  if (Array.isArray(value)) return `[${value.map(inner).join(', ')}]`
  if (value instanceof Set) return value.size > 0 ? `{${Array.from(value, inner).join(', ')}}` : 'set()'
  if (hasOwnText(value)) return toText(value)
  if (!isMapping(value)) return `<${(value as object).constructor?.name} object>`
  const pairs = entriesOf(value).map((pair) => pair.map(inner).join(': '))
  return `{${pairs.join(', ')}}`
}

const NAMED_ESCAPES: Record<string, string> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' }

function quoted(text: string): string {
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'"
  const escaped = text.replace(/(?! )[\\\p{C}\p{Z}]/gu, escapeCharacter)
  return mark + escaped.replaceAll(mark, `\\${mark}`) + mark
}

/** A character as an escape sequence in one of Python's strings. */
export function escapeCharacter(character: string): string {
  const code = character.codePointAt(0) ?? 0
  const [letter, width] = code < 0x100 ? ['x', 2] : code < 0x10000 ? ['u', 4] : ['U', 8]
  return NAMED_ESCAPES[character] ?? `\\${letter}${code.toString(16).padStart(width, '0')}`
}
