import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { chmodSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { describe } from 'vitest'
import { freePort } from './free-port.js'
import { skipOrFail } from './missing.js'

const nginx = ['nginx', '/usr/sbin/nginx'].find((command) => spawnSync(command, ['-v']).status === 0)

/** `describe` for tests that need nginx. Without it they are skipped and say so, but in CI they fail. */
export function describeWithNginx(name, declareTests) {
  if (nginx) return describe(name, declareTests)
  skipOrFail(name, 'nginx is not installed.')
}

/**
 * Starts a real nginx that touches nothing outside a temporary folder. `site({ port, folder })` gives the inside of its
 * `http` block, for a free loopback port. Call `close()` when done.
 */
export async function startNginx(site) {
  // Another process may take the port between our look and nginx's start.
  for (let tries = 1; ; tries++) {
    try {
      return await launch(site, await freePort())
    } catch (error) {
      if (tries === 3) throw error
    }
  }
}

async function launch(site, port) {
  const folder = mkdtempSync(join(tmpdir(), 'ampoule-nginx-'))
  chmodSync(folder, 0o755)
  const paths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (kind) => `${kind}_temp_path ${folder}/${kind};`,
  )
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid ${folder}/pid; error_log stderr; events {}
    http { access_log off; ${paths.join(' ')}\n${site({ port, folder })}\n}`,
  )
  const child = spawn(nginx, ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], {
    stdio: ['ignore', 'ignore', 'pipe'],
  })
  const closed = once(child, 'close')
  const kill = () => child.kill('SIGKILL')
  process.once('exit', kill)
  const server = {
    port,
    log: '',
    async close() {
      process.off('exit', kill)
      kill()
      await closed
      rmSync(folder, { recursive: true, force: true })
    },
  }
  child.stderr.on('data', (chunk) => {
    server.log += chunk
  })
  // It writes this file once it listens.
  while (!existsSync(join(folder, 'pid'))) {
    if (child.exitCode !== null || child.signalCode !== null) {
      await server.close()
      throw new Error(`nginx did not start:\n${server.log}`)
    }
    await sleep(10)
  }
  return server
}
