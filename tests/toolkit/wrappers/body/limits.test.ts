import { buffer } from 'node:stream/consumers'
import { Request } from '@ampoule/toolkit'
import { expect, test } from 'vitest'
import { chunked, FORM_TYPE, JSON_TYPE, MULTIPART_TYPE, multipart, post } from '../../../support/bodies.js'

const FIELDS = multipart(['a', '123'], ['f', 'ab', 'x.txt'], ['b', '45'])
const read = (request, how) => (how === 'stream' ? buffer(request.stream) : request[how]())

test.each([
  ['maxContentLength', 5, 'bytes', '12345', {}, 413],
  ['maxContentLength', 5, 'stream', '12345', {}, 413],
  ['maxContentLength', FIELDS.length, 'files', FIELDS, MULTIPART_TYPE, 413],
  ['maxMemoryLength', 5, 'text', '12345', {}, 413],
  ['maxMemoryLength', 5, 'json', '12345', JSON_TYPE, 413],
  ['maxMemoryLength', 5, 'form', 'a=123', FORM_TYPE, 413],
  ['maxMemoryLength', 5, 'form', FIELDS, MULTIPART_TYPE, 413],
  ['maxMemoryLength', 5, 'form', multipart(['a', '12345']), MULTIPART_TYPE, 413],
  ['maxFormParts', 3, 'form', 'a=1&a=2&&b', FORM_TYPE, 413],
  ['maxFormParts', 3, 'form', FIELDS, MULTIPART_TYPE, 413],
  ['maxJsonDepth', 3, 'json', '[[],{"a":["[[\\"["]}]', JSON_TYPE, 400],
])('%s of %i holds exactly for %s() (%#)', async (name, limit, how, body, type, code) => {
  const chunks = chunked(Buffer.from(body), 2)
  for (const headers of [type, { ...type, 'content-length': String(body.length) }]) {
    const atLimit = post(chunks, headers, { [name]: limit })
    await expect(read(atLimit, how)).resolves.toBeDefined()
    await expect(read(post(chunks, headers, { [name]: limit - 1 }), how)).rejects.toMatchObject({ code })

    const stricter = new Request(atLimit.environ)
    stricter[name] = limit - 1
    await expect(read(stricter, how)).rejects.toMatchObject({ code })
  }
})

test('limits are on by default, and null lifts one for this request alone', () => {
  const options = {}
  const request = post('', {}, options)
  const defaults = {
    maxContentLength: 2 ** 30,
    maxMemoryLength: 2 ** 24,
    maxFormParts: 10_000,
    maxJsonDepth: 500,
  }
  expect(request).toMatchObject(defaults)
  request.maxContentLength = null
  expect([request.maxContentLength, options]).toEqual([Number.POSITIVE_INFINITY, {}])
})

test('an announced length over the limit is refused before anything is read', async () => {
  const chunks = ['x'].values()
  await expect(post(chunks, { 'content-length': String(2 ** 24 + 1) }).bytes()).rejects.toThrow(
    /16777216 bytes/,
  )
  expect([...chunks]).toEqual(['x'])
})

test('a refused body can be read once the limit is raised', async () => {
  const request = post(['a=1', '&b=2'], FORM_TYPE, { maxMemoryLength: 2 })
  await expect(request.form()).rejects.toMatchObject({ code: 413 })
  request.maxMemoryLength = 7
  expect((await request.form()).toObject()).toEqual({ a: '1', b: '2' })
})

test('the headers of parts cannot fill memory', async () => {
  const body = multipart(...Array.from({ length: 300 }, () => ['n'.repeat(15_000), '']))
  await expect(post(body, MULTIPART_TYPE, { maxMemoryLength: 10 }).form()).rejects.toThrow(
    /headers .* too large/,
  )
})

test.each(['10mb', Number.NaN, -1])('the limit %j is a mistake, not no limit', async (maxContentLength) => {
  await expect(post('x', {}, { maxContentLength }).bytes()).rejects.toThrow(
    /maxContentLength must be a number/,
  )
})
