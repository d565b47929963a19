import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { ClientDisconnected, g, makeResponse, request, sendFile } from 'ampoule'
import { describe, expect, test } from 'vitest'
import { gate } from '../support/gate.js'
import { rawConnection, rawRequest } from '../support/raw-http.js'
import { aborted, CLOSE, head, statuses } from '../toolkit/serving/apps.js'
import { FILE_PART, MULTIPART, site, upload } from './site.js'

const HALF_AN_UPLOAD = head('POST /', MULTIPART, 'Content-Length: 2000000') + FILE_PART + 'x'.repeat(1e6)
const LARGE = { 'large.bin': Buffer.alloc(40 * 2 ** 20) }

describe('a client that leaves', () => {
  test.each(['', 'GET /hea', 'GET /health HTTP/1.1\r\nHost: a\r\n', head('GET /health')])(
    'having sent %j does no harm',
    async (text) => {
      const server = await site(() => {})
      for (const leave of ['destroy', 'resetAndDestroy', 'end']) {
        const { socket, closed } = await rawConnection(server.port)
        await new Promise((resolve) => socket.write(text, resolve))
        socket[leave]()
        await closed
      }
      await server.expectUnharmed()
    },
  )

  test.each([
    ['bytes', 'text/plain', (given) => given.bytes()],
    ['JSON', 'application/json', (given) => given.json()],
    ['a form', 'application/x-www-form-urlencoded', (given) => given.form()],
    ['a stream', 'text/plain', (given) => given.stream.toArray()],
  ])('while its body is read as %s is no error', async (_, type, read) => {
    const server = await site((app) => app.post('/', async (_, given) => ({ read: await read(given) })))
    const client = await rawConnection(server.port)
    client.write(`${head('POST /', `Content-Type: ${type}`, 'Content-Length: 9')}123`)
    await expect.poll(() => server.counts.begun).toBe(1)
    client.socket.destroy()
    await server.expectUnharmed()
  })

  test('halfway through a file gives a ClientDisconnected to catch', async () => {
    const caught = gate()
    const server = await site((app) =>
      app.post('/', () =>
        request
          .files()
          .catch(caught.open)
          .then(() => ''),
      ),
    )
    const client = await rawConnection(server.port)
    client.write(HALF_AN_UPLOAD)
    await expect.poll(server.spooled).toHaveLength(2)
    client.socket.destroy()
    expect(await caught.opened).toBeInstanceOf(ClientDisconnected)
    await server.expectUnharmed()
  })

  test.each(['before', 'view', 'handler', 'after', 'first chunk'])(
    'during the %s stage aborts the signal',
    async (stage) => {
      const entered = gate()
      const pause = async (name) => {
        if (name !== stage || request.path !== '/') return
        entered.open()
        await aborted(request.signal)
      }
      const server = await site(
        (app, folder) => {
          app.beforeRequest(() => pause('before'))
          app.afterRequest(() => pause('after'))
          app.errorHandler(RangeError, () => pause('handler').then(() => sendFile(join(folder, 'large.bin'))))
          app.post('/', async () => {
            if (stage !== 'before') await request.files()
            await pause('view')
            if (stage === 'handler') throw new RangeError('To the handler.')
            if (stage !== 'first chunk') return sendFile(join(folder, 'large.bin'))
            return (async function* () {
              await pause(stage)
              yield 'late'
            })()
          })
        },
        { files: { 'large.bin': Buffer.alloc(2e6) } },
      )
      const client = await rawConnection(server.port)
      const body = `${FILE_PART}${'x'.repeat(stage === 'before' ? 9 : 1e6)}\r\n--XyZ--`
      client.write(head('POST /', MULTIPART, `Content-Length: ${body.length}`) + body)
      await entered.opened
      client.socket.destroy()
      await server.expectUnharmed()
    },
  )

  test('is no error in a view that gives up on the signal', async () => {
    const server = await site((app) => app.get('/', () => sleep(600_000, '', { signal: request.signal })))
    const client = await rawConnection(server.port)
    client.write(head('GET /'))
    await expect.poll(() => server.counts.begun).toBe(1)
    client.socket.destroy()
    await server.expectUnharmed()
  })

  test('during a download has the file closed', async () => {
    const server = await site((app, folder) => app.get('/', () => sendFile(join(folder, 'large.bin'))), {
      files: LARGE,
    })
    const client = await rawConnection(server.port)
    client.write(head('GET /'))
    await client.until(/200 OK/)
    client.socket.destroy()
    await server.expectUnharmed()
  })

  test.each([
    ['heeds the signal', (signal) => sleep(600_000, '', { signal }), 1],
    ['goes on yielding', () => sleep(5), 1],
    ['waits for ever', () => new Promise(() => {}), 0],
  ])('an event stream that %s has it aborted and torn down', async (_, wait, cleanUps) => {
    const seen = { cleanUps: 0 }
    const server = await site((app) =>
      app.get('/', async function* () {
        seen.signal = request.signal
        try {
          for (;;) {
            yield 'data: tick\n\n'
            await wait(seen.signal)
          }
        } finally {
          seen.cleanUps++
        }
      }),
    )
    const client = await rawConnection(server.port)
    client.write(head('GET /'))
    await client.until(/tick/)
    client.socket.destroy()
    await server.expectUnharmed()
    expect([seen.signal.aborted, seen.cleanUps]).toEqual([true, cleanUps])
  })
})

