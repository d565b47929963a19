import { PassThrough } from 'node:stream'
import { flash, g, getFlashedMessages, streamTemplate, streamTemplateString } from 'ampoule'
import { DictLoader } from 'ampoule/jinja'
import { expect, test } from 'vitest'
import { createApp } from '../../support/apps.js'
import { gate } from '../../support/gate.js'
import { eachTransport, listen } from '../../support/transports.js'

const LOOP = '{% for row in rows %}{{ row }}{% endfor %}'

async function* later(...items) {
  for (const item of items) yield await new Promise((resolve) => setImmediate(resolve, item))
}

eachTransport((connect) => {
  test("a streamed page is HTML, has the request's context to its end, and sends the signals", async () => {
    const { app } = createApp()
    const events = []
    app.jinjaEnv.loader = new DictLoader({
      'a.html': `${LOOP} {{ request.path }} {{ g.n }} {{ site }} {{ url_for("page") }}`,
    })
    app.contextProcessor(() => ({ site: 'shop' }))
    app.signals.beforeRenderTemplate.connect(() => events.push('before'))
    app.signals.templateRendered.connect(({ template }) => events.push(template.name))
    app.teardownRequest(() => void events.push('teardown'))
    app.get('/a', { endpoint: 'page' }, () => {
      g.n = 7
      return streamTemplate('a.html', { rows: later('<', 2) })
    })
    const { text, headers } = await (await connect(app)).get('/a')
    expect([text, headers.get('Content-Type')]).toEqual(['&lt;2 /a 7 shop /a', 'text/html; charset=utf-8'])
    await expect.poll(() => events).toEqual(['before', 'a.html', 'teardown'])
  })

  test('flashed messages at the top of a streamed page are shown once', async () => {
    const { app } = createApp({ SECRET_KEY: 'a key for these tests, which is long enough' })
    app.get('/flash', () => String(flash('saved')))
    app.get('/', () => streamTemplateString(`{{ get_flashed_messages()|join }}:${LOOP}`, { rows: later(1) }))
    const client = await connect(app)
    await client.get('/flash')
    const [first, second] = [await client.get('/'), await client.get('/')]
    expect([first.text, second.text, first.headers.get('Vary')]).toEqual(['saved:1', ':1', 'Cookie'])
  })

  test('flashed messages after an async loop must be read in the view, and the error says so', async () => {
    const { app, log } = createApp({ SECRET_KEY: 'a key for these tests, which is long enough' })
    const page = () => streamTemplateString(`${LOOP}:{{ get_flashed_messages()|join }}`, { rows: later(1) })
    app.get('/flash', () => String(flash('saved')))
    app.get('/late', page)
    app.get('/early', () => {
      getFlashedMessages()
      return page()
    })
    const client = await connect(app)
    await client.get('/flash')
    expect((await client.get('/late')).status).toBe(500)
    await expect.poll(() => log[0]?.err.message).toContain('call getFlashedMessages() in the view')
    expect((await client.get('/early')).text).toBe('1:saved')
  })

  test('an error before the first chunk is an error page, and the log leads to the view', async () => {
    const { app, log } = createApp()
    app.get('/', function showRows() {
      return streamTemplateString('top\n{{ a.b }}')
    })
    expect((await (await connect(app)).get('/')).status).toBe(500)
    expect(log[0].err.stack).toMatch(/in template <string>, line 2\n[\s\S]*showRows/)
  })

  test('HEAD closes the iterable that the template had reached', async () => {
    const { app } = createApp()
    const rows = new PassThrough()
    app.get('/', () => streamTemplateString(`top${LOOP}`, { rows }))
    await (await connect(app)).head('/')
    await expect.poll(() => rows.destroyed).toBe(true)
  })
})

test('the top of the page arrives while the rows are awaited, and a client that leaves ends them', async () => {
  const { app, log } = createApp()
  const [more, ended] = [gate(), gate()]
  const rendered = []
  app.signals.templateRendered.connect((event) => rendered.push(event))
  async function* rows() {
    try {
      await more.opened
      for (;;) yield 'row'.repeat(100)
    } finally {
      ended.open(g.name)
    }
  }
  app.get('/', () => {
    g.name = 'still in the request'
    return streamTemplateString(`top${LOOP}`, { rows: rows() })
  })
  const reader = (await fetch((await listen(app)).url)).body.getReader()
  expect(Buffer.from((await reader.read()).value).toString()).toBe('top')
  more.open()
  await reader.read()
  await reader.cancel()
  expect([await ended.opened, log, rendered]).toEqual(['still in the request', [], []])
})
