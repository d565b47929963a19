import { Headers, Markup, MultiDict } from '@ampoule/toolkit'
import { Environment, TemplateError } from 'ampoule/jinja'
import { describe, expect, test } from 'vitest'

const render = (source, context?) => new Environment({ autoescape: true }).fromString(source).render(context)
const plain = (source, context?) => render(`{% autoescape false %}${source}{% endautoescape %}`, context)

class User {
  #name = 'Ann'
  get displayName() {
    return this.#name
  }
  greet(word) {
    return `${word} ${this.#name}`
  }
}

describe("JavaScript's values", () => {
  test('booleans print in lower case, and null as nothing', () => {
    expect(
      render('{{ a }} {{ b }} [{{ c }}{{ c ~ "" }}{{ c|string }}]', { a: true, b: false, c: null }),
    ).toBe('true false []')
  })

  test('instances keep their getters and methods, which also answer to snake case', () => {
    const source =
      '{{ u.displayName }} {{ u.display_name }} {{ u.greet("Hi") }} {% set f = u.greet %}{{ f("Yo") }} {{ (u|attr("greet"))("Oh") }}'
    expect(render(source, { u: new User() })).toBe('Ann Ann Hi Ann Yo Ann Oh Ann')
    expect(plain('{{ u }} {{ "y" if u }}', { u: new User() })).toBe('<User object> y')
    expect(() => render('{% for x in u %}{% endfor %}', { u: new User() })).toThrow('an instance of User')
  })

  test("JavaScript's own methods are there where Python has none of that name", () => {
    expect(
      render('{{ n.toFixed(1) }} {{ s.toUpperCase() }} {{ xs.length }} {{ n.toString(2) }}', {
        n: 5,
        s: 'a',
        xs: [1],
      }),
    ).toBe('5.0 A 1 101')
  })

  test('a key named like a dict method is the data, until it is called', () => {
    expect(plain('{{ o.items }} {{ o.items() }} {{ o.get("x") }}', { o: { items: [1], x: 2 } })).toBe(
      "[1] [('items', [1]), ('x', 2)] 2",
    )
    expect(render('{{ o.get("x") }}', { o: { get: (key) => `own ${key}` } })).toBe('own x')
  })

  test('maps, sets, generators, bytes and big integers work as dicts, sets, lists and integers', () => {
    const context = {
      m: new Map<unknown, unknown>([
        ['size', 'XL'],
        [1, 'one'],
        ['f', () => 'called'],
      ]),
      s: new Set([1, 'a']),
      none: new Set(),
      *count() {
        yield* [1, 2]
      },
      bytes: Uint8Array.of(7, 8),
      big: 2n ** 64n,
    }
    expect(
      plain('{{ m.size }} {{ m[1] }} {{ m|length }} {{ m.f() }} [{{ m.keys }}] {{ m|list }}', context),
    ).toBe("XL one 3 called [] ['size', 1, 'f']")
    expect(
      plain('{{ s }} {{ s|length }} {{ 1 in s }} {{ "a" in s }} {{ s|tojson }} {{ not s }}', context),
    ).toBe(`{1, 'a'} 2 true true [1,"a"] false`)
    expect(
      render('{{ a == b }} {{ c }} {{ not c }}', { a: new Set([1]), b: new Set([1]), c: new Set() }),
    ).toBe('true set() true')
    expect(
      render('{% for n in count() %}{{ n }}/{{ loop.length }} {% endfor %}{{ count()|length }}', context),
    ).toBe('1/2 2/2 2')
    expect(render('{{ bytes[-1] }} {{ big + 1 }} {{ big is integer }}', context)).toBe(
      '8 18446744073709551617 true',
    )
  })

  test('dates print as ISO 8601 and compare by time', () => {
    const context = { a: new Date(1500), b: new Date(1500), bad: new Date(Number.NaN) }
    expect(
      render(
        '{{ a }} {{ a == b }} {{ a.isoformat() }} {{ [a, b]|unique|length }} {{ a.getTime() }}',
        context,
      ),
    ).toBe('1970-01-01T00:00:01.500Z true 1970-01-01T00:00:01.500000+00:00 1 1500')
    expect(() => render('{{ bad.strftime("%Y") }}', context)).toThrow('invalid date')
  })

  test("a MultiDict and Headers have Werkzeug's methods", () => {
    const args = new MultiDict([
      ['n', '1'],
      ['n', 'x'],
      ['size', '2.5'],
    ])
    const headers = new Headers([
      ['X-A', '1'],
      ['X-A', '2'],
    ])
    const show = (expression) => plain(`{{ ${expression} }}`, { args, headers, twice: (text) => text + text })
    expect(show('args.n, args["size"], args.size, args|length, args|list')).toBe(
      "('1', '2.5', '2.5', 2, ['n', 'size'])",
    )
    expect(show('args.get("n", type=int), args.get("size", 9, type=int), args.get("size", type=float)')).toBe(
      '(1, 9, 2.5)',
    )
    expect(
      show('args.get("q"), args.get("q", default=1), args.get("n", type=str), args.get("n", type=twice)'),
    ).toBe("(None, 1, '1', '11')")
    expect(
      show('args.getlist("n"), args.getlist("n", type=float), args.getlist("q"), args.getInt("n")'),
    ).toBe("(['1', 'x'], [1.0], [], 1)")
    expect(show('args.to_dict(), args.to_dict(flat=false), args.lists()|length')).toBe(
      "({'n': '1', 'size': '2.5'}, {'n': ['1', 'x'], 'size': ['2.5']}, 2)",
    )
    expect(show('args.items(multi=true)|urlencode, dict(args, n=3)|urlencode')).toBe(
      "('n=1&n=x&size=2.5', 'n=3&size=2.5')",
    )
    expect(show('headers["x-a"], "X-a" in headers, 1 in headers, headers|list')).toBe(
      "('1', True, False, [('X-A', '1'), ('X-A', '2')])",
    )
  })

  test('anything with toHtml is safe, but data with a key of that name is not', () => {
    const context = { a: { toHtml: () => '<hr>' }, b: new Markup('<br>'), c: { toHtml: '<' } }
    expect(render('{{ a }}{{ b }}{{ a ~ "<" }}{{ a|e }}{{ [a, "<"]|join }}{{ c }}', context)).toBe(
      '<hr><br><hr>&lt;<hr><hr>&lt;{&#39;toHtml&#39;: &#39;&lt;&#39;}',
    )
    expect(plain('{{ a }}', context)).toBe('<hr>')
  })

  test('data that contains itself prints, but is not JSON', () => {
    const list = [1] as unknown[]
    list.push(list)
    expect(render('{{ list }}', { list })).toBe('[1, [...]]')
    expect(() => render('{{ list|tojson }}', { list })).toThrow('contains itself')
  })

  test("assigning at the top level leaves the caller's context alone", () => {
    expect(render('{% set a = 2 %}{% set b = 3 %}{{ a }}', Object.freeze({ a: 1 }))).toBe('2')
  })
})

