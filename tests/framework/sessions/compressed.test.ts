import { createHmac } from 'node:crypto'
import { readFileSync } from 'node:fs'
import zlib from 'node:zlib'
import jwt from 'jsonwebtoken'
import { afterEach, expect, test, vi } from 'vitest'
import { bearerOf, makeSite, noise } from './site.js'

afterEach(() => {
  vi.useRealTimers()
  vi.restoreAllMocks()
})

/** A cookie in format 2, made from its description in the docs. Browsers hold such cookies: never edit the file. */
const stored = JSON.parse(readFileSync(new URL('format-v2.json', import.meta.url), 'utf8'))
const cart = Array.from({ length: 120 }, (_, id) => ({ id, name: `Item ${id}`, count: 1 }))
const key = createHmac('sha256', stored.secretKey).update('ampoule.session').digest()
const payloadOf = (cookie) => Buffer.from(cookie.split('.')[1], 'base64url')
const recordOf = (user) => JSON.stringify({ v: 1, iat: Math.floor(Date.now() / 1000), d: { user } })
const compressed = (record) => Buffer.concat([Buffer.from('2'), zlib.deflateRawSync(record)])
const signed = (payload, secret) => jwt.sign(payload.toString('latin1'), secret, { encoding: 'latin1' })
const newSite = () => makeSite({ SECRET_KEY: stored.secretKey })

async function cookieFor(app, data) {
  const client = app.testClient()
  await client.sessionTransaction((opened) => opened.update(data))
  return client.getCookie('session').value
}

test('the stored cookie is read, and what is written holds the same record', async () => {
  vi.useFakeTimers({ toFake: ['Date'], now: new Date(stored.issuedAt) })
  const { app } = newSite()
  app.sessionInterface.serializer.register({
    key: 'url',
    check: (value) => value instanceof URL,
    toJson: String,
    fromJson: (text) => new URL(text),
  })
  const client = app.testClient()
  client.setCookie('session', stored.cookie)
  const data = await client.sessionTransaction((opened) => opened.toObject())
  expect(data).toEqual({ user: 'Zoë', home: new URL('https://example.test/'), cart })
  // Versions of zlib compress differently, so the records are compared and not the cookies.
  const [written, expected] = [await cookieFor(app, data), stored.cookie].map(payloadOf)
  expect(written.toString('latin1', 0, 1)).toBe('2')
  expect(zlib.inflateRawSync(written.subarray(1))).toEqual(zlib.inflateRawSync(expected.subarray(1)))
})

test('format 1 is written up to the last byte that fits, and format 2 after that', async () => {
  const { app } = newSite()
  const lines = { '{': [], 2: [] }
  for (let length = 2935; length < 2955; length++) {
    const line = (await app.testClient().get(`/login/${'x'.repeat(length)}`)).headers.get('Set-Cookie')
    lines[payloadOf(line).toString('latin1', 0, 1)].push(line.length)
  }
  expect(Math.max(...lines['{'])).toBe(4096)
  expect(lines[2].length).toBeGreaterThan(0)
})

test('a reader of format 1 alone finds no claims in it', async () => {
  const cookie = await cookieFor(newSite().app, { cart })
  expect(jwt.verify(cookie, key, { algorithms: ['HS256'] })).toBeTypeOf('string')
})

test('it follows fallback keys and the lifetime', async () => {
  const cookie = await cookieFor(newSite().app, { user: 'ada', cart })
  const { app } = makeSite({
    SECRET_KEY: 'new',
    SECRET_KEY_FALLBACKS: [stored.secretKey],
    PERMANENT_SESSION_LIFETIME: 600,
  })
  expect(await bearerOf(app, cookie)).toBe('ada')
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 602_000 })
  expect(await bearerOf(app, cookie)).toBe(null)
})

test('nothing is inflated until the signature holds', async () => {
  const inflate = vi.spyOn(zlib, 'inflateRawSync')
  const { app } = newSite()
  expect(await bearerOf(app, signed(compressed(recordOf('ada')), 'another key'))).toBe(null)
  expect(inflate).not.toHaveBeenCalled()
  expect(await bearerOf(app, signed(compressed(recordOf('ada')), key))).toBe('ada')
  expect(inflate).toHaveBeenCalledOnce()
})

test('a record over 128 KiB is neither written nor read', async () => {
  const { app } = newSite()
  const longest = 'x'.repeat(128 * 1024 - recordOf('').length)
  expect(await bearerOf(app, await cookieFor(app, { user: longest }))).toBe(longest)
  await expect(cookieFor(app, { user: `${longest}x` })).rejects.toThrow('too large')
  expect(await bearerOf(app, signed(compressed(recordOf(`${longest}x`)), key))).toBe(null)
})

test.each([
  ['broken data', Buffer.from('2 not deflated')],
  ['no JSON', compressed('{')],
  ['no record', compressed('null')],
  ['a later format', Buffer.concat([Buffer.from('3'), zlib.deflateRawSync(recordOf('ada'))])],
])('a well-signed payload with %s is an empty session', async (_, payload) => {
  expect(await bearerOf(newSite().app, signed(payload, key))).toBe(null)
})

test('a permanent session that new settings leave no room to renew is still served', async () => {
  const { app } = newSite()
  const client = app.testClient()
  await client.get(`/login/${noise(3750)}?remember`)
  app.config.SESSION_COOKIE_PATH = `/${'p'.repeat(300)}`
  const response = await client.get('/who')
  expect([response.json.user, response.headers.get('Set-Cookie')]).toEqual([noise(3750), undefined])
})
