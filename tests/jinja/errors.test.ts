import { DictLoader, Environment } from 'ampoule/jinja'
import { expect, test } from 'vitest'
import { thrownBy } from '../support/thrown.js'

const environment = new Environment({
  loader: new DictLoader({
    page: '\n{% extends "base" %}\n{% block body %}\n{% include "part" %}{% endblock %}',
    base: '\n\n\n\n{% block body %}{% endblock %}',
    part: '{% from "lib" import box %}\n{% call box() %}\n{{ fail() }}{% endcall %}',
    lib: '{% macro box() %}\n\n\n{{ caller() }}{% endmacro %}',
    imports: '\n{% import "broken" as b %}',
    broken: '\n\n{{ a b }}',
    circle: '{% include "circle" %}',
  }),
})

const CHAIN = [
  'part, line 3, in a call block',
  'lib, line 4, in macro box',
  'part, line 2',
  'page, line 4, in block body',
  'base, line 5',
  'page, line 2',
].map((place) => `    in template ${place}`)

const WAYS = {
  render: async function theView(context) {
    environment.getTemplate('page').render(context)
  },
  stream: async function theView(context) {
    await environment.getTemplate('page').stream(context).next()
  },
  generate: async function theView(context) {
    environment.getTemplate('page').generate(context).next()
  },
}

test.each(Object.keys(WAYS))(
  "%s: the stack has the user's function, each template's line, then the view",
  async (way) => {
    function fail() {
      throw new RangeError('mine $&')
    }
    const error = await WAYS[way]({ fail }).catch((thrown) => thrown)
    const [head, rest] = error.stack.split(`\n${CHAIN.join('\n')}\n`)
    expect(head).toMatch(/^RangeError: mine \$&\n +at fail /)
    expect(rest).toContain('theView')
    expect(error.stack).not.toContain('$jinja')
    expect(error.templateStack.map(({ name, line, within }) => [name, line, within]).slice(1, 3)).toEqual([
      ['lib', 4, 'macro box'],
      ['part', 2, undefined],
    ])
  },
)

test("the engine's own errors go straight from the message to the templates", async () => {
  const { stack } = await WAYS.render({}).catch((thrown) => thrown)
  expect(stack.split('\n').slice(0, 7)).toEqual(['TemplateError: fail is undefined (part, line 3)', ...CHAIN])
})

test('a syntax error leads through the template that imported it to the caller', () => {
  const load = (name) => environment.getTemplate(name).module
  expect(thrownBy(() => load('imports')).stack).toMatch(
    /\n +in template broken, line 3\n +in template imports, line 2\n[\s\S]*at load /,
  )
  expect(thrownBy(() => load('broken')).stack).toMatch(/\n +in template broken, line 3\n[\s\S]*at load /)
})

test('endless recursion, and an error that is thrown again and again, leave a short stack', () => {
  const { stack } = thrownBy(() => environment.getTemplate('circle').render())
  expect(stack.match(/in template circle/g)).toHaveLength(1)

  const constant = new Error('again')
  const fail = () => {
    throw constant
  }
  const stacks = [1, 2].map(() => thrownBy(() => environment.getTemplate('page').render({ fail })).stack)
  expect(stacks[1]).toBe(stacks[0])
})
