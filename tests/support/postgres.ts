import { execFile, execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { describe } from 'vitest'
import { freePort } from './free-port.js'
import { skipOrFail } from './missing.js'

// Debian keeps each version's programs in a folder of its own, off the PATH.
const VERSIONS = '/usr/lib/postgresql'
const programs = (existsSync(VERSIONS) ? readdirSync(VERSIONS) : [])
  .map((version) => join(VERSIONS, version, 'bin'))
  .findLast((folder) => existsSync(join(folder, 'initdb')))

/** `describe` for tests that need PostgreSQL. Without it they are skipped and say so, but in CI they fail. */
export function describeWithPostgres(name, declareTests) {
  if (programs) return describe(name, declareTests)
  skipOrFail(name, `PostgreSQL is not installed in ${VERSIONS}.`)
}

/** Starts a real, empty PostgreSQL on a free loopback port. Call `close()` when done. */
export async function startPostgres() {
  const folder = mkdtempSync(join(tmpdir(), 'ampoule-postgres-'))
  const user = unprivilegedUser()
  if (user) chownSync(folder, user.uid, user.gid)
  const options = { ...user, cwd: folder }
  const settings = ['-D', folder, '-U', 'postgres', '--auth=trust', '--no-sync', '--no-locale', '-E', 'UTF8']
  await promisify(execFile)(join(programs, 'initdb'), settings, options)

  // Another process may take the port between our look and the server's start.
  for (let tries = 1; ; tries++) {
    const port = await freePort()
    try {
      const stop = await launch(port, options)
      return {
        url: `postgres://postgres@127.0.0.1:${port}/postgres`,
        async close() {
          await stop()
          rmSync(folder, { recursive: true, force: true })
        },
      }
    } catch (error) {
      if (tries === 5) throw error
    }
  }
}

/** PostgreSQL refuses to run as root, so root runs it as the user that Debian's package made. */
function unprivilegedUser() {
  if (process.getuid() !== 0) return undefined
  const id = (flag) => Number(execFileSync('id', [flag, 'postgres'], { encoding: 'utf8' }))
  return { uid: id('-u'), gid: id('-g') }
}

/** Resolves, once the server takes connections, to a function that stops it. */
function launch(port, options): Promise<() => Promise<unknown>> {
  const settings = ['-D', options.cwd, '-h', '127.0.0.1', '-p', `${port}`, '-k', '', '-F']
  const server = spawn(join(programs, 'postgres'), settings, {
    ...options,
    stdio: ['ignore', 'ignore', 'pipe'],
  })
  // SIGQUIT ends the server at once, and its child processes too.
  const killServer = () => server.kill('SIGQUIT')
  process.once('exit', killServer)
  return new Promise((resolve, reject) => {
    let output = ''
    server.stderr.on('data', (chunk) => {
      output += chunk
      if (output.includes('ready to accept connections'))
        resolve(async () => killServer() && once(server, 'exit'))
    })
    server.once('error', reject)
    server.once('exit', () => {
      process.off('exit', killServer)
      reject(new Error(`PostgreSQL did not start:\n${output}`))
    })
  })
}
