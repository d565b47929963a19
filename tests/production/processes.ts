import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { get } from 'node:http'
import { json } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { onTestFinished, vi } from 'vitest'

export const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url))

/** Runs a fixture on the build, in a process group of its own, until the test ends. `limit` is for `ulimit`. */
export function launch(name, env = {}, limit = undefined) {
  const command = [process.execPath, fixture(name)]
  if (limit) command.unshift('sh', '-c', `ulimit ${limit} && exec "$@"`, 'sh')
  const child = spawn(command[0], command.slice(1), { env: { ...process.env, ...env }, detached: true })
  const running = {
    pid: child.pid,
    output: '',
    /** Workers share the pipes, so this waits for them too. */
    ended: once(child, 'close').then(([code, signal]) => code ?? signal),
    kill: (signal) => child.kill(signal),
    /** What followed `event` on each line that began with it. */
    said: (event) =>
      [...running.output.matchAll(new RegExp(`^${event} (.+)\n`, 'gm'))].map((match) => match[1]),
    url: () =>
      vi.waitFor(
        () => running.said('url')[0] ?? Promise.reject(new Error(`No URL in:\n${running.output}`)),
        25_000,
      ),
  }
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => {
      running.output += chunk
    })
  }
  onTestFinished(async () => {
    child.kill('SIGKILL')
    await running.ended
  })
  return running
}

/** The JSON at `/`, over a connection of its own. */
export async function ask(url) {
  const target = url.startsWith('unix:')
    ? [{ socketPath: url.slice(5), agent: false }]
    : [url, { agent: false }]
  return json((await once(get(...target), 'response'))[0])
}

/** Calls `send` again and again from a few clients. `stop()` waits for them; a failure is kept in `failures`. */
export function lightLoad(send) {
  let isOn = true
  let count = 0
  const answers = []
  const failures = []
  const clients = [1, 2, 3, 4].map(async () => {
    while (isOn) {
      await send(count++).then(
        (answer) => answers.push(answer),
        (error) => failures.push(error),
      )
      await sleep(10)
    }
  })
  const stop = async () => {
    isOn = false
    await Promise.all(clients)
  }
  onTestFinished(stop)
  return { answers, failures, stop }
}
