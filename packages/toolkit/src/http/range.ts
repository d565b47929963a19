import { isToken } from './options-header.js'

/** A range as asked for: `end` is exclusive, or absent for "to the end". A negative `start` counts from the end. */
type RangeSpec = readonly [start: number, end: number | undefined]

/** A part of a body, from `start` up to but not including `end`. */
export interface ByteRange {
  start: number
  end: number
}

/** A `Range` header. */
export class Range {
  /** In lower case. Only `bytes` is standard, and a server ignores the others. */
  readonly units: string
  readonly ranges: readonly RangeSpec[]

  constructor(units: string, ranges: readonly RangeSpec[]) {
    this.units = units
    this.ranges = ranges
  }

  /** Reads a header. An absent or malformed one gives `undefined`. */
  static parse(header: string | undefined): Range | undefined {
    const equals = header?.indexOf('=') ?? -1
    if (header === undefined || equals === -1) return undefined
    const units = header.slice(0, equals).trim().toLowerCase()
    const ranges: RangeSpec[] = []
    for (const item of header.slice(equals + 1).split(',')) {
      if (item.trim() === '') continue
      const spec = parseSpec(item.trim())
      if (spec === undefined) return undefined
      ranges.push(spec)
    }
    return isToken(units) && ranges.length > 0 ? new Range(units, ranges) : undefined
  }

  /** The ranges that a body of `length` can satisfy, cut to fit it, in the order asked for. */
  resolve(length: number): ByteRange[] {
    return this.ranges
      .map(([start, end = length]) => ({
        start: start < 0 ? Math.max(0, length + start) : start,
        end: Math.min(end, length),
      }))
      .filter(({ start, end }) => start < end)
  }

  /** The `Content-Range` that answers this, if it asks for one range of bytes that a body of `length` can satisfy. */
  makeContentRange(length: number): ContentRange | undefined {
    const [span] = this.units === 'bytes' && this.ranges.length === 1 ? this.resolve(length) : []
    return span && new ContentRange(this.units, span.start, span.end, length)
  }

  /** Werkzeug's name for `toString`. */
  toHeader(): string {
    return this.toString()
  }

  toString(): string {
    return `${this.units}=${this.ranges.map(formatSpec).join(',')}`
  }
}

interface ContentRangeParts {
  units?: string | undefined
  start?: number | undefined
  stop?: number | undefined
  length?: number | undefined
}

/** A `Content-Range` header. Without `units` it is unset, and without `start` and `stop` it gives only the length. */
export class ContentRange {
  #parts: ContentRangeParts = {}
  #onChange: ((header: string) => void) | undefined

  constructor(units?: string, start?: number, stop?: number, length?: number) {
    if (units !== undefined) this.set(start, stop, length, units)
  }

  /** Reads a header. An absent or malformed one gives `undefined`. */
  static parse(header: string | undefined): ContentRange | undefined {
    const [, units = '', ...digits] =
      /^(\S+) +(?:(\d+)-(\d+)|\*)\/(?:(\d+)|\*)$/.exec(header?.trim() ?? '') ?? []
    const [start, last, length] = digits.map((text) => (text === undefined ? undefined : Number(text)))
    const stop = last === undefined ? undefined : last + 1
    return isValidRange({ units, start, stop, length })
      ? new ContentRange(units, start, stop, length)
      : undefined
  }

  /** @internal Has `onChange` called with the new header after each change. */
  observe(onChange: (header: string) => void): this {
    this.#onChange = onChange
    return this
  }

  /** Usually `bytes`. */
  get units(): string | undefined {
    return this.#parts.units
  }
  set units(units: string | undefined) {
    this.#change({ ...this.#parts, units })
  }

  /** The first position that is sent. */
  get start(): number | undefined {
    return this.#parts.start
  }
  set start(start: number | undefined) {
    this.#change({ units: 'bytes', ...this.#parts, start })
  }

  /** The position after the last one that is sent. */
  get stop(): number | undefined {
    return this.#parts.stop
  }
  set stop(stop: number | undefined) {
    this.#change({ units: 'bytes', ...this.#parts, stop })
  }

  /** The length of the whole content, if it is known. */
  get length(): number | undefined {
    return this.#parts.length
  }
  set length(length: number | undefined) {
    this.#change({ units: 'bytes', ...this.#parts, length })
  }

  /** Sets every part at once. Unlike the properties, it throws unless the parts fit together. */
  set(start: number | undefined, stop: number | undefined, length?: number, units = 'bytes'): void {
    const parts = { units, start: start ?? undefined, stop: stop ?? undefined, length: length ?? undefined }
    if (!isValidRange(parts)) {
      throw new RangeError(
        `${units} from ${start} up to ${stop}, of ${length}, is not a valid Content-Range.`,
      )
    }
    this.#change(parts)
  }

  /** Removes the header. */
  unset(): void {
    this.#change({})
  }

  /** Werkzeug's name for `toString`. */
  toHeader(): string {
    return this.toString()
  }

  toString(): string {
    const { units, start, stop, length } = this.#parts
    if (units === undefined) return ''
    const span = start === undefined || stop === undefined ? '*' : `${start}-${stop - 1}`
    return `${units} ${span}/${length ?? '*'}`
  }

  #change(parts: ContentRangeParts): void {
    this.#parts = parts
    this.#onChange?.(this.toString())
  }
}

function isValidRange({ units = '', start, stop, length }: ContentRangeParts): boolean {
  const isPosition = (value: number | undefined): boolean =>
    value === undefined || (Number.isSafeInteger(value) && value >= 0)
  if (!isToken(units) || ![start, stop, length].every(isPosition)) return false
  if (start === undefined || stop === undefined) return start === stop
  return start < stop && stop <= (length ?? stop)
}

function parseSpec(text: string): RangeSpec | undefined {
  const [, first, last] = /^(\d*)-(\d*)$/.exec(text) ?? []
  if (!first) {
    if (!last) return undefined
    // The last 0 bytes are well-formed, and never satisfiable.
    return position(last) === 0 ? [0, 0] : [-position(last), undefined]
  }
  if (!last) return [position(first), undefined]
  return position(last) < position(first) ? undefined : [position(first), position(last) + 1]
}

/** Any number of digits is allowed; no body is long enough for the cap to matter. */
function position(digits: string): number {
  return Math.min(Number(digits), Number.MAX_SAFE_INTEGER - 1)
}

function formatSpec([start, end]: RangeSpec): string {
  if (end === undefined) return start < 0 ? `${start}` : `${start}-`
  return end === 0 ? '-0' : `${start}-${end - 1}`
}
