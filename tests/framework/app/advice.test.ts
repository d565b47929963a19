import { join } from 'node:path'
import { Ampoule, Blueprint, renderTemplateString, serve, session } from 'ampoule'
import { compress, cors, dispatcher } from 'ampoule/toolkit'
import { transformSync } from 'esbuild'
import express from 'express'
import { Hono } from 'hono'
import { expect, onTestFinished, test, vi } from 'vitest'
import { reportFailure } from '../../../packages/framework/src/cli/failure.js'
import { fileTree } from '../../support/file-tree.js'

const createApp = (options?) => new Ampoule(import.meta.url, options)

test.each([true, false])('a rule with :name gets one hint, in debug mode only (%s)', async (debug) => {
  const app = createApp()
  const warn = vi.spyOn(app.logger, 'warn').mockImplementation(() => {})
  for (const rule of ['/u/:id', '/jobs/<int:id>:cancel']) app.get(rule, () => '')
  app.debug = debug
  for (const path of ['/u/1', '/u/2']) await app.testClient().get(path)
  expect(warn.mock.calls).toEqual(debug ? [[expect.stringContaining("write '/u/<id>'")]] : [])
})

test('known slips among options name the right one, and other options pass', () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  const blueprint = (options) => new Blueprint('b', options)
  expect(() => blueprint({ prefix: '/b' })).toThrow("Use 'urlPrefix'")
  expect(() => blueprint({ url_prefix: '/b' })).toThrow("Use 'urlPrefix'")
  expect(() => blueprint({ importName: 'b' })).toThrow("Use 'root'")
  expect(() => createApp({ static_url_path: '/s' })).toThrow("Use 'staticUrlPath'")
  expect(() => createApp({ import_name: 'a' })).toThrow("Use 'name'")
  expect(() => createApp({ root_path: '/' })).toThrow('first argument')
  expect(blueprint({ prefix: 'own', urlPrefix: '/b', own_option: 1 }).urlPrefix).toBe('/b')
  expect(createApp({ name: 'a', own_option: 1 }).name).toBe('a')
})

test("reading a session's key as a property throws, except in a template", () => {
  const app = createApp()
  app.secretKey = 'k'
  app.testRequestContext('/', () => {
    expect(Reflect.get(session, 'user')).toBeUndefined()
    session.set('user', 'ada').set('then', 1)
    expect(() => Reflect.get(session, 'user')).toThrow("session.get('user')")
    expect(Reflect.get(session, 'then')).toBeUndefined()
    for (const context of [{}, { session }])
      expect(renderTemplateString('{{ session.user }}', context)).toBe('ada')
  })
})

test('a config file with only lower-case keys is an error', () => {
  const folder = fileTree({
    'lower.toml': 'secret_key = "x"',
    'lower.cjs': 'exports.secretKey = "x"',
    'lower.mjs': 'export default { secretKey: "x" }',
    'mixed.json': '{ "note": 1, "SIZE": 2 }',
    'empty.json': '{}',
  })
  const { config } = createApp()
  expect(() => config.fromFile(join(folder, 'lower.toml'))).toThrow(/upper-case.*"secret_key"/)
  for (const name of ['lower.cjs', 'lower.mjs'])
    expect(() => config.fromModule(join(folder, name))).toThrow(/upper-case.*"secretKey"/)
  for (const name of ['mixed.json', 'empty.json']) expect(config.fromFile(join(folder, name))).toBe(true)
})

test('a missing secret key mentions the variable that was not loaded', () => {
  onTestFinished(() => void vi.unstubAllEnvs())
  const write = () => createApp().testRequestContext('/', () => session.set('a', 1))
  vi.stubEnv('AMPOULE_SECRET_KEY', undefined)
  expect(write).toThrow(/random value\.$/)
  vi.stubEnv('AMPOULE_SECRET_KEY', 'k')
  expect(write).toThrow('fromPrefixedEnv()')
})

test('a middleware around the app itself is refused as its wsgiApp', async () => {
  const app = createApp()
  app.get('/', () => 'home')
  for (const looping of [compress(app), cors(compress(app)), dispatcher(null, { '/a': app })])
    expect(() => Object.assign(app, { wsgiApp: looping })).toThrow('Wrap app.wsgiApp')
  app.wsgiApp = dispatcher(compress(app.wsgiApp), { '/other': createApp() })
  expect((await app.testClient().get('/')).text).toBe('home')
})

test.each([
  ['fromNodeListener', express()],
  ['fromFetchHandler', new Hono()],
])('a bare foreign app is refused at set-up, naming %s', async (adapter, foreign) => {
  expect(() => dispatcher(null, { '/old': foreign as never })).toThrow(adapter)
  await expect(serve(foreign as never, { port: 0 })).rejects.toThrow(adapter)
})

test('csrf_token() in a template points to csrfProtect', () => {
  expect(() => createApp().appContext(() => renderTemplateString('{{ csrf_token() }}'))).toThrow(
    'csrfProtect',
  )
})

test('a syntax error in TypeScript is shown by its line, with no stack', () => {
  const source = 'let a: number\nconst é = (;\n'
  const sourcefile = join(fileTree({ 'app.ts': source }), 'app.ts')
  const printed = vi.spyOn(console, 'error').mockImplementation(() => {})
  onTestFinished(() => printed.mockRestore())
  try {
    transformSync(source, { loader: 'ts', sourcefile })
  } catch (error) {
    reportFailure(error)
  }
  expect(printed.mock.calls).toEqual([
    [`${sourcefile}:2:12\nconst é = (;\n${' '.repeat(11)}^\nSyntaxError: Unexpected ";"`],
  ])
})
