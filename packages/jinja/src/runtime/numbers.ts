/** A float with no fraction, such as `4 / 2`. JavaScript can't tell it from an integer, but Jinja prints `2.0`. */
export class WholeFloat extends Number {}

/** What arithmetic takes. As in Python, booleans count. */
export type Numeric = number | bigint | boolean | WholeFloat

/** `value` as a float. */
export function toFloat(value: number): number | WholeFloat {
  return Number.isInteger(value) ? new WholeFloat(value) : value
}

/** Whether arithmetic takes `value`. */
export function isNumeric(value: unknown): value is Numeric {
  const type = typeof value
  return type === 'number' || type === 'bigint' || type === 'boolean' || value instanceof WholeFloat
}

/** Whether `value` is an integer that is known exactly. */
export function isInteger(value: unknown): value is number | bigint | boolean {
  return Number.isSafeInteger(value) || typeof value === 'bigint' || typeof value === 'boolean'
}

/** An integer as a plain number, where one can hold it. */
export function narrow(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value
}

/** `value` as users' code is given it: a whole float is a plain number again. */
export function unboxed(value: unknown): unknown {
  return value instanceof WholeFloat ? value.valueOf() : value
}

/** Pads an exponent to the two digits that Python writes. */
export function padExponent(text: string): string {
  return text.replace(/e([-+])(\d)$/, 'e$10$2')
}

/** A number as Python prints it. */
export function numberText(value: number | WholeFloat): string {
  if (Number.isSafeInteger(value)) return String(value)
  const number = value.valueOf()
  const size = Math.abs(number)
  if (Number.isNaN(number)) return 'nan'
  if (size === Infinity) return number > 0 ? 'inf' : '-inf'
  if (size >= 1e16 || (size < 1e-4 && size > 0)) return padExponent(number.toExponential())
  return Number.isInteger(number) ? `${Object.is(number, -0) ? '-' : ''}${number}.0` : String(number)
}

/** A finite number with `digits` decimals. An exact tie goes to the even digit, where `toFixed` would go up. */
export function fixed(value: number, digits: number): string {
  if (Math.abs(value) >= 1e21) return `${BigInt(value)}${digits > 0 ? `.${'0'.repeat(digits)}` : ''}`
  const isTie = Math.abs(value * 2 ** (digits + 1)) % 2 === 1
  if (isTie) {
    const truncated = value.toFixed(digits + 1).slice(0, digits === 0 ? -2 : -1)
    if (Number(truncated.at(-1)) % 2 === 0) return truncated
  }
  return value.toFixed(digits)
}

/** Rounds to `digits` decimals, or to tens and hundreds if it is negative, with ties to even. */
export function roundToEven(value: number, digits: number): number {
  if (!Number.isFinite(value) || value === 0 || digits > 99) return value
  return digits >= 0 ? Number(fixed(value, digits)) : Number(fixed(value / 10 ** -digits, 0)) * 10 ** -digits
}

const FLOAT = /^[-+]?(?:\d+(?:_\d+)*(?:\.(?:\d+(?:_\d+)*)?)?|\.\d+(?:_\d+)*)(?:e[-+]?\d+(?:_\d+)*)?$/i
const RADIX_PREFIXES: Record<string, number> = { '0b': 2, '0o': 8, '0x': 16 }
/** Python's limit too: reading longer integers takes quadratic time. */
const MAX_DIGITS = 4300

/** `text` with the decimal digits of every script, such as `４` and `٤`, as ASCII's. */
function withAsciiDigits(text: string): string {
  return text.replace(/(?![0-9])\p{Nd}/gu, (digit) => {
    // Unicode keeps each script's digits together, from zero to nine. Some such runs follow each other.
    const code = digit.codePointAt(0) ?? 0
    let start = code
    while (/\p{Nd}/u.test(String.fromCodePoint(start - 1))) start--
    return String((code - start) % 10)
  })
}

/** The number that `text` spells, as Python's `float` reads it. */
export function readFloat(text: string): number | undefined {
  const trimmed = withAsciiDigits(text.trim())
  if (FLOAT.test(trimmed)) return Number(trimmed.replaceAll('_', ''))
  if (/^[-+]?inf(?:inity)?$/i.test(trimmed)) return trimmed.startsWith('-') ? -Infinity : Infinity
  return /^[-+]?nan$/i.test(trimmed) ? Number.NaN : undefined
}

/** The integer that `text` spells, as Python's `int` reads it. Base 0 means the base that its prefix gives. */
export function readInteger(text: string, base = 10): number | bigint | undefined {
  if (text.length > MAX_DIGITS) return undefined
  const [, sign, unsigned] =
    /^([-+]?)([\da-z]+(?:_[\da-z]+)*)$/.exec(withAsciiDigits(text.trim()).toLowerCase()) ?? []
  if (unsigned === undefined) return undefined
  const prefixed = unsigned.length > 2 ? RADIX_PREFIXES[unsigned.slice(0, 2)] : undefined
  const radix = base || (prefixed ?? 10)
  let total = 0n
  for (const character of unsigned.slice(prefixed === radix ? 2 : 0).replaceAll('_', '')) {
    const digit = Number.parseInt(character, radix)
    if (Number.isNaN(digit)) return undefined
    total = total * BigInt(radix) + BigInt(digit)
  }
  return narrow(sign === '-' ? -total : total)
}
