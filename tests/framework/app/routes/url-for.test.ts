import { Blueprint, BuildError, request, urlFor } from 'ampoule'
import { expect, test } from 'vitest'
import { createApp } from '../../../support/apps.js'

const view = () => ''

test('builds by handle and by name, with a query, an anchor, a scheme and a method', () => {
  const { app } = createApp()
  const post = app.get('/post/<int:id>', { endpoint: 'post' }, view)
  app.post('/posts', { endpoint: 'post' }, view)
  app.testRequestContext('/?tag=a&tag=b&id=3', { baseUrl: 'http://shop.test/app' }, () => {
    expect(urlFor(post, { id: 7, page: 2, skipped: undefined })).toBe('/app/post/7?page=2')
    expect(urlFor('.post', request.args)).toBe('/app/post/3?tag=a&tag=b')
    expect(urlFor('post', { id: 7 }, { anchor: 'a b#"ü' })).toBe('/app/post/7#a%20b%23%22%C3%BC')
    expect(urlFor('post', { id: 7 }, { external: true })).toBe('http://shop.test/app/post/7')
    expect(urlFor('post', {}, { scheme: 'https', method: 'POST' })).toBe('https://shop.test/app/posts')
    expect(() => urlFor(post, { id: 7 }, { scheme: 'https', external: false })).toThrow('whole one')
  })
})

test('outside a request it builds whole URLs from the config', () => {
  const { app } = createApp()
  const home = app.get('/', view)
  expect(() => app.urlFor(home)).toThrow('Set SERVER_NAME')
  app.config.update({ SERVER_NAME: 'shop.test', APPLICATION_ROOT: '/app/', PREFERRED_URL_SCHEME: 'https' })
  expect(app.appContext(() => urlFor(home))).toBe('https://shop.test/app/')
  expect(app.urlFor(home, {}, { external: false })).toBe('/app/')
})

test('a handle means its own rule, where a name means the best of its rules', () => {
  const { app } = createApp()
  const [first, second] = [app.get('/a', view), app.get('/b', view)]
  expect(app.testRequestContext('/', () => [urlFor(first), urlFor(second), urlFor('view')])).toEqual([
    '/a',
    '/b',
    '/a',
  ])
})

test('views may share an inferred name, which is then refused unless one has claimed it', async () => {
  const { app } = createApp({ SERVER_NAME: 'localhost' })
  const wrap = (text) =>
    function wrapper() {
      return `${text} ${request.endpoint}`
    }
  app.get('/a', wrap('a'))
  const second = app.get('/b', wrap('b'))
  expect(() => app.urlFor('wrapper')).toThrow("'/a', '/b' share that name")
  app.get('/c', { endpoint: 'wrapper' }, wrap('c'))
  expect([app.urlFor(second), app.urlFor('wrapper')]).toEqual(['http://localhost/b', 'http://localhost/c'])
  expect((await app.testClient().get('/b')).text).toBe('b wrapper')
})

test('an error suggests the nearest endpoint, or says what else is wrong', () => {
  const { app } = createApp({ SERVER_NAME: 'localhost' })
  app.get('/login', { endpoint: 'login' }, view)
  expect(() => app.urlFor('logni')).toThrow("Did you mean 'login'")
  expect(() => app.urlFor(new Blueprint('b').get('/', view))).toThrow('Register its blueprint')
  expect(() => app.urlFor(view)).toThrow('the handle that declaring a route returns')
})

test('an async urlDefaults hook is refused, and its failure is logged', async () => {
  const { app, log } = createApp({ SERVER_NAME: 'localhost' })
  app.urlDefaults(async () => JSON.parse('{'))
  expect(() => app.urlFor(app.get('/', view))).toThrow('must not be async')
  await expect.poll(() => log.length).toBe(1)
})

test('build-error handlers are tried in turn', () => {
  const { app } = createApp({ SERVER_NAME: 'localhost' })
  app.urlBuildErrorHandlers.push(
    (error) => {
      throw error
    },
    (_error, endpoint) => (endpoint === 'broken' ? JSON.parse('{') : undefined),
    (_error, endpoint, { page }) => (endpoint === 'wiki' ? `https://wiki.test/${page}` : undefined),
  )
  expect(app.urlFor('wiki', { page: 'a' }, { anchor: 'b' })).toBe('https://wiki.test/a#b')
  expect(() => app.urlFor('other')).toThrow(BuildError)
  expect(() => app.urlFor('broken')).toThrow(SyntaxError)
})
