// The time from starting a process to its first answer, against Fastify. Build first: node scripts/build.js
import assert from 'node:assert/strict'
import { ask } from './harness/ask.js'
import { readOptions } from './harness/options.js'
import { scratchFolder } from './harness/scratch.js'
import { median, rotate, spread } from './harness/statistics.js'
import { verdict } from './harness/verdict.js'
import { SERVERS, startServer } from './http/servers.js'
import { GREETING } from './servers/content.js'

const { rounds, node } = readOptions({ rounds: 21, node: process.execPath })
const folder = scratchFolder()

async function millisecondsToFirstAnswer(name) {
  const start = performance.now()
  const server = await startServer(name, 'text', folder, { node })
  try {
    const { text } = await ask(server.url, { path: '/' })
    const elapsed = performance.now() - start
    assert.equal(text, GREETING)
    return elapsed
  } finally {
    await server.stop()
  }
}

const times = { ampoule: [], fastify: [], node: [] }
const names = Object.keys(times)
// An unmeasured turn each, to get their files into the system's cache.
for (const name of names) await millisecondsToFirstAnswer(name)
for (let round = 0; round < rounds; round++)
  for (const name of rotate(names, round)) times[name].push(await millisecondsToFirstAnswer(name))

console.log('From starting the process to its first answer')
for (const name of names) {
  const [middle, min, max] = Object.values(spread(times[name])).map(Math.round)
  console.log(`        ${SERVERS[name]}: ${middle} ms (${min}–${max})`)
}
const ratio = median(times.ampoule) / median(times.fastify)
verdict(ratio < 1, `Ampoule takes ${ratio.toFixed(2)} of Fastify's time (under 1)`)
