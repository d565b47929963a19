import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { ask, cookiesOf } from '../harness/ask.js'
import { fileForm, MULTIPART } from '../harness/multipart.js'
import { GREETING, PAGE, pageByHand, thing } from '../servers/content.js'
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

/**
 * Each workload's `request` (or a function of the server's URL that gives it), the `answer` that every server must
 * give, any further `check`, and the `target`: Ampoule's rate over the best peer's, on Node 24. `app` names the
 * workload whose server set-up it shares, if it has none of its own.
 */
export const WORKLOADS = {
  text: {
    title: 'Plain text',
    target: 1,
    request: { path: '/' },
    answer: { status: 200, type: 'text/plain', text: GREETING },
  },
  json: {
    title: 'JSON among 200 routes',
    target: 1,
    request: { path: '/api/thing100/4217' },
    answer: json(thing(4217)),
  },
  hooks: {
    title: 'Async view with hooks',
    target: 1,
    request: { path: '/profile', headers: { 'X-User': 'ada' } },
    answer: json({ user: 'ada', plan: 'free' }),
    check: ({ response }) => assert.equal(response.headers['x-served-for'], 'ada'),
  },
  post: {
    title: 'POST of 1 KB of JSON',
    target: 1,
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
    target: 1.2,
    request: { path: '/admin' },
    answer: json({ error: 'Members only' }, 403),
  },
  missing: {
    title: 'Routing 404',
    target: 1.2,
    request: { path: '/no/such/page' },
    answer: json({ error: 'No such page' }, 404),
  },
  template: {
    title: 'Template page',
    target: 1.2,
    request: { path: '/products' },
    answer: { status: 200, type: 'text/html', text: pageByHand(PAGE) },
  },
  session: {
    title: 'Cookie session',
    target: 1,
    request: (url) => withManySessions(url, '/visit'),
    answer: json({ user: 'ada', visits: 1 }),
    async check({ url, response }) {
      const next = await ask(url, { path: '/visit', headers: { Cookie: cookiesOf(response) } })
      assert.equal(next.text, JSON.stringify({ user: 'ada', visits: 2 }))
    },
  },
  read: {
    title: 'Cookie session, only read',
    target: 1,
    app: 'session',
    request: (url) => withManySessions(url, '/profile'),
    answer: json({ user: 'ada', visits: 0 }),
  },
  static: {
    title: '10 KB static file',
    target: 3,
    request: { path: '/static/site.css' },
    answer: { status: 200, type: 'text/css', text: STYLESHEET.trimEnd() },
  },
  upload: {
    title: '20 MB upload',
    target: 1,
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
