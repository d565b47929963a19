import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { Client } from '@ampoule/toolkit'
import {
  Ampoule,
  abort,
  Blueprint,
  flash,
  g,
  getTemplateAttribute,
  Markup,
  renderTemplate,
  renderTemplateString,
  request,
  session,
  TemplateError,
  TemplateNotFound,
} from 'ampoule'
import { describe, expect, test } from 'vitest'
import { fileTree } from '../../support/file-tree.js'

function site(files = {}) {
  const root = fileTree(files)
  const urlOf = (file) => pathToFileURL(join(root, file)).href
  const app = new Ampoule(urlOf('app.js'))
  app.config.SECRET_KEY = 'a key that is long enough for these tests'
  app.config.TESTING = true
  const render = (source, url = '/', options = {}) =>
    app.testRequestContext(url, options, () => renderTemplateString(source))
  return { root, urlOf, app, render, client: new Client(app) }
}

describe('rendering', () => {
  test('a view renders a file, and a string is escaped', async () => {
    const { app, client } = site({ 'templates/hello.html': 'Hello, {{ name }}' })
    app.get('/<name>', ({ name }) => renderTemplate(['absent.html', 'hello.html'], { name }))
    expect((await client.get('/%3Cb%3E')).text).toBe('Hello, &lt;b&gt;')
    expect(await app.appContext(() => renderTemplateString('{{ v }}', { v: '<' }))).toBe('&lt;')
    app.appContext(() => expect(() => renderTemplate('absent.html')).toThrow(TemplateNotFound))
  })

  test('it needs an app context, and a context that is not a promise', () => {
    expect(() => renderTemplateString('')).toThrow(/context/)
    site().app.appContext(() =>
      expect(() => renderTemplateString('', Promise.resolve({}))).toThrow('promise'),
    )
  })

  test("the app's folder goes before a blueprint's", async () => {
    const { app, urlOf } = site({
      'templates/a.html': 'app',
      'shop/templates/a.html': 'shop',
      'shop/templates/b.html': 'b of {% include "a.html" %}',
    })
    app.registerBlueprint(new Blueprint('shop', { root: urlOf('shop/index.js') }))
    expect(await app.appContext(() => renderTemplate('b.html'))).toBe('b of app')
  })

  test.each([
    [false, undefined, 'old'],
    [true, undefined, 'new'],
    [false, true, 'new'],
    [true, false, 'old'],
  ])(
    'with debug %s and TEMPLATES_AUTO_RELOAD %s, an edited file renders %s',
    async (debug, reload, expected) => {
      const { app, root } = site({ 'templates/a.html': 'old' })
      app.debug = debug
      app.config.TEMPLATES_AUTO_RELOAD = reload
      await app.appContext(() => renderTemplate('a.html'))
      writeFileSync(join(root, 'templates/a.html'), 'new')
      expect(await app.appContext(() => renderTemplate('a.html'))).toBe(expected)
    },
  )

  test('an abort in a template reaches its error handler', async () => {
    const { app, client } = site()
    app.get('/', () => renderTemplateString('{{ abort(403) }}', { abort }))
    expect((await client.get('/')).status).toBe(403)
  })

  test('getTemplateAttribute gives macros and variables', () => {
    const { app } = site({
      'templates/lib.html': '{% set n = 1 %}{% macro hi(name) %}<b>{{ name }}</b>{% endmacro %}',
    })
    app.appContext(() => {
      expect(String(getTemplateAttribute('lib.html', 'hi')('<'))).toBe('<b>&lt;</b>')
      expect(getTemplateAttribute('lib.html', 'n')).toBe(1)
      expect(() => getTemplateAttribute('lib.html', 'constructor')).toThrow(TemplateError)
    })
  })

  test('signals are sent around rendering, and the first may add to the context', async () => {
    const { app } = site({ 'templates/a.html': '{{ given }}{{ added }}' })
    const seen = []
    app.signals.beforeRenderTemplate.connect(({ context }) => {
      context.added = 2
    })
    app.signals.templateRendered.connect(({ template, context }) => seen.push([template.name, context.given]))
    expect(await app.appContext(() => renderTemplate('a.html', Object.freeze({ given: 1 })))).toBe('12')
    expect(seen).toEqual([['a.html', 1]])
  })
})

