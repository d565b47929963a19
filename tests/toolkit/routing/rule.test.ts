import { EndpointPrefix, IntegerConverter, Rule, Subdomain, Submount, UrlMap } from '@ampoule/toolkit'
import { describe, expect, test } from 'vitest'
import { bound, outcome } from './bound.js'

describe('a rule', () => {
  test('lists its literals and variables, with their arguments', () => {
    const { parts } = new Rule(`/a/<b>.<c(1, -2.5, x, "y, z", u'>', True, None, fixed_digits=4):d>`)
    expect(parts).toEqual([
      { type: 'literal', text: '/a/' },
      { type: 'variable', name: 'b', converter: 'default', args: [], options: {} },
      { type: 'literal', text: '.' },
      {
        type: 'variable',
        name: 'd',
        converter: 'c',
        args: [1, -2.5, 'x', 'y, z', '>', true, null],
        options: { fixedDigits: 4 },
      },
    ])
  })

  test('has HEAD with GET, in upper case', () => {
    expect(new Rule('/', { methods: ['get', 'Post'] }).methods).toEqual(new Set(['GET', 'POST', 'HEAD']))
    expect(new Rule('/').methods).toBeUndefined()
  })

  test('learns its settings, arguments and converters from its map', () => {
    const rule = new Rule('/<int:id>', { defaults: { page: 1 } })
    expect([rule.arguments, rule.converters, String(rule)]).toEqual([
      new Set(['id', 'page']),
      {},
      '/<int:id>',
    ])
    const map = new UrlMap([rule], { defaultSubdomain: '<user>', strictSlashes: false })
    expect(rule).toMatchObject({ subdomain: '<user>', strictSlashes: false, mergeSlashes: true })
    expect(rule.arguments).toEqual(new Set(['user', 'id', 'page']))
    expect(rule.converters.id).toBeInstanceOf(IntegerConverter)
    expect(rule.map).toBe(map)
  })

  test('is stored as the very object, and belongs to one map', () => {
    const rule = new (class extends Rule {})('/')
    expect(new UrlMap([rule]).bind('example.org').resolve('/').rule).toBe(rule)
    expect(() => new UrlMap([rule])).toThrow('Add rule.copy()')
    expect(new UrlMap([rule.copy()]).bind('example.org').test('/')).toBe(true)
  })

  test.each([
    ['post', {}, "Write '/post'"],
    ['/<id', {}, 'Write <name>'],
    ['/<int: id>', {}, 'Write <name>'],
    ['/<id:int>', {}, "no converter named 'id'"],
    ['/<constructor:x>', {}, "no converter named 'constructor'"],
    ['/<__proto__>', {}, 'Rename it'],
    ['/<a>/<a>', {}, "'a' is used twice"],
    ['/<a>', { subdomain: '<a>' }, "'a' is used twice"],
    ['/<any(a b):x>', {}, 'Put commas'],
    ['/<any:x>', {}, 'a list of choices'],
    ['/<int(min=1, min=2):x>', {}, 'given twice'],
    ['/<int(2, fixed_digits=2):x>', {}, 'given twice'],
    ['/<int(least=1):x>', {}, 'It takes fixedDigits, min, max, signed'],
    ['/<int(min=a):x>', {}, 'min must be a number'],
    ['/<int(min=-1):x>', {}, 'Add signed=True'],
    ['/<int(min=2, max=1):x>', {}, 'max is below min'],
    ['/<string(length=1.5):x>', {}, 'length must be a count'],
    ['/<string(3, 2):x>', {}, 'maxlength is below'],
    ['/<path(1):x>', {}, 'It takes none'],
    ['/', { methods: 'GET' }, 'must be a list'],
    ['/', { methods: ['GET, POST'] }, 'must be a list'],
    ['/', { methods: ['POST'], websocket: true }, 'only GET, HEAD and OPTIONS'],
    ['/<a>', { redirectTo: '/<int:a>' }, 'without a converter'],
  ])('%s with %j is a set-up error', (rule, options, repair) => {
    expect(() => bound([[rule, options]])).toThrow(repair)
  })
})

describe('duplicates', () => {
  test.each([
    ['/a', '/a'],
    ['/a/b', '/a//b'],
    ['/<a>', '/<string(minlength=1):b>'],
    ['/<any(a, b):x>', '/<any(b, a):y>'],
    ['/a', ['/a', { methods: ['POST'] }]],
    [
      ['/a', { methods: ['GET', 'PUT'] }],
      ['/a', { methods: ['PUT'] }],
    ],
  ])('%j and %j are refused in either order', (first, second) => {
    expect(() => bound([first, second])).toThrow(/Duplicate URL rule.*Remove one/)
    expect(() => bound([second, first])).toThrow('Duplicate URL rule')
  })

  test('a refused rule leaves the map as it was', () => {
    const urls = bound(['/a'])
    expect(() => urls.map.add(new Rule('/a', { endpoint: 'again' }))).toThrow("endpoint 'again'")
    expect([...urls.map.iterRules()]).toHaveLength(1)
    expect(() => urls.build('again')).toThrow('No rule has that endpoint')
  })

  test('an implied method is no duplicate, and loses to a declared one', () => {
    const rules = ['GET', 'POST', 'HEAD', 'OPTIONS'].map((method) => [
      '/a',
      { endpoint: method, methods: [method], provideAutomaticOptions: true },
    ])
    for (const urls of [bound(rules), bound(rules.toReversed())]) {
      expect(urls.resolve('/a', 'HEAD').rule.endpoint).toBe('HEAD')
      expect(urls.resolve('/a', 'OPTIONS').rule).toMatchObject({
        endpoint: 'OPTIONS',
        provideAutomaticOptions: false,
      })
    }
    const urls = bound(rules.slice(0, 2))
    expect(urls.resolve('/a', 'OPTIONS').rule.provideAutomaticOptions).toBe(true)
    expect(urls.allowedMethods('/a')).toEqual(['GET', 'HEAD', 'OPTIONS', 'POST'])
  })
})

describe('groups', () => {
  test('nest, and can be used twice', () => {
    const blog = [new Rule('/', { endpoint: 'index' }), new Rule('/<int:id>', { endpoint: 'show' })]
    const urls = new UrlMap([
      new EndpointPrefix('blog.', [new Submount('/blog/', blog)]),
      new Subdomain('<user>', [new Submount('/posts', blog)]),
    ]).bind('example.org')
    expect(outcome(urls, '/blog/')).toEqual(['blog.index', {}])
    expect(urls.build('show', { user: 'ana', id: 7 })).toBe('http://ana.example.org/posts/7')
  })

  test('keep a subclass and its own options', () => {
    class Tagged extends Rule {
      constructor(rule, options) {
        super(rule, options)
        this.tag = options.tag
      }
    }
    const [rule] = new UrlMap([new Submount('/a', [new Tagged('/b', { tag: 7 })])]).iterRules()
    expect(rule).toMatchObject({ rule: '/a/b', tag: 7 })
  })
})
