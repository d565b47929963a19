import { Client } from '@ampoule/toolkit'
import { abort, debugApp, g, renderTemplateString, serve, session } from 'ampoule'
import { expect, onTestFinished, test } from 'vitest'
import { createApp } from '../../support/apps.js'
import { openConsole, PIN, throwing } from '../../support/debugger.js'

function start(config = {}) {
  const { app, log } = createApp({ DEBUG: true, SECRET_KEY: 'a key for tests', ...config })
  const application = debugApp(app, { pin: PIN, pinLogging: false })
  return { app, log, application, client: new Client(application) }
}

test('outside debug mode it is the app itself', () => {
  const { app } = createApp()
  expect(debugApp(app)).toBe(app)
})

test('startup and shutdown reach the app', async () => {
  const { app, application } = start()
  const calls = []
  app.onStartup(() => calls.push('up'))
  app.onShutdown(() => calls.push('down'))
  await (await serve(application, { port: 0 })).close()
  expect(calls).toEqual(['up', 'down'])
})

test("an error is logged once with its request, and Ampoule's frames are folded", async () => {
  const { app, client, log } = start()
  app.get('/a', () => JSON.parse('{'))
  const { status, text } = await client.get('/a')
  expect(status).toBe(500)
  expect(text).toMatch(/> \d+ \| {3}app\.get\('\/a'/)
  expect(text).not.toMatch(/at .*packages\/framework/)
  expect(log).toMatchObject([{ method: 'GET', path: '/a', err: { type: 'SyntaxError' } }])
})

test("each console has its own request's context, across awaits, with no second teardown", async () => {
  const { app, client } = start()
  let teardowns = 0
  app.teardownRequest(() => void teardowns++)
  app.post('/<name>', async ({ name }, request) => {
    g.order = await request.json()
    session.set('user', name)
    throw new Error(`No stock for ${name}`)
  })
  const ada = await openConsole(client, '/ada', { method: 'POST', json: 1 })
  const bob = await openConsole(client, '/bob', { method: 'POST', json: 2 })
  const code = `await new Promise(setImmediate);
    [request.path, g.order, await request.json(), session.get('user'), app.debug, error.message].join()`
  expect(await Promise.all([ada.run(code), bob.run(code)])).toEqual([
    "'/ada,1,1,ada,true,No stock for ada'",
    "'/bob,2,2,bob,true,No stock for bob'",
  ])
  expect(teardowns).toBe(2)
})

test('the context is that of the inner app, if that is the one that failed', async () => {
  const { app, client, log } = start()
  const inner = createApp({ DEBUG: true }, { name: 'inner' })
  inner.app.get('/', throwing(new Error('boom')))
  app.get('/', () => inner.app)
  expect(await (await openConsole(client)).run('app.name')).toBe("'inner'")
  expect([...log, ...inner.log]).toHaveLength(1)
})

test('an error in middleware has a console and a record too', async () => {
  const { app, client, log } = start()
  app.wsgiApp = throwing(new Error('boom'))
  expect(await (await openConsole(client, '/a')).run('app.debug && request.path')).toBe("'/a'")
  expect(log).toMatchObject([{ msg: 'Unhandled error on GET /a' }])
})

test("a template's error shows its line", async () => {
  const { app, client } = start()
  app.get('/', () => renderTemplateString('<h1>Hi</h1>\n{{ user.name.first }}'))
  expect((await client.get('/')).text).toMatch(
    /in template .*:2\)\n.*<h1>Hi<\/h1>\n +> 2 \| {{ user\.name\.first }}/,
  )
})

test('a stream that fails at once has a console, and is logged once', async () => {
  const { app, client, log } = start()
  app.get('/', async function* () {
    g.step = 1
    yield await Promise.reject(new Error('boom'))
  })
  expect(await (await openConsole(client)).run('g.step')).toBe('1')
  expect(log).toHaveLength(1)
})

test('where errors do not propagate, such a stream gets the plain 500, and is logged once', async () => {
  const { app, client, log } = start({ PROPAGATE_EXCEPTIONS: false })
  app.get('/', async function* () {
    yield await Promise.reject(new Error('boom'))
  })
  const { status, text } = await client.get('/')
  expect([status, text.includes('boom'), log.length]).toEqual([500, false, 1])
})

test('HTTP exceptions keep their status, but a missing key gets a traceback', async () => {
  const { app, application } = start()
  const server = await serve(application, { port: 0 })
  onTestFinished(() => server.close())
  const client = new Client(server.url)
  app.get('/gone', () => abort(410))
  app.get('/stream', function* () {
    yield abort(403)
  })
  app.get('/search', (_params, request) => request.args.require('term'))
  expect([(await client.get('/gone')).status, (await client.get('/stream')).status]).toEqual([410, 403])
  expect((await client.get('/search')).text).toMatch(/^BadRequestKeyError: .*term/)
})
