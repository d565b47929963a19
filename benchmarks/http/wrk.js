import { execFile } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { rotate } from '../harness/statistics.js'

const SCRIPT = fileURLToPath(new URL('wrk.lua', import.meta.url))
const SLICE_MILLISECONDS = 50
/** Time for every wrk to start, connect and get past the pause in wrk.lua. */
const START_MILLISECONDS = 300

/** Starts wrk on this process's core. `figures` is a promise of what wrk.lua prints. */
function startWrk(
  url,
  { path, method = 'GET', headers = {}, body, cookies },
  { seconds, connections, folder },
) {
  const own = mkdtempSync(join(folder, 'wrk-'))
  const args = ['-t1', `-c${connections}`, `-d${seconds}s`, '--timeout', '30s', '-s', SCRIPT]
  for (const [name, value] of Object.entries(headers)) args.push('-H', `${name}: ${value}`)
  args.push(url + path, '--', method)
  for (const [name, content] of [
    ['body', body],
    ['cookies', cookies?.join('\n')],
  ]) {
    args.push(content === undefined ? '-' : join(own, name))
    if (content !== undefined) writeFileSync(args.at(-1), content)
  }
  const running = promisify(execFile)('wrk', args)
  const figures = running
    .then(({ stdout }) => JSON.parse(stdout.trimEnd().split('\n').at(-1)))
    .finally(() => rmSync(own, { recursive: true }))
  return { child: running.child, figures }
}

/** Repeats one request for some seconds, and gives the figures that wrk.lua prints. */
export function runWrk(url, request, options) {
  return startWrk(url, request, options).figures
}

/** Lets each of the paused `servers` run for about `seconds`, in slices by turns. Gives the time that each had. */
async function shareTime(servers, seconds) {
  const times = new Map(servers.map((server) => [server, 0]))
  for (let turn = 0; turn < (seconds * 1000) / SLICE_MILLISECONDS; turn++)
    for (const server of rotate(servers, turn)) {
      server.resume()
      const start = performance.now()
      await sleep(SLICE_MILLISECONDS)
      server.pause()
      times.set(server, times.get(server) + (performance.now() - start) / 1000)
    }
  return [...times.values()]
}

/**
 * Keeps a wrk on each `{ server, request }`, while the servers run one at a time in short slices. A virtual machine's
 * speed drifts within a second, and this way all of them meet the same drift. Gives each one's figures, without a latency.
 */
export async function runWrkInSlices(entrants, options) {
  const servers = entrants.map(({ server }) => server)
  for (const server of servers) server.pause()
  try {
    const untilStopped = { ...options, seconds: (options.seconds + 60) * servers.length }
    const runs = entrants.map(({ server, request }) => startWrk(server.url, request, untilStopped))
    const timing = sleep(START_MILLISECONDS)
      .then(() => shareTime(servers, options.seconds))
      .finally(() => {
        for (const { child } of runs) child.kill('SIGINT')
      })
    // A wrk that fails must not end this while the servers are still being paused.
    await Promise.allSettled([timing, ...runs.map(({ figures }) => figures)])
    const times = await timing
    const figures = await Promise.all(runs.map((run) => run.figures))
    return figures.map(({ p99Milliseconds, ...rest }, index) => ({ ...rest, seconds: times[index] }))
  } finally {
    for (const server of servers) server.resume()
  }
}
