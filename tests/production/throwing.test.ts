import { join } from 'node:path'
import { Readable } from 'node:stream'
import {
  abort,
  afterThisRequest,
  flash,
  makeResponse,
  renderTemplateString,
  request,
  sendFile,
  urlFor,
} from 'ampoule'
import { describe, expect, test } from 'vitest'
import { rawRequest } from '../support/raw-http.js'
import { bodyOf, head } from '../toolkit/serving/apps.js'
import { site, upload } from './site.js'

const inView = (work) => (app, fail) => app.beforeRequest(() => void work(fail))
const signal = (name) => (app, fail) => app.signals[name].connect(fail)
const withFailingView = (install, view) => (app, fail) => {
  app.beforeRequest(() => (request.path === '/' ? view() : undefined))
  install(app, fail)
}
const crash = () => {
  throw new RangeError('The view failed first.')
}

// Where it is thrown, how that is set up, the status, the errors logged, and the status if it rejects instead.
const PLACES = [
  ['a URL preprocessor', (app, fail) => app.urlValuePreprocessor(fail), 500, 1, 500],
  ['a before-hook', (app, fail) => app.beforeRequest(fail), 500, 1, 500],
  ['the view', (app, fail) => Object.assign(app.viewFunctions, { page: fail }), 500, 1, 500],
  ['a URL defaults hook', (app, fail) => app.urlDefaults(fail), 500, 1],
  ['a context processor', (app, fail) => app.contextProcessor(fail), 500, 1],
  ['an after-hook', (app, fail) => app.afterRequest(fail), 500, 2, 500],
  ['afterThisRequest', inView(afterThisRequest), 500, 2, 500],
  ['a teardown hook', (app, fail) => app.teardownRequest(fail), 200, 1, 200],
  ['an app teardown hook', (app, fail) => app.teardownAppContext(fail), 200, 1, 200],
  [
    'callOnClose',
    (app, fail) => app.afterRequest((response) => void response.callOnClose(fail)),
    200,
    1,
    200,
  ],
  [
    'a 404 handler',
    withFailingView(
      (app, fail) => app.errorHandler(404, fail),
      () => abort(404),
    ),
    500,
    1,
    500,
  ],
  ['the 500 handler', withFailingView((app, fail) => app.errorHandler(500, fail), crash), 500, 2, 500],
  ['gotRequestException', withFailingView(signal('gotRequestException'), crash), 500, 2, 500],
  ['requestStarted', signal('requestStarted'), 500, 1, 500],
  ['requestFinished', signal('requestFinished'), 500, 2, 500],
  ['requestTearingDown', signal('requestTearingDown'), 200, 1, 200],
  ['appcontextTearingDown', signal('appcontextTearingDown'), 200, 1, 200],
  ['appcontextPopped', signal('appcontextPopped'), 200, 1, 200],
  // These are sent by synchronous code, which can only log a rejection.
  ['appcontextPushed', signal('appcontextPushed'), 500, 1, 200],
  ['messageFlashed', signal('messageFlashed'), 500, 1, 200],
  ['beforeRenderTemplate', signal('beforeRenderTemplate'), 500, 1, 200],
  ['templateRendered', signal('templateRendered'), 500, 1, 200],
]

describe.each(PLACES)('a failure in %s', (_, install, status, logged, statusIfAsync = undefined) => {
  const ways = [
    [
      'thrown',
      status,
      (error) => {
        throw error
      },
    ],
  ]
  ways.push(['rejected', statusIfAsync ?? 500, (error) => Promise.reject(error)])

  test.each(ways)('%s gives a %i, is logged, and leaves nothing', async (way, expected, raise) => {
    let isArmed = true
    const server = await site(
      (app, folder) => {
        app.post('/', { endpoint: 'page' }, async () => {
          await request.files()
          flash(renderTemplateString('{{ url }}', { url: urlFor('page') }))
          return sendFile(join(folder, 'large.bin'))
        })
        install(app, () => (isArmed ? raise(new Error('secret')) : undefined))
      },
      { files: { 'large.bin': Buffer.alloc(2e6) } },
    )
    const response = await fetch(server.url, upload(Buffer.alloc(4e5)))
    expect([response.status, (await response.text()).includes('secret')]).toEqual([expected, false])
    const refusesPromises = way === 'rejected' && statusIfAsync === undefined
    await expect.poll(() => server.log.length + server.errors.length).toBeGreaterThanOrEqual(logged)
    isArmed = false
    await server.expectUnharmed(refusesPromises ? server.log.length : logged)
  })
})

describe('a stream that throws', () => {
  async function* failing(...chunks) {
    yield* chunks
    await new Promise((resolve) => setTimeout(resolve, 20))
    throw new Error('secret')
  }
  const KINDS = [
    ['an async generator', failing],
    [
      'a generator',
      function* (...chunks) {
        yield* chunks
        throw new Error('secret')
      },
    ],
    ['a Node stream', (...chunks) => Readable.from(failing(...chunks))],
    ['a web stream', (...chunks) => ReadableStream.from(failing(...chunks))],
    [
      'a Fetch response',
      (...chunks) => new Response(ReadableStream.from(failing(...chunks.map((text) => Buffer.from(text))))),
    ],
  ]

  test.each(KINDS)('as %s, after a chunk, cuts the connection and is logged once', async (_, make) => {
    const server = await site((app) => app.get('/', () => make('one')))
    expect(bodyOf(await rawRequest(server.port, head('GET /')))).toBe('3\r\none\r\n')
    await server.expectUnharmed(1)
  })

  test.each(KINDS)('as %s, before any chunk, gives a 500', async (_, make) => {
    const server = await site((app) => app.get('/', () => make()))
    expect((await fetch(server.url)).status).toBe(500)
    await server.expectUnharmed(1)
  })

  test('as it is closed is logged once', async () => {
    const body = {
      *[Symbol.iterator]() {
        yield 'one'
      },
      close: crash,
    }
    const server = await site((app) =>
      app.get('/', () => makeResponse(Object.assign(body[Symbol.iterator](), { close: body.close }))),
    )
    expect(await (await fetch(server.url)).text()).toBe('one')
    await server.expectUnharmed(1)
  })
})