describe('a client that stalls', () => {
  test('in an upload gets a 408', async () => {
    const server = await site((app) => app.post('/', () => request.files().then(() => '')), {
      bodyTimeout: 0.3,
    })
    expect(statuses(await rawRequest(server.port, HALF_AN_UPLOAD))).toEqual([408])
    await server.expectUnharmed()
  })

  test.each(['/stream', '/file'])('in reading %s holds little memory, and is dropped', async (path) => {
    let held: number
    const server = await site(
      (app, folder) => {
        const kept = []
        app.get('/file', () => sendFile(join(folder, 'large.bin')))
        app.get('/stream', function* () {
          for (;;) yield kept[kept.push(Buffer.alloc(65_536)) - 1]
        })
        app.teardownRequest(() => {
          held ??= process.memoryUsage().arrayBuffers - before
        })
      },
      { files: LARGE, sendTimeout: 0.3 },
    )
    const before = process.memoryUsage().arrayBuffers
    const client = await rawConnection(server.port)
    client.socket.pause()
    client.write(head(`GET ${path}`))
    await expect.poll(() => server.counts.tornDown).toBe(1)
    expect(held).toBeLessThan(24 * 2 ** 20)
    client.socket.destroy()
    await server.expectUnharmed()
  })
})

describe('a body', () => {
  test.each([
    ['none', () => {}],
    [
      'part',
      async () => {
        for await (const _ of request.stream) break
      },
    ],
  ])('of which the view reads %s leaves the connection fit for a GET', async (_, read) => {
    const server = await site((app) =>
      app.post('/', async () => {
        await read()
        return 'ok'
      }),
    )
    const post = head('POST /', 'Content-Length: 524288') + 'x'.repeat(524_288)
    expect(statuses(await rawRequest(server.port, post + head('GET /health', CLOSE)))).toEqual([200, 200])
    await server.expectUnharmed()
  })

  test.each([
    ['a length', ['Content-Length: 9000000'], '', ''],
    ['a length, on a connection that closes', ['Content-Length: 9000000', CLOSE], '', ''],
    ['no length', ['Transfer-Encoding: chunked'], `${(9e6).toString(16)}\r\n`, '\r\n0\r\n\r\n'],
  ])('over the limit with %s gets a 413, and no reset', async (_, headers, opening, ending) => {
    const server = await site((app) => app.post('/', () => request.bytes()), {
      config: { MAX_CONTENT_LENGTH: 1000 },
    })
    const client = await rawConnection(server.port)
    client.socket.pause()
    await new Promise((resolve) =>
      client.socket.write(head('POST /', ...headers) + opening + 'x'.repeat(9e6) + ending, resolve),
    )
    client.socket.resume()
    expect([statuses(await client.until(/\r\n\r\n/)), client.error]).toEqual([[413], undefined])
    client.socket.destroy()
    await server.expectUnharmed()
  })

  test('that a hook has read as bytes is still JSON or a form for the view', async () => {
    const server = await site((app) => {
      app.beforeRequest(async () => {
        g.length = (await request.bytes()).length
      })
      app.post('/', async () => [
        g.length,
        request.isJson ? await request.json() : (await request.form()).toObject(),
      ])
    })
    const post = async (body, headers) => (await fetch(server.url, { method: 'POST', body, headers })).json()
    expect(await post('{"a":1}', { 'Content-Type': 'application/json' })).toEqual([7, { a: 1 }])
    expect(await post(new URLSearchParams({ a: 'b' }))).toEqual([3, { a: 'b' }])
    await server.expectUnharmed()
  })

  test('that is absent from a DELETE with a JSON type is not missed', async () => {
    const server = await site((app) => app.delete('/', () => 'gone'))
    expect(await rawRequest(server.port, head('DELETE /', 'Content-Type: application/json', CLOSE))).toMatch(
      /gone$/,
    )
  })

  test('that has been read does not abort the signal of a view that waits', async () => {
    const server = await site((app) =>
      app.post('/', async () => {
        const { signal } = request
        return [await request.text(), await sleep(50), signal.aborted]
      }),
    )
    expect(await (await fetch(server.url, { method: 'POST', body: 'a' })).json()).toEqual(['a', null, false])
  })
})

