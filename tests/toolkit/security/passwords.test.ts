import { checkPasswordHash, generatePasswordHash } from '@ampoule/toolkit'
import { expect, test } from 'vitest'
import recorded from './werkzeug-hashes.json'

test.each(recorded)('reads a hash that Werkzeug wrote: $hash', async ({ hash, password }) => {
  expect(await checkPasswordHash(hash, password)).toBe(true)
  expect(await checkPasswordHash(hash, `${password}x`)).toBe(false)
})

test.each([
  [undefined, /^scrypt:32768:8:1\$[a-zA-Z\d]{16}\$[\da-f]{128}$/],
  [{ method: 'scrypt:64:2:3', saltLength: 5 }, /^scrypt:64:2:3\$\w{5}\$[\da-f]{128}$/],
  [{ method: 'pbkdf2' }, /^pbkdf2:sha256:1000000\$\w{16}\$[\da-f]{64}$/],
  [{ method: 'pbkdf2:sha512:10' }, /^pbkdf2:sha512:10\$\w{16}\$[\da-f]{128}$/],
])('writes every parameter into the hash, given %j', async (options, format) => {
  const hash = await generatePasswordHash('sésame', options)
  expect(hash).toMatch(format)
  expect(await checkPasswordHash(hash, 'sésame')).toBe(true)
})

test('salts each hash anew', async () => {
  const options = { method: 'scrypt:16:1:1' }
  expect(await generatePasswordHash('a', options)).not.toBe(await generatePasswordHash('a', options))
})

test('a missing password, a cut hash and something that is no hash match nothing', async () => {
  const hash = await generatePasswordHash('', { method: 'scrypt:16:1:1' })
  for (const broken of [undefined, null, '', '!', 'scrypt$$', hash.slice(0, -2), hash.slice(0, -128)]) {
    expect(await checkPasswordHash(broken, '')).toBe(false)
  }
  expect(await checkPasswordHash(hash, undefined)).toBe(false)
})

test.each([
  [{ method: 'md5' }, /"md5" is not a password hash method/],
  [{ method: 'scrypt:16' }, /scrypt:N:r:p/],
  [{ method: 'scrypt:1000:8:1' }, /power of 2/],
  [{ method: 'pbkdf2:sha256:0' }, /not a password hash method/],
  [{ method: 'pbkdf2:nope' }, /"nope" is not a digest/],
  [{ saltLength: 0 }, /saltLength/],
])('refuses the options %j', async (options, message) => {
  await expect(generatePasswordHash('a', options)).rejects.toThrow(message)
})

test('refuses to hash a missing password, and to check a hash of an unknown method', async () => {
  await expect(generatePasswordHash(undefined)).rejects.toThrow('must be a string')
  await expect(checkPasswordHash('sha256$salt$abcd', 'a')).rejects.toThrow('"sha256" is not a password hash')
})
