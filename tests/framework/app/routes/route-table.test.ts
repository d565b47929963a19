import { Ampoule, Blueprint, Request, Response, request, urlFor } from 'ampoule'
import { BaseConverter, Rule } from 'ampoule/toolkit'
import { describe, expect, test } from 'vitest'
import { createApp } from '../../../support/apps.js'
import { eachTransport } from '../../../support/transports.js'

const echo = (params, { endpoint, method }) => ({ params, endpoint, method })

function blueprintWith(rule) {
  const blueprint = new Blueprint('b')
  blueprint.get(rule, echo)
  return blueprint
}

eachTransport((connect) => {
  test('a view gets converted params, its defaults and the request', async () => {
    const { app } = createApp()
    app.get('/post/<int:id>/<tag>', { defaults: { page: 1 } }, echo)
    const { json } = await (await connect(app)).get('/post/7/a%2Fb')
    expect(json).toEqual({ params: { id: 7, tag: 'a/b', page: 1 }, endpoint: 'echo', method: 'GET' })
  })

  test('HEAD and OPTIONS are automatic, and a wrong method lists the right ones', async () => {
    const { app } = createApp()
    app.get('/', () => 'hello')
    for (const verb of ['post', 'put', 'patch']) app[verb]('/', () => verb)
    const client = await connect(app)
    const [head, options, wrong] = [
      await client.head('/'),
      await client.options('/'),
      await client.delete('/'),
    ]
    expect([head.status, head.text, head.headers.get('Content-Length')]).toEqual([200, '', '5'])
    expect([options.status, wrong.status, (await client.patch('/')).text]).toEqual([200, 405, 'patch'])
    for (const { headers } of [options, wrong])
      expect(headers.get('Allow')).toBe('GET, HEAD, OPTIONS, PATCH, POST, PUT')
  })

  test('a route may answer OPTIONS itself, or not at all', async () => {
    const { app } = createApp()
    app.get('/own', () => 'get')
    app.route('/own', { methods: ['OPTIONS'] }, () => 'own')
    app.get('/none', { provideAutomaticOptions: false }, () => 'get')
    const client = await connect(app)
    expect([(await client.options('/own')).text, (await client.options('/none')).status]).toEqual([
      'own',
      405,
    ])
  })

  test('a DELETE with a JSON type and no body reaches its view', async () => {
    const { app } = createApp()
    app.delete('/', () => 'deleted')
    expect((await (await connect(app)).delete('/', { contentType: 'application/json' })).text).toBe('deleted')
  })

  test('a doubled first slash stays in the path, and the host is unchanged', async () => {
    const { app } = createApp()
    app.get('/shop/cart', () => ({ path: request.path, host: request.host }))
    const { json } = await (await connect(app)).get('//shop/cart', { followRedirects: true })
    expect(json).toEqual({ path: '/shop/cart', host: 'localhost' })
  })

  test('limits come from the config, and a route may set its own', async () => {
    const { app } = createApp()
    const size = async () => ({ size: (await request.bytes()).length })
    app.post('/small', size)
    app.post('/large', { maxContentLength: 8 }, size)
    const client = await connect(app)
    app.config.MAX_CONTENT_LENGTH = 4
    const statusOf = async (path, length) => (await client.post(path, { body: 'x'.repeat(length) })).status
    expect([await statusOf('/small', 4), await statusOf('/small', 5)]).toEqual([200, 413])
    expect([await statusOf('/large', 8), await statusOf('/large', 9)]).toEqual([200, 413])
  })

  test('a host that is not trusted is a 400, through the handlers', async () => {
    const { app } = createApp({ TRUSTED_HOSTS: ['.shop.test'] })
    app.get('/', () => 'in')
    app.errorHandler(400, (error) => error.constructor.name)
    const client = await connect(app)
    expect([(await client.get('http://a.shop.test/')).text, (await client.get('/')).text]).toEqual([
      'in',
      'SecurityError',
    ])
  })

  test('subdomains are matched under SERVER_NAME', async () => {
    const { app } = createApp({ SERVER_NAME: 'shop.test' })
    app.get('/', { endpoint: 'home' }, () => urlFor('user', { name: 'zoe' }))
    app.get('/', { subdomain: '<name>', endpoint: 'user' }, ({ name }) => name)
    const client = await connect(app)
    expect((await client.get('http://shop.test/')).text).toBe('http://zoe.shop.test/')
    expect((await client.get('http://zoe.shop.test/')).text).toBe('zoe')
    expect((await client.get('http://other.test/')).status).toBe(404)
  })

  test('middleware wraps wsgiApp, even after the server has started', async () => {
    const { app } = createApp()
    app.get('/books/<title>/', () => 'book')
    const client = await connect(app)
    const next = app.wsgiApp
    app.wsgiApp = (environ, start) =>
      next({ ...environ, scriptName: '/lib', pathInfo: environ.pathInfo.slice(4) }, start)
    const { status, location } = await client.get('/lib/books/a%20b?p=3')
    expect([status, location]).toEqual([308, '/lib/books/a%20b/?p=3'])
  })
})

