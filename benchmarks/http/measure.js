import assert from 'node:assert/strict'
import { setTimeout as sleep } from 'node:timers/promises'
import { ask } from '../harness/ask.js'
import { median, rotate } from '../harness/statistics.js'
import { removeUploads, staticFileSettled, UPLOAD } from './files.js'
import { startServer } from './servers.js'
import { WORKLOADS } from './workloads.js'
import { runWrk, runWrkInSlices } from './wrk.js'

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

/** Runs wrk by `run`, removes the uploads that it leaves, and waits for the servers to finish. */
async function load(entrants, folder, run) {
  const sweeper = setInterval(() => removeUploads(folder, UPLOAD.length), 200)
  const figures = await run().finally(() => clearInterval(sweeper))
  await Promise.all(entrants.map(({ server }) => idle(server)))
  removeUploads(folder)
  return figures
}

function checkRun(run, { answer }) {
  assert.equal(run.socketErrors, 0, `wrk had ${run.socketErrors} socket errors`)
  assert.ok(run.requests > 0, 'No request was answered in a whole round: try more --seconds')
  const unexpected = answer.status >= 400 ? run.requests - run.errorStatuses : run.errorStatuses
  assert.equal(unexpected, 0, `${unexpected} of ${run.requests} responses had an unexpected status`)
}

/** Loads one server without a break, and gives its p99 latency. */
async function loadAlone(entrant, workload, options) {
  const run = await load([entrant], options.folder, () =>
    runWrk(entrant.server.url, entrant.request, options),
  )
  checkRun(run, workload)
  return run.p99Milliseconds
}

/** Loads all the servers in slices. Gives a map from each entrant to wrk's figures and the server's processor time. */
export async function loadInSlices(entrants, options) {
  const before = entrants.map(({ server }) => server.cpuSeconds)
  const runs = await load(entrants, options.folder, () => runWrkInSlices(entrants, options))
  return new Map(
    entrants.map((entrant, index) => [
      entrant,
      { run: runs[index], cpuSeconds: entrant.server.cpuSeconds - before[index] },
    ]),
  )
}

/** Checks one entrant's result from `loadInSlices`, and gives its rate and costs. */
export function speedOf({ run, cpuSeconds }, workload) {
  checkRun(run, workload)
  return {
    rate: run.requests / run.seconds,
    cpuMicroseconds: (cpuSeconds * 1e6) / run.requests,
    serverBusy: cpuSeconds / run.seconds,
    wrkBusy: run.cpuSeconds / run.seconds,
  }
}

/** Takes `step` for each entrant, and says which one failed. */
async function inTurn(entrants, key, step) {
  for (const entrant of entrants) {
    try {
      await step(entrant)
    } catch (cause) {
      throw new Error(`${entrant.name} failed at '${key}'. Its output:\n${entrant.server.output}`, { cause })
    }
  }
}

/** Starts a new process of each server, and stops them all when `use` is done with them. */
async function withServers(key, options, use) {
  const entrants = []
  try {
    for (const name of options.servers)
      entrants.push({
        name,
        server: await startServer(name, WORKLOADS[key].app ?? key, options.folder, options),
      })
    return await use(entrants)
  } finally {
    await Promise.all(entrants.map(({ server }) => server.stop()))
  }
}

/** Warms the entrants up, and gives each its `rounds` and its `peak` memory. */
async function runRounds(entrants, key, options) {
  const workload = WORKLOADS[key]
  const warmUp = await loadInSlices(entrants, { ...options, seconds: options.warmup })
  await inTurn(entrants, key, (entrant) => checkRun(warmUp.get(entrant).run, workload))
  // Rates come first. While a server waits for the others' unbroken runs, V8 drops some of its optimized code.
  for (let round = 0; round < options.rounds; round++) {
    const sliced = await loadInSlices(entrants, options)
    await inTurn(entrants, key, (entrant) => entrant.rounds.push(speedOf(sliced.get(entrant), workload)))
  }
  for (let round = 0; round < options.rounds; round++)
    await inTurn(rotate(entrants, round), key, async (entrant) => {
      entrant.rounds[round].p99Milliseconds = await loadAlone(entrant, workload, options)
    })
  await inTurn(entrants, key, async (entrant) => {
    await verify(entrant, workload, options.folder)
    entrant.peak = entrant.server.memory.peak
  })
}

/** Runs one workload on several new processes of each server. Gives each server's rounds and its median peak memory. */
export async function measure(key, given) {
  const workload = WORKLOADS[key]
  const options = { ...given, connections: workload.connections ?? given.connections }
  if (key === 'static') await staticFileSettled(options.folder)
  // The first check gets processes of its own. One odd request before the load can slow Fastify by a sixth for good.
  const requests = {}
  await withServers(key, options, (entrants) =>
    inTurn(entrants, key, async (entrant) => {
      requests[entrant.name] = await verify(entrant, workload, options.folder)
    }),
  )
  const measured = []
  for (let count = 0; count < options.processes; count++)
    await withServers(key, options, async (started) => {
      const entrants = started.map((entrant) => ({ ...entrant, request: requests[entrant.name], rounds: [] }))
      await runRounds(entrants, key, options)
      measured.push(...entrants)
    })
  return Object.fromEntries(
    options.servers.map((name) => {
      const own = measured.filter((entrant) => entrant.name === name)
      const peakMegabytes = median(own.map(({ peak }) => peak)) / 1e6
      return [name, { rounds: own.flatMap(({ rounds }) => rounds), peakMegabytes }]
    }),
  )
}
