import { type Connection, NotFound } from '@ampoule/toolkit'
import { describe, expect, test } from 'vitest'
import { gate } from '../../support/gate.js'
import { rawConnection, rawRequest } from '../../support/raw-http.js'
import { counted, endless } from '../../support/streams.js'
import { aborted, answer, bodyOf, byPath, CLOSE, head, spyOnConsole, start, statuses } from './apps.js'

const get = (port, line = 'GET /') => rawRequest(port, head(line, CLOSE))
const length = (value) => [['Content-Length', value]]

describe('framing', () => {
  test.each([['plain'], ['größer €'], ['é'.repeat(300_000)]].map(([text], n) => [n, text]))(
    'whole body %i goes as UTF-8 with its length, beside Latin-1 headers',
    async (_, text) => {
      const { url } = await start(answer(text, 200, [['X-Name', 'é']]))
      const response = await fetch(url)
      expect(response.headers.get('content-length')).toBe(`${Buffer.byteLength(text)}`)
      expect(response.headers.get('x-name')).toBe('é')
      expect(await response.text()).toBe(text)
    },
  )

  test('a stream is chunked, and an empty chunk sends the head without ending it', async () => {
    const { open, opened } = gate()
    const { port } = await start(
      answer(async function* () {
        yield ''
        await opened
        yield 'ab'
      }),
    )
    const client = await rawConnection(port)
    client.write(head('GET /', CLOSE))
    expect(await client.until(/\r\n\r\n/)).toContain('Transfer-Encoding: chunked')
    open()
    await client.closed
    expect(bodyOf(client.received)).toBe('2\r\nab\r\n0\r\n\r\n')
  })

  test('a stream with no chunks is an empty body', async () => {
    expect(bodyOf(await get((await start(answer([]))).port))).toBe('0\r\n\r\n')
  })

  test('a body may fill one buffer again and again', async () => {
    const buffer = Buffer.alloc(1)
    const { url } = await start(
      answer(function* () {
        for (const letter of 'abc') yield buffer.fill(letter)
      }),
    )
    expect(await (await fetch(url)).text()).toBe('abc')
  })

  test('HEAD has the length of a whole body, and invents none for a stream, which is closed unread', async () => {
    const body = counted(['a'])
    const { port } = await start(byPath({ '/stream': answer(body) }))
    const whole = await get(port, 'HEAD /')
    expect([whole, bodyOf(whole)]).toEqual([expect.stringContaining('Content-Length: 2'), ''])
    expect(await get(port, 'HEAD /stream')).not.toMatch(/content-length/i)
    expect(body).toMatchObject({ pulled: 0, closed: 1 })
  })

  test.each([
    [204, undefined],
    [205, '0'],
    [304, '4'],
  ])('a %i has no body, and the connection goes on', async (status, sent) => {
    const body = counted(['text'])
    const { port } = await start(byPath({ '/a': answer(body, status, length('4')) }))
    const text = await rawRequest(port, head('GET /a') + head('GET /', CLOSE))
    expect(statuses(text)).toEqual([status, 200])
    expect(bodyOf(text)).toMatch(/^HTTP/)
    expect(/Content-Length: (\d+)/.exec(text.split('\r\n\r\n')[0])?.[1]).toBe(sent)
    expect(body.closed).toBe(1)
  })

  test('repeated headers stay apart, and an unknown status has a phrase', async () => {
    const { port } = await start(
      answer('', 599, [
        ['Set-Cookie', 'a=1'],
        ['Set-Cookie', 'b=2'],
      ]),
    )
    expect(await get(port)).toMatch(/^HTTP\/1.1 599 Unknown\r\nSet-Cookie: a=1\r\nSet-Cookie: b=2\r\n/)
  })
})

describe('an app that fails before its first chunk', () => {
  const split = [['X-A', 'a\r\nX-Evil: 1']]
  test.each([
    [
      'throws',
      () => {
        throw new Error('boom')
      },
      /boom/,
    ],
    ['rejects', () => Promise.reject(new Error('boom')), /boom/],
    ['never starts the response', () => 'text', /did not call startResponse/],
    ['gives no body', answer(undefined), /A body must be/],
    ['gives a 101 unasked', answer('', 101), /no upgrade to accept/],
    ['promises too much', answer('abc', 200, length('4')), /says 4 bytes, but the body has 3/],
    ['promises too little', answer(['abc'], 200, length('2')), /says 2 bytes, but the body has more/],
    ['promises nonsense', answer('abc', 200, length('0x3')), /one whole number/],
    ['promises twice', answer('abc', 200, [...length('3'), ...length('3')]), /one whole number/],
    ['frames the body itself', answer('', 200, [['Transfer-Encoding', 'chunked']]), /Transfer-Encoding/],
    ['breaks a header line', answer('', 200, split), /X-A/],
    ['breaks a header line of a 304', answer('', 304, split), /X-A/],
  ])('gives a whole 500 when it %s', async (_, app, message) => {
    const { url, errors } = await start(app)
    const response = await fetch(url)
    expect([response.status, response.headers.get('x-evil')]).toEqual([500, null])
    expect(await response.text()).toContain('Internal Server Error')
    expect(errors.map(String)).toEqual([expect.stringMatching(message)])
  })

  test('has its HTTP exception sent, or a 500 if that fails too', async () => {
    const broken = Object.assign(new NotFound(), {
      getBody() {
        throw new Error('no page')
      },
    })
    const { url, errors } = await start(({ pathInfo }) =>
      Promise.reject(pathInfo === '/' ? new NotFound() : broken),
    )
    expect([(await fetch(url)).status, (await fetch(`${url}/broken`)).status]).toEqual([404, 500])
    expect(errors).toMatchObject([{ message: 'no page' }])
  })

  test.each([
    [undefined],
    [
      () => {
        throw new Error('worse')
      },
    ],
  ])('is printed where onError is %s', async (onError) => {
    const printed = spyOnConsole()
    const { url } = await start(() => Promise.reject(new Error('boom')), { onError })
    expect((await fetch(`${url}/%s`)).status).toBe(500)
    expect(printed.mock.calls).toEqual([[expect.any(String), 'GET', '/%s', expect.any(Error)]])
  })
})

