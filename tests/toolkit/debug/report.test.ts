import { execFileSync } from 'node:child_process'
import { rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { BadRequestKeyError, MultiDict } from '@ampoule/toolkit'
import { describe, expect, test } from 'vitest'
import { reportErrors } from '../../../packages/toolkit/src/debug/report.js'
import { AS_BROWSER, debugClient, throwing, tracebackOf } from '../../support/debugger.js'
import { fileTree } from '../../support/file-tree.js'

const require = createRequire(import.meta.url)
const node = (...args) => execFileSync(process.execPath, args, { encoding: 'utf8' })
const errorAt = (...calls) =>
  Object.assign(new Error('boom'), { stack: ['Error: boom', ...calls].join('\n    at ') })
const pageOf = async (error) => (await debugClient(throwing(error)).get('/', { headers: AS_BROWSER })).text
const headings = (text) => text.split('\nGET /')[0].match(/^\S.*/gm)

test("the key of a BadRequestKeyError is shown, and another error's is masked", () => {
  const shown = (error) => JSON.stringify(reportErrors(error, []))
  expect(shown(new BadRequestKeyError('title'))).toContain('["key","title"]')
  expect(shown(Object.assign(new Error('boom'), { key: 'title' }))).toContain('["key","********"]')
})

describe('TypeScript lines', () => {
  const SOURCE = `interface Order {
  total: number
}

function check(order: Order): void {
  if (order.total < 0) throw new Error('boom' as string)
}
try {
  check({ total: -1 })
} catch (error) {
  console.log((error as Error).stack)
}
`
  const LINE = "> 6 |   if (order.total < 0) throw new Error('boom' as string)"
  const folderWithSource = () => join(fileTree({ 'my (café) app/shop.ts': SOURCE }), 'my (café) app')
  const thrownBy = (...args) => Object.assign(new Error('boom'), { stack: node(...args) })
  const squeezed = async (error) => (await tracebackOf(error)).replace(/> +/g, '> ')

  function compile(folder, options) {
    const compilerOptions = { outDir: 'dist', rootDir: '.', module: 'nodenext', noCheck: true, ...options }
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }))
    node(join(dirname(require.resolve('typescript/package.json')), 'bin/tsc'), '--project', folder)
    return thrownBy(join(folder, 'dist/shop.js'))
  }

  test('are shown under tsx', async () => {
    const file = join(folderWithSource(), 'shop.ts')
    const text = await squeezed(thrownBy('--import', 'tsx', file))
    expect(text).toContain(`at check (${file}:6:`)
    expect(text).toContain(LINE)
  })

  test.each([{ sourceMap: true }, { inlineSourceMap: true }, { sourceMap: true, sourceRoot: '..' }])(
    'are shown for code compiled with %j',
    async (options) => {
      const folder = folderWithSource()
      const text = await squeezed(compile(folder, options))
      expect(text).toContain(`at check (${folder}/shop.ts:6:30)`)
      expect(text).toContain(LINE)
    },
  )

  test('come from the map if the source is gone', async () => {
    const folder = folderWithSource()
    const error = compile(folder, { sourceMap: true, inlineSources: true })
    rmSync(join(folder, 'shop.ts'))
    expect(await squeezed(error)).toContain(LINE)
  })

  test('give way to the compiled ones without a source, or with a broken or missing map', async () => {
    const folder = folderWithSource()
    const error = compile(folder, { sourceMap: true })
    const map = join(folder, 'dist/shop.js.map')
    for (const spoil of [
      () => rmSync(`${folder}/shop.ts`),
      () => writeFileSync(map, '{'),
      () => rmSync(map),
    ]) {
      spoil()
      expect(await tracebackOf(error)).toMatch(/dist\/shop\.js:\d[\s\S]*> +\d \| +throw new Error\('boom'\);/)
    }
  })
})

