import { Request } from '@ampoule/toolkit'
import { expect, test } from 'vitest'
import { AS_BROWSER, debugClient } from '../../support/debugger.js'

// Made at run time, since the traceback shows this file's lines.
const SECRET = ['hunter', 2].join('')

const client = debugClient(async (environ) => {
  await new Request(environ).form()
  throw new Error('boom')
})

test.each([
  { headers: { Authorization: `Bearer ${SECRET}`, 'Proxy-Authorization': SECRET } },
  { headers: { Cookie: `theme=${SECRET}; ${SECRET}; ${SECRET}==` } },
  { headers: { 'X-Api-Key': SECRET, 'X-CSRFToken': SECRET, 'X-Hub-Signature-256': SECRET } },
  { headers: { Referer: `http://localhost/reset?a=1&%74oken=${SECRET}` } },
  { query: { access_token: SECRET, apiKey: SECRET, sig: SECRET, code: SECRET, 'user[PASSWORD]': SECRET } },
  { query: { next: `/back#id_token=${SECRET}`, database: `postgres://ada:${SECRET}@db/shop` } },
  { form: { password: SECRET, newPin: SECRET, card_number: SECRET } },
])('%j is masked', async (options) => {
  for (const accept of [{}, AS_BROWSER]) {
    const { text } = await client.post('/', { ...options, headers: { ...options.headers, ...accept } })
    expect(text).toContain('********')
    expect(text).not.toContain(SECRET)
  }
})

test('the rest of the request is shown', async () => {
  const { text } = await client.post('/shop/a%20b?shipping=fast&shipping=Zürich&next=/cart?page=2', {
    form: { design: 'plain' },
    headers: { 'X-Trace': '7', Cookie: 'theme=dark' },
  })
  expect(text).toContain('POST /shop/a%20b\n')
  expect(text).toContain('  Query\n    shipping: fast\n    shipping: Zürich\n    next: /cart?page=2\n')
  expect(text).toContain('  Form\n    design: plain\n')
  expect(text).toContain('    x-trace: 7\n')
  expect(text).toContain('  Cookies\n    theme: ********\n')
})

test('a long list says how much is left out', async () => {
  expect((await client.get(`/?${'a=1&'.repeat(130)}`)).text).toContain('    …: 30 more\n')
})
