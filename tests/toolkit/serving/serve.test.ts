import { once } from 'node:events'
import { existsSync, linkSync, readFileSync, statSync } from 'node:fs'
import { get } from 'node:http'
import { createServer, Server } from 'node:net'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { serve } from '@ampoule/toolkit'
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { fileTree } from '../../support/file-tree.js'
import { gate } from '../../support/gate.js'
import { rawConnection } from '../../support/raw-http.js'
import { counted, endless } from '../../support/streams.js'
import { aborted, answer, bodyOf, byPath, echo, head, spyOnConsole, start, statuses } from './apps.js'

afterEach(() => {
  vi.unstubAllEnvs()
  vi.restoreAllMocks()
})

function traced(wsgiApp = answer('ok')) {
  const trace = []
  const note = (step) => () => sleep(1).then(() => trace.push(step))
  return { trace, wsgiApp, startup: note('startup'), shutdown: note('shutdown') }
}

describe('the address', () => {
  test('is PORT unless a port is given', async () => {
    const first = await start(echo)
    vi.stubEnv('PORT', `${first.port}`)
    expect((await start(echo)).port).not.toBe(first.port)
    await expect(serve(echo)).rejects.toMatchObject({ code: 'EADDRINUSE', port: first.port })
    expect(first).toMatchObject({ url: `http://127.0.0.1:${first.port}`, isWorker: false })
  })

  test('is 127.0.0.1:5000 by default', async () => {
    vi.stubEnv('PORT', '')
    const listen = vi.spyOn(Server.prototype, 'listen').mockImplementation(() => {
      throw new Error('Not for real.')
    })
    await expect(serve(echo)).rejects.toThrow('Not for real.')
    expect(listen).toHaveBeenCalledWith({ host: '127.0.0.1', port: 5000 })
  })

  test.each(['http', '80.5', '-1', '65536', '0x50', ' '])('is not PORT=%j', async (value) => {
    vi.stubEnv('PORT', value)
    await expect(serve(echo)).rejects.toThrow(`PORT must be a whole number from 0 to 65535, not '${value}'`)
  })

  test.each([
    [{ port: 1.5 }, /port must be/],
    [{ port: 0, socket: 'a' }, /either a socket/],
    [{ socket: 'a'.repeat(200) }, /socket must be a path/],
    [{ workers: 0 }, /workers must be/],
    [{ key: 'k' }, /both a key and a cert/],
  ])('%j is refused before start-up', async (options, message) => {
    const app = traced()
    await expect(serve(app, options)).rejects.toThrow(message)
    expect(app.trace).toEqual([])
  })

  test('still answers after a failure to accept', async () => {
    const printed = spyOnConsole()
    const listen = vi.spyOn(Server.prototype, 'listen')
    const { url } = await start(echo)
    listen.mock.contexts[0].emit('error', new Error('accept EMFILE'))
    expect(printed).toHaveBeenCalledWith(expect.stringContaining('EMFILE'))
    expect((await fetch(url)).status).toBe(200)
  })
})

describe('a Unix socket', () => {
  const ask = async (socketPath) => text((await once(get({ socketPath, agent: false }), 'response'))[0])

  test('is served with its mode, is not taken while live, and is removed', async () => {
    const socket = join(fileTree(), 'app.sock')
    const server = await serve(answer('first'), { socket, socketMode: 0o660 })
    await expect(serve(echo, { socket })).rejects.toMatchObject({ code: 'EADDRINUSE' })
    expect([server.url, await ask(socket), statSync(socket).mode & 0o777]).toEqual([
      `unix:${socket}`,
      'first',
      0o660,
    ])
    await server.close()
    expect(existsSync(socket)).toBe(false)
  })

  test('replaces a stale one', async () => {
    const folder = fileTree()
    const socket = join(folder, 'app.sock')
    const dead = createServer().listen(join(folder, 'dead.sock'))
    await once(dead, 'listening')
    linkSync(join(folder, 'dead.sock'), socket)
    dead.close()
    onTestFinished((await serve(answer('new'), { socket })).close)
    expect(await ask(socket)).toBe('new')
  })

  test('leaves another kind of file alone, and no socket if its mode is bad', async () => {
    const socket = join(fileTree({ data: 'precious' }), 'data')
    await expect(serve(echo, { socket })).rejects.toThrow('is not a socket')
    await expect(serve(echo, { socket: `${socket}2`, socketMode: -1 })).rejects.toThrow('mode')
    expect([readFileSync(socket, 'utf8'), existsSync(`${socket}2`)]).toEqual(['precious', false])
  })
})

describe('start-up', () => {
  test('that fails rejects', async () => {
    await expect(
      serve({ wsgiApp: echo, startup: () => Promise.reject(new Error('boom')) }, { port: 0 }),
    ).rejects.toThrow('boom')
  })

  test('is undone if the port is busy', async () => {
    const app = traced()
    await expect(serve(app, { port: (await start(echo)).port })).rejects.toThrow('EADDRINUSE')
    expect(app.trace).toEqual(['startup', 'shutdown'])
  })
})

