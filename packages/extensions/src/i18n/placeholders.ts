// Messages have Python's placeholders, such as `%(name)s` and `%(price).2f`, so that Babel's catalogues can be kept.

/** The values for a message's placeholders, by name. */
export type MessageValues = Readonly<Record<string, unknown>>

/** A percent sign and what follows it. The groups are the name, flags, width, precision and type. */
const PERCENT = /%(?:%|\(([^()]*)\)([-+0]*)(\d*)(?:\.(\d+))?([sdif]))?/g

/** The names of the placeholders in `message`. */
export function placeholderNames(message: string): string[] {
  return Array.from(message.matchAll(/%%|%\(([^()]*)\)/g), ([, name]) => name).filter(
    (name) => name !== undefined,
  )
}

/** Whether `message` was written to be filled in: it has a placeholder, or a doubled percent sign. */
export function isFormat(message: string): boolean {
  return /%%|%\([^()]*\)/.test(message)
}

/** Whether `message` has a percent sign that is neither doubled nor the start of a named placeholder. */
export function hasStrayPercent(message: string): boolean {
  return message.replace(/%%|%\([^()]*\)[-+ #0]*\d*(?:\.\d+)?[sradiuoxXeEfFgGc]/g, '').includes('%')
}

/** `message` with its placeholders filled in, and `%%` as `%`. The values are put in as text, and never read again. */
export function fillIn(message: string, values: MessageValues): string {
  return message.replace(
    PERCENT,
    (field: string, name: string | undefined, flags: string, width, precision, type, offset: number) => {
      if (name === undefined) {
        if (field === '%%' || message[offset + 1] !== '(') return '%'
        throw new TypeError(
          `A placeholder in ${JSON.stringify(message)} is malformed. Write it as %(name)s, %(name)d or %(name).2f.`,
        )
      }
      const value = name in Object.prototype && !Object.hasOwn(values, name) ? undefined : values[name]
      if (value === undefined)
        throw new TypeError(`The message ${JSON.stringify(message)} was given no value for ${name}.`)
      const isNumber = type !== 's'
      let text = isNumber
        ? numberText(value, name, type === 'f' ? Number(precision ?? 6) : undefined)
        : String(value ?? '')
      if (!isNumber && precision !== undefined) text = [...text].slice(0, Number(precision)).join('')
      if (isNumber && flags.includes('+') && !text.startsWith('-')) text = `+${text}`
      if (flags.includes('-')) return text.padEnd(Number(width))
      if (!isNumber || !flags.includes('0')) return text.padStart(Number(width))
      return text.replace(/^[-+]?/, `$&${'0'.repeat(Math.max(0, Number(width) - text.length))}`)
    },
  )
}

function numberText(value: unknown, name: string, decimals: number | undefined): string {
  if (typeof value !== 'number' && typeof value !== 'bigint') {
    throw new TypeError(
      `The placeholder ${name} needs a number, but got ${value === null ? 'null' : `a ${typeof value}`}.`,
    )
  }
  if (decimals !== undefined) return Number(value).toFixed(decimals)
  return String(typeof value === 'bigint' ? value : Math.trunc(value))
}