describe('a body that fails later', () => {
  function* failing() {
    yield 'first'
    throw new Error('boom')
  }

  test('cuts the connection after what it gave, is reported once and is closed', async () => {
    const body = counted(failing())
    const { port, errors } = await start(answer(body))
    expect(bodyOf(await rawRequest(port, head('GET /')))).toBe('5\r\nfirst\r\n')
    expect([errors.length, body.closed]).toEqual([1, 1])
  })

  test('resets an HTTP/1.0 connection, whose end would pass for the end of the body', async () => {
    const { open, opened } = gate()
    const { port } = await start(
      answer(async function* () {
        yield 'first'
        await opened
        throw new Error('boom')
      }),
    )
    const client = await rawConnection(port)
    client.write('GET / HTTP/1.0\r\n\r\n')
    await client.until(/first/)
    open()
    await client.closed
    expect(client.error?.code).toBe('ECONNRESET')
  })

  test.each([
    ['9', 'abcd'],
    ['3', 'ab'],
  ])('cuts the connection if it is not the %s bytes promised', async (promised, sent) => {
    const { port, errors } = await start(answer(['ab', 'cd'], 200, length(promised)))
    expect(bodyOf(await rawRequest(port, head('GET /')))).toBe(sent)
    expect(errors).toEqual([expect.any(RangeError)])
  })
})

describe('pipelining', () => {
  test('answers in order, whichever is ready first', async () => {
    const { open, opened } = gate()
    const { port } = await start(
      byPath({
        '/slow': answer(() => opened.then(() => '<slow>')),
        '/large': answer(() => {
          open()
          return ['<large>', 'x'.repeat(400_000)]
        }),
      }),
    )
    const text = await rawRequest(port, head('GET /slow') + head('GET /large') + head('GET /', CLOSE))
    expect(text).toMatch(/<slow>.*<large>.*x{9}\r\n0\r\n\r\nHTTP.*ok$/s)
  })

  test('aborts every waiting request when the client leaves', async () => {
    const signals = []
    const { port } = await start(
      answer(({ connection: { signal } }) => {
        signals.push(signal)
        return aborted(signal).then(() => '')
      }),
    )
    const client = await rawConnection(port)
    client.write(head('GET /').repeat(20))
    await expect.poll(() => signals.length).toBe(20)
    client.socket.destroy()
    await expect.poll(() => signals.filter((signal) => signal.aborted).length).toBe(20)
  })
})

describe('the connection', () => {
  test('runs onClose callbacks in turn after the body closes, past one that throws, and late ones at once', async () => {
    const trace = []
    let kept: Connection
    const { url, errors } = await start(
      answer(({ connection }) => {
        kept = connection
        connection.onClose(() => Promise.reject(new Error('boom')))
        connection.onClose(() => trace.push('callback'))
        return Object.assign(['a'], { close: () => trace.push('body') })
      }),
    )
    await (await fetch(url)).text()
    await expect.poll(() => trace).toEqual(['body', 'callback'])
    kept.onClose(() => trace.push('late'))
    expect([trace[2], errors.length, kept.signal.aborted]).toEqual(['late', 1, false])
  })

  test('can be aborted by the app, which still answers', async () => {
    const { url } = await start(
      answer(({ connection }) => {
        connection.abort('why')
        return connection.signal.reason
      }),
    )
    expect(await (await fetch(url)).text()).toBe('why')
  })

  test('closes an endless body when the client leaves', async () => {
    const body = counted(endless())
    const { port, errors } = await start(answer(body))
    const client = await rawConnection(port)
    client.write(head('GET /'))
    await client.until(/200 OK/)
    client.socket.destroy()
    await expect.poll(() => body.closed).toBe(1)
    expect(errors).toEqual([])
  })
})
