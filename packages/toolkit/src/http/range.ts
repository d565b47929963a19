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

  toString(): string {
    return `${this.units}=${this.ranges.map(formatSpec).join(',')}`
  }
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
