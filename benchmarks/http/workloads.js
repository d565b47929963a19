import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { ask, cookiesOf } from '../harness/ask.js'
import { fileForm, MULTIPART } from '../harness/multipart.js'
import { CUSTOMERS, GREETING, PAGE, pageByHand, thing, wishListOf } from '../servers/content.js'
import { STYLESHEET, savedUploads, UPLOAD } from './files.js'

const ORDER = {
  customer: 'Ada Lovelace',
  address: { street: '12 Engine Row', city: 'London', postcode: 'SW1Y 4JH' },
  items: Array.from({ length: 13 }, (_, n) => ({
    sku: `SKU-${1000 + n}`,
    name: `Brass gear ${n}`,
    quantity: n + 1,
    price: 12.75,
  })),
}
const UPLOAD_FORM = fileForm(UPLOAD)

const json = (value, status = 200) => ({ status, type: 'application/json', text: JSON.stringify(value) })

/** Requests for `path` that go through 1,024 different session cookies, as real clients bring them. */
async function withManySessions(url, path) {
  const cookies = [cookiesOf(await ask(url, { path: '/login' }))]
  while (cookies.length < 1024)
    cookies.push(cookiesOf(await ask(url, { path: '/visit', headers: { Cookie: cookies.at(-1) } })))
  return { path, headers: { Cookie: cookies[0] }, cookies }
}

/** Requests for the wish list of each of the shop's customers in turn. */
async function asEachCustomer(url) {
  const cookies = []
  for (let customer = 1; customer <= CUSTOMERS; customer++)
    cookies.push(cookiesOf(await ask(url, { path: `/login/${customer}` })))
  return { path: '/wishes', headers: { Cookie: cookies[0] }, cookies }
}

/** Checks that a stranger is refused, that another customer gets another page, and that its connection is given back. */
async function checkShop({ url, request: { path, cookies } }) {
  const released = async () => JSON.parse((await ask(url, { path: '/pool' })).text).released
  assert.equal((await ask(url, { path })).status, 401)
  const before = await released()
  const { text } = await ask(url, { path, headers: { Cookie: cookies.at(-1) } })
  assert.equal(text.trimEnd(), pageByHand(wishListOf(CUSTOMERS)))
  assert.equal(await released(), before + 1)
}

const targets = (withBursts, without = 1) => ({ ampoule: withBursts, 'ampoule-no-bursts': without })
const targetsOfEveryForm = (withBursts, without) => ({
  ...targets(withBursts, without),
  'ampoule-teardown': withBursts,
  'ampoule-listener': 1,
})

/**
 * Each workload's `request` (or a function of the server's URL that gives it), the `answer` that every server must
 * give, any further `check`, and the `targets`: for each form of Ampoule that runs it, its rate over the best peer's
 * on Node 24. `app` names the workload whose server set-up it shares, if it has none of its own. `others` lists the
 * other servers that have it, if not all do, and `leastNode` is the oldest Node that can run it.
 */
export const WORKLOADS = {
  text: {
    title: 'Plain text',
    targets: targets(1),
    request: { path: '/' },
    answer: { status: 200, type: 'text/plain', text: GREETING },
  },
  json: {
    title: 'JSON among 200 routes',
    targets: targetsOfEveryForm(1.25),
    request: { path: '/api/thing100/4217' },
    answer: json(thing(4217)),
  },
  hooks: {
    title: 'Async view with hooks',
    targets: targetsOfEveryForm(1.25),
    request: { path: '/profile', headers: { 'X-User': 'ada' } },
    answer: json({ user: 'ada', plan: 'free' }),
    check: ({ response }) => assert.equal(response.headers['x-served-for'], 'ada'),
  },
  post: {
    title: 'POST of 1 KB of JSON',
    targets: targetsOfEveryForm(1.15),
    request: {
      method: 'POST',
      path: '/orders',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(ORDER),
    },
    answer: json({ customer: 'Ada Lovelace', items: 13 }),
  },
  forbidden: {
    title: 'Thrown 403',
    targets: targetsOfEveryForm(1.5, 1.2),
    request: { path: '/admin' },
    answer: json({ error: 'Members only' }, 403),
  },
  missing: {
    title: 'Routing 404',
    targets: targets(1.2),
    request: { path: '/no/such/page' },
    answer: json({ error: 'No such page' }, 404),
  },
  template: {
    title: 'Template page',
    targets: targets(1.2),
    request: { path: '/products' },
    answer: { status: 200, type: 'text/html', text: pageByHand(PAGE) },
  },
  session: {
    title: 'Cookie session',
    targets: targets(1),
    request: (url) => withManySessions(url, '/visit'),
    answer: json({ user: 'ada', visits: 1 }),
    async check({ url, response }) {
      const next = await ask(url, { path: '/visit', headers: { Cookie: cookiesOf(response) } })
      assert.equal(next.text, JSON.stringify({ user: 'ada', visits: 2 }))
    },
  },
  read: {
    title: 'Cookie session, only read',
    targets: targets(1),
    app: 'session',
    request: (url) => withManySessions(url, '/profile'),
    answer: json({ user: 'ada', visits: 0 }),
  },
  shop: {
    title: 'Guard, session, SQLite, template, teardown',
    targets: targets(1.3),
    others: ['fastify', 'hono'],
    // For node:sqlite.
    leastNode: 22,
    request: asEachCustomer,
    answer: { status: 200, type: 'text/html', text: pageByHand(wishListOf(1)) },
    check: checkShop,
  },
  static: {
    title: '10 KB static file',
    targets: { ampoule: 3 },
    request: { path: '/static/site.css' },
    answer: { status: 200, type: 'text/css', text: STYLESHEET.trimEnd() },
  },
  upload: {
    title: '20 MB upload',
    targets: { ampoule: 1 },
    // With more, much of a round's work would be in uploads that its end cuts off.
    connections: 2,
    request: { method: 'POST', path: '/upload', headers: { 'Content-Type': MULTIPART }, body: UPLOAD_FORM },
    answer: json({ saved: true }),
    check({ name, folder }) {
      const expected = name === 'node' ? UPLOAD_FORM : UPLOAD
      const isSaved = savedUploads(folder).some((path) => readFileSync(path).equals(expected))
      assert.ok(isSaved, 'No saved file holds what was sent')
    },
  },
}
