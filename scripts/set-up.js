// Installs and builds, so that `npm start` and `npm test` each work alone in a fresh clone.
import { spawnSync } from 'node:child_process'
import { existsSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const cwd = fileURLToPath(new URL('..', import.meta.url))

function run(command) {
  const { status } = spawnSync(command, { cwd, shell: true, stdio: 'inherit' })
  if (status !== 0) process.exit(status ?? 1)
}

// `npm install` knows only the root package and the toolkit, and pnpm can't tell what it added or pruned.
if (existsSync(join(cwd, 'node_modules/.package-lock.json'))) {
  for (const folder of ['node_modules', 'packages/toolkit/node_modules'])
    rmSync(join(cwd, folder), { recursive: true, force: true })
}

const installed = spawnSync('pnpm --version', { cwd, shell: true, encoding: 'utf8', input: '' }).stdout
const pnpm = Number.parseInt(installed, 10) >= 10 ? 'pnpm' : 'npx --yes --prefer-offline pnpm@10'

console.log('Installing and building')
// The compiler is a development dependency, and is needed whatever NODE_ENV says.
run(
  `${pnpm} install --frozen-lockfile --prod=false --ignore-scripts --loglevel=error --config.confirmModulesPurge=false`,
)
run(`"${process.execPath}" scripts/build.js`)
