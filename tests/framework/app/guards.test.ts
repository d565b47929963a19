import { once } from 'node:events'
import { setImmediate } from 'node:timers/promises'
import {
  abort,
  Blueprint,
  Forbidden,
  MethodView,
  Response,
  redirect,
  request,
  Session,
  session,
} from 'ampoule'
import { createEnviron, Rule } from 'ampoule/toolkit'
import { describe, expect, test, vi } from 'vitest'
import { WebSocket } from 'ws'
import { z } from 'zod'
import { createApp } from '../../support/apps.js'
import { fileTree } from '../../support/file-tree.js'
import { eachTransport, listen } from '../../support/transports.js'
import { warningsOf } from '../../support/warnings.js'

const member = async ({ args }) => ({ user: args.get('user') ?? abort(401) })
const statusesOf = (app, ...urls) =>
  Promise.all(urls.map(async (url) => (await app.testClient().get(url)).status))

eachTransport((connect) => {
  test('guards run before the body is read, so a stranger learns nothing of the schema', async () => {
    const { app } = createApp()
    const schema = { body: z.object({ title: z.string() }) }
    app.post('/', { guards: [member], schema, maxContentLength: 50 }, (_, { locals, valid }) => ({
      ...locals,
      ...valid.body,
    }))
    const client = await connect(app)
    for (const json of [{}, { title: 'a'.repeat(99) }])
      expect((await client.post('/', { json })).status).toBe(401)
    expect((await client.post('/?user=zoe', { json: {} })).status).toBe(422)
    expect((await client.post('/?user=zoe', { json: { title: 'a' } })).json).toEqual({
      user: 'zoe',
      title: 'a',
    })
  })
})

test("guards follow the before-hooks: the outermost blueprint's first, and the route's last", async () => {
  const { app } = createApp()
  const order = []
  const guard = (name) => () => void order.push(name)
  class Page extends MethodView {
    static guards = [guard('class')]
    get() {
      return order
    }
  }
  const outer = new Blueprint('outer', { guards: [guard('outer 1'), async () => guard('outer 2')()] })
  const inner = new Blueprint('inner', { guards: [guard('inner')] })
  inner.beforeRequest(guard('hook'))
  inner.addUrlRule('/', { guards: [guard('route')] }, Page.asView('page'))
  outer.registerBlueprint(inner)
  app.registerBlueprint(outer, { guards: [guard('registration')] })
  expect((await app.testClient().get('/')).json).toEqual([
    'hook',
    'registration',
    'outer 1',
    'outer 2',
    'inner',
    'class',
    'route',
  ])
})

test('each guard sees what the earlier ones gave, and each request has its own locals', async () => {
  const { app } = createApp()
  const constant = Object.freeze({ site: 'a' })
  const greet = ({ locals }) => Object.assign(Object.create(null), { greeting: `hi ${locals.user}` })
  app.get('/', { guards: [() => constant, member, greet] }, () => request.locals)
  app.get('/open', () => request.locals)
  const client = app.testClient()
  expect((await client.get('/?user=zoe')).json).toEqual({ site: 'a', user: 'zoe', greeting: 'hi zoe' })
  expect((await client.get('/open')).json).toEqual({})
})

test('synchronous guards make no promise', () => {
  const { app } = createApp()
  app.get('/', { guards: [() => ({ user: 'zoe' })] }, (_, { locals }) => locals.user)
  expect(app.wsgiApp(createEnviron('/'), () => {})).toBe('zoe')
})

