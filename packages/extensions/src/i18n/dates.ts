import { checkOptions, type OptionNames } from 'ampoule/toolkit'
import { cached, createFormatter, getLocale, getTimezone } from './locales.js'

/** A `Date`, milliseconds since 1970, or ISO 8601 text, which is in UTC unless it says otherwise. */
export type DateInput = Date | number | string

/** `short`, `medium`, `long` or `full`; a pattern such as `d MMMM y`; or options for `Intl.DateTimeFormat`. */
export type DateFormat = 'short' | 'medium' | 'long' | 'full' | (string & {}) | Intl.DateTimeFormatOptions

type Options = Intl.DateTimeFormatOptions
type Style = NonNullable<Options['dateStyle']>

const STYLES: readonly string[] = ['short', 'medium', 'long', 'full']
const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[-+]\d\d:?\d\d)?)?$/

const formatters = new Map<string, Intl.DateTimeFormat>()

function formatter(locale: string, options: Options): Intl.DateTimeFormat {
  return cached(formatters, locale + JSON.stringify(options), () =>
    createFormatter(Intl.DateTimeFormat, locale, options),
  )
}

function toDate(value: unknown): Date {
  const [, day, time = '00:00', zone = 'Z'] = (typeof value === 'string' && ISO_DATE.exec(value)) || []
  // JavaScript would read 30 February as a day in March.
  const exists = day !== undefined && new Date(day).toJSON()?.startsWith(day)
  const date = exists
    ? new Date(`${day}T${time}${zone}`)
    : typeof value === 'number'
      ? new Date(value)
      : value
  if (date instanceof Date && !Number.isNaN(date.getTime())) return date
  const shown = typeof value === 'string' ? JSON.stringify(value.slice(0, 50)) : String(value)
  throw new TypeError(
    `${shown} can't be formatted as a date. Give a Date, or text such as 2025-03-01T09:30:00Z.`,
  )
}

/** Formats `value`. `parts` are those of the date that a named style shows. Without `rebase`, it stays in UTC. */
export function formatMoment(
  parts: 'date' | 'time' | 'both',
  value: DateInput = new Date(),
  format: DateFormat = 'medium',
  rebase = true,
): string {
  const [date, locale] = [toDate(value), getLocale()]
  // A day with no time is the same day in every zone.
  const isDay = typeof value === 'string' && !value.includes(':')
  const timeZone = rebase && !isDay ? getTimezone() : 'UTC'
  if (typeof format !== 'string') return formatter(locale, { timeZone, ...format }).format(date)
  if (!STYLES.includes(format)) return formatPattern(date, format, locale, timeZone)
  const options: Options = { timeZone }
  if (parts !== 'time') options.dateStyle = format as Style
  if (parts !== 'date') options.timeStyle = format as Style
  return formatter(locale, options).format(date)
}

/** The date and time, in the current locale and time zone. The default is now. */
export function formatDatetime(value?: DateInput, format?: DateFormat): string {
  return formatMoment('both', value, format)
}

/** The date, in the current locale and time zone. The default is today. */
export function formatDate(value?: DateInput, format?: DateFormat): string {
  return formatMoment('date', value, format)
}

/** The time of day, in the current locale and time zone. The default is now. */
export function formatTime(value?: DateInput, format?: DateFormat): string {
  return formatMoment('time', value, format)
}

