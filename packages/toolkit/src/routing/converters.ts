// Converters: each reads one variable of a rule from a URL, and writes it back.

import { parseDigits } from '../http/digits.js'
import { encodePath, encodeSegment, hasDotSegment } from '../http/url-encoding.js'
import { choice, regexOf, repeat, type Term } from './patterns.js'

/** Thrown by a converter to refuse a value: the next rule is tried. */
export class ValidationError extends Error {
  override name = 'ValidationError'
}

/** Among converters of equal weight, the kinds in the order that they are tried: the most specific first. */
export const Specificity = { listed: 0, uuid: 1, custom: 2, open: 3 } as const

/** Reads one variable of a rule from a URL, and writes it back. Extend it to make your own. */
export class BaseConverter<Value = unknown> {
  /** What the variable's whole decoded text must match. */
  regex: string | RegExp
  /** The lower weight is tried first: numbers have 50, strings 100 and paths 200. */
  weight = 100
  /** Whether the text stays within one segment. If unset, it does unless `regex` names a slash and can match one. */
  partIsolating: boolean | undefined
  /** @internal The same syntax as `regex`, as terms. It is not used if a subclass replaces `regex`. */
  syntaxTerms: readonly Term[] = [repeat('segment')]
  /** @internal Orders converters of equal weight: a `Specificity`, then the size of the range that it accepts. */
  specificityRank: readonly number[] = [Specificity.open]

  constructor(map: object, ..._args: unknown[]) {
    // Only subclasses read `map`. Its type is declared beside `UrlMap`, which depends on this file.
    Object.assign(this, { map })
    this.regex = regexOf(this.syntaxTerms)
  }

  /** Turns the decoded text into the view's value. Throw `ValidationError` to refuse it. */
  toValue(text: string): Value {
    return text as Value
  }

  /** Turns a value into percent-encoded text. Throw `ValidationError` to refuse it. */
  toUrl(value: unknown): string {
    return isWithinSegment(this) ? encodeSegment(String(value)) : encodePath(String(value))
  }

  /** @internal Sets `regex` and its terms together. */
  setSyntax(terms: readonly Term[], specificity: readonly number[]): void {
    this.syntaxTerms = terms
    this.regex = regexOf(terms)
    this.specificityRank = specificity
  }
}

interface StringOptions {
  minlength?: number
  maxlength?: number
  length?: number
}

/** `<name>` or `<string(minlength=1, maxlength=9, length=2):name>`: the text of one segment. */
export class StringConverter extends BaseConverter {
  readonly minLength: number
  readonly maxLength: number | undefined

  constructor(map: object, ...args: unknown[]) {
    super(map)
    const options = nameArguments<StringOptions>(args, {
      minlength: 'count',
      maxlength: 'count',
      length: 'count',
    })
    this.minLength = options.length ?? options.minlength ?? 1
    this.maxLength = options.length ?? options.maxlength
    const max = this.maxLength ?? Infinity
    if (max < this.minLength) throw new RangeError('maxlength is below minlength. Swap them.')
    this.setSyntax(
      [repeat('segment', this.minLength, max)],
      [Specificity.open, max - this.minLength, -this.minLength],
    )
  }
}

/** `<any(about, help, "a b"):name>`: one of the listed texts. */
export class AnyConverter extends BaseConverter {
  readonly items: readonly string[]

  constructor(map: object, ...items: unknown[]) {
    super(map)
    if (items.length === 0 || items.some((item) => typeof item === 'object')) {
      throw new TypeError('it takes a list of choices, as in <any(en, de):language>.')
    }
    this.items = [...new Set(items.map(String))]
    const longestFirst = this.items.toSorted().sort((a, b) => b.length - a.length)
    this.setSyntax([choice(...longestFirst)], [Specificity.listed, this.items.length])
  }
}

/** `<path:name>`: text that may span segments. */
export class PathConverter extends BaseConverter {
  override weight = 200
  override partIsolating: boolean | undefined = false

  constructor(map: object, ...args: unknown[]) {
    super(map)
    nameArguments(args, {})
    this.setSyntax([repeat('segment', 1, 1), { ...repeat('anything', 0), lazy: true }], [Specificity.open])
  }

