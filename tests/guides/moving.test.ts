import { Ampoule, makeResponse } from 'ampoule'
import { Client } from 'ampoule/toolkit'
import { expect, onTestFinished, test, vi } from 'vitest'
import { importRecipe } from '../support/recipes.js'
import { listen } from '../support/transports.js'

// What Flask 3.1.3 and Flask-Login set for user 7, under the key 'shared secret', and when.
const FLASK_COOKIE =
  '.eJwlzj0OwjAMQOG7ZGZw7Pivl6niOBGsLZ0Qd6cSw9ve8H3Kvo55Psv2Pq75KPsry1aEJW2ZqLsO7A3IVQFM6hTtRBROnIas98esOjE7V_AVyyG6JhAvBgeLzs3Fl4XAqCyjdRWUygnI3nBE9T6xJaGHWdJdlBtynfP4a7R8f-9fLTQ.ayzwdg.58v2GDp4KV-GCBjeIoNwGcSEfHI'
const SIGNED_AT = 1798107254537

/** A client of the guide's app, behind which a stand-in for Flask logs user 7 in and echoes all other requests. */
async function visit() {
  const flask = new Ampoule(import.meta.url, { staticFolder: null })
  flask.post('/login', () => makeResponse('', { 'Set-Cookie': `session=${FLASK_COOKIE}; Path=/` }))
  flask.all(
    '/<path:rest>',
    async (_, request) => `Flask: ${request.method} ${request.url} ${await request.text()}`,
  )
  vi.stubEnv('FLASK_URL', (await listen(flask)).url)
  vi.stubEnv('SECRET_KEY', 'shared secret')
  vi.stubGlobal('findUser', async (id) => (id === '7' ? { name: 'Ada' } : undefined))
  vi.useFakeTimers({ now: SIGNED_AT, toFake: ['Date'] })
  onTestFinished(() => void vi.useRealTimers().unstubAllEnvs().unstubAllGlobals())
  const { app } = await importRecipe('moving-from-flask.md', '## 1. Put Ampoule in front')
  return new Client((await listen(app)).url, { baseUrl: 'http://site.test' })
}

test('a log-in through Flask holds on a page that has moved', async () => {
  const client = await visit()
  expect((await client.get('/account')).location).toBe('/login?next=%2Faccount')
  await client.post('/login')
  expect((await client.get('/account')).json).toEqual({ name: 'Ada' })
  expect(client.getCookie('session').value).toBe(FLASK_COOKIE)
})

test.each([
  ['GET', '/posts?page=2', ''],
  ['GET', '/static/site.css', ''],
  ['POST', '/account', 'name=Ada'],
])('%s %s, which has not moved, reaches Flask', async (method, url, body) => {
  const response = await (await visit()).open(url, { method, body: body || undefined })
  expect(response.text).toBe(`Flask: ${method} http://site.test${url} ${body}`)
})

test('the first app for those who come from Express or Hono runs', async () => {
  const { app } = await importRecipe('coming-from-express-or-hono.md', '## Names')
  expect((await app.testClient().get('/books/1?format=epub')).json).toEqual({
    title: 'Ulysses',
    format: 'epub',
  })
  expect((await app.testClient().get('/books/2')).status).toBe(404)
})
