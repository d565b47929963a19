import { flash, getFlashedMessages, Markup, redirect, Session } from 'ampoule'
import { describe, expect, test, vi } from 'vitest'
import { makeSite, noise } from '../sessions/site.js'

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

describe('when there is no room', () => {
  async function setUp(data = {}) {
    const app = makeFlashingSite()
    const warn = vi.spyOn(app.logger, 'warn')
    app.post('/flash', async (_, request) => {
      for (const message of await request.json()) flash(message)
      return ''
    })
    const client = app.testClient()
    await client.sessionTransaction((opened) => opened.update({ user: 'ada', ...data }))
    const send = async (...json) => expect((await client.post('/flash', { json })).status).toBe(200)
    return { app, client, send, warn, shown: async () => (await client.get('/show')).json }
  }

  test('the oldest messages give way, and no more of them than must', async () => {
    const { client, send, shown, warn } = await setUp()
    const messages = Array.from({ length: 80 }, (_, index) => noise(100, index))
    for (const message of messages) await send(message)
    expect(client.getCookie('session').value.length).toBeGreaterThan(3900)
    const kept = await shown()
    expect(kept.length).toBeLessThan(80)
    expect(kept).toEqual(messages.slice(-kept.length))
    expect([(await client.get('/who')).json.user, warn.mock.calls]).toEqual(['ada', []])
  })

  test('a message too large on its own is dropped with a warning, and the others stay', async () => {
    const { send, shown, warn } = await setUp()
    await send('first')
    await send(noise(6000))
    expect(await shown()).toEqual(['first'])
    expect(warn.mock.calls).toEqual([[expect.stringContaining('has no room for it')]])
  })

  test('a session that is nearly full of other data keeps that data', async () => {
    const { client, send, shown } = await setUp({ notes: noise(3700) })
    await send(noise(400, 'message'))
    expect(await shown()).toEqual([])
    expect(await client.sessionTransaction((opened) => opened.get('notes'))).toBe(noise(3700))
  })

  test('a store with no limit of its own keeps the newest thousand', async () => {
    const { app, send, shown } = await setUp()
    const stored = new Session()
    app.sessionInterface = { openSession: () => stored, saveSession() {} }
    const messages = Array.from({ length: 1002 }, (_, index) => `${index}`)
    await send(...messages)
    expect(await shown()).toEqual(messages.slice(2))
  })
})

test.each([7, 'text', { a: 1 }, null, [null, 'text']])(
  '%j under the key of the messages fails no page',
  async (junk) => {
    const client = makeFlashingSite().testClient()
    await client.sessionTransaction((opened) => opened.set('_flashes', junk))
    expect((await client.get('/show')).json).toEqual([])
    await client.sessionTransaction((opened) => opened.set('_flashes', junk))
    expect((await client.get('/save', { followRedirects: true })).json).toEqual(['Saved', 'Careful'])
  },
)
