import { flash, getFlashedMessages, Markup, redirect } from 'ampoule'
import { expect, test } from 'vitest'
import { makeSite } from '../sessions/site.js'

function makeFlashingSite(config = {}) {
  const { app } = makeSite(config)
  app.get('/save', () => {
    flash('Saved')
    flash('Careful', 'warning')
    return redirect('/show')
  })
  app.get('/show', () => getFlashedMessages())
  return app
}

test('messages wait for the page that shows them, and are shown once', async () => {
  const client = makeFlashingSite().testClient()
  await client.get('/save')
  await client.get('/who')
  expect((await client.get('/show')).json).toEqual(['Saved', 'Careful'])
  expect((await client.get('/show')).json).toEqual([])
  expect(client.getCookie('session')).toBeUndefined()
})

test('each call in a request sees them, with categories or filtered', async () => {
  const client = makeFlashingSite().testClient()
  await client.get('/save', { followRedirects: true })
  client.withLastContext(() => {
    expect(getFlashedMessages({ withCategories: true })).toEqual([
      ['message', 'Saved'],
      ['warning', 'Careful'],
    ])
    expect(getFlashedMessages({ categoryFilter: ['warning', 'error'] })).toEqual(['Careful'])
    expect(getFlashedMessages({ categoryFilter: 'warn' })).toEqual([])
    expect(getFlashedMessages({ categoryFilter: [] })).toEqual(['Saved', 'Careful'])
  })
})

test('Markup is still Markup in the next request', async () => {
  const app = makeFlashingSite()
  app.get('/rich', () => {
    flash(new Markup('<b>Done</b>'))
    return ''
  })
  const client = app.testClient()
  await client.get('/rich')
  await client.get('/show')
  expect(client.withLastContext(() => getFlashedMessages()[0].toHtml())).toBe('<b>Done</b>')
})

test('flashing sends messageFlashed', async () => {
  const app = makeFlashingSite()
  const sent = []
  app.signals.messageFlashed.connect((flashed) => sent.push(flashed))
  await app.testClient().get('/save')
  expect(sent).toEqual([
    { message: 'Saved', category: 'message' },
    { message: 'Careful', category: 'warning' },
  ])
})

test('a page can ask for messages without a secret key', async () => {
  expect((await makeFlashingSite({ SECRET_KEY: undefined }).testClient().get('/show')).json).toEqual([])
})