  /** Escapes the slashes that a browser or the map would read as something else, so the value comes back whole. */
  override toUrl(value: unknown): string {
    const path = super.toUrl(value)
    return hasDotSegment(path) ? path.replaceAll('/', '%2F') : path.replace(/^\//, '%2F')
  }
}

/** `<uuid:name>`: a UUID with its hyphens, given in lower case. */
export class UuidConverter extends BaseConverter {
  constructor(map: object, ...args: unknown[]) {
    super(map)
    nameArguments(args, {})
    const groups = [8, 4, 4, 4, 12].flatMap((length) => [choice('-'), repeat('hex', length, length)])
    this.setSyntax(groups.slice(1), [Specificity.uuid])
  }

  override toValue(text: string): unknown {
    return text.toLowerCase()
  }

  override toUrl(value: unknown): string {
    return super.toUrl(String(value).toLowerCase())
  }
}

interface NumberOptions {
  min?: number
  max?: number
  signed?: boolean
}

const DECIMAL = /^-?\d+(?:\.\d+)?$/

/** What the `int` and `float` converters share: a range, and a sign only if `signed`. */
export abstract class NumberConverter extends BaseConverter {
  override weight = 50
  readonly min: number | undefined
  readonly max: number | undefined
  readonly signed: boolean

  constructor(map: object, { min, max, signed = false }: NumberOptions) {
    super(map)
    this.min = min
    this.max = max
    this.signed = signed
    if ((max ?? Infinity) < (min ?? -Infinity)) throw new RangeError('max is below min. Swap them.')
    if (!signed && Math.min(min ?? 0, max ?? 0) < 0) {
      throw new RangeError('its range goes below zero. Add signed=True.')
    }
  }

  /** @internal Sets the syntax of the number after its sign. `limit` is the largest number that it can spell. */
  setDigits(digits: Term[], limit: number): void {
    const lowest = this.min ?? (this.signed ? -limit : 0)
    const highest = this.max ?? limit
    const specificity = [Specificity.open, highest - lowest, lowest, highest]
    this.setSyntax(this.signed ? [choice('-', ''), ...digits] : digits, specificity)
  }

  /** @internal Returns `number`, with -0 as 0, or throws `ValidationError` if it is out of range. */
  checkRange(number: number): number {
    if (this.min !== undefined && number < this.min) throw new ValidationError(`it is below ${this.min}`)
    if (this.max !== undefined && number > this.max) throw new ValidationError(`it is above ${this.max}`)
    if (number < 0 && !this.signed) throw new ValidationError('it is negative')
    return number === 0 ? 0 : number
  }
}

/** `<int(fixed_digits=4, min=1, max=9, signed=True):name>`: a whole number that JavaScript holds exactly. */
export class IntegerConverter extends NumberConverter {
  /** The text's length with its leading zeros and sign, or 0 for any length. */
  readonly fixedDigits: number

  constructor(map: object, ...args: unknown[]) {
    const options = nameArguments<NumberOptions & { fixedDigits?: number }>(args, {
      fixedDigits: 'count',
      min: 'number',
      max: 'number',
      signed: 'boolean',
    })
    super(map, options)
    const length = options.fixedDigits ?? 0
    this.fixedDigits = length
    if (length === 0) this.setDigits([repeat('digit')], Number.MAX_SAFE_INTEGER)
    else
      this.setDigits(
        [repeat('digit', this.signed ? Math.max(length - 1, 1) : length, length)],
        10 ** length - 1,
      )
  }

  override toValue(text: string): number {
    this.#checkLength(text)
    return this.#checkWhole(parseDigits(text) ?? Number(text))
  }

  override toUrl(value: unknown): string {
    const number = this.#checkWhole(toNumber(value))
    const sign = number < 0 ? '-' : ''
    const text = sign + String(Math.abs(number)).padStart(this.fixedDigits - sign.length, '0')
    this.#checkLength(text)
    return text
  }

  #checkWhole(number: number): number {
    if (!Number.isSafeInteger(number)) throw new ValidationError('it is not a whole number below 2^53')
    return this.checkRange(number)
  }