/** Formats by a pattern in Unicode's notation, which Babel uses: a run of one letter is a field, and quotes hold text. */
function formatPattern(date: Date, pattern: string, locale: string, timeZone: string): string {
  const part = (type: string, options: Options, language = locale): string =>
    formatter(language, { timeZone, calendar: 'gregory', ...options })
      .formatToParts(date)
      .find((each) => each.type === type)?.value ?? ''
  const number = (type: string): number => Number(part(type, { [type]: 'numeric', hourCycle: 'h23' }, 'en'))
  const offset = (): string => part('timeZoneName', { timeZoneName: 'longOffset' }, 'en').slice(3) || '+00:00'

  function field(run: string): string {
    const digits = (value: number): string => String(value).padStart(run.length, '0')
    const width = run.length > 4 ? 'narrow' : run.length === 4 ? 'long' : 'short'
    switch (run[0]) {
      case 'y':
        return digits(run.length === 2 ? number('year') % 100 : number('year'))
      case 'M':
      case 'L': {
        if (run.length < 3) return digits(number('month'))
        // Beside a day, many languages inflect the month. Some then write only its number.
        const inflected = run[0] === 'M' ? part('month', { month: width, day: 'numeric' }) : ''
        return /^\d*$/.test(inflected)
          ? formatter(locale, { timeZone, calendar: 'gregory', month: width }).format(date)
          : inflected
      }
      case 'd':
        return digits(number('day'))
      case 'E':
        return part('weekday', { weekday: width, day: 'numeric', month: 'long' })
      case 'H':
        return digits(number('hour'))
      case 'h':
        return digits(number('hour') % 12 || 12)
      case 'm':
        return digits(number('minute'))
      case 's':
        return digits(number('second'))
      case 'S':
        return String(date.getUTCMilliseconds()).padStart(3, '0').padEnd(run.length, '0').slice(0, run.length)
      case 'a':
        return part('dayPeriod', { hour: 'numeric', hourCycle: 'h12' })
      case 'z':
        return part('timeZoneName', { timeZoneName: run.length < 4 ? 'short' : 'long' })
      case 'Z':
        return run.length < 4 ? offset().replace(':', '') : (run.length === 4 ? 'GMT' : '') + offset()
      default:
        throw new RangeError(
          `The date pattern ${JSON.stringify(pattern)} has the field ${run}, which is not supported. Put text in single quotes.`,
        )
    }
  }

  if (/%[a-z]/i.test(pattern))
    throw new RangeError(
      `The date pattern ${JSON.stringify(pattern)} is for strftime. Write it like yyyy-MM-dd HH:mm.`,
    )
  return pattern.replace(/''|'((?:[^']|'')*)'|([a-zA-Z])\2*/g, (run, quoted: string | undefined) => {
    if (run === "''") return "'"
    return quoted === undefined ? field(run) : quoted.replaceAll("''", "'")
  })
}

const SECONDS_IN = {
  year: 31_536_000,
  month: 2_592_000,
  week: 604_800,
  day: 86_400,
  hour: 3600,
  minute: 60,
  second: 1,
}

/** How `formatTimedelta` words a span of time. */
export interface TimedeltaOptions {
  /** The smallest unit. The default is `second`. */
  granularity?: 'year' | 'month' | 'week' | 'day' | 'hour' | 'minute' | 'second' | undefined
  /** Whether to say "in 3 days" or "3 days ago", and not only "3 days". */
  addDirection?: boolean | undefined
  /** How much of a unit is enough to use it. The default is 0.85. */
  threshold?: number | undefined
}

const TIMEDELTA_NAMES: OptionNames<TimedeltaOptions> = {
  granularity: true,
  addDirection: true,
  threshold: true,
}

const spanFormatters = new Map<string, (count: number) => string>()

/** A span of time in its largest unit, such as "3 days". Give seconds, which are negative for the past, or a date. */
export function formatTimedelta(span: number | Date | string, options: TimedeltaOptions = {}): string {
  checkOptions('formatTimedelta', options, TIMEDELTA_NAMES)
  const { granularity = 'second', addDirection = false, threshold = 0.85 } = options
  if (!Object.hasOwn(SECONDS_IN, granularity))
    throw new RangeError(`The granularity must be one of ${Object.keys(SECONDS_IN).join(', ')}.`)
  const seconds = typeof span === 'number' ? span : (toDate(span).getTime() - Date.now()) / 1000
  if (!Number.isFinite(seconds)) throw new RangeError(`${seconds} can't be formatted as a span of time.`)
  const units = Object.keys(SECONDS_IN) as (typeof granularity)[]
  const unit =
    units.find((name) => name === granularity || Math.abs(seconds) / SECONDS_IN[name] >= threshold) ??
    granularity
  const count = seconds === 0 ? 0 : Math.max(1, Math.round(Math.abs(seconds) / SECONDS_IN[unit]))
  const locale = getLocale()
  const format = cached(spanFormatters, `${locale} ${unit} ${addDirection}`, () => {
    if (!addDirection)
      return new Intl.NumberFormat(locale, { style: 'unit', unit, unitDisplay: 'long' }).format
    const relative = new Intl.RelativeTimeFormat(locale)
    return (signed: number) => relative.format(signed, unit)
  })
  return format(addDirection && seconds < 0 ? -count : count)
}
