import { Environment, TemplateError, TemplateSyntaxError } from 'ampoule/jinja'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { check } from '../../support/property.js'

const environment = new Environment({ autoescape: true })
const render = (source, context?) => environment.fromString(source).render(context)
const textOf = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((all) => all.join(''))
const hostile = textOf(
  [...`<>"'&\\ \na%{}/\u2028\ud800`, '&lt;', '</script>', 'http://a.example/', '${', '`'],
  12,
)

test('any soup of tokens renders, or fails with a located template error', () => {
  const word = fc.constantFrom(
    ...`x xs d 1 2.0 "s" none loop self ( ) [ ] { } , : . | = == + - * ** / % ~ if else not in is and upper first odd`.split(
      ' ',
    ),
  )
  const code = fc.array(word, { maxLength: 5 }).map((words) => words.join(' '))
  const bodied = ['if', 'for x in', 'with', 'set x', 'filter', 'macro m()', 'call', 'block b', 'autoescape']
  const { template } = fc.letrec((tie) => ({
    template: fc
      .array(fc.oneof({ depthSize: 'small' }, tie('leaf'), tie('block')), { maxLength: 2 })
      .map((all) => all.join('')),
    leaf: fc.oneof(
      code.map((inner) => `{{ ${inner} }}`),
      fc
        .tuple(fc.constantFrom('set x =', 'do', 'include', 'extends', 'else', 'elif', 'break', ''), code)
        .map(([tag, rest]) => `{% ${tag} ${rest} %}`),
    ),
    block: fc
      .tuple(fc.constantFrom(...bodied), fc.oneof(fc.constantFrom('', 'xs'), code), tie('template'))
      .map(([tag, rest, body]) => `{% ${tag} ${rest} %}${body}{% end${tag.split(' ')[0]} %}`),
  }))
  const outcomes = { rendered: 0, failedToCompile: 0, failedToRun: 0 }
  check(
    fc.property(template, (source) => {
      try {
        render(source, { x: 1, xs: [1, 2], d: { x: 1 } })
        if (source !== '') outcomes.rendered++
      } catch (error) {
        expect(error).toBeInstanceOf(TemplateError)
        expect(error.templateLocation.line).toBe(1)
        outcomes[error instanceof TemplateSyntaxError ? 'failedToCompile' : 'failedToRun']++
      }
    }),
    3000,
  )
  for (const [outcome, count] of Object.entries(outcomes)) expect(count, outcome).toBeGreaterThan(10)
})

test('text outside tags is printed as it is', () => {
  check(
    fc.property(hostile, (given) => {
      const text = `${given.replaceAll('{', '{ ')}.`
      expect(render(text)).toBe(text)
    }),
  )
})

test('no chain of filters lets input out unescaped', () => {
  const steps =
    `upper title trim e string reverse striptags forceescape urlencode pprint list|join(v) list|join(safe) center(9)
    indent(v,true) truncate(40,end=v) wordwrap(3,wrapstring=v) wordwrap(3,wrapstring=safe) replace("a",v) replace("a",safe) replace(safe,v)`.split(
      /\s+/,
    )
  const start = fc.constantFrom(
    'v',
    '(safe ~ v)',
    '(safe + v)',
    '("%s"|safe % v)',
    '("{0}{0!r:9}"|safe).format(v)',
    'safe.join([v, v])',
  )
  check(
    fc.property(
      start,
      fc.array(fc.constantFrom(...steps), { maxLength: 3 }),
      hostile,
      (value, filters, v) => {
        const source = `{% set safe = "a"|safe %}{{ ${[value, ...filters].join('|')} }}`
        expect(render(source, { v: v.slice(0, 30) })).not.toMatch(/[<>"']/)
      },
    ),
    1000,
  )
})

test('tojson gives back its data, and nothing that ends a script or an attribute', () => {
  check(
    fc.property(fc.oneof(fc.jsonValue(), hostile), (value) => {
      const json = render('{{ value|tojson }}', { value })
      expect(json).not.toMatch(/[<>&'\u2028]/)
      expect(JSON.stringify(JSON.parse(json))).toBe(JSON.stringify(value))
    }),
  )
})

test('urlize adds only its own tags', () => {
  check(
    fc.property(hostile, (text) => {
      const html = render('{{ text|urlize }}', { text })
      expect(html.replace(/<a href="https?:[^"<>]*" rel="noopener">|<\/a>/g, '')).toBe(
        render('{{ text }}', { text }),
      )
    }),
  )
})
