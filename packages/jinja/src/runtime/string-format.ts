import { escapeText, Markup } from '@ampoule/toolkit'
import { strftime } from './dates.js'
import { hasKey, valueAt } from './dicts.js'
import { formatNumber, type Layout, pad } from './number-format.js'
import { isInteger, isNumeric } from './numbers.js'
import { escapeCharacter, markIf, represent, toHtml, toText } from './printing.js'
import { readAttribute, readItem } from './properties.js'
import {
  expectInteger,
  expectNumber,
  fail,
  isAbsent,
  isMapping,
  isSafe,
  isTuple,
  kindOf,
  required,
} from './values.js'

const PERCENT_FIELD = /%(?:\(([^()]*)\))?([-+ #0]*)(\*|\d*)(?:\.(\*|\d*))?[hlL]?(.?)/gs
const BRACE_FIELD = /\{\{|\}\}|\{((?:[^{}]|\{[^{}]*\})*)\}|[{}]/g
const FIELD_PARTS = /^([^.[!:]*)((?:\.[^.[!:]+|\[[^\]]+\])*)(?:!([rsa]))?(?::(.*))?$/s
const SPECIFICATION = /^(?:(.)?([<>^=]))?([-+ ])?(#)?(0)?(\d*)([,_])?(?:\.(\d+))?([a-zA-Z%])?$/su

/** Python's `pattern % values`. A safe pattern escapes what is put into it. */
export function percentFormat(pattern: string | Markup, values: unknown): string | Markup {
  const safe = pattern instanceof Markup
  const positional = isTuple(values) ? values : [values]
  let used = 0
  const pick = (key: string | undefined): unknown => {
    if (key === undefined)
      return used < positional.length ? positional[used++] : fail('The format has too few values')
    return isMapping(values) && hasKey(values, key)
      ? valueAt(values, key)
      : fail(`The format has no value for ${key}`)
  }
  const text = String(pattern).replace(PERCENT_FIELD, (field, key, flags: string, given, digits, type) => {
    if (field === '%%') return '%'
    if (!/[sracdiuoxXeEfFgG]/.test(type)) fail(`The format ${field} is malformed or not supported`)
    // A star takes the number from the values, and a negative width aligns to the left.
    const size = (text: string): number =>
      text === '*' ? expectInteger(pick(undefined), "The format's *") : Number(text)
    const width = size(given)
    const left = flags.includes('-') || width < 0
    const zeros = flags.includes('0') && !left && !'srac'.includes(type)
    const layout = {
      fill: zeros ? '0' : ' ',
      align: left ? '<' : zeros ? '=' : '>',
      sign: ['+', ' '].find((sign) => flags.includes(sign)) ?? '',
      alternate: flags.includes('#'),
      width: Math.abs(width),
      grouping: '',
      precision: digits === undefined ? undefined : Math.max(0, size(digits)),
      type,
    }
    return percentField(pick(key), layout, safe)
  })
  const mayGoUnused = isMapping(values) || values === undefined || (Array.isArray(values) && !isTuple(values))
  if (used < positional.length && !mayGoUnused) fail('The format has too many values')
  return markIf(safe, text)
}

function percentField(value: unknown, layout: Layout, safe: boolean): string {
  const { type, precision } = layout
  if (type === 's') return formatText(safe ? toHtml(value) : toText(value), layout)
  if ('rac'.includes(type)) {
    const character = (): string => (isInteger(value) ? String.fromCodePoint(Number(value)) : toText(value))
    const text = type === 'c' ? character() : convert(value, type)
    return formatText(safe ? escapeText(text) : text, layout)
  }
  if (!isNumeric(value)) return fail(`The format %${type} needs a number, not ${kindOf(value)}`)
  if (!'diu'.includes(type)) return formatNumber(value, layout)
  const whole = isInteger(value) ? value : BigInt(Math.trunc(expectNumber(value, 'The value')))
  const width = (precision ?? 0) + (Number(whole) < 0 ? 1 : layout.sign.length)
  const zeros = layout.align === '=' ? Math.max(width, layout.width) : width
  return pad(formatNumber(whole, { ...layout, type: 'd', fill: '0', align: '=', width: zeros }), layout)
}

/** Python's `str`, `repr` or `ascii`, by its first letter. */
function convert(value: unknown, letter: string): string {
  if (letter === 's') return toText(value)
  return letter === 'r' ? represent(value) : represent(value).replace(/\P{ASCII}/gu, escapeCharacter)
}

function formatText(text: string, layout: Layout): string {
  return pad(layout.precision === undefined ? text : [...text].slice(0, layout.precision).join(''), layout)
}

/** Python's `pattern.format(*args, **keywords)`. A safe pattern escapes what is put into it. */
export function braceFormat(
  pattern: string | Markup,
  args: readonly unknown[],
  keywords: object,
): string | Markup {
  let next = 0
  const pick = (name: string): unknown => {
    const key = name === '' ? String(next++) : name
    const source = /^\d+$/.test(key) ? args : keywords
    return hasKey(source, key) ? valueAt(source, key) : fail(`The format has no value for {${name}}`)
  }
  const expand = (text: string, safe: boolean): string =>
    text.replace(BRACE_FIELD, (field, inside: string | undefined) => {
      if (field === '{{' || field === '}}') return field.charAt(0)
      const [, name, path = '', conversion, specification = ''] = FIELD_PARTS.exec(inside ?? '!') ?? []
      if (name === undefined) return fail(`The format ${field} is malformed or not supported`)
      let value = follow(pick(name), path)
      if (conversion) value = convert(value, conversion)
      const written = braceField(value, expand(specification, false))
      if (!safe) return written
      return isSafe(value) && specification === '' ? toHtml(value) : escapeText(written)
    })
  return markIf(pattern instanceof Markup, expand(String(pattern), pattern instanceof Markup))
}

function follow(start: unknown, path: string): unknown {
  let value = start
  for (const [step, attribute, key = ''] of path.matchAll(/\.([^.[]+)|\[([^\]]+)\]/g)) {
    if (isAbsent(value)) value = undefined
    else if (attribute) value = readAttribute(value, attribute)
    else value = readItem(value, /^\d+$/.test(key) ? Number(key) : key)
    required(value, `The format's ${step}`)
  }
  return value
}

function braceField(value: unknown, specification: string): string {
  if (specification === '') return toText(value)
  if (value instanceof Date) return strftime(value, specification)
  const [matched, fill, align, sign = '-', alternate, zero, width, grouping = '', precision, type = ''] =
    SPECIFICATION.exec(specification) ?? []
  if (matched === undefined) fail(`The format {:${specification}} is malformed or not supported`)
  const numeric = isNumeric(value)
  const layout = {
    fill: fill ?? zero ?? ' ',
    align: align ?? (numeric ? (zero ? '=' : '>') : '<'),
    sign: sign.replace('-', ''),
    alternate: alternate !== undefined,
    width: Number(width),
    grouping,
    precision: precision === undefined ? undefined : Number(precision),
    type,
  }
  if (precision !== undefined && /[bodx]/i.test(type))
    fail(`The format {:${specification}} can't have a precision`)
  // `n` groups digits as the C locale does, which is not at all.
  if (numeric && type === 'n') return formatNumber(value, { ...layout, type: isInteger(value) ? 'd' : 'g' })
  if (numeric) return formatNumber(value, layout)
  if (grouping || (type !== '' && type !== 's'))
    fail(`The format {:${specification}} can't take ${kindOf(value)}`)
  return formatText(toText(value), layout)
}
