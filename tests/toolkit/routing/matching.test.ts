import { MethodNotAllowed, NotFound, Rule, UrlMap, WebsocketMismatch } from '@ampoule/toolkit'
import { describe, expect, test } from 'vitest'
import { bound, environOf, outcome } from './bound.js'

describe('the best rule wins in either order', () => {
  const uuid = '6fa459ea-ee8a-3ca4-894e-db77e160355e'
  test.each([
    ['/12', ['/12', '/1<a>', '/<int(2):a>', '/<int:a>', '/<int(signed=True):a>', '/<any(12):a>', '/<a>']],
    [
      '/en',
      ['/<any(en):a>', '/<any(en, de):a>', '/<string(length=2):a>', '/<string(1, 5):a>', '/<a>', '/<path:a>'],
    ],
    [`/${uuid}`, ['/<uuid:a>', '/<string(length=36):a>', '/<a>']],
    ['/1.txt', ['/<int:a>.txt', '/<a>.txt', '/<a>.<b>', '/<a>', '/<path:a>.txt', '/<path:a>']],
    ['/a/edit', ['/a/<path:b>', '/<a>/edit', '/<a>/<b>', '/<path:a>/edit', '/<path:a>/<b>', '/<path:a>']],
    ['/a/1/edit', ['/<path:a>/<int:b>/edit', '/<path:a>/<b>/edit', '/<path:a>/edit', '/<path:a>/<path:b>']],
    ['/a/b/', ['/<path:a>/', '/<path:a>']],
    ['/a/b', ['/<path:a>', '/<path:a>/']],
    ['/a/', ['/a/', '/a']],
    ['/a', ['/a', '/a/']],
  ])('for %s: %j', (path, ranked) => {
    for (const [index, best] of ranked.entries()) {
      const rules = ranked.slice(index)
      expect(bound(rules, { strictSlashes: false }).match(path).endpoint).toBe(best)
      expect(bound(rules.toReversed(), { strictSlashes: false }).match(path).endpoint).toBe(best)
    }
  })

  test('among many patterns at one place, and after more are added', () => {
    const many = Array.from({ length: 30 }, (_, n) => [`/v${n}<x>`, `/<x>.e${n}`, `/<path:x>/do${n}/`]).flat()
    const urls = bound([...many, '/<x>'])
    expect(outcome(urls, '/v12a')).toEqual(['/v12<x>', { x: 'a' }])
    expect(outcome(urls, '/v1.e22')).toEqual(['/<x>.e22', { x: 'v1' }])
    expect(outcome(urls, '/a/b/do7/')).toEqual(['/<path:x>/do7/', { x: 'a/b' }])
    expect(outcome(urls, '/a/do7')).toBe('/a/do7/')
    expect(outcome(urls, '/q')).toEqual(['/<x>', { x: 'q' }])
    urls.map.add(new Rule('/<any(q):x>'))
    expect(urls.match('/q').endpoint).toBe('/<any(q):x>')
  })
})

