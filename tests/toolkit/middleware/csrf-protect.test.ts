import { csrfProtect } from '@ampoule/toolkit'
import { expect, test } from 'vitest'
import { answering, clientOf } from './apps.js'

const CROSS = { 'Sec-Fetch-Site': 'cross-site', Origin: 'https://other.test' }
const status = async (url, headers, options?, method = 'POST') =>
  (await clientOf(csrfProtect(answering('done'), options)).open(url, { method, headers })).status

test.each([
  [{ 'Sec-Fetch-Site': 'same-origin', Origin: 'https://public.test' }, 200],
  [{ 'Sec-Fetch-Site': 'none' }, 200],
  [{ 'Sec-Fetch-Site': 'same-site', Origin: 'https://a.shop.test' }, 403],
  [{ 'Sec-Fetch-Site': 'cross-site', Origin: 'https://shop.test' }, 403],
  [{ 'Sec-Fetch-Site': 'unheard-of' }, 403],
  [{}, 200],
  [{ Origin: 'https://shop.test' }, 200],
  [{ Origin: 'https://shop.test', Host: 'SHOP.test:443' }, 200],
  [{ Origin: 'http://shop.test' }, 403],
  [{ Origin: 'https://shop.test:8443' }, 403],
  [{ Origin: 'https://shop.test.evil.test' }, 403],
  [{ Origin: 'https://shop.test', Host: 'a@shop.test' }, 403],
  [{ Origin: 'null' }, 403],
  [{ Origin: '' }, 403],
])('a POST with %o gets %i', async (headers, expected) => {
  expect(await status('https://shop.test/', headers)).toBe(expected)
})

test('takes both schemes over http, which may come from a proxy that ends TLS', async () => {
  for (const Origin of ['http://shop.test', 'https://shop.test']) {
    expect(await status('http://shop.test/', { Origin })).toBe(200)
  }
})

test('checks every method but the safe ones, and WebSocket handshakes', async () => {
  for (const method of ['GET', 'HEAD', 'OPTIONS']) expect(await status('/', CROSS, {}, method)).toBe(200)
  for (const method of ['PUT', 'PATCH', 'DELETE', 'PURGE'])
    expect(await status('/', CROSS, {}, method)).toBe(403)
  expect(await status('/', { ...CROSS, Upgrade: 'WebSocket' }, {}, 'GET')).toBe(403)
})

test('lets trusted origins through', async () => {
  expect(await status('/', CROSS, { trustedOrigins: ['https://other.test'] })).toBe(200)
  expect(await status('/', CROSS, { trustedOrigins: ['https://*.other.test'] })).toBe(403)
})

test.each([
  ['/hook', '/hook', 200],
  ['/hook', '/hooks', 403],
  ['/hook', '/hook/x', 403],
  ['/', '/x', 403],
  [['/hooks/'], '/hooks/pay', 200],
  [['/hooks/'], '/hooks/%2e%2e/admin', 403],
  [['/hooks/'], '/hooks%2Fpay', 403],
  [/^\/saml\//, '/saml/acs', 200],
  [(request) => request.args.has('key'), '/x?key', 200],
  [(request) => request.args.has('key'), '/x', 403],
])('exempt %o gives %s a %i', async (exempt, url, expected) => {
  expect(await status(url, CROSS, { exempt })).toBe(expected)
})

test.each([
  [{ trustedOrigins: '*' }, /not an origin/],
  [{ trustedOrigins: ['null'] }, /any site/],
  [{ exempt: 'hook' }, /exempt takes paths/],
])('refuses %o at set-up', (options, message) => {
  expect(() => csrfProtect(answering(''), options)).toThrow(message)
})
