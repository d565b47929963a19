import { toFloat } from './numbers.js'
import { expectInteger, fail, IS_TRUE } from './values.js'

const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ')
const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
)

const DAY = 86_400_000

/** What a date's `date()` gives: midnight in UTC, printed without the time. */
export class CalendarDate extends Date {}

/** How a date is printed: in ISO 8601. */
export function dateText(date: Date): string {
  return date instanceof CalendarDate ? strftime(date, '%F') : date.toISOString()
}

/** Python's `timedelta`: what subtracting one date from another gives. */
export class TimeDelta {
  readonly totalMilliseconds: number

  constructor(milliseconds: number) {
    this.totalMilliseconds = milliseconds
  }

  get days(): number {
    return Math.floor(this.totalMilliseconds / DAY)
  }

  /** The seconds beyond the whole days. */
  get seconds(): number {
    return Math.floor((this.totalMilliseconds - this.days * DAY) / 1000)
  }

  get microseconds(): number {
    return (this.totalMilliseconds - this.days * DAY - this.seconds * 1000) * 1000
  }

  totalSeconds(): unknown {
    return toFloat(this.totalMilliseconds / 1000)
  }

  [IS_TRUE](): boolean {
    return this.totalMilliseconds !== 0
  }

  equals(other: unknown): boolean {
    return other instanceof TimeDelta && other.totalMilliseconds === this.totalMilliseconds
  }

  toString(): string {
    const time = strftime(new Date(this.totalMilliseconds), this.microseconds ? '%-H:%M:%S.%f' : '%-H:%M:%S')
    return this.days === 0 ? time : `${this.days} ${Math.abs(this.days) === 1 ? 'day' : 'days'}, ${time}`
  }
}

/** The day of the week, from 1 for Monday to 7. */
export function isoWeekday(date: Date): number {
  return date.getUTCDay() || 7
}

/** The day of the year, counted from 0. */
function dayOfYear(date: Date): number {
  return Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0)) / DAY)
}

/** The year and the week in ISO 8601, where a week belongs to the year of its Thursday. */
export function isoWeek(date: Date): [year: number, week: number] {
  const thursday = new Date(date.getTime() + (4 - isoWeekday(date)) * DAY)
  return [thursday.getUTCFullYear(), Math.floor(dayOfYear(thursday) / 7) + 1]
}

/** The attributes of Python's `datetime`, read in UTC. */
export const DATE_FIELDS: ReadonlyMap<string, (date: Date) => number> = new Map<
  string,
  (date: Date) => number
>([
  ['year', (date) => date.getUTCFullYear()],
  ['month', (date) => date.getUTCMonth() + 1],
  ['day', (date) => date.getUTCDate()],
  ['hour', (date) => date.getUTCHours()],
  ['minute', (date) => date.getUTCMinutes()],
  ['second', (date) => date.getUTCSeconds()],
  ['microsecond', (date) => date.getUTCMilliseconds() * 1000],
])

/** Python's `replace`: `date` with other values for the fields given, in the order of `DATE_FIELDS`. */
export function replaceFields(date: Date, ...given: unknown[]): Date {
  const fields = [...DATE_FIELDS]
  const wanted = fields.map(([name, read], index) => expectInteger(given[index] ?? read(date), name))
  const [year = 0, month = 1, day, hour = 0, minute, second, microsecond = 0] = wanted
  const changed = date instanceof CalendarDate ? new CalendarDate(0) : new Date(0)
  changed.setUTCFullYear(year, month - 1, day)
  changed.setUTCHours(hour, minute, second, Math.floor(microsecond / 1000))
  // JavaScript would carry 30 February over into March.
  if (fields.slice(0, -1).some(([, read], index) => read(changed) !== wanted[index]))
    fail('replace was given a date that does not exist')
  return changed
}

const TIME_LENGTHS = new Map(
  Object.entries({ hours: 2, minutes: 5, seconds: 8, milliseconds: 12, microseconds: 15 }),
)

/** The time of day in ISO 8601, down to the unit that `timespec` names. */
export function timeText(date: Date, timespec: string): string {
  const unit = timespec !== 'auto' ? timespec : date.getUTCMilliseconds() ? 'microseconds' : 'seconds'
  return strftime(date, '%T.%f').slice(0, TIME_LENGTHS.get(unit) ?? fail(`There is no timespec ${timespec}`))
}

/** Each gives text, or a number with its width and padding. */
const DIRECTIVES: Record<string, (date: Date) => string | undefined | [number, number, string?]> = {
  a: (date) => DAYS[date.getUTCDay()]?.slice(0, 3),
  A: (date) => DAYS[date.getUTCDay()],
  b: (date) => MONTHS[date.getUTCMonth()]?.slice(0, 3),
  B: (date) => MONTHS[date.getUTCMonth()],
  c: (date) => strftime(date, '%a %b %e %T %Y'),
  d: (date) => [date.getUTCDate(), 2],
  D: (date) => strftime(date, '%m/%d/%y'),
  e: (date) => [date.getUTCDate(), 2, ' '],
  f: (date) => [date.getUTCMilliseconds() * 1000, 6],
  F: (date) => strftime(date, '%Y-%m-%d'),
  G: (date) => [isoWeek(date)[0], 1],
  h: (date) => strftime(date, '%b'),
  H: (date) => [date.getUTCHours(), 2],
  I: (date) => [date.getUTCHours() % 12 || 12, 2],
  j: (date) => [dayOfYear(date) + 1, 3],
  k: (date) => [date.getUTCHours(), 2, ' '],
  l: (date) => [date.getUTCHours() % 12 || 12, 2, ' '],
  m: (date) => [date.getUTCMonth() + 1, 2],
  M: (date) => [date.getUTCMinutes(), 2],
  p: (date) => (date.getUTCHours() < 12 ? 'AM' : 'PM'),
  P: (date) => strftime(date, '%p').toLowerCase(),
  r: (date) => strftime(date, '%I:%M:%S %p'),
  R: (date) => strftime(date, '%H:%M'),
  s: (date) => [Math.floor(date.getTime() / 1000), 1],
  S: (date) => [date.getUTCSeconds(), 2],
  T: (date) => strftime(date, '%H:%M:%S'),
  u: (date) => [isoWeekday(date), 1],
  U: (date) => [Math.floor((dayOfYear(date) + 7 - date.getUTCDay()) / 7), 2],
  V: (date) => [isoWeek(date)[1], 2],
  w: (date) => [date.getUTCDay(), 1],
  W: (date) => [Math.floor((dayOfYear(date) + 8 - isoWeekday(date)) / 7), 2],
  x: (date) => strftime(date, '%D'),
  X: (date) => strftime(date, '%T'),
  y: (date) => [date.getUTCFullYear() % 100, 2],
  Y: (date) => [date.getUTCFullYear(), 1],
  z: () => '+0000',
  Z: () => 'UTC',
  '%': () => '%',
}

/** Python's `date.strftime(pattern)`, in UTC and in English. */
export function strftime(date: Date, pattern: string): string {
  if (Number.isNaN(date.getTime())) fail("An invalid date can't be formatted")
  return pattern.replace(/%(-?)(.?)/gs, (directive, unpadded: string, letter: string) => {
    const field = DIRECTIVES[letter]?.(date) ?? fail(`The date format ${directive} isn't supported`)
    if (typeof field === 'string') return field
    const [value, width, fill = '0'] = field
    return String(value).padStart(unpadded ? 0 : width, fill)
  })
}
