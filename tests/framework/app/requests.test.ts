import { request as httpRequest } from 'node:http'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { JSONProvider, Request, request, serve, urlFor } from 'ampoule'
import { expect, onTestFinished, test } from 'vitest'
import { createApp } from '../../support/apps.js'
import { scratchFolder } from '../../support/bodies.js'
import { eachTransport } from '../../support/transports.js'

const echo = async () => ({ got: await request.json() })

test('MAX_JSON_VALUES limits a body, and a route may have its own limit', async () => {
  const { app } = createApp()
  expect(app.config.MAX_JSON_VALUES).toBe(2_000_000)
  app.config.MAX_JSON_VALUES = 3
  app.post('/', { endpoint: 'usual' }, echo)
  app.post('/import', { maxJsonValues: 4 }, echo)
  const status = async (path, json) => (await app.testClient().post(path, { json })).status
  expect([
    await status('/', [1, 2]),
    await status('/', [1, 2, 3]),
    await status('/import', [1, 2, 3]),
  ]).toEqual([200, 413, 200])
})

test("the fields of a request class replace the config, and a route's limit replaces them", async () => {
  const { app } = createApp()
  app.requestClass = class extends Request {
    trustedHosts = ['localhost']
    maxContentLength = 3
  }
  app.post('/', { endpoint: 'usual' }, echo)
  app.post('/import', { maxContentLength: 5 }, echo)
  const status = async (url) => (await app.testClient().post(url, { json: [1, 2] })).status
  expect([await status('/'), await status('/import'), await status('http://other.test/import')]).toEqual([
    413, 200, 400,
  ])
})

eachTransport((connect) => {
  test("a JSON provider's loads runs in the request's context", async () => {
    const { app } = createApp()
    app.json = new (class extends JSONProvider {
      loads = () => request.path
    })(app)
    app.post('/a', echo)
    expect((await (await connect(app)).post('/a', { json: 1 })).json).toEqual({ got: '/a' })
  })
})

test.each(['/run/app.sock', '%2Frun%2Fapp.sock'])(
  'the host %s, on a Unix socket, is served but never trusted',
  async (host) => {
    const { app } = createApp()
    app.get('/', { endpoint: 'home' }, () => [
      urlFor('home'),
      urlFor('home', {}, { external: true }),
      request.url,
    ])
    const socketPath = join(scratchFolder().path, 'app.sock')
    const server = await serve(app, { socket: socketPath })
    onTestFinished(() => server.close())
    const get = () =>
      new Promise((resolve) => httpRequest({ socketPath, headers: { host }, agent: false }, resolve).end())
    expect(JSON.parse(await text(await get()))).toEqual(['/', 'http://localhost/', 'http://localhost/'])
    app.config.TRUSTED_HOSTS = ['localhost']
    expect((await get()).resume().statusCode).toBe(400)
  },
)
