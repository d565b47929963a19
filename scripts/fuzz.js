// `npm run fuzz`: runs the property tests for much longer, from a new seed. Arguments name files to run instead.
import { randomInt } from 'node:crypto'

process.env.FUZZ_SEED ??= String(randomInt(2 ** 31))
process.env.FUZZ_SCALE ??= '100'
const { FUZZ_SEED, FUZZ_SCALE } = process.env
console.log(`To repeat this run: FUZZ_SEED=${FUZZ_SEED} FUZZ_SCALE=${FUZZ_SCALE} npm run fuzz`)

const namesFiles = process.argv[2]?.startsWith('-') === false
process.argv.splice(2, 0, ...(namesFiles ? [] : ['.fuzz.test.ts']), '--testTimeout=0')
await import('./test.js')
