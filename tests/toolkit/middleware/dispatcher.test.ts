import { abort, dispatcher, lint, serve } from '@ampoule/toolkit'
import { describe, expect, test } from 'vitest'
import { gate } from '../../support/gate.js'
import { answering, clientOf, whereAmI } from './apps.js'

const living = (name, events, wsgiApp = whereAmI(name)) => ({
  wsgiApp,
  startup: async () => events.push(`+${name}`),
  shutdown: async () => events.push(`-${name}`),
})
const nameAt = async (app, host, path = '/') =>
  (await clientOf(app).get(path, { headers: { host } })).json.name

describe('by prefix', () => {
  const app = dispatcher(whereAmI('default'), {
    '/api': whereAmI('api'),
    '/api/v2/': whereAmI('v2'),
    '/café': whereAmI('café'),
    '/a%20b': whereAmI('space'),
  })

  test.each([
    ['/api', 'api', '/api', ''],
    ['/api/', 'api', '/api', '/'],
    ['/api/v2/x%2Fy', 'v2', '/api/v2', '/x%2Fy'],
    ['/api/v22', 'api', '/api', '/v22'],
    ['/apiary', 'default', '', '/apiary'],
    ['/%61pi/x', 'api', '/%61pi', '/x'],
    ['/api%2Fv2', 'default', '', '/api%2Fv2'],
    ['/caf%c3%a9/%41', 'café', '/caf%c3%a9', '/%41'],
    ['/a%20b', 'space', '/a%20b', ''],
    ['/api/30%', 'api', '/api', '/30%'],
    ['//api', 'default', '', '//api'],
  ])('%s goes to %s', async (path, name, scriptName, pathInfo) => {
    expect((await clientOf(app).get(path)).json).toMatchObject({ name, scriptName, pathInfo })
  })

  test('adds to the mount point that is there', async () => {
    const { json } = await clientOf(dispatcher(null, { '/outer': app })).get('/outer/api/x')
    expect(json).toMatchObject({ scriptName: '/outer/api', pathInfo: '/x' })
  })

  test('answers 404 without a default app, and takes a mount at the root', async () => {
    expect((await clientOf(dispatcher(null)).get('/')).status).toBe(404)
    expect(await nameAt(dispatcher(null, { '/': whereAmI('root') }), 'localhost', '/x')).toBe('root')
  })
})

test.each([
  ['api.example.org', 'api'],
  ['API.Example.org.:8080', 'api'],
  ['a.b.example.org', 'any'],
  ['a.eu.example.org', 'eu'],
  ['example.org', 'prefix'],
  ['badexample.org', 'prefix'],
  ['xn--bcher-kva.test', 'books'],
  ['[::1]:5000', 'six'],
])('the host %s goes to %s', async (host, name) => {
  const app = dispatcher(null, {
    '/x': whereAmI('prefix'),
    '*.example.org': whereAmI('any'),
    '*.eu.example.org': whereAmI('eu'),
    'api.example.org': whereAmI('api'),
    'bücher.test': whereAmI('books'),
    '[::1]': whereAmI('six'),
  })
  expect(await nameAt(app, host, '/x')).toBe(name)
})

test.each([
  [{ api: whereAmI() }, /neither a path prefix/],
  [{ 'a.test:80': whereAmI() }, /neither a path prefix/],
  [{ 'a.test/x': whereAmI() }, /neither a path prefix/],
  [{ '/a?b': whereAmI() }, /must be a path/],
  [{ '/a': whereAmI(), '/a/': whereAmI() }, /twice/],
  [{ 'a.test': whereAmI(), 'A.test': whereAmI() }, /twice/],
  [{ '/a': 'text' }, /Expected an application/],
  [new Map(), /plain object/],
])('refuses the mounts %o', (mounts, message) => {
  expect(() => dispatcher(null, mounts)).toThrow(message)
})