test('overlapping requests each keep their context and their upload while they stream', async () => {
  const server = await site((app) =>
    app.post('/', async () => {
      g.id = request.args.get('id')
      const file = (await request.files()).get('file')
      return (async function* () {
        yield `<${g.id}>`
        yield* file.stream()
        yield `</${g.id}>`
      })()
    }),
  )
  const clients = await Promise.all(
    ['a', 'b'].map(async (id) => {
      const client = await rawConnection(server.port)
      const body = `${FILE_PART}${id.repeat(6e5)}\r\n--XyZ--`
      client.write(
        `POST /?id=${id} HTTP/1.0\r\n${MULTIPART}\r\nContent-Length: ${body.length}\r\n\r\n${body.slice(0, 4e5)}`,
      )
      return Object.assign(client, { id, rest: body.slice(4e5) })
    }),
  )
  await expect.poll(server.spooled).toHaveLength(4)
  for (const client of clients) client.write(client.rest)
  for (const client of clients) {
    await client.closed
    expect(client.received.endsWith(`\r\n\r\n<${client.id}>${client.id.repeat(6e5)}</${client.id}>`)).toBe(
      true,
    )
  }
  await server.expectUnharmed()
})

test("a route's time-out gives a 503 and aborts the signal, even during an upload", async () => {
  let signal: AbortSignal
  const server = await site((app) =>
    app.post('/', { timeout: 0.3 }, async () => {
      signal = request.signal
      return makeResponse(`${(await request.files()).size}`)
    }),
  )
  const client = await rawConnection(server.port)
  client.write(HALF_AN_UPLOAD)
  expect([statuses(await client.until(/\r\n\r\n/)), signal.reason.name]).toEqual([[503], 'TimeoutError'])
  client.socket.destroy()
  await server.expectUnharmed()
})

test.each(['missing', 'small.txt'])('a spool folder that is %s gives a 500 that says why', async (name) => {
  const server = await site((app, folder) => {
    app.config.SPOOL_FOLDER = join(folder, name)
    app.post('/', () => request.files().then(() => ''))
  })
  expect((await fetch(server.url, upload(Buffer.alloc(2e6)))).status).toBe(500)
  expect(server.log[0].err.message).toContain('The spool folder must exist')
  await server.expectUnharmed(1)
})
