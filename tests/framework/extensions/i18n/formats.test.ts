import { renderTemplateString } from 'ampoule'
import {
  forceLocale,
  formatCurrency,
  formatDate,
  formatDatetime,
  formatDecimal,
  formatTime,
  formatTimedelta,
} from 'ampoule/i18n'
import { expect, test } from 'vitest'
import { BABEL, babelApp } from './support.js'

const app = babelApp({ defaultTimezone: 'Europe/Berlin' })
const when = new Date('2024-03-05T23:07:09.120Z')
// Versions of Unicode's locale data differ in the kind of space.
const spaced = (text) => text.replace(/\s/g, ' ')
const inLocale = (locale, work) => app.appContext(() => forceLocale(locale, work))
const show = (expression, locale = 'en') =>
  inLocale(locale, () => spaced(renderTemplateString(`{{ (${expression})|safe }}`, { when })))

test.each(BABEL.formats)('in %s, %s gives what Babel gives', (locale, expression, expected) => {
  expect(show(expression, locale)).toBe(spaced(expected))
})

test('a date is shown in the time zone, and may be a number or ISO text', () => {
  inLocale('de', () => {
    const given = [when, when.getTime(), '2024-03-05 23:07:09', '2024-03-06T01:07:09+02:00']
    expect(given.map((value) => formatDatetime(value))).toEqual(Array(4).fill('06.03.2024, 00:07:09'))
    expect([formatDate(when), formatTime(when, 'short'), formatDate(when, { month: 'long' })]).toEqual([
      '06.03.2024',
      '00:07',
      'März',
    ])
    expect(Math.abs(Number(formatDate(undefined, 'y')) - new Date().getFullYear())).toBeLessThan(2)
    expect(formatTimedelta(new Date(Date.now() - 3 * 86_400_000), { addDirection: true })).toBe('vor 3 Tagen')
    expect(formatDecimal(1500n, { notation: 'compact', compactDisplay: 'long' })).toBe('1,5 Tausend')
    expect(spaced(formatCurrency(5, 'JPY'))).toBe('5 ¥')
  })
})

test('none gives nothing, and a pattern may be a translation', () => {
  expect(show('none|dateformat ~ missing|currencyformat("EUR") ~ when|timeformat(_("h:mm a"))')).toBe(
    '12:07 AM',
  )
})

test.each([
  ['"01/02/2024"|dateformat', "can't be formatted as a date"],
  ['"2025-02-30"|dateformat', "can't be formatted as a date"],
  ['when|dateformat("%Y-%m")', 'is for strftime'],
  ['when|dateformat("QQQ")', 'has the field QQQ'],
  ['when|dateformat(style="long")', 'no argument named style'],
  ['1|numberformat(2)', 'too many arguments'],
  ['"1,5"|numberformat', "can't be formatted as a number"],
  ['1|decimalformat("0;(0)")', 'is not supported'],
  ['1|currencyformat', 'Name the currency'],
  ['1|timedeltaformat("decade")', 'granularity'],
  ['("nan"|float)|timedeltaformat', 'span of time'],
])('%s is an error', (expression, cause) => {
  expect(() => show(expression)).toThrow(cause)
})
