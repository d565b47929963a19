import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { inspect } from 'node:util'
import { Config } from 'ampoule'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { fileTree } from '../../support/file-tree.js'
import { warningsOf } from '../../support/warnings.js'

afterEach(() => vi.unstubAllEnvs())

function load(name, content) {
  const config = new Config(fileTree({ [name]: content }))
  if (/\.(json|toml)$/i.test(name)) config.fromFile(name)
  else config.fromModule(name)
  return config
}

const SAMPLES = {
  'a.json': '{\n"TITLE": "Café\\n契約",\n"ID": 12345678901234567890,\n"lower": 1\n}\n',
  'a.TOML': '# Settings\nTITLE = """Café\n契約"""\nID = 12345678901234567890\nlower = 1\n',
  'a.mjs':
    'export const TITLE = `Café\n契約`\nexport default { TITLE: 1, ID: 12345678901234567890n, lower: 1 }\n',
  'a.cjs': 'require("node:os")\nexports.TITLE = `Café\n契約`\nexports.ID = 12345678901234567890n\n',
}
const utf16 = (text) => Buffer.from(text, 'utf16le')
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer)

describe.each(Object.entries(SAMPLES))('%s', (name, text) => {
  test.each([
    ['UTF-8', text],
    ['a byte order mark and CRLF', `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['CR', text.replaceAll('\n', '\r')],
    ['UTF-16LE', utf16(`\ufeff${text}`)],
    ['UTF-16BE', utf16(`\ufeff${text}`).swap16()],
    ['unmarked UTF-16LE', utf16(text)],
    ['unmarked UTF-16BE', utf16(text).swap16()],
    ['UTF-32LE', utf32(`\ufeff${text}`)],
    ['unmarked UTF-32BE', utf32(text).swap32()],
  ])('loads the same when saved with %s', (_, content) => {
    const config = load(name, content)
    expect([config.TITLE, config.ID, config.lower]).toEqual(['Café\n契約', 12345678901234567890n, undefined])
  })
})

test('loads TypeScript, and a class as the default export', () => {
  const config = load('a.ts', 'export const A: number = 1\nexport default class { static B: string = "b" }')
  expect([config.A, config.B]).toEqual([1, 'b'])
})

test('runs a CommonJS file anew for each config', () => {
  const root = fileTree({ 'a.cjs': 'exports.LIST = []' })
  const [one, two] = [new Config(root), new Config(root)]
  for (const config of [one, two]) config.fromModule('a.cjs')
  expect(one.LIST).not.toBe(two.LIST)
})

test.each([
  ['a.json', '{\r\n  "A": 1,\r\n}', /a.json:3:1 \(line 3, column 1\): JSON allows no comma/],
  ['a.json', '{\n  "A": True }', /:2:8 .*expected a value/],
  ['a.json', "{ 'A': 1 }", /:1:3 .*double quotes/],
  ['a.json', '{ "A": "C:\\data" }', /:1:11 .*backslash/],
  ['a.json', '{ "A": "open\n}', /:1:13 .*not closed/],
  ['a.json', '{ // note\n}', /:1:3 .*no comments/],
  ['a.json', '', /:1:1 .*the file ends/],
  ['a.json', '['.repeat(9000), /nested more than/],
  ['a.json', '[1]', /a.json: it must hold an object/],
  ['a.json', '{"DEBUG": 7}', /DEBUG, from .*a.json, must be true or false/],
  ['a.json', Buffer.from('{\n"A": "café"}', 'latin1'), /:2:10 .*Save the file as UTF-8/],
  ['a.toml', 'A =\u00a01', /:1:4 .*no-break space/],
  ['a.toml', 'A = 1\nB = “b”', /:2:5 .*curly quote/],
  ['a.toml', 'A = True', /:1:5 .*lower case/],
  ['a.json', '```json\n{}\n```', /:1:1 .*Markdown/],
  ['a.json', '{"A": NaN}', /:1:7 .*no NaN/],
  ['a.toml', 'A = 1\nB = = 2', /a.toml:2:5 /],
  ['a.mjs', 'export const A = 1\nexport const B = = 2', /a.mjs:2:18 .*Unexpected token/],
  ['a.mjs', 'export const A = 1\nexport const B = nope', /a.mjs:2:18 .*nope is not defined/],
  ['a.mjs', 'export const A = await 1', /top-level await.*fromObject/],
  ['a.cjs', 'exports.A = 1\nexports.B = = 2', /a.cjs:2:13 /],
  ['a.cjs', 'module.exports = 1', /must export an object/],
  ['a.cjs', 'throw "no"', /a.cjs: no$/],
  ['a.ts', 'export const A = 1\nexport const B = = 2', /a.ts:2:18 /],
  ['a.ts', utf16('export const A = 1'), /saved as UTF-8/],
  ['a.cfg', '\nSECRET_KEY = "a"', /a.cfg:2:1 .*export const SECRET_KEY =/],
])('says what is wrong with %s, and where (%#)', (name, content, message) => {
  expect(() => load(name, content)).toThrow(message)
})

test.each([
  ['a.toml', 'SECRET_KEY = "hunter2"\n='],
  ['a.json', '{"SECRET_KEY": hunter2}'],
])('an error in %s quotes no secret', (name, content) => {
  expect(() => load(name, content)).toThrow(expect.toSatisfy((error) => !inspect(error).includes('hunter2')))
})

test('silent forgives a missing file, but not a broken one', () => {
  const root = fileTree({ 'broken.json': '{', 'folder.json/a': '' })
  const config = new Config(root)
  for (const name of ['nope.json', 'folder.json', 'broken.json/a.json'])
    expect(config.fromFile(name, { silent: true })).toBe(false)
  expect(config.fromModule('nope.js', { silent: true })).toBe(false)
  expect(() => config.fromFile('nope.json')).toThrow(`${join(root, 'nope.json')}: there is no such file`)
  expect(() => config.fromFile('broken.json', { silent: true, load: JSON.parse })).toThrow(':1:2 ')
})

test('reads other formats through load', () => {
  const root = fileTree({ 'a.ini': '\ufeffA=b' })
  const config = new Config(root)
  const load = (text) => Object.fromEntries([text.split('=')])
  expect([config.fromFile(pathToFileURL(join(root, 'a.ini')), { load }), config.A]).toEqual([true, 'b'])
  expect(() => config.fromFile('a.ini')).toThrow('Pass a load function')
  expect(() => config.fromFile('a.ini', async () => ({}))).toThrow('must not be async')
  expect(() => config.fromFile('a.ini', (text) => new URL(text))).toThrow('a.ini: Invalid URL')
})

test('fromEnvvar loads the file that a variable names', () => {
  const config = new Config(fileTree({ 'a.toml': 'A = 1', 'b.cjs': 'exports.B = 2' }))
  expect(() => config.fromEnvvar('SITE_SETTINGS')).toThrow('SITE_SETTINGS is not set')
  expect(config.fromEnvvar('SITE_SETTINGS', { silent: true })).toBe(false)
  for (const name of ['a.toml', 'b.cjs']) {
    vi.stubEnv('SITE_SETTINGS', name)
    expect(config.fromEnvvar('SITE_SETTINGS')).toBe(true)
  }
  expect([config.A, config.B]).toEqual([1, 2])
})

test('TOML tables are plain objects, and its dates are dates', () => {
  const { DB, SINCE } = load('a.toml', 'SINCE = 2024-05-01T12:00:00Z\n[[DB.replicas]]\nhost = "a"')
  expect(DB).toStrictEqual({ replicas: [{ host: 'a' }] })
  expect(SINCE.getTime()).toBe(Date.UTC(2024, 4, 1, 12))
})

test.each([
  ['WHEN = 2025-02-30', ':1:8 '],
  ['WHEN = 2100-02-29', ':1:8 '],
  ['# 2025-02-31\nWHEN = [{ at = 2025-04-31T23:00:00-05:00 }]', ':2:16 '],
  ['WHEN = 2025-06-31 10:00:00', ':1:8 '],
  ['WHEN = 2025-00-10', ':1:8 '],
  ['WHEN = 2025-01-10T24:00:00', ':1:8 '],
])('the TOML date in %j is an error', (content, place) => {
  expect(() => load('a.toml', content)).toThrow(
    expect.objectContaining({ name: 'ConfigError', message: expect.stringContaining(place) }),
  )
})

test('a leap day is a date, and an impossible one may be text, a comment or a key', () => {
  const config = load(
    'a.toml',
    'A = 2024-02-29 # 2025-02-30\nB = "2025-02-30"\nC = { 2025-02-30 = 1, 2025-02-32 = 2 }',
  )
  expect([config.A.toISOString(), config.B, config.C['2025-02-30']]).toEqual(['2024-02-29', '2025-02-30', 1])
})

test('the root and SPOOL_FOLDER may be file URLs', () => {
  const root = fileTree({ 'my dir/a.toml': 'A = 1' })
  const folder = pathToFileURL(join(root, 'my dir'))
  const config = new Config(folder, { SPOOL_FOLDER: folder })
  expect([config.fromFile('a.toml'), config.SPOOL_FOLDER]).toEqual([true, join(root, 'my dir')])
})

test('an unknown option of any loader is named', async () => {
  const config = new Config(fileTree({ 'a.toml': 'A = 1', 'b.cjs': 'exports.B = 2' }))
  vi.stubEnv('SITE_SETTINGS', 'b.cjs')
  const warnings = await warningsOf(() => {
    config.fromFile('a.toml', { text: false })
    config.fromModule('b.cjs', { silnet: true })
    config.fromEnvvar('SITE_SETTINGS', { quiet: true })
    config.fromPrefixedEnv('NONE', { load: String })
    config.getNamespace('A', { trim_namespace: false })
  })
  expect(warnings.map((warning) => /^config\.(\w+) has no option '(\w+)'/.exec(warning).slice(1))).toEqual([
    ['fromFile', 'text'],
    ['fromModule', 'silnet'],
    ['fromEnvvar', 'quiet'],
    ['fromPrefixedEnv', 'load'],
    ['getNamespace', 'trim_namespace'],
  ])
})

test('VIEW_TIMEOUT must be a time that a timer can wait', () => {
  expect(load('a.toml', 'VIEW_TIMEOUT = 0.5').VIEW_TIMEOUT).toBe(0.5)
  for (const seconds of [0, -1, 3e6])
    expect(() => load('a.toml', `VIEW_TIMEOUT = ${seconds}`)).toThrow('above 0')
})
