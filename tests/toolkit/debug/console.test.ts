import { Client, debugged, proxyFix } from '@ampoule/toolkit'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { debugClient, openConsole, PIN, throwing } from '../../support/debugger.js'

const failing = throwing(new Error('boom'))

/** A console in which `ran()` is a spy. */
async function start(options = {}) {
  const ran = vi.fn()
  const client = debugClient(failing, {
    evalex: true,
    consoleScope: () => ({ variables: { ran } }),
    ...options,
  })
  return { client, ran, ...(await openConsole(client, '/orders')) }
}

test('it is off unless asked for, and its requests are then the app’s', async () => {
  const { id, send } = await openConsole(debugClient(failing))
  expect([id, (await send('evaluate', { code: '1' })).status]).toEqual([undefined, 500])
})

describe('evaluation', () => {
  test.each([
    ['request.path + environ.method', "'/ordersGET'"],
    ['error instanceof Error && error.message', "'boom'"],
    ['const n = await Promise.resolve(2)\nn * 21 // the last value', '42'],
    ['Promise.resolve(null)', 'null'],
    ['{ a: 1n }', '{ a: 1n }'],
    ['{ let a = -0; a }', '-0'],
    ['undefined', 'undefined'],
    ['console.log("a", [1]); NaN', 'a [ 1 ]\nNaN'],
    ['require("node:path").posix.join("a", "b") + typeof fetch', "'a/bfunction'"],
    ['missing', 'Uncaught ReferenceError: missing is not defined'],
    ['1 +', 'Uncaught SyntaxError: Unexpected end of input'],
    ['Promise.reject(7)', 'Uncaught 7'],
  ])('%j gives %j', async (code, output) => {
    const { send } = await start()
    expect((await send('evaluate', { code })).json).toEqual({ output, threw: output.startsWith('Uncaught') })
  })

  test('declarations last, can be repeated, and stay in their own console', async () => {
    const { client, run } = await start()
    await run('const a = 1; function twice(n) { return n * 2 }; stray = 3; performance = 4')
    await run('const a = await 5')
    expect(await run('twice(a) + stray + performance')).toBe('17')
    expect(await (await openConsole(client)).run('typeof a + typeof stray')).toBe("'undefinedundefined'")
    expect([typeof globalThis.stray, typeof performance]).toEqual(['undefined', 'object'])
  })

  test('code that waits holds up no other', async () => {
    const { run } = await start()
    await run('const gate = new Promise((resolve) => { globalThis.open = resolve })')
    const waiting = run('await gate')
    expect(await run('open("done"); 1')).toBe('1')
    expect(await waiting).toBe("'done'")
  })

  test('only the latest errors are kept', async () => {
    const first = await start({ maxErrors: 2 })
    const second = await openConsole(first.client)
    await openConsole(first.client)
    expect([(await first.send('unlock')).status, (await second.send('unlock')).status]).toEqual([404, 200])
  })
})