describe('in every template', () => {
  test("request answers to Flask's spelling", async () => {
    const { app, render } = site()
    app.get('/post/<int:id>', { endpoint: 'post' }, () => '')
    const headers = { 'User-Agent': 'probe', Accept: '*/*', 'Accept-Language': 'de', Cookie: 'theme=dark' }
    const show = (expressions) =>
      render(`{{ [${expressions}]|join(" ") }}`, '/post/7?q=a&p=2&q=b', { headers })
    expect(
      await show('request.method, request.path, request.endpoint, request.view_args.id, request.url_root'),
    ).toBe('GET /post/7 post 7 http://localhost/')
    expect(
      await show(
        'request.args["q"], request.args.q, request.args.get("p", 1, type=int) + 1, request.values.p',
      ),
    ).toBe('a a 3 2')
    expect(
      await show(
        'request.headers["user-agent"], request.user_agent, request.user_agent.string, request.cookies.theme',
      ),
    ).toBe('probe probe probe dark')
    expect(
      await show(
        'request.accept_languages.best_match(["en", "de"]), "text/html" in request.accept_mimetypes',
      ),
    ).toBe('de true')
    expect(
      await show('request.referrer is none, request.nope is defined, request.constructor is defined'),
    ).toBe('true false false')
    expect(
      await render(
        '{{ url_for(request.endpoint, **dict(request.view_args, **request.args)) }}',
        '/post/7?q=a',
      ),
    ).toBe('/post/7?q=a')
  })

  test('request.form is the form that the view read, and an error if it did not', async () => {
    const { app, client } = site()
    const page =
      '{{ request.form["title"] }}|{{ request.form.get("no", "-") }}|{{ request.values.title }}|{{ "y" if request.form }}'
    app.route('/', { methods: ['GET', 'POST'] }, async () => {
      if (request.args.has('read')) await request.form()
      return renderTemplateString(page, request.args.has('pass') ? { request, session, g } : {})
    })
    expect((await client.get('/')).text).toBe('|-||')
    for (const url of ['/?read', '/?read&pass']) {
      expect((await client.post(url, { form: { title: '<' } })).text).toBe('&lt;|-|&lt;|y')
    }
    await expect(client.post('/', { form: { title: 'a' } })).rejects.toThrow('await request.form()')
  })

  test('the other bodies must be read by the view', () => {
    site().app.testRequestContext('/', {}, () => {
      expect(() => renderTemplateString('{{ request.json.a }}')).toThrow('await request.json()')
    })
  })

  test('session, g and config read as dicts, in imported macros too', async () => {
    const { app } = site({
      'templates/lib.html':
        '{% macro m() %}{{ session.user }} {{ g.n }} {{ config.SITE }} {{ request.path }}{% endmacro %}',
    })
    app.config.SITE = 'site'
    const source = `{% from "lib.html" import m %}{{ m() }}
      {{- [session["user"], session.get("no") is none, "user" in session, session.size]|join(",") }}
      {{- [g.get("n"), g.get("no", "-"), "n" in g, config["SITE"], config.get("NO", default=1), "SITE" in config]|join(",") }}`
    const text = await app.testRequestContext('/', {}, () => {
      session.set('user', 'ann')
      session.set('size', 'XL')
      g.n = 1
      return renderTemplateString(source)
    })
    expect(text).toBe('ann 1 site /ann,true,true,XL1,-,true,site,1,true')
  })

  test('the session is opened only by a template that reads it', async () => {
    const { app, client } = site({ 'templates/part.html': '{% if wanted %}{{ session.user }}{% endif %}' })
    app.get('/<int:wanted>', (params) => renderTemplateString('{% include "part.html" %}', params))
    expect((await client.get('/0')).headers.get('Vary')).toBeUndefined()
    expect((await client.get('/1')).headers.get('Vary')).toBe('Cookie')
  })

  test('outside a request, request and session are undefined', async () => {
    const source = '{{ request is defined }} {{ session is defined }} {{ g is defined }}'
    expect(await site().app.appContext(() => renderTemplateString(source))).toBe('false false true')
  })

  test('a standard global can be replaced', async () => {
    const { app, render } = site()
    app.jinjaEnv.globals.config = 'mine'
    expect(await render('{{ config }}')).toBe('mine')
  })

  test("url_for takes Flask's keyword arguments", async () => {
    const { app, render } = site()
    app.get('/post/<int:id>', { endpoint: 'post' }, () => '')
    app.post('/edit/<int:id>', { endpoint: 'edit' }, () => '')
    const url = (args) => render(`{{ url_for(${args})|safe }}`)
    expect(await url('"post", id=4 / 2, q="a b"|safe, no=none, missing=nope, tag=[1, 2]')).toMatch(
      /^\/post\/2\?q=a(\+|%20)b&tag=1&tag=2$/,
    )
    expect(await url('"post", id=1, _anchor=5, _external=true')).toBe('http://localhost/post/1#5')
    expect(await url('"post", id=1, _scheme="https", _external=true')).toBe('https://localhost/post/1')
    expect(await url('endpoint="edit", id=1, _method="POST"')).toBe('/edit/1')
  })

  test('get_flashed_messages takes categories and a filter', async () => {
    const source = `{{ get_flashed_messages()|join(",") }}
      {%- for kind, text in get_flashed_messages(with_categories=true) %} {{ kind }}:{{ text }}{% endfor %}
      {{- get_flashed_messages(category_filter=["error"])|join }}{{ get_flashed_messages(true, "error")|length }}`
    const text = await site().app.testRequestContext('/', {}, () => {
      flash('<')
      flash(new Markup('<b>'), 'error')
      return renderTemplateString(source)
    })
    expect(text).toBe('&lt;,<b> message:&lt; error:<b><b>1')
  })

  test("tojson uses the app's JSON provider", async () => {
    const { app, render } = site()
    app.json.dumps = () => '"<mine>"'
    expect(await render('{{ 1|tojson }}')).toBe('"\\u003cmine\\u003e"')
  })
})

