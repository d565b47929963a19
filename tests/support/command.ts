import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { onTestFinished, vi } from 'vitest'
import { fileTree } from './file-tree.js'

const FRAMEWORK = fileURLToPath(new URL('../../packages/framework', import.meta.url))

/** The built `ampoule` command. */
export const BIN = join(FRAMEWORK, 'bin/ampoule.js')

/** A temporary project that holds `files`, with the built framework installed. */
export function project(files = {}) {
  const folder = fileTree({ 'package.json': '{ "type": "module" }', ...files })
  mkdirSync(join(folder, 'node_modules'), { recursive: true })
  symlinkSync(FRAMEWORK, join(folder, 'node_modules/ampoule'))
  return folder
}

/** The source of a module that makes `app`, runs `body`, and exports the app. */
export function appSource(body = '') {
  return `import { Ampoule, currentApp, g, request } from 'ampoule'
const app = new Ampoule(import.meta.url)
${body}
export default app
`
}

/** Starts Node in `cwd`, in a process group that is killed when the test ends. */
export function startNode(cwd, args, { env = {}, input = '' } = {}) {
  const child = spawn(process.execPath, args, {
    cwd,
    env: { PATH: process.env.PATH, ...env },
    detached: true,
  })
  const ended = once(child, 'close').then(([exitCode]) => ({ exitCode, ...printed }))
  const printed = { stdout: '', stderr: '', output: '' }
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      printed[name] += text
      printed.output += text
    })
  }
  child.stdin.end(input)
  onTestFinished(async () => {
    try {
      process.kill(-child.pid, 'SIGKILL')
    } catch {
      // They have all ended.
    }
    await ended
  })
  const waitFor = (pattern) =>
    vi.waitFor(() => {
      const match = pattern.exec(printed.output)
      if (!match) throw new Error(`No ${pattern} in:\n${printed.output}`)
      return match
    }, 20_000)
  return { child, printed, ended, waitFor, url: async () => (await waitFor(/Running on (\S+)\n/))[1] }
}

/** Starts `ampoule` in `cwd`. */
export function startCommand(cwd, args, options) {
  return startNode(cwd, [BIN, ...args], options)
}

/** Runs `ampoule` in `cwd` to its end. */
export function runCommand(cwd, args, options) {
  return startCommand(cwd, args, options).ended
}

/** Whether a process runs. One that has ended, but that nothing has reaped, does not. */
export function isRunning(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'))
  } catch {
    return false
  }
}

/** The ids of the processes that `pid` has started. */
export function childrenOf(pid) {
  return readdirSync('/proc').filter((name) => {
    try {
      return /^\d+$/.test(name) && readFileSync(`/proc/${name}/status`, 'utf8').includes(`\nPPid:\t${pid}\n`)
    } catch {
      return false
    }
  })
}

/** The body at `url`, or `undefined` while nothing answers. */
export function textAt(url) {
  return fetch(url)
    .then((response) => response.text())
    .catch(() => undefined)
}
