import { once } from 'node:events'
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { StandIn } from '../../../packages/framework/src/cli/reloader/stand-in.js'
import { Watcher } from '../../../packages/framework/src/cli/reloader/watcher.js'
import {
  appSource,
  childrenOf,
  isRunning,
  project,
  runCommand,
  startCommand,
  textAt,
} from '../../support/command.js'
import { fileTree } from '../../support/file-tree.js'

// Each test starts several processes, one after another.
vi.setConfig({ testTimeout: 90_000 })

const saying = (expression, more = '') => appSource(`${more}\napp.get('/', () => String(${expression}))`)

async function start(files, ...flags) {
  const folder = project(files)
  const server = startCommand(folder, ['run', '--debug', '--port', '0', ...flags])
  const url = await server.url()
  const save = (name, content) => writeFileSync(join(folder, name), content)
  const saveAtomically = (name, content) => {
    save(`${name}.tmp`, content)
    renameSync(join(folder, `${name}.tmp`), join(folder, name))
  }
  return {
    ...server,
    folder,
    url,
    save,
    saveAtomically,
    page: () => expect.poll(() => textAt(url), { timeout: 30_000 }),
  }
}

test('restarts after each atomic save, on the same port and with the same PIN', async () => {
  const version = (n) => saying(n, `app.onShutdown(() => console.log('shut down ${n}'))`)
  const { page, saveAtomically, printed } = await start({ 'app.ts': version(0) })
  for (const n of [1, 2, 3]) {
    saveAtomically('app.ts', version(n))
    await page().toBe(String(n))
  }
  // Request lines may come anywhere among these, and a page may arrive before the lines that were printed ahead of it.
  await expect.poll(() => printed.output.match(/PIN: \S+/g).length).toBeGreaterThanOrEqual(4)
  expect(new Set(printed.output.match(/PIN: \S+/g)).size).toBe(1)
  const steps = printed.stdout.match(/^(?:app\.ts changed: restarting|shut down \d)$/gm)
  // On a starved machine an app may be killed before its hook has run, as the manual says.
  const shutDown = (n) => steps.filter((step) => step === `shut down ${n}`)
  expect(steps).toEqual([0, 1, 2].flatMap((n) => ['app.ts changed: restarting', ...shutDown(n)]))
  expect([0, 1, 2].flatMap(shutDown)).not.toEqual([])
})

test.each(['app.ts', 'app.js'])('shows a syntax error in %s, then recovers', async (file) => {
  const { page, save, printed, url } = await start({ [file]: saying(1) })
  save(file, '\nconst = 1')
  await page().toContain(`${file}:2`)
  expect((await fetch(url)).status).toBe(500)
  await expect.poll(() => printed.stderr).toContain(`${file}:2`)
  save(file, saying(2))
  await page().toBe('2')
})

test('an app that is broken from the start recovers when the file that it lacks is made', async () => {
  const folder = project({
    'app.js': saying('word', "import { word } from './lib/word.js'"),
    'lib/other.js': '',
  })
  const server = startCommand(folder, ['run', '--reload', '--port', '0'])
  const [, url] = await server.waitFor(/restarts on (\S+)/)
  expect(await textAt(url)).toContain('word.js')
  writeFileSync(join(folder, 'lib/word.js'), "export const word = 'here'")
  await expect.poll(() => textAt(url)).toBe('here')
})

test('a change to tsconfig.json takes effect', async () => {
  const paths = (file) => JSON.stringify({ compilerOptions: { paths: { word: [file] } } })
  const { page, save } = await start({
    'app.ts': saying('word', "import word from 'word'"),
    'tsconfig.json': paths('./a.ts'),
    'a.ts': "export default 'a'",
    'b.ts': "export default 'b'",
  })
  await page().toBe('a')
  save('tsconfig.json', paths('./b.ts'))
  await page().toBe('b')
})

test('a file with no app ends the command', async () => {
  const result = await runCommand(project({ 'app.js': '' }), ['run', '--debug', '--port', '0'])
  expect(result).toMatchObject({
    exitCode: 1,
    output: expect.stringMatching(/^error: app\.js exports no app.*\n$/),
  })
})

