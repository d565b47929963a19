import { renameSync, rmSync, statSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createEnviron, FileCache, NotFound, sendFile, sendFromDirectory } from '@ampoule/toolkit'
import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { ageFiles, fileTree } from '../../../support/file-tree.js'
import { outcomes } from '../../../support/outcomes.js'
import { check } from '../../../support/property.js'

function setUp(files, fileCache = new FileCache()) {
  const folder = fileTree(files)
  return {
    folder,
    fileCache,
    send: (name) => sendFromDirectory(folder, name, createEnviron(), { fileCache }),
  }
}

test('a cached file gets the answer that an uncached one does, whatever the request and options', () => {
  const { folder, fileCache, send } = setUp({ 'ü.css': 'abcdefghij' })
  ageFiles()
  const first = send('ü.css')
  const some = (values) =>
    fc.record(
      Object.fromEntries(
        Object.entries(values).map(([key, list]) => [key, fc.constantFrom(undefined, ...list)]),
      ),
    )
  const tags = [first.headers.get('ETag'), '"v1"']
  const headers = some({ Range: ['bytes=2-4', 'bytes=99-'], 'If-None-Match': tags, 'If-Range': tags })
  const options = some({
    asAttachment: [true],
    downloadName: ['b.png'],
    mimetype: ['a/b'],
    etag: [false, 'v1'],
    conditional: [false],
    useXSendfile: [true],
  })
  const statuses = outcomes(200, 206, 304, 416)
  check(
    fc.property(headers, options, (headers, options) => {
      const [cached, plain] = [{ ...options, fileCache }, options].map((each) => {
        const response = sendFromDirectory(folder, 'ü.css', createEnviron('/', { headers }), each)
        return [response.status, response.headers.toList(), response.text]
      })
      expect(cached).toEqual(plain)
      statuses.record(plain[0])
    }),
    600,
  )
  statuses.expectAllReached(1)
  expect(send('ü.css').data).toBe(first.data)
})

test('sees a rewrite that keeps the size and modification time, a replacement and a deletion', async () => {
  const { folder, send } = setUp({ a: 'one', b: 'new' })
  const path = join(folder, 'a')
  utimesSync(path, 1, 1)
  ageFiles()
  const { ctimeMs } = statSync(path)
  expect(send('a').text).toBe('one')
  await vi.waitUntil(() => {
    writeFileSync(path, 'two')
    utimesSync(path, 1, 1)
    return statSync(path).ctimeMs !== ctimeMs
  })
  expect(send('a').text).toBe('two')
  renameSync(join(folder, 'b'), path)
  expect(send('a').text).toBe('new')
  rmSync(path)
  expect(() => send('a')).toThrow(NotFound)
})

test('does not keep a file that has just changed', () => {
  const { folder, fileCache, send } = setUp({})
  for (let version = 100; version < 150; version++) {
    writeFileSync(join(folder, 'a'), `${version}`)
    expect(send('a').text).toBe(`${version}`)
  }
  expect(fileCache.size).toBe(0)
})

test('an entry made for a trusted path does not let a link out of a folder', () => {
  const { folder, fileCache, send } = setUp({})
  symlinkSync(join(fileTree({ secret: 'secret' }), 'secret'), join(folder, 'link'))
  ageFiles()
  expect(sendFile(join(folder, 'link'), createEnviron(), { fileCache }).text).toBe('secret')
  expect(() => send('link')).toThrow(NotFound)
})

test('stays within its size', () => {
  const files = Object.fromEntries(
    Array.from({ length: 30 }, (_, index) => [index, 'x'.repeat(index * 1000)]),
  )
  const { fileCache, send } = setUp(files, new FileCache({ maxSize: 25_000 }))
  ageFiles()
  for (const [name, content] of Object.entries(files)) {
    expect(send(name).text).toBe(content)
    expect(fileCache.size).toBeGreaterThan(0)
    expect(fileCache.size).toBeLessThanOrEqual(25_000)
  }
  fileCache.clear()
  expect(fileCache.size).toBe(0)
  expect(() => new FileCache({ maxSize: '1 MB' })).toThrow('number of bytes')
})
