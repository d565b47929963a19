import { safeRedirect } from 'ampoule'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { createApp } from '../../support/apps.js'
import { check } from '../../support/property.js'

const { app } = createApp()
const locationFor = (target, baseUrl = 'https://shop.test') =>
  app.testRequestContext('/login', { baseUrl }, () =>
    safeRedirect(target, '/fallback').headers.get('Location'),
  )

test.each([
  '/',
  '/books?page=2#top',
  'edit',
  '../up',
  '?page=2',
  '#top',
  '/a:b',
  '/?next=https://other.test//',
  '/%2F/other.test',
  '/@ada',
  'https://shop.test',
  'HTTPS://SHOP.test:443/a',
  '//shop.test/a',
])('%j is on this site', (target) => {
  expect(locationFor(target)).toBe(target)
})

test.each([
  undefined,
  null,
  '',
  ['/a'],
  '//other.test',
  '///other.test',
  '/\\other.test',
  '\\\\other.test',
  '\\/other.test',
  '/\t/other.test',
  '/\n/other.test',
  ' //other.test',
  '\0//other.test',
  '/a\r\nSet-Cookie: a=b',
  'https://other.test',
  'https:other.test',
  'https:/other.test',
  'http:other.test',
  'https://shop.test.other.test',
  'https://shop.test@other.test',
  'https://ada@shop.test',
  'https://shop.test\\@other.test',
  'https://other.test#@shop.test',
  'https://shop.test:8443/',
  'https://sub.shop.test',
  'http://shop.test/',
  'javascript:alert(1)',
  'java\nscript:alert(1)',
  'javascript://shop.test/%0aalert(1)',
  'data:text/html,a',
  'blob:https://shop.test/a',
  'https://[',
  '//',
])('%j goes to the fallback', (target) => {
  expect(locationFor(target)).toBe('/fallback')
})

test('HTTP may step up to HTTPS, a URL object and other scripts work, and the defaults are / and 302', () => {
  expect(locationFor('https://shop.test/a', 'http://shop.test')).toBe('https://shop.test/a')
  expect(locationFor(new URL('http://shop.test:5000/a'), 'http://shop.test:5000')).toBe(
    'http://shop.test:5000/a',
  )
  expect(locationFor('/café?q=a\\b')).toBe('/caf%C3%A9?q=a%5Cb')
  expect([
    safeRedirect(null).status,
    safeRedirect(null).headers.get('Location'),
    safeRedirect('/a', '/', 303).status,
  ]).toEqual([302, '/', 303])
})

test('whatever the target, a browser stays on this site, also behind a proxy that hides the scheme', () => {
  const piece = fc.constantFrom(
    '/',
    '//',
    '\\',
    'http:',
    'https:',
    'shop.test',
    'other.test',
    ...'@:.?#\t 。／a',
    '%2f',
  )
  const outcomes = new Set()
  check(
    fc.property(fc.array(piece, { maxLength: 6 }), fc.constantFrom('http', 'https'), (pieces, scheme) => {
      const location = locationFor(pieces.join(''), `${scheme}://shop.test`)
      expect(new URL(location, 'https://shop.test/login').host).toBe('shop.test')
      expect(new URL(location, 'http://shop.test/login').host).toBe('shop.test')
      outcomes.add(location === '/fallback')
    }),
    3000,
  )
  expect(outcomes.size).toBe(2)
})
