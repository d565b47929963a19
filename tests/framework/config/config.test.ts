import { Config, ConfigError } from 'ampoule'
import { afterEach, describe, expect, test, vi } from 'vitest'

afterEach(() => vi.unstubAllEnvs())

function fromEnv(variables, config = new Config('/app')) {
  for (const [name, text] of Object.entries(variables)) vi.stubEnv(`SITE_${name}`, text)
  config.fromPrefixedEnv('SITE')
  return config
}

test('starts with the defaults as own data properties, and shares nothing', () => {
  const config = new Config('/app', { MINE: 1 })
  expect({ ...config }).toMatchObject({
    DEBUG: false,
    SECRET_KEY: undefined,
    SESSION_COOKIE_SAMESITE: 'Lax',
    PERMANENT_SESSION_LIFETIME: 2_678_400,
    MAX_CONTENT_LENGTH: 2 ** 30,
    MINE: 1,
  })
  expect([config.rootPath, new Config('/app').MINE]).toEqual(['/app', undefined])
})

test.each([
  ['1', true],
  ['True', true],
  ['0', false],
  ['False', false],
  ['off', false],
  ['', false],
])('AMPOULE_DEBUG=%s is %s', (text, flag) => {
  vi.stubEnv('AMPOULE_DEBUG', text)
  expect(new Config('/app').DEBUG).toBe(flag)
})

test("a key of Flask's that has no effect names ours, however it is set", () => {
  const config = new Config('/app')
  expect(() => {
    config.MAX_FORM_MEMORY_SIZE = 1
  }).toThrow(/MAX_FORM_MEMORY_SIZE.*MAX_MEMORY_LENGTH/)
  expect(() => config.fromMapping({ JSON_SORT_KEYS: true })).toThrow('app.json')
  expect(() => fromEnv({ ENV: 'development' })).toThrow(/SITE_ENV.*DEBUG/)
  expect(config.ENV).toBeUndefined()
})

test('fromObject reads inherited keys and getters, and only upper-case ones', () => {
  class Base {
    static HOST = 'base'
    static lower = 1
    static get URI() {
      // biome-ignore lint/complexity/noThisInStatic: a subclass's value is what is tested
      return `db://${this.HOST}`
    }
    get OF_INSTANCE() {
      return 2
    }
  }
  class Production extends Base {
    static HOST = 'live'
  }
  const config = new Config('/app')
  config.fromObject(Production)
  config.fromObject(new Production())
  config.fromObject(new Map([['IN_MAP', 3]]))
  const copy = new Config('/other')
  copy.fromObject(config)
  expect([copy.URI, copy.OF_INSTANCE, copy.IN_MAP, copy.lower]).toEqual(['db://live', 2, 3, undefined])
  expect(() => config.fromObject('app.settings')).toThrow('fromModule')
})

test('fromMapping ignores other keys, and update refuses them', () => {
  const config = new Config('/app')
  expect(
    config.fromMapping(
      new Map([
        ['A', 1],
        ['get', 2],
      ]),
    ),
  ).toBe(true)
  expect(config.fromMapping(undefined)).toBe(true)
  expect(config.get('A')).toBe(1)
  expect(() => config.update({ secretKey: 'a' })).toThrow('"secretKey" is not')
})

test('get, setDefault and getNamespace', () => {
  const config = new Config('/app', { MAIL_HOST: 'mx', MAIL_PORT: 0 })
  expect([config.get('MAIL_PORT', 25), config.get('SERVER_NAME', 'x'), config.get('update')]).toEqual([
    0,
    'x',
    undefined,
  ])
  expect([config.setDefault('MAIL_PORT', 25), config.setDefault('TLS', true), config.TLS]).toEqual([
    0,
    true,
    true,
  ])
  expect(config.getNamespace('MAIL_')).toEqual({ host: 'mx', port: 0 })
  expect(config.getNamespace('MAIL_H', { lowercase: false, trimNamespace: false })).toEqual({
    MAIL_HOST: 'mx',
  })
})

