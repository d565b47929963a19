import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { beforeAll, describe, expect, test, vi } from 'vitest'
import { ENTRY_POINTS, manifest } from '../house/repository.js'
import { startNode } from '../support/command.js'
import {
  compileConsumer,
  gitRepository,
  INSTALL_TIMEOUT,
  install,
  pack,
  run,
  scratchFolder,
} from './installing.js'

vi.setConfig({ testTimeout: 120_000 })

const WAYS = {
  'a git URL': async (scratch) => [await gitRepository(join(scratch, 'repository'))],
  "the root's tarball": async (scratch) => [await pack('.', scratch)],
  'two tarballs': async (scratch) => [
    await pack('packages/toolkit', scratch),
    await pack('packages/framework', scratch),
  ],
}

describe.each(Object.keys(WAYS))('installed from %s', (way) => {
  const scratch = scratchFolder()
  const folder = join(scratch, 'project')
  const report = async (...args) => JSON.parse(await run(folder, process.execPath, ...args))

  beforeAll(async () => install(folder, 'app', await WAYS[way](scratch)), INSTALL_TIMEOUT)

  test('the command serves a TypeScript app with a template and a session', async () => {
    const url = await startNode(folder, ['node_modules/.bin/ampoule', 'run', '--port', '0']).url()
    const first = await fetch(`${url}/hello/A&B`)
    expect(await first.text()).toBe('<p>Hello, A&amp;B: visit 1</p>')
    const cookie = first.headers.get('set-cookie').split(';')[0]
    const second = await fetch(`${url}/hello/C`, { headers: { cookie } })
    expect(await second.text()).toBe('<p>Hello, C: visit 2</p>')
  })

  test('the app takes an upload', async () => {
    const url = await startNode(folder, ['node_modules/.bin/ampoule', 'run', '--port', '0']).url()
    const body = new FormData()
    body.set('file', new Blob(['Hello']), 'a.txt')
    expect(await (await fetch(`${url}/upload`, { method: 'POST', body })).text()).toBe('a.txt: Hello')
  })

  test("has every one of the toolkit's dependencies, though each is loaded only on first use", () => {
    const framework = createRequire(join(folder, 'app.js')).resolve('ampoule')
    const fromToolkit = createRequire(createRequire(framework).resolve('#toolkit'))
    for (const [name, range] of Object.entries(manifest('packages/toolkit').dependencies)) {
      const paths = fromToolkit.resolve.paths(name).map((path) => join(path, name, 'package.json'))
      const found = paths.find((path) => path.startsWith(folder) && existsSync(path))
      expect(found, name).toBeDefined()
      expect(fromToolkit(found).version.split('.')[0], name).toBe(/\d+/.exec(range)[0])
    }
  })

  test('npx finds the command', async () => {
    expect(await run(folder, 'npx', '--no', 'ampoule', 'routes')).toContain('/hello/<name>')
  })

  test('import and require give the same classes, and so do ampoule and ampoule/toolkit', async () => {
    const names = ENTRY_POINTS.map(({ name }) => name).filter((name) => name.startsWith('ampoule'))
    const { entries, shared } = await report('both-ways.cjs', ...names)
    for (const name of names) {
      expect(entries[name].names.sort()).toEqual(Object.keys(await import(name)).sort())
      expect(entries[name].different).toEqual([])
    }
    expect(shared).toEqual(['Request', 'Response', 'NotFound', 'Markup'])
  })

  test('an extension names the optional peer that it lacks', async () => {
    const script = `const { Ampoule } = require('ampoule')
      new (require('ampoule/opentelemetry').OpenTelemetry)(new Ampoule(process.cwd()))`
    await expect(run(folder, process.execPath, '--input-type=commonjs', '--eval', script)).rejects.toThrow(
      'needs its peer: npm install @opentelemetry/api',
    )
  })

  test('a plain request loads no third-party package', async () => {
    const { answers, scripts } = await report('plain-request.js')
    expect([answers[0], JSON.parse(answers[1])]).toEqual(['Hello', { id: 7 }])
    const packages = scripts.flatMap((url) => /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(url)?.[1] ?? [])
    expect(new Set(packages.filter((name) => name !== '@ampoule/toolkit'))).toEqual(new Set(['ampoule']))
  })

  test('the code has types, and source maps that hold its source', () => {
    const framework = createRequire(join(folder, 'app.js')).resolve('ampoule')
    const toolkit = createRequire(framework).resolve('#toolkit')
    for (const dist of [dirname(framework), dirname(toolkit)]) {
      const files = readdirSync(dist, { recursive: true })
      expect(files).toEqual(expect.arrayContaining(['index.js', 'index.d.ts']))
      const maps = files
        .filter((file) => file.endsWith('.js.map'))
        .map((file) => JSON.parse(readFileSync(join(dist, file), 'utf8')))
      const mapped = maps.flatMap(({ sources, sourcesContent }) =>
        sources.map((path, index) => [path, sourcesContent[index]]),
      )
      const inside = dist === dirname(toolkit) ? 'wrappers/request.ts' : 'app/handling/lifecycle.ts'
      expect(mapped).toContainEqual([`../src/${inside}`, expect.stringContaining('export ')])
      for (const file of files.filter((name) => name.endsWith('.js'))) {
        const hasCode = /^(?:function|class|var \w+ = class)/m.test(readFileSync(join(dist, file), 'utf8'))
        if (hasCode) expect(files).toContain(`${file}.map`)
      }
    }
  })

  test.each([
    ['Node', {}],
    ['a bundler', { module: 'preserve', lib: ['esnext', 'dom'], exactOptionalPropertyTypes: false }],
  ])('a strict consumer compiles for %s, and can augment the interfaces', async (_, options) => {
    expect(await compileConsumer(folder, options)).toBe('')
  })
})

describe("the toolkit's tarball alone", () => {
  const scratch = scratchFolder()
  const folder = join(scratch, 'project')

  beforeAll(
    async () => install(folder, 'toolkit', [await pack('packages/toolkit', scratch)]),
    INSTALL_TIMEOUT,
  )

  test('serves a request that needs its dependencies', async () => {
    const body = new FormData()
    body.set('name', 'Ada')
    const url = await startNode(folder, ['server.js']).url()
    const response = await fetch(url, { method: 'POST', body, headers: { accept: 'text/*' } })
    expect(await response.text()).toBe('Hello, Ada, in text/plain')
    expect(readdirSync(join(folder, 'node_modules'))).not.toContain('ampoule')
  })

  test('gives require and import the same classes', async () => {
    const script = `import('@ampoule/toolkit').then(({ Response }) =>
      console.log(new (require('@ampoule/toolkit').Response)('') instanceof Response))`
    expect(await run(folder, process.execPath, '--input-type=commonjs', '--eval', script)).toBe('true\n')
  })

  test('has types that a strict consumer can compile and augment', async () => {
    expect(await compileConsumer(folder)).toBe('')
  })
})

describe("the template engine's tarball alone", () => {
  const scratch = scratchFolder()
  const folder = join(scratch, 'project')

  beforeAll(async () => install(folder, 'jinja', [await pack('packages/jinja', scratch)]), INSTALL_TIMEOUT)

  test('renders a file, with nothing else of ours installed', async () => {
    expect(await run(folder, process.execPath, 'render.js')).toBe('<b>A&amp;B</b>, from Zoë\n')
    expect(readdirSync(join(folder, 'node_modules/@ampoule'))).toEqual(['jinja'])
  })

  test('has types that a strict consumer can compile', async () => {
    expect(await compileConsumer(folder)).toBe('')
  })
})
