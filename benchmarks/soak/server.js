import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { ask } from '../harness/ask.js'
import { ServerProcess } from '../harness/server-process.js'

/** Runs `use` on a new process of app.js. A failure is given with what the server printed last. */
export async function withServer(folder, use) {
  for (const name of ['static', 'uploads', 'temporary']) mkdirSync(join(folder, name), { recursive: true })
  writeFileSync(join(folder, 'static/small.txt'), 'a'.repeat(2000))
  writeFileSync(join(folder, 'static/large.txt'), 'a'.repeat(8_000_000))
  const server = await ServerProcess.start(new URL('app.js', import.meta.url), ['soak', folder], {
    flags: ['--expose-gc'],
    env: { TMPDIR: join(folder, 'temporary') },
  })
  try {
    await use(server)
  } catch (cause) {
    throw new Error(`The soak failed. The server's last output:\n${server.output}`, { cause })
  } finally {
    await server.stop()
  }
}

/** What the server holds once it has had time to clear up, and is back to `descriptors` if those are given. */
export async function stateAtRest(server, descriptors = Number.POSITIVE_INFINITY) {
  for (let tries = 1; ; tries++) {
    const { text } = await ask(server.url, { path: '/state' })
    await sleep(50)
    const state = { ...JSON.parse(text), descriptors: server.descriptors }
    const isClear = state.teardowns === state.requests && state.openStreams + state.temporaryFiles === 0
    if ((isClear && state.descriptors <= descriptors) || tries === 30) return state
  }
}
