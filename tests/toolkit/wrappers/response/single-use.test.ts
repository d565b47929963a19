import { Response } from '@ampoule/toolkit'
import { expect, test } from 'vitest'

test('two buffer() calls at once both fail, and no part is kept as the whole', async () => {
  const response = new Response(['a', 'b', 'c', 'd'])
  const outcomes = await Promise.allSettled([response.buffer(), response.buffer()])
  expect(outcomes.map(({ reason }) => reason?.message)).toEqual([
    expect.stringMatching(/read twice at once/),
    expect.stringMatching(/read or closed already/),
  ])
  expect(response.isStreamed).toBe(true)
})

test('a second reader that leaves the body open does not disturb the first', async () => {
  const { body } = new Response(['a', 'b'])
  const chunks = []
  for await (const chunk of body) {
    chunks.push(chunk)
    expect(() => body[Symbol.asyncIterator]()).toThrow(/read or closed already/)
  }
  expect(chunks).toEqual(['a', 'b'])
})
