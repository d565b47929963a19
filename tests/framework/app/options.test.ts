import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import {
  Ampoule,
  abort,
  Blueprint,
  Config,
  debugApp,
  JSONProvider,
  makeResponse,
  renderTemplate,
  renderTemplateString,
  Session,
  Signal,
  session,
  urlFor,
} from 'ampoule'
import { Aborter, createEnviron, UrlMap } from 'ampoule/toolkit'
import { describe, expect, test, vi } from 'vitest'
import { createApp } from '../../support/apps.js'
import { fileTree } from '../../support/file-tree.js'
import { warningsOf } from '../../support/warnings.js'

const root = import.meta.url
const view = () => ''
class OwnApp extends Ampoule {}
class OwnBlueprint extends Blueprint {}

describe('an unknown option', () => {
  test.each([
    ['staticFolder', () => new Ampoule(root, { staticDir: 'a' })],
    ['templateFolder', () => new OwnApp(root, { templatesFolder: 'a' })],
    ['guards', () => new Blueprint('b', { guard: view })],
    ['urlPrefix', () => createApp().app.registerBlueprint(new Blueprint('b'), { url_prefix: '/a' })],
    ['urlPrefix', () => createApp().app.registerBlueprint(new Blueprint('b'), { prefix: '/a' })],
    ['guards', () => createApp().app.get('/', { guard: view }, view)],
    ['strictSlashes', () => new Blueprint('b').route('/', { strict_slashes: false }, view)],
    ['onError', () => new Signal({ onerror: view })],
    ['evalex', () => debugApp(createApp().app, { useEvalex: false })],
    ['mimeType', () => createApp().app.appContext(() => makeResponse('', { mimeType: 'text/csv' }))],
    ['origins', () => createApp().app.websocket('/', { origin: '*' }, view)],
    ['maxMessageLength', () => createApp().app.websocket('/', { maxPayload: 1 }, view)],
  ])('is named with the real one, %s', async (real, declare) => {
    expect(await warningsOf(declare)).toEqual([expect.stringContaining(`'${real}'`)])
  })

  test('of app.run is named too', async () => {
    const printed = vi.spyOn(console, 'log').mockImplementation(() => {})
    const run = async () =>
      (await createApp().app.run({ port: 0, signals: false, debug: false, prot: 1 })).close()
    expect(await warningsOf(run)).toEqual([expect.stringMatching(/'prot'.*'port'/)])
    printed.mockRestore()
  })

  test("passes if it may be a subclass's or an extension's own", async () => {
    const warnings = await warningsOf(() => {
      const app = new OwnApp(root, { colour: 'red' })
      app.registerBlueprint(new OwnBlueprint('b', { colour: 'red' }), { colour: 'red' })
      app.get('/', { openapi: {}, cost: 1, rateLimit: 5 }, view)
      app.websocket('/', { heartbeat: 1, guards: [] }, view)
    })
    expect(warnings).toEqual([])
  })
})

test.each([(url) => url, String])('folders and files may be file URLs (%#)', async (spell) => {
  const folder = fileTree({
    'a b/files/a.txt': 'file',
    'a b/pages/a.html': 'page',
    'a b/more/b.html': 'more',
  })
  const url = (name) => spell(pathToFileURL(join(folder, 'a b', name)))
  const app = new Ampoule(root, {
    staticFolder: url('files/'),
    templateFolder: url('pages'),
    instancePath: url('files'),
  })
  app.registerBlueprint(new Blueprint('b', { staticFolder: url('files'), templateFolder: url('more') }))
  app.get('/', () => renderTemplate('a.html') + renderTemplate('b.html'))
  const texts = ['/', '/files/a.txt', '/b/files/a.txt'].map(
    async (path) => (await app.testClient().get(path)).text,
  )
  expect(await Promise.all(texts)).toEqual(['pagemore', 'file', 'file'])
  expect(app.openInstanceResource('a.txt', 'utf8')).toBe('file')
  expect(app.openResource(url('files/a.txt'), 'utf8')).toBe('file')
})

