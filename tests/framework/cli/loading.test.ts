import { expect, test } from 'vitest'
import { appSource, project, runCommand, startNode } from '../../support/command.js'

// A second copy of the framework would have a `currentApp` of its own, and fail the command's `instanceof`.
const WHO = "app.cli.command('who').action(() => console.log(currentApp.name, word))"
const ESM = appSource(`import { word } from './word.js'\nawait 0\n${WHO}`)
const COMMONJS = `const { Ampoule, currentApp } = require('ampoule')
const { word } = require('./word')
const app = new Ampoule(__filename)
${WHO}
`
const TYPED = "enum Word { ok = 'ok' }\nexport const word: string = Word.ok"
const COMPILED = `import { Ampoule, currentApp } from 'ampoule'
import { word } from './word'
const app = new Ampoule(__dirname, { name: 'app' })
${WHO}
export default app`

test.each([
  ['TypeScript in a module package', 'module', { 'app.ts': ESM, 'word.ts': TYPED }],
  ['TypeScript with top-level await and no type', undefined, { 'app.ts': ESM, 'word.ts': TYPED }],
  ['TypeScript with top-level await in a CommonJS package', 'commonjs', { 'app.ts': ESM, 'word.ts': TYPED }],
  ['TypeScript that uses __dirname', undefined, { 'app.ts': COMPILED, 'word.ts': TYPED }],
  ['.mts', undefined, { 'app.mts': ESM, 'word.ts': TYPED }],
  ['.cts', 'module', { 'app.cts': COMPILED, 'word.ts': TYPED }],
  [
    'an ES module that imports TypeScript written for CommonJS',
    undefined,
    {
      'app.ts': ESM,
      'word.ts':
        "import { hasAppContext } from 'ampoule'\nexport const word = { toString: () => __dirname && hasAppContext() ? 'ok' : 'two copies' }",
    },
  ],
  [
    'JavaScript with import in a CommonJS package',
    'commonjs',
    { 'app.js': ESM, 'word.js': "export const word = 'ok'" },
  ],
  ['CommonJS', undefined, { 'app.js': `${COMMONJS}module.exports = app`, 'word.js': "exports.word = 'ok'" }],
  [
    'a CommonJS factory',
    undefined,
    { 'app.cjs': `${COMMONJS}module.exports = { createApp: () => app }`, 'word.js': "exports.word = 'ok'" },
  ],
])('runs %s', async (_, type, files) => {
  const sources = Object.entries(files).map(([name, source]) => [
    name,
    source.replace('name, word)', 'name, String(word))'),
  ])
  const folder = project({ 'package.json': JSON.stringify({ type }), ...Object.fromEntries(sources) })
  expect(await runCommand(folder, ['who'])).toMatchObject({ exitCode: 0, output: 'app ok\n' })
})

test.each([
  ['app.ts', "interface A {\n  a: 1\n}\nthrow new Error('broken')", /broken\n +at .*app\.ts:4:7/],
  ['app.ts', '\nconst = 1', /app\.ts:2/],
  ['app.js', '\nconst = 1', /app\.js:2/],
])('an error in %s names its line', async (file, source, place) => {
  const result = await runCommand(project({ [file]: source }), ['routes'])
  expect(result).toMatchObject({ exitCode: 1, stderr: expect.stringMatching(place) })
})

const LOADED = `import { createRequire } from 'node:module'
const loaded = () => Object.keys(createRequire(import.meta.url).cache).join()`

test('importing the framework loads no commander, until app.cli is used', async () => {
  const body = `${LOADED}
console.log(/commander|esbuild|chokidar/.test(loaded()))
app.cli
console.log(/commander/.test(loaded()))`
  const { output } = await startNode(project({ 'app.js': appSource(body) }), ['app.js']).ended
  expect(output).toBe('false\ntrue\n')
})

test.each([
  ['app.js', 'false\n'],
  ['app.ts', 'true\n'],
])('whether %s loads the compiler', async (file, expected) => {
  const body = `${LOADED}\napp.cli.command('go').action(() => console.log(/esbuild/.test(loaded())))`
  expect((await runCommand(project({ [file]: appSource(body) }), ['go'])).output).toBe(expected)
})

test('a command ends the process despite open handles, with all its output written', async () => {
  const body = `setInterval(() => {}, 1000)
app.teardownAppContext(async () => console.error('closed'))
app.cli.command('dump').action(async () => { console.log('x'.repeat(1_000_000)); process.exitCode = 4 })`
  const { exitCode, stdout, stderr } = await runCommand(project({ 'app.js': appSource(body) }), ['dump'])
  expect([exitCode, stdout.length, stderr]).toEqual([4, 1_000_001, 'closed\n'])
})

test('the shell runs piped lines in turn, in one app context, and carries on after errors', async () => {
  const body = `app.shellContextProcessor(() => ({ who: () => currentApp.name }))
app.teardownAppContext(() => console.log('closed', g.n))
setInterval(() => {}, 1000)`
  const input = `void (g.n = await new Promise((resolve) => setTimeout(resolve, 50, 41)))
g.n + 1
function twice(x) {
  return x + x
}
missing
await Promise.reject(new Error('late'))
twice(who())`
  const { exitCode, output } = await runCommand(project({ 'app.js': appSource(body) }), ['shell'], { input })
  expect(output).toMatch(/^42\n.*missing is not defined\n[\s\S]*late[\s\S]*'appapp'\nclosed 41\n$/)
  expect(exitCode).toBe(0)
})
