import { createHmac } from 'node:crypto'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { check } from '../../support/property.js'
import { bearerOf, makeSite } from './site.js'

const { app } = makeSite({ SECRET_KEY: 'current', SECRET_KEY_FALLBACKS: ['old', ''] })
const base64 = (text) => Buffer.from(text).toString('base64url')
const headerText = fc.string({
  unit: fc
    .integer({ min: 32, max: 255 })
    .filter((code) => code !== 127)
    .map((code) => String.fromCharCode(code)),
})
const key = fc.oneof(
  fc.string(),
  fc.constantFrom('$date', '$$', '$markup', '$dict', '__proto__', 'toJSON', 'exp'),
)
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      fc.string({ unit: 'binary', maxLength: 4 }),
      fc.double(),
      fc.bigInt(),
      fc.constantFrom(null, undefined, true),
    ),
    fc.date({ noInvalidDate: true }),
    fc.uint8Array(),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.array(tie('value'), { maxLength: 3 }).map((items) => new Set(items)),
    fc.array(fc.tuple(key, tie('value')), { maxLength: 3 }).map(Object.fromEntries),
    fc.array(fc.tuple(tie('value'), tie('value')), { maxLength: 2 }).map((pairs) => new Map(pairs)),
  ),
}))

function signed(claims, secret) {
  const body = `${base64('{"alg":"HS256"}')}.${base64(claims)}`
  const derived = createHmac('sha256', secret).update('ampoule.session').digest()
  return `${body}.${createHmac('sha256', derived).update(body).digest('base64url')}`
}

const now = Math.floor(Date.now() / 1000)
const adaClaims = `{"v":1,"iat":${now},"d":{"user":"ada"}}`
const genuine = signed(adaClaims, 'current')

test('any storable value comes back the same under any key', () =>
  check(
    fc.asyncProperty(key, value, async (name, stored) => {
      const client = app.testClient()
      await client.sessionTransaction((session) => void session.set(name, stored))
      expect(await client.sessionTransaction((session) => [...session])).toStrictEqual([[name, stored]])
    }),
  ))

test('any text as the cookie is an empty session', () =>
  check(
    fc.asyncProperty(headerText, async (cookie) => {
      expect(await bearerOf(app, cookie)).toBe(null)
    }),
  ))

test('any token that we did not sign is an empty session', () => {
  const algorithm = fc.oneof(fc.constantFrom('HS256', 'none', 'HS512', 'RS256'), fc.jsonValue())
  const header = fc.oneof(
    fc.json(),
    fc.record({ alg: algorithm, typ: fc.constantFrom('JWT', 1) }).map(JSON.stringify),
  )
  const claims = fc.oneof(fc.constant(adaClaims), fc.json(), fc.string())
  return check(
    fc.asyncProperty(header, claims, fc.string(), async (...parts) => {
      expect(await bearerOf(app, parts.map(base64).join('.'))).toBe(null)
    }),
  )
})

test('any edit of a genuine cookie is an empty session', async () => {
  expect(await bearerOf(app, genuine)).toBe('ada')
  const place = fc.nat(genuine.length)
  const outcomes = new Set()
  await check(
    fc.asyncProperty(place, fc.nat(3), fc.stringMatching(/^[\w.=+/-]{0,3}$/), async (at, cut, added) => {
      const edited = genuine.slice(0, at) + added + genuine.slice(at + cut)
      expect(await bearerOf(app, edited)).toBe(edited === genuine ? 'ada' : null)
      outcomes.add(edited === genuine)
    }),
  )
  expect(outcomes).toEqual(new Set([true, false]))
})

test('an empty fallback key signs nothing', async () => {
  expect(await bearerOf(app, signed(adaClaims, 'old'))).toBe('ada')
  expect(await bearerOf(app, signed(adaClaims, ''))).toBe(null)
})

test('well-signed claims of any other shape are an empty session', () => {
  const tag = fc.constantFrom('$map', '$set', '$dict', '$bigint', '$bytes', '$later')
  const tagged = fc.tuple(tag, fc.jsonValue()).map(([name, content]) => ({ other: { [name]: content } }))
  const record = fc.record({
    v: fc.constantFrom(1, 2),
    iat: fc.constantFrom(now, '1', null),
    d: fc.oneof(tagged, fc.jsonValue()),
  })
  return check(
    fc.asyncProperty(fc.oneof(fc.json(), fc.string(), record.map(JSON.stringify)), async (claims) => {
      expect(await bearerOf(app, signed(claims, 'current'))).toBe(null)
    }),
  )
})
