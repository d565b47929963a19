import { execFile } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { afterAll } from 'vitest'
import { ROOT } from '../house/repository.js'

/** How long a step that asks the registry may take, in milliseconds. */
export const INSTALL_TIMEOUT = 600_000

// What `npm test` says of this checkout must not reach the installs, nor git's view of it inside a hook.
const isInherited = (name) =>
  !/^(npm_(?!config_(registry|cache|userconfig|.*proxy)$)|GIT_|NODE_PATH$)/.test(name)
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => isInherited(name)))

/** Runs a command to its end, and gives its standard output. If it fails, the error has all that it printed. */
export function run(cwd, command, ...args) {
  return new Promise((resolve, reject) => {
    execFile(command, args, { cwd, env, maxBuffer: 2 ** 26, timeout: INSTALL_TIMEOUT }, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    )
  })
}

/** Runs a command of the checkout's own tools, such as `tsc`. */
export const runTool = (cwd, tool, ...args) => run(cwd, join(ROOT, 'node_modules/.bin', tool), ...args)

/** A folder outside the checkout that lasts as long as the suite. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'ampoule-packaging-')))
  afterAll(() => rmSync(folder, { recursive: true, force: true }), INSTALL_TIMEOUT)
  return folder
}

/** Packs the package in `folder` of the checkout as it is built now, and gives the tarball's path. */
export async function pack(folder, destination) {
  mkdirSync(destination, { recursive: true })
  const args = ['pack', '--ignore-scripts', '--pack-destination', destination]
  const printed = await run(join(ROOT, folder), 'npm', ...args)
  return join(destination, printed.trim().split('\n').at(-1))
}

/** Commits the working tree's files to a new repository in `folder`, and gives its URL. */
export async function gitRepository(folder) {
  mkdirSync(folder)
  const git = (...args) => run(folder, 'git', ...args)
  await git('init', '--quiet')
  // Seen from the new repository, so that this works in a copy of the source that has no history.
  const listing = await git('--work-tree', ROOT, 'ls-files', '-z', '--others', '--exclude-standard')
  for (const file of listing.split('\0').filter(Boolean)) {
    if (existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file))
  }
  await git('add', '--all')
  const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgSign=false']
  await git(...settings.flatMap((setting) => ['-c', setting]), 'commit', '--quiet', '--message', 'Test')
  return `git+${pathToFileURL(folder)}`
}

const NPM_INSTALL = ['npm', 'install', '--engine-strict', '--prefer-offline', '--no-audit']

/** Makes a project in `folder` from a fixture, and installs `packages`. One that needs a newer Node fails it. */
export async function install(folder, fixture, packages, command = NPM_INSTALL) {
  cpSync(join(import.meta.dirname, 'fixtures', fixture), folder, { recursive: true })
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }')
  // The other package managers don't all read npm's settings.
  const registry = (await run(folder, 'npm', 'config', 'get', 'registry')).trim()
  writeFileSync(join(folder, '.npmrc'), `registry=${registry}\n`)
  await run(folder, ...command, ...packages)
}

/** What the compiler says of a project's consumer.ts, at its strictest, with every declaration file checked. */
export function compileConsumer(folder, options = {}) {
  const compilerOptions = {
    target: 'es2022',
    lib: ['es2022'],
    module: 'nodenext',
    types: [],
    strict: true,
    exactOptionalPropertyTypes: true,
    noUncheckedIndexedAccess: true,
    skipLibCheck: false,
    declaration: true,
    outDir: 'compiled',
    ...options,
  }
  writeFileSync(
    join(folder, 'tsconfig.json'),
    JSON.stringify({ compilerOptions, files: ['augmentations.d.ts', 'consumer.ts'] }),
  )
  return runTool(folder, 'tsc')
}
