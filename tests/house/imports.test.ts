import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { fileTree } from '../support/file-tree.js'
import { cycles, layerFaults, privateImports, readImports } from './import-graph.js'
import { manifest, ROOT } from './repository.js'

const LAYERS = {
  toolkit: [
    ['lazy.ts', 'code-folder.ts'],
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
    ['lazy.ts', 'code-folder.ts', 'exceptions.ts', 'toolkit.ts'],
    ['sessions', 'config', 'signals', 'json', 'logging'],
    ['context'],
    ['templating', 'files', 'websocket', 'validation', 'commands', 'testing'],
    ['app'],
    ['cli', 'index.ts'],
    ['extensions'],
  ],
}

const imports = {
  toolkit: readImports(join(ROOT, 'packages/toolkit/src')),
  framework: readImports(join(ROOT, 'packages/framework/src')),
}

describe.each(['toolkit', 'framework'])('the %s', (name) => {
  test('imports only from lower layers', () => {
    expect(layerFaults(imports[name], LAYERS[name])).toEqual([])
  })

  test('has no import cycle', () => {
    expect(cycles(imports[name])).toEqual([])
  })

  test('depends on exactly the packages that it imports', () => {
    const used = imports[name]
      .filter(({ to, isLocal }) => !isLocal && !to.startsWith('node:'))
      .map(({ to }) => /^(@[^/]+\/)?[^/]+/.exec(to)[0])
    expect(Object.keys(manifest(`packages/${name}`).dependencies).sort()).toEqual([...new Set(used)].sort())
  })
})

test("the framework uses only the toolkit's root, and extensions only the public API", () => {
  expect(privateImports(imports.framework)).toEqual([])
})

describe('the checks', () => {
  const importsOf = (files) => readImports(fileTree(files))

  test.each([
    "import { b } from '../high/b.js'",
    "import {\n  type B,\n} from '../high/b.js'",
    "import '../high/b.js'",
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

  test('let types point up', () => {
    const found = importsOf({
      'low/a.ts': `import type { B } from '../high/b.js'
        export type { C } from '../high/b.js'
        export type D = typeof import('../high/b.js')`,
      'high/b.ts': "import '../low/a.js'",
    })
    expect(found).toHaveLength(4)
    expect([...layerFaults(found, [['low'], ['high']]), ...cycles(found)]).toEqual([])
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
      'extensions/e/index.ts': "import '../../index.js'\nimport type { A } from '../../app/a.js'",
    })
    expect(privateImports(found)).toEqual([
      'app/a.ts imports @ampoule/toolkit/dist/x.js',
      'app/a.ts imports ../x.ts',
      'extensions/e/index.ts imports app/a.ts',
    ])
  })
})
