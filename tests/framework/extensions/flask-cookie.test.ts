import { createHmac } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { deflateSync, inflateSync } from 'node:zlib'
import { flash, getFlashedMessages, Markup, session } from 'ampoule'
import { FlaskCookieSessionInterface } from 'ampoule/flask-cookie'
import fc from 'fast-check'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { check } from '../../support/property.js'
import { warningsOf } from '../../support/warnings.js'
import { bearerOf, makeSite, noise } from '../sessions/site.js'
import { cookieAfter, EDITS } from './flask-cookie/edits.js'

/** What the real Flask wrote and read: see record.py. */
const answers = JSON.parse(readFileSync(new URL('flask-cookie/answers.json', import.meta.url), 'utf8'))
const { fromFlask, fromAmpoule, secretKey, now } = answers

const setClock = (seconds) => vi.useFakeTimers({ toFake: ['Date'], now: seconds * 1000 })
beforeEach(() => void setClock(now))
afterEach(() => vi.useRealTimers())

function setUp(cookie, config = {}, options = {}) {
  const { app } = makeSite({ SECRET_KEY: secretKey, ...config })
  new FlaskCookieSessionInterface(app, options)
  const client = app.testClient()
  if (cookie) client.setCookie('session', cookie)
  return { app, client, cookie: () => client.getCookie('session')?.value }
}

/** A cookie's JSON text. Versions of zlib compress differently, so cookies are compared by this. */
function jsonIn(cookie) {
  const bytes = Buffer.from(cookie.split('.').at(-3), 'base64url')
  return String(cookie.startsWith('.') ? inflateSync(bytes) : bytes)
}

function signed(payload) {
  const text = `${payload}.${fromFlask.small.cookie.split('.').at(-2)}`
  const key = createHmac('sha1', secretKey).update('cookie-session').digest()
  return `${text}.${createHmac('sha1', key).update(text).digest('base64url')}`
}

