// How long an app of 500 typed routes takes to type-check against the built .d.ts. Build first: node scripts/build.js
import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { readOptions } from './harness/options.js'
import { scratchFolder } from './harness/scratch.js'
import { median } from './harness/statistics.js'
import { verdict } from './harness/verdict.js'

const TARGET_SECONDS = 2

/** Kinds of route: the nth one's declaration, and the values that build its URL. */
const KINDS = [
  [(n) => `app.get('/posts${n}/<int:id>', ({ id }) => ({ next: id + 1 }))`, '{ id: 7 }'],
  [
    (n) => `app.post('/users${n}/<name>/files/<path:file>', async ({ name, file }, request) =>
  name.trim() + file.trim() + (await request.text()))`,
    "{ name: 'ada', file: 'a/b' }",
  ],
  [
    (n) => `app.route('/maps${n}/<float:x>-<float:y>', { methods: ['GET', 'PUT'] }, ({ x, y }) => [x * y])`,
    '{ x: 1.5, y: 2.5, zoom: 3 }',
  ],
  [
    (n) => `shop.get('/orders${n}/<uuid:key>', ({ shopId, key }) => shopId.toFixed() + key.trim())`,
    '{ shopId: 1, key: crypto.randomUUID() }',
  ],
  [
    (n) => `app.get('/docs${n}/<any(en, fr):language>/<int(min=1):page>', ({ language, page }) =>
  language.repeat(page))`,
    "{ language: 'en', page: 2 }",
  ],
]

/** The app's source. Its expected errors fail the check if the types have decayed to `any`. */
function appSource(routes) {
  const declarations = Array.from({ length: routes }, (_, n) => {
    const [declare, values] = KINDS[n % KINDS.length]
    return `const route${n} = ${declare(n)}\nexport const link${n} = (): string => urlFor(route${n}, ${values})`
  })
  return `import { Ampoule, Blueprint, urlFor } from 'ampoule'
const app = new Ampoule(import.meta.url)
const shop = new Blueprint('shop', { urlPrefix: '/shops/<int:shopId>' })
${declarations.join('\n')}
app.registerBlueprint(shop)
// @ts-expect-error
urlFor(route0, { id: 'seven' })
// @ts-expect-error
app.get('/wrong/<int:id>', ({ id }) => id.trim())
`
}

const { routes, rounds } = readOptions({ routes: 500, rounds: 5 })
const require = createRequire(import.meta.url)
const folderOf = (name) => dirname(require.resolve(`${name}/package.json`))

const project = scratchFolder()
mkdirSync(join(project, 'node_modules/@types'), { recursive: true })
for (const name of ['ampoule', '@types/node'])
  symlinkSync(folderOf(name), join(project, 'node_modules', name))
const compilerOptions = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  module: 'nodenext',
  types: ['node'],
}
writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions }))
writeFileSync(join(project, 'app.mts'), appSource(routes))

function secondsToCheck() {
  const start = performance.now()
  const args = [join(folderOf('typescript'), 'bin/tsc'), '--project', project]
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' })
  assert.equal(status, 0, `The app does not type-check:\n${(stdout + stderr).slice(0, 2000)}`)
  return (performance.now() - start) / 1000
}

const seconds = median(Array.from({ length: rounds }, secondsToCheck))
const { version } = require('typescript/package.json')
verdict(
  seconds < TARGET_SECONDS,
  `${routes} typed routes, each with a urlFor: ${seconds.toFixed(2)} s in TypeScript ${version} (under ${TARGET_SECONDS} s)`,
)
