import { type ChildProcess, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { describe } from 'vitest'
import { freePort } from './free-port.js'
import { skipOrFail } from './missing.js'

const hasRedis = spawnSync('redis-server', ['--version']).status === 0

/** `describe` for tests that need Redis. Without it they are skipped and say so, but in CI they fail. */
export function describeWithRedis(name, declareTests) {
  if (hasRedis) return describe(name, declareTests)
  skipOrFail(name, 'redis-server is not installed.')
}

/**
 * Starts a real Redis on a free loopback port. Call `close()` when done.
 * `stop()` and `start()` are an outage that keeps the port and the data; `freeze()` and `thaw()` are a hang.
 */
export async function startRedis() {
  const folder = mkdtempSync(join(tmpdir(), 'ampoule-redis-'))
  let port: number
  let server: ChildProcess
  // Another process may take the port between our look and Redis's start.
  for (let tries = 1; !server; tries++) {
    port = await freePort()
    server = await launch(port, folder).catch((error) => {
      if (tries === 5) throw error
    })
  }
  const end = async (signal) => {
    if (server.exitCode !== null || server.signalCode !== null) return
    const exited = once(server, 'exit')
    server.kill(signal)
    await exited
  }
  return {
    port,
    url: `redis://127.0.0.1:${port}`,
    stop: () => end('SIGTERM'),
    async start() {
      server = await launch(port, folder)
    },
    freeze: () => server.kill('SIGSTOP'),
    thaw: () => server.kill('SIGCONT'),
    async close() {
      await end('SIGKILL')
      rmSync(folder, { recursive: true, force: true })
    },
  }
}

function launch(port, folder) {
  // A save point makes Redis write its data when it is told to stop.
  const settings = ['--port', `${port}`, '--bind', '127.0.0.1', '--dir', folder, '--save', '86400', '1']
  const server = spawn('redis-server', settings, { stdio: ['ignore', 'pipe', 'inherit'] })
  const killServer = () => server.kill('SIGKILL')
  process.once('exit', killServer)
  return new Promise((resolve, reject) => {
    let output = ''
    server.stdout.on('data', (chunk) => {
      output += chunk
      if (output.includes('Ready to accept connections')) resolve(server)
    })
    server.once('error', reject)
    server.once('exit', () => {
      process.off('exit', killServer)
      reject(new Error(`Redis did not start:\n${output}`))
    })
  })
}
