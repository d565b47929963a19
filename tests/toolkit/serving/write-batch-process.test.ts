import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { connect } from 'node:net'
import { text } from 'node:stream/consumers'
import { connect as connectTls } from 'node:tls'
import { expect, test } from 'vitest'
import { project, startNode } from '../../support/command.js'
import { makeCertificate } from './certificate.js'

const get = (path, close = false) =>
  `GET ${path} HTTP/1.1\r\nHost: localhost\r\n${close ? 'Connection: close\r\n' : ''}\r\n`

/** Starts a process that serves each path as its own answer, on a clock that stands still. */
async function startProcess({ first = '', last = '', options = {} }) {
  const source = `${first}
performance.now = () => 0
const { serve } = await import('ampoule/toolkit')
let count = 0
const app = ({ pathInfo }, startResponse) => {
  if (pathInfo !== '/ready' && ++count === 4) { ${last} }
  startResponse(200, [])
  return pathInfo
}
console.log('Running on', (await serve(app, ${JSON.stringify({ ...options, port: 0 })})).url)`
  const server = startNode(project({ 'server.js': source }), ['server.js'])
  const port = Number(new URL(await server.url()).port)
  /** Keeps the server still while `send` runs, so that it finds all that was sent in one turn. */
  async function pausedFor(send) {
    server.child.kill('SIGSTOP')
    await expect.poll(() => readFileSync(`/proc/${server.child.pid}/stat`, 'utf8')).toContain(') T ')
    await send()
    server.child.kill('SIGCONT')
  }
  return { port, pausedFor }
}

/** Sends a request through each socket's `write` or `end`, and gives how many are answered. */
async function answeredInOneTurn({ pausedFor }, sockets, method) {
  for (const socket of sockets) socket.write(get('/ready'))
  await Promise.all(sockets.map((socket) => once(socket, 'data')))
  const answers = sockets.map((socket) => text(socket))
  const send = (socket) => new Promise((resolve) => socket[method](get('/a', method === 'write'), resolve))
  await pausedFor(() => Promise.all(sockets.map(send)))
  return (await Promise.all(answers)).filter((answer) => answer.endsWith('/a')).length
}

const plainSockets = ({ port }, length) => Array.from({ length }, () => connect(port, '127.0.0.1'))

test('TLS clients that close their sending side get their responses', async () => {
  const { key, cert } = makeCertificate()
  const server = await startProcess({ options: { key: String(key), cert: String(cert) } })
  const sockets = [1, 2, 3].map(() => connectTls({ port: server.port, host: '127.0.0.1', ca: cert }))
  expect(await answeredInOneTurn(server, sockets, 'end')).toBe(3)
})

test.each([
  ['exits', 'process.exit()', 3],
  ['crashes', "Promise.reject(new Error('Nothing catches this.'))", 4],
])('a process that %s in its fourth request writes the finished responses', async (_, last, finished) => {
  const server = await startProcess({ last })
  expect(await answeredInOneTurn(server, plainSockets(server, 4), 'write')).toBe(finished)
})

test('fake timers do not stop a burst, even if they are on before the import', async () => {
  const first = "process.getBuiltinModule('node:test').mock.timers.enable({ apis: ['setImmediate'] })"
  const server = await startProcess({ first })
  expect(await answeredInOneTurn(server, plainSockets(server, 3), 'write')).toBe(3)
})
