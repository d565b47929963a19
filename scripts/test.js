// `npm test`: runs the tests. Further arguments go to Vitest.
import { launch } from './launch.js'

// Vitest keeps a NODE_ENV that is already set, and some of the libraries under test act on it.
process.env.NODE_ENV = 'test'
await launch(new URL('../node_modules/vitest/vitest.mjs', import.meta.url), ['run'])
