// Long and large: memory over many requests, huge bodies, how parsing grows, and the worst bodies.
// Build first: node scripts/build.js
import { readOptions } from './harness/options.js'
import { scratchFolder } from './harness/scratch.js'
import { soakBodies } from './soak/bodies.js'
import { soakMixed } from './soak/mixed.js'
import { soakParsing } from './soak/parsing.js'
import { soakTransfers } from './soak/transfers.js'

const PARTS = { mixed: soakMixed, transfers: soakTransfers, parsing: soakParsing, bodies: soakBodies }

const options = readOptions({ parts: Object.keys(PARTS), requests: 1_000_000, mebibytes: 1024 })
const folder = scratchFolder()
for (const part of options.parts) {
  await PARTS[part]({ ...options, folder })
  console.log()
}
