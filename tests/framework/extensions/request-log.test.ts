import { Response } from 'ampoule'
import { RequestLog } from 'ampoule/request-log'
import { compress, cors, csrfProtect, dispatcher } from 'ampoule/toolkit'
import { expect, test } from 'vitest'
import { createApp } from '../../support/apps.js'
import { appSource, project, startCommand } from '../../support/command.js'
import { gate } from '../../support/gate.js'
import { eachTransport, listen } from '../../support/transports.js'

function logged(options = {}, config = {}) {
  const { app, log } = createApp(config)
  new RequestLog(app, options)
  app.get('/post/<int:id>', () => 'é'.repeat(1000))
  app.get('/fail', () => {
    throw new RangeError('no')
  })
  const records = () => log.filter((record) => 'duration' in record)
  return { app, log, records }
}

eachTransport((connect) => {
  test('a record describes its request, and has no secrets', async () => {
    const { app, log, records } = logged()
    const headers = { Cookie: 'a=secret', Authorization: 'Bearer secret', 'X-Request-Id': 'secret' }
    const response = await (await connect(app)).get('/post/7?token=secret', { headers })
    const requestId = response.headers.get('X-Request-Id')
    await expect
      .poll(records)
      .toMatchObject([
        { method: 'GET', path: '/post/7', route: '/post/<int:id>', status: 200, bytes: 2000, requestId },
      ])
    expect(JSON.stringify(log)).not.toContain('secret')
  })

  test("HEAD, misses, streams and errors get a record each, and the error's own record has the id", async () => {
    const { app, log, records } = logged()
    app.get('/stream', async function* () {
      yield 'é'
      yield 'abc'
    })
    const client = await connect(app)
    await client.head('/post/1')
    await client.get('/nowhere')
    await client.get('/stream')
    const requestId = (await client.get('/fail')).headers.get('X-Request-Id')
    await expect
      .poll(records)
      .toMatchObject([{ bytes: 0 }, { status: 404 }, { bytes: 5 }, { status: 500, errorType: 'RangeError' }])
    expect(log.find((record) => record.err).requestId).toBe(requestId)
  })

  test('an incoming id is kept by choice, if it is well formed', async () => {
    const client = await connect(logged({ trustIncomingId: true }).app)
    const idFor = async (id) =>
      (await client.get('/', { headers: { 'X-Request-Id': id } })).headers.get('X-Request-Id')
    expect(await idFor('r-1')).toBe('r-1')
    for (const id of ['', 'a b', 'a,b', '<b>', 'x'.repeat(129)])
      expect(await idFor(id)).toMatch(/^[\da-f-]{36}$/)
  })

  test('answers of later middleware, and refusals from outside the app, are recorded', async () => {
    const { app, records } = logged({ fields: ({ environ }) => ({ scheme: environ.scheme }) })
    app.wsgiApp = dispatcher(cors(app.wsgiApp, { origins: '*' }), { '/other': new Response('hi') })
    const client = await connect(csrfProtect(app))
    await client.get('/other')
    await client.post('/', { headers: { 'Sec-Fetch-Site': 'cross-site' } })
    await expect.poll(records).toMatchObject([{ bytes: 2, scheme: 'http' }, { status: 403 }])
  })
})

test('bytes are counted after compression, and a body with teardown keeps its length', async () => {
  const { app, records } = logged()
  app.wsgiApp = compress(app.wsgiApp)
  app.teardownRequest(() => {})
  const { url } = await listen(app)
  const lengths = []
  for (const encoding of ['gzip', 'identity']) {
    const response = await fetch(`${url}/post/1`, { headers: { 'Accept-Encoding': encoding } })
    await response.text()
    lengths.push(Number(response.headers.get('Content-Length')))
  }
  await expect.poll(() => records().map(({ bytes }) => bytes)).toEqual(lengths)
  expect(lengths[0]).toBeLessThan(lengths[1])
})

test('a client that leaves is recorded at once, though the view goes on', async () => {
  const { app, records } = logged()
  const [entered, released] = [gate(), gate()]
  app.get('/slow', () => {
    entered.open()
    return released.opened
  })
  const controller = new AbortController()
  const fetching = fetch(`${(await listen(app)).url}/slow`, { signal: controller.signal }).catch(() => {})
  await entered.opened
  controller.abort()
  await fetching
  await expect.poll(records).toMatchObject([{ route: '/slow', aborted: true, bytes: 0 }])
  expect(records()[0].status).toBeUndefined()
  released.open('late')
})

test('an error that escapes the app is recorded as the 500 that the server sends', async () => {
  const { app, records } = logged({}, { PROPAGATE_EXCEPTIONS: true })
  expect((await fetch(`${(await listen(app)).url}/fail`)).status).toBe(500)
  await expect.poll(records).toMatchObject([{ status: 500, errorType: 'RangeError' }])
})

test('ampoule run prints no line of its own', async () => {
  const source = `import { RequestLog } from 'ampoule/request-log'\n${appSource('new RequestLog(app)')}`
  const command = startCommand(project({ 'app.js': source }), ['run', '--port', '0'])
  const url = await command.url()
  await fetch(`${url}/first`)
  await fetch(`${url}/second`)
  await command.waitFor(/GET \/second 404/)
  expect(command.printed.stderr).toContain('GET /first 404')
  expect(command.printed.stdout).not.toContain('/first')
})

test('a wrong option, or a second log on one app, is refused', () => {
  expect(() => logged({ trustIncomingId: 'false' })).toThrow('true or false')
  expect(() => logged({ fields: {} })).toThrow('a function')
  expect(() => new RequestLog(logged().app)).toThrow('already')
})

test('a time-out, or an abort by the app, is not taken for a client that left', async () => {
  const { app, records } = logged()
  app.get('/slow', { timeout: 0.01 }, () => gate().opened)
  app.get('/abort', (_, request) => {
    request.environ.connection.abort()
    return 'done'
  })
  const { url } = await listen(app)
  const { status } = await fetch(`${url}/slow`)
  await fetch(`${url}/abort`)
  await expect.poll(records).toMatchObject([{ status }, { status: 200, bytes: 4 }])
  expect(records().map(({ aborted }) => aborted)).toEqual([undefined, undefined])
})

test('an app that is mounted in another shares its id and its record', async () => {
  const [outer, inner] = [logged(), logged()]
  outer.app.wsgiApp = dispatcher(outer.app.wsgiApp, { '/shop': inner.app })
  const requestId = (await outer.app.testClient().get('/shop/fail')).headers.get('X-Request-Id')
  expect(outer.records()).toMatchObject([{ route: '/shop/fail', requestId }])
  expect(inner.log).toMatchObject([{ err: { message: 'no' }, requestId }])
})

test('an observer that fails to start is logged, and the request and its record go on', async () => {
  const { app, log } = logged()
  app.observeRequests(() => JSON.parse('{'))
  expect((await app.testClient().get('/post/1')).status).toBe(200)
  expect(log).toMatchObject([{ msg: 'A request observer failed' }, { status: 200 }])
})

test('a failure in fields is logged, and the record is still written', async () => {
  const { app, log } = logged({ fields: () => JSON.parse('{') })
  await app.testClient().get('/post/1')
  expect(log).toMatchObject([{ status: 200 }, { msg: 'A request observer failed' }])
})
