// Compiles both packages into their dist folders. It needs only Node and the installed dependencies.
import { spawnSync } from 'node:child_process'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))
const compiler = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin/tsc')

for (const name of ['toolkit', 'framework']) {
  const project = join(root, 'packages', name)
  const { status } = spawnSync(process.execPath, [compiler, '--project', project], { stdio: 'inherit' })
  if (status !== 0) process.exitCode = 1
}
