import assert from 'node:assert/strict'
import { setTimeout as sleep } from 'node:timers/promises'
import { ask } from '../harness/ask.js'
import { rotate } from '../harness/statistics.js'
import { removeUploads, staticFileSettled, UPLOAD } from './files.js'
import { startServer } from './servers.js'
import { WORKLOADS } from './workloads.js'
import { runWrk } from './wrk.js'

/** Gives the request to repeat, once the server has been seen to answer it rightly. */
async function verify({ name, server: { url }, request: earlier }, { request, answer, check }, folder) {
  const ready = earlier ?? (typeof request === 'function' ? await request(url) : request)
  const response = await ask(url, ready)
  const type = response.headers['content-type']?.split(';')[0]
  // Jinja drops a template's last line break, and nunjucks keeps it.
  assert.deepEqual({ status: response.status, type, text: response.text.trimEnd() }, answer)
  await check?.({ name, url, request: ready, response, folder })
  removeUploads(folder)
  return ready
}

/** Waits until a server has finished what a round left it, which would otherwise slow the next on its core. */
async function idle(server) {
  for (let tries = 0, before; tries < 100 && before !== server.cpuSeconds; tries++) {
    before = server.cpuSeconds
    await sleep(30)
  }
}

async function load({ server, request }, workload, { seconds, connections, folder }) {
  const sweeper = setInterval(() => removeUploads(folder, UPLOAD.length), 200)
  const cpuBefore = server.cpuSeconds
  const options = { seconds, connections: workload.connections ?? connections, folder }
  const run = await runWrk(server.url, request, options).finally(() => clearInterval(sweeper))
  const cpuSeconds = server.cpuSeconds - cpuBefore
  await idle(server)
  removeUploads(folder)

  assert.equal(run.socketErrors, 0, `wrk had ${run.socketErrors} socket errors`)
  const unexpected = workload.answer.status >= 400 ? run.requests - run.errorStatuses : run.errorStatuses
  assert.equal(unexpected, 0, `${unexpected} of ${run.requests} responses had an unexpected status`)
  return {
    rate: run.requests / run.seconds,
    p99Milliseconds: run.p99Milliseconds,
    cpuMicroseconds: (cpuSeconds * 1e6) / run.requests,
    serverBusy: cpuSeconds / run.seconds,
    wrkBusy: run.cpuSeconds / run.seconds,
  }
}

/** Runs one workload on a new process of each server. Gives each one's rounds and its peak memory. */
export async function measure(key, options) {
  const { folder } = options
  const workload = WORKLOADS[key]
  const entrants = []
  const inTurn = async (order, step) => {
    for (const entrant of order) {
      try {
        await step(entrant)
      } catch (cause) {
        throw new Error(`${entrant.name} failed at '${key}'. Its output:\n${entrant.server.output}`, {
          cause,
        })
      }
    }
  }
  try {
    if (key === 'static') await staticFileSettled(folder)
    for (const name of options.servers)
      entrants.push({
        name,
        server: await startServer(name, workload.app ?? key, folder, options),
        rounds: [],
      })
    await inTurn(entrants, async (entrant) => {
      entrant.request = await verify(entrant, workload, folder)
      await load(entrant, workload, { ...options, seconds: options.warmup })
    })
    for (let round = 0; round < options.rounds; round++)
      await inTurn(rotate(entrants, round), async (entrant) => {
        const figures = await load(entrant, workload, options)
        assert.ok(figures.rate > 0, 'No request was answered in a whole round: try more --seconds')
        entrant.rounds.push(figures)
      })
    await inTurn(entrants, (entrant) => verify(entrant, workload, folder))
    return Object.fromEntries(
      entrants.map(({ name, server, rounds }) => [name, { rounds, peakMegabytes: server.memory.peak / 1e6 }]),
    )
  } finally {
    await Promise.all(entrants.map(({ server }) => server.stop()))
  }
}