describe("Flask's cookies", () => {
  test('are read as ordinary values', async () => {
    const opened = await setUp(fromFlask.everything.cookie).client.sessionTransaction((each) => each)
    expect(opened.toObject()).toStrictEqual({
      text: 'Zoë 😀 "\\ [,:]',
      tuple: [1, [2, []], []],
      big: 2n ** 70n,
      floats: [1, -0, 1e22, 1.5e-7, Number.POSITIVE_INFINITY, Number.NaN],
      bytes: new Uint8Array([0, 255]),
      uuid: '00000000-0000-0000-0000-000000000001',
      when: new Date('2024-05-01T12:00:00Z'),
      html: new Markup('<b>'),
      fakes: [{ ' t': [1] }, { ' od': 1 }],
      ordered: {
        ' od': [
          ['b', [1]],
          ['a', null],
        ],
      },
      keys: JSON.parse('{"10":true,"9":false,"__proto__":1,"$date":2}'),
    })
    expect([String(opened.get('html')), opened.permanent, opened.modified, opened.isNew]).toEqual([
      '<b>',
      false,
      false,
      false,
    ])
  })

  test.each(Object.keys(fromFlask))('are written back as they came: %s', async (name) => {
    const { client, cookie } = setUp(fromFlask[name].cookie)
    setClock(now + 1)
    await client.sessionTransaction((opened) => opened.regenerate())
    expect(cookie()).not.toBe(fromFlask[name].cookie)
    expect(jsonIn(cookie())).toBe(jsonIn(fromFlask[name].cookie))
  })

  test('carry permanence and flashed messages', async () => {
    expect((await setUp(fromFlask.small.cookie).client.get('/who')).headers.get('Set-Cookie')).toContain(
      'Expires=Sat, 01 Jun 2024',
    )
    const { app, client, cookie } = setUp(fromFlask.flashes.cookie)
    app.get('/show', () => getFlashedMessages({ withCategories: true }))
    expect([(await client.get('/show')).json, cookie()]).toEqual([[['message', 'one']], undefined])
  })

  test('are good up to the lifetime and no longer', async () => {
    const { app } = setUp(undefined, { PERMANENT_SESSION_LIFETIME: 60 })
    setClock(now + 60)
    expect(await bearerOf(app, fromFlask.small.cookie)).toBe('ada')
    setClock(now + 61)
    expect(await bearerOf(app, fromFlask.small.cookie)).toBe(null)
  })

  test('are read with a fallback key, and renewed with the current one', async () => {
    const { client, cookie } = setUp(fromFlask.small.cookie, {
      SECRET_KEY: 'new',
      SECRET_KEY_FALLBACKS: ['older', Buffer.from(secretKey)],
    })
    expect((await client.get('/who')).json.user).toBe('ada')
    const { app } = setUp(undefined, { SECRET_KEY: 'new' })
    expect([await bearerOf(app, cookie()), await bearerOf(app, fromFlask.small.cookie)]).toEqual([
      'ada',
      null,
    ])
  })

  test('may have a salt and a digest of their own', async () => {
    expect(
      await bearerOf(
        setUp(undefined, {}, { salt: 'pepper', digestMethod: 'sha256' }).app,
        answers.withOwnSettings,
      ),
    ).toBe('ada')
    expect(await bearerOf(setUp().app, answers.withOwnSettings)).toBe(null)
    expect(() => new FlaskCookieSessionInterface({ digestMethod: 'nope' })).toThrow(/digest/i)
    expect(await warningsOf(() => new FlaskCookieSessionInterface({ digest_method: 'sha256' }))).toEqual([
      expect.stringContaining("'digestMethod'"),
    ])
  })

  test('are an empty session after any edit', async () => {
    const { app } = setUp()
    const genuine = fromFlask.small.cookie
    const outcomes = new Set()
    await check(
      fc.asyncProperty(
        fc.nat(genuine.length),
        fc.nat(2),
        fc.stringMatching(/^[\w.=-]{0,2}$/),
        async (at, cut, added) => {
          const edited = genuine.slice(0, at) + added + genuine.slice(at + cut)
          expect(await bearerOf(app, edited)).toBe(edited === genuine ? 'ada' : null)
          outcomes.add(edited === genuine)
        },
      ),
    )
    expect(outcomes.size).toBe(2)
  })

  test('are an empty session if they are well signed but hold no dict, or too much', async () => {
    const { app } = setUp()
    const plain = (json) => signed(Buffer.from(json).toString('base64url'))
    const padded = (length) =>
      signed(`.${deflateSync(`{"user":"ada"${' '.repeat(length)}}`).toString('base64url')}`)
    for (const cookie of [plain('{"user":"ada"}'), padded(1000)])
      expect(await bearerOf(app, cookie)).toBe('ada')
    for (const cookie of [
      plain('[]'),
      plain('{"user":"ada"'),
      plain('{"user":ada}'),
      signed('.AAAA'),
      padded(4 * 1024 ** 2),
    ])
      expect(await bearerOf(app, cookie)).toBe(null)
  })
})

