import { execFile } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'

const SCRIPT = fileURLToPath(new URL('wrk.lua', import.meta.url))

/** Repeats one request for some seconds, and gives the figures that wrk.lua prints. wrk inherits this process's core. */
export async function runWrk(
  url,
  { path, method = 'GET', headers = {}, body, cookies },
  { seconds, connections, folder },
) {
  const args = ['-t1', `-c${connections}`, `-d${seconds}s`, '--timeout', '30s', '-s', SCRIPT]
  for (const [name, value] of Object.entries(headers)) args.push('-H', `${name}: ${value}`)
  args.push(url + path, '--', method)
  for (const [name, content] of [
    ['body', body],
    ['cookies', cookies?.join('\n')],
  ]) {
    args.push(content === undefined ? '-' : join(folder, name))
    if (content !== undefined) writeFileSync(args.at(-1), content)
  }
  const { stdout } = await promisify(execFile)('wrk', args)
  return JSON.parse(stdout.trimEnd().split('\n').at(-1))
}
