import { randomUUID } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { runInNewContext } from 'node:vm'
import { lint, profiler } from '@ampoule/toolkit'
import { expect, test } from 'vitest'
import { fileTree } from '../../support/file-tree.js'
import { answering, clientOf } from './apps.js'

/** Compiled anew for each request: V8 counts a loop that it optimised before the profile began as its caller's. */
function compileBurner() {
  const loop = 'let sum = 0; for (let index = 0; index < 3e7; index++) sum += index % 7'
  return runInNewContext(
    `(function burnTheProcessor() { ${loop}; return '${randomUUID()}' + sum })`,
    {},
    'burner.js',
  )
}

const busy = lint(async function* streamSlowly(_environ, start) {
  start(200, [])
  yield 'first'
  yield compileBurner()()
})

async function summary(options) {
  const written = []
  await clientOf(profiler(busy, { stream: { write: (text) => written.push(text) }, ...options })).get(
    '/report',
  )
  return written.join('').trimEnd().split('\n')
}

test('names the request, and the functions that ran while its body streamed', async () => {
  const [title, , ...rows] = await summary({})
  expect(title).toMatch(/^GET \/report: [\d.]+ ms$/)
  expect(rows.join('\n')).toMatch(/burnTheProcessor \(burner\.js:1\)/)
  const own = rows.map((row) => Number.parseFloat(row))
  expect(own).toEqual(own.toSorted((a, b) => b - a))
})

test('sorts and restricts the rows', async () => {
  const restrictions = [/burnTheProcessor|streamSlowly/, 2]
  expect((await summary({ sortBy: ['name', 'cumulative'], restrictions })).slice(2)).toEqual([
    expect.stringContaining('burnTheProcessor'),
    expect.stringContaining('streamSlowly'),
  ])
  expect(await summary({ sortBy: 'cumulative', restrictions: [...restrictions, 0.5] })).toHaveLength(3)
})

test('writes a profile for each of two requests at once, with names that stay in the folder', async () => {
  const profileDir = join(fileTree(), 'new')
  const client = clientOf(profiler(busy, { profileDir }))
  await Promise.all([client.get('/'), client.get(`/../a/${'b'.repeat(500)}`)])
  const names = readdirSync(profileDir).sort()
  expect(names).toEqual([
    expect.stringMatching(/^GET\.a\.b{98}\.\d+ms\.\d+\.cpuprofile$/),
    expect.stringMatching(/^GET\.root\./),
  ])
  for (const name of names) {
    const { nodes } = JSON.parse(readFileSync(join(profileDir, name), 'utf8'))
    expect(nodes.map((node) => node.callFrame.functionName)).toContain('burnTheProcessor')
  }
})

test('numbers a name that is taken', async () => {
  const folder = fileTree()
  const client = clientOf(
    profiler(answering(''), { profileDir: pathToFileURL(folder), filenameFormat: () => 'p.json' }),
  )
  await client.get('/')
  await client.get('/')
  expect(readdirSync(folder).sort()).toEqual(['p.2.json', 'p.json'])
})

test('reports a request that fails', async () => {
  const written = []
  const app = profiler(() => JSON.parse(''), { stream: { write: (text) => written.push(text) } })
  await expect(clientOf(app).get('/')).rejects.toThrow(SyntaxError)
  expect(written).toHaveLength(1)
})

test.each([
  [{ sortBy: 'calls' }, /sortBy takes/],
  [{ restrictions: [-1] }, /restriction/],
  [{ filenameFormat: '{nope}' }, /fields/],
])('refuses %o', (options, message) => {
  expect(() => profiler(busy, options)).toThrow(message)
})
