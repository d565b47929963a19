import { readFileSync } from 'node:fs'
import { BadSignature, SignatureExpired } from 'ampoule'
import fc from 'fast-check'
import { afterEach, expect, test, vi } from 'vitest'
import { check } from '../../support/property.js'
import { warningsOf } from '../../support/warnings.js'
import { bearerOf, makeSite } from './site.js'

afterEach(() => vi.useRealTimers())

/** A token made from the format's description in the docs. Users' mail holds such tokens: never edit the file. */
const stored = JSON.parse(readFileSync(new URL('token-v1.json', import.meta.url), 'utf8'))
const setClock = (time) => vi.useFakeTimers({ toFake: ['Date'], now: new Date(time) })

test('format version 1 is read, and written byte for byte', () => {
  const signer = makeSite({ SECRET_KEY: stored.secretKey }).app.signer(stored.purpose)
  const value = { id: 7, name: 'Zoë', sent: new Date(stored.issuedAt) }
  expect(signer.verify(stored.token)).toStrictEqual(value)
  setClock(stored.issuedAt)
  expect(signer.sign(value)).toBe(stored.token)
})

test.each([7, '', 'ü/?#', null, false, undefined, [1n], { exp: 1, iat: 'x', $date: 1 }])(
  '%o comes back from a token that is safe in a URL',
  (value) => {
    const signer = makeSite().app.signer('test')
    expect(signer.sign(value)).toMatch(/^[\w.-]+$/)
    expect(signer.verify(signer.sign(value))).toStrictEqual(value)
  },
)

test('a token is good up to maxAge and no longer', () => {
  const signer = makeSite().app.signer('test')
  setClock('2030-01-01T00:00:00Z')
  const token = signer.sign('ada')
  setClock('2030-01-01T00:10:00Z')
  expect(signer.verify(token, { maxAge: 600 })).toBe('ada')
  expect(() => signer.verify(token, { maxAge: 0 })).toThrow(SignatureExpired)
  expect(() => signer.verify(token, { maxAge: 599 })).toThrow(
    expect.objectContaining({ code: 400, dateSigned: new Date('2030-01-01T00:00:00Z') }),
  )
})

test('a token is good for its purpose alone, and tokens and sessions never pass for each other', async () => {
  const { app } = makeSite()
  expect(() => app.signer('b').verify(app.signer('a').sign(1))).toThrow(BadSignature)
  const client = app.testClient()
  await client.get('/login/ada')
  for (const purpose of ['session', 'ampoule.session']) {
    expect(await bearerOf(app, app.signer(purpose).sign({ user: 'ada' }))).toBe(null)
    expect(() => app.signer(purpose).verify(client.getCookie('session').value)).toThrow(BadSignature)
  }
})

test('a fallback key reads tokens until it is dropped, and never signs', () => {
  const { app } = makeSite({ SECRET_KEY: 'old' })
  const signer = app.signer('test')
  const old = signer.sign(1)
  app.config.update({ SECRET_KEY: 'new', SECRET_KEY_FALLBACKS: ['older', 'old'] })
  const renewed = signer.sign(signer.verify(old))
  app.config.SECRET_KEY_FALLBACKS = []
  expect(signer.verify(renewed)).toBe(1)
  expect(() => signer.verify(old)).toThrow(BadSignature)
})

test('any edit of a token is a BadSignature, and not an expired one', () => {
  const signer = makeSite({ SECRET_KEY: stored.secretKey }).app.signer(stored.purpose)
  const { token } = stored
  const outcomes = new Set()
  check(
    fc.property(fc.nat(token.length), fc.nat(2), fc.string({ maxLength: 2 }), (at, cut, added) => {
      const edited = token.slice(0, at) + added + token.slice(at + cut)
      const expected = edited === token ? SignatureExpired : BadSignature
      expect(() => signer.verify(edited, { maxAge: 1 })).toThrow(
        expect.objectContaining({ constructor: expected }),
      )
      outcomes.add(expected)
    }),
  )
  expect(outcomes.size).toBe(2)
})

test('a missing or bad token is a 400 that a handler can take', async () => {
  const { app } = makeSite()
  app.get('/confirm', (_, request) => app.signer('test').verify(request.args.get('token'), { maxAge: -1 }))
  app.errorHandler(SignatureExpired, () => 'Ask for a new link')
  const client = app.testClient()
  expect([(await client.get('/confirm')).status, (await client.get('/confirm?token=a.b.c')).status]).toEqual([
    400, 400,
  ])
  expect((await client.get(`/confirm?token=${app.signer('test').sign('x')}`)).text).toBe('Ask for a new link')
})

test('mistakes in its use are named', async () => {
  const { app } = makeSite()
  const signer = app.signer('test')
  const token = signer.sign(1)
  expect(() => app.signer()).toThrow('name of its purpose')
  expect(() => signer.sign({ run() {} })).toThrow('it holds a function')
  expect(() => signer.verify(token, 600)).toThrow('{ maxAge: seconds }')
  for (const maxAge of ['10m', Number.NaN, null])
    expect(() => signer.verify(token, { maxAge })).toThrow('number of seconds')
  expect(await warningsOf(() => signer.verify(token, { max_age: 1 }))).toEqual([
    expect.stringContaining("'maxAge'"),
  ])
  app.config.SECRET_KEY = ''
  expect(() => signer.sign(1)).toThrow('SECRET_KEY')
  expect(() => signer.verify(token)).toThrow('SECRET_KEY')
})

test('a lifetime given to sign, as other libraries take it, is named in a warning', async () => {
  const signer = makeSite().app.signer('test')
  expect(await warningsOf(() => [1, 2].map((id, index) => signer.sign(id, index)))).toEqual([])
  expect(await warningsOf(() => signer.sign(1, { expiresIn: 600 }))).toEqual([
    expect.stringContaining('verify(token, { maxAge'),
  ])
})
