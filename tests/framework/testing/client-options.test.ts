import { JSONProvider, request, session } from 'ampoule'
import { Authorization, Client, createEnviron, FileStorage, Request } from 'ampoule/toolkit'
import { describe, expect, test } from 'vitest'
import { createApp } from '../../support/apps.js'
import { warningsOf } from '../../support/warnings.js'

function echoApp(config = {}) {
  const { app } = createApp({ TESTING: true, SECRET_KEY: 'a key that is long enough for a test', ...config })
  app.route('/echo', { methods: ['GET', 'POST', 'PUT'] }, async () => ({
    method: request.method,
    url: request.url,
    from: request.remoteAddr,
    body: await request.text(),
    authorization: request.headers.get('Authorization'),
    mark: request.environ.mark,
  }))
  return app
}

test('the config is read at each request', async () => {
  const app = echoApp()
  const client = app.testClient()
  app.config.update({ SERVER_NAME: 'shop.test', APPLICATION_ROOT: '/app', PREFERRED_URL_SCHEME: 'https' })
  app.get('/user', () => session.get('user'))
  client.setCookie('theme', 'dark')
  await client.sessionTransaction((session) => session.set('user', 'ada'))
  expect((await client.get('/echo')).json.url).toBe('https://shop.test/app/echo')
  expect((await client.get('/user')).text).toBe('ada')
  expect(client.getCookie('theme').domain).toBe('shop.test')
})

test('subdomain and urlScheme change the base URL', async () => {
  const app = echoApp({ SERVER_NAME: 'shop.test:8000' })
  app.get('/docs/', { subdomain: 'api' }, () => `${request.url} ${session.get('user')}`)
  const client = app.testClient()
  const where = { subdomain: 'api', urlScheme: 'https' }
  await client.sessionTransaction((session) => session.set('user', 'ada'), where)
  expect((await client.get('/docs', { ...where, followRedirects: true })).text).toBe(
    'https://api.shop.test:8000/docs/ ada',
  )
  expect((await client.get('/docs/')).status).toBe(404)
  expect(app.testRequestContext('/docs/', where, () => request.url)).toBe('https://api.shop.test:8000/docs/')
})

test('remoteAddr holds for the whole client, unless a request has its own', async () => {
  const client = echoApp().testClient({ remoteAddr: '192.0.2.7' })
  expect((await client.get('/echo')).json.from).toBe('192.0.2.7')
  expect((await client.get('/echo', { remoteAddr: '192.0.2.8' })).json.from).toBe('192.0.2.8')
})

describe('an environ', () => {
  const make = () =>
    Object.assign(
      createEnviron('/echo?a=%20', {
        method: 'POST',
        body: 'text',
        baseUrl: 'https://shop.test/app',
        remoteAddr: '192.0.2.7',
      }),
      { mark: 'kept' },
    )
  const sent = {
    method: 'POST',
    url: 'https://shop.test/app/echo?a=%20',
    from: '192.0.2.7',
    body: 'text',
    mark: 'kept',
  }

  test('is sent as it is, alone or inside a request', async () => {
    const client = echoApp().testClient()
    expect((await client.open(make())).json).toEqual(sent)
    expect((await client.open(new Request(make()))).json).toEqual(sent)
  })

  test('takes changes from the options', async () => {
    const { json } = await echoApp()
      .testClient()
      .put(make(), { json: [1] })
    expect(json).toEqual({ ...sent, method: 'PUT', body: '[1]' })
  })

  test('is not confused with options', async () => {
    await expect(echoApp().testClient().open({ method: 'POST' })).rejects.toThrow('a URL or an environ first')
  })
})

test("json is written by the app's provider", async () => {
  class SetProvider extends JSONProvider {
    dumps(value) {
      return JSON.stringify(value, (_, each) => (each instanceof Set ? [...each] : each))
    }
  }
  const app = echoApp()
  const client = app.testClient()
  app.json = new SetProvider(app)
  const options = { method: 'POST', json: new Set([1]) }
  expect((await client.open('/echo', options)).json.body).toBe('[1]')
  expect(await app.testRequestContext('/', options, () => request.json())).toEqual([1])
})

test.each(['files', 'form'])('a FileStorage in %s is uploaded, again after a redirect', async (option) => {
  const app = echoApp()
  app.post('/upload/', async () => {
    const file = (await request.files()).get('doc')
    return [file.filename, file.contentType, await file.text()]
  })
  const send = async (doc) =>
    (await app.testClient().post('/upload', { [option]: { doc }, followRedirects: true })).json
  expect(await send(new FileStorage('é', { filename: 'a.bin', contentType: 'text/csv' }))).toEqual([
    'a.bin',
    'text/csv',
    'é',
  ])
  expect(await send(new FileStorage('x'))).toEqual(['doc', 'application/msword', 'x'])
})

test('auth takes an Authorization', async () => {
  const send = async (auth) => (await echoApp().testClient().get('/echo', { auth })).json.authorization
  expect(await send(new Authorization('bearer', 'abc'))).toBe('Bearer abc')
  expect(await send(new Authorization('basic', { username: 'a', password: 'b' }))).toBe('Basic YTpi')
  await expect(send('abc')).rejects.toThrow('auth must be')
})

test.each([
  ["'useCookies'?", (app) => new Client(app, { use_cookies: false })],
  ["no option 'environBase'", (app) => app.testClient({ environBase: {} })],
  ["'followRedirects'?", (app) => app.testClient().get('/', { follow_redirects: true })],
  ["'contentType'?", () => createEnviron('/', { content_type: 'a/b' })],
  ["'baseUrl'?", (app) => app.testRequestContext('/', { baseURL: 'http://a.test' }, () => {})],
  ["'url'?", (app) => app.testClient().sessionTransaction(() => {}, { path: '/a' })],
  ["'domain'?", (app) => app.testClient().getCookie('a', { domian: 'a.test' })],
  ["'filename'?", () => createEnviron('/', { files: { a: { data: 'x', name: 'a.txt' } } })],
  ["ignores the option 'method'", (app) => app.testClient().get('/', { method: 'POST' })],
])('an option that is not used gives one warning: %s', async (text, use) => {
  expect(await warningsOf(() => use(echoApp()))).toEqual([expect.stringContaining(text)])
})
