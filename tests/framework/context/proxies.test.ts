import { setImmediate } from 'node:timers/promises'
import { inspect } from 'node:util'
import {
  afterThisRequest,
  copyCurrentRequestContext,
  currentApp,
  g,
  hasAppContext,
  hasRequestContext,
  Request,
  request,
  session,
  unwrap,
} from 'ampoule'
import { expect, test, vi } from 'vitest'
import { createApp } from '../../support/apps.js'
import { eachTransport } from '../../support/transports.js'

test('outside a context, each proxy throws an error that names the fix', async () => {
  expect([hasAppContext(), hasRequestContext()]).toEqual([false, false])
  for (const use of [() => request.path, () => session.get('a')])
    expect(use).toThrow('app.testRequestContext')
  for (const use of [() => g.user, () => currentApp.name, () => unwrap(g)])
    expect(use).toThrow('app.appContext')
  expect(inspect(await request)).toBe('[request, outside its context]')
  expect(request instanceof Request).toBe(false)
})

test('a proxy acts as the object that it stands for', () => {
  const { app } = createApp()
  const stored = () => {}
  app.testRequestContext('/a?b=1', { method: 'POST' }, () => {
    Object.assign(g, { a: 1, b: 2, stored })
    Object.defineProperty(g, 'c', { value: 3, configurable: true })
    delete g.b
    expect([{ ...g }, 'a' in g, g.c, inspect(g)]).toEqual([{ a: 1, stored }, true, 3, inspect(unwrap(g))])
    expect([request.method, request.args.get('b'), request instanceof Request]).toEqual(['POST', '1', true])
    expect([unwrap(currentApp) === app, currentApp.responseClass === app.responseClass, unwrap(7)]).toEqual([
      true,
      true,
      7,
    ])
  })
})

test('a property set on the session, which would not be saved, is refused', () => {
  createApp({ SECRET_KEY: 'a secret for tests' }).app.testRequestContext('/', () => {
    session.permanent = true
    expect(() => Object.assign(session, { visits: 1 })).toThrow("session.set('visits', value)")
  })
})

test('an app context has its own g and teardown, and no request unless it is opened in one', async () => {
  const [{ app }, other] = [createApp(), createApp().app]
  const teardown = vi.fn()
  app.teardownAppContext(teardown)
  const inner = () => [g.outer, hasRequestContext()]
  expect(app.appContext(inner)).toEqual([undefined, false])
  await app.testRequestContext('/', async () => {
    g.outer = 1
    await setImmediate()
    expect([app.appContext(inner), other.appContext(inner), inner()]).toEqual([
      [undefined, true],
      [undefined, false],
      [1, true],
    ])
  })
  expect(teardown).toHaveBeenCalledTimes(3)
})

test('what fails in a context reaches its teardown, and its caller', async () => {
  const { app } = createApp()
  const seen = []
  app.teardownAppContext(async (error) => seen.push(error.name))
  expect(() => app.appContext(() => JSON.parse('{'))).toThrow(SyntaxError)
  await expect(app.appContext(async () => new URL(''))).rejects.toThrow(TypeError)
  expect(seen).toEqual(['SyntaxError', 'TypeError'])
})

test('work that outlives an app context is told so', async () => {
  const { late } = createApp().app.appContext(() => ({ late: setImmediate().then(() => g.user) }))
  await expect(late).rejects.toThrow('has been torn down')
})

eachTransport((connect) => {
  test('overlapping requests each keep their own context, across awaits and body reads', async () => {
    const { app } = createApp()
    const waiting = []
    app.post('/<id>', async ({ id }) => {
      g.id = id
      await new Promise((resolve) => waiting.push(resolve) === 2 && waiting.map((release) => release()))
      const file = (await request.files()).get('file')
      return (async function* () {
        yield `${g.id} ${request.viewArgs.id} `
        yield* file.stream()
      })()
    })
    const client = await connect(app)
    const responses = await Promise.all(
      ['a', 'b'].map((id) => client.post(`/${id}`, { files: { file: id.repeat(300_000) } })),
    )
    expect(responses.map(({ text }) => text)).toEqual(
      ['a', 'b'].map((id) => `${id} ${id} ${id.repeat(300_000)}`),
    )
  })

  test('after teardown the proxies throw, unless the context was copied', async () => {
    const { app } = createApp({ SECRET_KEY: 'a secret for tests' })
    const outcomes = {}
    const teardown = vi.fn()
    app.teardownRequest(teardown)
    let release = () => {}
    const released = new Promise((resolve) => {
      release = resolve
    })
    app.get('/', () => {
      g.user = 'zoe'
      session.set('id', 7)
      outcomes.request = released.then(() => request.path).catch(String)
      outcomes.g = released.then(() => g.user).catch(String)
      outcomes.copied = released.then(
        copyCurrentRequestContext(() => [request.path, session.get('id'), g.user]),
      )
      return ''
    })
    await (await connect(app)).get('/')
    await expect.poll(() => teardown.mock.calls.length).toBe(1)
    release()
    expect(await outcomes.request).toContain('copyCurrentRequestContext')
    expect(await outcomes.g).toContain('torn down')
    expect(await outcomes.copied).toEqual(['/', 7, undefined])
    expect(teardown).toHaveBeenCalledTimes(2)
  })
})

test('afterThisRequest refuses a hook that could no longer run', async () => {
  const { app } = createApp({ TESTING: true })
  app.get('/', function* () {
    yield `${afterThisRequest(() => {})}`
  })
  await expect(app.testClient().get('/')).rejects.toThrow('after the response had been sent')
})
