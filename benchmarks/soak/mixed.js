import { Agent } from 'node:http'
import { ask, cookiesOf } from '../harness/ask.js'
import { median } from '../harness/statistics.js'
import { verdict } from '../harness/verdict.js'
import { stateAtRest, withServer } from './server.js'
import { FAULTY, SOUND } from './traffic.js'

const CONNECTIONS = 16
const SAMPLES = 20
const FAULTY_ONE_IN = 20

/** Over half of a million requests this is two bytes each, or 40 for each faulty one. */
const FLAT_BYTES = 1_000_000

const megabytes = (bytes) => `${(bytes / 1e6).toFixed(2)} MB`

/** Sends the requests numbered `from` up to `to`, and closes its connections. */
async function send(url, cookie, from, to) {
  const client = { url, cookie, agent: new Agent({ keepAlive: true }) }
  let next = from
  const work = async () => {
    while (next < to) {
      const n = next++
      const isFaulty = n % FAULTY_ONE_IN === 0
      await (isFaulty ? FAULTY[(n / FAULTY_ONE_IN) % FAULTY.length] : SOUND[n % SOUND.length])(client, n)
    }
  }
  await Promise.all(Array.from({ length: CONNECTIONS }, work)).finally(() => client.agent.destroy())
}

/** Many mixed requests, some faulty, after which the heap must be flat and nothing left open. */
export function soakMixed({ requests, folder }) {
  console.log(`${requests.toLocaleString('en')} mixed requests, one in ${FAULTY_ONE_IN} faulty`)
  return withServer(folder, async (server) => {
    const cookie = cookiesOf(await ask(server.url, { path: '/visit' }))
    // One of each kind first: what Node opens on first use and keeps is no leak.
    await send(server.url, cookie, 0, FAULTY.length * FAULTY_ONE_IN)
    const first = await stateAtRest(server)

    const samples = []
    for (let index = 0; index < SAMPLES; index++) {
      const [from, to] = [index, index + 1].map((step) => Math.round((requests * step) / SAMPLES))
      await send(server.url, cookie, from, to)
      const sample = await stateAtRest(server, first.descriptors)
      samples.push(sample)
      const memory = `heap and buffers ${megabytes(sample.heap)}, resident ${megabytes(server.memory.now)}`
      console.log(`${String(to).padStart(14)}: ${memory}, ${sample.descriptors} descriptors`)
    }

    // The first quarter is left out: the compiler and the bounded caches are still filling.
    const heapIn = (quarter) =>
      median(samples.slice(((quarter - 1) * SAMPLES) / 4, (quarter * SAMPLES) / 4).map(({ heap }) => heap))
    const growth = heapIn(4) - heapIn(2)
    const last = samples.at(-1)
    verdict(
      growth <= FLAT_BYTES,
      `Heap growth from the second quarter to the last: ${megabytes(growth)} (at most ${megabytes(FLAT_BYTES)})`,
    )
    verdict(
      last.descriptors <= first.descriptors,
      `Descriptors: ${first.descriptors}, then ${last.descriptors}`,
    )
    verdict(last.temporaryFiles === 0, `Temporary files left: ${last.temporaryFiles}`)
    verdict(last.openStreams === 0, `Streams left open: ${last.openStreams}`)
    verdict(
      last.teardowns === last.requests,
      `Teardowns: ${last.teardowns}, for ${last.requests} that reached the app`,
    )
  })
}
