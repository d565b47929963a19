// The test's own process is the primary, as in workers.test.ts.

import cluster from 'node:cluster'
import { once } from 'node:events'
import { connect } from 'node:http2'
import { connect as connectTcp } from 'node:net'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { connect as connectTls } from 'node:tls'
import { serve } from '@ampoule/toolkit'
import { expect, onTestFinished, test, vi } from 'vitest'
import { project } from '../../support/command.js'
import { rawConnection, rawRequest } from '../../support/raw-http.js'
import { bodyOf, CLOSE, echo, head, spyOnConsole } from './apps.js'
import { makeCertificate } from './certificate.js'

vi.setConfig({ testTimeout: 90_000 })

async function primary(options, execArgv = []) {
  const source = `import { serve } from 'ampoule/toolkit'
let aborted = 0
await serve(async ({ pathInfo, queryString, connection }, startResponse) => {
  startResponse(200, [])
  if (pathInfo === '/block') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Number(queryString))
  if (pathInfo === '/loop') for (;;) await null
  if (pathInfo === '/aborted') return String(aborted)
  if (pathInfo !== '/wait') return String(process.pid)
  connection.signal.addEventListener('abort', () => aborted++)
  return (async function* () { yield 'a'; await new Promise(() => {}) })()
}, ${JSON.stringify(options)})`
  cluster.setupPrimary({
    exec: join(project({ 'server.js': source }), 'server.js'),
    execArgv,
    args: [],
    silent: true,
  })
  const server = await serve(echo, { port: 0, ...options })
  onTestFinished(() => server.close().catch(() => {}))
  const port = Number(new URL(server.url).port)
  return {
    url: server.url,
    port,
    get: async (path) => bodyOf(await rawRequest(port, head(`GET ${path}`, CLOSE))),
  }
}

test('a worker that is stuck in a loop is logged, killed and replaced', async () => {
  const printed = spyOnConsole()
  const { get } = await primary({ workers: 1, workerTimeout: 1 })
  const first = await get('/')
  const stuck = get('/loop')
  expect(await stuck).toBe('')
  expect(await get('/')).toMatch(new RegExp(`^(?!${first}$)\\d+$`))
  expect(printed.mock.calls).toEqual([
    [`Worker ${first} was blocked for 1 s (workerTimeout), and was killed. Another starts in 0.1 s.`],
  ])
})

test.each([
  ['workerTimeout is 0', 0, []],
  ['a debugger can attach', 0.1, ['--inspect=127.0.0.1:0']],
])('a blocked worker is spared if %s', async (_, workerTimeout, execArgv) => {
  // node:cluster would give the worker a fixed port.
  cluster.setupPrimary({ inspectPort: 0 })
  const { get } = await primary({ workers: 1, workerTimeout }, execArgv)
  expect(await get('/block?600')).toMatch(/^\d+$/)
})

test('a worker that was suspended is spared, and so is one whose primary stood still too', async () => {
  const { get } = await primary({ workers: 1, workerTimeout: 1 })
  const pid = await get('/')
  process.kill(Number(pid), 'SIGSTOP')
  await sleep(1900)
  process.kill(Number(pid), 'SIGCONT')
  const client = await get('/')
  const blocked = get('/block?1900')
  await sleep(50)
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1900)
  expect([client, await blocked]).toEqual([pid, pid])
})

test('maxConnections counts for each worker, and a connection is dropped only when all are full', async () => {
  const printed = spyOnConsole()
  const { port, get } = await primary({ workers: 2, maxConnections: 2 })
  const open = async () => {
    const client = await rawConnection(port)
    client.write(head('GET /'))
    return Object.assign(client, { pid: bodyOf(await client.until(/\r\n\r\n\d+/)) })
  }
  const clients = [await open(), await open(), await open(), await open()]
  expect(new Set(clients.map(({ pid }) => pid))).toEqual(
    new Set(Object.values(cluster.workers).map(({ process }) => `${process.pid}`)),
  )
  expect([await get('/'), await get('/')]).toEqual(['', ''])
  expect(printed.mock.calls).toEqual([[expect.stringContaining('maxConnections (2)')]])
  clients[3].socket.destroy()
  await expect.poll(() => get('/')).toBe(clients[3].pid)
})

test.each([
  ['in the clear', false],
  ['over TLS', true],
])('the signal aborts when a client of HTTP/2 %s leaves a worker', async (_, isSecure) => {
  const { key, cert } = makeCertificate()
  const tls = isSecure ? { key: String(key), cert: String(cert) } : undefined
  const { url, port } = await primary({ workers: 1, http2: true, tls, shutdownTimeout: 0 })
  const socket = isSecure
    ? connectTls({ port, host: '127.0.0.1', ca: cert, ALPNProtocols: ['h2'] })
    : connectTcp(port, '127.0.0.1')
  const leaving = connect(url, { createConnection: () => socket }).on('error', () => {})
  await once(
    leaving.request({ ':path': '/wait' }).on('error', () => {}),
    'data',
  )
  await sleep(50)
  socket.end()
  const session = connect(url, { ca: cert })
  const aborted = async () => String(await session.request({ ':path': '/aborted' }).toArray())
  await expect.poll(aborted).toBe('1')
  for (const each of [session, leaving]) each.destroy()
})
