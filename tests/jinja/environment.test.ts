import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import {
  BaseLoader,
  ChoiceLoader,
  DictLoader,
  Environment,
  FileSystemLoader,
  FunctionLoader,
  PrefixLoader,
  passContext,
  selectAutoescape,
  TemplateError,
  TemplateNotFound,
} from 'ampoule/jinja'
import { describe, expect, test } from 'vitest'
import { fileTree } from '../support/file-tree.js'
import { thrownBy } from '../support/thrown.js'
import { warningsOf } from '../support/warnings.js'

const render = (loader, name, context?) => new Environment({ loader }).getTemplate(name).render(context)

describe('options', () => {
  test('nothing is escaped until autoescape is given', () => {
    const show = (options) => new Environment(options).fromString('{{ "<" }}').render()
    expect([show({}), show({ autoescape: undefined }), show({ autoescape: true })]).toEqual([
      '<',
      '<',
      '&lt;',
    ])
  })

  test.each([
    [undefined, [true, true, false, false, true]],
    [
      ['TXT', '.html.j2'],
      [false, false, true, true, true],
    ],
    [
      { disabledExtensions: ['txt'], default: true, defaultForString: false },
      [true, true, false, true, false],
    ],
  ])('selectAutoescape(%j) goes by the end of the name', (options, expected) => {
    expect(['a.HTML', 'a.svg/.', 'a.txt', 'a.html.j2', undefined].map(selectAutoescape(options))).toEqual(
      expected,
    )
  })

  test('selectAutoescape that was passed without being called is an error', () => {
    const environment = new Environment({ autoescape: selectAutoescape, loader: new DictLoader({ a: '' }) })
    expect(() => environment.getTemplate('a')).toThrow('Call selectAutoescape()')
  })

  test("finalize is given printed values and not the template's text, in streams too", () => {
    const finalize = passContext((context, value) => (value === null ? context.get('blank') : `(${value})`))
    const template = new Environment({ finalize }).fromString(
      '{% macro m() %}m{% endmacro %}a{{ 1 }}{{ none }}{{ m() }}',
    )
    expect(template.render({ blank: '-' })).toBe('a(1)-(m)')
    expect([...template.generate({ blank: '-' })].join('')).toBe('a(1)-(m)')
  })

  test('strict undefined names the value, and can be turned on after a template was used', () => {
    const environment = new Environment({
      loader: new DictLoader({ a: '\n{{ user.nmae }}' }),
      autoReload: false,
    })
    expect(environment.getTemplate('a').render({ user: {} })).toBe('\n')
    environment.undefined = 'strict'
    expect(() => environment.getTemplate('a').render({ user: {} })).toThrow(
      'user.nmae is undefined (a, line 2)',
    )
  })

  test.each([
    [{ undefined: 'Strict' }, "undefined must be 'default' or 'strict'"],
    [{ loader: 'templates' }, 'new FileSystemLoader'],
    [new DictLoader({}), 'such as { loader }'],
    [{ blockStartString: '' }, "blockStartString must be a string that isn't empty"],
    [{ newlineSequence: '\n\n' }, 'newlineSequence must be'],
    [{ finalize: true }, 'finalize must be a function'],
    [{ cacheSize: '5' }, 'cacheSize must be a whole number'],
  ])('%j is refused', (options, message) => {
    expect(() => new Environment(options)).toThrow(message)
  })

  test('two kinds of tag that start alike are refused', () => {
    expect(() => new Environment({ commentStartString: '{{' }).fromString('a')).toThrow('must all differ')
  })

  test('an unknown option is named in a warning', async () => {
    const warnings = await warningsOf(() => {
      new Environment({ trim_blocks: true })
        .overlay({ autoEscape: true })
        .extractTranslations('', { tags: [] })
      new FileSystemLoader('.', { encodng: 'utf-8' })
      selectAutoescape({ enabled_extensions: [] })
    })
    expect(warnings.join('\n')).toMatch(
      /'trimBlocks'.*\n.*'autoescape'.*\n.*'tags'.*\n.*'encoding'.*\n.*'enabledExtensions'/,
    )
  })

  test('an overlay has its own options, and shares the rest', () => {
    const base = new Environment({ loader: new DictLoader({ a: '{{ "<"|twice }}' }) })
    const overlay = base.overlay({ autoescape: true })
    base.filters.twice = (text) => text + text
    expect([base, overlay].map((each) => each.selectTemplate(['b', 'a']).render())).toEqual([
      '<<',
      '&lt;&lt;',
    ])
  })

  test('makeModule gives the exports a context to read', () => {
    expect(new Environment().fromString('{% set b = a + 1 %}').makeModule({ a: 1 })).toEqual({ b: 2 })
  })
})