describe('who may use it', () => {
  test.each([
    { remoteAddr: '::1', baseUrl: 'http://[::1]:5000' },
    { remoteAddr: '::ffff:127.0.0.1', baseUrl: 'http://127.0.0.1:5000' },
    { baseUrl: 'http://shop.localhost', headers: { Origin: 'http://shop.localhost' } },
  ])('%j may', async (from) => {
    const { send } = await openConsole((await start()).client, '/', from)
    expect((await send('evaluate', { code: '1' }, from)).json.output).toBe('1')
  })

  test.each([
    { remoteAddr: '192.0.2.7' },
    { remoteAddr: '127.0.0.1.example' },
    { baseUrl: 'http://rebound.example' },
    { baseUrl: 'http://localhost.example' },
    { headers: { 'X-Forwarded-For': '127.0.0.1' } },
    { headers: { Forwarded: 'for=192.0.2.7' } },
    { headers: { 'X-Real-IP': '192.0.2.7' } },
    { headers: { Via: '1.1 edge' } },
  ])('%j is offered none, and is refused even with the PIN', async (from) => {
    const { client, send, ran } = await start()
    expect((await openConsole(client, '/', from)).id).toBeUndefined()
    expect((await send('evaluate', { code: 'ran()' }, from)).status).toBe(403)
    expect(ran).not.toHaveBeenCalled()
  })

  test('proxyFix does not make a client local', async () => {
    const client = new Client(proxyFix(debugged(failing, { evalex: true, pinLogging: false, onError() {} })))
    const from = { remoteAddr: '192.0.2.7', headers: { 'X-Forwarded-For': '127.0.0.1' } }
    expect((await openConsole(client, '/', from)).id).toBeUndefined()
  })

  test('trustedHosts replaces the hosts', async () => {
    const { client, id } = await start({ trustedHosts: ['shop.test'] })
    expect(id).toBeUndefined()
    expect((await openConsole(client, 'http://shop.test:5000/')).id).toBeDefined()
  })

  test.each([
    [403, { headers: { Origin: 'http://localhost:8080' } }],
    [403, { headers: { Origin: 'null' } }],
    [403, { headers: { 'Sec-Fetch-Site': 'same-site' } }],
    [415, { contentType: 'text/plain' }],
    [400, { json: null }],
    [400, { json: { id: 'a', pin: PIN } }],
    [404, { json: { id: 'a', pin: PIN, code: 'ran()' } }],
  ])('%i for a command with %j', async (status, options) => {
    const { send, ran } = await start()
    expect((await send('evaluate', { code: 'ran()' }, options)).status).toBe(status)
    expect(ran).not.toHaveBeenCalled()
  })

  test('a preflight gets no permission', async () => {
    const response = await (await start()).client.options('/?__debugger__=evaluate')
    expect([response.status, response.headers.has('Access-Control-Allow-Origin')]).toEqual([405, false])
  })
})

describe('the PIN', () => {
  function printedPin(fromEnvironment) {
    const log = vi.spyOn(console, 'log').mockImplementation(() => {})
    vi.stubEnv('AMPOULE_DEBUG_PIN', fromEnvironment)
    onTestFinished(() => void vi.unstubAllEnvs())
    const client = new Client(debugged(failing, { evalex: true, onError() {} }))
    const [[line]] = log.mock.calls
    log.mockRestore()
    return { client, pin: line.replace('Debugger PIN: ', '') }
  }

  test('is random and printed, and works without its dashes', async () => {
    const { client, pin } = printedPin('')
    expect(pin).toMatch(/^\d{3}-\d{3}-\d{3}$/)
    expect(printedPin('').pin).not.toBe(pin)
    const { send } = await openConsole(client)
    expect((await send('unlock', { pin: pin.replaceAll('-', '') })).status).toBe(200)
  })

  test('comes from AMPOULE_DEBUG_PIN', () => {
    expect(printedPin('2718').pin).toBe('2718')
  })

  test('is needed for each evaluation', async () => {
    const { send, ran } = await start()
    await send('unlock')
    for (const pin of ['', '314', `${PIN}0`]) {
      expect((await send('evaluate', { pin, code: 'ran()' })).status).toBe(403)
    }
    expect(ran).not.toHaveBeenCalled()
  })

  test('locks after ten wrong ones that arrive at once, for every error', async () => {
    const { client, send } = await start()
    const guesses = [...Array.from({ length: 30 }, (_, n) => `000${n}`), PIN]
    const answers = await Promise.all(guesses.map((pin) => send('unlock', { pin })))
    expect(answers.map(({ status }) => status)).toEqual([...Array(9).fill(403), ...Array(22).fill(429)])
    expect((await (await openConsole(client)).send('evaluate', { code: '1' })).status).toBe(429)
  })

  test('a right one forgives no wrong ones, and strangers use up none', async () => {
    const { send } = await start()
    for (let n = 0; n < 9; n++) {
      await send('unlock', { pin: 'wrong' })
      await send('unlock', { pin: 'wrong' }, { remoteAddr: '192.0.2.7' })
      await send('unlock', { pin: 'wrong', id: 'unseen' })
      expect((await send('unlock')).status).toBe(200)
    }
    expect((await send('unlock', { pin: 'wrong' })).status).toBe(429)
  })
})