describe('frames', () => {
  test("of packages, Node and libraryFolders are folded, and the app's are not", async () => {
    const root = fileTree({ 'app.js': 'one()\r\ntwo()\r\n', 'lib/a.js': '', 'lib-of-mine.js': 'three()' })
    const error = errorAt(
      `parse (${root}/node_modules/x/index.js:1:1)`,
      'Array.map (<anonymous>)',
      `async view (${root}/app.js:2:1)`,
      `${root}/lib/a.js:1:1`,
      'run (node:internal/x:3:4)',
      `async ${root}/lib-of-mine.js:1:1`,
    )
    expect((await tracebackOf(error, { libraryFolders: [`${root}/lib`] })).split('\n\n')[0]).toBe(`Error: boom
  ... 2 library frames
  at async view (${root}/app.js:2:1)
      1 | one()
    > 2 | two()
  ... 2 library frames
  at ${root}/lib-of-mine.js:1:1
    > 1 | three()`)
  })

  test('of the toolkit are folded, but shown if the app has none', async () => {
    const { text } = await debugClient(() => new MultiDict().require('a'), { trap: () => true }).get('/')
    expect(text).toMatch(/^ {2}\.\.\. \d+ library frames?\n {2}at .*report\.test\.ts/m)
    expect(text).not.toMatch(/^ {2}at .*multi-dict/m)
    const onlyLibrary = errorAt('connect (node:net:10:2)')
    expect(await tracebackOf(onlyLibrary)).toContain('at connect (node:net:10:2)')
    expect(await pageOf(onlyLibrary)).toContain('<details class="fold" open>')
  })

  test("that a message imitates, or that aren't code, reveal no file", async () => {
    const root = fileTree({ 'keys.js': 'HIDDEN', '.env': 'HIDDEN' })
    const imitation = () => new Error(`No user x\n    at f (${root}/keys.js:1:1)`)
    const extended = imitation()
    extended.stack = String(extended.stack)
    extended.message += ' (while saving)'
    for (const error of [imitation(), extended, errorAt(`${root}/.env:1:1`)]) {
      expect(await tracebackOf(error)).not.toMatch(/\| HIDDEN$/m)
    }
    expect(await tracebackOf(errorAt(`${root}/keys.js:1:1`))).toMatch(/\| HIDDEN$/m)
  })

  test('in files that have changed or are minified still make a report', async () => {
    const root = fileTree({ 'a.js': 'x'.repeat(5000) })
    const text = await tracebackOf(errorAt(`${root}/a.js:9:1`, `${root}/gone.js:1:1`, `${root}/a.js:1:1`))
    expect(text).toMatch(/a\.js:9:1\n.*gone\.js:1:1\n.*\n.*\| x{400}…\n/)
  })

  test('are coloured and escaped on the page, with the failing token marked', async () => {
    const root = fileTree({ 'a.js': `if (a.new < 1) fail('<b>\\'') // why` })
    expect(await pageOf(errorAt(`${root}/a.js:1:16`))).toContain(
      '<span class="keyword">if</span> (a.new &lt; <span class="number">1</span>) <mark>fail</mark>(<span class="string">&#39;&lt;b&gt;\\&#39;&#39;</span>) <span class="comment">// why</span>',
    )
  })
})

describe('the chain', () => {
  test('has causes and the members of an AggregateError, and ends at a cycle', async () => {
    class StoreError extends Error {}
    const inner = new AggregateError([new TypeError('a'), new RangeError('b', { cause: 'text' })], 'both')
    const outer = new StoreError('outer', { cause: inner })
    inner.cause = outer
    expect(headings(await tracebackOf(outer))).toEqual([
      'StoreError: outer',
      'Caused by: AggregateError: both',
      'Error 1 of 2: TypeError: a',
      'Error 2 of 2: RangeError: b',
      'Caused by: Not an Error: text',
    ])
  })

  test('is bounded, as a message is', async () => {
    const endless = () => Object.defineProperty(new Error('more'), 'cause', { get: endless })
    expect(headings(await tracebackOf(endless()))).toHaveLength(20)
    expect(await tracebackOf(new Error('x'.repeat(10_005)))).toContain('x… (5 more characters)')
  })

  test.each([
    [undefined, 'Not an Error: undefined\n'],
    [{ status: 4, token: 't' }, 'Not an Error\n    status: 4\n    token: ********\n'],
    [Object.defineProperty(new Error('x'), 'stack', { get: throwing(new Error()) }), 'Error: x\n\n'],
    [
      Object.assign(errorAt(), { code: 'E1', apiKey: 'k', config: { a: 1 } }),
      'code: E1\n    apiKey: ********\n\n',
    ],
  ])('describes odd value %#', async (thrown, expected) => {
    expect(await tracebackOf(thrown)).toContain(expected)
  })
})
