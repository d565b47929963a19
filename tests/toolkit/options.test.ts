import { checkOptions, warnOnce } from '@ampoule/toolkit'
import { expect, test } from 'vitest'
import { warningsOf } from '../support/warnings.js'

const NAMES = { maxAge: true, host: true, methods: true, external: true, maxMemoryLength: true } as const
let owners = 0
const check = (options, settings?) => warningsOf(() => checkOptions(`f${owners++}`, options, NAMES, settings))

test.each([[undefined], [null], [{}], [{ maxAge: 1, host: undefined }], ['text'], [3]])(
  'nothing is said of %j',
  async (options) => {
    expect(await check(options)).toEqual([])
  },
)

test.each([
  ['max_age', 'maxAge'],
  ['Max-Age', 'maxAge'],
  ['mxaAge', 'maxAge'],
  ['method', 'methods'],
  ['hosts', 'host'],
  ['_external', 'external'],
  ['force_external', 'external'],
  ['maxFormMemorySize', 'maxMemoryLength'],
  ['maxMemryLenght', 'maxMemoryLength'],
])('%s is a near miss for %s', async (given, meant) => {
  for (const nearMissesOnly of [false, true]) {
    expect(await check({ [given]: 1 }, { nearMissesOnly })).toEqual([
      expect.stringContaining(`has no option '${given}', so it is ignored. Did you mean '${meant}'?`),
    ])
  }
})

test.each(['cost', 'roles', 'toString', 'urlScheme'])('%s is unknown, but no near miss', async (name) => {
  expect(await check({ [name]: 1 })).toEqual([expect.stringContaining('The nearest is')])
  expect(await check({ [name]: 1 }, { nearMissesOnly: true })).toEqual([])
})

test('a name far from all others gets the nearest and the list', async () => {
  expect(await warningsOf(() => checkOptions('far', { hostname: 1 }, NAMES))).toEqual([
    "far has no option 'hostname', so it is ignored. The nearest is 'host'; the others are maxAge, methods, external, maxMemoryLength.",
  ])
  expect(await warningsOf(() => checkOptions('one', { x: 1 }, { weak: true }))).toEqual([
    expect.stringContaining("Its only option is 'weak'."),
  ])
  expect(await warningsOf(() => checkOptions('none', { x: 1 }, {}))).toEqual([
    expect.stringContaining('It takes no options.'),
  ])
})

test("an owner's aliases are matched in any spelling", async () => {
  expect(await check({ server_name: 1 }, { aliases: { serverName: 'host' } })).toEqual([
    expect.stringContaining("Did you mean 'host'?"),
  ])
})

test('each owner and name is warned of once', async () => {
  const warnings = await warningsOf(() => {
    for (const owner of ['a', 'a', 'b']) checkOptions(owner, { x: 1, y: 1 }, NAMES)
  })
  expect(warnings).toHaveLength(4)
})

test('a name stays one short line in the log', async () => {
  const [warning] = await check({ [`a\n${'b'.repeat(10_000)}`]: 1 })
  expect(warning).toContain("'a\\nbb")
  expect(warning.length).toBeLessThan(250)
})

test('warnOnce goes by its key, and stops after a thousand warnings', async () => {
  const byKey = await warningsOf(() => {
    warnOnce('first', 'key')
    warnOnce('second', 'key')
  })
  expect(byKey).toEqual(['first'])
  const flood = await warningsOf(() => {
    for (let n = 0; n < 2000; n++) warnOnce(`warning ${n}`)
  })
  expect(flood.length).toBeLessThan(1000)
  expect(flood.at(-1)).toContain('Further warnings are not shown.')
})
