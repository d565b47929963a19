import { type Atom, choice, run } from './atoms.js'
import { BaseConverter, Breadth, nameArguments, ValidationError } from './base-converter.js'
import type { UrlMap } from './map.js'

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

  constructor(map: UrlMap, { min, max, signed = false }: NumberOptions) {
    super(map)
    this.min = min
    this.max = max
    this.signed = signed
    if ((max ?? Infinity) < (min ?? -Infinity)) throw new RangeError('max is below min. Swap them.')
    if (!signed && Math.min(min ?? 0, max ?? 0) < 0) {
      throw new RangeError('its range goes below zero. Add signed=True.')
    }
  }

  /** @internal `limit` is the largest number that the digits can spell. */
  setDigits(digits: Atom[], limit: number): void {
    const lowest = this.min ?? (this.signed ? -limit : 0)
    const highest = this.max ?? limit
    const breadth = [Breadth.open, highest - lowest, lowest, highest]
    this.setSyntax(this.signed ? [choice('-', ''), ...digits] : digits, breadth)
  }

  /** @internal */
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

  constructor(map: UrlMap, ...args: unknown[]) {
    const options = nameArguments<NumberOptions & { fixedDigits?: number }>(args, {
      fixedDigits: 'count',
      min: 'number',
      max: 'number',
      signed: 'boolean',
    })
    super(map, options)
    const length = options.fixedDigits ?? 0
    this.fixedDigits = length
    if (length === 0) this.setDigits([run('digit')], Number.MAX_SAFE_INTEGER)
    else
      this.setDigits([run('digit', this.signed ? Math.max(length - 1, 1) : length, length)], 10 ** length - 1)
  }

  override toValue(text: string): number {
    this.#checkLength(text)
    return this.#checkWhole(Number(text))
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
  constructor(map: UrlMap, ...args: unknown[]) {
    super(map, nameArguments<NumberOptions>(args, { min: 'number', max: 'number', signed: 'boolean' }))
    this.setDigits([run('digit'), choice('.'), run('digit')], Number.MAX_SAFE_INTEGER)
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

/** Stricter than `Number`, which reads `''`, `true` and `[]` as numbers. */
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