test.each([
  ['TESTING', 'False', false],
  ['TESTING', 1, true],
  ['SERVER_NAME', null, undefined],
  ['SESSION_COOKIE_HTTPONLY', undefined, true],
  ['SESSION_COOKIE_SAMESITE', null, undefined],
  ['SESSION_COOKIE_SAMESITE', 'strict', 'Strict'],
  ['MAX_CONTENT_LENGTH', null, null],
  ['MAX_CONTENT_LENGTH', undefined, 2 ** 30],
  ['MAX_CONTENT_LENGTH', Infinity, Infinity],
  ['MAX_FORM_PARTS', '12', 12],
  ['LOG_LEVEL', 'WARNING', 'warn'],
  ['TRUSTED_HOSTS', 'a.test, .b.test,[::1]', ['a.test', '.b.test', '[::1]']],
  ['SECRET_KEY_FALLBACKS', ['a', Buffer.from('b')], ['a', Buffer.from('b')]],
])('loads %s = %j as %j', (key, value, meant) => {
  expect(new Config('/app', { [key]: value })[key]).toEqual(meant)
})

test.each([
  ['DEBUG', 'maybe', 'true or false, not "maybe"'],
  ['DEBUG', [], 'true or false'],
  ['MAX_CONTENT_LENGTH', '16MB', 'a number from 0 up'],
  ['MAX_CONTENT_LENGTH', Number.NaN, 'a number from 0 up'],
  ['PERMANENT_SESSION_LIFETIME', { days: 1 }, 'a number of seconds'],
  ['SECRET_KEY', 12345, 'a string or bytes, not a number.'],
  ['SECRET_KEY_FALLBACKS', 'old', 'a list'],
  ['TRUSTED_HOSTS', "['a.test']", 'a list of hosts'],
  ['TRUSTED_HOSTS', [1], 'a list of hosts'],
  ['LOG_LEVEL', 10, 'one of "trace"'],
])('refuses %s = %j, and loads nothing beside it', (key, value, message) => {
  const config = new Config('/app')
  expect(() => config.update({ FIRST: 1, [key]: value })).toThrow(`${key} must be ${message}`)
  expect(config.FIRST).toBeUndefined()
})

describe('fromPrefixedEnv', () => {
  test.each([
    ['N', '12', 12],
    ['N', '-1.5e3', -1500],
    ['N', 'false', false],
    ['N', '[1, {"a": null}]', [1, { a: null }]],
    ['N', 'plain text', 'plain text'],
    ['N', '007', '007'],
    ['N', '12345678901234567890', '12345678901234567890'],
    ['N', '7104e32', '7104e32'],
    ['SECRET_KEY', '12345678901234567890', '12345678901234567890'],
    ['SECRET_KEY', '1.50', '1.50'],
    ['SECRET_KEY', '"quoted"', 'quoted'],
    ['SERVER_NAME', 'null', undefined],
    ['SESSION_COOKIE_SECURE', 'False', false],
    ['MAX_CONTENT_LENGTH', '1000', 1000],
  ])('reads %s=%s as %j', (key, text, value) => {
    expect(fromEnv({ [key]: text })[key]).toEqual(value)
  })

  test('takes AMPOULE_ by default, and a reader of its own', () => {
    vi.stubEnv('AMPOULE_LIST', 'a,b')
    vi.stubEnv('AMPOULEX_OTHER', '1')
    const config = new Config('/app')
    config.fromPrefixedEnv()
    expect([config.LIST, config._OTHER]).toEqual(['a,b', undefined])
    config.fromPrefixedEnv('AMPOULE_', { loads: (text) => text.split(',') })
    expect(config.LIST).toEqual(['a', 'b'])
  })

  test('nests at __, without changing an object that was loaded before', () => {
    const DB = { host: 'a', pool: { min: 1 } }
    const config = fromEnv({ DB__pool__max: '5', NEW: '{"a":1}', NEW__b: '2' }, new Config('/app', { DB }))
    expect([config.DB, config.NEW]).toEqual([
      { host: 'a', pool: { min: 1, max: 5 } },
      { a: 1, b: 2 },
    ])
    expect(DB.pool).toEqual({ min: 1 })
  })

  test('reaches no prototype and no method', () => {
    const config = fromEnv({
      A__constructor__prototype__bad: '1',
      B: '{"__proto__":{"bad":1}}',
      get: '1',
      __proto____bad: '1',
    })
    expect([{}.bad, config.bad, config.get('B').bad]).toEqual([undefined, undefined, undefined])
  })

  test.each([{ A: '1', A__b: '2' }, { A____proto____b: '1' }, { MAX_FORM_PARTS: 'many' }])(
    'names the variable at fault in %j',
    (variables) => {
      expect(() => fromEnv(variables)).toThrow(ConfigError)
      expect(() => fromEnv(variables)).toThrow(`SITE_${Object.keys(variables).at(-1)}`)
    },
  )
})
