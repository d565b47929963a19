import {
  Authorization,
  CacheControl,
  dumpCookie,
  httpDate,
  LanguageAccept,
  MimeAccept,
  parseCookies,
  parseDate,
  parseOptionsHeader,
  Range,
  WWWAuthenticate,
} from '@ampoule/toolkit'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { prefersJson } from '../../../packages/toolkit/src/http/accept.js'
import { outcomes } from '../../support/outcomes.js'
import { check } from '../../support/property.js'

const anyText = fc.string({ unit: 'binary' })
const quality = fc.constantFrom('', ';q=0', ';q=0.3', ';q=0.8')
const acceptHeader = (...values) =>
  fc
    .array(fc.tuple(fc.constantFrom(...values), quality), { minLength: 1 })
    .map((items) => items.map((item) => item.join('')).join(','))

test('any cookie value comes back as it went, in printable ASCII', () => {
  check(
    fc.property(anyText, (value) => {
      const header = dumpCookie('a', value, { path: null })
      expect(header).toMatch(/^[\x21-\x7e]+$/)
      expect(parseCookies(`x=1; ${header}; y=2`)[1]).toEqual(['a', value])
    }),
  )
})

test('any quoted parameter comes back as it went', () => {
  check(
    fc.property(fc.string(), (value) => {
      const challenge = String(new WWWAuthenticate('x', { realm: value, next: '1' }))
      expect(WWWAuthenticate.parse(challenge).parameters).toEqual({ realm: value, next: '1' })
      expect(parseOptionsHeader(`a; n=${JSON.stringify(value)}; m=1`).options).toEqual({ n: value, m: '1' })
    }),
  )
})

test('any password comes back as it went', () => {
  check(
    fc.property(anyText, (password) => {
      const header = String(new Authorization('basic', { username: 'u', password }))
      expect(Authorization.parse(header).password).toBe(password)
    }),
  )
})

test('any date comes back to the second', () => {
  check(
    fc.property(fc.integer({ min: 0, max: 2e11 }), (seconds) => {
      expect(parseDate(httpDate(seconds)).getTime()).toBe(seconds * 1000)
    }),
  )
})

test('a range selects the positions that its definition does', () => {
  const position = fc.option(fc.nat(30), { nil: '' })
  const rangeCount = outcomes(0, 1)
  check(
    fc.property(position, position, fc.nat(20), (first, last, length) => {
      const all = Array.from({ length }, (_, index) => index)
      const isWanted = (at) =>
        first === '' ? length - at <= last : at >= first && (last === '' || at <= last)
      const ranges = Range.parse(`bytes=${first}-${last}`)?.resolve(length) ?? []
      expect(ranges.flatMap(({ start, end }) => all.slice(start, end))).toEqual(all.filter(isWanted))
      rangeCount.record(ranges.length)
    }),
  )
  rangeCount.expectAllReached()
})

test('cache directives survive being written and read again', () => {
  const header = fc.string({ unit: fc.constantFrom('a', 'W/', '=', ',', ' ', '"b c"', '1', 'private') })
  const isEmpty = outcomes(true, false)
  check(
    fc.property(header, (text) => {
      const written = String(new CacheControl(text))
      expect(String(new CacheControl(written))).toBe(written)
      isEmpty.record(written === '')
    }),
  )
  isEmpty.expectAllReached()
})

test.each([
  [MimeAccept, ['*/*', 'text/*', 'text/html', 'a/b', 'a/b;v=1'], ['text/html', 'text/css', 'a/b', 'a/b;v=1']],
  [LanguageAccept, ['*', 'de', 'de-AT', 'en-GB'], ['de', 'de-AT', 'de-CH', 'en']],
])('%#: the best match has the highest quality', (Kind, entries, offers) => {
  const hasMatch = outcomes(true, false)
  check(
    fc.property(acceptHeader(...entries), (header) => {
      const accept = new Kind(header)
      const best = accept.bestMatch(offers)
      expect(best ? accept.quality(best) : 0).toBe(Math.max(...offers.map((offer) => accept.quality(offer))))
      hasMatch.record(best !== undefined)
    }),
  )
  hasMatch.expectAllReached(1)
})

test('prefersJson agrees with full negotiation', () => {
  const offers = ['text/html', 'application/json', 'application/problem+json']
  const answers = outcomes(true, false)
  check(
    fc.property(acceptHeader('*/*', 'text/*', 'application/*', 'a/b', ...offers), (header) => {
      expect(prefersJson(header)).toBe(new MimeAccept(header).bestMatch(offers, 'text/html') !== 'text/html')
      answers.record(prefersJson(header))
    }),
  )
  answers.expectAllReached()
})
