import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { builtinModules } from 'node:module'
import { connect } from 'node:net'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { WebSocket } from 'ws'
import { ROOT } from '../house/repository.js'
import { run, runTool, scratchFolder } from '../packaging/installing.js'
import { BIN } from '../support/command.js'
import { freePort } from '../support/free-port.js'
import { skipOrFail } from '../support/missing.js'

const esbuild = (folder, entry, ...flags) => runTool(folder, 'esbuild', entry, '--bundle', ...flags)

/** Bundles serve.js, and takes the installed packages away. */
const bundled = (file, bundle) => ({
  prepare: async (folder) => {
    await bundle(folder, file)
    rmSync(join(folder, 'node_modules'), { recursive: true })
  },
  command: () => [process.execPath, file],
})
const withEsbuild = (format) => (folder, file) =>
  esbuild(folder, 'serve.js', '--platform=node', `--format=${format}`, `--outfile=${file}`)
const withRolldown = (format) => (folder, file) =>
  runTool(folder, 'rolldown', 'serve.js', '--platform=node', `--format=${format}`, `--file=${file}`)

const DENO = ['--allow-read', '--allow-write', '--allow-env', '--allow-sys', '--allow-net=127.0.0.1']

/** Bundles as Wrangler does: for a browser, with Node's modules left to the runtime. */
const onWorkerd = (config) => ({
  prepare: async (folder) => {
    await run(folder, process.execPath, BIN, '--app', 'app.js', 'compile-templates', 'templates.js')
    await esbuild(
      folder,
      'precompiled.js',
      '--format=esm',
      '--conditions=workerd,worker,browser',
      '--outfile=bundle.js',
      ...builtinModules.map((name) => `--external:${name}`),
      '--external:node:*',
    )
  },
  command: (port) => ['workerd', 'serve', 'workerd.capnp', config, `--socket-addr=http=127.0.0.1:${port}`],
  lacks: ['WebSockets', 'a disk', 'addresses', 'eval', 'PORT', 'an inspector'],
})

const WAYS = {
  'serve on Node': { command: () => [process.execPath, 'serve.js'] },
  "esbuild's ES module": bundled('bundle.mjs', withEsbuild('esm')),
  "esbuild's CommonJS": bundled('bundle.cjs', withEsbuild('cjs')),
  "Rolldown's ES module": bundled('bundle.mjs', withRolldown('esm')),
  "Rolldown's CommonJS": bundled('bundle.cjs', withRolldown('cjs')),
  'serve on Bun': { command: () => ['bun', 'serve.js'], lacks: ['an inspector'] },
  'app.fetch on Bun': { command: () => ['bun', 'worker.js'], lacks: ['WebSockets', 'an inspector'] },
  'serve on Deno': { command: () => ['deno', 'run', ...DENO, 'serve.js'], lacks: ['an inspector'] },
  'app.fetch on Deno': {
    command: (port) => ['deno', 'serve', ...DENO, '--host=127.0.0.1', `--port=${port}`, 'worker.js'],
    lacks: ['WebSockets', 'an inspector'],
  },
  'app.fetch on workerd': onWorkerd('config'),
  'app.fetch on workerd, at an older compatibility date': onWorkerd('olderConfig'),
}

for (const [name, way] of Object.entries(WAYS)) {
  const [program] = way.command(0)
  if (spawnSync(program, ['--version']).status === 0) describe(name, () => suite(way))
  else skipOrFail(name, `${program} is not installed.`)
}