describe.each([false, true])('a guard (async: %s)', (isAsync) => {
  async function outcomeOf(result) {
    const { app, log } = createApp()
    const later = vi.fn()
    const check = () => (isAsync ? Promise.resolve(result) : result)
    app.afterRequest((response) => response.headers.set('X-After', '1'))
    app.get('/', { guards: [check, later], schema: { query: z.object({ q: z.string() }) } }, later)
    const { status, headers, text } = await app.testClient().get('/')
    expect([later.mock.calls, headers.get('X-After')]).toEqual([[], '1'])
    return { status, text, message: log[0]?.err.message }
  }

  test.each([
    [redirect('/login'), 302],
    [new Forbidden(), 403],
    [new Response('ours'), 200],
    [new globalThis.Response(null, { status: 402 }), 402],
  ])('that returns %o ends the request', async (result, status) => {
    expect((await outcomeOf(result)).status).toBe(status)
  })

  class User {
    password = 'secret'
  }
  test.each([
    [false],
    [true],
    [null],
    [0],
    [''],
    ['secret'],
    [['secret']],
    [new User()],
    [new Error('secret')],
    [() => {}],
  ])('that returns %o is an error, and lets nobody in', async (result) => {
    const { status, text, message } = await outcomeOf(result)
    expect([status, message]).toEqual([500, expect.stringContaining("The guard 'check' returned")])
    expect(text + message).not.toContain('secret')
  })
})

test.each([[member], [null], [[member, undefined]], [new Array(1)], ['admin']])(
  'guards: %o is refused where it is written',
  (guards) => {
    const { app } = createApp()
    class Page extends MethodView {
      static guards = guards
      get() {}
    }
    const declarations = [
      () => app.get('/', { guards }, () => ''),
      () => app.websocket('/', { guards }, () => ''),
      () => new Blueprint('b', { guards }),
      () => app.registerBlueprint(new Blueprint('b'), { guards }),
      () => Page.asView('page'),
    ]
    for (const declare of declarations) expect(declare).toThrow(/must be (a function|an array of functions)/)
  },
)

test("a blueprint's guards cover HEAD and a declared OPTIONS, but not an automatic one or another's routes", async () => {
  const { app } = createApp()
  const admin = new Blueprint('admin', { urlPrefix: '/admin', guards: [member] })
  admin.get('/', () => 'page')
  admin.route('/own', { methods: ['OPTIONS'] }, () => 'own')
  admin.all('/all', () => 'all')
  app.registerBlueprint(admin)
  app.get('/admin/open', () => 'open')
  const statusOf = async (method, path) => (await app.testClient().open(`/admin/${path}`, { method })).status
  expect([
    await statusOf('HEAD', ''),
    await statusOf('OPTIONS', 'own'),
    await statusOf('OPTIONS', 'all'),
  ]).toEqual([401, 401, 401])
  expect([await statusOf('OPTIONS', ''), await statusOf('GET', 'open')]).toEqual([200, 200])
})

test("a blueprint's guards cover its static files, see the stored session, and keep shared caches out", async () => {
  const { app } = createApp({ SEND_FILE_MAX_AGE_DEFAULT: 60 })
  app.sessionInterface = {
    openSession: async (_, { args }) => new Session(args.has('in') ? { user: 'zoe' } : {}),
    saveSession() {},
  }
  const guards = [() => ({ user: session.get('user') ?? abort(401) })]
  const root = fileTree({ 'static/a.txt': 'private' })
  app.registerBlueprint(new Blueprint('admin', { root, guards }))
  app.registerBlueprint(new Blueprint('open', { root }))
  const client = app.testClient()
  expect((await client.get('/admin/static/a.txt')).status).toBe(401)
  const { text, headers } = await client.get('/admin/static/a.txt?in')
  expect([text, headers.get('Cache-Control')]).toEqual(['private', 'max-age=60, private'])
  expect((await client.get('/open/static/a.txt')).headers.get('Cache-Control')).toContain('public')
})

test('guards cover WebSockets', async () => {
  const { app } = createApp()
  const live = new Blueprint('live', { guards: [member] })
  live.websocket('/', { guards: [() => ({ room: 'a' })] }, (socket, _, { locals }) =>
    socket.send(JSON.stringify(locals)),
  )
  app.registerBlueprint(live)
  const url = (await listen(app)).url.replace('http', 'ws')
  expect((await once(new WebSocket(url), 'error'))[0].message).toContain('401')
  const socket = new WebSocket(`${url}/?user=zoe`)
  expect(JSON.parse((await once(socket, 'message'))[0])).toEqual({ user: 'zoe', room: 'a' })
  socket.terminate()
})

