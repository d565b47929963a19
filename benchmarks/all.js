// Runs every benchmark but the soak, on the Node that runs this, and ends with the tables for the docs. Its options go
// to http.js.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { fileURLToPath } from 'node:url'
import { verdictsIn } from './harness/verdict.js'
import { table } from './http/tables.js'

const SMALL_BENCHMARKS = { startup: 'Start-up', routing: 'Routing', types: 'Types', templates: 'Templates' }

/** Runs one script, and gives its output as well as showing it. */
async function run(name, args = []) {
  console.log(`\n## ${name}\n`)
  const file = fileURLToPath(new URL(`${name}.js`, import.meta.url))
  const child = spawn(process.execPath, [file, ...args], { stdio: ['ignore', 'pipe', 'inherit'] })
  let output = ''
  child.stdout.setEncoding('utf8').on('data', (text) => {
    output += text
    process.stdout.write(text)
  })
  const [status] = await once(child, 'close')
  // The script has said what is wrong with its options.
  if (status === 2) process.exit(2)
  if (status !== 0) process.exitCode = 1
  return { output, isPassed: status === 0 }
}

const http = await run('http', process.argv.slice(2))
const rows = []
for (const [name, title] of Object.entries(SMALL_BENCHMARKS)) {
  const { output, isPassed } = await run(name)
  const verdicts = verdictsIn(output)
  if (!isPassed && verdicts.every(({ isMet }) => isMet))
    verdicts.push({ isMet: false, text: 'the script failed' })
  rows.push(...verdicts.map(({ isMet, text }) => [`${title}: ${text}`, isMet ? 'met' : '**missed**']))
}

const overview = /^Measured on .*/ms.exec(http.output)?.[0] ?? 'http.js failed.\n'
console.log(`\n## For docs/performance.md\n\n${overview}\n${table([['Measure', 'Target'], ...rows])}`)
