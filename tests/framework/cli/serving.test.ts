import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync, writeFileSync } from 'node:fs'
import { get } from 'node:http'
import { get as getSecurely } from 'node:https'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { Client } from '@ampoule/toolkit'
import { describe, expect, test } from 'vitest'
import { logRequests } from '../../../packages/framework/src/cli/request-log.js'
import { capture } from '../../../packages/framework/src/commands/capture.js'
import { appSource, project, runCommand, startCommand, startNode, textAt } from '../../support/command.js'
import { rawConnection } from '../../support/raw-http.js'
import { head } from '../../toolkit/serving/apps.js'

const BODY = `app.get('/', () => 'debug ' + app.debug)
app.get('/fail', () => { throw new Error('the secret cause') })
app.onShutdown(() => console.log('shut down'))`
const APP = { 'app.js': appSource(BODY) }

describe('run', () => {
  test('prints its address and each request, and shuts down on a signal', async () => {
    const server = startCommand(project(APP), ['run'], { env: { PORT: '0' } })
    const url = await server.url()
    expect(await textAt(`${url}/?a=1`)).toBe('debug false')
    expect(await textAt(`${url}/fail`)).not.toContain('secret')
    await server.waitFor(/127\.0\.0\.1 GET \/\?a=1 200 [\d.]+ ms\n[\s\S]*GET \/fail 500/)
    server.child.kill('SIGINT')
    expect(await server.ended).toMatchObject({ exitCode: 0, stdout: expect.stringContaining('shut down') })
  })

  test('with --debug, errors are shown in the debugger', async () => {
    const server = startCommand(project(APP), ['run', '--port', '0', '--debug', '--no-reload'])
    expect(await textAt(`${await server.url()}/fail`)).toContain('the secret cause')
  })

  test('serves a bare gateway function over HTTPS', async () => {
    const folder = project({
      'app.js': 'export default (environ, start) => (start(200, []), environ.scheme)',
    })
    const request =
      'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout k.pem -out c.pem -subj /CN=localhost'
    execFileSync('openssl', request.split(' '), { cwd: folder, stdio: 'ignore' })
    const server = startCommand(folder, ['run', '-p', '0', '--reload', '--cert', 'c.pem', '--key', 'k.pem'])
    const url = await server.url()
    const trust = { ca: readFileSync(join(folder, 'c.pem')), servername: 'localhost', agent: false }
    const read = async () => text((await once(getSecurely(url, trust), 'response'))[0])
    expect(await read()).toBe('https')
    writeFileSync(join(folder, 'app.js'), "throw new Error('broken')")
    await expect.poll(read).toContain('broken')
  })

  test("a client's control characters are escaped in the log, and a throw is a 500", async () => {
    const logged = logRequests((_, start) => {
      start(200, [])
      throw new Error('late')
    })
    const client = new Client((environ, start) =>
      logged.wsgiApp({ ...environ, pathInfo: '/\x1b[2J\n\x9b' }, start),
    )
    const printed = { output: '', stdout: '', stderr: '' }
    await capture(printed, () => client.get('/').catch(() => {}))
    expect(printed.stdout).toContain('GET /\\u001b[2J\\n\\u009b 500 ')
  })
})

describe('serve', () => {
  test('takes limits, and can turn bursts off', async () => {
    const view = `performance.now = () => 0
const { ServerResponse } = process.getBuiltinModule('node:http')
const { end } = ServerResponse.prototype
let sent = 0
ServerResponse.prototype.end = function (...args) { sent++; return end.apply(this, args) }
app.get('/', () => 'sent ' + sent)
app.get('/loop', () => { for (;;); })`
    const flags = '--port 0 --workers 1 --worker-timeout 1 --max-connections 1 --no-write-bursts'
    const server = startCommand(project({ 'app.js': appSource(view) }), ['serve', ...flags.split(' ')])
    const url = await server.url()
    const client = await rawConnection(Number(new URL(url).port))
    client.write(head('GET /').repeat(3))
    const received = await client.until(/(sent \d.*){3}/s)
    expect(received.match(/sent \d/g)).toEqual(['sent 0', 'sent 1', 'sent 2'])
    expect(await textAt(url)).toBeUndefined()
    client.write(head('GET /loop'))
    await server.waitFor(/maxConnections \(1\).*was blocked for 1 s/s)
  })

  test('is never in debug mode, and prints no requests', async () => {
    const folder = project({ 'app.js': appSource(`${BODY}\napp.debug = true`), '.env': 'AMPOULE_DEBUG=1' })
    const server = startCommand(folder, ['serve', '--port', '0', '--debug'])
    const url = await server.url()
    expect(await textAt(url)).toBe('debug false')
    expect(await textAt(`${url}/fail`)).not.toContain('secret')
    server.child.kill('SIGTERM')
    expect(await server.ended).toMatchObject({ exitCode: 0, stdout: `Running on ${url}\nshut down\n` })
  })

  test('listens on a socket whatever PORT says, and logs requests if asked', async () => {
    const folder = project(APP)
    const server = startCommand(folder, ['serve', '--socket', 'web.sock', '--access-log'], {
      env: { PORT: '1' },
    })
    await server.url()
    const [response] = await once(get({ socketPath: join(folder, 'web.sock'), agent: false }), 'response')
    expect(await text(response)).toBe('debug false')
    await server.waitFor(/- GET \/ 200/)
  })

  test('workers print one address, and SIGHUP picks up new code and a new .env', async () => {
    const source = (word) => appSource(`app.get('/', (): string => '${word} ' + process.env.WORD)`)
    const folder = project({ 'app.ts': source('old'), '.env': 'WORD=old' })
    const server = startCommand(folder, ['serve', '--port', '0', '--workers', '2'])
    const url = await server.url()
    expect(await textAt(url)).toBe('old old')
    writeFileSync(join(folder, 'app.ts'), source('new'))
    writeFileSync(join(folder, '.env'), 'WORD=new')
    server.child.kill('SIGHUP')
    await expect.poll(() => textAt(url), { timeout: 20_000 }).toBe('new new')
    server.child.kill('SIGTERM')
    expect(await server.ended).toMatchObject({ exitCode: 0, output: `Running on ${url}\n` })
  })

  test("workers that can't load the app fail the command", async () => {
    const folder = project({ 'app.js': "throw new Error('no database')" })
    const { exitCode, stderr } = await runCommand(folder, ['serve', '--port', '0', '--workers', '2'])
    expect([exitCode, stderr]).toEqual([
      1,
      expect.stringMatching(/no database[\s\S]*error: A worker could not start.*\n$/),
    ])
  })
})

test('app.run prints its address, has the debugger in debug mode, and shuts down on a signal', async () => {
  const folder = project({ 'app.js': appSource(`${BODY}\nawait app.run({ port: 0, debug: true })`) })
  const server = startNode(folder, ['app.js'])
  expect(await textAt(`${await server.url()}/fail`)).toContain('the secret cause')
  server.child.kill('SIGTERM')
  expect(await server.ended).toMatchObject({ exitCode: 0, stdout: expect.stringContaining('shut down') })
})
