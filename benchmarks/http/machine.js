import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { cpus } from 'node:os'
import { join } from 'node:path'

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'))

function allowedCores() {
  const [, list] = /Cpus_allowed_list:\s+(\S+)/.exec(readFileSync('/proc/self/status', 'utf8'))
  return list.split(',').flatMap((range) => {
    const [first, last = first] = range.split('-').map(Number)
    return Array.from({ length: last - first + 1 }, (_, index) => first + index)
  })
}

/** Pins this process, and so wrk, to one core. Gives another, for the server. */
export function shareOutCores() {
  for (const tool of ['taskset', 'wrk'])
    if (spawnSync(tool, ['--version']).error)
      throw new Error(`This benchmark needs Linux, with ${tool} installed.`)
  const [loadCore, serverCore] = allowedCores()
  if (serverCore === undefined) throw new Error('This benchmark needs two cores.')
  execFileSync('taskset', ['-a', '-c', '-p', String(loadCore), String(process.pid)])
  return serverCore
}

function installedVersion(name) {
  const folders = createRequire(import.meta.url).resolve.paths(name)
  return readJson(folders.map((folder) => join(folder, name, 'package.json')).find(existsSync)).version
}

/** What the figures were measured on. */
export function describeMachine(node) {
  const { dependencies } = readJson(new URL('../package.json', import.meta.url))
  return {
    node: execFileSync(node, ['-p', 'process.versions.node'], { encoding: 'utf8' }).trim(),
    processor: cpus()[0].model.trim(),
    cores: cpus().length,
    packages: Object.fromEntries(Object.keys(dependencies).map((name) => [name, installedVersion(name)])),
  }
}
