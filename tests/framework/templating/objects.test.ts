import { Ampoule, Markup, renderTemplateString, TemplateError } from 'ampoule'
import { adaptClass, passContext, passEnvironment, passEvalContext } from 'ampoule/jinja'
import { describe, expect, test } from 'vitest'

const newEnvironment = () => new Ampoule(import.meta.url).jinjaEnv
const render = (source, context?) => newEnvironment().fromString(source).render(context)
const plain = (source, context?) => render(`{% autoescape false %}${source}{% endautoescape %}`, context)

describe('a dict that a template builds', () => {
  test('reaches JavaScript as a plain object, or as a Map if it was written with other keys than names', () => {
    const seen = []
    const source = `{% set d = {} %}{% do d.update({7: "a", "b": 2}) %}{% do see(d, [d], {1: "x"}, d=d) %}`
    render(source, { see: (...args) => seen.push(...args) })
    const object = { 7: 'a', b: 2 }
    expect(seen).toStrictEqual([object, [object], new Map([[1, 'x']]), { d: object }])
    expect(JSON.stringify(seen[0])).toBe('{"7":"a","b":2}')
  })

  test('shows what JavaScript adds and deletes, in order', () => {
    const edit = (dict) => {
      delete dict[5]
      dict.z = 0
    }
    const source =
      '{% set d = {} %}{% do d.update({9: 1, 5: 2, 1: 3}) %}{% do edit(d) %}{{ d }} {{ 5 in d }} {{ d.z }}'
    expect(plain(source, { edit })).toBe("{9: 1, 1: 3, 'z': 0} false 0")
  })

  test("is written by the app's JSON provider in its own order, unless that sorts", () => {
    const app = new Ampoule(import.meta.url)
    const show = () => app.jinjaEnv.fromString('{{ {"b": 1, 2: [], "a": {} }|tojson }}').render()
    expect(show()).toBe('{"b":1,"2":[],"a":{}}')
    app.json.sortKeys = true
    expect(show()).toBe('{"2":[],"a":{},"b":1}')
  })
})

describe("JavaScript's dicts", () => {
  test('an object is found by a number or a boolean, also after a template has added to it', () => {
    const source =
      '{{ o[1] }}{{ o[true] }}{{ flags[false] }}{% do o.update({1: "z", 0: "y"}) %} {{ o }} {{ o[1] }}'
    expect(plain(source, { o: { 1: 'a' }, flags: { false: 'n' } })).toBe("aan {'1': 'z', 0: 'y'} z")
  })

  test('a Map is found by an equal tuple, date, boolean or big integer, also after JavaScript has changed it', () => {
    const m = new Map<unknown, string>([
      [[1, 2], 'a'],
      [new Date(5), 'b'],
      [1, 'c'],
      [7n, 'd'],
    ])
    const source = '{{ m[(1, 2)] }}{{ m[when] }}{{ m[true] }}{{ m[7] }}{{ m[(3, 4)] }}'
    expect(render(source, { m, when: new Date(5) })).toBe('abcd')
    m.set([3, 4], 'e')
    expect(render(source, { m, when: new Date(5) })).toBe('abcde')
    m.delete(1)
    m.set([5, 6], 'f')
    expect(render('{{ m[(5, 6)] }}', { m })).toBe('f')
  })

  test("a missing key that is named like a dict's method acts as undefined, but can be called", () => {
    const source = `[{{ o.items }}{% for x in o.items %}x{% endfor %}{{ "y" if o.values }}] {{ o.copy|default("-") }}
      {{- o.keys|length }} {{ {"a": o.pop}|tojson }} {{ see(o.get) }} {{ o.items is defined }} {{ [o.keys][0]() }}`
    expect(plain(source, { o: { a: 1 }, see: (value) => typeof value })).toBe("[] -0 {} undefined true ['a']")
    expect(() => render('{{ o.items.first }}', { o: {} })).toThrow('items is undefined')
  })
})

