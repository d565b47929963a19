import { Blueprint, BuildError, redirect, renderTemplateString, request, urlFor } from 'ampoule'
import { describe, expect, test } from 'vitest'
import { createApp } from '../../../support/apps.js'
import { fileTree } from '../../../support/file-tree.js'
import { warningsOf } from '../../../support/warnings.js'

const view = () => ''

function site() {
  const staticFolder = fileTree({ 'css/a.css': 'a {}' })
  const { app, log } = createApp({}, { staticFolder, staticUrlPath: '/static' })
  app.registerBlueprint(
    new Blueprint('admin', {
      root: import.meta.url,
      urlPrefix: '/admin',
      staticFolder,
      staticUrlPath: '/static',
    }),
  )
  app.get('/tags/<name>', { endpoint: 'tag' }, view)
  app.get('/page/<int:n>', { endpoint: 'page' }, view)
  app.get('/<owner>/<project>', { endpoint: 'project' }, view)
  app.get('/files/<path:filename>', { endpoint: 'file' }, view)
  const render = (source) => app.testRequestContext('/', () => renderTemplateString(source))
  return { app, log, render }
}

describe('the name of a static file', () => {
  test.each(['/css/a.css', '//css/a.css', './css/a.css'])('may be written %s', async (filename) => {
    const { app } = site()
    const urls = app.testRequestContext('/', () =>
      ['static', 'admin.static'].map((name) => urlFor(name, { filename })),
    )
    expect(urls).toEqual(['/static/css/a.css', '/admin/static/css/a.css'])
    expect((await app.testClient().get(urls[0])).text).toBe('a {}')
  })

  test('may be empty, with no warning', () => {
    const { log, render } = site()
    expect(
      render("{{ url_for('static', filename='') }}a.png {{ url_for('admin.static', filename='/') }}"),
    ).toBe('/static/a.png /admin/static/')
    expect(log).toEqual([])
  })

  test('is read the same way where another server sends the files', () => {
    const { app } = createApp({ SERVER_NAME: 'shop.test' }, { staticFolder: null })
    app.addUrlRule('/assets/<path:filename>', { endpoint: 'static', buildOnly: true })
    expect(app.urlFor('static', { filename: '/a.css' })).toBe('http://shop.test/assets/a.css')
  })

  test('is special only for static routes', () => {
    expect(site().render("{{ url_for('file', filename='/a') }}")).toBe('/files/%2Fa')
  })
})

describe('in a template', () => {
  test('an empty value gives a dead link, and one warning for the endpoint', () => {
    const { log, render } = site()
    expect(render("{% for name in ['a', '', ''] %}{{ url_for('tag', name=name, p=2) }} {% endfor %}")).toBe(
      '/tags/a?p=2 /tags/?p=2 /tags/?p=2 ',
    )
    expect(log).toMatchObject([
      { endpoint: 'tag', msg: expect.stringMatching(/dead link.*'name': it is empty/) },
    ])
  })

  test.each([
    ["'page', n=''", '/page/'],
    ["'tag', name=''|safe", '/tags/'],
    ["'tag', name='..'", '#'],
    ["'project', owner='', project='elsewhere.test'", '#'],
  ])('url_for(%s) is the dead link %s', (args, url) => {
    const { log, render } = site()
    expect([render(`{{ url_for(${args}) }}`), log.length]).toEqual([url, 1])
  })

  test.each([
    ["'nope', name=''", 'No rule has that endpoint'],
    ["'project', owner=''", "missing a value for 'project'"],
    ["'tag', name=none", "missing a value for 'name'"],
    ["'page', n='x', q=''", "refuses the value of 'n'"],
  ])('url_for(%s) throws', (args, reason) => {
    expect(() => site().render(`{{ url_for(${args}) }}`)).toThrow(reason)
  })
})

test.each(['x', '', '-1'])(
  'a view that builds a URL with the refused value %j gives a 400 and a warning',
  async (n) => {
    const { app, log } = site()
    app.get('/go', () => redirect(urlFor('page', { n: request.args.get('n') })))
    expect(() => app.testRequestContext('/', () => urlFor('page', { n }))).toThrow(BuildError)
    expect((await app.testClient().get('/go', { query: { n } })).status).toBe(400)
    expect(log).toHaveLength(1)
  },
)

test('a build-error handler gets the options', () => {
  const { app, render } = site()
  app.urlBuildErrorHandlers.push(
    (_error, endpoint, _values, { external }) => `${external ? 'https://wiki.test' : ''}/${endpoint}`,
  )
  expect(app.testRequestContext('/', () => [urlFor('nope', {}, { external: true }), urlFor('nope')])).toEqual(
    ['https://wiki.test/nope', '/nope'],
  )
  expect(render("{{ url_for('nope', _external=true) }}")).toBe('https://wiki.test/nope')
})

describe('a warning', () => {
  const build = (values, options) =>
    site().app.testRequestContext('/', () => urlFor('static', values, options))

  test.each(['external', 'anchor', 'scheme', 'method'])(
    'names _%s among the values, which stays in the query',
    async (name) => {
      const twice = () => {
        for (const _ of [1, 2]) expect(build({ filename: 'a', [`_${name}`]: 1 })).toBe(`/static/a?_${name}=1`)
      }
      expect(await warningsOf(() => build(new URLSearchParams(`filename=a&_${name}=1`)))).toEqual([])
      expect(await warningsOf(twice)).toEqual([expect.stringContaining(`{ ${name}: ... }`)])
    },
  )

  test('names an unknown option', async () => {
    expect(await warningsOf(() => build({ filename: 'a' }, { _external: true }))).toEqual([
      expect.stringContaining("Did you mean 'external'?"),
    ])
  })
})
