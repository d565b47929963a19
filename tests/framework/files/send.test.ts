import { randomBytes } from 'node:crypto'
import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { Ampoule, Blueprint, Response, sendFile, sendFromDirectory, urlFor } from 'ampoule'
import { expect, test } from 'vitest'
import { ageFiles, fileTree, openFilesIn } from '../../support/file-tree.js'
import { rawRequest } from '../../support/raw-http.js'
import { eachTransport, listen } from '../../support/transports.js'

const FILES = {
  'static/site.css': 'css',
  'static/ü/wait..what.txt': 'what',
  'public/robots.txt': 'robots',
  'admin/assets/a.js': 'js',
  'static-private/a': 'secret',
}

eachTransport((connect) => {
  test('serves the static folder of an app that lives under a dot folder', async () => {
    const root = fileTree(
      Object.fromEntries(Object.entries(FILES).map(([name, text]) => [`.cache/site/${name}`, text])),
    )
    ageFiles()
    const app = new Ampoule(join(root, '.cache/site'))
    app.get('/link', () => urlFor('static', { filename: 'ü/wait..what.txt' }))
    const client = await connect(app)
    const response = await client.get((await client.get('/link')).text)
    expect([response.text, response.headers.get('Cache-Control')]).toEqual(['what', 'no-cache'])
    expect(app.fileCache.size).toBeGreaterThan(0)
    const headers = { 'If-None-Match': response.headers.get('ETag') }
    expect((await client.get('/static/ü/wait..what.txt', { headers })).status).toBe(304)
    expect((await client.get('/static/nope')).status).toBe(404)
    expect((await client.post('/static/site.css')).status).toBe(405)
  })

  test("serves a blueprint's static folder under its prefix", async () => {
    const root = fileTree(FILES)
    const app = new Ampoule(root)
    const admin = new Blueprint('admin', {
      root: join(root, 'admin'),
      urlPrefix: '/admin',
      staticFolder: 'assets',
    })
    admin.get('/link', () => urlFor('.static', { filename: 'a.js' }))
    app.registerBlueprint(admin)
    const client = await connect(app)
    expect((await client.get('/admin/link')).text).toBe('/admin/assets/a.js')
    expect((await client.get('/admin/assets/a.js')).text).toBe('js')
  })

  test.each([
    [{ staticFolder: 'public' }, '/public/robots.txt', 200],
    [{ staticFolder: 'public/' }, '/public/robots.txt', 200],
    [{ staticFolder: 'public', staticUrlPath: '' }, '/robots.txt', 200],
    [{ staticUrlPath: '/s/' }, '/s/site.css', 200],
    [{ staticFolder: null }, '/static/site.css', 404],
    [{ hostMatching: true, staticHost: 'localhost' }, '/static/site.css', 200],
    [{ hostMatching: true, staticHost: 'cdn.test' }, '/static/site.css', 404],
  ])('with %j, %s is a %i', async (options, path, status) => {
    const client = await connect(new Ampoule(fileTree(FILES), options))
    expect((await client.get(path)).status).toBe(status)
  })

  test('relative paths start at the root, and a miss goes to the error handlers', async () => {
    const app = new Ampoule(fileTree(FILES))
    app.get('/file', () => sendFile('public/robots.txt', { asAttachment: true }))
    app.get('/bytes', () => sendFile(Buffer.from('a,b'), { downloadName: 'a.csv' }))
    app.get('/style', () => app.sendStaticFile('site.css'))
    app.get('/in/<path:name>', ({ name }) => sendFromDirectory('public', name))
    app.errorHandler(404, () => 'handled')
    const client = await connect(app)
    const texts = []
    for (const path of ['/file', '/bytes', '/style', '/in/robots.txt', '/in/..%2Fstatic%2Fsite.css'])
      texts.push((await client.get(path)).text)
    expect(texts).toEqual(['robots', 'a,b', 'css', 'robots', 'handled'])
  })

  test('a large file is closed when a hook replaces its response', async () => {
    const root = fileTree({ 'static/big': randomBytes(300_000) })
    const app = new Ampoule(root)
    app.afterRequest(() => new Response('instead'))
    expect((await (await connect(app)).get('/static/big')).text).toBe('instead')
    await expect.poll(() => openFilesIn(root)).toEqual([])
  })
})

test("takes its defaults from the app's config and methods", async () => {
  class Mine extends Response {}
  class Site extends Ampoule {
    getSendFileMaxAge(filename) {
      return filename?.endsWith('.css') ? 5 : super.getSendFileMaxAge(filename)
    }
  }
  const root = fileTree(FILES)
  const app = new Site(root)
  app.responseClass = Mine
  app.config.update({ SEND_FILE_MAX_AGE_DEFAULT: 60, USE_X_SENDFILE: true })
  await app.testRequestContext('/', {}, () => {
    const response = sendFile('public/robots.txt')
    expect(response).toBeInstanceOf(Mine)
    expect(response.headers.toObject()).toMatchObject({
      'cache-control': 'public, max-age=60',
      'x-sendfile': join(root, 'public/robots.txt'),
    })
    expect(app.sendStaticFile('site.css').cacheControl.maxAge).toBe(5)
    const own = sendFile('public/robots.txt', { maxAge: null, useXSendfile: false })
    expect([own.text, own.headers.get('Cache-Control')]).toEqual(['robots', 'no-cache'])
  })
  expect(() => sendFile('public/robots.txt')).toThrow(/request/)
})

test('no spelling of a path leaves the static folder', async () => {
  const root = fileTree(FILES)
  symlinkSync('../static-private', join(root, 'static/link'))
  const { port } = await listen(new Ampoule(root))
  const climbs = [
    '../',
    '%2e%2e/',
    '..%2f',
    '..%5c',
    '%252e%252e/',
    '%C3%BC/../../',
    encodeURIComponent(`${root}/`),
  ]
  for (const path of [
    ...climbs.map((climb) => `${climb}static-private/a`),
    'link/a',
    'site.css%00',
    '%C3%BC',
    'x'.repeat(5000),
  ]) {
    const reply = await rawRequest(
      port,
      `GET /static/${path} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n`,
    )
    expect(reply, path).toMatch(/^HTTP\/1.1 404/)
  }
})
