// An ordinary response on a connection that stays open skips Node's `writeHead` and `write`. Nobody may be able to tell.
import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { ServerResponse } from 'node:http'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { rawConnection, rawRequest } from '../../support/raw-http.js'
import { answer, byPath, CLOSE, head, start, statuses } from './apps.js'
import { startOwn } from './own-server.js'

const TEXT = ['Content-Type', 'text/plain']

/** Sends `request` and then one that closes the connection. Gives each response, so that a wrong length would show. */
async function exchange(port, request = head('GET /')) {
  const text = await rawRequest(port, request + head('GET /last', CLOSE))
  return text.split(/(?=HTTP\/1\.1 \d{3} )/).map(parse)
}

function parse(text) {
  const end = text.indexOf('\r\n\r\n')
  const [statusLine, ...lines] = text.slice(0, end).split('\r\n')
  return { statusLine, lines, body: text.slice(end + 4) }
}

const named = ({ lines }, name) => lines.filter((line) => line.toLowerCase().startsWith(`${name}:`))
/** Node adds the length after its own headers, but only when it was not given one among the app's. */
const tookShortcut = ({ lines }) => lines.at(-1).startsWith('Content-Length:')
const only = (application) => byPath({ '/': application })

describe.each([
  ['serve', start],
  ['toNodeListener', startOwn],
])('through %s', (_name, run) => {
  test('an ordinary response takes the shortcut, and has every header once', async () => {
    const headers = [TEXT, ['Set-Cookie', 'a=1'], ['Set-Cookie', 'b=2'], ['X-Empty', '']]
    const { port } = await run(only(answer('hello', 201, headers)))
    const [first, last] = await exchange(port)
    expect([tookShortcut(first), tookShortcut(last)]).toEqual([true, false])
    expect([first.statusLine, first.body]).toEqual(['HTTP/1.1 201 Created', 'hello'])
    expect(first.lines.toSorted()).toEqual([
      'Connection: keep-alive',
      'Content-Length: 5',
      'Content-Type: text/plain',
      expect.stringMatching(/^Date: \w{3}, .* GMT$/),
      expect.stringMatching(/^Keep-Alive: timeout=\d+$/),
      'Set-Cookie: a=1',
      'Set-Cookie: b=2',
      'X-Empty: ',
    ])
  })

  test.each([
    ['empty text', '', ''],
    ['text beyond ASCII', 'é€😀', Buffer.from('é€😀').toString('latin1')],
    ['bytes', Buffer.from([0, 255, 128]), '\x00\xff\x80'],
    ['no bytes', new Uint8Array(), ''],
    ['a long text', 'x'.repeat(200_000), 'x'.repeat(200_000)],
  ])('%s arrives whole', async (_kind, body, sent) => {
    const { port } = await run(only(answer(body)))
    const [first, last] = await exchange(port)
    expect([first.body, last.body]).toEqual([sent, 'ok'])
    expect(named(first, 'content-length')).toEqual([`Content-Length: ${sent.length}`])
  })

  test('each response has its own value of a header', async () => {
    const { port } = await run(({ pathInfo }, startResponse) => {
      startResponse(200, [['X-Path', pathInfo]])
      return ''
    })
    const responses = await exchange(port, head('GET /a') + head('GET /b') + head('GET /a'))
    expect(responses.flatMap((each) => named(each, 'x-path'))).toEqual(
      ['/a', '/b', '/a', '/last'].map((path) => `X-Path: ${path}`),
    )
  })

  test.each([
    ['a line break in a value', ['X-Note', 'a\r\nX-Added: 1']],
    ['a bare line feed in a value', ['X-Note', 'a\nX-Added: 1']],
    ['a null in a value', ['X-Note', 'X-Added\0']],
    ['a value beyond Latin-1', ['X-Note', 'X-Added\u010d\u010a']],
    ['a line break in a name', ['X-Added: 1\r\nX-Note', 'a']],
    ['no value', ['X-Note', undefined]],
    ['too short a length', ['Content-Length', '1']],
    ['too long a length', ['content-length', '3']],
  ])('%s is a 500 every time, also after a valid header of that name', async (_kind, header) => {
    const apps = { '/good': answer('ok', 200, [['X-Note', 'a']]), '/bad': answer('ok', 200, [header]) }
    const { port, errors } = await run(byPath(apps))
    const requests = ['/good', '/bad', '/bad', '/good'].map((path) => head(`GET ${path}`)).join('')
    const text = await rawRequest(port, requests + head('GET /', CLOSE))
    expect(statuses(text)).toEqual([200, 500, 500, 200, 200])
    expect(text).not.toContain('X-Added')
    expect(errors).toHaveLength(2)
  })

  test('a Latin-1 value goes as Latin-1', async () => {
    const { port } = await run(only(answer('ok', 200, [['X-Name', 'José']])))
    expect(named((await exchange(port))[0], 'x-name')).toEqual(['X-Name: José'])
  })

  test.each([
    ['Content-Length', '2'],
    ['Date', 'Thu, 01 Jan 1970 00:00:00 GMT'],
    ['Connection', 'keep-alive'],
    ['Keep-Alive', 'timeout=1'],
  ])("the app's own %s is the only one", async (name, value) => {
    const { port } = await run(only(answer('ok', 200, [[name, value]])))
    expect(named((await exchange(port))[0], name.toLowerCase())).toEqual([`${name}: ${value}`])
  })

  test("the app's Connection: close closes the connection", async () => {
    const { port } = await run(answer('ok', 200, [['connection', 'close']]))
    expect(statuses(await rawRequest(port, head('GET /')))).toEqual([200])
  })

  test.each([
    ['HEAD', 200],
    ['GET', 204],
    ['GET', 205],
    ['GET', 304],
  ])('%s with %d sends no body', async (method, status) => {
    const { port } = await run(only(answer('hello', status)))
    const [first, last] = await exchange(port, head(`${method} /`))
    expect([first.body, last.body]).toEqual(['', 'ok'])
  })

  test('a HEAD that middleware has turned into a GET still sends no body', async () => {
    const { port } = await run((environ, startResponse) => {
      environ.method = 'GET'
      return answer('hello')(environ, startResponse)
    })
    expect((await exchange(port, head('HEAD /'))).map(({ body }) => body)).toEqual(['', 'hello'])
  })

  test('a status without a phrase of its own gets one', async () => {
    const { port } = await run(only(answer('ok', 299)))
    expect((await exchange(port))[0].statusLine).toBe('HTTP/1.1 299 Unknown')
  })

  test('more header names than are remembered all arrive', async () => {
    const headers = Array.from({ length: 1200 }, (_, index) => [`X-${index}`, `${index}`])
    const { port } = await run(only(answer('ok', 200, headers)))
    const responses = await exchange(port, head('GET /').repeat(2))
    const expected = headers.map((header) => header.join(': '))
    expect(responses.slice(0, 2).map(({ lines }) => lines.slice(0, 1200))).toEqual([expected, expected])
  })

  test("Node's diagnostics channel hears of the response, with its status", async () => {
    const seen = []
    const listener = ({ response }) => seen.push([response.statusCode, response.statusMessage])
    subscribe('http.server.response.finish', listener)
    onTestFinished(() => void unsubscribe('http.server.response.finish', listener))
    const { port } = await run(only(answer('no', 404)))
    expect(tookShortcut((await exchange(port))[0])).toBe(true)
    await vi.waitFor(() => expect(seen[0]).toEqual([404, 'Not Found']))
  })

  test.each(['writeHead', 'end'])('an agent that replaces %s on the class is called', async (method) => {
    const { port } = await run(only(answer('hello')))
    expect(tookShortcut((await exchange(port))[0])).toBe(true)
    const spy = vi.spyOn(ServerResponse.prototype, method)
    onTestFinished(() => spy.mockRestore())
    const [first] = await exchange(port)
    expect(first.body).toBe('hello')
    expect(spy.mock.calls[0][0]).toBe(method === 'end' ? 'hello' : 200)
  })
})

