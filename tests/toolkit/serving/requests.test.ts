import { once } from 'node:events'
import { describe, expect, test } from 'vitest'
import { WebSocket, WebSocketServer } from 'ws'
import { gate } from '../../support/gate.js'
import { rawConnection, rawRequest } from '../../support/raw-http.js'
import { counted } from '../../support/streams.js'
import { answer, bodyOf, byPath, CLOSE, echo, head, readInput, start, statuses } from './apps.js'

const mirror = answer(({ input, connection, ...rest }) => JSON.stringify(rest))
const environFor = async (text) => JSON.parse(bodyOf(await rawRequest((await start(mirror)).port, text)))

describe('the environ', () => {
  test('describes the request, with repeated headers joined', async () => {
    const lines = [
      'Cookie: a=1',
      'Cookie: b=2',
      'Referer: x',
      'Referer: y',
      'Set-Cookie: c',
      'Set-Cookie: d',
      CLOSE,
    ]
    expect(await environFor(head('PUT /a%20b?c=%20', ...lines))).toEqual({
      method: 'PUT',
      scheme: 'http',
      host: 'localhost',
      scriptName: '',
      pathInfo: '/a%20b',
      queryString: 'c=%20',
      remoteAddr: '127.0.0.1',
      protocol: 'HTTP/1.1',
      headers: {
        host: 'localhost',
        cookie: 'a=1; b=2',
        referer: 'x, y',
        'set-cookie': 'c, d',
        connection: 'close',
      },
    })
  })

  test.each([
    ['//shop/cart', 'localhost', '//shop/cart', ''],
    ['/a/../b?x?y', 'localhost', '/a/../b', 'x?y'],
    ['/a?b#c', 'localhost', '/a', 'b'],
    ['/30%', 'localhost', '/30%', ''],
    ['http://shop.test:81/a?b', 'shop.test:81', '/a', 'b'],
    ['HTTPS://shop.test?b', 'shop.test', '/', 'b'],
  ])('reads the target %s', async (target, host, pathInfo, queryString) => {
    const expected = { scheme: 'http', host, pathInfo, queryString, headers: { host } }
    expect(await environFor(head(`GET ${target}`, CLOSE))).toMatchObject(expected)
  })

  test('has the local address as the host of an HTTP/1.0 request that names none', async () => {
    expect(await environFor('GET / HTTP/1.0\r\n\r\n')).toMatchObject({
      protocol: 'HTTP/1.0',
      host: expect.stringMatching(/^127\.0\.0\.1:\d+$/),
    })
  })

  test('drops no header of very many', async () => {
    const environ = await environFor(head('GET /', ...Array(2500).fill('a:'), 'Last: 1', CLOSE))
    expect(environ.headers.last).toBe('1')
  })

  test.each([
    [head('OPTIONS *', CLOSE), 204],
    [head('GET *', CLOSE), 400],
    [head('GET ftp://shop.test/a', CLOSE), 400],
    [head('GET http://user@shop.test/', CLOSE), 400],
    [head('CONNECT shop.test:443'), 400],
    [head('GET /', 'Host: other', CLOSE), 400],
    ['GET / HTTP/1.1\r\nConnection: close\r\n\r\n', 400],
    ['GET / HTTP/1.1\r\nHost: a/b\r\nConnection: close\r\n\r\n', 400],
    [`${head('POST /', 'Transfer-Encoding: gzip, chunked')}0\r\n\r\n`, 400],
    ['POST / HTTP/1.0\r\nConnection: keep-alive\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n', 400],
    [head('GET /', 'Expect: magic', CLOSE), 417],
  ])('is never made for %j', async (text, status) => {
    const { port, errors } = await start(() => {
      throw new Error('The app was called.')
    })
    expect([statuses(await rawRequest(port, text)), errors]).toEqual([[status], []])
  })
})

describe('the input', () => {
  test('is whole for a slow reader of a large body', async () => {
    const body = Buffer.from(Array.from({ length: 2 ** 21 }, (_, n) => n % 251))
    const { url } = await start(
      answer(async ({ input }) => {
        const chunks = []
        for await (const chunk of input) {
          if (chunks.push(chunk) === 1) await new Promise((resolve) => setTimeout(resolve, 50))
        }
        return Buffer.concat(chunks)
      }),
    )
    const response = await fetch(url, { method: 'POST', body })
    expect(body.equals(Buffer.from(await response.arrayBuffer()))).toBe(true)
  })

  test('refuses a second reader at the same time, and any after the response', async () => {
    const seen = []
    const { port } = await start(
      answer(async ({ input }) => {
        const iterator = input[Symbol.asyncIterator]()
        iterator.next().catch((error) => seen.push(error.message))
        return iterator.next().catch((error) => error.message)
      }),
    )
    expect(await rawRequest(port, head('POST /', 'Content-Length: 1', CLOSE))).toContain('two places at once')
    expect(seen).toEqual([expect.stringContaining('The response has ended')])
  })

  test.each([
    ['during', false],
    ['before', true],
  ])('throws ClientDisconnected if the client leaves %s the read', async (_, waits) => {
    const entered = gate()
    const failed = gate()
    const { port } = await start(
      answer(async (environ) => {
        entered.open()
        if (waits) await once(environ.connection.signal, 'abort')
        return readInput(environ).catch(failed.open)
      }),
    )
    const client = await rawConnection(port)
    client.write(`${head('POST /', 'Content-Length: 9')}abc`)
    await entered.opened
    client.socket.destroy()
    expect((await failed.opened).constructor.name).toBe('ClientDisconnected')
  })

  test('left unread does not reset a connection that closes, however much is still to come', async () => {
    const { port } = await start(answer(['no'], 413))
    const client = await rawConnection(port)
    client.socket.pause()
    await new Promise((resolve) =>
      client.socket.write(head('POST /', 'Content-Length: 20000000', CLOSE) + 'x'.repeat(2e7), resolve),
    )
    client.socket.resume()
    await client.closed
    expect([bodyOf(client.received), client.error]).toEqual(['2\r\nno\r\n0\r\n\r\n', undefined])
  })
})

