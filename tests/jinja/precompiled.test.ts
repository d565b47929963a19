import {
  ChoiceLoader,
  DictLoader,
  Environment,
  ModuleLoader,
  PrefixLoader,
  selectAutoescape,
  TemplateNotFound,
} from 'ampoule/jinja'
import { expect, test } from 'vitest'
import { thrownBy } from '../support/thrown.js'
import { warningsOf } from '../support/warnings.js'

async function precompile(templates, options = {}) {
  const text = new Environment({
    loader: new DictLoader(templates),
    autoescape: selectAutoescape(),
    ...options,
  }).compileTemplates()
  return (await import(`data:text/javascript;base64,${Buffer.from(text).toString('base64')}`)).default
}

test('text and names of any kind survive', async () => {
  const odd = '`$' + '{x}` */ </script> \\ \u2028 \ud800 "\''
  const loader = new ModuleLoader(
    await precompile(
      new Map([
        ['__proto__', odd],
        [odd, 'b'],
        ['a/b', 'c'],
      ]),
    ),
  )
  const environment = new Environment({ loader })
  expect(['__proto__', odd, './a//b'].map((name) => environment.getTemplate(name).render())).toEqual([
    odd,
    'b',
    'c',
  ])
  expect(environment.listTemplates()).toHaveLength(3)
  expect(() => environment.getTemplate('constructor')).toThrow(TemplateNotFound)
})

test('escaping is kept or added, and the other options are those of the environment that loads', async () => {
  const loader = new ModuleLoader(await precompile({ 'a.html': '{{ v }}', 'a.txt': '{{ v }}' }))
  const render = (options, name, context = { v: '<' }) =>
    new Environment({ loader, ...options }).getTemplate(name).render(context)
  expect([render({}, 'a.html'), render({}, 'a.txt'), render({ autoescape: true }, 'a.txt')]).toEqual([
    '&lt;',
    '<',
    '&lt;',
  ])
  expect(render({ finalize: (value) => value + value }, 'a.txt')).toBe('<<')
  expect(render({}, 'a.txt', {})).toBe('')
  const error = thrownBy(() => render({ undefined: 'strict' }, 'a.txt', {}))
  expect(error.message).toBe('v is undefined (a.txt, line 1)')
  expect(error.templateLocation.source).toBe('{{ v }}')
})

test('the syntax is that of the module, and asking for another is a warning', async () => {
  const loader = new ModuleLoader(await precompile({ a: '{% if 1 %}\na{% endif %}' }, { trimBlocks: true }))
  const render = (options) => new Environment({ loader, ...options }).getTemplate('a').render()
  expect(
    await warningsOf(() => expect([render({}), render({ trimBlocks: true })]).toEqual(['a', 'a'])),
  ).toEqual([])
  expect(await warningsOf(() => render({ lstripBlocks: true }))).toEqual([
    expect.stringContaining('lstripBlocks has no effect'),
  ])
})

test('other loaders pass the code on, unless they change the text', async () => {
  const inner = new ModuleLoader(
    await precompile({ a: '[[ 1 ]]' }, { variableStartString: '[[', variableEndString: ']]' }),
  )
  const changing = { getSource: (...args) => ({ ...inner.getSource(...args), source: 'other' }) }
  const environment = new Environment({
    loader: new PrefixLoader({ same: new ChoiceLoader([inner]), changed: changing }),
  })
  expect(['same/a', 'changed/a'].map((name) => environment.getTemplate(name).render())).toEqual([
    '1',
    'other',
  ])
})

test('anything but a module of this version is refused, with the repair', async () => {
  const compiled = await precompile({})
  expect(() => new ModuleLoader({ ...compiled, version: 0 })).toThrow(
    /version 0 .* Run `ampoule compile-templates` again/,
  )
  for (const wrong of [{ default: compiled }, 'templates.js', undefined])
    expect(() => new ModuleLoader(wrong)).toThrow('default export')
})

test('every syntax error is reported, several in a file too', () => {
  const loader = new DictLoader({
    a: '{{ 1 + }}\n{{ x|nope }}\n{% include %}\n{% break %}',
    b: '{{ a b }}\n{% if x %}',
    c: 'fine',
  })
  const { errors } = thrownBy(() => new Environment({ loader }).compileTemplates())
  expect(errors.map(({ templateLocation: { name, line } }) => name + line)).toEqual([
    'a1',
    'a2',
    'a3',
    'a4',
    'b1',
    'b2',
  ])
})

// If this fails, modules that users have built fail too: raise MODULE_VERSION, and compile the fixture again.
test('a module that was written earlier in this version of the format still runs', async () => {
  const { default: compiled } = await import('./fixtures/precompiled.js')
  const sources = new DictLoader(new Map(compiled.templates.map(([name, { source }]) => [name, source])))
  const [fresh, stored] = [sources, new ModuleLoader(compiled)].map((loader) =>
    new Environment({ loader }).getTemplate('page'),
  )
  const expected = fresh.render({ rows: [1, 2] })
  expect(expected).toContain('2 rows')
  expect([stored.render({ rows: [1, 2] }), [...stored.generate({ rows: [1, 2] })].join('')]).toEqual([
    expected,
    expected,
  ])
})
