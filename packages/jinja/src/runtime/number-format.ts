import { characters } from './collections.js'
import { fixed, isInteger, type Numeric, numberText, padExponent, toFloat } from './numbers.js'
import { fail } from './values.js'

/** How to lay out one value: what both `%5.2f` and `{:5.2f}` are read into. */
export interface Layout {
  fill: string
  /** `<`, `>`, `^`, or `=` for padding after the sign. */
  align: string
  /** What a number that isn't negative starts with. */
  sign: string
  /** Whether `0x` and the like are written. */
  alternate: boolean
  width: number
  /** What goes between thousands, if anything. */
  grouping: string
  precision: number | undefined
  type: string
}

const RADIXES: Record<string, number> = { b: 2, o: 8, d: 10, x: 16 }

/** Pads `text` to the layout's width. */
export function pad(text: string, { fill, align, width }: Pick<Layout, 'fill' | 'align' | 'width'>): string {
  const missing = Math.max(0, width - characters(text).length)
  const before = align === '<' ? 0 : align === '^' ? Math.floor(missing / 2) : missing
  return fill.repeat(before) + text + fill.repeat(missing - before)
}

/** Writes a number as Python's formatting does. */
export function formatNumber(value: Numeric, layout: Layout): string {
  const type = layout.type.toLowerCase() || (isInteger(value) && layout.precision === undefined ? 'd' : '')
  const radix = RADIXES[type]
  const number = Number(value)
  let head = number < 0 || (Object.is(number, -0) && !isInteger(value)) ? '-' : layout.sign
  if (radix && radix !== 10 && layout.alternate) head += `0${type}`
  let digits = radix ? integerDigits(value, radix) : floatDigits(Math.abs(number), type, layout.precision)
  if (layout.grouping) digits = grouped(digits, layout, layout.width - head.length, radix ?? 10)
  const text =
    layout.align === '='
      ? head + pad(digits, { ...layout, width: layout.width - head.length })
      : pad(head + digits, layout)
  return /[XEFG]/.test(layout.type) ? text.toUpperCase() : text
}

function integerDigits(value: Numeric, radix: number): string {
  if (!isInteger(value)) return fail('This format needs an integer, not a float')
  return BigInt(value).toString(radix).replace('-', '')
}

function floatDigits(size: number, type: string, precision: number | undefined): string {
  if (!Number.isFinite(size)) return numberText(size) + (type === '%' ? '%' : '')
  if (type === 'f') return fixed(size, precision ?? 6)
  if (type === '%') return `${fixed(size * 100, precision ?? 6)}%`
  if (type === 'e') return scientific(size, precision ?? 6)
  if (type === 'g') return general(size, Math.max(precision ?? 6, 1), 0)
  if (type !== '') return fail(`The format ${type} isn't supported for numbers`)
  if (precision === undefined) return numberText(toFloat(size))
  return general(size, Math.max(precision, 1), 1).replace(/^\d+$/, '$&.0')
}

function scientific(size: number, precision: number): string {
  // `toExponential` rounds an exact tie up, where Python goes to the even digit.
  const [, kept, exponent] = /^(\d\.\d*)50*(e.*)$/.exec(size.toExponential(100)) ?? []
  const truncated = kept?.length === precision + 2 ? kept.replace(/\.$/, '') : undefined
  const isEven = truncated !== undefined && Number(truncated.at(-1)) % 2 === 0
  return padExponent(isEven ? `${truncated}${exponent}` : size.toExponential(precision))
}

/** Significant digits, in whichever notation suits the size. `spare` is how many must be left for a fraction. */
function general(size: number, significant: number, spare: number): string {
  const [mantissa = '', power] = scientific(size, significant - 1).split('e')
  const exponent = Number(power)
  const trimmed = (text: string): string => (text.includes('.') ? text.replace(/\.?0*$/, '') : text)
  if (exponent < -4 || exponent >= significant - spare) return `${trimmed(mantissa)}e${power}`
  return trimmed(fixed(size, significant - 1 - exponent))
}

function grouped(digits: string, layout: Layout, width: number, radix: number): string {
  const whole = (radix === 10 ? /^\d*/ : /^\w*/).exec(digits)?.[0] ?? ''
  const size = radix === 10 ? 3 : 4
  // Zeros that pad a number are grouped like its own digits.
  const room = layout.fill === '0' && layout.align === '=' ? width - (digits.length - whole.length) : 0
  const padded = whole.padStart(room - Math.floor((room - 1) / (size + 1)), '0')
  const groups: string[] = []
  for (let end = padded.length; end > 0; end -= size) groups.push(padded.slice(Math.max(0, end - size), end))
  return groups.reverse().join(layout.grouping) + digits.slice(whole.length)
}
