import { Ampoule, createLogger, serializeError } from 'ampoule'
import { describe, expect, onTestFinished, test, vi } from 'vitest'

function setUp(config = {}) {
  const written = []
  const spy = vi.spyOn(process.stderr, 'write').mockImplementation((text) => written.push(text) > 0)
  onTestFinished(() => spy.mockRestore())
  const app = new Ampoule(import.meta.url)
  app.config.update({ DEBUG: false, ...config })
  return { app, written, spy, records: () => written.map((line) => JSON.parse(line)) }
}

describe('outside debug mode', () => {
  test('an unhandled error is one JSON line with method, path and causes', async () => {
    const { app, records } = setUp()
    app.post('/pay', () => {
      const refused = Object.assign(new RangeError('refused'), { code: 'E_NO' })
      throw new Error('payment failed', { cause: new AggregateError([refused, 'text'], 'all failed') })
    })
    await app.testClient().post('/pay')
    const members = [{ type: 'RangeError', message: 'refused', code: 'E_NO' }, 'text']
    const err = {
      message: 'payment failed',
      stack: expect.stringContaining('logger.test.ts'),
      cause: { errors: members },
    }
    expect(records()).toMatchObject([{ level: 50, method: 'POST', path: '/pay', err }])
  })

  test('controls that JSON allows are escaped too', () => {
    const { app, written, records } = setUp()
    app.logger.info('a\u009b31m\u2028b')
    expect(written[0]).toMatch(/^[ -~]+\n$/)
    expect(records()[0].msg).toBe('a\u009b31m\u2028b')
  })
})

describe('in debug mode', () => {
  test('a record is a readable line', () => {
    const { app, written } = setUp({ DEBUG: true })
    app.logger.child({ job: 7 }).debug({ user: 'ada', note: 'two words', tags: ['a'] }, 'hello %s', 'you')
    expect(written).toEqual([
      expect.stringMatching(
        /^\[\d\d:\d\d:\d\d] DEBUG hello you job=7 user=ada note="two words" tags=\["a"]\n$/,
      ),
    ])
  })

  test('an error has its stack, properties, members and causes', () => {
    const { app, written } = setUp({ DEBUG: true })
    const inner = Object.assign(new TypeError('inner', { cause: 'plain' }), { errors: { name: 'short' } })
    app.logger.error({ err: new Error('outer', { cause: new AggregateError([inner]) }) }, 'failed')
    expect(written[0]).toMatch(/\n {4}Error: outer\n {8}at .*logger\.test\.ts/)
    expect(
      written[0]
        .split('\n')
        .filter((line) => !/^ +at /.test(line))
        .slice(1),
    ).toEqual([
      '    Error: outer',
      '    Caused by: AggregateError: ',
      '        [0] TypeError: inner',
      '            errors={"name":"short"}',
      '        Caused by: plain',
      '',
    ])
  })

  test("a client's text can't forge a line or steer the terminal, wherever it is", () => {
    const { app, written } = setUp({ DEBUG: true })
    const text = 'x\n[00:00:00] INFO forged\r\u001b[2J\u009b\u202e'
    const reworded = new Error(text)
    expect(reworded.stack).toContain(text)
    reworded.message = 'reworded'
    app.logger.error({ path: text, [text]: 1, err: new Error(text, { cause: reworded }) }, text)
    expect(written[0]).toMatch(/^[\n -~]+$/)
    expect(written[0]).not.toMatch(/\n *\[00:00:00]/)
    expect(written[0]).toContain('Error: x\\n[00:00:00] INFO forged\\r\\u001b[2J\\u009b\\u202e\n')
  })
})

describe('levels and destinations', () => {
  test.each([
    [undefined, [30, 40]],
    ['warn', [40]],
    ['WARNING', [40]],
    ['trace', [20, 30, 40]],
    ['silent', []],
  ])('LOG_LEVEL %s lets through %j', (level, expected) => {
    const { app, records } = setUp()
    app.config.LOG_LEVEL = level
    for (const method of ['debug', 'info', 'warn']) app.logger[method]('x')
    expect(records().map((record) => record.level)).toEqual(expected)
  })

  test('an unknown level is an error that lists the known', () => {
    const { app } = setUp()
    app.config.LOG_LEVEL = 'loud'
    expect(() => createLogger(app)).toThrow('LOG_LEVEL must be one of trace, debug')
  })

  test('each destination has its own level and format, and stderr can be left out', () => {
    const { app, written } = setUp()
    const [all, errors] = [[], []]
    const destinations = [
      { stream: { write: (line) => all.push(JSON.parse(line).msg) } },
      { stream: { write: (line) => errors.push(line.slice(11)) }, level: 'error', format: 'readable' },
    ]
    app.logger = createLogger(app, { destinations, stderr: false })
    app.logger.info('one')
    app.logger.error('two')
    expect([all, errors, written]).toEqual([['one', 'two'], ['ERROR two\n'], []])
  })

  test('a closed stderr does not end the process', () => {
    const { app, spy } = setUp()
    const error = new Error('EPIPE')
    spy.mockImplementation((_, done) => {
      done(error)
      return process.stderr.emit('error', error)
    })
    expect(() => app.logger.info('x')).not.toThrow()
  })
})

describe('serializeError', () => {
  test('ends a cycle of causes, and a very long chain', () => {
    const loop = new Error('loop')
    loop.cause = loop
    expect(serializeError(loop).cause).toEqual({ type: 'Error', message: 'loop', omitted: 'shown above' })
    let chain = new Error('root')
    for (let n = 0; n < 5000; n++) chain = new Error('link', { cause: chain })
    expect(JSON.stringify(serializeError(chain))).toContain('nested too deeply')
  })

  test('gives JSON for properties that have none', () => {
    const socket = { port: 1 }
    socket.self = socket
    const error = Object.assign(new Error('x', { cause: Symbol('why') }), { socket, id: 5n })
    expect(JSON.parse(JSON.stringify(serializeError(error)))).toMatchObject({
      cause: 'Symbol(why)',
      id: '5n',
      socket: expect.stringContaining('Circular'),
    })
  })

  test('survives an error that throws when it is read', () => {
    const hostile = Object.defineProperty(new Error(), 'message', { get: () => JSON.parse('{') })
    expect(serializeError(new Error('x', { cause: hostile })).cause).toContain('throws when it is read')
  })

  test("names an error's class", () => {
    const errors = [new (class StoreError extends Error {})(), new DOMException('x', 'AbortError')]
    expect(errors.map((error) => serializeError(error).type)).toEqual(['StoreError', 'AbortError'])
  })
})
