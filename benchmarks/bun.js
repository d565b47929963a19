// Ampoule beside Hono and Elysia on Bun, under wrk. Node runs this script. Build first: node scripts/build.js
import assert from 'node:assert/strict'
import { ask } from './harness/ask.js'
import { readOptions } from './harness/options.js'
import { scratchFolder } from './harness/scratch.js'
import { ServerProcess } from './harness/server-process.js'
import { median, rotate } from './harness/statistics.js'
import { verdict } from './harness/verdict.js'
import { shareOutCores } from './http/machine.js'
import { WORKLOADS } from './http/workloads.js'
import { runWrk } from './http/wrk.js'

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
const core = shareOutCores()

/** One round: requests per second, and the server's processor time for each in microseconds. */
async function load(server, { request, answer }) {
  const before = server.cpuSeconds
  const run = await runWrk(server.url, request, { seconds, connections, folder })
  assert.equal(run.socketErrors, 0)
  assert.equal(run.errorStatuses, answer.status >= 400 ? run.requests : 0)
  return { rate: run.requests / run.seconds, cpu: ((server.cpuSeconds - before) * 1e6) / run.requests }
}

/** Checks each server's answer, warms it up, and then loads them in turn. Gives each one's rounds. */
async function measure(key) {
  const workload = WORKLOADS[key]
  const entrants = []
  try {
    for (const [name, [script, form]] of Object.entries(SERVERS)) {
      const file = new URL(`servers/${script}.js`, import.meta.url)
      const server = await ServerProcess.start(file, [key, folder, form], { node: bun, core })
      entrants.push({ name, server, runs: [] })
      const { status, headers, text } = await ask(server.url, workload.request)
      assert.deepEqual({ status, type: headers['content-type'].split(';')[0], text }, workload.answer)
      await workload.check?.({ name, url: server.url, response: { status, headers, text } })
      await load(server, workload)
    }
    for (let round = 0; round < rounds; round++)
      for (const { server, runs } of rotate(entrants, round)) runs.push(await load(server, workload))
    return entrants
  } finally {
    await Promise.all(entrants.map(({ server }) => server.stop()))
  }
}

for (const key of workloads) {
  const rates = {}
  console.log(WORKLOADS[key].title)
  for (const { name, runs } of await measure(key)) {
    rates[name] = median(runs.map(({ rate }) => rate))
    const cpu = median(runs.map(({ cpu }) => cpu))
    console.log(`        ${name}: ${Math.round(rates[name])} requests/s, ${cpu.toFixed(1)} µs of CPU each`)
  }
  const best = rates['app.fetch'] >= rates.serve ? 'app.fetch' : 'serve'
  const ratio = rates[best] / rates.Hono
  verdict(ratio >= TARGET, `${best} has ${ratio.toFixed(2)} of Hono's rate (at least ${TARGET})`)
}
