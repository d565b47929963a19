import { BuildError } from '@ampoule/toolkit'
import { describe, expect, test } from 'vitest'
import { bound } from './bound.js'

const urls = bound([
  ['/', { endpoint: 'index' }],
  ['/post/<int:id>/<slug>', { endpoint: 'blog.show_post', methods: ['GET'] }],
  ['/all/', { endpoint: 'all', defaults: { page: 1 } }],
  ['/all/<int:page>', { endpoint: 'all' }],
  ['/first/<int:page>', { endpoint: 'first', defaults: { page: 1 } }],
  ['/50% off/<constructor>', { endpoint: 'sale' }],
  ['/', { endpoint: 'user', subdomain: '<user>' }],
  ['/<path:p>/', { endpoint: 'folder' }],
  ['/<string(minlength=0):a>/x', { endpoint: 'empty' }],
])

describe('the query', () => {
  test.each([
    [{ a: [1, null, 'b c'], b: null, c: undefined, d: [], e: false }, '/?a=1&a=b+c&e=false'],
    [{ 'a&b': '+#%20/', tags: new Set(['x', 'y']) }, '/?a%26b=%2B%23%2520/&tags=x&tags=y'],
    [{ at: new Date(0), half: '\ud83d' }, '/?at=1970-01-01T00:00:00.000Z&half=%EF%BF%BD'],
    [new URLSearchParams('a=1&b=2&a=3'), '/?a=1&a=3&b=2'],
    [new Map([['a', null]]), '/'],
    [null, '/'],
  ])('of %o is %s', (values, url) => {
    expect(urls.build('index', values)).toBe(url)
  })

  test('can be left out or sorted', () => {
    expect(urls.build('index', { a: 1 }, { appendUnknown: false })).toBe('/')
    expect(bound(['/'], { sortParameters: true }).build('/', { b: 1, a: 2 })).toBe('/?a=2&b=1')
  })
})

describe('building', () => {
  test('uses defaults, and encodes literals', () => {
    expect(urls.build('first')).toBe('/first/1')
    expect(urls.build('sale', { constructor: 'a@b' })).toBe('/50%25%20off/a@b')
  })

  test('a scheme asks for a whole URL', () => {
    expect(urls.build('index', {}, { scheme: 'https' })).toBe('https://example.org/')
    expect(urls.build('index', {}, { scheme: 'https', external: false })).toBe('/')
    expect(() => urls.build('index', {}, { scheme: 'https://' })).toThrow('not a URL scheme')
  })

  test("a converter's own failure is not hidden", () => {
    const broken = { toString: () => expect.unreachable('a bug') }
    expect(() => urls.build('folder', { p: broken })).toThrow('a bug')
  })

  test('with host matching prefers the current host', () => {
    const rules = ['other.test', 'example.org'].map((host) => ['/', { endpoint: 'e', host }])
    expect(bound(rules, { hostMatching: true }).build('e')).toBe('/')
  })

  test('keeps the slashes at the ends of a path value', () => {
    expect(urls.build('folder', { p: '/other.test/' })).toBe('/%2Fother.test%2F/')
  })

  test('writes subdomains as hosts are sent', () => {
    expect(urls.build('user', { user: 'Bücher' })).toBe('http://xn--bcher-kva.example.org/')
  })

  test.each([
    ['user', { user: 'other.test/' }, 'in a host name'],
    ['user', { user: 'other.test#' }, 'in a host name'],
    ['user', { user: 'ü/x' }, 'in a host name'],
    ['user', { user: 'a@b' }, 'in a host name'],
    ['sale', { constructor: '..' }, 'a browser resolves'],
    ['folder', { p: '.' }, 'a browser resolves'],
    ['empty', { a: '' }, 'a browser resolves'],
    ['sale', {}, "missing a value for 'constructor'"],
    ['blog.show_post', { id: null }, "missing a value for 'id', 'slug'"],
    ['first', { page: 2 }, "only for the default value of 'page'"],
    ['indx', {}, "Did you mean 'index'?"],
    ['show_post', {}, "Did you mean 'blog.show_post'?"],
  ])('%s with %j fails: %s', (endpoint, values, reason) => {
    expect(() => urls.build(endpoint, values)).toThrow(BuildError)
    expect(() => urls.build(endpoint, values)).toThrow(reason)
  })

  test('an error carries what was asked for', () => {
    const values = { id: 1, slug: 'a' }
    const message = expect.stringContaining('takes GET, HEAD, not POST')
    expect(() => urls.build('blog.show_post', values, { method: 'post' })).toThrow(
      expect.objectContaining({ endpoint: 'blog.show_post', values, method: 'POST', message }),
    )
    expect(() => bound([]).build('a')).toThrow(/No rule has that endpoint\.$/)
  })

  test("the map lists an endpoint's rules and what they expect", () => {
    expect(Array.from(urls.map.iterRules('all'), String)).toEqual(['/all/', '/all/<int:page>'])
    expect(urls.map.isEndpointExpecting('blog.show_post', 'id', 'slug')).toBe(true)
    expect(urls.map.isEndpointExpecting('all', 'page', 'id')).toBe(false)
    expect(urls.map.isEndpointExpecting('nobody', 'id')).toBe(false)
  })
})
