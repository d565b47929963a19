import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { fileTree } from '../support/file-tree.js'
import { circles, cycles, layerFaults, privateImports, readImports } from './import-graph.js'
import { ENTRY_POINTS, manifest, ROOT } from './repository.js'

const LAYERS = {
  toolkit: [
    ['lazy.ts', 'options.ts', 'code-folder.ts', 'inspector.ts'],
    ['libraries.ts', 'local-proxy.ts'],
    ['gateway', 'security'],
    ['http'],
    ['wrappers/response'],
    ['exceptions'],
    ['routing'],
    ['wrappers'],
    ['middleware'],
    ['serving'],
    ['adapters', 'testing', 'debug'],
    ['index.ts'],
  ],
  framework: [
    ['lazy.ts', 'code-folder.ts', 'exceptions.ts', 'reporting.ts', 'view.ts', 'toolkit.ts'],
    ['libraries.ts'],
    ['hooks', 'config'],
    ['sessions', 'signals', 'json', 'logging'],
    ['context'],
    ['templating', 'files', 'websocket', 'validation', 'commands', 'testing'],
    ['app'],
    ['cli', 'index.ts'],
  ],
}

/** The only files that may import each other's types. No cycle may remain at run time. */
const TYPE_CIRCLES = {
  // The public types refer to each other: an app has blueprints, and their `record` callbacks get the app.
  framework: [['app/ampoule.ts', 'app/blueprint-setup.ts', 'app/blueprint.ts']],
}

const PACKAGES = ['toolkit', 'jinja', 'framework', 'extensions']
const imports = Object.fromEntries(
  PACKAGES.map((name) => [name, readImports(join(ROOT, 'packages', name, 'src'))]),
)

/** The names under which each package may import the others. */
const PUBLIC_NAMES = {
  toolkit: [],
  jinja: ['@ampoule/toolkit'],
  framework: ['@ampoule/toolkit', '@ampoule/jinja'],
  extensions: ENTRY_POINTS.map(({ name }) => name).filter((name) => name.startsWith('ampoule')),
}

test.each(Object.keys(LAYERS))('the %s imports only from lower layers', (name) => {
  expect(layerFaults(imports[name], LAYERS[name])).toEqual([])
})

describe.each(PACKAGES)('packages/%s', (name) => {
  test('has no import cycle', () => {
    expect(cycles(imports[name])).toEqual([])
  })

  test('has no circle of type imports but the listed ones', () => {
    expect(circles(imports[name])).toEqual(TYPE_CIRCLES[name] ?? [])
  })

  test('uses only the public API of the others', () => {
    expect(privateImports(imports[name], PUBLIC_NAMES[name], name === 'extensions')).toEqual([])
  })

  test('depends on exactly the libraries that it imports', () => {
    const { dependencies, peerDependencies = {} } = manifest(`packages/${name}`)
    const used = imports[name]
      .filter(({ to, isLocal }) => !isLocal && !/^(node:|@?ampoule(\/|$))/.test(to))
      .map(({ to }) => /^(@[^/]+\/)?[^/]+/.exec(to)[0])
      .filter((library) => !(library in peerDependencies))
    // The framework's package also carries the template engine and the extensions.
    const carried = (name === 'framework' ? ['jinja', 'extensions'] : []).flatMap((part) =>
      Object.keys(manifest(`packages/${part}`).dependencies),
    )
    // Installed alone, the template engine has a copy of the toolkit's `Markup`, which uses this library.
    if (name === 'jinja') carried.push('entities')
    expect(Object.keys(dependencies).sort()).toEqual([...new Set([...used, ...carried])].sort())
  })
})

describe('the checks', () => {
  const importsOf = (files) => readImports(fileTree(files))

  test.each([
    "import { b } from '../high/b.js'",
    "import {\n  type B,\n} from '../high/b.js'",
    "import '../high/b.js'",
    "import type { B } from '../high/b.js'",
    "export type { C } from '../high/b.js'",
    "export type D = typeof import('../high/b.js')",
    "export * from '../high/b.js'",
    "export const load = () => import('../high/b.js')",
  ])('find an import that points up or sideways: %j', (source) => {
    const found = importsOf({ 'low/a.ts': source, 'high/b.ts': 'export {}' })
    const faults = ['low/a.ts imports high/b.ts, which is not below it']
    expect(layerFaults(found, [['low'], ['high']])).toEqual(faults)
    expect(layerFaults(found, [['low', 'high']])).toEqual(faults)
    expect(layerFaults(found, [['high'], ['low']])).toEqual([])
    expect(layerFaults(found, [['high']])).toEqual(['low/a.ts is in no layer'])
  })

  test('find a circle of type imports, which is no cycle at run time', () => {
    const found = importsOf({
      'a.ts': "import type { B } from './b.js'",
      'b.ts': "import './a.js'\nimport './c.js'",
      'c.ts': 'export {}',
    })
    expect([circles(found), cycles(found)]).toEqual([[['a.ts', 'b.ts']], []])
  })

  test('find a cycle', () => {
    const found = importsOf({
      'a.ts': "import './b.js'",
      'b.ts': "import './c.js'",
      'c.ts': "import './a.js'",
    })
    expect(cycles(found)).toEqual(['a.ts > b.ts > c.ts > a.ts'])
  })

  test('find an import that goes round a public API', () => {
    const found = importsOf({
      'app/a.ts': "import '@ampoule/toolkit'\nimport '@ampoule/toolkit/dist/x.js'\nimport '../../x.js'",
      'e/index.ts': "import './own.js'\nimport type { A } from '../app/a.js'",
    })
    expect(privateImports(found, ['@ampoule/toolkit'], true)).toEqual([
      'app/a.ts imports @ampoule/toolkit/dist/x.js',
      'app/a.ts imports ../x.ts',
      'e/index.ts imports app/a.ts',
    ])
  })
})
