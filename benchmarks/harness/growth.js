import { median } from './statistics.js'
import { verdict } from './verdict.js'

const ROUNDS = 9
const ROUND_MILLISECONDS = 40

/** The most that "about ten times" may be: larger inputs also fall out of the processor's caches. */
export const ABOUT_TENFOLD = 15

async function nanosecondsPerCall(work, batch) {
  const start = performance.now()
  let calls = 0
  do {
    for (let index = 0; index < batch; index++) {
      const result = work(index)
      if (result instanceof Promise) await result
    }
    calls += batch
  } while (performance.now() - start < ROUND_MILLISECONDS)
  return ((performance.now() - start) * 1e6) / calls
}

function duration(nanoseconds) {
  if (nanoseconds < 1e3) return `${nanoseconds.toFixed(0)} ns`
  return nanoseconds < 1e6 ? `${(nanoseconds / 1e3).toFixed(1)} µs` : `${(nanoseconds / 1e6).toFixed(1)} ms`
}

/** Times a small and a large job in alternating rounds. The large may take at most `limit` times as long. */
export async function checkGrowth(name, small, large, { limit, batch = 1 }) {
  const rounds = []
  for (let round = 0; round < ROUNDS; round++)
    rounds.push([await nanosecondsPerCall(small, batch), await nanosecondsPerCall(large, batch)])
  const ratio = median(rounds.map(([smallTime, largeTime]) => largeTime / smallTime))
  const [from, to] = [0, 1].map((side) => duration(median(rounds.map((round) => round[side]))))
  verdict(ratio <= limit, `${name}: ${ratio.toFixed(2)} times (${from} to ${to})`)
}
