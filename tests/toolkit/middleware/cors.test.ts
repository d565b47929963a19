import { cors } from '@ampoule/toolkit'
import { expect, test } from 'vitest'
import { answering, clientOf } from './apps.js'

const SITE = 'https://site.test'
const corsHeaders = ({ headers }) =>
  Object.fromEntries(
    Object.entries(headers.toObject())
      .filter(([name]) => /^access-control-|^vary$/.test(name))
      .map(([name, value]) => [name.replace('access-control-', ''), value]),
  )
const get = async (options, origin, headers = {}) =>
  corsHeaders(await clientOf(cors(answering('hi', { headers }), options)).get('/', { headers: { origin } }))
const preflight = (options, method, headers?, origin = SITE) =>
  clientOf(cors(answering('app'), options)).open('/', {
    method: 'OPTIONS',
    headers: { origin, 'Access-Control-Request-Method': method, 'Access-Control-Request-Headers': headers },
  })

test('by default every response is open to all, so that caches need not vary', async () => {
  for (const origin of [SITE, undefined])
    expect(await get(undefined, origin)).toEqual({ 'allow-origin': '*' })
})

test.each([
  [SITE, SITE, true],
  ['HTTPS://Site.test:443/', SITE, true],
  [[SITE], 'http://site.test', false],
  [[SITE], 'https://site.test.evil.test', false],
  [[SITE], undefined, false],
  ['https://*.site.test', 'https://a.b.site.test', true],
  ['https://*.site.test', SITE, false],
  ['https://*.site.test', 'https://evilsite.test', false],
  ['https://*.site.test', 'https://evil.test/.site.test', false],
  [/https:\/\/site\.test/g, SITE, true],
  [/https:\/\/site\.test/, 'https://site.test.evil.test', false],
  [(origin) => origin.endsWith('.test'), SITE, true],
  [() => true, 'null', false],
  [['null'], 'null', true],
  ['capacitor://localhost', 'capacitor://localhost', true],
])('origins %o and the origin %s: %s', async (origins, origin, allowed) => {
  expect(await get({ origins }, origin)).toEqual({
    vary: 'Origin',
    ...(allowed && { 'allow-origin': origin }),
  })
})

test("adds credentials and exposed headers, and adds to the app's Vary", async () => {
  const options = { origins: SITE, credentials: true, exposeHeaders: ['X-Total', 'ETag'] }
  expect(await get(options, SITE, { Vary: 'Cookie' })).toEqual({
    vary: 'Cookie, Origin',
    'allow-origin': SITE,
    'allow-credentials': 'true',
    'expose-headers': 'X-Total, ETag',
  })
})

test('leaves an origin that the app names itself', async () => {
  expect(await get({}, SITE, { 'Access-Control-Allow-Origin': SITE })).toEqual({ 'allow-origin': SITE })
})

test('answers a preflight without the app', async () => {
  const response = await preflight(
    { origins: SITE, credentials: true, maxAge: 600 },
    'PUT',
    'authorization,x-a',
  )
  expect([response.status, response.text]).toEqual([204, ''])
  expect(corsHeaders(response)).toEqual({
    'allow-origin': SITE,
    'allow-credentials': 'true',
    'allow-methods': 'GET, HEAD, POST, PUT, PATCH, DELETE',
    'allow-headers': 'authorization, x-a',
    'max-age': '600',
    vary: 'Origin, Access-Control-Request-Method, Access-Control-Request-Headers',
  })
})

test.each([
  [{ methods: 'get, put' }, 'PUT', undefined, true],
  [{ methods: ['GET'] }, 'PUT', undefined, false],
  [{ methods: '*' }, 'PURGE', undefined, true],
  [{ headers: ['X-A'] }, 'PUT', 'x-a', true],
  [{ headers: ['X-A'] }, 'PUT', 'x-a, x-b', false],
  [{}, 'PUT', 'not a name', false],
  [{ origins: 'https://other.test' }, 'PUT', undefined, false],
])('with %o, a preflight for %s and %s: %s', async (options, method, headers, allowed) => {
  const answer = corsHeaders(await preflight(options, method, headers))
  expect([answer['allow-methods']?.includes(method) ?? false, 'allow-origin' in answer]).toEqual([
    allowed,
    allowed,
  ])
})

test('leaves a plain OPTIONS request to the app', async () => {
  expect((await preflight({}, undefined)).text).toBe('app')
})

test.each([
  [{ credentials: true }, /sites that you trust/],
  [{ credentials: true, origins: [SITE, '*'] }, /sites that you trust/],
  [{ credentials: true, origins: 'null' }, /sites that you trust/],
  [{ credentials: true, origins: /.*/ }, /sites that you trust/],
  [{ credentials: true, origins: SITE, exposeHeaders: '*' }, /Name the headers/],
  [{ credentials: 'false' }, /true or false/],
  [{ origins: undefined }, /Name the origins/],
  [{ origins: 'site.test' }, /not an origin/],
  [{ origins: true }, /not an origin/],
  [{ origins: `${SITE}/app` }, /not an origin/],
  [{ headers: ['a b'] }, /not a valid name/],
  [{ maxAge: -1 }, /maxAge/],
])('refuses %o at set-up', (options, message) => {
  expect(() => cors(answering(''), options)).toThrow(message)
})

test('an async test of origins is an error, not a yes', async () => {
  await expect(get({ origins: async () => false }, SITE)).rejects.toThrow(/not a promise/)
})