test("JavaScript's methods of strings and lists work only when they are called", () => {
  const source =
    '{{ s.at is defined }} {{ s.at(0) }} {{ xs.join is defined }} {{ xs.join("+") }} {{ s.length }} {{ xs.total() }}'
  class Amounts extends Array {
    total() {
      return this[0] + this[1]
    }
  }
  expect(render(source, { s: 'ab', xs: Amounts.of(1, 2) })).toBe('false a false 1+2 2 3')
  expect(render('{{ xs.total is defined }} {{ s.title }}', { s: '', xs: new Amounts() })).toBe(
    'true &lt;built-in method title of str object&gt;',
  )
})

describe('a field that is printable and callable', () => {
  function field(name, choices = []) {
    const call = ({ size = 10, class: kind = '' } = {}) =>
      Markup.html`<input name="${name}" size="${size}" class="${kind}">`
    Object.defineProperty(call, 'name', { value: name })
    return Object.assign(call, {
      errors: ['<bad>'],
      toHtml: () => call().toHtml(),
      [Symbol.iterator]: () => choices.values(),
    })
  }
  class Form {
    get name() {
      return field('name', ['a', 'b'])
    }
  }
  const input = (size, kind = '') => `<input name="name" size="${size}" class="${kind}">`

  test.each([
    ['an object', { name: field('name', ['a', 'b']) }],
    ['a getter', new Form()],
    ['a Map', new Map([['name', field('name', ['a', 'b'])]])],
  ])('works from %s', (_, form) => {
    const show = (source) => render(source, { form })
    expect(show('{{ form.name }}{{ form["name"] }}{{ form.name|safe }}{{ "<" ~ form.name }}')).toBe(
      `${input(10).repeat(3)}&lt;${input(10)}`,
    )
    expect(show('{{ form.name(size=32, class="<") }}')).toBe(input(32, '&lt;'))
    expect(show('{% macro row(f) %}{{ f(**kwargs) }}{% endmacro %}{{ row(form.name, size=1) }}')).toBe(
      input(1),
    )
    expect(
      show('{{ form.name.name }} {{ form.name.errors[0] }} {{ form.name|join }} {{ form.name|length }}'),
    ).toBe('name &lt;bad&gt; ab 2')
    expect(show('{{ form.name is callable and form.name is iterable and form.name is escaped }}')).toBe(
      'true',
    )
    expect(show('{{ form.name.call is defined or form.name.constructor is defined }}')).toBe('false')
  })

  test('is escaped if it has only toString', () => {
    const label = Object.assign(() => 'called', { toString: () => '<a>' })
    expect(render('{{ label }} {{ label() }} {{ label|upper }} {{ label.__call__() }}', { label })).toBe(
      '&lt;a&gt; called &lt;A&gt; called',
    )
  })
})

describe('an object with an equals method', () => {
  class Id {
    #text
    constructor(text) {
      this.#text = text
    }
    equals(other) {
      return this.#text === (typeof other === 'string' ? other : other.#text)
    }
  }
  const context = { a: new Id('1'), b: new Id('1'), c: new Id('2') }

  test.each([
    'a == b and a != c and a == "1" and "1" == a and a == "1"|safe',
    'a in [c, b] and a not in [c] and [a] == [b] and {"k": a} == {"k": b}',
    'a is eq b and a is not sameas b',
    '[c, b].index(a) == 1 and [a, b, c].count(a) == 2 and [a, b, c]|unique|length == 2',
    '[{"id": a}, {"id": c}]|selectattr("id", "==", b)|length == 1',
    '{a: "found"}[b] == "found"',
    'a != none and a != missing and a != 1 and a != {}',
  ])('%s', (condition) => {
    expect(render(`{{ ${condition} }}`, context)).toBe('true')
  })

  test('passes on an error in comparing two of its own class', () => {
    class Broken {
      equals() {
        throw new RangeError('broken')
      }
    }
    expect(() => render('{{ a == b }}', { a: new Broken(), b: new Broken() })).toThrow(RangeError)
  })
})

