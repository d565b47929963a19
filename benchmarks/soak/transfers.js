import assert from 'node:assert/strict'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { rm, writeFile } from 'node:fs/promises'
import { get, request } from 'node:http'
import { join } from 'node:path'
import { json } from 'node:stream/consumers'
import { pipeline } from 'node:stream/promises'
import { setTimeout as sleep } from 'node:timers/promises'
import { FILE_END, FILE_START, MULTIPART } from '../harness/multipart.js'
import { verdict } from '../harness/verdict.js'
import { digest } from './digest.js'
import { stateAtRest, withServer } from './server.js'

const MEBIBYTE = 1024 ** 2
const ALLOWED_BYTES = 100_000_000
const STREAM_CHUNK = 64 * 1024

/** What app.js streams. */
function* streamed(chunks) {
  for (let index = 0; index < chunks; index++) yield Buffer.alloc(STREAM_CHUNK, index)
}

async function upload(url, options, chunks) {
  const outgoing = request(`${url}/upload`, { ...options, agent: false })
  const [[response]] = await Promise.all([once(outgoing, 'response'), pipeline(chunks, outgoing)])
  assert.equal(response.statusCode, 200)
  return json(response)
}

async function download(url) {
  const [response] = await once(get(url, { agent: false }), 'response')
  assert.equal(response.statusCode, 200)
  // A server that ignored back-pressure would fill its memory during this stall.
  await sleep(1000)
  return digest(response)
}

/** Uploads and downloads of `mebibytes` each, on a new server each, whose peak memory must stay near its idle size. */
export async function soakTransfers({ mebibytes, folder }) {
  const blocks = new Array(mebibytes).fill(randomBytes(MEBIBYTE))
  const chunks = (mebibytes * MEBIBYTE) / STREAM_CHUNK
  const asForm = { method: 'POST', headers: { 'content-type': MULTIPART } }
  const transfers = {
    'Upload in a form': [blocks, (url) => upload(url, asForm, [FILE_START, ...blocks, FILE_END])],
    'Upload as a raw stream': [blocks, (url) => upload(url, { method: 'PUT' }, blocks)],
    'Download of a file': [
      blocks,
      async (url) => {
        const path = join(folder, 'static/huge.bin')
        await writeFile(path, blocks)
        return download(`${url}/download/huge.bin`).finally(() => rm(path))
      },
    ],
    'Download from a generator': [
      streamed(chunks),
      (url) => download(`${url}/stream/${chunks}/${STREAM_CHUNK}`),
    ],
  }

  console.log(`Transfers of ${mebibytes} MiB (at most ${ALLOWED_BYTES / 1e6} MB of extra memory)`)
  for (const [name, [content, transfer]] of Object.entries(transfers)) {
    const expected = await digest(content)
    await withServer(folder, async (server) => {
      await stateAtRest(server)
      const idle = server.memory.now
      assert.deepEqual(await transfer(server.url), expected)
      const extra = server.memory.peak - idle
      const { temporaryFiles } = await stateAtRest(server)
      verdict(
        extra <= ALLOWED_BYTES && temporaryFiles === 0,
        `${name}: ${(extra / 1e6).toFixed(0)} MB extra, ${temporaryFiles} temporary files left`,
      )
    })
  }
}