describe('registration', () => {
  test('an app takes filters, tests and globals', async () => {
    const { app, render } = site()
    app.templateFilter('wrap', (text, { mark = '*' } = {}) => mark + text + mark)
    app.templateTest('big', (n) => n > 9)
    app.templateGlobal('twice', (n) => n * 2)
    expect(await render('{{ "a"|wrap }} {{ "a"|wrap(mark="_") }} {{ twice(5) is big }}')).toBe('*a* _a_ true')
  })

  test("a blueprint's reach the whole app, except its own context processors", async () => {
    const { app, client } = site()
    const view = () =>
      renderTemplateString('{{ one()|double is two }} {{ a }} {{ b }} {{ c }} {{ d }}', { d: 'view' })
    const shop = new Blueprint('shop', { urlPrefix: '/shop' })
    shop.appTemplateFilter('double', (n) => n * 2)
    shop.appTemplateTest('two', (n) => n === 2)
    shop.appTemplateGlobal('one', () => 1)
    shop.appContextProcessor(() => ({ b: 'wide' }))
    shop.contextProcessor(() => ({ c: 'shop', d: 'shop' }))
    shop.get('/', view)
    app.contextProcessor(() => ({ a: 'app', c: 'app', d: 'app' }))
    app.get('/', view)
    app.registerBlueprint(shop)
    expect((await client.get('/')).text).toBe('true app wide app view')
    expect((await client.get('/shop/')).text).toBe('true app wide shop view')
  })
})
