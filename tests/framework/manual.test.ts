import { expect, test } from 'vitest'
import { importRecipe } from '../support/recipes.js'

test("the quick start's log-in app runs as it is written", async () => {
  const { default: app } = await importRecipe('quick-start.md', '## Logging in')
  app.secretKey = 'k'
  const client = app.testClient()
  const logIn = (password) =>
    client.post('/login', { form: { name: 'ada', password }, followRedirects: true })
  expect((await client.get('/login')).text).toContain('<form')
  expect((await logIn('wrong')).status).toBe(401)
  expect((await logIn('secret')).json).toEqual({ name: 'ada' })
})

test('an app inside Hono keeps its prefix in URLs and redirects', async () => {
  const { site } = await importRecipe('middleware.md', '### Inside Hono or another Fetch router')
  expect(await (await site.request('/shop/books/')).text()).toBe('/shop/books/')
  expect((await site.request('/shop/books')).headers.get('Location')).toBe('/shop/books/')
  expect((await site.request('/books/')).status).toBe(404)
})
