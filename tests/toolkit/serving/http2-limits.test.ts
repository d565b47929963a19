import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { once } from 'node:events'
import { connect } from 'node:http2'
import { connect as connectTcp } from 'node:net'
import { Duplex } from 'node:stream'
import { text } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { connect as connectTls } from 'node:tls'
import { describe, expect, onTestFinished, test } from 'vitest'
import { counted, endless } from '../../support/streams.js'
import { answer, byPath, echo, start } from './apps.js'
import { makeCertificate } from './certificate.js'

const tls = makeCertificate()
const ignore = () => {}

describe.each([
  ['over TLS', { tls }],
  ['in the clear', {}],
])('an HTTP/2 connection %s', (_, security) => {
  /** A session that writes to a real socket, and hears the server only after `listen()`. It never hangs up itself. */
  async function open(app, options) {
    const { url, port } = await start(app, { http2: true, ...security, ...options })
    const accepted = []
    const note = ({ socket }) => accepted.push(socket)
    subscribe('net.server.socket', note)
    const address = { port, host: '127.0.0.1', allowHalfOpen: true }
    const socket = security.tls
      ? connectTls({ ...address, ca: tls.cert, ALPNProtocols: ['h2'] })
      : connectTcp(address)
    socket.on('error', ignore)
    await once(socket, security.tls ? 'secureConnect' : 'connect')
    const wire = new Duplex({ read: ignore, write: (bytes, _encoding, done) => socket.write(bytes, done) })
    const session = connect(url, { createConnection: () => wire, settings: { initialWindowSize: 2 ** 30 } })
    onTestFinished(() => {
      unsubscribe('net.server.socket', note)
      session.destroy()
      socket.destroy()
    })
    await once(session.on('error', ignore), 'connect')
    session.setLocalWindowSize(2 ** 30)
    return {
      session,
      socket,
      send: (headers = {}) => session.request(headers).on('error', ignore),
      listen: () => socket.on('data', (bytes) => wire.push(bytes)),
      closedByServer: () => accepted.map((one) => one.destroyed),
    }
  }

  test.each([0, 0.5])(
    'is dropped if the client stops reading, with a keepAliveTimeout of %d',
    async (keepAliveTimeout) => {
      const body = counted(endless())
      const { send, closedByServer } = await open(answer(body), { sendTimeout: 0.2, keepAliveTimeout })
      send()
      await expect.poll(() => [body.closed, closedByServer()]).toEqual([1, [true]])
    },
  )

  test('is dropped if the client says GOAWAY and never hangs up', async () => {
    const { session, send, listen, closedByServer } = await open(answer('ok'), { sendTimeout: 0.2 })
    listen()
    expect(await text(send())).toBe('ok')
    session.goaway()
    await expect.poll(closedByServer).toEqual([true])
  })

  test('is freed, with its other streams, when the client leaves after a malformed request', async () => {
    const body = counted(
      (async function* () {
        for (;;) yield await sleep(20, 'tick')
      })(),
    )
    const { socket, send, listen, closedByServer } = await open(
      byPath({ '/events': answer(body), '/upload': echo }),
      { sendTimeout: 0.2, bodyTimeout: 0.5 },
    )
    listen()
    await once(send({ ':path': '/events' }), 'data')
    const upload = send({ ':method': 'POST', ':path': '/upload', 'content-length': '9' })
    upload.write('abc')
    await sleep(50)
    await once(upload.end().resume(), 'finish')
    await sleep(50)
    socket.destroy()
    await expect.poll(() => [body.closed, closedByServer()]).toEqual([1, [true]])
  })

  test('is kept while its app has nothing to send', async () => {
    const quiet = answer(async function* () {
      yield 'a'
      yield await sleep(600, 'b')
    })
    const { send, listen, closedByServer } = await open(quiet, { sendTimeout: 0.1 })
    listen()
    expect([await text(send()), closedByServer()]).toEqual(['ab', [false]])
  })
})
