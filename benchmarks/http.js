// Ampoule beside its peers, under wrk. Build first: node scripts/build.js. See README.md for the options.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { readOptions } from './harness/options.js'
import { scratchFolder } from './harness/scratch.js'
import { drawChart } from './http/chart.js'
import { createFiles } from './http/files.js'
import { describeMachine, shareOutCores } from './http/machine.js'
import { measure } from './http/measure.js'
import { profile } from './http/profile.js'
import { FORMS, SERVERS } from './http/servers.js'
import { summarize } from './http/summary.js'
import { markdownReport, overview, workloadTable } from './http/tables.js'
import { WORKLOADS } from './http/workloads.js'

/** Those of the servers `names` that have a workload. */
function serversFor({ targets, others }, names) {
  return names.filter((name) => (name in FORMS ? name in targets : (others?.includes(name) ?? true)))
}

async function compare(options) {
  const machine = describeMachine(options.node)
  const workloads = []
  for (const key of options.workloads) {
    const { title, leastNode = 0 } = WORKLOADS[key]
    const servers = serversFor(WORKLOADS[key], options.servers)
    const isTooOld = Number.parseInt(machine.node, 10) < leastNode
    if (isTooOld || servers.length === 0) {
      console.log(
        `Skipped "${title}": ${isTooOld ? `it needs Node ${leastNode}` : 'none of these servers has it'}.\n`,
      )
      continue
    }
    workloads.push(summarize(key, await measure(key, { ...options, servers }), machine.node))
    console.log(`${workloadTable(workloads.at(-1))}\n`)
  }

  const { processes, rounds, seconds, warmup, connections } = options
  const results = { machine, settings: { processes, rounds, seconds, warmup, connections }, workloads }
  const stem = join(options.out, `http-node${Number.parseInt(machine.node, 10)}`)
  writeFileSync(`${stem}.json`, `${JSON.stringify(results, null, 2)}\n`)
  writeFileSync(`${stem}.md`, markdownReport(results))
  if (workloads.length > 0 && workloads.every(({ bestPeer }) => bestPeer))
    writeFileSync(`${stem}.svg`, drawChart(results))
  else rmSync(`${stem}.svg`, { force: true })

  console.log(`${overview(results)}\n\nWritten to ${stem}.*`)
  if (workloads.some(({ verdicts }) => verdicts.some(({ isMet }) => !isMet))) process.exitCode = 1
}

const given = readOptions(
  {
    workloads: [
      'json',
      'hooks',
      'post',
      'forbidden',
      'session',
      'read',
      'template',
      'shop',
      'static',
      'upload',
    ],
    servers: [...Object.keys(FORMS), 'fastify', 'hono'],
    processes: 3,
    rounds: 4,
    seconds: 1,
    warmup: 3,
    connections: 64,
    node: process.execPath,
    out: fileURLToPath(new URL('results', import.meta.url)),
    profile: false,
  },
  { workloads: Object.keys(WORKLOADS), servers: Object.keys(SERVERS) },
)
const options = { ...given, core: shareOutCores(), folder: scratchFolder() }
createFiles(options.folder)
mkdirSync(options.out, { recursive: true })

if (options.profile) for (const key of options.workloads) await profile(options.servers[0], key, options)
else await compare(options)
