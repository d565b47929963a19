import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import { Ampoule, makeResponse, Response, urlFor } from 'ampoule'
import { createClient } from 'ampoule/client'
import { Login } from 'ampoule/login'
import fc from 'fast-check'
import { expect, onTestFinished, test } from 'vitest'
import { z } from 'zod'

function clientOf(view, options = {}, clientOptions = {}) {
  const app = new Ampoule(import.meta.url)
  app.all('/', options, view)
  return createClient('http://localhost/', { fetch: app.fetch, ...clientOptions })
}

const text = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 4 }),
  fc.string({ unit: fc.constantFrom(...'./a%2e ?#+&\\\ud800'), maxLength: 5 }),
  fc.constantFrom('', '.', '..', 'a/../b', '/a/', '%2e%2e'),
)

test.each([
  ['/é x/<v>', text],
  ['/a/<v>/', text],
  ['/a/<path:v>', text],
  ['/a/<path:v>/', text],
  ['/<path:v>/edit', text],
  ['/a/<int:v>', fc.oneof(fc.integer(), fc.double())],
  [
    '/a/<int(fixed_digits=4, signed=True):v>',
    fc.oneof(fc.integer({ min: -999, max: 9999 }), fc.constant(0.5)),
  ],
  ['/a/<float:v>', fc.double()],
  [
    '/a/<uuid:v>',
    fc.oneof(
      fc.uuid().map((id) => id.toUpperCase()),
      text,
    ),
  ],
  ['/a/<any(en, "a b"):v>', fc.constantFrom('en', 'a b', '')],
])('%s is built, or refused, as urlFor does', async (rule, values) => {
  const app = new Ampoule(import.meta.url)
  const route = app.get(rule, () => '')
  app.get('/build/it/here/now', () => '')
  const api = createClient('', { fetch: (url) => globalThis.Response.json(url) })
  const item = fc.oneof(text, fc.integer(), fc.boolean(), fc.constant(null), fc.date({ noInvalidDate: true }))
  const queries = fc.dictionary(
    text.map((key) => `q${key}`),
    fc.oneof(item, fc.array(item)),
    { maxKeys: 2 },
  )
  const outcomes = new Set()
  for (const [v, query] of fc.sample(fc.tuple(values, queries), { seed: 16, numRuns: 200 })) {
    const expected = await app
      .testRequestContext('/', async () => urlFor(route, { v, ...query }))
      .catch((error) => {
        expect(error.name).toBe('BuildError')
      })
    const built = api.get(rule, { params: { v }, query })
    if (expected === undefined) await expect(built, String(v)).rejects.toThrow("for 'v'")
    else expect((await built).data).toBe(expected)
    outcomes.add(expected === undefined)
  }
  expect(outcomes.size).toBe(2)
})

test("JSON and headers are sent, and a call's own headers win", async () => {
  const echo = async (_, request) => [
    await request.json(),
    request.headers.get('A'),
    request.headers.get('B'),
  ]
  const api = clientOf(echo, {}, { headers: { A: '1', B: '1' } })
  expect((await api.put('/', { json: null, headers: { b: '2' } })).data).toEqual([null, '1', '2'])
  await expect(api.put('/', { json: 1, form: {} })).rejects.toThrow('not both')
})

test('a stranger gets a 401 as JSON, not the log-in page, unless Accept is replaced', async () => {
  const app = new Ampoule(import.meta.url)
  const login = new Login(app, { loadUser: () => undefined, loginView: '/login' })
  app.get('/', { guards: [login.required] }, () => ({}))
  const call = (shared, own) =>
    createClient('http://localhost', { fetch: app.fetch, headers: shared }).get('/', { headers: own })
  expect(await call()).toMatchObject({ ok: false, status: 401, error: { title: 'Unauthorized' } })
  const html = { accept: 'text/html' }
  expect([(await call(html)).status, (await call({}, html)).status]).toEqual([302, 302])
})

test('forms are sent, with or without files', async () => {
  const schema = { body: z.object({ tag: z.array(z.string()), file: z.file().optional() }) }
  const api = clientOf(
    async (_, { valid: { body } }) => [body.tag, body.file?.name, await body.file?.text()],
    { schema },
  )
  expect((await api.post('/', { form: { tag: ['a\nb', 'c'] } })).data).toEqual([['a\nb', 'c'], null, null])
  const form = { tag: ['a'], file: new File(['hi'], 'a.txt') }
  expect((await api.post('/', { form })).data).toEqual([['a'], 'a.txt', 'hi'])
})

const BROKEN = { mimetype: 'application/json' }

test.each([
  [() => makeResponse('', 204), { ok: true, status: 204, data: undefined }],
  [() => 'text', { ok: true, data: 'text' }],
  [() => ({ at: new Date(0), big: 1n }), { data: { at: '1970-01-01T00:00:00.000Z', big: 1 } }],
  [() => makeResponse({ why: 'taken' }, 409), { ok: false, status: 409, error: { why: 'taken' } }],
  [() => makeResponse('<h1>Down', 502), { ok: false, error: '<h1>Down' }],
  [() => new Response('{', { ...BROKEN, status: 502 }), { ok: false, error: '{' }],
])('answer %# is read, and its response can still be', async (view, expected) => {
  const reply = await clientOf(view).get('/')
  expect(reply).toMatchObject(expected)
  expect(reply.response.bodyUsed).toBe(false)
})

test('broken data and an aborted signal reject', async () => {
  const api = clientOf(() => new Response('{', BROKEN))
  await expect(api.get('/')).rejects.toThrow(SyntaxError)
  await expect(api.get('/', { signal: AbortSignal.abort(new Error('stop')) })).rejects.toThrow('stop')
})

test('in a browser project, the compiler names a wrong or missing param', { timeout: 120_000 }, () => {
  const project = mkdtempSync(join(tmpdir(), 'client-'))
  onTestFinished(() => rmSync(project, { recursive: true }))
  const folderOf = (name) => dirname(createRequire(import.meta.url).resolve(`${name}/package.json`))
  mkdirSync(join(project, 'node_modules'))
  symlinkSync(folderOf('ampoule'), join(project, 'node_modules/ampoule'))
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: 'preserve',
    lib: ['es2023', 'dom'],
    types: [],
  }
  const calls = [
    '',
    ', {}',
    ', { params: {} }',
    ", { params: { bookId: '7' } }",
    ', { params: { bookId: 7, bokId: 7 } }',
    ', { params: { bookId: 7 } }',
  ]
  const files = {
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'server.ts':
      "import { Ampoule } from 'ampoule'\nexport const routes = [new Ampoule('').get('/<int:bookId>', () => '')]",
    'page.ts': `import { createClient } from 'ampoule/client'; import type { routes } from './server'
const api = createClient<typeof routes>('', { fetch }), rule = '/<int:bookId>'
${calls.map((options) => `api.get(rule${options})`).join('\n')}`,
  }
  for (const [name, source] of Object.entries(files)) writeFileSync(join(project, name), source)
  const args = [join(folderOf('typescript'), 'bin/tsc'), '--pretty']
  const { stdout } = spawnSync(process.execPath, args, { cwd: project, encoding: 'utf8' })
  const errors = stripVTControlCharacters(stdout)
    .split(/^page\.ts:\d+:\d+ - error /m)
    .slice(1)
  expect(errors).toEqual([
    expect.stringContaining('missing: "bookId"'),
    expect.stringContaining('params: { bookId: number; }'),
    expect.stringContaining("Property 'bookId' is missing"),
    expect.stringContaining("from property 'bookId'"),
    expect.stringContaining("'bokId' does not exist"),
  ])
})
