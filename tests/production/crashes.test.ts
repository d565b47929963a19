import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { describe, expect, test, vi } from 'vitest'
import { project, startNode } from '../support/command.js'
import { rawConnection } from '../support/raw-http.js'
import { head } from '../toolkit/serving/apps.js'

vi.setConfig({ testTimeout: 60_000 })

const PINO = createRequire(new URL('../../packages/framework/', import.meta.url)).resolve('pino')
const recordsIn = (text) =>
  text.split('\n').flatMap((line) => (line.startsWith('{"') ? [JSON.parse(line)] : []))

async function start(body, options = {}) {
  const folder = project({
    'spool/.keep': '',
    'server.js': `import { createWriteStream } from 'node:fs'
import { Ampoule, createLogger } from 'ampoule'
import pino from ${JSON.stringify(PINO)}
const app = new Ampoule(import.meta.url)
app.config.SPOOL_FOLDER = 'spool'
app.post('/upload', async (_, request) => ({ size: (await request.files()).get('file').size }))
${body}
await app.run({ port: 0, ...${JSON.stringify(options)} })`,
  })
  const server = startNode(folder, ['server.js'])
  return { ...server, folder, url: await server.url() }
}

describe('a crash', () => {
  test.each([
    ['An unhandled rejection', "Promise.reject(new Error('boom'))"],
    ['An uncaught exception', "setImmediate(() => { throw new Error('boom') })"],
  ])('%s is logged, removes a spooled upload, and ends the process as Node does', async (kind, crash) => {
    const { url, folder, ended } = await start(`app.get('/crash', () => { ${crash}; return '' })`)
    const spooled = () =>
      readdirSync(join(folder, 'spool'), { recursive: true }).filter((name) => name !== '.keep')
    const upload = await rawConnection(Number(new URL(url).port))
    upload.write(
      head('POST /upload', 'Content-Type: multipart/form-data; boundary=b', 'Content-Length: 9000000'),
    )
    upload.write(`--b\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n${'x'.repeat(4e6)}`)
    await expect.poll(spooled, { timeout: 20_000 }).toHaveLength(2)
    await fetch(`${url}/crash`).catch(() => {})
    const { exitCode, stderr } = await ended
    expect([exitCode, spooled()]).toEqual([1, []])
    expect(recordsIn(stderr)).toMatchObject([
      { level: 60, msg: `${kind} is ending the process`, err: { message: 'boom' } },
    ])
    expect(stderr).toMatch(/^Error: boom\n {4}at .*Node\.js v/ms)
  })

  test('reaches stderr though its pipe is full', async () => {
    const { url, ended } = await start(`app.get('/', () => {
  for (let n = 0; n < 2000; n++) app.logger.info('x'.repeat(1000))
  Promise.reject(new Error('boom'))
  return ''
})`)
    await fetch(url).catch(() => {})
    expect((await ended).stderr.includes('"msg":"An unhandled rejection is ending the process"}\n')).toBe(
      true,
    )
  })

  test('is left to a listener for uncaughtException', async () => {
    const { url, printed, waitFor } =
      await start(`process.on('uncaughtException', () => console.error('caught'))
app.get('/', () => { Promise.reject(new Error('boom')); return 'up' })`)
    await fetch(url)
    await waitFor(/caught/)
    expect([await (await fetch(url)).text(), recordsIn(printed.stderr)]).toEqual(['up', []])
  })

  describe.each([
    ['a buffered pino destination', "pino.destination({ dest: 'log', sync: true, minLength: 4096 })"],
    ['a file stream', "createWriteStream('log')"],
  ])('reaches %s', (_, stream) => {
    test.each([
      ["Promise.reject(new Error('boom'))", 'An unhandled rejection is ending the process'],
      ["app.logger.fatal('the end'); process.exit(1)", 'the end'],
    ])('after %s', async (ending, last) => {
      const { url, folder, ended } = await start(`
app.logger = createLogger(app, { destinations: [{ stream: ${stream} }] })
app.get('/', () => { app.logger.info('one'); app.logger.info('two'); ${ending}; return '' })`)
      await expect.poll(() => existsSync(join(folder, 'log'))).toBe(true)
      await fetch(url).catch(() => {})
      await ended
      const messages = recordsIn(readFileSync(join(folder, 'log'), 'utf8')).map(({ msg }) => msg)
      expect(messages.sort()).toEqual(['one', 'two', last].sort())
    })
  })
})

test('a shutdown hook that never ends is named, the others run, and the exit code is 1', async () => {
  const body = `app.onShutdown(() => console.log('the first hook ran'))
app.onShutdown(function closePool() { return new Promise(() => {}) })`
  const servers = await Promise.all(
    [{}, { workers: 1 }].map((more) => start(body, { shutdownTimeout: 0, ...more })),
  )
  for (const { child } of servers) child.kill('SIGTERM')
  for (const { ended } of servers) {
    const { exitCode, stdout, stderr } = await ended
    expect(recordsIn(stderr)).toMatchObject([{ msg: 'The onShutdown hook closePool did not end in time' }])
    expect([exitCode, stdout.includes('the first hook ran')]).toEqual([1, true])
  }
})