test('without subdomains, SERVER_NAME names URLs but refuses no host', async () => {
  const { app } = createApp({ SERVER_NAME: 'shop.test' })
  app.get('/', { endpoint: 'home' }, () => urlFor('home', {}, { external: true }))
  expect((await app.testClient().get('http://10.0.0.1/')).text).toBe('http://shop.test/')
})

test('a subdomain with no SERVER_NAME earns a warning', async () => {
  const { app, log } = createApp()
  app.get('/', { subdomain: 'api' }, () => 'api')
  await app.testClient().get('/')
  expect(log.map(({ msg }) => msg)).toEqual([expect.stringContaining('SERVER_NAME')])
})

test('hosts are matched where hostMatching is on', async () => {
  const { app } = createApp({}, { hostMatching: true, staticHost: 'cdn.test' })
  app.get('/', { host: '<shop>.test' }, ({ shop }) => `${shop} ${urlFor('static', { filename: 'a.css' })}`)
  expect((await app.testClient().get('http://toys.test/')).text).toBe('toys http://cdn.test/static/a.css')
})

test('an endpoint is the option, else the name of the view, else the method and rule', () => {
  const { app } = createApp({}, { staticFolder: null })
  app.get('/a', { endpoint: 'named' }, echo)
  app.get('/b', echo.bind(null))
  app.get('/c/<int:id>', () => '')
  app.route('/d', { methods: ['get', 'post'] }, () => '')
  expect(app.routes.map(({ name }) => name)).toEqual(['named', 'echo', 'GET /c/<int:id>', 'GET,POST /d'])
})

test("addUrlRule takes Flask's spellings, and rules with no view", async () => {
  const { app } = createApp()
  app.addUrlRule('/a', 'first', echo)
  app.addUrlRule('/b', { endpoint: 'second', viewFunc: echo })
  app.addUrlRule('/c', { endpoint: 'first' })
  app.addUrlRule('/old', { redirectTo: '/a' })
  app.urlMap.add(new Rule('/raw', { endpoint: 'raw' }))
  app.endpoint('raw', echo)
  const client = app.testClient()
  const paths = ['/a', '/b', '/c', '/old', '/raw']
  const responses = await Promise.all(paths.map((path) => client.get(path, { followRedirects: true })))
  expect(responses.map(({ json }) => json.endpoint)).toEqual(['first', 'second', 'first', 'first', 'raw'])
})

test('a rule whose endpoint never got a view says so', async () => {
  const { app } = createApp({ TESTING: true })
  app.addUrlRule('/', { endpoint: 'lost' })
  await expect(app.testClient().get('/')).rejects.toThrow("'lost' has no view")
})

test('under a prefix, a rule needs no first slash', async () => {
  const { app } = createApp()
  app.registerBlueprint(blueprintWith('bar'), { urlPrefix: '/foo/' })
  expect((await app.testClient().get('/foo/bar')).status).toBe(200)
})

test("a hook that looks up the request's view gets its own, where views share a name", async () => {
  const { app } = createApp()
  const marked = (isPublic) =>
    Object.assign(
      function wrapper() {
        return 'in'
      },
      { isPublic },
    )
  for (const [rule, isPublic] of [
    ['/a', true],
    ['/b', false],
    ['/c', true],
  ])
    app.get(rule, marked(isPublic))
  app.beforeRequest(({ endpoint }) =>
    app.viewFunctions[endpoint].isPublic ? undefined : new Response('out'),
  )
  const responses = await Promise.all(['/a', '/b', '/c'].map((path) => app.testClient().get(path)))
  expect(responses.map(({ text }) => text)).toEqual(['in', 'out', 'in'])
})

