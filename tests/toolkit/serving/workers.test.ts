// Here the test's own process is the primary. What signals do to whole processes is in tests/production.

import cluster from 'node:cluster'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { serve } from '@ampoule/toolkit'
import { afterEach, expect, onTestFinished, test, vi } from 'vitest'
import { ask, fixture } from '../../production/processes.js'
import { isRunning } from '../../support/command.js'
import { fileTree } from '../../support/file-tree.js'
import { echo, spyOnConsole, start } from './apps.js'

vi.setConfig({ testTimeout: 90_000 })
const PATIENTLY = { timeout: 40_000 }
afterEach(() => vi.unstubAllEnvs())

async function primary(options, version = 'one') {
  const file = join(fileTree({ version }), 'version')
  vi.stubEnv('OPTIONS', JSON.stringify(options)).stubEnv('VERSION_FILE', file).stubEnv('QUIET', '1')
  cluster.setupPrimary({ exec: fixture('server.js'), execArgv: [], args: [], silent: true })
  const server = await serve(echo, { port: 0, ...options })
  onTestFinished(() => server.close().catch(() => {}))
  return { ...server, deploy: (next) => writeFileSync(file, next) }
}

const pids = () => Object.values(cluster.workers).map((worker) => worker.process.pid)

test('workers share the connections of one real port, and end with close', async () => {
  const { url, isWorker, close } = await primary({ workers: 2 })
  const workers = pids()
  const answers = [await ask(url), await ask(url)]
  expect([isWorker, answers.map(({ pid }) => pid).sort()]).toEqual([false, workers.toSorted()])
  await expect(serve(echo, { port: 0, workers: 1 })).rejects.toThrow('has workers already')
  await close()
  expect(workers.filter(isRunning)).toEqual([])
})

test('a connection that was dealt to a worker as it crashed goes to its replacement', async () => {
  const printed = spyOnConsole()
  const { url } = await primary({ workers: 1 })
  const [first] = pids()
  const send = vi.spyOn(Object.values(cluster.workers)[0], 'send')
  process.kill(first, 'SIGSTOP')
  const answering = Promise.all([ask(url), ask(url)])
  await expect.poll(() => send.mock.calls.length).toBeGreaterThan(0)
  process.kill(first, 'SIGKILL')
  expect((await answering).map(({ pid }) => pid)).toEqual([pids()[0], pids()[0]])
  expect(printed.mock.calls).toEqual([[`Worker ${first} was ended by SIGKILL. Another starts in 0.1 s.`]])
})

test('a worker that is slow to take a connection keeps it', async () => {
  const { url } = await primary({ workers: 1 })
  const [pid] = pids()
  const send = vi.spyOn(Object.values(cluster.workers)[0], 'send')
  process.kill(pid, 'SIGSTOP')
  const answering = ask(url)
  await expect.poll(() => send.mock.calls.length).toBe(2)
  process.kill(pid, 'SIGCONT')
  expect([(await answering).pid, (await ask(url)).pid]).toEqual([pid, pid])
})

test('replacements that keep failing come later and later, until one works', async () => {
  const printed = spyOnConsole()
  const { url, deploy } = await primary({ workers: 1 })
  deploy('unloadable')
  process.kill(pids()[0], 'SIGKILL')
  await expect.poll(() => printed.mock.calls.length, PATIENTLY).toBeGreaterThan(2)
  deploy('two')
  expect((await ask(url)).version).toBe('two')
  expect(printed.mock.calls.slice(0, 3).map(([line]) => /in (.*) s/.exec(line)[1])).toEqual([
    '0.1',
    '0.2',
    '0.4',
  ])
})

test('a worker that is told to stop is replaced quietly', async () => {
  const printed = spyOnConsole()
  const { url } = await primary({ workers: 1 })
  const [first] = pids()
  process.kill(first, 'SIGTERM')
  await expect.poll(() => isRunning(first)).toBe(false)
  expect((await ask(url)).pid).not.toBe(first)
  expect(printed).not.toHaveBeenCalled()
})

test('a restart keeps the old worker until new code starts', async () => {
  const printed = spyOnConsole()
  const { url, deploy } = await primary({ workers: 1 })
  const restart = process.listeners('SIGHUP').at(-1)
  deploy('unstartable')
  restart()
  restart()
  await expect
    .poll(() => printed.mock.calls, PATIENTLY)
    .toEqual([[expect.stringContaining('has no database')]])
  expect((await ask(url)).version).toBe('one')
  deploy('two')
  restart()
  await expect.poll(async () => (await ask(url)).version, PATIENTLY).toBe('two')
  await expect.poll(pids).toHaveLength(1)
})

test('serve rejects, leaving nothing behind, if the port is busy or the script fails', async () => {
  const listeners = process.listenerCount('SIGTERM')
  await expect(primary({ workers: 1, port: (await start(echo)).port })).rejects.toMatchObject({
    code: 'EADDRINUSE',
  })
  await expect(primary({ workers: 2 }, 'unloadable')).rejects.toThrow(
    'could not start: it exited with code 1',
  )
  expect([pids(), process.listenerCount('SIGTERM')]).toEqual([[], listeners])
})

test('close rejects if a worker fails to shut down', async () => {
  await expect((await primary({ workers: 1 }, 'unstoppable')).close()).rejects.toThrow('exited with code 3')
})