describe('our cookies', () => {
  test.each(Object.entries(EDITS))(
    'are the ones that Flask was seen to read, when %s',
    async (name, [start, change]) => {
      const cookie = await cookieAfter(secretKey, fromFlask[start]?.cookie, change)
      const recorded = fromAmpoule[name].cookie
      expect(jsonIn(cookie)).toBe(jsonIn(recorded))
      expect(cookie).toBe(signed(cookie.split('.').slice(0, -2).join('.')))
      expect(recorded).toBe(signed(recorded.split('.').slice(0, -2).join('.')))
    },
  )

  test('gave Flask the values that it had stored, with only our changes', () => {
    const everything = fromFlask.everything.flaskReads
    expect(fromAmpoule['every value is read and set again'].flaskReads).toBe(everything)
    expect(fromAmpoule['another key is set'].flaskReads).toBe(everything.replace(/}$/, ", 'visits': 1}"))
    expect(fromAmpoule['values are changed in place'].flaskReads).toBe(
      "{'cart': [{'count': 2, 'price': 2.0, 'size': (3, 4)}, {'count': 1, 'price': 2.5}], 'ids': [2.0, 'text', UUID('00000000-0000-0000-0000-000000000001')], 'point': (7, 2.0), 'prefs': {'zoom': 1.0, 'theme': 'dark'}}",
    )
    expect(fromAmpoule['a message is flashed'].flaskReads).toBe(
      "{'_flashes': [('message', 'one'), ('info', Markup('<i>two</i>'))]}",
    )
    expect(fromAmpoule['a new session has every kind of value'].flaskReads).toContain(
      "'fakes': [{' m': '<script>'}, {' od': []}",
    )
  })

  test('give back any JSON data, even where it looks like a tag', async () => {
    const { app } = setUp()
    const key = fc.oneof(
      fc.string({ maxLength: 3 }),
      fc.constantFrom(' t', ' di', ' m', ' b', ' t__', '__proto__'),
    )
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        fc.string(),
        fc.integer(),
        fc.array(tie('value'), { maxLength: 2 }),
        fc.array(fc.tuple(key, tie('value')), { maxLength: 2 }).map(Object.fromEntries),
      ),
    }))
    await check(
      fc.asyncProperty(key, value, async (name, stored) => {
        const client = app.testClient()
        await client.sessionTransaction((opened) => void opened.set(name, stored))
        await client.sessionTransaction((opened) => opened.regenerate())
        expect(await client.sessionTransaction((opened) => [...opened])).toStrictEqual([[name, stored]])
      }),
      150,
    )
  })

  test('refuse a value that Flask has no type for, and a session that is too large', async () => {
    const { client } = setUp()
    await expect(client.sessionTransaction((opened) => opened.set('seen', [new Set()]))).rejects.toThrow(
      'the key "seen": its value holds an instance of Set',
    )
    await expect(client.sessionTransaction((opened) => opened.set('notes', noise(6000)))).rejects.toThrow(
      'too large',
    )
  })

  test('let the oldest flashed messages give way', async () => {
    const { app, client } = setUp(fromFlask.small.cookie)
    app.get('/poll/<int:n>', ({ n }) => flash(noise(500, n)) ?? '')
    app.get('/show', () => [session.get('user'), getFlashedMessages().at(-1)])
    for (let n = 0; n < 15; n++) expect((await client.get(`/poll/${n}`)).status).toBe(200)
    expect((await client.get('/show')).json).toEqual(['ada', noise(500, 14)])
  })
})

describe("a tag registered under the Flask app's key", () => {
  const orderedDict = {
    key: ' od',
    check: (value) => value instanceof Map,
    toJson: (map) => [...map],
    fromJson: (pairs) => new Map(pairs),
  }

  async function edited(tag, edit) {
    const { app } = makeSite({ SECRET_KEY: secretKey })
    app.sessionInterface.serializer.register(tag)
    new FlaskCookieSessionInterface().initApp(app)
    const client = app.testClient()
    client.setCookie('session', fromFlask.everything.cookie)
    await client.sessionTransaction(edit)
    return jsonIn(client.getCookie('session').value)
  }

  test('reads and writes its values', async () => {
    expect(await edited(orderedDict, (opened) => opened.get('ordered').set('c', 1))).toContain(
      '"ordered":{" od":[["b",{" t":[1.0]}],["a",null],["c",1]]}',
    )
  })

  test('loses nothing when it fails to read one', async () => {
    const failing = { ...orderedDict, fromJson: (pairs) => pairs.missing.name }
    expect(await edited(failing, (opened) => opened.regenerate())).toBe(jsonIn(fromFlask.everything.cookie))
  })
})