describe("users' functions", () => {
  test('get keyword arguments as a last plain object, and plain numbers', () => {
    const calls = []
    const record = (...args) => calls.push(args)
    const environment = new Environment({ autoescape: true })
    environment.filters.f = environment.tests.t = environment.globals.g = record
    environment
      .fromString(
        '{{ 1|f(4 / 2, a=1.0) }}{{ 1 is t(b=2) }}{{ g() }}{{ g(*[1], **{}) }}{{ [1]|map("f", c=[3]) }}',
      )
      .render()
    expect(calls).toStrictEqual([[1, 2, { a: 1 }], [1, { b: 2 }], [], [1], [1, { c: [3] }]])
  })

  test('can call a macro, with keyword arguments if a last object names only its open parameters', () => {
    const source =
      '{% macro m(a, b="-") %}{{ a.x or a }}{{ b }}{% endmacro %}{% macro k() %}{{ kwargs.z }}{% endmacro %}'
    const { m, k } = new Environment({ autoescape: true }).fromString(source).module
    expect(m('<')).toBeInstanceOf(Markup)
    expect([m('<'), m(1, { b: 2 }), m({ a: 3 }), m({ x: 4 }), k({ z: 5 })].map(String)).toEqual([
      '&lt;-',
      '12',
      '3-',
      '4-',
      '5',
    ])
  })

  test('can call a built-in filter', () => {
    const { filters } = new Environment({ autoescape: true })
    expect([filters.truncate('one two three four', 9), String(filters.tojson('<'))]).toEqual([
      'one...',
      '"\\u003c"',
    ])
  })
})

