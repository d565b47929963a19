// Compiles both packages into their dist folders. It needs only Node and the installed dependencies.
// A running app or test may be reading dist, so the compiler writes elsewhere and whole files are moved in.
import { spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))
const compiler = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin/tsc')
const OUTPUT_SUFFIX = /\.(?:js|js\.map|d\.ts)$/

function build(project) {
  // Beside dist, so that the relative paths in source maps hold after the move.
  const staging = mkdtempSync(join(project, '.build-'))
  try {
    const args = [compiler, '--project', project, '--outDir', staging]
    const { status } = spawnSync(process.execPath, args, { stdio: 'inherit' })
    // Type errors fail the build, but as with tsc itself, they don't hold back its output.
    if (status !== null) moveChanged(staging, join(project, 'dist'))
    dropStale(join(project, 'dist'), join(project, 'src'))
    return status === 0
  } finally {
    rmSync(staging, { recursive: true, force: true })
  }
}

function moveChanged(staging, dist) {
  const files = readdirSync(staging, { recursive: true }).filter((file) => OUTPUT_SUFFIX.test(file))
  const added = files.filter((file) => !existsSync(join(dist, file)))
  const changed = files.filter(
    (file) =>
      !added.includes(file) && !readFileSync(join(dist, file)).equals(readFileSync(join(staging, file))),
  )
  // New files go first, as the changed ones may import them.
  for (const file of [...added, ...changed]) {
    mkdirSync(dirname(join(dist, file)), { recursive: true })
    renameSync(join(staging, file), join(dist, file))
  }
}

/** Goes by the source, not by this build's output, so that it keeps what a later build has just added. */
function dropStale(dist, source) {
  for (const entry of existsSync(dist) ? readdirSync(dist, { withFileTypes: true }) : []) {
    const origin = join(source, entry.isDirectory() ? entry.name : entry.name.replace(OUTPUT_SUFFIX, '.ts'))
    if (!existsSync(origin)) rmSync(join(dist, entry.name), { recursive: true, force: true })
    else if (entry.isDirectory()) dropStale(join(dist, entry.name), origin)
  }
}

for (const name of ['toolkit', 'framework']) {
  if (!build(join(root, 'packages', name))) process.exitCode = 1
}
