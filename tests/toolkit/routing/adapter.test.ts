import {
  BuildError,
  Forbidden,
  MethodNotAllowed,
  NotFound,
  RequestRedirect,
  Rule,
  Submount,
  UrlMap,
  WebsocketMismatch,
} from '@ampoule/toolkit'
import { describe, expect, test } from 'vitest'
import { warningsOf } from '../../support/warnings.js'

const bind = (options) =>
  new UrlMap([
    new Rule('/post/<int:id>', { endpoint: 'post', methods: ['GET'] }),
    new Rule('/tags/<name>', { endpoint: 'tag' }),
    new Rule('/<owner>/repos/', { endpoint: 'repos' }),
    new Rule('/live', { endpoint: 'live', websocket: true }),
  ]).bind('example.org', options)

function errorOf(action) {
  try {
    action()
  } catch (error) {
    return error
  }
  throw new Error('Nothing was thrown')
}

describe('dispatch', () => {
  const echo = (endpoint, values) => [endpoint, values]
  const refuse = () => {
    throw new Forbidden()
  }
  const catching = { pathInfo: '/post/1', catchHttpExceptions: true }

  test('calls the view for the bound path, or for the one given', () => {
    const urls = bind({ pathInfo: '/post/7' })
    expect(urls.dispatch(echo)).toEqual(['post', { id: 7 }])
    expect(urls.dispatch(echo, { pathInfo: '/tags/a' })).toEqual(['tag', { name: 'a' }])
    expect(urls.dispatch(echo, '/tags/a')).toEqual(['tag', { name: 'a' }])
    expect(() => urls.dispatch(echo, { method: 'PUT' })).toThrow(MethodNotAllowed)
    expect(() => urls.dispatch(echo, undefined, 'PUT')).toThrow(MethodNotAllowed)
  })

  test('returns a redirect, and other HTTP exceptions only when asked', () => {
    expect(bind().dispatch(echo, '/ana/repos').newUrl).toBe('/ana/repos/')
    expect(() => bind().dispatch(echo, '/none')).toThrow(NotFound)
    expect(() => bind().dispatch(refuse, '/post/1')).toThrow(Forbidden)
    expect(bind().dispatch(echo, '/none', 'GET', { catchHttpExceptions: true })).toBeInstanceOf(NotFound)
    expect(bind().dispatch(refuse, catching)).toBeInstanceOf(Forbidden)
    expect(() => bind().dispatch(() => JSON.parse('{'), catching)).toThrow(SyntaxError)
  })

  test('treats an async view alike', async () => {
    expect(await bind().dispatch(async () => refuse(), catching)).toBeInstanceOf(Forbidden)
    await expect(bind().dispatch(async () => refuse(), '/post/1')).rejects.toThrow(Forbidden)
    await expect(bind().dispatch(async () => JSON.parse('{'), catching)).rejects.toThrow(SyntaxError)
  })
})

test('the options of match replace what the map was bound to', () => {
  const urls = bind({ queryString: 'a=1', scriptName: '/app' })
  expect(errorOf(() => urls.match('/ana/repos', 'GET', { queryString: 'b=2' })).newUrl).toBe(
    '/app/ana/repos/?b=2',
  )
  expect(urls.match('/live', 'GET', { websocket: true }).endpoint).toBe('live')
  expect(() => bind({ urlScheme: 'wss' }).match('/live', 'GET', { websocket: false })).toThrow(
    WebsocketMismatch,
  )
  expect(() => urls.match({ pathInfo: '/live' })).toThrow('must be a string')
})

test("a rule for '*' takes the methods that its siblings don't name, in either order", () => {
  const rules = () => [
    new Rule('/<a>', { endpoint: 'rest', methods: ['*'], provideAutomaticOptions: true }),
    new Rule('/<b>', { endpoint: 'get', methods: ['GET'], provideAutomaticOptions: true }),
  ]
  for (const list of [rules(), rules().reverse()]) {
    const urls = new UrlMap(list).bind('example.org')
    const endpoints = ['GET', 'HEAD', 'OPTIONS', 'PURGE'].map((method) => urls.match('/x', method).endpoint)
    expect(endpoints).toEqual(['get', 'get', 'rest', 'rest'])
    expect(urls.build('rest', { a: 1 }, { method: 'PUT' })).toBe('/1')
    expect(() => urls.map.add(new Rule('/<c>', { methods: ['*'] }))).toThrow('Duplicate')
  }
  expect(rules()[0].methods).toBeUndefined()
})

test('a subclass of RequestRedirect sets the status and adds headers', () => {
  class Moved extends RequestRedirect {
    static code = 301
    getHeaders(environ) {
      return [...super.getHeaders(environ), ['Cache-Control', 'no-store']]
    }
  }
  const { status, headers } = new Moved('/new').getResponse()
  expect([status, headers.getAll('Location'), headers.get('Cache-Control')]).toEqual([
    301,
    ['/new'],
    'no-store',
  ])
  expect(Object.assign(new RequestRedirect('/new'), { code: 307 }).getResponse().status).toBe(307)
  expect([...new RequestRedirect('/new').getResponse().headers].map(([name]) => name)).not.toContain('Vary')
})

test.each([
  ['post', { id: 'seven' }, {}, true],
  ['post', { id: -1 }, {}, true],
  ['tag', { name: '' }, {}, true],
  ['tag', { name: '..' }, {}, true],
  ['post', {}, {}, false],
  ['post', { id: 'seven' }, { method: 'PUT' }, false],
  ['none', { id: 7 }, {}, false],
])('building %s with %j and %j fails with valueRefused: %s', (endpoint, values, options, valueRefused) => {
  const error = errorOf(() => bind().build(endpoint, values, options))
  expect([error.constructor, error.valueRefused]).toEqual([BuildError, valueRefused])
})

test('allowEmpty leaves a variable empty, but never gives a URL of another host', () => {
  expect(bind().build('tag', { name: '', page: 2 }, { allowEmpty: true })).toBe('/tags/?page=2')
  expect(() => bind().build('repos', { owner: '' }, { allowEmpty: true })).toThrow(BuildError)
  expect(() => bind().build('tag', {}, { allowEmpty: true })).toThrow('missing')
})

describe('an unknown option', () => {
  const environ = { host: 'example.org' }

  test.each([
    ['strictSlashes', () => new UrlMap([], { strict_slashes: false })],
    ['methods', () => new Rule('/', { method: 'GET' })],
    ['queryString', () => new UrlMap().bind('example.org', { queryArgs: 'a=1' })],
    ['serverName', () => new UrlMap().bindToEnviron(environ, { servername: 'a' })],
    ['websocket', () => bind().match('/post/1', 'GET', { webSocket: false })],
    ['catchHttpExceptions', () => bind().dispatch(() => {}, '/post/1', 'GET', { catchHTTPExceptions: true })],
    ['external', () => bind().build('post', { id: 1 }, { forceExternal: true })],
  ])('is named once, with the suggestion %s', async (real, use) => {
    expect(await warningsOf(() => [use(), use()])).toEqual([
      expect.stringContaining(`Did you mean '${real}'?`),
    ])
  })

  test('may belong to a subclass', async () => {
    class GuardedRule extends Rule {}
    const use = () => new UrlMap([new Submount('/a', [new GuardedRule('/', { permission: 'read' })])])
    expect(await warningsOf(use)).toEqual([])
  })
})