describe('safety', () => {
  const holders = {
    text: 'a',
    list: [],
    dict: {},
    user: new User(),
    f() {},
    User,
    map: new Map(),
    date: new Date(),
  }
  const hidden = [
    'constructor',
    '__proto__',
    'prototype',
    '__defineGetter__',
    '__lookupGetter__',
    'call',
    'bind',
  ]

  test.each([...Object.keys(holders), 'range', '(1.0)', '("a"|safe)', 'namespace()'])(
    '%s leads to no prototype or constructor',
    (holder) => {
      for (const name of hidden) {
        const ways = [`.${name}`, `["${name}"]`, `["${name}"|safe]`, `[["${name}"]]`, `|attr("${name}")`]
        for (const way of ways) expect(render(`{{ ${holder}${way} is defined }}`, holders), way).toBe('false')
        expect(render(`{{ [${holder}]|map(attribute="${name}")|first is defined }}`, holders)).toBe('false')
        expect(() => render(`{{ ${holder}.${name}() }}`, holders)).toThrow('is undefined')
        expect(() => render(`{{ "{0.${name}}".format(${holder}) }}`, holders)).toThrow('is undefined')
      }
    },
  )

  test("what every object inherits isn't a variable, filter or test, though data may use those names", () => {
    expect(
      render('[{{ constructor }}{{ __proto__ }}{{ toString }}{{ process }}{{ d.toString }}]', { d: {} }),
    ).toBe('[]')
    expect(() => render('{{ 1|constructor }}')).toThrow('no filter')
    expect(() => render('{{ [1]|select("valueOf") }}')).toThrow('no test')
    expect(
      render('{{ constructor }} {{ car.constructor }}', { constructor: 'a', car: { constructor: 'b' } }),
    ).toBe('a b')
  })

  test('a key named __proto__ is only a key', () => {
    const seen = []
    const source = `{% set p = {"__proto__": {"x": 1} } %}{% set d = {} %}{% do d.update(p) %}
      {% do see(p, d, dict(**p), namespace(p), __proto__={"x": 1}) %}`
    render(source, { see: (...objects) => seen.push(...objects) })
    expect(seen.map((object) => [object.x, Object.keys(object)])).toEqual(
      Array(5).fill([undefined, ['__proto__']]),
    )
    expect(() => render('{% set __proto__ = 1 %}')).toThrow('Nothing can be named __proto__')
  })

  test('striptags in a filter block or set-block leaves escaped input escaped', () => {
    const source =
      '{% filter striptags|trim %}<p>{{ v }}{% endfilter %}{% set s | striptags %}{{ v }}{% endset %}{{ s }}'
    expect(render(source, { v: '<i>' })).toBe('&lt;i&gt;&lt;i&gt;')
  })

  test('tojson indents, and escapes line separators', () => {
    expect(render('{{ v|tojson(indent=2) }}', { v: { b: ['\u2028'], a: new Date(0) } })).toBe(
      '{\n  "b": [\n    "\\u2028"\n  ],\n  "a": "1970-01-01T00:00:00.000Z"\n}',
    )
  })

  test.each([
    '{{ p }}',
    '{{ [p] }}',
    '{{ p.title }}',
    '{{ p[0] }}',
    '{{ "" ~ p }}',
    '{{ p|upper }}',
    '{{ p|length }}',
    '{{ p == 1 }}',
    '{{ 1 in p }}',
    '{{ {"a": p}|tojson }}',
    '{% if p %}{% endif %}',
    '{% for x in p %}{% endfor %}',
  ])('a promise in %s is an error, and its rejection is not left unhandled', (source) => {
    expect(() => render(source, { p: Promise.reject(new Error('late')) })).toThrow(
      'await the value in the view',
    )
  })

  test.each([
    ['{{ range }}', "A function can't be printed"],
    ['{{ range|tojson }}', "A function can't be written as JSON"],
    ['{{ "a".encode() }}', '"a".encode is undefined'],
    ['{{ "%y" % 1 }}', 'not supported'],
    ['{{ "\\N{DASH}" }}', 'not supported'],
    ['{{ now.strftime("%Q") }}', "%Q isn't supported"],
    ['{{ now + now }}', "Can't apply + to an instance of Date"],
    ['{{ (-8) ** 0.5 }}', 'fraction'],
    ['{{ range(10 ** 9) }}', 'at most'],
    ['{{ [0] * 10 ** 9 }}', 'at most'],
    ['{{ 9 ** (9 ** 9) }}', 'too large'],
  ])('%s fails loudly', (source, cause) => {
    expect(() => render(source, { now: new Date() })).toThrow(TemplateError)
    expect(() => render(source, { now: new Date() })).toThrow(cause)
  })
})