describe('a function that asks for more', () => {
  test("passContext gives a filter, test or global the template's variables and the globals", () => {
    const app = new Ampoule(import.meta.url)
    app.templateFilter(
      'lookup',
      passContext((context, name: string) => context.get(name, '-')),
    )
    app.templateTest(
      'known',
      passContext((context, name: string) => context.has(name)),
    )
    app.templateGlobal(
      'all',
      passContext((context) => context.getAll()),
    )
    app.contextProcessor(() => ({ year: 2024 }))
    const source = `{% set b = 2 %}{{ ["a", "b", "year", "no", "constructor"]|map("lookup")|join }} {{ "range" is known }}
      {{- " " }}{{ all().a }} {% macro m() %}{{ "a"|lookup }}{% endmacro %}{{ m() }}`
    app.appContext(() => expect(renderTemplateString(source, { a: 1 })).toBe('122024-- true 1 1'))
  })

  test('passEvalContext tells whether output is escaped, and passEnvironment gives the environment', () => {
    const environment = newEnvironment()
    environment.filters.mode = passEvalContext(
      ({ autoescape }, value: string, { mark }) => `${value}${mark}${autoescape}`,
    )
    environment.globals.mine = passEnvironment((given) => given === environment)
    const source =
      '{{ "a"|mode(mark="=") }} {% autoescape false %}{{ "b"|mode(mark=":") }}{% endautoescape %} {{ mine() }}'
    expect(environment.fromString(source).render()).toBe('a=true b:false true')
  })

  test('only a function can be marked, and only a template can supply the context', () => {
    expect(() => passContext('upper' as never)).toThrow('Give a function')
    const { filters } = newEnvironment()
    expect(() => filters.map([1], 'upper')).toThrow(TemplateError)
  })
})

test('adaptClass changes what templates read of a class, and nothing else', () => {
  class Row {
    id = 1
    title = 'own'
    get() {
      return 'own get'
    }
  }
  adaptClass(Row, {
    getAttribute: (row, name) => (name === 'id' ? `#${row.id}` : undefined),
    dictMethods: true,
  })
  const row = new Row()
  expect(render('{{ r.id }} {{ r["id"] }} {{ r.title }} {{ r.get("no", default="-") }}', { r: row })).toBe(
    '#1 #1 own -',
  )
  expect([row.id, row.get()]).toEqual([1, 'own get'])
})

test.each([
  ['{{ usr.name }}', 'usr is undefined'],
  ['{{ user.nme|upper }}', 'user.nme is undefined'],
  [
    '{% set n = user["nme"] %}{% macro m(a) %}{% if a %}{% endif %}{% endmacro %}{{ m(n) }}',
    'user["nme"] is undefined',
  ],
  ['{{ [user]|map(attribute="nme")|join }}', "An item's nme is undefined"],
  ['{{ user.items }}', 'items is undefined'],
  ['{{ show(user.nme) }}', 'user.nme is undefined'],
  ['{{ show(a=user.nme) }}', 'user.nme is undefined'],
])('with strict undefined, the error of %s names what is missing', (source, message) => {
  const environment = newEnvironment()
  environment.undefined = 'strict'
  expect(() => environment.fromString(source).render({ user: { name: 'Ann' }, show: String })).toThrow(
    message,
  )
})

test("Python's special names read an instance, and lead to nothing that is hidden", () => {
  const user = new (class User {
    name = 'Ann'
  })()
  const source = `{{ user.__dict__ }} {{ user.__class__.__name__ }} {{ user.__getattribute__("name") }} {{ show.__name__ }}
    {{- " " }}{{ show.__call__ is defined }} {{ user.__call__ is defined }} {{ ("<"|safe).__html__() }} {{ "".decode is defined }}`
  expect(plain(source, { user, show() {} })).toBe("{'name': 'Ann'} User Ann show true false < false")
  expect(() => render('{{ user.__getattribute__("constructor") }}', { user })).toThrow('is undefined')
  expect(() => render('{{ "<".__html__() }}')).toThrow('no __html__')
})