test('a client that was never told to continue loses its connection', async () => {
  const { port } = await start(answer('no', 403))
  const text = await rawRequest(port, head('POST /', 'Expect: 100-continue', 'Content-Length: 5'))
  expect(named(parse(text), 'connection')).toEqual(['Connection: close'])
})

describe("the settings of the user's server hold", () => {
  test('keepAliveTimeout', async () => {
    const { port } = await startOwn(answer('ok'), { keepAliveTimeout: 42_000 })
    expect(named((await exchange(port))[0], 'keep-alive')).toEqual(['Keep-Alive: timeout=42'])
  })

  test('maxRequestsPerSocket', async () => {
    const { port, server } = await startOwn(answer('ok'))
    server.maxRequestsPerSocket = 2
    const connection = await rawConnection(port)
    connection.write(head('GET /').repeat(2))
    const text = await connection.until(/ok.*ok$/s)
    expect(text.match(/^Connection: .*$/gm)).toEqual(['Connection: keep-alive', 'Connection: close'])
  })

  test('sendDate', async () => {
    const { port } = await startOwn(answer('ok'), { onResponse: (response) => (response.sendDate = false) })
    expect(named((await exchange(port))[0], 'date')).toEqual([])
  })

  test('a header that is set beforehand', async () => {
    const onResponse = (response) => response.setHeader('X-Trace', '1')
    const { port } = await startOwn(answer('ok', 200, [TEXT]), { onResponse })
    expect((await exchange(port))[0].lines).toEqual(expect.arrayContaining(['X-Trace: 1', TEXT.join(': ')]))
  })

  test('a length that was removed beforehand leaves the body framed', async () => {
    const onResponse = (response) => response.removeHeader('Content-Length')
    const { port } = await startOwn(answer('ok'), { onResponse })
    const [first] = await exchange(port)
    expect([named(first, 'content-length'), first.body]).toEqual([['Content-Length: 2'], 'ok'])
  })

  test('strictContentLength', async () => {
    const onResponse = (response) => (response.strictContentLength = true)
    const { port, errors } = await startOwn(answer('ok'), { onResponse })
    expect([(await exchange(port)).map(({ body }) => body), errors]).toEqual([['ok', 'ok'], []])
  })
})