test('a custom converter belongs to one app', async () => {
  const { app } = createApp()
  app.urlMap.converters.list = class extends BaseConverter {
    toValue(text) {
      return text.split('+')
    }
  }
  app.get('/<list:tags>', ({ tags }) => tags)
  expect((await app.testClient().get('/a+b')).json).toEqual(['a', 'b'])
  expect(() => createApp().app.get('/<list:tags>', echo)).toThrow('list')
})

test('a subclass may bring its own request and response classes, and more kinds of result', async () => {
  class OwnRequest extends Request {
    get isPreview() {
      return this.args.has('preview')
    }
  }
  class OwnResponse extends Response {
    static defaultMimetype = 'application/xml'
  }
  class OwnApp extends Ampoule {
    static requestClass = OwnRequest
    responseClass = OwnResponse
    makeResponse(value) {
      return super.makeResponse(typeof value === 'boolean' ? `<${value}/>` : value)
    }
  }
  const app = new OwnApp(import.meta.url)
  app.get('/', () => request.isPreview)
  app.get('/plain', () => new Response('plain', { status: 201 }))
  app.afterRequest((response) => response.headers.set('X-Class', response.constructor.name))
  const client = app.testClient()
  const responses = [await client.get('/?preview'), await client.get('/plain')]
  expect(
    responses.map(({ status, text, mimetype, headers }) => [status, text, mimetype, headers.get('X-Class')]),
  ).toEqual([
    [200, '<true/>', 'application/xml', 'OwnResponse'],
    [201, 'plain', 'text/plain', 'OwnResponse'],
  ])
})

describe('a set-up mistake names its repair', () => {
  test.each([
    ['different endpoint', (app) => ['/a', '/b'].map((rule) => app.get(rule, { endpoint: 'x' }, () => rule))],
    ["Write '/a'", (app) => app.get('a', echo)],
    ["Write '/a'", (app) => app.registerBlueprint(blueprintWith('a'))],
    ['takes one view', (app) => app.get('/a', {}, echo, echo)],
    ['takes one view', (app) => app.addUrlRule('/a', 'a', echo, { methods: ['POST'] })],
    ["methods: ['POST']", (app) => app.route('/a', { method: 'POST' }, echo)],
    ['last argument', (app) => app.testRequestContext('/')],
    ['needs a view function', (app) => app.get('/a')],
    ['needs a view function', (app) => app.get('/a', {}, 'view')],
    ['takes one view', (app) => app.get('/a', echo, echo)],
    ['use route()', (app) => app.get('/a', { methods: ['POST'] }, echo)],
    ["['GET', 'POST']", (app) => app.route('/a', { methods: 'POST' }, echo)],
    ['number of seconds', (app) => app.get('/a', { timeout: -1 }, echo)],
    ['takes a function', (app) => app.beforeRequest('hook')],
    ['Give a name and a function', (app) => app.templateFilter(() => 1)],
    ['import.meta.url', () => new Ampoule('app')],
    ['must be absolute', () => new Ampoule(import.meta.url, { instancePath: 'instance' })],
    ['staticHost', () => new Ampoule(import.meta.url, { hostMatching: true })],
  ])('%s', (repair, mistake) => {
    expect(() => mistake(createApp().app)).toThrow(repair)
  })

  test('a duplicate rule is refused, and leaves the first as it was', async () => {
    const { app } = createApp()
    app.get('/<a>', () => 'first')
    expect(() => app.get('/<b>', () => 'second')).toThrow('/<a>')
    expect((await app.testClient().get('/x')).text).toBe('first')
  })

  test.each([
    'get',
    'errorHandler',
    'beforeRequest',
    'teardownAppcontext',
    'registerBlueprint',
    'templateFilter',
  ])('%s after the first request', async (method) => {
    const { app } = createApp()
    await app.testClient().get('/')
    expect(() => app[method]('/', echo)).toThrow('Finish all set-up before serving')
  })
})
