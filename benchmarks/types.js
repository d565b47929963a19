// How long an app of 500 typed routes takes to type-check against the built .d.ts, with urlFor and with a client, beside
// Hono's client. Build first: node scripts/build.js
import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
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

const numbers = (count) => Array.from({ length: count }, (_, n) => n)

/** Routes with a client call each, whose data is used. */
function clientSource(routes) {
  return `import { Ampoule } from 'ampoule'
import { createClient } from 'ampoule/client'
const app = new Ampoule(import.meta.url)
const routes = [${numbers(routes).map((n) => `app.get('/posts${n}/<int:id>', ({ id }) => ({ id, title${n}: 'a' }))`)}]
const api = createClient<typeof routes>('')
${numbers(routes)
  .map(
    (n) =>
      `export const call${n} = async () => (await api.get('/posts${n}/<int:id>', { params: { id: 7 } })).data?.title${n}.trim()`,
  )
  .join('\n')}
// @ts-expect-error
api.get('/posts0/<int:id>', { params: { id: 'seven' } })
`
}

/** The same in Hono, whose client needs the routes chained. */
function honoSource(routes) {
  return `import { Hono } from 'hono'
import { hc } from 'hono/client'
const app = new Hono()${numbers(routes)
    .map((n) => `.get('/posts${n}/:id', (c) => c.json({ id: c.req.param('id'), title${n}: 'a' }))`)
    .join('\n')}
const api = hc<typeof app>('')
${numbers(routes)
  .map(
    (n) =>
      `export const call${n} = async () => (await (await api.posts${n}[':id'].$get({ param: { id: '7' } })).json()).title${n}.trim()`,
  )
  .join('\n')}
// @ts-expect-error
api.posts0[':id'].$get({ param: {} })
`
}

const { routes, rounds } = readOptions({ routes: 500, rounds: 3 })
const require = createRequire(import.meta.url)
const folderOf = (name) => dirname(require.resolve(`${name}/package.json`))

const project = scratchFolder()
mkdirSync(join(project, 'node_modules/@types'), { recursive: true })
for (const name of ['ampoule', '@types/node'])
  symlinkSync(folderOf(name), join(project, 'node_modules', name))
// The benchmarks' peers are installed apart, so the tests' copy of Hono serves where they are missing.
const honoFolder = ['node_modules/hono', '../tests/node_modules/hono']
  .map((path) => fileURLToPath(new URL(path, import.meta.url)))
  .find(existsSync)
symlinkSync(honoFolder, join(project, 'node_modules/hono'))
const honoVersion = require(join(honoFolder, 'package.json')).version
const compilerOptions = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  module: 'nodenext',
  types: ['node'],
}
writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions }))

/** The CPU time of one check, which other work on the machine changes little. The shell's `times` gives its children's. */
function secondsToCheck(source) {
  writeFileSync(join(project, 'app.mts'), source)
  const command = [process.execPath, join(folderOf('typescript'), 'bin/tsc'), '--project', project]
  const { status, stdout, stderr } = spawnSync('sh', ['-c', '"$@" && times', 'sh', ...command], {
    encoding: 'utf8',
  })
  assert.equal(status, 0, `The app does not type-check:\n${(stdout + stderr).slice(0, 2000)}`)
  return [...stdout.matchAll(/(\d+)m([\d.]+)s/g)].reduce(
    (sum, [, minutes, seconds]) => sum + minutes * 60 + Number(seconds),
    0,
  )
}

const sources = [appSource, clientSource, honoSource].map((sourceOf) => sourceOf(routes))
const times = numbers(rounds).map(() => sources.map(secondsToCheck))
const [links, calls, hono] = sources.map((_, index) => median(times.map((round) => round[index])))
const { version } = require('typescript/package.json')
const timeOf = (seconds) =>
  `${seconds.toFixed(2)} s of CPU in TypeScript ${version} (under ${TARGET_SECONDS} s)`
verdict(links < TARGET_SECONDS, `${routes} typed routes, each with a urlFor: ${timeOf(links)}`)
verdict(
  calls < TARGET_SECONDS,
  `${routes} routes, each with a client call: ${timeOf(calls)}; Hono ${honoVersion}: ${hono.toFixed(2)} s`,
)
