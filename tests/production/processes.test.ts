import { readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Agent, request } from 'undici'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { isRunning } from '../support/command.js'
import { fileTree } from '../support/file-tree.js'
import { rawConnection, rawRequest } from '../support/raw-http.js'
import { makeCertificate } from '../toolkit/serving/certificate.js'
import { ask, launch, lightLoad } from './processes.js'

vi.setConfig({ testTimeout: 90_000 })
const PATIENTLY = { timeout: 40_000 }

function run(options, { version = 'one', limit, env } = {}) {
  const file = join(fileTree({ version }), 'version')
  const server = launch(
    'server.js',
    { OPTIONS: JSON.stringify({ port: 0, ...options }), VERSION_FILE: file, ...env },
    limit,
  )
  return Object.assign(server, { deploy: (next) => writeFileSync(file, next) })
}

describe.each([
  ['one process', { signals: true }, 1],
  ['workers', { workers: 2 }, 2],
])('%s', (_, options, count) => {
  test.each([
    ['SIGTERM', 1],
    ['SIGINT', -1],
  ])('on %s finishes its requests, shuts down and exits 0', async (signal, sign) => {
    const server = run(options)
    const answering = fetch(`${await server.url()}/wait/700`)
    await expect.poll(() => server.said('waiting')).toHaveLength(1)
    // A terminal sends SIGINT to the whole group.
    process.kill(sign * server.pid, signal)
    expect(await (await answering).text()).toBe('waited')
    expect(await server.ended).toBe(0)
    expect(server.said('startup')).toHaveLength(count)
    expect(server.said('shutdown').sort()).toEqual(server.said('startup').sort())
  })

  test('exits 0 at the deadline', async () => {
    const server = run({ ...options, shutdownTimeout: 0.1 })
    const answering = fetch(`${await server.url()}/wait/600000`).catch(() => 'cut')
    await expect.poll(() => server.said('waiting')).toHaveLength(1)
    server.kill('SIGTERM')
    expect([await answering, await server.ended, server.said('shutdown').length]).toEqual(['cut', 0, count])
  })

  test('exits at once on a second signal', async () => {
    const server = run({ ...options, shutdownTimeout: 600 })
    const url = await server.url()
    const answering = fetch(`${url}/wait/600000`).catch(() => 'cut')
    await expect.poll(() => server.said('waiting')).toHaveLength(1)
    server.kill('SIGTERM')
    await expect.poll(() => ask(url).catch((error) => error.code)).toBe('ECONNREFUSED')
    server.kill('SIGTERM')
    expect([await server.ended, await answering]).toEqual([143, 'cut'])
  })

  test('answers again after running out of descriptors', async () => {
    const server = run(options, { limit: '-n 200' })
    const url = await server.url()
    const clients = []
    while (clients.length < 220 * count) clients.push(await rawConnection(Number(new URL(url).port)))
    for (const client of clients) client.socket.destroy()
    await expect.poll(() => ask(url).catch(() => {}), PATIENTLY).toMatchObject({ version: 'one' })
    expect(server.said('startup').filter(isRunning)).toHaveLength(count)
    await expect
      .poll(async () => new Set((await Promise.all([ask(url), ask(url)])).map(({ pid }) => pid)).size)
      .toBe(count)
  })

  test('times out slow headers', async () => {
    const url = await run({ ...options, headersTimeout: 0.1 }).url()
    expect(await rawRequest(Number(new URL(url).port), 'GET / HT')).toContain(' 408 ')
  })
})

describe('workers', () => {
  test('are replaced on SIGHUP with no failed request, and kept if the new code is broken', async () => {
    const server = run({ workers: 2 })
    const url = await server.url()
    const old = server.said('startup')
    const load = lightLoad(async (n) =>
      n % 2 ? ask(url) : (await fetch(url, { method: 'POST', body: 'b' })).json(),
    )
    for (const [n, version] of ['unloadable', 'unstartable'].entries()) {
      server.deploy(version)
      server.kill('SIGHUP')
      await expect.poll(() => server.said('The restart was given up,'), PATIENTLY).toHaveLength(n + 1)
    }
    expect(old.filter(isRunning)).toEqual(old)
    server.deploy('two')
    process.kill(-server.pid, 'SIGHUP')
    await expect.poll(() => old.filter(isRunning), PATIENTLY).toEqual([])
    await expect.poll(() => load.answers.at(-1).version).toBe('two')
    await load.stop()
    expect([load.failures, load.answers[0].version]).toEqual([[], 'one'])
    await expect.poll(() => server.said('shutdown').sort()).toEqual(old.sort())
  })

  test('do not outlive a primary that is killed', async () => {
    const server = run({ workers: 2 })
    await server.url()
    server.kill('SIGKILL')
    await server.ended
    await expect.poll(() => server.said('startup').map(isRunning)).toEqual([false, false])
  })

  test('are stopped by a signal while they start', async () => {
    const server = run({ workers: 1 }, { version: 'sluggish' })
    await expect.poll(() => server.said('startup'), PATIENTLY).toHaveLength(1)
    server.kill('SIGTERM')
    expect([await server.ended, server.said('url')]).toEqual([0, []])
  })

  test('that cannot start end the script with their error', async () => {
    const server = run({ workers: 2 }, { version: 'unstartable' })
    expect(await server.ended).toBe(1)
    expect(server.output).toContain('A worker could not start: This version has no database.')
  })

  test('serve a Unix socket, which goes when they do', async () => {
    const folder = fileTree()
    const server = run({ workers: 1, port: undefined, socket: join(folder, 'app.sock') })
    expect(await ask(await server.url())).toMatchObject({ version: 'one' })
    server.kill('SIGTERM')
    expect([await server.ended, readdirSync(folder)]).toEqual([0, []])
  })

  test('serve HTTPS and HTTP/2', async () => {
    const tls = makeCertificate()
    const url = await run({ workers: 1, http2: true, ...tls }).url()
    for (const allowH2 of [false, true]) {
      const dispatcher = new Agent({ allowH2, connect: { ca: tls.cert } })
      onTestFinished(() => dispatcher.destroy())
      expect(await (await request(url, { dispatcher })).body.json()).toMatchObject({
        scheme: 'https',
        client: '127.0.0.1',
      })
    }
  })
})

test('a spool folder that fills up gives a 500 that names it, and is left empty', async () => {
  const folder = fileTree()
  const server = run({}, { limit: '-f 2000', env: { SPOOL_FOLDER: folder } })
  const upload = async (size) => {
    const body = new FormData()
    body.set('file', new Blob([Buffer.alloc(size)]))
    return fetch(`${await server.url()}/upload`, { method: 'POST', body })
  }
  expect((await upload(5e6)).status).toBe(500)
  await expect.poll(() => server.output).toContain(`could not be stored in ${folder}`)
  expect(await (await upload(5e5)).json()).toEqual({ size: 5e5 })
  await expect.poll(() => readdirSync(folder)).toEqual([])
})
