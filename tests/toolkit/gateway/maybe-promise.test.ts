import { andThen, attempt, ensure } from '@ampoule/toolkit'
import { expect, test, vi } from 'vitest'

const fail = () => {
  throw new Error('failed')
}

test('plain values never become promises', () => {
  const cleanUp = vi.fn()
  expect(andThen(1, (n) => n + 1)).toBe(2)
  expect(attempt(fail, (error) => error.message)).toBe('failed')
  expect(ensure(() => 3, cleanUp)).toBe(3)
  expect(() => ensure(fail, cleanUp)).toThrow('failed')
  expect(cleanUp).toHaveBeenCalledTimes(2)
})

test('promises are waited for', async () => {
  const cleanUp = vi.fn(async () => {})
  expect(await andThen(Promise.resolve(1), (n) => n + 1)).toBe(2)
  expect(
    await attempt(
      async () => fail(),
      (error) => error.message,
    ),
  ).toBe('failed')
  expect(await ensure(async () => 3, cleanUp)).toBe(3)
  await expect(ensure(async () => fail(), cleanUp)).rejects.toThrow('failed')
  expect(cleanUp).toHaveBeenCalledTimes(2)
})
