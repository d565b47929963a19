import { randomBytes } from 'node:crypto'
import { buffer } from 'node:stream/consumers'
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib'
import { ClientDisconnected, Request } from '@ampoule/toolkit'
import { describe, expect, test } from 'vitest'
import {
  chunked,
  exchange,
  FORM_TYPE,
  JSON_TYPE,
  MULTIPART_TYPE,
  multipart,
  post,
  scratchFolder,
} from '../../../support/bodies.js'

const GZIP = { 'content-encoding': 'gzip' }

describe.each([
  ['gzip', gzipSync],
  ['X-GZIP', gzipSync],
  ['deflate', deflateSync],
  ['deflate', deflateRawSync],
  ['br', brotliCompressSync],
  ['deflate, identity, gzip', (text) => gzipSync(deflateSync(text))],
])('Content-Encoding: %s (%#)', (coding, compress) => {
  const send = (body, type, options?) =>
    post(chunked(body, 7), { ...type, 'content-encoding': coding }, options)

  test('is undone for JSON, text and forms, while bytes and stream stay as sent', async () => {
    const body = compress('{"n":"Zoë"}')
    const request = send(body, JSON_TYPE)
    expect([await request.json(), await request.text()]).toEqual([{ n: 'Zoë' }, '{"n":"Zoë"}'])
    expect([await request.bytes(), await buffer(request.stream)]).toEqual([body, body])
    expect((await send(compress('a=1&b=%C3%AB'), FORM_TYPE).form()).toObject()).toEqual({ a: '1', b: 'ë' })
    const upload = send(compress(multipart(['a', '1'], ['f', 'data', 'x'])), MULTIPART_TYPE)
    expect([(await upload.form()).get('a'), await (await upload.files()).get('f').text()]).toEqual([
      '1',
      'data',
    ])
  })

  test.each([
    ['maxMemoryLength', 'json', JSON_TYPE, `"${'a'.repeat(998)}"`],
    ['maxContentLength', 'text', {}, 'a'.repeat(1000)],
    ['maxContentLength', 'form', FORM_TYPE, 'a'.repeat(1000)],
    ['maxContentLength', 'form', MULTIPART_TYPE, multipart(['a', 'a'.repeat(1000)])],
  ])('%s counts the decompressed bytes for %s()', async (name, read, type, text) => {
    const atLimit = send(compress(text), type, { [name]: text.length })
    await expect(atLimit[read]()).resolves.toBeDefined()
    const stricter = { [name]: text.length - 1 }
    for (const request of [send(compress(text), type, stricter), new Request(atLimit.environ, stricter)])
      await expect(request[read]()).rejects.toMatchObject({ code: 413 })
  })

  test('data that is cut short, or followed by more, is a 400', async () => {
    const body = compress('{"name":"a value that is long enough"}')
    for (const damaged of [body.subarray(0, -3), Buffer.concat([body, Buffer.from('more')])])
      await expect(send(damaged, JSON_TYPE).json()).rejects.toMatchObject({ code: 400 })
  })

  test('an empty body stays empty', async () => {
    expect(await send(Buffer.alloc(0), {}).text()).toBe('')
    expect((await send(Buffer.alloc(0), MULTIPART_TYPE).form()).size).toBe(0)
  })
})

test('gzip members in a row, as log shippers append them, are one body', async () => {
  expect(await post([gzipSync('a\n'), gzipSync('b\n')], GZIP).text()).toBe('a\nb\n')
})

test.each(['UTF-8', 'utf8', 'ISO-8859-1', 'us-ascii', 'none', 'binary', ''])(
  '%j means no coding',
  async (name) => {
    expect(await post('[1]', { ...JSON_TYPE, 'content-encoding': name }).json()).toEqual([1])
  },
)

test.each(['compress', 'base64', 'gzip, gzip, gzip'])(
  '%j is a 415 that names the codings to use',
  async (name) => {
    const error = await post('[1]', { 'content-encoding': name })
      .text()
      .catch((error) => error)
    expect([error.code, error.getResponse().headers.get('Accept-Encoding')]).toEqual([
      415,
      'gzip, deflate, br',
    ])
  },
)

test('a compressed upload goes to disk, unless a few bytes would fill it', async () => {
  const folder = scratchFolder()
  const upload = (content) =>
    exchange(
      gzipSync(multipart(['f', content, 'x'])),
      { ...MULTIPART_TYPE, ...GZIP },
      { maxMemoryLength: 1000, spoolFolder: folder.path },
    )
  await expect(upload(Buffer.alloc(2e6)).request.files()).rejects.toThrow(/100 times its compressed size/)
  expect(folder.list()).toEqual([])
  const content = randomBytes(200_000)
  const { request, close } = upload(content)
  expect((await (await request.files()).get('f').bytes()).equals(content)).toBe(true)
  await close()
})

test('a client that leaves is not blamed on the data', async () => {
  function* leaving() {
    yield gzipSync(multipart(['a', '1'])).subarray(0, 20)
    throw new ClientDisconnected()
  }
  await expect(post(leaving(), { ...MULTIPART_TYPE, ...GZIP }).form()).rejects.toBeInstanceOf(
    ClientDisconnected,
  )
})