describe('close', () => {
  test('refuses new connections, finishes requests and their clean-up, then runs shutdown once', async () => {
    const entered = gate()
    const finish = gate()
    const app = traced(
      answer(({ connection }) => {
        connection.onClose(() => sleep(80).then(() => app.trace.push('clean-up')))
        entered.open()
        return finish.opened
      }),
    )
    const server = await start(app, { shutdownTimeout: 600 })
    const answering = fetch(server.url)
    await entered.opened
    const closing = Promise.all([server.close(), server.close()])
    await expect(rawConnection(server.port)).rejects.toThrow('ECONNREFUSED')
    finish.open('done')
    const response = await answering
    expect([await response.text(), response.headers.get('connection')]).toEqual(['done', 'close'])
    await closing
    expect(app.trace).toEqual(['startup', 'clean-up', 'shutdown'])
  })

  test('does not wait for idle or silent connections, nor for streams that heed `closing`', async () => {
    const events = answer(async function* ({ connection }) {
      yield 'hello'
      await aborted(connection.closing)
      yield 'bye'
    })
    const server = await start(byPath({ '/events': events }), { shutdownTimeout: 600 })
    const [silent, idle, listener] = await Promise.all([1, 2, 3].map(() => rawConnection(server.port)))
    idle.write(head('GET /'))
    listener.write(head('GET /events'))
    await Promise.all([idle.until(/ok$/), listener.until(/hello/)])
    await Promise.all([server.close(), silent.closed, idle.closed, listener.closed])
    expect(listener.received).toMatch(/bye\r\n0\r\n\r\n$/)
  })

  test('answers a request that was on its way over an idle connection', async () => {
    const server = await start(answer('ok'))
    const client = await rawConnection(server.port)
    client.write(head('GET /'))
    await client.until(/ok$/)
    server.close()
    client.write(head('GET /'))
    await client.closed
    expect(statuses(client.received)).toEqual([200, 200])
  })

  test('lets a slow reader have the end of its response', async () => {
    let asked = 0
    const server = await start(
      answer(() => {
        asked++
        return Buffer.alloc(250_000)
      }),
      { shutdownTimeout: 600 },
    )
    const client = await rawConnection(server.port)
    client.socket.pause()
    client.write(head('GET /').repeat(60))
    await expect.poll(() => asked).toBe(60)
    const closing = server.close()
    await sleep(150)
    client.socket.resume()
    await Promise.all([closing, client.closed])
    expect([
      statuses(client.received).length,
      bodyOf(client.received.slice(client.received.lastIndexOf('HTTP'))).length,
    ]).toEqual([60, 250_000])
  })

  test('cuts off at the deadline, closes bodies, and gives up on an app that never returns', async () => {
    const body = counted(endless())
    const stuck = gate()
    const app = traced(byPath({ '/': answer(body), '/stuck': () => new Promise(() => stuck.open()) }))
    const server = await start(app, { shutdownTimeout: 0.05 })
    const response = await fetch(server.url)
    const failed = fetch(`${server.url}/stuck`).catch(() => 'cut')
    await stuck.opened
    await server.close()
    expect([await failed, body.closed, app.trace.at(-1)]).toEqual(['cut', 1, 'shutdown'])
    await expect(response.arrayBuffer()).rejects.toThrow()
  })
})

describe('signals', () => {
  async function signalled(app) {
    const exit = vi.spyOn(process, 'exit').mockImplementation(() => {})
    const before = process.listeners('SIGTERM')
    const server = await serve(app, { port: 0, signals: true })
    onTestFinished(() => server.close().catch(() => {}))
    return { server, exit, send: process.listeners('SIGTERM').find((listener) => !before.includes(listener)) }
  }

  test('are left alone by default, and once the server has closed', async () => {
    const before = process.listenerCount('SIGINT')
    await start(echo)
    const { server } = await signalled(echo)
    expect(process.listenerCount('SIGINT')).toBe(before + 1)
    await server.close()
    expect(process.listenerCount('SIGINT')).toBe(before)
  })

  test('exit with 0 after shutdown, and at once the second time', async () => {
    const app = traced()
    const { exit, send } = await signalled(app)
    send('SIGTERM')
    send('SIGINT')
    expect(exit.mock.calls).toEqual([[130]])
    await expect.poll(() => exit.mock.calls).toEqual([[130], [0]])
    expect(app.trace).toEqual(['startup', 'shutdown'])
  })

  test('exit with 1 if shutdown fails', async () => {
    spyOnConsole()
    const { exit, send } = await signalled({
      wsgiApp: echo,
      shutdown: () => Promise.reject(new Error('boom')),
    })
    send('SIGTERM')
    await expect.poll(() => exit.mock.calls).toEqual([[1]])
  })

  test('wait for every server of the process', async () => {
    const finish = gate()
    const quick = traced()
    const first = await signalled(quick)
    const second = await signalled({ wsgiApp: echo, shutdown: () => finish.opened })
    first.send('SIGTERM')
    second.send('SIGTERM')
    await expect.poll(() => quick.trace).toContain('shutdown')
    await sleep(20)
    expect(second.exit).not.toHaveBeenCalled()
    finish.open()
    await expect.poll(() => second.exit.mock.calls[0]).toEqual([0])
  })
})