test("another rule for a guarded route's endpoint is guarded too", async () => {
  const { app } = createApp()
  const admin = new Blueprint('admin', { guards: [member] })
  admin.get('/page', { endpoint: 'page' }, () => 'page')
  app.addUrlRule('/early', { endpoint: 'admin.page' })
  app.registerBlueprint(admin)
  app.urlMap.add(new Rule('/plain', { endpoint: 'admin.page' }))
  expect(await statusesOf(app, '/early', '/plain', '/early?user=a', '/plain?user=a')).toEqual([
    401, 401, 200, 200,
  ])
})

test("a class's guards run once, even behind a wrapper that hides the class", async () => {
  const { app } = createApp()
  const guard = vi.fn(member)
  class Page extends MethodView {
    static guards = [guard]
    get(_, { locals }) {
      return locals.user
    }
  }
  const view = Page.asView('page')
  app.addUrlRule('/page', view)
  app.get('/wrapped', (params, request) => view(params, request))
  expect(await statusesOf(app, '/page', '/wrapped', '/page?user=a', '/wrapped?user=a')).toEqual([
    401, 401, 200, 200,
  ])
  expect(guard).toHaveBeenCalledTimes(4)
})

test("a guard counts towards the route's time-out, and nothing runs after that", async () => {
  const { app, log } = createApp()
  const later = vi.fn()
  const slow = ({ signal }) => once(signal, 'abort').then(() => {})
  app.get('/guard', { guards: [slow, later], timeout: 0.01 }, () => '')
  app.get('/view', { guards: [slow], timeout: 0.01 }, later)
  expect(await statusesOf(app, '/guard', '/view')).toEqual([503, 503])
  await setImmediate()
  expect([later.mock.calls, log]).toEqual([[], []])
})

test.each([false, true])(
  'app.all takes every method that no other route names (declared first: %s)',
  async (isFirst) => {
    const { app } = createApp()
    const declarations = [
      () => app.get('/<name>', () => 'get'),
      () => app.all('/<name>', ({ name }, { method }) => `${method} ${name}`),
    ]
    for (const declare of isFirst ? declarations.reverse() : declarations) declare()
    const textOf = async (method) => (await app.testClient().open('/a', { method })).text
    expect(await Promise.all(['GET', 'POST', 'OPTIONS', 'PROPFIND'].map(textOf))).toEqual([
      'get',
      'POST a',
      'OPTIONS a',
      'PROPFIND a',
    ])
    expect(() => createApp().app.all('/', { methods: ['GET'] }, () => '')).toThrow(
      "all('/') sets the method itself",
    )
  },
)

test('a rule that borrows a view gets its guards, however the view came by its endpoint', async () => {
  const { app } = createApp()
  const admin = new Blueprint('admin', { guards: [member] })
  admin.addUrlRule('/report', { endpoint: 'report' })
  app.addUrlRule('/early', { endpoint: 'admin.report' })
  app.registerBlueprint(admin)
  app.endpoint('admin.report', () => 'secret')
  app.addUrlRule('/late', { endpoint: 'admin.report' })
  const [open, secret] = ['open', 'secret'].map((text) => ({ show: () => text }).show)
  app.get('/open', open)
  app.get('/secret', { guards: [member] }, secret)
  app.urlMap.add(app.routes.at(-1).copy({ rule: '/copy' }))
  const urls = ['/report', '/early', '/late', '/copy']
  expect(await statusesOf(app, '/open', ...urls)).toEqual([200, 401, 401, 401, 401])
  expect(await statusesOf(app, ...urls.map((url) => `${url}?user=ana`))).toEqual([200, 200, 200, 200])
})

test("a guarded static folder that the app's own static route also serves is named in a warning", async () => {
  const root = fileTree({ 'static/admin/a.txt': 'a', 'static-admin/a.txt': 'a' })
  const warningsFor = (options) =>
    warningsOf(() => {
      const { app } = createApp({}, { staticFolder: `${root}/static` })
      app.registerBlueprint(new Blueprint('admin', { root, guards: [member], ...options }))
    })
  for (const staticFolder of ['static/admin', 'static'])
    expect(await warningsFor({ staticFolder })).toEqual([expect.stringContaining('with no guards')])
  for (const options of [{ staticFolder: 'static-admin' }, { staticFolder: 'static/admin', guards: [] }, {}])
    expect(await warningsFor(options)).toEqual([])
})
