import { cached, createFormatter, getLocale } from './locales.js'

/** A number, or its digits as text, as database drivers give decimals. Those are formatted exactly. */
export type NumberInput = number | bigint | string

/** A pattern such as `#,##0.00`, or options for `Intl.NumberFormat`. */
export type NumberFormat = string | Intl.NumberFormatOptions

type Options = Intl.NumberFormatOptions

/** Text before, the whole digits, the decimals that are always shown, those shown if needed, an exponent, text after. */
const PATTERN = /^([^#0,.;@'‰]*)([#,]*[0,]*)(?:\.(0*)(#*))?(E0)?([^#0,.;@'‰]*)$/

const formatters = new Map<string, Intl.NumberFormat>()

function formatter(options: Options): Intl.NumberFormat {
  const locale = getLocale()
  // Like Babel, it rounds a half to the even digit.
  const make = (): Intl.NumberFormat =>
    createFormatter(Intl.NumberFormat, locale, { roundingMode: 'halfEven', ...options } as Options)
  return cached(formatters, locale + JSON.stringify(options), make)
}

function formatWith(value: NumberInput, base: Options, format: NumberFormat = {}): string {
  const isNumber = typeof value === 'number' || typeof value === 'bigint'
  if (!isNumber && !/^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i.test(String(value))) {
    throw new TypeError(`${JSON.stringify(String(value).slice(0, 50))} can't be formatted as a number.`)
  }
  // As text, 2.675 is rounded as it is written, and not as the binary fraction just below it.
  const digits = String(value) as unknown as number
  return typeof format === 'string'
    ? formatPattern(digits, base, format)
    : formatter({ ...base, ...format }).format(digits)
}

/** Formats by a pattern in Unicode's notation, which Babel uses. The separators are the locale's. */
function formatPattern(value: number, base: Options, pattern: string): string {
  const [, before = '', whole, fixed = '', optional = '', exponent, after = ''] = PATTERN.exec(pattern) ?? []
  if (!whole)
    throw new RangeError(
      `The number pattern ${JSON.stringify(pattern)} is not supported. Write it like #,##0.00.`,
    )
  const options: Options = {
    style: pattern.includes('%') ? 'percent' : 'decimal',
    notation: exponent ? 'scientific' : 'standard',
    useGrouping: whole.includes(','),
    minimumIntegerDigits: Math.max(1, whole.split('0').length - 1),
    minimumFractionDigits: fixed.length,
    maximumFractionDigits: fixed.length + optional.length,
  }
  const parts = formatter(options).formatToParts(value)
  const sign = parts.find(({ type }) => type === 'minusSign')?.value ?? ''
  const number = parts.filter(({ type }) => !['minusSign', 'percentSign', 'literal'].includes(type))
  const symbol = (): string =>
    formatter(base)
      .formatToParts(0)
      .find(({ type }) => type === 'currency')?.value ?? ''
  const text = `${sign}${before}${number.map((part) => part.value).join('')}${after}`
  return text.replace(/¤+/g, (marks) => (marks.length > 1 ? (base.currency ?? '') : symbol()))
}

/** A number with the current locale's separators. */
export function formatNumber(value: NumberInput): string {
  return formatWith(value, {})
}

/** A number with the current locale's separators, in a format of your choice. */
export function formatDecimal(value: NumberInput, format?: NumberFormat): string {
  return formatWith(value, {}, format)
}

/** An amount of money. `currency` is a code such as `EUR`. */
export function formatCurrency(value: NumberInput, currency: string, format?: NumberFormat): string {
  if (typeof currency !== 'string') throw new TypeError("Name the currency by its code, such as 'EUR'.")
  return formatWith(value, { style: 'currency', currency }, format)
}

/** A share as a percentage: 0.25 is 25%. */
export function formatPercent(value: NumberInput, format?: NumberFormat): string {
  return formatWith(value, { style: 'percent' }, format)
}

/** A number with an exponent, such as 1.5E3. */
export function formatScientific(value: NumberInput, format?: NumberFormat): string {
  return formatWith(value, { notation: 'scientific', maximumFractionDigits: 20 }, format)
}
