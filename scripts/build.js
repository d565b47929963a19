// Builds both packages into their dist folders. It needs only Node and the installed dependencies.
// tsc checks the source and writes the types. The code is bundled, because Node takes several times as long to import
// hundreds of small modules. A running app or test may be reading dist, so whole files are moved in from elsewhere.
import { spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build as bundle } from 'rolldown'

const root = fileURLToPath(new URL('..', import.meta.url))
const compiler = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin/tsc')

/** What is imported, or started by its path, from outside each package. */
const ENTRIES = {
  toolkit: ['index'],
  framework: [
    'index',
    'toolkit',
    'cli/main',
    'cli/loading/hooks',
    ...readdirSync(join(root, 'packages/framework/src/extensions')).map((name) => `extensions/${name}/index`),
  ],
}

async function build(project, entries) {
  // Beside dist, so that the relative paths in source maps hold after the move.
  const staging = mkdtempSync(join(project, '.build-'))
  try {
    const args = [compiler, '--project', project, '--outDir', staging]
    const { status } = spawnSync(process.execPath, args, { stdio: 'inherit' })
    await bundle({
      cwd: project,
      input: Object.fromEntries(entries.map((entry) => [entry, `src/${entry}.ts`])),
      // Without the exception, a helper that the bundler adds would be imported from a package that users lack.
      external: /^(?![./\0]|@oxc-project\/runtime)/,
      platform: 'node',
      output: {
        dir: staging,
        chunkFileNames: '[name].js',
        sourcemap: true,
        keepNames: true,
        minifyInternalExports: false,
      },
    })
    replaceContents(join(project, 'dist'), staging)
    return status === 0
  } finally {
    rmSync(staging, { recursive: true, force: true })
  }
}

function filesIn(folder) {
  const paths = existsSync(folder) ? readdirSync(folder, { recursive: true }) : []
  return paths.filter((path) => /\.(?:js|map|ts)$/.test(path))
}

function replaceContents(dist, staging) {
  const [before, after] = [filesIn(dist), filesIn(staging)]
  const added = after.filter((file) => !before.includes(file))
  const changed = after.filter(
    (file) =>
      before.includes(file) && !readFileSync(join(dist, file)).equals(readFileSync(join(staging, file))),
  )
  // New files go first, as the changed ones may import them.
  for (const file of [...added, ...changed]) {
    mkdirSync(dirname(join(dist, file)), { recursive: true })
    renameSync(join(staging, file), join(dist, file))
  }
  for (const file of before) if (!after.includes(file)) rmSync(join(dist, file), { force: true })
}

for (const [name, entries] of Object.entries(ENTRIES)) {
  if (!(await build(join(root, 'packages', name), entries))) process.exitCode = 1
}
