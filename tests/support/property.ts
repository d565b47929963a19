import fc from 'fast-check'

const seed = Number(process.env.FUZZ_SEED ?? 20_240_501)
const scale = Number(process.env.FUZZ_SCALE ?? 1)

/** Checks a fast-check property with a fixed seed. `npm run fuzz` picks a new seed and multiplies the runs. */
export function check(property, runs = 300) {
  return fc.assert(property, { seed, numRuns: runs * scale })
}
