import { Client } from '@ampoule/toolkit'
import { debugApp, g, renderTemplate, renderTemplateString, session } from 'ampoule'
import { ChoiceLoader, DictLoader, Environment } from 'ampoule/jinja'
import { expect, test } from 'vitest'
import { createApp } from '../../support/apps.js'
import { fileTree } from '../../support/file-tree.js'

const SECRET_KEY = 'a key for these tests, which is long enough'

test("the app's loader can be wrapped and replaced after its templates were used", async () => {
  const templateFolder = fileTree({
    'page.html': '{% include "part.html" %}{% include "new.html" ignore missing %}',
    'part.html': 'disk',
  })
  const { app } = createApp({}, { templateFolder })
  const render = () => app.appContext(() => renderTemplate('page.html', { v: '<' }))
  expect(app.jinjaEnv).toBeInstanceOf(Environment)
  expect(await render()).toBe('disk')
  app.jinjaEnv.loader = new ChoiceLoader([
    new DictLoader({ 'part.html': '{{ v }}', 'new.html': '!' }),
    app.jinjaEnv.loader,
  ])
  expect(await render()).toBe('&lt;!')
  expect(app.jinjaEnv.listTemplates()).toEqual(['new.html', 'page.html', 'part.html'])
  app.jinjaEnv.loader = new DictLoader({ 'page.html': 'only' })
  expect(await render()).toBe('only')
})

test("the signals' context has request, session and g, and opens the session only if it is read", async () => {
  const { app } = createApp({ SECRET_KEY })
  const seen = []
  app.signals.beforeRenderTemplate.connect(({ context }) => seen.push(context))
  app.signals.templateRendered.connect(({ context }) => seen.push(context))
  app.get('/<int:n>', ({ n }) => {
    g.n = n
    if (n === 1) session.set('user', 'ann')
    return renderTemplateString('{% set a = 1 %}{% include [] ignore missing %}', { n })
  })
  const client = app.testClient()
  await client.get('/1')
  expect((await client.get('/2')).headers.get('Vary')).toBeUndefined()
  expect(seen.map((each) => [each.n, each.request.path, each.g.n, each.session.get('user')].join())).toEqual([
    '1,/1,1,ann',
    '1,/1,1,ann',
    '2,/2,2,ann',
    '2,/2,2,ann',
  ])
  await app.appContext(() => renderTemplateString('', { g: 'mine' }))
  expect(seen.at(-1)).toEqual({ g: 'mine' })
})

test.each([
  ['url_for()', 'endpoint must be a string'],
  ['url_for("a", 1)', 'too many arguments'],
  ['url_for("a", endpoint="b")', 'endpoint twice'],
  ['get_flashed_messages(categories=true)', 'no argument named categories'],
])('%s is an error', (call, message) => {
  createApp().app.testRequestContext('/', {}, () =>
    expect(() => renderTemplateString(`{{ ${call} }}`)).toThrow(message),
  )
})

test('the log and the debugger show each template on the way to an error, then the view', async () => {
  const { app, log } = createApp({ DEBUG: true })
  app.jinjaEnv.loader = new DictLoader({
    'page.html': '\n{% from "lib.html" import field %}{{ field() }}',
    'lib.html': '{% macro field() %}{{ user.name }}{% endmacro %}',
  })
  app.get('/', function showPage() {
    return renderTemplate('page.html')
  })
  const client = new Client(debugApp(app, { pinLogging: false }))
  const [text, page] = [await client.get('/'), await client.get('/', { headers: { Accept: 'text/html' } })]
  expect(log[0].err.stack).toMatch(
    /lib.html, line 1, in macro field\n +in template page.html, line 2\n[\s\S]*showPage/,
  )
  expect(text.text).toMatch(
    /macro field \(lib.html:1\)[\s\S]*page.html:2\)[\s\S]*> 2 \| {% from[\s\S]*showPage/,
  )
  expect(page.text).toMatch(/macro field[\s\S]*lib.html:1[\s\S]*page.html:2[\s\S]*showPage/)
})
