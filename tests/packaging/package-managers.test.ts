import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { startNode } from '../support/command.js'
import { fileTree } from '../support/file-tree.js'
import { skipOrFail } from '../support/missing.js'
import { gitRepository, INSTALL_TIMEOUT, install, pack, run } from './installing.js'

const tarball = async (scratch) => [await pack('.', scratch)]

/** pnpm lets a git dependency build itself only if it is allowed by its commit. */
async function gitUrl(scratch) {
  const folder = join(scratch, 'repository')
  const url = `${await gitRepository(folder)}#${(await run(folder, 'git', 'rev-parse', 'HEAD')).trim()}`
  return [`--allow-build=ampoule@${url}`, url]
}

// install.test.ts covers npm.
const WAYS = [
  ['the tarball', tarball, ['pnpm', 'add']],
  ['the tarball', tarball, ['yarn', 'add']],
  ['the tarball', tarball, ['bun', 'add']],
  ['a git URL', gitUrl, ['pnpm', 'add']],
]

for (const [source, make, command] of WAYS) {
  const name = `${command.join(' ')} of ${source} gives an app with a template, a session and an upload`
  if (spawnSync(command[0], ['--version']).status !== 0) skipOrFail(name, `${command[0]} is not installed.`)
  else test(name, () => installAndRun(make, command), INSTALL_TIMEOUT)
}

async function installAndRun(make, command) {
  const scratch = fileTree()
  const folder = join(scratch, 'project')
  await install(folder, 'app', await make(scratch), command)
  const bin = join(folder, 'node_modules/ampoule/packages/framework/bin/ampoule.js')
  const url = await startNode(folder, [bin, 'run', '--port', '0']).url()

  const cookie = (await fetch(`${url}/hello/A`)).headers.get('set-cookie').split(';')[0]
  const second = await fetch(`${url}/hello/A&B`, { headers: { cookie } })
  expect(await second.text()).toBe('<p>Hello, A&amp;B: visit 2</p>')

  const body = new FormData()
  body.set('file', new Blob(['Hello']), 'a.txt')
  expect(await (await fetch(`${url}/upload`, { method: 'POST', body })).text()).toBe('a.txt: Hello')
}
