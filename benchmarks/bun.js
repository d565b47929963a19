// Ampoule beside Hono and Elysia on Bun, under wrk. Node runs this script. Build first: node scripts/build.js
import assert from 'node:assert/strict'
import { ask } from './harness/ask.js'
import { readOptions } from './harness/options.js'
import { scratchFolder } from './harness/scratch.js'
import { ServerProcess } from './harness/server-process.js'
import { median } from './harness/statistics.js'
import { verdict } from './harness/verdict.js'
import { createFiles } from './http/files.js'
import { shareOutCores } from './http/machine.js'
import { loadInSlices, speedOf } from './http/measure.js'
import { ratio } from './http/summary.js'
import { showRatio } from './http/tables.js'
import { WORKLOADS } from './http/workloads.js'

const TARGET = 0.85
/** Each server's script, and the form of Ampoule that it runs. */
const SERVERS = {
  'app.fetch': ['ampoule', 'fetch'],
  serve: ['ampoule', 'default'],
  Hono: ['hono', 'default'],
  Elysia: ['elysia', 'default'],
}

const { workloads, rounds, seconds, connections, bun } = readOptions({
  workloads: ['json', 'hooks', 'post', 'forbidden'],
  rounds: 7,
  seconds: 1,
  connections: 64,
  bun: 'bun',
})
const folder = scratchFolder()
createFiles(folder)
const core = shareOutCores()

/** Warms the servers up, loads them, and then checks their answers. Gives each one's rounds. */
async function measure(key) {
  const workload = WORKLOADS[key]
  const entrants = []
  try {
    for (const [name, [script, form]] of Object.entries(SERVERS)) {
      const file = new URL(`servers/${script}.js`, import.meta.url)
      const server = await ServerProcess.start(file, [key, folder, form], { node: bun, core })
      entrants.push({ name, server, request: workload.request, rounds: [] })
    }
    const runRound = async () => {
      const sliced = await loadInSlices(entrants, { seconds, connections, folder })
      return entrants.map((entrant) => speedOf(sliced.get(entrant), workload))
    }
    await runRound()
    for (let round = 0; round < rounds; round++)
      for (const [index, speed] of (await runRound()).entries()) entrants[index].rounds.push(speed)
    for (const { name, server } of entrants) {
      const { status, headers, text } = await ask(server.url, workload.request)
      assert.deepEqual({ status, type: headers['content-type'].split(';')[0], text }, workload.answer)
      await workload.check?.({ name, url: server.url, response: { status, headers, text } })
    }
    return entrants
  } finally {
    await Promise.all(entrants.map(({ server }) => server.stop()))
  }
}

for (const key of workloads) {
  const entrants = await measure(key)
  const hono = entrants.find(({ name }) => name === 'Hono')
  const ratios = {}
  console.log(WORKLOADS[key].title)
  for (const { name, rounds: runs } of entrants) {
    ratios[name] = ratio(runs, hono).median
    const rate = Math.round(median(runs.map((run) => run.rate)))
    const cpu = median(runs.map((run) => run.cpuMicroseconds)).toFixed(1)
    console.log(
      `        ${name}: ${showRatio(ratios[name])} of Hono, ${rate} requests/s, ${cpu} µs of CPU each`,
    )
  }
  const best = ratios['app.fetch'] >= ratios.serve ? 'app.fetch' : 'serve'
  verdict(
    ratios[best] >= TARGET,
    `${best} has ${showRatio(ratios[best])} of Hono's rate (at least ${TARGET})`,
  )
}
