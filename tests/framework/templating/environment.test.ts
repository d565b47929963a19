import { rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { abort, NotFound } from '@ampoule/toolkit'
import {
  Environment,
  FileSystemLoader,
  selectAutoescape,
  TemplateError,
  TemplateNotFound,
  TemplateSyntaxError,
} from 'ampoule/jinja'
import { describe, expect, test } from 'vitest'
import { fileTree } from '../../support/file-tree.js'
import { thrownBy } from '../../support/thrown.js'

const environmentOf = (folders, options = {}) =>
  new Environment({
    loader: new FileSystemLoader(folders),
    autoescape: selectAutoescape(),
    autoReload: false,
    ...options,
  })

function environmentWith(files, options = {}) {
  const folder = fileTree(files)
  const environment = environmentOf(folder, options)
  return { folder, environment, render: (name, context?) => environment.getTemplate(name).render(context) }
}

describe('loading', () => {
  test('the first folder that has a name wins, and the first name that exists', () => {
    const folders = [fileTree({ 'a.html': 'first' }), fileTree({ 'a.html': 'second', 'x/b.html': 'b' })]
    const environment = environmentOf(folders)
    expect(environment.getTemplate('a.html').render()).toBe('first')
    const template = environment.getTemplate(['absent.html', 'x/b.html', 'a.html'])
    expect(template).toMatchObject({ name: 'x/b.html', filename: join(folders[1], 'x/b.html') })
    expect(environment.fromString('{% include template %}').render({ template })).toBe('b')
  })

  test('a missing template names what was tried and where', () => {
    const { folder, render } = environmentWith({})
    const error = thrownBy(() => render(['a.html', 'b.html']))
    expect(error).toBeInstanceOf(TemplateNotFound)
    expect(error.templates).toEqual(['a.html', 'b.html'])
    expect(error.message).toBe(`There is no template "a.html" or "b.html" in ${folder}`)
    expect(() => render(7)).toThrow("A template's name must be a string, not an integer")
  })

  test('no name reaches outside the folder', () => {
    const root = fileTree({
      'templates/sub/a.html': 'a',
      'templates_private/key.html': 'key',
      'key.html': 'key',
    })
    const environment = environmentOf(join(root, 'templates'))
    const outside = ['../key.html', '../templates_private/key.html', 'sub/../../key.html', '..\\key.html']
    const unusable = [join(root, 'key.html'), 'sub/a.html\0', 'sub', '', 'sub/a.html/b', 'x'.repeat(5000)]
    for (const name of [...outside, ...unusable]) {
      expect(() => environment.getTemplate(name), name).toThrow(TemplateNotFound)
      expect(() => environment.fromString('{% include name %}').render({ name }), name).toThrow(
        TemplateNotFound,
      )
    }
  })

  test("a file that can't be read isn't reported as missing", () => {
    const { folder, render } = environmentWith({})
    symlinkSync(join(folder, 'loop.html'), join(folder, 'loop.html'))
    expect(thrownBy(() => render('loop.html')).code).toBe('ELOOP')
  })

  test('byte order marks, UTF-16 and CRLF make no difference', () => {
    const text = '\ufeffé\r\n{{ 1 }}\r\n'
    const { render } = environmentWith({ 'a.html': text, 'b.html': Buffer.from(text, 'utf16le') })
    expect([render('a.html'), render('b.html')]).toEqual(['é\n1', 'é\n1'])
  })

  test('escaping goes by the extension of each file, however its name is spelled', () => {
    const escaped = ['a.html', 'a.htm', 'a.xml', 'a.xhtml', 'a.svg', 'B.HTML']
    const plain = ['a.txt', 'a.html.txt', 'html']
    const { render } = environmentWith(
      Object.fromEntries([...escaped, ...plain].map((name) => [name, '{{ v }}'])),
    )
    for (const name of [...escaped, 'a.html/', 'a.html/.'])
      expect(render(name, { v: '<' }), name).toBe('&lt;')
    for (const name of plain) expect(render(name, { v: '<' }), name).toBe('<')
  })
})

describe('caching', () => {
  const files = {
    'page.html': '{% include "part.html" %}{% include "extra.html" ignore missing %}',
    'part.html': '1',
  }

  test('without reloading, the folders are not searched again, even for what is missing', () => {
    const folder = fileTree(files)
    let searches = 0
    const environment = environmentOf(folder)
    const { loader } = environment
    environment.loader = { getSource: (...args) => ++searches && loader.getSource(...args) }
    const render = () => environment.getTemplate(['absent.html', 'page.html']).render()
    expect([render(), searches]).toEqual(['1', 4])
    rmSync(folder, { recursive: true })
    expect([render(), searches]).toEqual(['1', 4])
  })

  test('with reloading, changed, added, broken and removed files are noticed', () => {
    const { folder, environment, render } = environmentWith(files, { autoReload: true })
    expect(render('page.html')).toBe('1')
    expect(environment.getTemplate('page.html')).toBe(environment.getTemplate('page.html'))
    writeFileSync(join(folder, 'part.html'), '{{')
    expect(() => render('page.html')).toThrow(TemplateSyntaxError)
    writeFileSync(join(folder, 'part.html'), '2')
    writeFileSync(join(folder, 'extra.html'), '!')
    expect(render('page.html')).toBe('2!')
    rmSync(join(folder, 'part.html'))
    expect(() => render('page.html')).toThrow(TemplateNotFound)
  })

  test('a template that was an error to miss is found once it exists', () => {
    const { folder, render } = environmentWith({})
    expect(() => render('late.html')).toThrow(TemplateNotFound)
    writeFileSync(join(folder, 'late.html'), 'here')
    expect(render('late.html')).toBe('here')
  })

  test('changing an option takes effect on templates that were compiled before', () => {
    const { environment, render } = environmentWith({ 'a.txt': '{% if 1 %}\n{{ "<" }}{% endif %}' })
    expect(render('a.txt')).toBe('\n<')
    environment.trimBlocks = true
    expect(render('a.txt')).toBe('<')
    environment.autoescape = true
    expect(render('a.txt')).toBe('&lt;')
  })

  test('the cache of strings is bounded', () => {
    const environment = new Environment({ autoescape: true })
    const first = environment.fromString('first')
    expect(environment.fromString('first')).toBe(first)
    for (let count = 0; count < 1000; count++) environment.fromString(String(count))
    expect(environment.fromString('first')).not.toBe(first)
  })

  test('an imported template is run afresh, so nothing passes from one rendering to the next', () => {
    const { environment, render } = environmentWith({
      'lib.html': '{% set who = user() %}',
      'page.html': '{% from "lib.html" import who %}{{ who }}',
    })
    const users = ['ann', 'bo']
    environment.globals.user = () => users.shift()
    expect([render('page.html'), render('page.html')]).toEqual(['ann', 'bo'])
  })

  test('two environments share no filters, tests or globals', () => {
    const [one, other] = [new Environment({ autoescape: true }), new Environment({ autoescape: true })]
    one.filters.upper = () => 'changed'
    one.tests.odd = () => false
    one.globals.site = 'one'
    const source = '{{ "a"|upper }} {{ 1 is odd }} {{ site }}'
    expect([one.fromString(source).render(), other.fromString(source).render()]).toEqual([
      'changed false one',
      'A true ',
    ])
  })
})

describe('errors', () => {
  test.each([
    ['a\n{% if x %}\nb', 'The if block is never closed with {% endif %}', 2],
    [
      '{% for a in b %}\n\n{% endif %}',
      'The tag endif is unknown or out of place; the open block ends with endfor',
      3,
    ],
    ['{# a\nb #}{% raw %}\n{% endraw %}\n{{ a b }}', 'Expected }} but found b', 4],
    ['\r\n\r\n{{ a|nope }}', 'There is no filter named nope', 3],
    ['{{ "a\nb" -}}\n\n{{ a\n\n', 'The tag is never closed with }}', 4],
    ['\n{% cache %}', 'The tag cache is unknown or out of place', 2],
    ['{% import "a" as b with %}', 'Expected context after with/without', 1],
  ])('the syntax error in %j gives its cause and line', (source, cause, line) => {
    const { folder, render } = environmentWith({
      'bad.html': source,
      'page.html': '{% include "bad.html" %}',
    })
    const error = thrownBy(() => render('page.html'))
    expect(error).toBeInstanceOf(TemplateSyntaxError)
    expect(error.message).toBe(`${cause} (bad.html, line ${line})`)
    expect(error.stack).toContain(error.message)
    expect(error.templateLocation).toEqual({
      name: 'bad.html',
      filename: join(folder, 'bad.html'),
      line,
      source,
    })
  })

  test.each([
    [
      '{% extends "base.html" %}\n{% block b %}\n{{ user.home.zip }}{% endblock %}',
      'user.home is undefined (page.html, line 3)',
    ],
    ['{% from "lib.html" import m %}{{ m() }}', 'Division by zero (lib.html, line 2)'],
    ['{% if 0 %}\n{% elif rows[0].x %}{% endif %}', 'rows is undefined (page.html, line 2)'],
    [
      '{% for x in [1, "a"] if x > 0 %}\n{{ x }}{% endfor %}',
      "Can't order a string and an integer (page.html, line 1)",
    ],
    [
      '\n{% filter round %}\n{{ 1 }}{% endfilter %}',
      "round's value must be a number, not a string (page.html, line 2)",
    ],
    ['\n\n{{ user["a"].b() }}', 'user["a"] is undefined (page.html, line 3)'],
    ['{% extends "page.html" %}', 'Templates extend each other in a circle (page.html, line 1)'],
  ])('rendering %j fails at the innermost template and line', (source, message) => {
    const { render } = environmentWith({
      'page.html': source,
      'base.html': '{% block b %}{% endblock %}',
      'lib.html': '{% macro m() %}\n{{ 1 / 0 }}{% endmacro %}',
    })
    const error = thrownBy(() => render('page.html', { user: {} }))
    expect(error).toBeInstanceOf(TemplateError)
    expect(error.message).toBe(message)
  })

  test("an error from users' code keeps its identity and message, and gains a hidden location", () => {
    const { render } = environmentWith({
      'page.html': '{% include "part.html" %}',
      'part.html': '\n{{ load() }}',
    })
    const original = new RangeError('mine')
    const throwing = (value) => ({
      load() {
        throw value
      },
    })
    expect(thrownBy(() => render('page.html', throwing(original)))).toBe(original)
    expect(original.message).toBe('mine')
    expect(original.stack).toContain('in template part.html, line 2')
    expect(original.templateLocation).toMatchObject({ name: 'part.html', line: 2 })
    expect(Object.keys(original)).toEqual([])

    expect(() => render('page.html', { load: () => abort(404) })).toThrow(NotFound)
    for (const odd of ['text', Object.freeze(new Error('frozen'))]) {
      expect(thrownBy(() => render('page.html', throwing(odd)))).toBe(odd)
    }
  })
})
