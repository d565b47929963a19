// From what a browser sends to the values that a schema wants, and from an app's values back to text.
import { FileStorage, RequestEntityTooLarge } from 'ampoule/toolkit'
import { FALSE, type Shape, UNKNOWN } from './shape.js'

/** One value of a field, as it was sent. */
export type Sent = string | FileStorage

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i
const INTEGER = /^[+-]?\d{1,4300}$/
/** What inputs of the types `month`, `date` and `datetime-local` send, or a whole ISO 8601 time. */
const DATE = /^(\d{4}-\d\d)(?:(-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,3})?)?)(Z|[+-]\d\d:\d\d)?)?)?$/
const TRUE = /^(?:true|on|yes|y|1|checked)$/i

/** Converts the fields of one form. `undefined` stands for a field that is to be absent. */
export class Converter {
  readonly #maxMemoryLength: number
  readonly #files = new Map<FileStorage, File>()
  #bytesInMemory = 0

  constructor(maxMemoryLength: number) {
    this.#maxMemoryLength = maxMemoryLength
  }

  /** The value for a field of a known type. What can't be converted is left as it is, for the schema to refuse. */
  async convert(sent: readonly Sent[], shape: Shape): Promise<unknown> {
    const { type, isOptional, isNullable, item = UNKNOWN } = shape
    if (type === 'list') {
      const items: unknown[] = []
      for (const each of sent) if (!isBlank(each, item)) items.push(await this.#convertOne(each, item))
      // With a default, an absent list would bring back the boxes that the user has unticked.
      return items.length === 0 && isOptional && !shape.getDefault ? undefined : items
    }
    // Of a hidden field and a box with one name, the box comes last.
    const isBox = type === 'boolean' || type === 'booleanText'
    if (sent.length > 1 && !isBox) return sent
    const value = sent.at(-1)
    if (value !== undefined && !isBlank(value, shape)) return this.#convertOne(value, shape)
    if (isBox && value === undefined) return unticked(shape)
    if (isOptional) return undefined
    if (isNullable) return null
    if (isBox) return unticked(shape)
    return type === 'string' ? value : undefined
  }

  /** Each value that a field of an unknown type could stand for, the most literal first. Each is made when asked for. */
  readings(sent: readonly Sent[]): (() => unknown)[] {
    const filled = sent.filter((each) => each !== '')
    const [first] = filled
    if (first === undefined) {
      return (sent.length === 0 ? [undefined, false, []] : [undefined, '', null, []]).map(
        (value) => () => value,
      )
    }
    const allMatch = (pattern: RegExp): boolean =>
      filled.every((each) => typeof each === 'string' && pattern.test(each.trim()))
    const shapes: Shape[] = [UNKNOWN]
    if (filled.some((each) => each instanceof FileStorage)) shapes.push({ type: 'file' })
    if (allMatch(DECIMAL)) shapes.push({ type: 'number' })
    if (allMatch(DATE)) shapes.push({ type: 'date' })
    if (allMatch(TRUE) || allMatch(FALSE)) shapes.push({ type: 'boolean' })
    if (allMatch(INTEGER)) shapes.push({ type: 'bigint' })
    const lists = shapes.map((item) => () => this.convert(filled, { type: 'list', item }))
    return sent.length > 1
      ? lists
      : [...shapes.map((shape) => () => this.#convertOne(first, shape)), ...lists]
  }

  #convertOne(value: Sent, { type }: Shape): unknown {
    if (value instanceof FileStorage) return type === 'file' ? this.#toFile(value) : value
    const text = value.trim()
    if (type === 'number') return toNumber(text) ?? value
    if (type === 'bigint') return INTEGER.test(text) ? BigInt(text) : value
    if (type === 'boolean') return !FALSE.test(text)
    return type === 'date' ? toDate(text) : value
  }

  async #toFile(upload: FileStorage): Promise<File> {
    const loaded = this.#files.get(upload)
    if (loaded) return loaded
    this.#bytesInMemory += upload.size
    if (this.#bytesInMemory > this.#maxMemoryLength) {
      throw new RequestEntityTooLarge(
        `The uploaded files are over the limit of ${this.#maxMemoryLength} bytes.`,
      )
    }
    const file = new File([await upload.bytes()], upload.filename, { type: upload.mimetype })
    this.#files.set(upload, file)
    return file
  }
}

/** A value of the app's as a browser would send it, or nothing if it would send nothing. */
export function toText(value: unknown): string | undefined {
  if (value instanceof Date) {
    if (Number.isNaN(value.getTime())) return undefined
    return value.toISOString().replace(/(?:(?:(?:T00:00)?:00)?\.000)?Z$/, '')
  }
  if (value === true) return 'on'
  const isNothing = value === false || value === null || value === undefined
  return isNothing || value instanceof FileStorage || value instanceof Blob ? undefined : String(value)
}

/** Whether the text of a box says that it is ticked. */
export function isTicked(text: string | undefined): boolean {
  return text !== undefined && text !== '' && !FALSE.test(text)
}

function isBlank(value: Sent, { type }: Shape): boolean {
  return typeof value === 'string' && (type === 'string' ? value : value.trim()) === ''
}

/** A browser sends nothing for an unticked box. That is `false` even if the schema has a default of `true`. */
function unticked({ type, choices, isOptional }: Shape): unknown {
  if (isOptional && choices && !choices.includes(false)) return undefined
  return type === 'boolean' ? false : 'false'
}

/** An integer that a number would round is not converted. */
function toNumber(text: string): number | undefined {
  const number = DECIMAL.test(text) ? Number(text) : Number.NaN
  return (/^[+-]?\d+$/.test(text) ? Number.isSafeInteger(number) : Number.isFinite(number))
    ? number
    : undefined
}

/** A time with no zone is read as UTC, so that the result doesn't depend on the server's zone. */
function toDate(text: string): Date | string {
  const [, month, day = '-01', time = '00:00', zone = 'Z'] = DATE.exec(text) ?? []
  const isRealDay = month !== undefined && new Date(`${month}${day}`).getUTCDate() === -Number(day)
  if (isRealDay) return new Date(`${month}${day}T${time}${zone}`)
  // A schema that converts text itself would read 30 February as a day in March, and guess at 01/02/2025.
  return Number.isNaN(Date.parse(text)) ? text : new Date(Number.NaN)
}
