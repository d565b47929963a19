import { randomBytes } from 'node:crypto'
import { appendFileSync, renameSync, rmSync, truncateSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Client, closeEnviron, createEnviron, Request, Response, sendFile } from '@ampoule/toolkit'
import { expect, test } from 'vitest'
import { fileTree, openFilesIn } from '../../../support/file-tree.js'
import { rawConnection } from '../../../support/raw-http.js'
import { listen } from '../../../support/transports.js'

function setUp(options = {}) {
  const content = randomBytes(300_000)
  const folder = fileTree({ big: content })
  const path = join(folder, 'big')
  utimesSync(path, 1000, 1000)
  const environ = createEnviron()
  return { content, folder, path, environ, response: sendFile(path, environ, options) }
}

test('a file that is replaced or deleted meanwhile is sent as it was', async () => {
  const { content, folder, path, response } = setUp()
  writeFileSync(`${path}.new`, 'new')
  renameSync(`${path}.new`, path)
  rmSync(path)
  expect(content.equals(await response.buffer())).toBe(true)
  expect(openFilesIn(folder)).toEqual([])
})

test.each([
  ['rewritten', (path) => writeFileSync(path, randomBytes(300_000))],
  ['cut short', (path) => truncateSync(path, 10)],
  ['extended', (path) => appendFileSync(path, 'more')],
])('a file that is %s meanwhile fails before any other byte is sent', async (_, change) => {
  const { folder, path, response } = setUp()
  const chunks = response.body[Symbol.asyncIterator]()
  await chunks.next()
  change(path)
  await expect(chunks.next()).rejects.toThrow('changed while it was being sent')
  expect(openFilesIn(folder)).toEqual([])
})

test('without an ETag, a growing file is sent up to its announced length', async () => {
  const { content, path, response } = setUp({ etag: false })
  appendFileSync(path, 'more')
  expect(content.equals(await response.buffer())).toBe(true)
})

test('closing during a read waits for it', async () => {
  const { folder, environ, response } = setUp()
  const chunks = response.body[Symbol.asyncIterator]()
  const reading = chunks.next()
  await closeEnviron(environ)
  expect((await reading).value).toHaveLength(65_536)
  expect(openFilesIn(folder)).toEqual([])
  await expect(chunks.next()).rejects.toThrow('closed with its request')
})

test('a response that is dropped is closed with its request', async () => {
  const folder = fileTree({ big: randomBytes(300_000) })
  const app = Request.application((request) => {
    sendFile(join(folder, 'big'), request)
    return new Response(`${openFilesIn(folder).length}`)
  })
  expect((await new Client(app).get('/')).text).toBe('1')
  expect(openFilesIn(folder)).toEqual([])
})

test('a client that leaves a huge download leaves nothing open', async () => {
  const folder = fileTree({ huge: '' })
  truncateSync(join(folder, 'huge'), 5 * 1024 ** 3)
  const { port, errors } = await listen(
    Request.application((request) => sendFile(join(folder, 'huge'), request)),
  )
  const connection = await rawConnection(port)
  connection.write('GET / HTTP/1.1\r\nHost: localhost\r\n\r\n')
  expect(await connection.until(/\r\n\r\n/)).toContain('Content-Length: 5368709120')
  connection.socket.destroy()
  await expect.poll(() => openFilesIn(folder)).toEqual([])
  expect(errors).toEqual([])
})
