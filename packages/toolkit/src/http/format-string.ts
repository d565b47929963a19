// The `{}` fields of Python's `str.format`, as far as `Markup.format` supports them.

const FIELD = /\{\{|\}\}|\{([^{}:]*)(?::([^{}]*))?\}|[{}]/g
const FIELD_NAME = /^([^.[!]*)((?:\.[^.[!]+|\[[^\]]+\])*)$/
const FIELD_STEP = /\.([^.[]+)|\[([^\]]+)\]/g
const SPECIFICATION = /^(?:(.)?([<>^]))?([-+ ])?(0)?(\d+)?([,_])?(?:\.(\d+))?([sdfxXob%])?$/su
const RADIX: Readonly<Record<string, number>> = { d: 10, x: 16, X: 16, o: 8, b: 2 }

/** Replaces each field of `template` with what `write` makes of its value and of the text after its colon. */
export function fillFields(
  template: string,
  positional: readonly unknown[],
  named: unknown,
  write: (value: unknown, specification: string) => string,
): string {
  let nextPosition = 0
  return template.replace(FIELD, (field: string, name: string | undefined, specification = '') => {
    if (field === '{{' || field === '}}') return field.charAt(0)
    if (name === undefined)
      throw new TypeError(`A format string has a lone '${field}'. Write '${field + field}'.`)
    const [, first, steps = ''] = FIELD_NAME.exec(name) ?? []
    if (first === undefined) throw new TypeError(`The field ${field} is not supported in a format string.`)
    const key = first || String(nextPosition++)
    let value = memberOf(/^\d+$/.test(key) ? positional : named, key, field)
    for (const [, property, index] of steps.matchAll(FIELD_STEP)) {
      value = memberOf(value, property ?? index ?? '', field)
    }
    return write(value, specification)
  })
}

/** Writes `value` by a specification such as `>8`, `03d` or `,.2f`. */
export function formatValue(value: unknown, specification: string): string {
  const match = SPECIFICATION.exec(specification)
  if (!match) throw new TypeError(`The format specification '${specification}' is not supported.`)
  const [, fill, align, sign, zero, width = '0', separator = '', precision, type] = match
  const places = precision === undefined ? undefined : Number(precision)
  if (typeof value !== 'number' && typeof value !== 'bigint') {
    if (sign || separator || (type ?? 's') !== 's') {
      throw new TypeError(`The format specification '${specification}' needs a number.`)
    }
    const text = [...String(value ?? '')].slice(0, places).join('')
    return pad(text, Number(width), fill ?? zero ?? ' ', align ?? '<')
  }
  const prefix = value < 0 ? '-' : (sign ?? '').replace('-', '')
  let digits = digitsOf(value < 0 ? -value : value, type, places)
  const grouped = (): string =>
    digits.replace(/^\d+/, (whole) => whole.replace(/\B(?=(?:\d{3})+$)/g, separator))
  if (zero && !align) while (prefix.length + grouped().length < Number(width)) digits = `0${digits}`
  return pad(prefix + grouped(), Number(width), fill ?? zero ?? ' ', align ?? '>')
}

/** Fills `text` up to `width` characters. `align` says where the text goes: `<` left, `>` right, `^` in the middle. */
export function pad(text: string, width: number, fill: string, align: string): string {
  const missing = Math.max(0, width - [...text].length)
  const before = align === '<' ? 0 : align === '>' ? missing : Math.floor(missing / 2)
  return fill.repeat(before) + text + fill.repeat(missing - before)
}

function memberOf(owner: unknown, key: string, field: string): unknown {
  if (owner instanceof Map && owner.has(key)) return owner.get(key)
  const members = Object(owner ?? {})
  if (key in members && !(key in Object.prototype)) return members[key]
  throw new TypeError(`The field ${field} of a format string was given no value for '${key}'.`)
}

function digitsOf(size: number | bigint, type: string | undefined, places: number | undefined): string {
  if (type === 'f') return Number(size).toFixed(places ?? 6)
  if (type === '%') return `${(Number(size) * 100).toFixed(places ?? 6)}%`
  if (type === undefined)
    return String(places === undefined ? size : Number(Number(size).toPrecision(places || 1)))
  const radix = RADIX[type]
  if (radix === undefined || !Number.isInteger(Number(size))) {
    throw new TypeError(`The format type '${type}' can't write the number ${size}.`)
  }
  const digits = BigInt(size).toString(radix)
  return type === 'X' ? digits.toUpperCase() : digits
}
