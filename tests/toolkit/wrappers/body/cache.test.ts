import { Writable } from 'node:stream'
import { buffer, text } from 'node:stream/consumers'
import { ClientDisconnected, Request, rawBody } from '@ampoule/toolkit'
import { expect, test } from 'vitest'
import {
  chunked,
  exchange,
  FORM_TYPE,
  JSON_TYPE,
  MULTIPART_TYPE,
  multipart,
  post,
} from '../../../support/bodies.js'

const LARGE = Buffer.alloc(600_000, 'abcdefg')

function* leaving() {
  yield 'a=1'
  throw new ClientDisconnected()
}

test.each([
  ['urlencoded', Buffer.from('a=1&b=2'), FORM_TYPE],
  ['multipart', multipart(['a', '1'], ['f', 'x', 'x.txt']), MULTIPART_TYPE],
])('a %s body can be read in any order, or all at once', async (_, body, headers) => {
  const readers = [
    async (request) => (await request.bytes()).equals(body),
    async (request) => (await request.text()) === String(body),
    async (request) => (await request.form()).get('a') === '1',
    async (request) => (await text(request.stream)) === String(body),
    async (request) => (await text(rawBody(request.environ))) === String(body),
  ]
  for (const first of readers.slice(0, -1)) {
    for (const second of readers) {
      const request = post(chunked(body, 3), headers)
      expect([await first(request), await second(request)]).toEqual([true, true])
    }
  }
  const request = post(chunked(body, 3), headers)
  expect(await Promise.all(readers.map((read) => read(request)))).not.toContain(false)
})

test('requests on copies of an environ share the body', async () => {
  const { environ, request } = exchange('{"n":1}', JSON_TYPE)
  await request.bytes()
  expect(await new Request({ ...environ, scheme: 'https' }).json()).toEqual({ n: 1 })
})

test('rawBody is the input itself until a request reads it', () => {
  const { environ } = exchange('x')
  expect(rawBody(environ)).toBe(environ.input)
})

test('a large body that was read whole can be streamed again and again', async () => {
  const request = post(chunked(LARGE, 70_000), { 'content-length': String(LARGE.length) })
  await request.bytes()
  expect((await buffer(request.stream)).equals(LARGE)).toBe(true)
  expect((await buffer(request.stream)).equals(LARGE)).toBe(true)
})

test('a large body is not kept while it streams, and says so when asked for again', async () => {
  const request = post(chunked(LARGE, 70_000))
  expect((await buffer(request.stream)).equals(LARGE)).toBe(true)
  await expect(request.bytes()).rejects.toThrow(/call request.bytes\(\) first/)
  await expect(buffer(request.stream)).rejects.toThrow(/too large to be read again/)
})

test('a body too long for memory can still be streamed, whole', async () => {
  const request = post(chunked(LARGE, 70_000), {}, { maxMemoryLength: 100_000 })
  await expect(request.bytes()).rejects.toMatchObject({ code: 413 })
  expect((await buffer(request.stream)).equals(LARGE)).toBe(true)
})

test('every reader learns that the client left', async () => {
  const request = post(leaving(), FORM_TYPE)
  for (const read of [() => request.bytes(), () => request.form(), () => buffer(request.stream)]) {
    await expect(read()).rejects.toThrow(ClientDisconnected)
  }
  await expect(request.json({ force: true, silent: true })).rejects.toThrow(ClientDisconnected)
})

test('a client that leaves a piped stream does not crash the process', async () => {
  const { stream } = post(leaving())
  stream.pipe(new Writable({ write: (_chunk, _encoding, done) => done() }))
  await expect.poll(() => stream.errored).toBeInstanceOf(ClientDisconnected)
})

test('an input that yields something other than bytes fails the read', async () => {
  await expect(post([7]).bytes()).rejects.toThrow(TypeError)
})