test('restarts for imports from elsewhere, required files, env and config files, and for nothing else', async () => {
  const outside = fileTree({ 'far.mjs': 'export default 0' })
  const setUp = `import far from '${join(outside, 'far.mjs')}'
import near from './near.cjs'
app.config.fromFile('instance/config.toml')`
  const { page, save, printed } = await start({
    'app.js': saying("[far, near, process.env.WORD, app.config.WORD].join('')", setUp),
    'near.cjs': "module.exports = require('./deep.cjs')",
    'deep.cjs': 'module.exports = 0',
    'instance/config.toml': 'WORD = 0',
    'uploads/a.js': '',
  })
  for (const name of ['data.db', 'data.json', 'instance/app.db', 'uploads/a.js']) save(name, 'written')
  writeFileSync(join(outside, 'far.mjs'), 'export default 1')
  await page().toBe('100')
  save('deep.cjs', 'module.exports = 2')
  await page().toBe('120')
  save('.env', 'WORD=3')
  await page().toBe('1230')
  save('instance/config.toml', 'WORD = 4')
  await page().toBe('1234')
  save('.env', 'WORD=5')
  await page().toBe('1254')
  const changed = new Set(printed.stdout.match(/[^/\n]+(?= changed)/g))
  expect([...changed]).toEqual(['far.mjs', 'deep.cjs', '.env', 'config.toml'])
})

describe('leaves no process behind', () => {
  const SPIN = "app.get('/spin', () => { console.log('spinning'); for (;;); })"

  test.each(['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGKILL'])('after %s', async (signal) => {
    const { url, child, ended } = await start({
      'app.js': saying('process.pid', "app.onShutdown(() => console.log('shut down'))"),
    })
    const pid = await textAt(url)
    expect(isRunning(pid)).toBe(true)
    // The second is the spare, which has only just been forked.
    await expect.poll(() => childrenOf(child.pid)).toHaveLength(2)
    const children = childrenOf(child.pid)
    child.kill(signal)
    await expect.poll(() => children.filter(isRunning)).toEqual([])
    expect((await ended).stdout).toContain('shut down')
  })

  test.each([
    ['the reloader is killed', ({ child }) => child.kill('SIGKILL')],
    ['a file is saved', ({ save }) => save('app.js', saying(1))],
  ])('if the app is stuck in a loop when %s', async (_, act) => {
    const server = await start({ 'app.js': saying('process.pid', SPIN) })
    const pid = await textAt(server.url)
    void textAt(`${server.url}/spin`)
    await server.waitFor(/spinning/)
    expect(isRunning(pid)).toBe(true)
    act(server)
    await expect.poll(() => isRunning(pid)).toBe(false)
  })
})

describe('the watcher', () => {
  function watching(files) {
    const folder = fileTree(files)
    const changes = []
    const watcher = new Watcher((file) => changes.push(file.slice(folder.length + 1)))
    onTestFinished(() => watcher.close())
    return { folder, changes, watcher }
  }

  test('sees a change that came between the read and the watch, and then a removal', async () => {
    const { folder, changes, watcher } = watching({ 'a.js': '', 'b.js': '' })
    watcher.add(join(folder, 'a.js'), Date.now() + 1000)
    watcher.add(join(folder, 'b.js'), Date.now() - 60_000)
    await expect.poll(() => changes).toEqual(['b.js'])
    rmSync(join(folder, 'a.js'))
    await expect.poll(() => changes).toEqual(['b.js', 'a.js'])
  })

  test('sees a file appear in folders that are made later', async () => {
    const { folder, changes, watcher } = watching({ 'a.js': '' })
    watcher.add(join(folder, 'instance/live/config.toml'), Date.now())
    watcher.add(join(folder, 'a.js'), 0)
    await expect.poll(() => changes).toEqual(['a.js'])
    mkdirSync(join(folder, 'instance/live'), { recursive: true })
    writeFileSync(join(folder, 'instance/live/other.db'), '')
    writeFileSync(join(folder, 'instance/live/config.toml'), '')
    await expect.poll(() => changes).toEqual(['a.js', 'instance/live/config.toml'])
  })

  test('takes only source for the mending of a failed import', async () => {
    const { folder, changes, watcher } = watching({ 'a.db': '', 'instance/b.js': '', 'lib/deep/c.ts': '' })
    watcher.addSourceUnder(folder, 0)
    await expect.poll(() => changes).toEqual(['lib/deep/c.ts'])
  })
})

test('a request that comes during a restart waits for the app, or for its error', async () => {
  const standIn = new StandIn('127.0.0.1', 0, undefined)
  await standIn.hold()
  const failed = textAt(standIn.url)
  standIn.fail(() => 'the reason')
  expect(await failed).toContain('the reason')

  await standIn.hold()
  const { subscribe, unsubscribe } = await import('node:diagnostics_channel')
  const accepted = new Promise((resolve) => {
    subscribe('net.server.socket', resolve)
    onTestFinished(() => void unsubscribe('net.server.socket', resolve))
  })
  const waiting = textAt(standIn.url)
  await accepted
  standIn.release()
  const app = createServer((_, response) => response.end('from the app')).listen(standIn.port, '127.0.0.1')
  onTestFinished(() => app.close().closeAllConnections())
  await once(app, 'listening')
  standIn.handOver()
  expect(await waiting).toBe('from the app')
})