describe('loaders', () => {
  test('without one, asking for a name says so', () => {
    expect(() => new Environment().getTemplate('a')).toThrow('has no loader')
  })

  test.each([{ a: 'A' }, new Map([['a', 'A']])])('DictLoader reads only the entries of %o', (mapping) => {
    expect(render(new DictLoader(mapping), 'a')).toBe('A')
    expect(new DictLoader(mapping).listTemplates()).toEqual(['a'])
    for (const name of ['constructor', '__proto__', 'size']) {
      expect(() => render(new DictLoader(mapping), name)).toThrow(TemplateNotFound)
    }
  })

  test('FunctionLoader takes a text, an empty one, a source or nothing', () => {
    const answers = { text: 'T', empty: '', full: { source: 'F', filename: 'db:7' }, none: null }
    const loader = new FunctionLoader((name) => answers[name])
    expect(['text', 'empty', 'full'].map((name) => render(loader, name))).toEqual(['T', '', 'F'])
    expect(new Environment({ loader }).getTemplate('full').filename).toBe('db:7')
    for (const name of ['none', 'other']) expect(() => render(loader, name)).toThrow(TemplateNotFound)
    expect(() => new Environment({ loader }).listTemplates()).toThrow("can't list its templates")
  })

  test.each([
    [() => Promise.reject(new Error('late')), 'Loaders are synchronous'],
    [() => Buffer.from('a'), 'neither a string nor'],
  ])('a wrong answer from a loader is an error, and not a miss', (load, message) => {
    expect(() =>
      render(new ChoiceLoader([new FunctionLoader(load), new DictLoader({ a: '' })]), 'a'),
    ).toThrow(message)
  })

  test.each([
    () => new DictLoader('a'),
    () => new FunctionLoader({}),
    () => new ChoiceLoader(new DictLoader({})),
    () => new ChoiceLoader(['templates']),
    () => new PrefixLoader({ a: 'templates' }),
    () => new PrefixLoader({}, ':'),
    () => new FileSystemLoader(undefined),
  ])('%s is refused at once', (make) => {
    expect(make).toThrow(TypeError)
  })

  test('ChoiceLoader and PrefixLoader combine others, and say where they looked', () => {
    const folder = fileTree({ 'x/b.txt': 'file', 'a.txt': 'hidden' })
    const choice = new ChoiceLoader([
      new DictLoader({ 'a.txt': '{% include "mail:x/b.txt" %}' }),
      new FileSystemLoader(folder),
    ])
    const loader = new PrefixLoader({ mail: choice }, { delimiter: ':' })
    expect(render(loader, 'mail:a.txt')).toBe('file')
    expect(loader.listTemplates()).toEqual(['mail:a.txt', 'mail:x/b.txt'])
    expect(() => render(loader, 'mail:c.txt')).toThrow(`There is no template "mail:c.txt" in ${folder}`)
    for (const name of ['a.txt', 'constructor:a.txt'])
      expect(() => render(loader, name)).toThrow(TemplateNotFound)
  })

  test('a subclass of BaseLoader can wrap another loader', () => {
    const inner = new DictLoader({ a: 'a' })
    class Shouting extends BaseLoader {
      getSource(environment, name) {
        return inner.getSource(environment, name).source.toUpperCase()
      }
    }
    expect(render(new Shouting(), ['b', 'a'])).toBe('A')
  })

  test('FileSystemLoader takes URLs, and lists linked folders once', () => {
    const root = fileTree({ 't/a.html': 'a', 't/sub/b.txt': '', 'shared/c.html': '' })
    symlinkSync(join(root, 'shared'), join(root, 't/linked'))
    symlinkSync(join(root, 't'), join(root, 't/sub/circle'))
    symlinkSync(join(root, 'gone'), join(root, 't/broken'))
    const url = pathToFileURL(join(root, 't'))
    const environment = new Environment({
      loader: new FileSystemLoader([url, url.href, join(root, 'absent')]),
    })
    expect(environment.getTemplate('/a.html').render()).toBe('a')
    expect(environment.listTemplates()).toEqual(['a.html', 'linked/c.html', 'sub/b.txt'])
    expect(
      environment.listTemplates({ extensions: ['html'], filterFunc: (name) => name.includes('/') }),
    ).toEqual(['linked/c.html'])
  })

  test('a file in Windows-1252 is an error that names it and the repair, unless the loader is told', () => {
    const folder = fileTree({ 'a.html': Buffer.from('ok\ncaf\xe9 \x80', 'latin1') })
    const error = thrownBy(() => render(new FileSystemLoader(folder), 'a.html'))
    expect(error).toBeInstanceOf(TemplateError)
    expect(error.message).toMatch(/line 2.*Windows-1252: save it as UTF-8/)
    expect(error.message).toContain(join(folder, 'a.html'))
    expect(render(new FileSystemLoader(folder, { encoding: 'windows-1252' }), 'a.html')).toBe('ok\ncafé €')
  })

  test.each([
    ['UTF-8', 'efbbbfc3a9'],
    ['UTF-16BE', 'feff00e9'],
    ['UTF-32LE', 'fffe0000e9000000'],
    ['UTF-32BE', '0000feff000000e9'],
  ])('the byte order mark of %s goes before the encoding option', (_, hex) => {
    const folder = fileTree({ a: Buffer.from(hex, 'hex') })
    expect(render(new FileSystemLoader(folder, { encoding: 'latin1' }), 'a')).toBe('é')
  })
})