  #checkLength(text: string): void {
    if (this.fixedDigits !== 0 && text.length !== this.fixedDigits) {
      throw new ValidationError(`it does not have ${this.fixedDigits} digits`)
    }
  }
}

/** `<float(min=0.5, max=9.5, signed=True):name>`: a number with digits on both sides of its point. */
export class FloatConverter extends NumberConverter {
  constructor(map: object, ...args: unknown[]) {
    super(map, nameArguments<NumberOptions>(args, { min: 'number', max: 'number', signed: 'boolean' }))
    this.setDigits([repeat('digit'), choice('.'), repeat('digit')], Number.MAX_SAFE_INTEGER)
  }

  override toValue(text: string): number {
    return this.#checkFinite(Number(text))
  }

  override toUrl(value: unknown): string {
    const number = this.#checkFinite(toNumber(value))
    return (number < 0 ? '-' : '') + withoutExponent(Math.abs(number))
  }

  #checkFinite(number: number): number {
    if (!Number.isFinite(number)) throw new ValidationError('it is not a finite number')
    return this.checkRange(number)
  }
}

/** Reads a number, a bigint or decimal text. `Number` alone would also read `''`, `true` and `[]` as numbers. */
function toNumber(value: unknown): number {
  if (typeof value === 'number') return value
  return typeof value === 'bigint' || (typeof value === 'string' && DECIMAL.test(value))
    ? Number(value)
    : Number.NaN
}

function withoutExponent(number: number): string {
  const [mantissa = '', exponent] = number.toExponential().split('e')
  const digits = mantissa.replace('.', '')
  const point = Number(exponent) + 1
  if (point <= 0) return `0.${'0'.repeat(-point)}${digits}`
  return `${digits.slice(0, point).padEnd(point, '0')}.${digits.slice(point) || '0'}`
}

/** The converters that every map starts with. */
export const DEFAULT_CONVERTERS: Readonly<Record<string, new (map: object) => BaseConverter>> = Object.freeze(
  {
    default: StringConverter,
    string: StringConverter,
    any: AnyConverter,
    path: PathConverter,
    int: IntegerConverter,
    float: FloatConverter,
    uuid: UuidConverter,
  },
)

/** The source of a converter's regex. */
export function sourceOf({ regex }: BaseConverter): string {
  return typeof regex === 'string' ? regex : regex.source
}

/** Whether a converter's text stays within one segment. */
export function isWithinSegment(converter: BaseConverter): boolean {
  if (converter.partIsolating !== undefined) return converter.partIsolating
  const source = sourceOf(converter)
  if (!source.includes('/')) return true
  // A regex that names the slash only to exclude it still spans segments if a wildcard follows, as in `[^/].*`.
  const rest = source.replace(/\[\^[^\]]*\/[^\]]*\]|\\[^/SWD]/g, '')
  return !/[/.]|\\[SWD]/.test(rest)
}

/** Names a built-in converter's arguments, given by position or keyword, and checks their types. */
function nameArguments<Options>(
  given: readonly unknown[],
  types: { [Name in keyof Options]-?: 'count' | 'number' | 'boolean' },
): Options {
  const expected = new Map<string, string>(Object.entries(types))
  const names = [...expected.keys()]
  const entries = given.flatMap((argument, index): [string, unknown][] =>
    typeof argument === 'object' && argument !== null
      ? Object.entries(argument)
      : [[names[index] ?? `number ${index + 1}`, argument]],
  )
  const options: Record<string, unknown> = {}
  for (const [name, value] of entries) {
    const type = expected.get(name)
    if (type === undefined) {
      throw new TypeError(`it has no argument ${name}. It takes ${names.join(', ') || 'none'}.`)
    }
    if (value === null || value === undefined) continue
    if (name in options) throw new TypeError(`${name} is given twice. Remove one.`)
    const fits = type === 'count' ? Number.isSafeInteger(value) && Number(value) >= 0 : typeof value === type
    if (!fits) throw new TypeError(`${name} must be a ${type}, not '${value}'.`)
    options[name] = value
  }
  return options as Options
}
