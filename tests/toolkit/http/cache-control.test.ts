import { CacheControl } from '@ampoule/toolkit'
import { expect, test } from 'vitest'

const directiveOf = (property) => property.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)

test.each(['maxAge', 'sMaxage', 'minFresh', 'maxStale', 'staleWhileRevalidate', 'staleIfError'])(
  '%s is a count of seconds',
  (property) => {
    const headers = []
    const control = new CacheControl(`${directiveOf(property)}="5"`, (header) => headers.push(header))
    expect(control[property]).toBe(5)
    control[property] = 0.5
    control[property] = undefined
    expect(headers).toEqual([`${directiveOf(property)}=0`, ''])
  },
)

test.each(
  'noCache noStore public private immutable mustRevalidate proxyRevalidate mustUnderstand noTransform onlyIfCached'.split(
    ' ',
  ),
)('%s is a flag', (property) => {
  const control = new CacheControl()
  control[property] = true
  expect([control[property], String(control)]).toEqual([true, directiveOf(property)])
  control[property] = false
  expect([control[property], String(control)]).toEqual([false, ''])
})

test('keeps unknown directives and quoted lists', () => {
  const control = new CacheControl('No-Cache="a, b", x=1, private=c, max-stale, max-age=soon')
  expect([control.get('no-cache'), control.maxStale, control.maxAge]).toEqual(['a, b', true, undefined])
  expect(String(control)).toBe('no-cache="a, b", x=1, private="c", max-stale, max-age=soon')
})

test('refuses what cannot be written', () => {
  expect(() => new CacheControl().set('max-age', -1)).toThrow(/0 or more seconds/)
  expect(() => new CacheControl().set('max-age', Number.NaN)).toThrow(/0 or more seconds/)
  expect(() => new CacheControl().set('a, b', true)).toThrow(/cannot be/)
})