describe('startup and shutdown', () => {
  test('reach each app once, and shutdown goes in reverse', async () => {
    const events = []
    const twice = living('b', events)
    const app = dispatcher(living('a', events), { '/b': twice, '/c': twice, 'd.test': living('d', events) })
    await (await serve(app, { port: 0 })).close()
    expect(events).toEqual(['+a', '+b', '+d', '-d', '-b', '-a'])
  })

  test('a failure leaves no other app running', async () => {
    const events = []
    const fail = () => Promise.reject(new Error('failed'))
    const app = dispatcher(living('a', events), {
      '/b': { wsgiApp: whereAmI(), startup: fail, shutdown: fail },
    })
    await expect(app.startup()).rejects.toThrow('failed')
    await expect(app.shutdown()).rejects.toThrow('failed')
    expect(events).toEqual(['+a', '-a', '-a'])
  })
})

describe('on demand', () => {
  test('makes and starts an app once, before any of the requests that wait for it', async () => {
    const events = []
    const ready = gate()
    const inner = (environ, start) => events.push('request') && whereAmI('made')(environ, start)
    const createApp = (host) => events.push(host) && ready.opened.then(() => living('made', events, inner))
    const app = dispatcher(null, {}, { createApp })
    const names = Promise.all(['a.test', 'A.test:81', 'a.test.'].map((host) => nameAt(app, host)))
    ready.open()
    expect(await names).toEqual(['made', 'made', 'made'])
    await nameAt(app, 'a.test')
    await app.shutdown()
    expect(events).toEqual(['a.test', '+made', 'request', 'request', 'request', 'request', '-made'])
  })

  test('hosts without an app go on to the default, and push no app out', async () => {
    const events = []
    const createApp = async (host) => (host === 'real.test' ? living('real', events) : undefined)
    const app = dispatcher(whereAmI('default'), {}, { createApp, maxApps: 1 })
    const names = []
    for (const host of ['real.test', 'x.test', 'y.test', '..', 'real.test'])
      names.push(await nameAt(app, host))
    expect([names, events]).toEqual([['real', 'default', 'default', 'default', 'real'], ['+real']])
  })

  test('past maxApps, shuts down the app unused for longest', async () => {
    const events = []
    const app = dispatcher(null, {}, { createApp: (host) => living(host, events), maxApps: 2 })
    for (const host of ['a', 'b', 'a', 'c', 'a']) await nameAt(app, host)
    expect(events).toEqual(['+a', '+b', '+c', '-b'])
  })

  test('an app that is pushed out finishes its requests first', async () => {
    const events = []
    const createApp = (host) => living(host, events, answering(['one', 'two']))
    const client = clientOf(dispatcher(null, {}, { createApp, maxApps: 1 }))
    const stream = await client.stream('http://a/')
    await client.get('http://b/')
    expect(events).toEqual(['+a', '+b'])
    await stream.close()
    expect(events).toEqual(['+a', '+b', '-a'])
  })

  test('one app for several hosts starts and stops once', async () => {
    const events = []
    const shared = living('shared', events)
    const app = dispatcher(null, {}, { createApp: () => shared, maxApps: 1 })
    for (const host of ['a', 'b', 'c']) await nameAt(app, host)
    await app.shutdown()
    expect(events).toEqual(['+shared', '-shared'])
  })

  test('tries again after a failure, and renders an HTTP exception', async () => {
    const failing = { wsgiApp: whereAmI(), startup: () => Promise.reject(new Error('no start')) }
    const tries = [
      () => Promise.reject(new Error('no app')),
      () => failing,
      () => abort(421),
      () => whereAmI(),
    ]
    const client = clientOf(lint(dispatcher(null, {}, { createApp: () => tries.shift()() })))
    await expect(client.get('/')).rejects.toThrow('no app')
    await expect(client.get('/')).rejects.toThrow('no start')
    expect([(await client.get('/')).status, (await client.get('/')).status]).toEqual([421, 200])
  })

  test('refuses bad options', () => {
    expect(() => dispatcher(null, {}, { createApp: 'x' })).toThrow(/must be a function/)
    expect(() => dispatcher(null, {}, { maxApps: 0 })).toThrow(/from 1 up/)
  })
})
