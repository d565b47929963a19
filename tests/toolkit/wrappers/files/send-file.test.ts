import { execFileSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { createReadStream, symlinkSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import {
  createEnviron,
  FileCache,
  NotFound,
  Request,
  Response,
  sendFile,
  sendFromDirectory,
} from '@ampoule/toolkit'
import { describe, expect, test } from 'vitest'
import { ageFiles, fileTree, openFilesIn } from '../../../support/file-tree.js'
import { eachTransport } from '../../../support/transports.js'

const headersOf = (name, options = {}) =>
  sendFile(join(fileTree({ [name]: 'x' }), name), createEnviron(), options).headers.toObject()

eachTransport((connect) => {
  describe.each([
    ['small', 900, false],
    ['cached', 900, true],
    ['large', 300_000, true],
  ])('a %s file', (_, size, isCached) => {
    async function setUp() {
      const content = randomBytes(size)
      const folder = fileTree({ 'a.pdf': content })
      utimesSync(join(folder, 'a.pdf'), 1_714_564_800.64, 1_714_564_800.64)
      ageFiles()
      const fileCache = isCached ? new FileCache() : undefined
      const client = await connect(
        Request.application((request) => {
          const response = sendFromDirectory(folder, 'a.pdf', request, { fileCache, maxAge: 60 })
          response.vary.add('Cookie')
          return response
        }),
      )
      const first = await client.get('/')
      const allClosed = () => expect.poll(() => openFilesIn(folder)).toEqual([])
      return { content, client, first, etag: first.headers.get('ETag'), allClosed }
    }

    test('is sent whole, with its type, length and validators', async () => {
      const { content, first, allClosed } = await setUp()
      expect(content.equals(first.data)).toBe(true)
      expect(first.headers.toObject()).toMatchObject({
        'content-type': 'application/pdf',
        'content-length': `${size}`,
        'content-disposition': 'inline; filename=a.pdf',
        'last-modified': 'Wed, 01 May 2024 12:00:00 GMT',
        'accept-ranges': 'bytes',
        etag: expect.stringMatching(/^"\w+"$/),
      })
      await allClosed()
    })

    test('answers HEAD with its length and no body', async () => {
      const { client, allClosed } = await setUp()
      const response = await client.head('/')
      expect([response.headers.get('Content-Length'), response.text]).toEqual([`${size}`, ''])
      await allClosed()
    })

    test('keeps ETag, Vary and Cache-Control in a 304, and is closed', async () => {
      const { client, etag, allClosed } = await setUp()
      for (const headers of [
        { 'If-None-Match': etag },
        { 'If-Modified-Since': 'Wed, 01 May 2024 12:00:00 GMT' },
      ]) {
        const response = await client.get('/', { headers })
        expect([response.status, response.text]).toEqual([304, ''])
        expect(response.headers.toObject()).toMatchObject({
          etag,
          vary: 'Cookie',
          'cache-control': 'public, max-age=60',
        })
      }
      await allClosed()
    })

    test('answers ranges and preconditions', async () => {
      const { client, content, etag, allClosed } = await setUp()
      const part = await client.get('/', { headers: { Range: `bytes=10-${size - 11}`, 'If-Range': etag } })
      expect([part.status, part.headers.get('Content-Range')]).toEqual([206, `bytes 10-${size - 11}/${size}`])
      expect(content.subarray(10, -10).equals(part.data)).toBe(true)
      expect((await client.get('/', { headers: { Range: `bytes=${size}-` } })).status).toBe(416)
      expect((await client.get('/', { headers: { 'If-Match': '"other"' } })).status).toBe(412)
      await allClosed()
    })
  })

  test('HEAD on a stream closes it and invents no length', async () => {
    const stream = createReadStream(join(fileTree({ a: 'abc' }), 'a'))
    const client = await connect(
      Request.application((request) => sendFile(stream, request, { mimetype: 'text/csv' })),
    )
    expect((await client.head('/')).headers.has('Content-Length')).toBe(false)
    await expect.poll(() => stream.closed).toBe(true)
  })

  test('X-Sendfile names the file and leaves content and ranges to the front server', async () => {
    const folder = fileTree({ '契約.bin': randomBytes(300_000) })
    const path = join(folder, '契約.bin')
    const client = await connect(
      Request.application((request) => sendFile(path, request, { useXSendfile: true })),
    )
    const response = await client.get('/', { headers: { Range: 'bytes=0-1' } })
    expect([response.status, response.text]).toEqual([200, ''])
    expect(Buffer.from(response.headers.get('X-Sendfile'), 'latin1').toString()).toBe(path)
    const again = await client.get('/', { headers: { 'If-None-Match': response.headers.get('ETag') } })
    expect([again.status, again.headers.has('X-Sendfile')]).toEqual([304, false])
    expect(openFilesIn(folder)).toEqual([])
  })
})

describe('sendFile', () => {
  test.each([
    ['a.CSS', {}, 'text/css; charset=utf-8'],
    ['a.mjs', {}, 'text/javascript; charset=utf-8'],
    ['html', {}, 'application/octet-stream'],
    ['a.unheard-of', {}, 'application/octet-stream'],
    ['a.tar.gz', {}, 'application/gzip'],
    ['a.bin', { downloadName: 'b.png' }, 'image/png'],
    ['a.png', { mimetype: 'text/csv' }, 'text/csv; charset=utf-8'],
  ])('gives %s with %j the type %s', (name, options, type) => {
    expect(headersOf(name, options)['content-type']).toBe(type)
  })

  test('labels only a compressed SVG that is shown with an encoding', () => {
    expect(headersOf('a.svgz')['content-encoding']).toBe('gzip')
    expect(headersOf('a.svgz', { asAttachment: true })['content-encoding']).toBeUndefined()
    expect(headersOf('a.tar.gz')['content-encoding']).toBeUndefined()
  })

  test.each([
    [undefined, 'filename=a.txt'],
    [
      'Übersicht, Mai (neu).csv',
      `filename="Ubersicht, Mai (neu).csv"; filename*=UTF-8''%C3%9Cbersicht%2C%20Mai%20%28neu%29.csv`,
    ],
    ['契約.pdf', `filename=__.pdf; filename*=UTF-8''%E5%A5%91%E7%B4%84.pdf`],
    ['say "hi".txt', 'filename="say \\"hi\\".txt"'],
    ['../a\r\nb\\c', 'filename=.._a__b_c'],
    ['50%25\ud800', `filename=50_25_; filename*=UTF-8''50%2525%EF%BF%BD`],
  ])('writes the download name %j', (downloadName, parameters) => {
    expect(headersOf('a.txt', { asAttachment: true, downloadName })['content-disposition']).toBe(
      `attachment; ${parameters}`,
    )
  })

  test('sets the lifetime from maxAge', () => {
    expect(headersOf('a')).toMatchObject({ 'cache-control': 'no-cache' })
    expect(headersOf('a', { maxAge: 0 })['cache-control']).toBe('no-cache, max-age=0')
    const headers = headersOf('a', { maxAge: (path) => (path.endsWith('/a') ? 3600 : 1) })
    expect(headers['cache-control']).toBe('public, max-age=3600')
    expect((Date.parse(headers.expires) - Date.now()) / 3_600_000).toBeCloseTo(1, 1)
  })

  test('takes validators, or none', () => {
    expect(headersOf('a', { etag: 'v1', lastModified: 0 })).toMatchObject({
      etag: '"v1"',
      'last-modified': 'Thu, 01 Jan 1970 00:00:00 GMT',
    })
    expect(headersOf('a', { etag: false }).etag).toBeUndefined()
  })

  test.each([10, 300_000])('gives another ETag to %i other bytes with the same modification time', (size) => {
    const folder = fileTree()
    const etags = ['a', 'b'].map((name) => {
      writeFileSync(join(folder, name), name.repeat(size))
      utimesSync(join(folder, name), 1, 1)
      const response = sendFile(join(folder, name), createEnviron())
      response.close()
      return response.headers.get('ETag')
    })
    expect(etags[0]).not.toBe(etags[1])
  })

  test('sends bytes, with ranges unless told not to', () => {
    const environ = createEnviron('/', { headers: { Range: 'bytes=1-2' } })
    const bytes = new TextEncoder().encode('abcd')
    expect(sendFile(bytes, environ, { downloadName: 'a.txt' }).text).toBe('bc')
    expect(sendFile(bytes.buffer, environ, { mimetype: 'text/plain', conditional: false }).text).toBe('abcd')
  })

  test('takes a file URL, an empty file and a response class', () => {
    class Mine extends Response {}
    const response = sendFile(pathToFileURL(join(fileTree({ 'a b': '' }), 'a b')), createEnviron(), {
      responseClass: Mine,
    })
    expect([response instanceof Mine, response.contentLength]).toEqual([true, 0])
  })

  test('sends a file itself if X-Sendfile cannot name it', () => {
    expect(headersOf('a\nb', { useXSendfile: true })).toMatchObject({ 'content-length': '1' })
  })

  test('names what is wrong with its arguments, and leaves nothing open', () => {
    const folder = fileTree({ big: randomBytes(300_000) })
    const environ = createEnviron()
    expect(() => sendFile(join(folder, 'missing'), environ)).toThrow('ENOENT')
    expect(() => sendFile(folder, environ)).toThrow('it is a folder')
    expect(() => sendFile('package.json', environ)).toThrow('absolute path')
    expect(() => sendFile(join(folder, 'big'), { asAttachment: true })).toThrow('take the request')
    expect(() => sendFile(undefined, environ)).toThrow('a path, bytes or a stream')
    expect(() => sendFile(Buffer.from('a'), environ)).toThrow('give a mimetype')
    expect(() => sendFile(Buffer.from('a'), environ, { mimetype: 'a/b', asAttachment: true })).toThrow(
      'downloadName',
    )
    expect(() => sendFile(join(folder, 'big'), environ, { maxAge: '1h' })).toThrow('number of seconds')
    expect(openFilesIn(folder)).toEqual([])
  })
})

describe('sendFromDirectory', () => {
  function setUp() {
    const names = ['wait..what.txt', '.well-known/a', 'sub/a', '100%.txt']
    const root = fileTree({
      '.cache/site-private/a': 'secret',
      ...Object.fromEntries(names.map((name) => [`.cache/site/${name}`, name])),
    })
    const folder = join(root, '.cache/site')
    symlinkSync('sub/a', join(folder, 'inner'))
    symlinkSync('../site-private', join(folder, 'outer'))
    symlinkSync('../site-private/a', join(folder, 'outer-file'))
    symlinkSync('loop', join(folder, 'loop'))
    symlinkSync(folder, join(root, 'current'))
    execFileSync('mkfifo', [join(folder, 'fifo')])
    return {
      root,
      folder,
      names,
      send: (path, options) => sendFromDirectory(folder, path, createEnviron(), options),
    }
  }

  test('serves names with dots, from a folder under a dot folder', () => {
    const { send, names } = setUp()
    expect(names.map((name) => send(name).text)).toEqual(names)
  })

  test('gives 404 for all that is not a regular file inside the folder', () => {
    const { send, folder } = setUp()
    const outside = [
      '../site-private/a',
      '..\\site-private\\a',
      join(folder, 'sub/a'),
      'outer/a',
      'outer-file',
    ]
    const noFile = [
      '',
      '.',
      'sub',
      'sub/a/',
      'sub/a/b',
      'sub/a\0',
      'nope',
      'loop',
      'fifo',
      'x'.repeat(300),
      'x/'.repeat(8000),
      undefined,
    ]
    for (const path of [...outside, ...noFile]) expect(() => send(path), path).toThrow(NotFound)
    expect(() => sendFromDirectory(join(folder, 'nope'), 'a', createEnviron())).toThrow(NotFound)
  })

  test('follows links that stay inside, a folder that is a link, and others on request', () => {
    const { send, root } = setUp()
    expect(send('inner').text).toBe('sub/a')
    expect(sendFromDirectory(join(root, 'current'), 'inner', createEnviron()).text).toBe('sub/a')
    expect(send('outer/a', { followSymlinks: true }).text).toBe('secret')
  })
})

test.each([
  [{ asAttachment: true, mimetype: 'image/png' }, 'attachment', 'image/png'],
  [{ asAttachment: true }, 'attachment', 'application/octet-stream'],
  [{}, 'inline', 'application/octet-stream'],
])('bytes with an empty downloadName and %j are sent with no name', (options, disposition, type) => {
  const { headers } = sendFile(Buffer.from('a'), createEnviron(), { ...options, downloadName: '' })
  expect([headers.get('Content-Disposition'), headers.get('Content-Type')]).toEqual([disposition, type])
})