describe('Expect: 100-continue', () => {
  const asking = head('POST /', 'Content-Length: 2', 'Expect: 100-continue')

  test('is granted when the app reads', async () => {
    const client = await rawConnection((await start(echo)).port)
    client.write(asking)
    expect(await client.until(/\r\n\r\n/)).toBe('HTTP/1.1 100 Continue\r\n\r\n')
    client.write('hi')
    expect(statuses(await client.until(/hi$/))).toEqual([100, 200])
  })

  test('is not granted otherwise: the response ends, and so does the connection', async () => {
    const text = await rawRequest((await start(answer(['no'], 401))).port, asking)
    expect([statuses(text), bodyOf(text)]).toEqual([[401], '2\r\nno\r\n0\r\n\r\n'])
  })
})

describe('an offer of another protocol', () => {
  const H2C = ['Connection: Upgrade, HTTP2-Settings', 'Upgrade: h2c', 'HTTP2-Settings: AAMAAABk']

  test.each([
    [head('GET /', ...H2C), ''],
    [`${head('POST /', ...H2C, 'Content-Length: 4')}body`, 'body'],
    [`${head('POST /', ...H2C, 'Transfer-Encoding: chunked')}4\r\nbody\r\n0\r\n\r\n`, 'body'],
    [`${head('GET /', 'Connection: Upgrade', 'Upgrade: websocket', 'Content-Length: 4')}body`, 'body'],
  ])('is ignored in %j, and the next request is answered', async (text, body) => {
    const received = await rawRequest((await start(echo)).port, text + head('GET /', CLOSE))
    expect(statuses(received)).toEqual([200, 200])
    expect(bodyOf(received)).toMatch(new RegExp(`^${body}HTTP`))
  })

  test('leaves no listener behind on a connection that makes many', async () => {
    const warnings = []
    const note = (warning) => warnings.push(warning)
    process.on('warning', note)
    const text = await rawRequest(
      (await start(echo)).port,
      head('GET /', ...H2C).repeat(40) + head('GET /', CLOSE),
    )
    process.off('warning', note)
    expect([statuses(text).length, warnings]).toEqual([41, []])
  })

  test('waits behind a large response that is still being sent', async () => {
    const { port } = await start(byPath({ '/large': answer(Array(40).fill('x'.repeat(100_000))) }))
    const text = await rawRequest(port, head('GET /large') + head('GET /', ...H2C) + head('GET /', CLOSE))
    expect(statuses(text)).toEqual([200, 200, 200])
  })
})

describe('a WebSocket handshake', () => {
  const handshake = head('GET /', 'Connection: Upgrade', 'Upgrade: WebSocket')
  const accepting = (takeOver, body = '', headers = []) =>
    answer(
      ({ connection }) => {
        connection.upgrade.accept(takeOver)
        return body
      },
      101,
      headers,
    )

  test('hands over the socket, and closes the body once the new protocol is done', async () => {
    const body = counted([])
    const sockets = new WebSocketServer({ noServer: true })
    const { url } = await start(
      accepting(async ({ request, socket, head }) => {
        const peer = await new Promise((resolve) => sockets.handleUpgrade(request, socket, head, resolve))
        await once(
          peer.on('message', (data) => peer.send(`${data}!`)),
          'close',
        )
      }, body),
    )
    const client = new WebSocket(url)
    await once(client, 'open')
    client.send('hi')
    expect([`${(await once(client, 'message'))[0]}`, body.closed]).toEqual(['hi!', 0])
    client.close()
    await expect.poll(() => body.closed).toBe(1)
  })

  test('passes on the headers and the early bytes', async () => {
    const app = accepting(({ socket, head, headers }) => socket.end(`${headers} ${head}`), '', [['A', 'b']])
    expect(await rawRequest((await start(app)).port, `${handshake}early`)).toBe('A,b early')
  })

  test('gets an ordinary response, of any size, from an app that does not accept', async () => {
    const text = await rawRequest((await start(answer('x'.repeat(3e6), 403))).port, handshake)
    expect([statuses(text), bodyOf(text).length]).toEqual([[403], 3e6])
  })

  test('is cut, and the error reported, if the take-over fails', async () => {
    const { port, errors } = await start(accepting(() => Promise.reject(new Error('boom'))))
    expect([await rawRequest(port, handshake), errors.length]).toEqual(['', 1])
  })

  test('gets a 500 for a 101 that nobody accepted', async () => {
    expect(statuses(await rawRequest((await start(answer('', 101))).port, handshake))).toEqual([500])
  })

  test('aborts the signal if the client leaves before the answer', async () => {
    const entered = gate()
    const { port } = await start(
      answer(({ connection: { signal } }) => {
        entered.open(signal)
        return once(signal, 'abort').then(() => '')
      }),
    )
    const client = await rawConnection(port)
    client.write(handshake)
    const signal = await entered.opened
    client.socket.destroy()
    await expect.poll(() => signal.aborted).toBe(true)
  })
})
