import { fail } from './values.js'

const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ')
const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
)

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
  H: (date) => [date.getUTCHours(), 2],
  I: (date) => [date.getUTCHours() % 12 || 12, 2],
  j: (date) => [Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0)) / 86_400_000) + 1, 3],
  m: (date) => [date.getUTCMonth() + 1, 2],
  M: (date) => [date.getUTCMinutes(), 2],
  p: (date) => (date.getUTCHours() < 12 ? 'AM' : 'PM'),
  R: (date) => strftime(date, '%H:%M'),
  S: (date) => [date.getUTCSeconds(), 2],
  T: (date) => strftime(date, '%H:%M:%S'),
  w: (date) => [date.getUTCDay(), 1],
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
