import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { measure } from './measure.js'

const FUNCTIONS_SHOWN = 30

function placeOf({ url, lineNumber }) {
  return url && `${url.replace(/^.*\/(node_modules|packages|benchmarks)\//, '')}:${lineNumber + 1}`
}

/** Whose code a frame is: a package's, Node's, or the engine's and native. */
function ownerOf({ url, functionName }) {
  if (!url) return functionName.startsWith('(') ? functionName : 'native'
  if (url.startsWith('node:')) return 'node'
  return /.*\/(?:node_modules|packages)\/((?:@[^/]+\/)?[^/]+)/.exec(url)?.[1] ?? 'the app'
}

/** The frame that was running at each sample of the last `seconds`, which leaves out start-up and warm-up. */
function samplesUnderLoad({ nodes, samples, timeDeltas }, seconds) {
  const frames = new Map(nodes.map(({ id, callFrame }) => [id, callFrame]))
  const kept = []
  for (let index = samples.length - 1, elapsed = 0; index >= 0 && elapsed < seconds * 1e6; index--) {
    elapsed += timeDeltas[index]
    kept.push(frames.get(samples[index]))
  }
  return kept.filter(({ functionName }) => functionName !== '(idle)')
}

function shares(frames, nameOf) {
  const counts = new Map()
  for (const name of frames.map(nameOf)) counts.set(name, (counts.get(name) ?? 0) + 1)
  return [...counts]
    .sort((a, b) => b[1] - a[1])
    .map(([name, count]) => `${((100 * count) / frames.length).toFixed(1).padStart(5)}%  ${name}`)
}

/** Runs one server on one workload under --cpu-prof, and prints where its own time went. */
export async function profile(name, key, options) {
  const file = `${name}-${key}.cpuprofile`
  const flags = [
    '--cpu-prof',
    '--cpu-prof-interval=500',
    `--cpu-prof-dir=${options.out}`,
    `--cpu-prof-name=${file}`,
  ]
  const seconds = options.rounds * options.seconds
  await measure(key, { ...options, servers: [name], processes: 1, rounds: 1, seconds, flags })

  const path = join(options.out, file)
  const frames = samplesUnderLoad(JSON.parse(readFileSync(path, 'utf8')), seconds)
  const byFunction = shares(frames, (frame) => `${frame.functionName || '(anonymous)'}  ${placeOf(frame)}`)
  console.log(`\n${name}, ${key}: self time in ${frames.length} samples (${path})`)
  console.log(byFunction.slice(0, FUNCTIONS_SHOWN).join('\n'))
  console.log(`By owner:\n${shares(frames, ownerOf).join('\n')}`)
}
