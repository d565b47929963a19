import assert from 'node:assert/strict'
import { createEnviron, Request, Rule, UrlMap } from '@ampoule/toolkit'
import { ABOUT_TENFOLD, checkGrowth } from '../harness/growth.js'
import { fieldForm, MULTIPART } from '../harness/multipart.js'

/** How many fields, records or routes count as usual: enough that fixed costs don't hide the growth. */
const USUAL = 200

const range = (size) => Array.from({ length: size }, (_, n) => n)
const fields = (size) => range(size).map((n) => [`field${n}`, `Café & value ${n}`])

function posting(type, content) {
  const options = { method: 'POST', headers: { 'content-type': type }, body: Buffer.from(content) }
  return () => new Request(createEnviron('/', options))
}

function parsingForm(type, content, size) {
  const newRequest = posting(type, content)
  return async () =>
    assert.equal((await newRequest().form()).get(`field${size - 1}`), `Café & value ${size - 1}`)
}

/** For each kind of input, the job of parsing one of a given size. */
const JOBS = {
  'URL-encoded form': (size) =>
    parsingForm('application/x-www-form-urlencoded', String(new URLSearchParams(fields(size))), size),
  'Multipart form': (size) => parsingForm(MULTIPART, fieldForm(fields(size)), size),
  'JSON body'(size) {
    const records = range(size).map((id) => ({ id, name: `Record ${id}`, tags: ['a', 'b'] }))
    const newRequest = posting('application/json', JSON.stringify(records))
    return async () => assert.equal((await newRequest().json()).length, size)
  },
  'Route table': (size) => () => {
    const map = new UrlMap(
      range(size).map((n) => new Rule(`/api/thing${n}/<int:id>`, { endpoint: `thing${n}` })),
    )
    assert.equal(map.bind('example.org').match('/api/thing1/7').endpoint, 'thing1')
  },
}

/** Parse time for ten times the usual input. */
export async function soakParsing() {
  console.log(`Parsing ${USUAL} items, and ${USUAL * 10} (at most ${ABOUT_TENFOLD} times)`)
  for (const [name, job] of Object.entries(JOBS))
    await checkGrowth(name, job(USUAL), job(USUAL * 10), { limit: ABOUT_TENFOLD })
}
