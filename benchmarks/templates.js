// The cost of a plain render beside nunjucks, and the memory of a streamed page. Build first: node scripts/build.js
import { get } from 'node:http'
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { Ampoule, serve, streamTemplate } from 'ampoule'
import { ChoiceLoader, DictLoader } from 'ampoule/jinja'
import nunjucks from 'nunjucks'
import { readOptions } from './harness/options.js'
import { median, rotate } from './harness/statistics.js'
import { verdict } from './harness/verdict.js'
import { PAGE, pageByHand } from './servers/content.js'

const options = readOptions({ rounds: 21, renders: 10_000, rows: 1_000_000 })
const TEMPLATES = fileURLToPath(new URL('servers/templates', import.meta.url))
const MEBIBYTE = 2 ** 20

setFlagsFromString('--expose-gc')
const collectGarbage = runInNewContext('gc')

const app = new Ampoule(import.meta.url, { templateFolder: TEMPLATES })

/** The CPU time of one call, in microseconds. Counting the bytes flattens the string, as sending it would. */
function cpuTimeOf(render) {
  const start = process.cpuUsage()
  for (let count = 0; count < options.renders; count++) Buffer.byteLength(render())
  const { user, system } = process.cpuUsage(start)
  return (user + system) / options.renders
}

function measureRenders() {
  const peer = nunjucks.configure(TEMPLATES)
  const engines = {
    ours: () => app.jinjaEnv.getTemplate('products.html').render(PAGE),
    nunjucks: () => peer.render('products.html', PAGE),
  }
  for (const [name, render] of Object.entries(engines)) {
    if (render().trim() !== pageByHand(PAGE)) throw new Error(`${name} renders another page`)
    cpuTimeOf(render)
  }
  const rounds = Array.from({ length: options.rounds }, (_, round) =>
    Object.fromEntries(rotate(Object.keys(engines), round).map((name) => [name, cpuTimeOf(engines[name])])),
  )
  const [ours, theirs] = Object.keys(engines).map((name) =>
    median(rounds.map((round) => round[name])).toFixed(1),
  )
  const ratio = median(rounds.map((round) => round.nunjucks / round.ours))
  verdict(
    ratio >= 2,
    `a render takes ${ours} µs, and ${theirs} in nunjucks: ${ratio.toFixed(2)} times as fast (at least 2)`,
  )
}

function* syncRows() {
  for (let id = 1; id <= options.rows; id++)
    yield { id, name: `Nuts & bolts <size ${id}>`, inStock: id % 3 !== 0 }
}

/** Stands for a database cursor, which fetches a thousand rows at a time. */
async function* asyncRows() {
  for (const row of syncRows()) {
    if (row.id % 1000 === 0) await nextTurn()
    yield row
  }
}

function liveMemory() {
  collectGarbage()
  const { heapUsed, external } = process.memoryUsage()
  return (heapUsed + external) / MEBIBYTE
}

/** Reads a page over a socket, and stalls at every 10 MiB, so that a server without back-pressure would run ahead. */
async function measureStream(url, name) {
  const before = liveMemory()
  const samples = []
  let [bytes, lines] = [0, 0]
  for await (const chunk of await new Promise((resolve, reject) => get(url, resolve).on('error', reject))) {
    if (bytes >= samples.length * 10 * MEBIBYTE) {
      await sleep(200)
      samples.push(liveMemory() - before)
    }
    bytes += chunk.length
    for (let at = chunk.indexOf('\n'); at !== -1; at = chunk.indexOf('\n', at + 1)) lines++
  }
  if (lines < options.rows) throw new Error(`Only ${lines} lines arrived`)
  const growth = Math.max(...samples) - Math.min(0, ...samples)
  const size = `${options.rows.toLocaleString('en')} rows, ${(bytes / MEBIBYTE).toFixed(0)} MiB`
  verdict(growth < 8, `${name} (${size}): live memory grew by at most ${growth.toFixed(1)} MiB (under 8)`)
}

app.jinjaEnv.loader = new ChoiceLoader([
  app.jinjaEnv.loader,
  new DictLoader({
    'table.html': `{% macro table(rows) %}<table>{% for row in rows %}
<tr class="{{ 'last' if loop.last }}">{{ caller(row) }}</tr>{% endfor %}</table>{% endmacro %}`,
    'long.html': `{% extends "base.html" %}{% from "table.html" import table %}{% block content %}
{% call(row) table(rows) %}<td>{{ row.id }}</td><td>{{ row.name }}</td>{% endcall %}{% endblock %}`,
  }),
])
app.get('/sync', () => streamTemplate('long.html', { rows: syncRows() }))
app.get('/async', () => streamTemplate('long.html', { rows: asyncRows() }))

measureRenders()
const server = await serve(app, { port: 0 })
await measureStream(new URL('/sync', server.url), 'a generator')
await measureStream(new URL('/async', server.url), 'an async generator')
await server.close()
