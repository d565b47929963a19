import { Readable } from 'node:stream'
import { closeBody, mapBody, withClose } from '@ampoule/toolkit'
import { afterEach, expect, test, vi } from 'vitest'

afterEach(() => vi.useRealTimers())

async function collect(body) {
  const chunks = []
  for await (const chunk of body) chunks.push(String(chunk))
  return chunks
}

function tracked(events) {
  function* chunks() {
    try {
      yield 'a'
      yield 'b'
    } finally {
      events.push('finally')
    }
  }
  return Object.assign(chunks(), { close: () => events.push('close') })
}

test('mapBody maps each chunk, keeps those that it returns nothing for, and may add one at the end', async () => {
  const body = mapBody(['a', 'b'], async (chunk) => (chunk === 'a' ? 'A' : undefined), { end: () => '!' })
  expect(await collect(body)).toEqual(['A', 'b', '!'])
})

test('mapBody takes a whole string or bytes as one chunk', async () => {
  expect(await collect(mapBody('abc', (chunk) => `<${chunk}>`))).toEqual(['<abc>'])
  expect(await collect(mapBody(Buffer.from('abc'), (chunk) => `<${chunk}>`))).toEqual(['<abc>'])
})

test('closing a mapped body ends its iterator, closes it, then runs its own close, each once', async () => {
  const events = []
  const body = mapBody(tracked(events), () => {}, {
    end: () => events.push('end'),
    close: () => events.push('outer'),
  })
  for await (const _ of body) break
  await body.close()
  expect(events).toEqual(['finally', 'close', 'outer'])
})

test('a body that never started is closed all the same', async () => {
  const events = []
  await closeBody(mapBody(tracked(events), () => {}))
  expect(events).toEqual(['close'])
})

test('close runs even if ending the iterator throws', async () => {
  const close = vi.fn()
  const failing = {
    [Symbol.iterator]: () => ({ next: () => ({ value: 'a' }), return: () => JSON.parse('{') }),
    close,
  }
  const body = mapBody(failing, () => {})
  await body[Symbol.asyncIterator]().next()
  await expect(async () => body.close()).rejects.toThrow(SyntaxError)
  expect(close).toHaveBeenCalledOnce()
})

test('closing does not wait for ever on a generator that is stuck in an await', async () => {
  vi.useFakeTimers()
  const close = vi.fn()
  async function* stuck() {
    yield await new Promise(() => {})
  }
  const body = withClose(stuck(), close)
  const reading = body[Symbol.asyncIterator]().next()
  const closing = closeBody(body)
  expect(await reading).toEqual({ done: true, value: undefined })
  expect(close).not.toHaveBeenCalled()
  await vi.runAllTimersAsync()
  await closing
  expect(close).toHaveBeenCalledOnce()
})

test('closeBody destroys a Node stream and cancels a web stream, read or not', async () => {
  const stream = new Readable({ read() {} })
  const cancel = vi.fn()
  await closeBody(stream)
  await closeBody(new ReadableStream({ cancel }))
  expect(stream.closed).toBe(true)
  expect(cancel).toHaveBeenCalledOnce()
})

test('a Node stream that fails before it is read gives its error to the reader', async () => {
  const stream = new Readable({ read() {} })
  const body = mapBody(stream, () => {})
  await new Promise((resolve) => stream.destroy(new Error('gone')).on('close', resolve))
  await expect(collect(body)).rejects.toThrow('gone')
})

test('withClose keeps a whole body synchronous, and closes it once', () => {
  const close = vi.fn()
  const body = withClose('whole', close)
  expect([...body]).toEqual(['whole'])
  expect([closeBody(body), closeBody(body), closeBody('plain')]).toEqual([undefined, undefined, undefined])
  expect(close).toHaveBeenCalledOnce()
})

test('what is not a body, or not a chunk, is named in the error', async () => {
  expect(() => mapBody({ a: 1 }, () => {})).toThrow('not { a: 1 }')
  await expect(collect(mapBody([7], () => {}))).rejects.toThrow('strings or bytes, not 7')
})