describe('a subclass of Ampoule', () => {
  test('chooses its parts with static fields', async () => {
    class Own extends Ampoule {
      static sessionInterface = { openSession: () => new Session({ user: 'zoe' }), saveSession() {} }
      static configClass = class extends Config {}
      static aborterClass = class extends Aborter {}
      static urlMapClass = class extends UrlMap {}
      static jsonProviderClass = class extends JSONProvider {
        mimetype = 'application/own+json'
      }
    }
    const app = new Own(root)
    app.get('/', () => ({ user: session.get('user') }))
    expect(await warningsOf(() => app.testClient().get('/'))).toEqual([])
    expect(await app.testClient().get('/')).toMatchObject({
      text: '{"user":"zoe"}',
      mimetype: 'application/own+json',
    })
    expect([app.config, app.aborter, app.urlMap].map((part) => part.constructor)).toEqual([
      Own.configClass,
      Own.aborterClass,
      Own.urlMapClass,
    ])
  })

  test('is told of each member that has no effect', async () => {
    class Ported extends Ampoule {
      static secretKey = 'a'
      static jinjaOptions = {}
      configClass = Config
      debug = false
      doTeardownAppcontext() {}
    }
    const warnings = await warningsOf(() => new Ported(root).testClient().get('/'))
    expect(warnings.map((text) => /'(.+?)'/.exec(text)[1]).sort()).toEqual([
      'configClass',
      'debug',
      'doTeardownAppcontext',
      'jinjaOptions',
      'static secretKey',
    ])
  })

  test('keeps a method of its own named all', () => {
    class Own extends Ampoule {
      all() {
        return 'own'
      }
    }
    expect(new Own(root).all()).toBe('own')
  })
})

describe('app.wsgiApp', () => {
  test.each([false, true])('that calls itself names the slip (async: %s)', async (isAsync) => {
    const { app } = createApp()
    const call = (environ, start) => app.wsgiApp({ ...environ }, start)
    app.wsgiApp = isAsync ? (...args) => Promise.resolve().then(() => call(...args)) : call
    await expect(async () => app.wsgiApp(createEnviron('/'), () => {})).rejects.toThrow(
      'const inner = app.wsgiApp',
    )
  })

  test('may answer any number of requests itself, and send one round again', () => {
    const { app } = createApp()
    const inner = app.wsgiApp
    app.get('/new', () => 'new')
    app.wsgiApp = (environ, start) => {
      if (environ.pathInfo === '/old') return app.wsgiApp({ ...environ, pathInfo: '/new' }, start)
      return environ.pathInfo === '/cached' ? 'cached' : inner(environ, start)
    }
    const get = (path) => app.wsgiApp(createEnviron(path), () => {})
    expect(new Set(Array.from({ length: 300 }, () => get('/cached')))).toEqual(new Set(['cached']))
    expect(get('/old')).toBe('new')
  })
})

describe('a value that a converter refuses in urlFor', () => {
  function appWithPages(config?) {
    const { app, log } = createApp(config)
    app.get('/page/<int:n>', { endpoint: 'page' }, view)
    app.get('/go', (_, { args }) => urlFor('page', { n: args.get('n') }))
    app.get('/missing', () => urlFor('page'))
    return { app, log }
  }

  test.each([{}, { TESTING: true }])('is a 400 through the handlers, and a warning (%o)', async (config) => {
    const { app, log } = appWithPages(config)
    app.errorHandler(400, (error) => makeResponse(error.cause.name, 400))
    expect(await app.testClient().get('/go?n=x')).toMatchObject({ status: 400, text: 'BuildError' })
    expect(log).toMatchObject([{ level: 40, path: '/go' }])
  })

  test('is a 400 from a template too', async () => {
    const { app } = appWithPages()
    app.get('/template', () => renderTemplateString("{{ url_for('page', n=request.args.n) }}"))
    expect((await app.testClient().get('/template?n=x')).status).toBe(400)
  })

  test('is unlike a missing value, which is a 500', async () => {
    expect((await appWithPages().app.testClient().get('/missing')).status).toBe(500)
  })
})

test.each([
  ['/dead', 404],
  ['/get-only', 405],
  ['/refused', 403],
  ['/broken', 500],
])('an error page whose layout reads request.form is shown for a form posted to %s', async (path, status) => {
  const { app } = createApp()
  const layout = '<input value="{{ request.form.q }}{{ request.values.q }}">'
  app.errorHandler(status, () => makeResponse(renderTemplateString(layout), status))
  app.get('/get-only', view)
  app.post('/refused', { guards: [() => abort(403)] }, view)
  app.post('/broken', () => JSON.parse('{'))
  expect(await app.testClient().post(path, { form: { q: 'a' } })).toMatchObject({
    status,
    text: '<input value="">',
  })
})
