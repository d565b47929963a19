import { Authorization, WWWAuthenticate } from '@ampoule/toolkit'
import { expect, test } from 'vitest'

test.each(['utf8', 'latin1'])('reads Basic credentials in %s', (encoding) => {
  const { type, username, password } = Authorization.parse(
    `bASIC  ${Buffer.from('zoë:a:b', encoding).toString('base64')}`,
  )
  expect([type, username, password]).toEqual(['basic', 'zoë', 'a:b'])
})

test.each([undefined, '', 'Basic', 'Basic Y', 'Basic !!!!', '"x" y'])('%j has no credentials', (header) => {
  expect(Authorization.parse(header)).toBeUndefined()
})

test.each([
  'Basic YW5hOnA6dw==',
  'Bearer a.b==',
  'Negotiate',
  'Digest username="a, b", qop=auth, nc=00000001',
])('writes %j back', (header) => {
  expect(String(Authorization.parse(header))).toBe(header)
})

test('a challenge quotes its parameters', () => {
  const challenge = new WWWAuthenticate('digest', {
    realm: 'The "staff"',
    qop: 'auth',
    stale: 'true',
    x: undefined,
  })
  expect(String(challenge)).toBe('Digest realm="The \\"staff\\"", qop="auth", stale=true')
  expect(WWWAuthenticate.parse(String(challenge)).realm).toBe('The "staff"')
  expect(String(new WWWAuthenticate('negotiate', 'abc=='))).toBe('Negotiate abc==')
  expect(WWWAuthenticate.parse(undefined)).toBeUndefined()
})

test('a whole header is no scheme', () => {
  expect(() => new WWWAuthenticate('Basic realm="x"')).toThrow(/second argument/)
})