describe('caching', () => {
  function counting(options, uptodate?) {
    let loads = 0
    const loader = new FunctionLoader(() => ({ source: String(++loads), uptodate }))
    const environment = new Environment({ loader, ...options })
    return { environment, render: (name = 'a') => environment.getTemplate(name).render() }
  }

  test('the loader is asked again at each use, unless uptodate says not to', () => {
    let isCurrent = true
    const [plain, checked] = [counting({}), counting({}, () => isCurrent)]
    expect([plain.render(), plain.render(), checked.render(), checked.render()]).toEqual(['1', '2', '1', '1'])
    isCurrent = false
    expect(checked.render()).toBe('2')
  })

  test('without reloading, a template is kept until the cache is cleared', () => {
    const { environment, render } = counting({ autoReload: false }, () => false)
    expect([render(), render(), environment.cache.clear(), render()]).toEqual(['1', '1', undefined, '2'])
  })

  test.each([
    [0, '1234'],
    [1, '1123'],
    [-1, '1121'],
  ])('a cacheSize of %i is honoured', (cacheSize, loads) => {
    expect(['a', 'a', 'b', 'a'].map(counting({ autoReload: false, cacheSize }).render).join('')).toBe(loads)
  })

  test('an import keeps its state through a render even if no template is kept', () => {
    const loader = new DictLoader({ lib: '{% set seen = [] %}' })
    const source = '{% import "lib" as a %}{% do a.seen.append(1) %}{% import "lib" as b %}{{ b.seen }}'
    expect(new Environment({ loader, cacheSize: 0 }).fromString(source).render()).toBe('[1]')
  })

  test('a macro that is kept for many requests imports afresh at each call', () => {
    const environment = new Environment({ loader: new DictLoader({ lib: '{% set who = user() %}' }) })
    const users = ['ann', 'bo']
    environment.globals.user = () => users.shift()
    const { m } = environment.fromString(
      '{% macro m() %}{% from "lib" import who %}{{ who }}{% endmacro %}',
    ).module
    expect([m(), m()]).toEqual(['ann', 'bo'])
  })
})

test("a misspelt field of a loader's result is named", async () => {
  const loader = new FunctionLoader(() => ({ source: 'a', upToDate: () => true, id: 7 }))
  expect(await warningsOf(() => new Environment({ loader }).getTemplate('a'))).toEqual([
    "A loader's result has no option 'upToDate', so it is ignored. Did you mean 'uptodate'?",
  ])
})