function suite({ prepare, command, lacks = [] }) {
  const folder = scratchFolder()
  let [server, url, output] = [undefined, '', '']
  const ask = (path, init) => fetch(url + path, { redirect: 'manual', ...init })
  const text = async (path, init) => (await ask(path, init)).text()
  const json = async (path, init) => (await ask(path, init)).json()
  const post = (body, type) => ({
    method: 'POST',
    body,
    headers: type ? { 'content-type': type } : {},
    duplex: 'half',
  })

  beforeAll(async () => {
    cpSync(join(import.meta.dirname, 'fixtures'), folder, { recursive: true })
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }')
    mkdirSync(join(folder, 'node_modules'))
    symlinkSync(join(ROOT, 'packages/framework'), join(folder, 'node_modules/ampoule'))
    await prepare?.(folder)

    const port = await freePort()
    const [program, ...args] = command(port)
    const env = {
      PATH: process.env.PATH,
      PORT: `${port}`,
      DENO_DIR: join(folder, '.deno'),
      DENO_NO_UPDATE_CHECK: '1',
      DO_NOT_TRACK: '1',
    }
    server = spawn(program, args, { cwd: folder, env, detached: true })
    for (const stream of [server.stdout, server.stderr]) stream.on('data', (chunk) => (output += chunk))
    url = `http://127.0.0.1:${port}`
    await vi.waitFor(() => ask('/').catch(() => expect.unreachable(`Nothing answers:\n${output}`)), 30_000)
  }, 120_000)

  afterAll(async () => {
    if (server?.exitCode !== null) return
    process.kill(-server.pid, 'SIGKILL')
    await once(server, 'close')
  })

  test('routes by path, with converted params and a query', async () => {
    expect(await text('/')).toBe('Home')
    expect(await json('/post/7/caf%C3%A9?tag=a&tag=b+c')).toEqual({ id: 7, slug: 'café', tags: ['a', 'b c'] })
  })

  test('answers 404, 405, HEAD and OPTIONS', async () => {
    expect((await ask('/nowhere')).status).toBe(404)
    expect((await ask('/', { method: 'DELETE' })).status).toBe(405)
    expect((await ask('/', { method: 'OPTIONS' })).headers.get('allow')).toContain('GET')
    const head = await ask('/', { method: 'HEAD' })
    expect([head.status, head.headers.get('content-length'), await head.text()]).toEqual([200, '4', ''])
  })

  test('redirects to the canonical slash, and builds URLs for the host that was asked', async () => {
    const response = await ask('/folder')
    expect([response.status, new URL(response.headers.get('location'), url).href]).toEqual([
      308,
      `${url}/folder/`,
    ])
    expect((await ask('/away')).headers.get('location')).toBe(`${url}/folder/`)
  })

  test('runs an error handler, and logs an error that has none', async () => {
    expect(await json('/forbidden')).toEqual({ error: 'Members only' })
    expect((await ask('/broken')).status).toBe(500)
    await expect.poll(() => output).toMatch(/"level\\?":50,.*The view broke/)
  })

  test('keeps the contexts of overlapping requests apart', async () => {
    const names = ['ada', 'bo', 'cy']
    expect(await Promise.all(names.map((name) => text(`/context/${name}`)))).toEqual(
      names.map((name) => `${name} /context/${name}`),
    )
  })

  test('has torn a request down by the next one', async () => {
    await text('/teardown')
    expect((await json('/counts')).tornDown).toBe(1)
  })

  test('sets several cookies, and keeps a session', async () => {
    expect((await ask('/cookies')).headers.getSetCookie().map((line) => line.slice(0, 3))).toEqual([
      'a=1',
      'b=2',
    ])
    const cookie = (await ask('/visits')).headers.get('set-cookie').split(';')[0]
    expect(await json('/visits', { headers: { cookie } })).toEqual({ visits: 2 })
  })

  test('renders a template', async () => {
    expect(await text('/hello/A&amp;B')).toBe('<h1>Hello, A&amp;B</h1>')
  })

  test('streams a template', async () => {
    expect(await text('/streamed')).toBe('<h1>Hello, stream</h1>')
  })

  test('compiles a template, or names the command that does it ahead of time', async () => {
    if (!lacks.includes('eval')) return expect(await text('/sum')).toBe('3')
    expect((await ask('/sum')).status).toBe(500)
    await expect.poll(() => output).toContain('ampoule compile-templates')
  })

  test('negotiates a language', async () => {
    expect(await text('/language', { headers: { 'accept-language': 'de-AT, en;q=0.5' } })).toBe('de')
  })

  test('has a name, and reads TOML and JSON config files', async () => {
    expect(await json('/settings')).toEqual([
      expect.stringMatching(/^(app|bundle|worker)$/),
      [1, 'two'],
      true,
    ])
  })

  test('translates from a catalogue', async () => {
    expect(await text('/translated', { headers: { 'accept-language': 'de' } })).toBe('Grüße')
  })

  test('opens a compressed session cookie that Flask wrote', async () => {
    const cookie = 'session=.eJyrViotTi1SslJKHCZAqRYAqxFPQg.aVW5AA.wtXrYmKEJyYv1THtmb_wvLK9_ek'
    expect(await json('/flask/user', { headers: { cookie } })).toEqual({ length: 200 })
  })

  test('describes its routes in OpenAPI', async () => {
    expect(Object.keys((await json('/openapi.json')).paths)).toContain('/post/{id}/{slug}')
  })

  test("profiles a request, or says that it can't", async () => {
    await text('/profiled/')
    const expected = lacks.includes('an inspector')
      ? "The profiler needs Node's inspector"
      : 'GET /profiled/: '
    await expect.poll(() => output).toContain(expected)
  })

  test('compresses once', async () => {
    const response = await ask('/long', { headers: { 'accept-encoding': 'gzip' } })
    expect(response.headers.get('content-encoding')).toBe('gzip')
    expect(await response.text()).toBe('Compress me. '.repeat(1000))
  })

  test('hashes a password', async () => {
    expect(await json('/password')).toEqual([true, false])
  })

  test('reads JSON, whole or in chunks, and refuses what is broken', async () => {
    expect(await json('/json', post('{"name":"Zoë"}', 'application/json'))).toEqual({ got: { name: 'Zoë' } })
    const chunks = ReadableStream.from(['[1,', '2]'].map((part) => Buffer.from(part)))
    expect(await json('/json', post(chunks, 'application/json'))).toEqual({ got: [1, 2] })
    expect((await ask('/json', post('{', 'application/json'))).status).toBe(400)
  })

  test('reads compressed JSON', async () => {
    const headers = { 'content-type': 'application/json', 'content-encoding': 'gzip' }
    expect(await json('/json', { method: 'POST', body: gzipSync('[1]'), headers })).toEqual({ got: [1] })
  })

  test('reads text in another charset', async () => {
    expect(await text('/text', post(Buffer.from([0x80, 0xe9]), 'text/plain; charset=windows-1252'))).toBe(
      '€é',
    )
  })

  test.each([10, 3_000_000])('takes an upload of %i bytes', async (size) => {
    const form = new FormData()
    form.set('note', 'Hi')
    form.set('file', new Blob([Buffer.alloc(size)]), 'a.bin')
    expect(await json('/upload', post(form))).toEqual({ note: 'Hi', name: 'a.bin', size })
  })

  test('saves an upload, or says that there is no disk', async () => {
    const form = new FormData()
    form.set('file', new Blob(['Kept']), 'a.txt')
    const answer = await text('/save', post(form))
    if (lacks.includes('a disk')) return expect(answer).toContain('workerd has no disk')
    expect([answer, readFileSync(join(folder, 'saved.bin'), 'utf8')]).toEqual(['Saved', 'Kept'])
  })

  test.each([
    ['a small', 'Content-Length: 100\r\n\r\nabc'],
    ['a large', 'Content-Length: 100000\r\n\r\nabc'],
    ['a chunked', 'Transfer-Encoding: chunked\r\n\r\n3\r\nabc\r\n'],
  ])('fails to read %s body that is cut short', async (_name, rest) => {
    const before = await json('/counts')
    const socket = connect(new URL(url).port, '127.0.0.1')
    socket.write(`POST /truncated HTTP/1.1\r\nHost: localhost\r\n${rest}`)
    await expect.poll(() => json('/counts')).toMatchObject({ readsStarted: before.readsStarted + 1 })
    socket.destroy()
    await expect.poll(() => json('/counts')).toMatchObject({ readsFailed: before.readsFailed + 1 })
  })

  test('refuses a body over the limit, with a length or in chunks', async () => {
    const body = Buffer.alloc(101)
    expect(await text('/small', post(body.subarray(1)))).toHaveLength(100)
    expect((await ask('/small', post(body))).status).toBe(413)
    expect((await ask('/small', post(ReadableStream.from([body])))).status).toBe(413)
  })

  if (!lacks.includes('PORT'))
    test('passes a request through httpProxy', async () => {
      expect(await json('/proxied/json', post('[1]', 'application/json'))).toEqual({ got: [1] })
    })

  test('logs a user in', async () => {
    expect((await ask('/me')).status).toBe(401)
    const cookie = (await ask('/login', post(''))).headers.get('set-cookie').split(';')[0]
    expect(await json('/me', { headers: { cookie } })).toEqual({ id: 'ada' })
  })

  test("shows a refused form with the extension's macros", async () => {
    const page = await text('/form', post(new URLSearchParams({ email: 'nobody' })))
    expect(page).toContain('value="nobody"')
    expect(page).toContain('Enter an address.')
  })

  test('streams, and ends the stream when the client leaves', async () => {
    const leaving = new AbortController()
    let received = ''
    for await (const chunk of (await ask('/events', { signal: leaving.signal })).body) {
      received += Buffer.from(chunk)
      if (received.includes('data: /events 2')) break
    }
    leaving.abort()
    expect(received).toContain('data: /events 1')
    await expect.poll(async () => (await json('/counts')).streamsEnded).toBe(1)
  })

  test("knows the client's address, where the server tells it", async () => {
    const { address } = await json('/address')
    expect(address?.replace('::ffff:', '')).toBe(lacks.includes('addresses') ? undefined : '127.0.0.1')
  })

  test('sends a static file, where there is a disk', async () => {
    const response = await ask('/static/site.css')
    if (lacks.includes('a disk')) return expect(response.status).toBe(404)
    expect(await response.text()).toBe('p { color: teal }\n')
    expect(response.headers.get('content-type')).toContain('text/css')
    const headers = { 'if-none-match': response.headers.get('etag'), 'cache-control': 'max-age=60' }
    expect((await ask('/static/site.css', { headers })).status).toBe(304)
  })

  test("holds a WebSocket, or says that it can't", async () => {
    const socket = new WebSocket(`${url.replace('http', 'ws')}/echo`)
    if (lacks.includes('WebSockets')) {
      const [, response] = await once(socket, 'unexpected-response')
      return expect([response.statusCode, `${await response.toArray()}`]).toEqual([
        400,
        expect.stringContaining('cannot become a WebSocket'),
      ])
    }
    await once(socket, 'open')
    socket.send('Echo')
    expect(`${await once(socket, 'message').then(([data]) => data)}`).toBe('Echo')
    socket.close()
  })
}
