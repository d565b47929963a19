import { g, hasRequestContext, request, session } from 'ampoule'
import { describe, expect, test } from 'vitest'
import { makeSite } from '../sessions/site.js'

const mounted = { SERVER_NAME: 'shop.test:8443', APPLICATION_ROOT: '/app', PREFERRED_URL_SCHEME: 'https' }

test('the base URL comes from the config, unless it is given', async () => {
  const { app } = makeSite(mounted)
  app.get('/here', () => `${request.url} ${request.path}`)
  expect((await app.testClient().get('/here')).text).toBe('https://shop.test:8443/app/here /here')
  const client = app.testClient({ baseUrl: 'http://shop.test:8443/x' })
  expect((await client.get('/here')).text).toBe('http://shop.test:8443/x/here /here')
})

describe('sessionTransaction', () => {
  test.each([{}, mounted])(
    'writes what the next request reads, and reads what the last wrote (%j)',
    async (config) => {
      const client = makeSite(config).app.testClient()
      await client.sessionTransaction(async (opened) => {
        await Promise.resolve()
        opened.set('user', 'ada')
      })
      expect((await client.get('/who')).json.user).toBe('ada')
      await client.get('/login/bob')
      expect(await client.sessionTransaction((opened) => opened.get('user'))).toBe('bob')
    },
  )

  test('takes the URL and headers that a cookie needs', async () => {
    const client = makeSite({ SESSION_COOKIE_PATH: '/who' }).app.testClient()
    const where = { url: '/who', headers: { Host: 'other.test' } }
    await client.sessionTransaction((opened) => opened.set('user', 'ada'), where)
    expect(await client.sessionTransaction((opened) => opened.get('user'), where)).toBe('ada')
    expect(await client.sessionTransaction((opened) => opened.get('user'))).toBeUndefined()
  })

  test('saves nothing if the callback throws', async () => {
    const client = makeSite().app.testClient()
    const failing = client.sessionTransaction((opened) => {
      opened.set('user', 'ada')
      throw new Error('stop')
    })
    await expect(failing).rejects.toThrow('stop')
    expect(client.getCookie('session')).toBeUndefined()
  })

  test('needs cookies and a secret key', async () => {
    const edit = (opened) => opened.set('a', 1)
    await expect(makeSite().app.testClient({ useCookies: false }).sessionTransaction(edit)).rejects.toThrow(
      'useCookies',
    )
    await expect(
      makeSite({ SECRET_KEY: undefined }).app.testClient().sessionTransaction(edit),
    ).rejects.toThrow('SECRET_KEY')
  })
})

describe('withLastContext', () => {
  test('shows request, session and g after teardown, across awaits, and only inside the callback', async () => {
    const { app } = makeSite()
    let teardowns = 0
    app.teardownRequest(() => {
      g.teardowns = ++teardowns
    })
    const client = app.testClient()
    await client.get('/plain')
    await client.get('/login/ada?x=1')
    const seen = await client.withLastContext(async () => {
      await Promise.resolve()
      return [request.args.get('x'), session.get('user'), g.teardowns]
    })
    expect([seen, teardowns, hasRequestContext()]).toEqual([['1', 'ada', 2], 2, false])
  })

  test('shows a session that the request never opened', async () => {
    const client = makeSite().app.testClient()
    await client.get('/login/ada')
    await client.get('/plain')
    expect(client.withLastContext(() => session.get('user'))).toBe('ada')
  })

  test('needs a request first', () => {
    expect(() =>
      makeSite()
        .app.testClient()
        .withLastContext(() => {}),
    ).toThrow('send a request')
  })
})
