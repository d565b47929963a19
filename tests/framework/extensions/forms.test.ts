import { inspect } from 'node:util'
import { FileStorage, renderTemplateString } from 'ampoule'
import { readForm } from 'ampoule/forms'
import { MultiDict } from 'ampoule/toolkit'
import { type } from 'arktype'
import * as v from 'valibot'
import { describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import * as mini from 'zod/mini'
import * as z3 from 'zod/v3'
import { createApp } from '../../support/apps.js'
import { warningsOf } from '../../support/warnings.js'

/** Sends a request, and gives the form that its view read, or the status if it read none. */
async function send(schema, input, options?, config?) {
  const { app } = createApp(config)
  let form: unknown
  app.route('/', { methods: ['GET', 'POST'] }, async () => {
    form = await readForm(schema, options)
    return ''
  })
  const { status } = await (input ? app.testClient().post('/', input) : app.testClient().get('/'))
  return form ?? status
}

const submit = (schema, form, options?) => send(schema, { form }, options)
const dataOf = async (schema, form) => (await submit(schema, form)).data
const byHand = (validate) => ({ '~standard': { version: 1, vendor: 'own', validate } })
/** The same schema, with nothing to read but its issues. */
const opaque = (schema) => byHand((value) => schema['~standard'].validate(value))

const zodEvent = z.object({
  title: z.string().min(3),
  site: z.url().optional(),
  seats: z.number().min(1),
  price: z.number().optional(),
  day: z.date(),
  open: z.boolean(),
  tags: z.array(z.string()),
  rooms: z.array(z.number()),
})
const valibotEvent = v.object({
  title: v.pipe(v.string(), v.minLength(3)),
  site: v.optional(v.pipe(v.string(), v.url())),
  seats: v.pipe(v.number(), v.minValue(1)),
  price: v.optional(v.number()),
  day: v.date(),
  open: v.boolean(),
  tags: v.array(v.string()),
  rooms: v.array(v.number()),
})
const arkEvent = type({
  title: 'string >= 3',
  'site?': 'string.url',
  seats: 'number >= 1',
  'price?': 'number',
  day: 'Date',
  open: 'boolean',
  tags: 'string[]',
  rooms: 'number[]',
})
const isListOf = (type) => (list) => Array.isArray(list) && list.every((item) => typeof item === type)
const RULES = {
  title: (title) => typeof title === 'string' && title.length >= 3,
  site: (site) => site === undefined || URL.canParse(site),
  seats: (seats) => typeof seats === 'number' && seats >= 1,
  price: (price) => price === undefined || typeof price === 'number',
  day: (day) => day instanceof Date && !Number.isNaN(day.getTime()),
  open: (open) => typeof open === 'boolean',
  tags: isListOf('string'),
  rooms: isListOf('number'),
}
const handWritten = (mostIssues) =>
  byHand(async (value) => {
    const wrong = Object.keys(RULES).filter((name) => !RULES[name](value[name]))
    const issues = wrong
      .slice(0, mostIssues)
      .map((key) => ({ path: [{ key }], message: 'Check this field.' }))
    return wrong.length > 0 ? { issues } : { value, issues: null }
  })

const FULL = {
  title: '007',
  site: 'https://a.test/',
  seats: '12',
  price: '0.5',
  day: '2025-02-28',
  open: 'on',
  tags: ['1', 'b'],
  rooms: '4',
}
const SPARSE = { title: 'Tea', site: '', seats: '1', price: '', day: '2025-02-28T09:30' }

describe.each([
  ['Zod', zodEvent],
  ['Valibot', valibotEvent],
  ['ArkType', arkEvent],
  ['a schema written by hand', handWritten(99)],
  ['one that stops at its first issue', handWritten(1)],
  ['the issues of Zod alone', opaque(zodEvent)],
  ['the issues of Valibot alone', opaque(valibotEvent)],
  ['the issues of ArkType alone', opaque(arkEvent)],
])('%s', (_, schema) => {
  test('numbers, dates, boxes and lists are converted where the schema wants them', async () => {
    const form = await submit(schema, FULL)
    expect(form).toMatchObject({ submitted: true, ok: true, formErrors: [] })
    expect(form.data).toEqual({
      ...FULL,
      seats: 12,
      price: 0.5,
      day: new Date('2025-02-28'),
      open: true,
      rooms: [4],
    })
  })

  test('an unticked box is false, an empty optional field is absent, and a list with no choice is empty', async () => {
    const day = new Date('2025-02-28T09:30Z')
    expect({ ...(await dataOf(schema, SPARSE)) }).toStrictEqual({
      title: 'Tea',
      seats: 1,
      day,
      open: false,
      tags: [],
      rooms: [],
    })
  })

  test.each([
    ['title', '12'],
    ['title', ''],
    ['seats', ''],
    ['seats', '0'],
    ['seats', '0x10'],
    ['seats', '9007199254740993'],
    ['price', ' 1,50 '],
    ['day', '2025-02-30'],
    ['day', '01/02/2025'],
    ['rooms', ['1', 'x']],
    ['title', ['one', 'two']],
  ])('%s = %j is refused, and comes back as it was typed', async (name, typed) => {
    const form = await submit(schema, { ...FULL, [name]: typed })
    expect([form.ok, form.data, Object.keys(form.errors), form.values[name]]).toEqual([
      false,
      undefined,
      [name],
      typed,
    ])
    expect(form.values).toMatchObject({ site: FULL.site, open: 'on', tags: FULL.tags })
  })
})

test('the message is about the value once its type is right', async () => {
  const schema = z.object({
    age: z.number().min(18, 'Too young'),
    code: z.string().min(5, 'Too short'),
    name: z.string().min(1, 'Fill in'),
  })
  for (const each of [schema, opaque(schema)]) {
    const { errors } = await submit(each, { age: '5', code: '12', name: '' })
    expect(errors).toEqual({ age: ['Too young'], code: ['Too short'], name: ['Fill in'] })
  }
})

test('a schema that does not check types gets only text, and blank fields if it needs them', async () => {
  const loose = byHand((value) =>
    value.code.length < 5 || value.name.trim() === ''
      ? { issues: [{ message: 'Enter a number', path: ['code'] }] }
      : { value },
  )
  expect((await submit(loose, { code: '12', name: 'x' })).errors).toEqual({ code: ['Enter a number'] })
  expect((await submit(loose, { code: '12345', name: '' })).ok).toBe(false)
  expect(await dataOf(loose, { code: '12345', name: 'x' })).toEqual({ code: '12345', name: 'x' })
})

test("a reading that a schema's code can't take is withdrawn", async () => {
  const picky = byHand(({ code }) => ({
    issues: [{ message: typeof code === 'number' ? code.trim() : 'No', path: ['code'] }],
  }))
  expect((await submit(picky, { code: '1' })).errors).toEqual({ code: ['No'] })
})

enum Level {
  Low,
  High,
}

test.each([
  [z.boolean().default(true), undefined, false],
  [z.boolean().optional(), undefined, false],
  [z.boolean().optional(), '', undefined],
  [z.boolean(), ['false', 'on'], true],
  [z.coerce.boolean(), 'false', false],
  [z.stringbool(), undefined, false],
  [z.stringbool(), 'on', true],
  [z.literal(true), 'yes', true],
  [z.literal(true).optional(), undefined, undefined],
  [z.coerce.number().optional(), '', undefined],
  [z.number().default(3), ' ', 3],
  [z.number().nullable(), '', null],
  [z.number().or(z.null()), '-1.5e3', -1500],
  [z.string(), '', ''],
  [z.string().transform(Number), '2', 2],
  [z.iso.date(), '2025-02-28', '2025-02-28'],
  [z.date().readonly(), '2025-02', new Date('2025-02-01')],
  [z.coerce.date(), '2025-02-28T10:00:05+01:00', new Date('2025-02-28T09:00:05Z')],
  [z.bigint(), '9007199254740993', 9007199254740993n],
  [z.literal([1, 2]), '2', 2],
  [z.enum(Level), '1', 1],
  [z.union([z.literal('all'), z.number()]), '2', 2],
  [z.lazy(() => z.number().optional().nonoptional()), '2', 2],
  [z.array(z.string()).default(['a']), undefined, []],
  [z.array(z.string()).optional(), undefined, undefined],
  [z.array(z.string()), ['a', '', 'b'], ['a', 'b']],
  [z.array(z.union([z.literal('all'), z.number()])), '2', [2]],
  [z.array(z.number()).or(z.array(z.number()).max(1)), '2', [2]],
])('%#: Zod gets what the browser meant', async (field, sent, expected) => {
  const form = await submit(z.object({ field }), sent === undefined ? { other: '' } : { field: sent })
  expect([form.ok, form.data?.field]).toEqual([true, expected])
})

test.each([
  [z.coerce.number(), ''],
  [z.coerce.date(), '2025-02-30'],
  [z.coerce.date(), '01/02/2025'],
  [z.literal(true), undefined],
])('%#: a schema that converts is not left to misread', async (field, sent) => {
  expect((await submit(z.object({ field }), { field: sent, other: '' })).errors.field).toHaveLength(1)
})

const properties = {
  n: { $ref: '#/$defs/n' },
  on: { allOf: [{ type: 'boolean' }] },
  key: { type: 'string', writeOnly: true },
}
const described = byHand((value) => ({ value }))
described['~standard'].jsonSchema = {
  input: () => ({ properties, required: ['n', 'on'], $defs: { n: { type: ['integer', 'null'] } } }),
}

test.each([
  ['Zod Mini', mini.object({ n: mini.number(), on: mini.boolean() })],
  ['Zod 3', z3.object({ n: z3.number(), on: z3.boolean() })],
  [
    'a refined object',
    z
      .object({ n: z.number(), on: z.boolean() })
      .refine(() => true)
      .transform((data) => data),
  ],
  ['an intersection', z.object({ n: z.number() }).and(z.object({ on: z.boolean() }))],
  ['a union', z.union([z.object({ n: z.literal(1) }), z.object({ n: z.literal(2), on: z.boolean() })])],
  [
    "Valibot's",
    v.intersect([
      v.object({ n: v.nullable(v.picklist([1, 2])) }),
      v.object({ on: v.union([v.literal(false), v.literal(true)]) }),
    ]),
  ],
  ['JSON Schema', described],
])('reads the fields of %s', async (_, schema) => {
  expect(await dataOf(schema, { n: '2' })).toEqual({ n: 2, on: false })
})

test("a box of one branch of a strict union is not added to another's", async () => {
  const schema = z.discriminatedUnion('by', [
    z.strictObject({ by: z.literal('post'), signed: z.boolean() }),
    z.strictObject({ by: z.literal('hand'), hour: z.number() }),
  ])
  expect(await dataOf(schema, { by: 'post' })).toEqual({ by: 'post', signed: false })
  expect(await dataOf(schema, { by: 'hand', hour: '9' })).toEqual({ by: 'hand', hour: 9 })
  const { errors, formErrors } = await submit(schema, { by: 'hand', hour: 'x' })
  expect([Object.keys(errors), formErrors]).toEqual([['hour'], []])
})

test('a dot in a name leads into a nested object, which may be left empty', async () => {
  const address = z.object({ zip: z.string().min(2), floor: z.number() })
  const schema = z.object({ home: address, work: address.optional(), old: address.nullable() })
  const fields = { 'home.zip': 'N1', 'home.floor': '2', 'work.zip': '', 'work.floor': '' }
  expect(await dataOf(schema, fields)).toEqual({ home: { zip: 'N1', floor: 2 }, old: null })
  expect(Object.keys((await submit(schema, { ...fields, 'work.floor': '1' })).errors)).toEqual(['work.zip'])
})

const zodUploads = z.object({
  one: z.file(),
  many: z.array(z.file()),
  none: z.file().optional(),
  raw: z.instanceof(FileStorage),
})

test.each([
  ['Zod', zodUploads],
  [
    'Valibot',
    v.object({
      one: v.file(),
      many: v.array(v.file()),
      none: v.optional(v.file()),
      raw: v.instance(FileStorage),
    }),
  ],
  ['ArkType', type({ one: 'File', many: 'File[]', 'none?': 'File', raw: type.instanceOf(FileStorage) })],
  ['issues alone', opaque(zodUploads)],
])(
  '%s: an upload is the kind of file that the schema asks for, within the memory limit',
  async (_, schema) => {
    const files = {
      one: { data: '1', filename: 'a.txt' },
      many: '2',
      none: { data: '', filename: '' },
      raw: '3',
    }
    const { data, values } = await send(schema, { files })
    expect([data.one.name, await data.one.text(), await data.many[0].text(), await data.raw.text()]).toEqual([
      'a.txt',
      '1',
      '2',
      '3',
    ])
    expect(['none' in data, values]).toEqual([false, {}])
    expect(
      await send(schema, { files: { ...files, one: 'x'.repeat(3000) } }, {}, { MAX_MEMORY_LENGTH: 2000 }),
    ).toBe(413)
  },
)

test('a form is not submitted by a GET, and shows its initial values as text', async () => {
  const initial = {
    title: 'Tea',
    seats: 3,
    day: new Date('2025-02-28'),
    open: true,
    site: null,
    tags: ['a'],
    owner: 7,
  }
  const form = await send(zodEvent, undefined, { initial })
  expect(form).toMatchObject({ submitted: false, ok: false, data: undefined, errors: {}, formErrors: [] })
  expect(form.values).toEqual({ title: 'Tea', seats: '3', day: '2025-02-28', open: 'on', tags: ['a'] })
  expect((await submit(zodEvent, SPARSE, { initial })).values).toEqual(SPARSE)
})

test('errors of the whole form, and those that the view adds, make it not ok', async () => {
  const schema = z.object({ a: z.string() })
  expect(
    (
      await submit(
        schema.refine(() => false, 'No'),
        { a: '' },
      )
    ).formErrors,
  ).toEqual(['No'])
  const form = await submit(schema, { a: '' })
  form.addError('a', 'Taken')
  form.addError(null, 'Closed')
  expect([form.ok, form.errors, form.formErrors]).toEqual([false, { a: ['Taken'] }, ['Closed']])
  expect(() => form.addError('Closed')).toThrow(/give null/)
})

describe('passwords', () => {
  const SECRET = 'hunter"2'

  test.each([
    ['Valibot', v.object({ password: v.pipe(v.string(), v.regex(/^x/)) })],
    ['ArkType', type({ password: /^x/ })],
    ['ArkType, about the whole form', type({ password: 'string' }).narrow(() => false)],
    [
      'a schema written by hand',
      byHand(({ password }) => ({ issues: [{ message: `${password} is weak` }] })),
    ],
  ])("are in neither the values nor %s's messages", async (_, schema) => {
    for (const password of [SECRET, SECRET.repeat(500)]) {
      const form = await submit(schema, { user: 'ada', password })
      expect([form.ok, form.values]).toEqual([false, { user: 'ada' }])
      expect(JSON.stringify(form)).not.toContain('hunter')
    }
  })

  test('are known by their names, by the schema, by the option, and by their text', async () => {
    const schema = z.looseObject({ word: z.string().meta({ format: 'password' }), showPassword: z.boolean() })
    const secret = [
      'newPassword',
      'user[password_2]',
      'pwd',
      'PIN',
      'api_secret',
      'confirm',
      'word',
      'answer',
    ]
    const shown = { passport: 'p', confirmEmail: 'e', shipping: 's', showPassword: 'on' }
    const typed = {
      ...Object.fromEntries(secret.map((name) => [name, `my ${name}`])),
      other: 'my pwd',
      ...shown,
    }
    const form = await submit(schema, typed, { secrets: ['answer'] })
    expect([form.values, form.data.pwd]).toEqual([shown, 'my pwd'])
    expect(JSON.stringify(form) + inspect(form)).not.toContain('my ')
    expect((await send(described, undefined, { initial: { key: 'k', n: 1 } })).values).toEqual({ n: '1' })
  })

  test("a short one, or the word itself, leaves a message's own words alone", async () => {
    const schema = z.object({ password: z.string().min(12, 'Choose a longer password') })
    for (const password of ['o', 'password'])
      expect((await submit(schema, { password })).errors.password).toEqual(['Choose a longer password'])
  })
})

test.each(['__proto__', 'constructor', 'toString', 'items', 'keys', 'get', 'length'])(
  'a field may be called %s',
  async (name) => {
    const { app } = createApp()
    const refusing = byHand((value) =>
      Object.hasOwn(value, name) ? { issues: [{ message: 'No', path: [name] }] } : { value },
    )
    const page = `{{ form.values.${name} }}|{% for message in form.errors.${name} %}{{ message }}{% endfor %}|{{ 1 if form.errors else 0 }}`
    app.post('/', async () => renderTemplateString(page, { form: await readForm(refusing) }))
    expect((await app.testClient().post('/', { form: [[name, 'x']] })).text).toBe('x|No|1')
    expect((await app.testClient().post('/', { form: { a: '1' } })).text).toBe('||0')
  },
)

test('an optional field named like a member of Object is absent when it is empty', async () => {
  expect((await submit(z.object({ constructor: z.string().optional() }), { constructor: '' })).ok).toBe(true)
})

test('a described schema runs once, and no client can make another run for each of its fields', async () => {
  const refine = vi.fn(() => false)
  await submit(zodEvent.refine(refine), FULL)
  expect(refine).toHaveBeenCalledOnce()

  const validate = vi.fn((value) => ({
    issues: Object.keys(value).map((key) => ({ message: 'No', path: [key] })),
  }))
  const { errors } = await submit(
    byHand(validate),
    Array.from({ length: 10_000 }, (_, n) => [`k${n}`, '1']),
  )
  expect([validate.mock.calls.length, Object.keys(errors).length]).toEqual([7, 200])
})

test('mistakes are named', async () => {
  expect(await send(z.object({ on: z.boolean() }), { json: { on: true } })).toBe(415)
  await expect(readForm({ name: z.string() })).rejects.toThrow(/takes a Standard Schema/)
  expect(
    await warningsOf(() => submit(z.object({ photo: z.file() }), { photo: 'a.png' }, { inital: {} })),
  ).toEqual([
    expect.stringContaining("Did you mean 'initial'"),
    expect.stringContaining('enctype="multipart/form-data"'),
  ])
})

describe('the branch of a union that the form has chosen says what its fields are', () => {
  const either = (a, b) =>
    z.discriminatedUnion('by', [
      z.strictObject({ by: z.literal('a'), ...a }),
      z.strictObject({ by: z.literal('b'), ...b }),
    ])
  const list = z.array(z.string())

  test.each([
    ['a box with a default', either({ x: z.boolean().default(true) }, {}), {}, { x: false }],
    ['a box in each branch', either({ x: z.boolean() }, { y: z.boolean() }), {}, { x: false }],
    ['a list with defaults', either({ x: list.default(['a']) }, { x: list.default(['b']) }), {}, { x: [] }],
    [
      'text that is optional elsewhere',
      either({ x: z.string() }, { x: z.string().optional() }),
      { x: '' },
      { x: '' },
    ],
    ["the other branch's empty field", either({}, { y: z.string() }), { y: '' }, {}],
  ])('%s', async (_, schema, sent, expected) => {
    expect(await dataOf(schema, { by: 'a', ...sent })).toEqual({ by: 'a', ...expected })
    const dotted = Object.entries({ by: 'a', ...sent }).map(([name, text]) => [`pay.${name}`, text])
    expect(await dataOf(z.strictObject({ pay: schema }), Object.fromEntries(dotted))).toEqual({
      pay: { by: 'a', ...expected },
    })
  })

  test('in Valibot too, and a tag that no branch has is refused', async () => {
    const schema = v.variant('by', [
      v.object({ by: v.literal(1), x: v.optional(v.boolean(), true) }),
      v.object({ by: v.literal(2) }),
    ])
    expect(await dataOf(schema, { by: '1' })).toEqual({ by: 1, x: false })
    expect(Object.keys((await submit(schema, { by: '3' })).errors)).toEqual(['by'])
  })
})

test("a nested object's default does not tick its boxes again", async () => {
  const notify = z
    .object({ mail: z.boolean(), days: z.array(z.string()) })
    .default({ mail: true, days: ['mon'] })
  const size = z.object({ width: z.number() }).default({ width: 3 })
  expect(await dataOf(z.object({ notify, size }), { 'size.width': '' })).toEqual({
    notify: { mail: false, days: [] },
    size: { width: 3 },
  })
})

test.each([
  ['URLSearchParams', new URLSearchParams('q=tea&tags=a&tags=b&other=1')],
  ['a MultiDict, as request.args is', new MultiDict(new URLSearchParams('q=tea&tags=a&tags=b'))],
  ['a Map', new Map().set('q', 'tea').set('tags', ['a', 'b'])],
])('initial may be %s', async (_, initial) => {
  const schema = z.object({ q: z.string(), tags: z.array(z.string()), size: z.number() })
  expect({ ...(await send(schema, undefined, { initial })).values }).toEqual({ q: 'tea', tags: ['a', 'b'] })
})

test('a nested object among the secrets makes all its fields secret', async () => {
  const schema = z.object({ card: z.object({ number: z.string().min(16) }), cardholder: z.string() })
  const form = await submit(schema, { 'card.number': '41111', cardholder: 'Ana' }, { secrets: ['card'] })
  expect({ ...form.values }).toEqual({ cardholder: 'Ana' })
})

test.each(['123', '0123', '001234'])(
  'the secret %s is hidden when a message quotes it as a number',
  async (pin) => {
    for (const schema of [
      v.object({ pin: v.pipe(v.number(), v.minValue(99_999)) }),
      type({ pin: 'number >= 99999' }),
    ])
      expect((await submit(schema, { pin })).errors.pin).toEqual([expect.stringMatching(/99999.*•••\)?$/)])
  },
)
