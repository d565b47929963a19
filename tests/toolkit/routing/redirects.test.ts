import { describe, expect, test } from 'vitest'
import { bound, outcome } from './bound.js'

describe('canonical redirects', () => {
  test('keep the mount, the encoding and the query', () => {
    const urls = bound(['/', '/books/<title>/'], {}, { scriptName: '/lib/', queryString: 'p=3' })
    expect(outcome(urls, '/books/a%20b')).toBe('/lib/books/a%20b/?p=3')
    expect(outcome(urls, '/books///a%2Fb')).toBe('/lib/books/a%2Fb/?p=3')
    expect(outcome(urls, '')).toBe('/lib/?p=3')
  })

  test('are 308 responses', () => {
    const redirect = bound(['/a/']).resolve('/a')
    const response = redirect.getResponse()
    expect([response.status, response.headers.get('Location')]).toEqual([308, '/a/'])
    expect(redirect.getHeaders()).toContainEqual(['Location', '/a/'])
  })

  test.each([
    ['//other.test', '/other.test/'],
    ['/\\other.test', '/%5Cother.test/'],
    ['/\t/other.test', '/%09/other.test/'],
  ])('from %j stay on this host', (path, location) => {
    expect(outcome(bound(['/<path:p>/']), path)).toBe(location)
  })

  test('stay on this host whatever the mount or query', () => {
    const urls = bound(['/a/'], {}, { scriptName: '//other.test', queryString: 'a=\r\n#' })
    expect(outcome(urls, '/a')).toBe('/other.test/a/?a=%0D%0A%23')
  })

  test('a rule can keep its repeated slashes', () => {
    const urls = bound([
      ['/a//b', { mergeSlashes: false }],
      ['/c/d', { mergeSlashes: false }],
    ])
    expect([outcome(urls, '/a//b'), outcome(urls, '/a/b'), outcome(urls, '/c//d')]).toEqual([
      ['/a//b', {}],
      404,
      404,
    ])
  })

  test('go to the rule with defaults in either order, on its own host', () => {
    const rules = [
      ['/page/<int:n>', { endpoint: 'e' }],
      ['/p/<int:n>', { endpoint: 'e' }],
      ['/', { endpoint: 'e', defaults: { n: 1 }, subdomain: 'www' }],
    ]
    for (const urls of [bound(rules), bound(rules.toReversed())]) {
      expect([outcome(urls, '/page/1'), outcome(urls, '/p/1')]).toEqual(
        Array(2).fill('http://www.example.org/'),
      )
      expect(outcome(urls, '/p/2')).toEqual(['e', { n: 2 }])
    }
  })

  test('an alias is served where no other rule takes its values', () => {
    const urls = bound([
      ['/u/<int:id>', { endpoint: 'e' }],
      ['/old/<id>', { endpoint: 'e', alias: true }],
    ])
    expect([outcome(urls, '/old/7'), outcome(urls, '/old/x')]).toEqual(['/u/7', ['e', { id: 'x' }]])
  })
})

describe('redirectTo', () => {
  test.each([
    ['/new/<x>', 'a%20b', '/new/a%20b'],
    ['new/<x>', 'a/b', '/site/new/a/b'],
    ['<x>', 'https://other.test', '/site/https://other.test'],
    ['/<x>', '%2Fother.test', '/%2Fother.test'],
    ['/städte/<lang>?q=<x>#ü', 'a&b', '/st%C3%A4dte/en?q=a%26b#%C3%BC'],
    ['https://<x>.example.net/', 'ana', 'https://ana.example.net/'],
    ['https://<x>.example.net/', 'other.test/', 404],
    ['//cdn.test/<x>', 'a', 'http://cdn.test/a'],
    ['/new/<x>', '%2E%2E', 404],
    [(urls, { x }) => urls.build('user', { name: x }), 'ana', '/site/u/ana'],
    [(_urls, { x }) => `u/${x}`, '%C3%BC', '/site/u/%C3%BC'],
  ])('%s with %s gives %s', (redirectTo, value, expected) => {
    const rules = [
      ['/old/<path:x>', { redirectTo, defaults: { lang: 'en' } }],
      ['/u/<name>', { endpoint: 'user' }],
    ]
    expect(outcome(bound(rules, {}, { scriptName: '/site' }), `/old/${value}`)).toBe(expected)
  })
})
