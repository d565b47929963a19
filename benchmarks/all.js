// Runs every benchmark but the soak, on the Node that runs this. Its options go to http.js.
import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { verdict } from './harness/verdict.js'

const BENCHMARKS = { routing: [], templates: [], types: [], startup: [], http: process.argv.slice(2) }

const outcomes = Object.entries(BENCHMARKS).map(([name, args]) => {
  console.log(`\n## ${name}\n`)
  const file = fileURLToPath(new URL(`${name}.js`, import.meta.url))
  return [spawnSync(process.execPath, [file, ...args], { stdio: 'inherit' }).status === 0, name]
})
console.log()
for (const [isMet, name] of outcomes) verdict(isMet, name)
