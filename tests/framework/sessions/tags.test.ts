import { Session, TaggedJSONSerializer } from 'ampoule'
import { expect, test } from 'vitest'
import { warningsOf } from '../../support/warnings.js'
import { makeSite } from './site.js'

class Money {
  constructor(cents, since) {
    Object.assign(this, { cents, since })
  }
}

const moneyTag = {
  key: 'money',
  check: (value) => value instanceof Money,
  toJson: ({ cents, since }) => ({ cents, $since: since }),
  fromJson: ({ cents, $since }) => new Money(cents, $since),
}
const price = new Money(250n, new Date(0))

/** Opens the session in `cookie` on a new app that has `tags`, and gives the result of `edit` and the new cookie. */
async function visit(tags, cookie, edit) {
  const { app } = makeSite()
  for (const tag of tags) app.sessionInterface.serializer.register(tag)
  const client = app.testClient()
  if (cookie) client.setCookie('session', cookie)
  const result = await client.sessionTransaction(edit)
  return { result, cookie: client.getCookie('session')?.value }
}

test('a tagged value comes back with its class, wherever it is, and a change in place is saved', async () => {
  const first = await visit([moneyTag], undefined, (opened) =>
    opened.set('cart', new Map([['tea', [price]]])),
  )
  const second = await visit([moneyTag], first.cookie, (opened) => opened.get('cart').get('tea')[0].cents++)
  const third = await visit([moneyTag], second.cookie, (opened) => opened.get('cart').get('tea'))
  expect(third.result).toStrictEqual([new Money(251n, new Date(0))])
})

test("one app's tags are not another's", async () => {
  await visit([moneyTag], undefined, (opened) => opened.set('price', price))
  await expect(visit([], undefined, (opened) => opened.set('price', price))).rejects.toThrow(
    /instance of Money.*register a tag/,
  )
})

test('a server that lacks the tag reads the rest, and writes the value back', async () => {
  const first = await visit([moneyTag], undefined, (opened) => opened.update({ user: 'ada', cart: [price] }))
  const second = await visit([], first.cookie, (opened) => opened.get('cart').push(opened.get('user')))
  const third = await visit([moneyTag], second.cookie, (opened) => opened.toObject())
  expect(third.result).toStrictEqual({ user: 'ada', cart: [price, 'ada'] })
})

test('a value that its tag fails to read is left out, and the rest is kept', async () => {
  const { cookie } = await visit([moneyTag], undefined, (opened) => opened.update({ user: 'ada', price }))
  const broken = { ...moneyTag, fromJson: (json) => json.currency.code }
  expect((await visit([broken], cookie, (opened) => opened.toObject())).result).toEqual({ user: 'ada' })
})

test('data that only looks like a tag stays data, and a tag may take over a built-in kind', () => {
  const serializer = new TaggedJSONSerializer()
  serializer.register(moneyTag)
  serializer.register({
    key: 'day',
    check: (value) => value instanceof Date,
    toJson: Number,
    fromJson: (time) => new Date(time),
  })
  const data = { fake: { '$tag:money': 1 }, day: new Date(5) }
  const record = new Session(data, { serializer }).serialize()
  expect(record).toContain('"d":{"fake":{"$$tag:money":1},"day":{"$tag:day":5}}')
  expect(Session.deserialize(record, { serializer }).toObject()).toStrictEqual(data)
})

test('a malformed or repeated tag is refused', async () => {
  const serializer = new TaggedJSONSerializer()
  serializer.register(moneyTag)
  expect(() => serializer.register({ ...moneyTag, fromJson: undefined })).toThrow(
    'check, toJson and fromJson',
  )
  expect(() => serializer.register(moneyTag)).toThrow('force: true')
  const other = { ...moneyTag }
  expect(await warningsOf(() => serializer.register(other, { force: true, index: 0 }))).toEqual([
    expect.stringContaining("no option 'index'"),
  ])
  expect(serializer.tags.get('money')).toBe(other)
})
