import { createEnviron, proxyFix } from '@ampoule/toolkit'
import { expect, test } from 'vitest'
import { clientOf, whereAmI } from './apps.js'

const ALL = { xFor: 1, xProto: 1, xHost: 1, xPort: 1, xPrefix: 1 }
const DIRECT = { remoteAddr: '127.0.0.1', scheme: 'http', host: 'localhost', scriptName: '' }
const forwarded = (values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [`X-Forwarded-${name}`, value]))
const seen = async (options, values) =>
  (await clientOf(proxyFix(whereAmI(), options)).get('/', { headers: forwarded(values) })).json

test('trusts one For and one Proto by default, and nothing else', async () => {
  const values = { For: '192.0.2.1', Proto: 'https', Host: 'shop.test', Port: '8443', Prefix: '/shop' }
  expect(await seen(undefined, values)).toMatchObject({ ...DIRECT, remoteAddr: '192.0.2.1', scheme: 'https' })
})

test.each([
  [ALL, { Host: 'shop.test, edge.test' }, { host: 'edge.test' }],
  [{ xHost: 2 }, { Host: 'forged.test, shop.test, edge.test' }, { host: 'shop.test' }],
  [{ xHost: 2 }, { Host: 'edge.test' }, {}],
  [{ xFor: 0 }, { For: '192.0.2.1' }, {}],
  [ALL, { For: '"forged, 192.0.2.1' }, { remoteAddr: '192.0.2.1' }],
  [ALL, { For: '192.0.2.1:4711' }, { remoteAddr: '192.0.2.1' }],
  [ALL, { For: '[2001:db8::1]:4711' }, { remoteAddr: '2001:db8::1' }],
  [ALL, { For: '2001:db8::1' }, { remoteAddr: '2001:db8::1' }],
  [ALL, { Proto: 'WSS' }, { scheme: 'https' }],
  [ALL, { Proto: 'https,http' }, {}],
  [ALL, { Host: 'shop.test:81', Port: '8443' }, { host: 'shop.test:8443' }],
  [ALL, { Host: '[2001:db8::1]', Port: '81' }, { host: '[2001:db8::1]:81' }],
  [ALL, { Prefix: '/shop/' }, { scriptName: '/shop' }],
  [ALL, { Prefix: '/' }, {}],
  [ALL, { Prefix: '/a b/caf\xc3\xa9/%41%"' }, { scriptName: '/a%20b/caf%C3%A9/%41%25%22' }],
])('with %o, %o gives %o', async (options, values, expected) => {
  expect(await seen(options, values)).toMatchObject({ ...DIRECT, ...expected })
})

test.each([
  ['For', ['<b>', '192.0.2.1,', 'a b']],
  ['Proto', ['javascript', 'https://evil.test/#']],
  ['Host', ['evil.test/x', 'a@evil.test', 'a.test:99999', '[:::]', 'a b']],
  ['Port', ['0', '65536', '80@evil.test', '-1']],
  ['Prefix', ['//evil.test', '/\\evil.test', 'https://evil.test', '/a/../b', '/%2e%2e', '/a?b', '/\tx']],
])('ignores an invalid %s', async (name, values) => {
  for (const value of values) expect(await seen(ALL, { [name]: value })).toMatchObject(DIRECT)
})

test('keeps the original values, and leaves the given environ as it was', () => {
  const environ = createEnviron('/', { headers: forwarded({ For: '192.0.2.1', Host: 'shop.test' }) })
  const inner = proxyFix((fixed) => fixed, ALL)(environ, () => {})
  expect([inner.proxyFixOriginal, inner.headers.host]).toEqual([DIRECT, 'shop.test'])
  expect(environ).toMatchObject({ ...DIRECT, headers: { host: 'localhost' } })
})

test.each([-1, 1.5, true, '1'])('refuses the count %o', (xFor) => {
  expect(() => proxyFix(whereAmI(), { xFor })).toThrow(/xFor must be a whole number/)
})
