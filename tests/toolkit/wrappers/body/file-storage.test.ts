import {
  appendFileSync,
  createWriteStream,
  existsSync,
  lstatSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { pathToFileURL } from 'node:url'
import { FileStorage } from '@ampoule/toolkit'
import { describe, expect, test } from 'vitest'
import { exchange, MULTIPART_TYPE, multipart, scratchFolder } from '../../../support/bodies.js'

describe.each([
  ['in memory', {}],
  ['on disk', { maxMemoryLength: 0 }],
])('a file %s', (_, options) => {
  async function upload() {
    const body = multipart(['f', 'one', 'a.txt', 'Text/Plain; charset=utf-8'], ['f', 'two', 'b.txt'])
    const { request, close } = exchange(body, MULTIPART_TYPE, {
      ...options,
      spoolFolder: scratchFolder().path,
    })
    const [file, other] = (await request.files()).getAll('f')
    const folder = scratchFolder()
    const at = (name) => join(folder.path, name)
    return { file, other, close, folder, at, read: (name) => readFileSync(at(name), 'utf8') }
  }

  test('describes itself, and can be read again', async () => {
    const { file, other } = await upload()
    expect(file).toMatchObject({ name: 'f', filename: 'a.txt', size: 3, mimetype: 'text/plain' })
    expect([file.headers.get('Content-Type'), other.mimetype]).toEqual(['Text/Plain; charset=utf-8', ''])
    expect([await text(file.stream()), String(await file.bytes()), await file.text()]).toEqual([
      'one',
      'one',
      'one',
    ])
  })

  test('is saved with the usual permissions, stays readable, and outlives the exchange', async () => {
    const { file, close, at, read } = await upload()
    await file.save(at('saved'))
    expect(await file.text()).toBe('one')
    await close()
    writeFileSync(at('usual'), '')
    expect([read('saved'), statSync(at('saved')).mode]).toEqual(['one', statSync(at('usual')).mode])
  })

  test('saved twice, gives files that can change apart', async () => {
    const { file, at, read } = await upload()
    await Promise.all([file.save(at('a')), file.save(pathToFileURL(at('b')))])
    appendFileSync(at('a'), '!')
    expect([read('a'), read('b')]).toEqual(['one!', 'one'])
  })

  test('replaces a file, keeping its permissions and harming no other upload', async () => {
    const { file, other, folder, at, read } = await upload()
    writeFileSync(at('a'), 'old and longer', { mode: 0o600 })
    for (const each of [file, file, other]) await each.save(at('a'))
    expect([read('a'), await file.text(), folder.list()]).toEqual(['two', 'one', ['a']])
    expect(statSync(at('a')).mode & 0o777).toBe(0o600)
  })

  test('is written through a symbolic link', async () => {
    const { file, other, at, read } = await upload()
    symlinkSync(at('target'), at('link'))
    await file.save(at('link'))
    expect(read('target')).toBe('one')
    await other.save(at('link'))
    expect([read('target'), lstatSync(at('link')).isSymbolicLink()]).toEqual(['two', true])
  })

  test('is saved to a stream', async () => {
    const { file, at, read } = await upload()
    await file.save(createWriteStream(at('a')))
    expect(read('a')).toBe('one')
  })

  test.runIf(existsSync('/dev/shm'))('is saved to another file system', async () => {
    const path = join(scratchFolder('/dev/shm').path, 'a')
    await (await upload()).file.save(path)
    expect(readFileSync(path, 'utf8')).toBe('one')
  })

  test('cannot be saved into a missing folder, or as a folder', async () => {
    const { file, folder, at } = await upload()
    await expect(file.save(at('no/a'))).rejects.toMatchObject({ code: 'ENOENT' })
    await expect(file.save(folder.path)).rejects.toMatchObject({ code: 'EISDIR' })
  })
})

test('text follows the mark, the argument or the declared charset, and never guesses', async () => {
  const legacy = Buffer.of(0x80)
  expect(await new FileStorage('\ufeffa,b').text()).toBe('a,b')
  expect(await new FileStorage(legacy, { contentType: 'text/csv; charset=windows-1252' }).text()).toBe('€')
  expect(await new FileStorage(legacy).text('windows-1252')).toBe('€')
  await expect(new FileStorage(legacy, { filename: 'a.csv' }).text()).rejects.toThrow(/"a.csv" .* UTF-8/)
})
