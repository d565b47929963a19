import { randomBytes } from 'node:crypto'
import fs, { existsSync, readdirSync, readlinkSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ClientDisconnected, HTTPException } from '@ampoule/toolkit'
import { expect, onTestFinished, test, vi } from 'vitest'
import { chunked, exchange, MULTIPART_TYPE, multipart, scratchFolder } from '../../../support/bodies.js'

const CONTENT = randomBytes(3_000_000)
const BODY = multipart(['f', CONTENT, 'big.bin'], ['g', 'small', 'small.txt'], ['a', '1'])

function upload(chunks, options = {}) {
  const folder = scratchFolder()
  return { folder, ...exchange(chunks, MULTIPART_TYPE, { spoolFolder: folder.path, ...options }) }
}

/** The files under `folder` that this process has open, where the system tells. */
function openFiles(folder) {
  if (!existsSync('/proc/self/fd')) return []
  return readdirSync('/proc/self/fd').filter((fd) => {
    try {
      return readlinkSync(`/proc/self/fd/${fd}`).startsWith(folder.path)
    } catch {
      return false
    }
  })
}

test('a large file waits in a private folder until the exchange is over', async () => {
  const { request, folder, close } = upload(chunked(BODY, 65_536), { maxMemoryLength: 1000 })
  const file = (await request.files()).get('f')
  expect([file.size, (await file.bytes()).equals(CONTENT)]).toEqual([CONTENT.length, true])
  expect(folder.list()).toHaveLength(2)
  expect(statSync(join(folder.path, folder.list()[0])).mode & 0o777).toBe(0o700)
  await close()
  expect(folder.list()).toEqual([])
  await expect(file.bytes()).rejects.toThrow(/removed when its request ended/)
  await expect(file.save(join(folder.path, 'late'))).rejects.toThrow(/removed when its request ended/)
})

test('a small file never touches the disk', async () => {
  const { request, folder } = upload(multipart(['f', 'x', 'x']))
  expect([(await request.files()).size, folder.list()]).toEqual([1, []])
})

test('a spooled body can be read as bytes only if they were asked for in time', async () => {
  const late = upload(chunked(BODY, 65_536)).request
  await late.files()
  await expect(late.bytes()).rejects.toThrow(/call request.bytes\(\) first/)

  const early = upload(chunked(BODY, 65_536)).request
  const [files, bytes] = await Promise.all([early.files(), early.bytes()])
  expect([files.get('f').size, bytes.equals(BODY)]).toEqual([CONTENT.length, true])
})

test('thousands of files are written with one handle at a time', async () => {
  const parts = Array.from({ length: 2000 }, (_, n) => ['f', `file ${n}`, 'x'])
  const { request, folder, close } = upload(multipart(...parts), { maxMemoryLength: 0 })
  let mostOpen = 0
  const watcher = setInterval(() => {
    mostOpen = Math.max(mostOpen, openFiles(folder).length)
  }, 5)
  const files = (await request.files().finally(() => clearInterval(watcher))).getAll('f')
  expect(mostOpen).toBeLessThanOrEqual(1)
  expect([files.length, await files[1999].text(), folder.list().length]).toEqual([2000, 'file 1999', 2001])
  await close()
  expect(folder.list()).toEqual([])
})

function* leavingHalfway() {
  yield BODY.subarray(0, 1_000_000)
  throw new ClientDisconnected()
}

test.each([
  ['the client leaves', leavingHalfway(), {}, 400],
  ['the body is cut short', [BODY.subarray(0, 1_000_000)], {}, 400],
  ['the body is too long', chunked(BODY, 65_536), { maxContentLength: 2_000_000 }, 413],
  ['there are too many parts', chunked(BODY, 65_536), { maxFormParts: 2 }, 413],
])('no file or handle is left when %s', async (_, chunks, options, code) => {
  const { request, folder } = upload(chunks, options)
  await expect(request.files()).rejects.toMatchObject({ code })
  expect([folder.list(), openFiles(folder)]).toEqual([[], []])
  await expect(request.form()).rejects.toMatchObject({ code })
})

test('nothing is left when the exchange ends while a file is arriving', async () => {
  async function* slowly() {
    yield BODY.subarray(0, 1_000_000)
    await close()
    yield BODY.subarray(1_000_000)
  }
  const { request, folder, close } = upload(slowly())
  await expect(request.files()).rejects.toThrow(ClientDisconnected)
  expect([folder.list(), openFiles(folder)]).toEqual([[], []])
})

test.each(['missing', 'a-file'])('the spool folder %s is a server error that names it', async (name) => {
  const parent = scratchFolder()
  writeFileSync(join(parent.path, 'a-file'), '')
  const { request, close } = upload(BODY, { spoolFolder: join(parent.path, name) })
  const error = await request.files().catch((thrown) => thrown)
  expect(error).not.toBeInstanceOf(HTTPException)
  expect(error.message).toContain(`could not be stored in ${join(parent.path, name)}`)
  await close()
  expect(parent.list()).toEqual(['a-file'])
})

test.each([400_000, 3_000_000])(
  'a full disk under a file of %i bytes is a server error, and leaves nothing',
  async (size) => {
    const full = (...parameters) =>
      parameters.at(-1)(Object.assign(new Error('no space left'), { code: 'ENOSPC' }))
    const spies = [
      vi.spyOn(fs, 'write').mockImplementation(full),
      vi.spyOn(fs, 'writev').mockImplementation(full),
    ]
    onTestFinished(() => {
      for (const spy of spies) spy.mockRestore()
    })
    const { request, folder } = upload(chunked(multipart(['f', CONTENT.subarray(0, size), 'x']), 65_536))
    await expect(request.files()).rejects.toMatchObject({
      message: expect.stringMatching(/have room/),
      cause: { code: 'ENOSPC' },
    })
    expect([folder.list(), openFiles(folder)]).toEqual([[], []])
  },
)

test('an upload is read no faster than it is written, and is saved without a copy', async () => {
  let mostAhead = 0
  function* eagerly() {
    const body = multipart(['f', Buffer.alloc(10_000_000), 'x'])
    for (let sent = 0; sent < body.length; sent += 65_536) {
      const [, name] = folder.list()
      mostAhead = Math.max(mostAhead, sent - (name ? statSync(join(folder.path, name)).size : 0))
      yield body.subarray(sent, sent + 65_536)
    }
  }
  const { request, folder } = upload(eagerly())
  const file = (await request.files()).get('f')
  expect(mostAhead).toBeLessThan(2_000_000)
  await file.save(join(folder.path, 'saved'))
  expect(statSync(join(folder.path, 'saved'))).toMatchObject({ size: 10_000_000, nlink: 2 })
})
