// Installs and builds, so that `npm start` and `npm test` each work alone in a fresh clone.
import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'

const cwd = fileURLToPath(new URL('..', import.meta.url))

function run(command) {
  const { status } = spawnSync(command, { cwd, shell: true, stdio: 'inherit' })
  if (status !== 0) process.exit(status ?? 1)
}

const installed = spawnSync('pnpm --version', { cwd, shell: true, encoding: 'utf8', input: '' }).stdout
const pnpm = Number.parseInt(installed, 10) >= 10 ? 'pnpm' : 'npx --yes pnpm@10'

run(`${pnpm} install --frozen-lockfile --ignore-scripts --config.confirmModulesPurge=false`)
await import('./build.js')
