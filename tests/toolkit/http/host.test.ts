import { isTrustedHost } from '@ampoule/toolkit'
import { expect, test } from 'vitest'

const TRUSTED = ['example.org', '.shop.test', '[::1]', 'bücher.test', 'localhost:5000']

test.each([
  'example.org',
  'EXAMPLE.org:8080',
  'example.org.',
  'shop.test',
  'a.b.shop.test',
  '[::1]:80',
  'xn--bcher-kva.test',
  'localhost',
])('trusts %s', (host) => expect(isTrustedHost(host, TRUSTED)).toBe(true))

test.each([
  '',
  'www.example.org',
  'myshop.test',
  'example.org.other.test',
  'example.org:80@other.test',
  'other.test/.shop.test',
  '[::2]',
])('does not trust %j', (host) => expect(isTrustedHost(host, TRUSTED)).toBe(false))

test('a lone string is one host, and not a list of letters', () => {
  expect([isTrustedHost('example.org', 'example.org'), isTrustedHost('e', 'example.org')]).toEqual([
    true,
    false,
  ])
})
