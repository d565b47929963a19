const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec']
const WEEKDAY = '(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)'
const LONG_WEEKDAY = '(?:Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day'
const MONTH = `(?<month>${MONTHS.join('|')})`
const TIME = '(?<time>(?:[01]\\d|2[0-3]):[0-5]\\d):(?<second>[0-5]\\d|60)'

/** The forms of RFC 9110, section 5.6.7: today's, RFC 850's and C's `asctime`. */
const FORMS = [
  new RegExp(`^${WEEKDAY}, (?<day>\\d\\d) ${MONTH} (?<year>\\d{4}) ${TIME} GMT$`),
  new RegExp(`^${LONG_WEEKDAY}, (?<day>\\d\\d)-${MONTH}-(?<year>\\d\\d) ${TIME} GMT$`),
  new RegExp(`^${WEEKDAY} ${MONTH} (?<day>[ \\d]\\d) ${TIME} (?<year>\\d{4})$`),
]

type DateFields = Record<'year' | 'month' | 'day' | 'time' | 'second', string>

/** Writes a date, or seconds since 1970, as HTTP does: `Wed, 01 May 2024 12:00:00 GMT`. The default is now. */
export function httpDate(date: Date | number = new Date()): string {
  const moment = typeof date === 'number' ? new Date(date * 1000) : date
  if (Number.isNaN(moment.getTime())) throw new RangeError('An invalid date cannot be written in a header.')
  return moment.toUTCString()
}

/** Reads a date in one of HTTP's three forms. Anything else gives `undefined`. */
export function parseDate(text: string | undefined): Date | undefined {
  if (!text) return undefined
  for (const form of FORMS) {
    const fields = form.exec(text.trim())?.groups
    if (fields) return toDate(fields as DateFields)
  }
  return undefined
}

function toDate({ year, month, day, time, second }: DateFields): Date | undefined {
  const date = new Date(`1970-01-01T${time}:${second === '60' ? '59' : second}Z`)
  date.setUTCFullYear(
    year.length === 2 ? fullYear(Number(year)) : Number(year),
    MONTHS.indexOf(month),
    Number(day),
  )
  // A day that the month lacks rolls over into another month.
  return date.getUTCDate() === Number(day) ? date : undefined
}

/** The latest year with these last two digits that is at most 50 years ahead. */
function fullYear(lastDigits: number): number {
  const latest = new Date().getUTCFullYear() + 50
  return latest - ((latest - lastDigits) % 100)
}
