import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { Response, sharedData } from '@ampoule/toolkit'
import { expect, test } from 'vitest'
import { fileTree } from '../../support/file-tree.js'
import { rawRequest } from '../../support/raw-http.js'
import { eachTransport, listen } from '../../support/transports.js'

const app = new Response('app', { status: 404 })
const FILES = {
  'one/a.css': 'a',
  'one/ü b': 'b',
  'one/.git/config': 'git',
  'one/x1.MAP': 'map',
  'two/a.css': 'other',
  'two/c': 'c',
  secret: 'secret',
}
const texts = (client, paths) => Promise.all(paths.map(async (path) => (await client.get(path)).text))

eachTransport((connect) => {
  test('serves a folder, and leaves all else to the app', async () => {
    const client = await connect(sharedData(app, { '/static': join(fileTree(FILES), 'one') }))
    const response = await client.get('/static/a.css')
    expect(response.headers.toObject()).toMatchObject({
      'content-type': 'text/css; charset=utf-8',
      'cache-control': 'public, max-age=43200',
    })
    expect(await texts(client, ['/static/a.css?v=1', '/static/%C3%BC%20b'])).toEqual(['a', 'b'])
    const misses = [
      '/static',
      '/static/',
      '/static/nope',
      '/staticxa.css',
      '/static%2Fa.css',
      '/static/%E9',
      '/a.css',
    ]
    expect(await texts(client, misses)).toEqual(misses.map(() => 'app'))
    expect((await client.post('/static/a.css')).text).toBe('app')
    expect((await client.head('/static/a.css')).headers.get('Content-Length')).toBe('1')
    expect(
      (await client.get('/static/a.css', { headers: { 'If-None-Match': response.headers.get('ETag') } }))
        .status,
    ).toBe(304)
  })

  test('serves single files, and tries several folders in order', async () => {
    const root = fileTree(FILES)
    const exports = [
      ['/', join(root, 'one')],
      ['/', pathToFileURL(join(root, 'two/'))],
      ['/robots.txt', join(root, 'two/c')],
      ['/', join(root, 'one/a.css')],
    ]
    const client = await connect(sharedData(app, exports))
    expect(await texts(client, ['/a.css', '/c', '/robots.txt', '/robots.txt/c', '/'])).toEqual([
      'a',
      'c',
      'c',
      'app',
      'a',
    ])
  })

  test('takes options for names, types, caching and links', async () => {
    const root = fileTree(FILES)
    symlinkSync('../two', join(root, 'one/link'))
    const exports = { '/s/': join(root, 'one') }
    const strict = await connect(
      sharedData(app, exports, { disallow: ['.*', '?[!a-z].map'], cacheTimeout: 5 }),
    )
    expect(await texts(strict, ['/s/.git/config', '/s/x1.MAP', '/s/link/c', '/s/a.css'])).toEqual([
      'app',
      'app',
      'app',
      'a',
    ])
    expect((await strict.get('/s/a.css')).headers.get('Cache-Control')).toBe('public, max-age=5')
    const loose = await connect(
      sharedData(app, exports, { followSymlinks: true, cache: false, fallbackMimetype: 'text/plain' }),
    )
    expect((await loose.get('/s/link/c')).headers.toObject()).toMatchObject({
      'content-type': 'text/plain; charset=utf-8',
      'cache-control': 'no-cache',
    })
  })
})

test('no spelling of a path leaves the folder', async () => {
  const root = fileTree(FILES)
  const { port } = await listen(sharedData(app, { '/s': join(root, 'one') }))
  for (const path of [
    '../secret',
    '%2e%2e/secret',
    '..%2fsecret',
    '..%5csecret',
    '%252e%252e/secret',
    '%c0%ae%c0%ae/secret',
    `${root}/secret`,
    'a.css%00',
  ]) {
    const reply = await rawRequest(
      port,
      `GET /s/${path} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n`,
    )
    expect(reply, path).toMatch(/^HTTP\/1.1 404.*app$/s)
  }
})

test('refuses settings that could never work', () => {
  expect(() => sharedData(app, { static: '/srv' })).toThrow('"/static"')
  expect(() => sharedData(app, { '/static': 'public' })).toThrow('absolute path')
  expect(() => sharedData(app, {}, { disallow: 'private/*' })).toThrow('single names')
  expect(() => sharedData(app, {}, { cacheTimeout: -1 })).toThrow('seconds')
})