describe('matching', () => {
  test('gives fresh values each time', () => {
    const urls = bound([['/', { endpoint: 'e', defaults: { page: 1 } }]])
    urls.match().values.page = 2
    expect(urls.match()).toStrictEqual({ endpoint: 'e', values: { page: 1 } })
  })

  test('throws from match what resolve returns', () => {
    const urls = bound([['/a', { methods: ['GET'] }]])
    expect(() => urls.match('/b')).toThrow(NotFound)
    expect(() => urls.match('/a', 'post')).toThrow(MethodNotAllowed)
    expect(urls.resolve('/a', 'POST').validMethods).toEqual(['GET', 'HEAD'])
  })

  test('test counts redirects, and allowedMethods gathers every rule of the path', () => {
    const urls = bound([['/a', { methods: ['PUT'] }], ['/<x>', { methods: ['POST'] }], '/b/c/'])
    expect([urls.test('/a', 'PUT'), urls.test('/a'), urls.test('/b/c')]).toEqual([true, false, true])
    expect([urls.allowedMethods('/a'), urls.allowedMethods('/x/y')]).toEqual([['POST', 'PUT'], []])
  })

  test.each(['/30%', '/ren%E9', '/%ED%AF%BF', '/%C3%2F%BC'])('%s is a 400', (path) => {
    expect(outcome(bound(['/<x>']), path)).toBe(400)
  })

  test('an escaped slash never separates segments', () => {
    const urls = bound(['/a/b', '/p/<path:x>/edit'])
    expect([outcome(urls, '/a%2Fb'), outcome(urls, '/p/x%2fedit')]).toEqual([404, 404])
    expect(outcome(urls, '/%61/b')).toEqual(['/a/b', {}])
  })

  test('leading slashes count as one', () => {
    expect(outcome(bound(['/shop/cart', '/cart']), '//shop/cart')).toEqual(['/shop/cart', {}])
  })

  test('variables of one segment split as a regex would, but by exact digit counts', () => {
    expect(bound(['/<a>-<b>-<c>']).match('/1-2-3-4').values).toEqual({ a: '1-2', b: '3', c: '4' })
    expect(bound(['/<int(4):y><int(2):m>']).match('/202405').values).toEqual({ y: 2024, m: 5 })
    expect(bound(['/<a><b>']).match('/x%F0%9F%8E%89').values).toEqual({ a: 'x', b: '🎉' })
  })

  test('long paths that would stall a backtracking regex get an answer', () => {
    const urls = bound(['/<a>-<b>-<c>-<d>-<int:e>', '/<path:a>/<path:b>/<path:c>/<path:d>/<int:e>'])
    for (const unit of ['a-', 'a/']) {
      expect(outcome(urls, `/${unit.repeat(8000)}x`)).toBe(404)
      expect(urls.match(`/${unit.repeat(8000)}7`).values.e).toBe(7)
    }
  })
})

describe('bound to an environ', () => {
  const map = new UrlMap([
    new Rule('/', { endpoint: 'home' }),
    new Rule('/', { endpoint: 'user', subdomain: '<user>' }),
    new Rule('/', { endpoint: 'books', subdomain: 'Bücher' }),
    new Rule('/live', { endpoint: 'live', websocket: true }),
    new Rule('/', { endpoint: 'feed', websocket: true }),
    new Rule('/plain', { endpoint: 'plain' }),
  ])

  test.each([
    ['example.org', ['home', {}]],
    ['EXAMPLE.org:80', ['home', {}]],
    ['a.b.example.org', ['user', { user: 'a.b' }]],
    ['xn--bcher-kva.example.org', ['books', {}]],
    ['example.org:8080', 404],
    ['evilexample.org', 404],
  ])('the subdomain comes from the host %s', (host, expected) => {
    expect(outcome(map.bindToEnviron(environOf({ host }), { serverName: 'Example.org' }))).toEqual(expected)
  })

  test('without a server name, or with a subdomain given, the host does not matter', () => {
    const environ = environOf({ host: 'a.other.test' })
    expect(map.bindToEnviron({ environ }).match().endpoint).toBe('home')
    const urls = map.bindToEnviron(environ, { serverName: 'example.org', subdomain: 'Ana' })
    expect([urls.match().values, urls.getHost(), urls.pathInfo]).toEqual([
      { user: 'ana' },
      'ana.example.org',
      '/',
    ])
  })

  test('WebSocket requests match only WebSocket rules', () => {
    const urls = map.bindToEnviron(environOf({ scheme: 'https', headers: { upgrade: 'WebSocket' } }))
    expect(urls.match().endpoint).toBe('feed')
    expect(urls.resolve('/plain')).toBeInstanceOf(WebsocketMismatch)
    expect(map.bindToEnviron(environOf()).resolve('/live')).toBeInstanceOf(WebsocketMismatch)
    expect(urls.build('live')).toBe('wss://example.org/live')
    expect(urls.build('plain', {}, { external: true })).toBe('https://example.org/plain')
    const overSocket = map.bind('example.org', { urlScheme: 'ws' })
    expect(overSocket.match('/live').endpoint).toBe('live')
    expect(overSocket.build('plain', {}, { external: true })).toBe('http://example.org/plain')
  })

  test('a map with host matching takes no subdomain', () => {
    expect(() => bound([], { hostMatching: true }, { subdomain: 'a' })).toThrow('the whole host')
  })
})
