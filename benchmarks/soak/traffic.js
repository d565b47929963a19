// The requests of the mixed soak. Each takes the client and a serial number, which makes paths, queries and headers
// differ, so that a cache without a bound shows as growth.
import assert from 'node:assert/strict'
import { connect } from 'node:net'
import { ask } from '../harness/ask.js'
import { FILE_START, fieldForm, fileForm, MULTIPART } from '../harness/multipart.js'

/** Past what a form keeps in memory, so it goes to a temporary file. */
const SPOOLED = Buffer.alloc(300_000, 'x')
const SPOOLED_FORM = fileForm(SPOOLED)

function expecting(status, requestAt) {
  return async (client, n) => {
    const request = requestAt(n, client)
    const response = await ask(client.url, request, client.agent)
    assert.equal(response.status, status, `${request.path} gave ${response.status}, not ${status}`)
  }
}

const post = (path, type, body) => ({ method: 'POST', path, headers: { 'content-type': type }, body })
const failing = (stage, path) => ({ path, headers: { 'x-fail': stage } })

/** Writes `bytes` to a new socket, hands it to `act`, and gives the start of what came back once it has closed. */
function overSocket({ url }, bytes, act) {
  const { hostname, port } = new URL(url)
  return new Promise((resolve, reject) => {
    let start = ''
    const socket = connect(Number(port), hostname, () => socket.write(bytes, () => act?.(socket)))
    socket.setTimeout(30_000, () => socket.destroy(new Error('The server neither answered nor hung up')))
    socket.on('data', (chunk) => {
      start ||= chunk.toString('latin1', 0, 12)
    })
    socket.on('error', (error) => (error.code === 'ECONNRESET' ? resolve(start) : reject(error)))
    socket.on('close', () => resolve(start))
  })
}

function leavingDuring(path) {
  return async (client) => {
    const start = await overSocket(client, `GET ${path} HTTP/1.1\r\nHost: soak\r\n\r\n`, (socket) =>
      socket.once('data', () => socket.resetAndDestroy()),
    )
    assert.equal(start, 'HTTP/1.1 200')
  }
}

const UNFINISHED_UPLOAD = Buffer.concat([
  Buffer.from(
    `POST /upload HTTP/1.1\r\nHost: soak\r\nContent-Type: ${MULTIPART}\r\nContent-Length: 999999\r\n\r\n`,
  ),
  FILE_START,
  SPOOLED,
])

/** What well-behaved clients send. */
export const SOUND = [
  expecting(200, (n) => ({ path: `/things/${n}`, headers: { host: `site${n}.test` } })),
  expecting(200, (n) => ({ method: 'HEAD', path: `/things/${n}` })),
  expecting(302, (n) => ({ path: `/old/${n}` })),
  expecting(200, (n) => ({ path: `/search?q=word${n}&key${n}=1` })),
  expecting(200, (n) => ({ path: `/users/user${n}`, headers: { [`x-header-${n}`]: '1' } })),
  expecting(200, () => ({ path: '/products' })),
  expecting(200, (n, { cookie }) => ({ path: '/visit', headers: { cookie: `${cookie}; other${n}=1` } })),
  expecting(200, (n) => ({ path: `/static/small.txt?v=${n}` })),
  expecting(206, (n) => ({
    path: '/static/large.txt',
    headers: { range: `bytes=${n % 1e6}-${(n % 1e6) + 99}` },
  })),
  expecting(200, () => ({ path: '/stream/3/100' })),
  expecting(200, (n) =>
    post('/orders', 'application/json', JSON.stringify({ customer: `c${n}`, items: [n] })),
  ),
  expecting(200, (n) => post('/form', 'application/x-www-form-urlencoded', `name=ada&field${n}=1`)),
  expecting(200, (n) =>
    n % 7 === 0
      ? post('/upload', MULTIPART, SPOOLED_FORM)
      : post('/form', MULTIPART, fieldForm([[`f${n}`, '1']])),
  ),
]

/** What goes wrong, in the client or in the app. */
export const FAULTY = [
  expecting(404, (n) => ({ path: `/nowhere/${n}`, headers: { accept: `application/json, text/x-${n}` } })),
  expecting(404, (n) => ({ path: `/static/missing${n}.txt` })),
  expecting(405, (n) => ({ method: 'DELETE', path: `/things/${n}` })),
  expecting(403, () => ({ path: '/admin' })),
  expecting(400, (n) => ({ path: `/users/${n}%` })),
  expecting(400, (n) => post('/orders', 'application/json', `{"customer": ${n}`)),
  expecting(413, () => post('/orders', 'application/json', ' '.repeat(4097))),
  expecting(400, () => post('/upload', MULTIPART, SPOOLED_FORM.subarray(0, -100))),
  expecting(200, (n, { cookie }) => ({ path: '/visit', headers: { cookie: cookie + n } })),
  ...['before-hook', 'view', 'after-hook'].map((stage) =>
    expecting(500, (n) => failing(stage, `/users/user${n}`)),
  ),
  (client) => assert.rejects(ask(client.url, failing('stream', '/stream/3/100')), { code: 'ECONNRESET' }),
  async (client, n) => assert.equal(await overSocket(client, `NOT HTTP ${n}\r\n\r\n`), 'HTTP/1.1 400'),
  (client) => overSocket(client, 'GET /things/1 HTTP/1.1\r\nHo', (socket) => socket.resetAndDestroy()),
  (client) => overSocket(client, UNFINISHED_UPLOAD, (socket) => socket.end()),
  leavingDuring('/stream/1000000/16384'),
  leavingDuring('/static/large.txt'),
]
