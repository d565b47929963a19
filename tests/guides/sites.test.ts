import { Ampoule, generatePasswordHash, renderTemplateString } from 'ampoule'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { fileTree } from '../support/file-tree.js'
import { importRecipe, readRecipe } from '../support/recipes.js'

beforeEach(() => void vi.stubEnv('SECRET_KEY', 'the secret key of the guides'))
afterEach(() => void vi.unstubAllEnvs().unstubAllGlobals())

describe('the guide to log-in', async () => {
  const passwordHash = await generatePasswordHash('secret')

  /** The guide's site, where Ada is an admin and Bob wrote post 1. */
  async function setUp() {
    const people = [
      { id: '1', name: 'Ada', roles: ['admin'], passwordHash },
      { id: '2', name: 'Bob', roles: [], passwordHash },
    ]
    const posts = new Map([[1, { id: 1, authorId: '2' }]])
    const find = async (id) => people.find((user) => user.id === id)
    vi.stubGlobal('users', { find, named: async (name) => people.find((user) => user.name === name) })
    vi.stubGlobal('posts', { find: (id) => posts.get(id), remove: (id) => posts.delete(id) })
    vi.stubGlobal('savePasswordHash', async (id, hash) =>
      Object.assign(await find(id), { passwordHash: hash }),
    )
    const files = { 'templates/login.html': await readRecipe('login.md', '## Logging in and out', 'jinja') }
    const { app, login } = await importRecipe('login.md', '## Logging in and out', fileTree(files))
    vi.stubGlobal('app', app).stubGlobal('login', login)
    await importRecipe('login.md', '## Roles and ownership')
    await importRecipe('login.md', "## Ending all of a user's sessions")
    const logIn = async (name) => {
      const client = app.testClient()
      await client.post('/login', { form: { name, password: 'secret' } })
      return client
    }
    return { stranger: app.testClient(), logIn, posts }
  }

  test('a stranger logs in, returns to the page, and logs out', async () => {
    const { stranger } = await setUp()
    const { location } = await stranger.get('/me')
    const send = (password) =>
      stranger.post(location, { form: { name: 'Ada', password }, followRedirects: true })
    expect((await send('wrong')).text).toContain('do not match')
    expect((await send('secret')).json).toEqual({ name: 'Ada' })
    expect((await stranger.get('/login')).text).toContain('logged in as Ada')
    await stranger.post('/logout')
    expect((await stranger.get('/me')).status).toBe(302)
  })

  test('only an admin reaches /admin, and only its author deletes a post', async () => {
    const { stranger, logIn, posts } = await setUp()
    const [ada, bob] = [await logIn('Ada'), await logIn('Bob')]
    const statuses = async (...responses) => (await Promise.all(responses)).map(({ status }) => status)
    expect(await statuses(stranger.get('/admin/'), bob.get('/admin/'), ada.get('/admin/'))).toEqual([
      302, 403, 200,
    ])
    expect(await statuses(ada.post('/posts/1/delete'), bob.post('/posts/2/delete'))).toEqual([403, 404])
    expect(posts.size).toBe(1)
    await bob.post('/posts/1/delete')
    expect(posts.size).toBe(0)
  })

  test("a new password logs the user's other clients out", async () => {
    const { logIn } = await setUp()
    const [here, there] = [await logIn('Ada'), await logIn('Ada')]
    await here.post('/password', { form: { password: 'another' } })
    expect([(await here.get('/me')).status, (await there.get('/me')).status]).toEqual([200, 302])
  })

  test('a bearer token passes the same guard', async () => {
    const app = new Ampoule(import.meta.url)
    app.secretKey = process.env.SECRET_KEY
    vi.stubGlobal('app', app).stubGlobal('findUser', async (name) => ({ name }))
    const { login } = await importRecipe('login.md', '## Bearer tokens')
    app.get('/me', { guards: [login.required] }, (_, request) => request.locals.user)
    const get = (token) => app.testClient().get('/me', { headers: { Authorization: `Bearer ${token}` } })
    expect((await get(app.signer('api').sign('Ada'))).json).toEqual({ name: 'Ada' })
    expect((await get('wrong')).status).toBe(401)
  })
})

describe('the guide to forms', () => {
  const [SIGN_UP, PROFILE] = ['## A sign-up form', '## Editing a record, with an upload']

  async function setUp() {
    const root = fileTree({
      'templates/sign-up.html': await readRecipe('forms.md', SIGN_UP, 'html'),
      'templates/profile.html': await readRecipe('forms.md', PROFILE, 'html'),
    })
    const { app } = await importRecipe('forms.md', SIGN_UP, root)
    const member = { name: 'Ada' }
    vi.stubGlobal('app', app).stubGlobal('member', member)
    await importRecipe('forms.md', PROFILE)
    return { client: app.testClient(), member }
  }

  test('an address signs up once', async () => {
    const { client } = await setUp()
    const form = { email: 'ada@example.org', password: 'twelve letters' }
    expect((await client.post('/sign-up', { form })).status).toBe(302)
    expect((await client.post('/sign-up', { form })).text).toContain('This address has an account.')
  })

  test('a profile is filled in, checks its photo, and serves it as an image', async () => {
    const { client, member } = await setUp()
    const send = (data, mimetype) =>
      client.post('/profile', {
        form: { name: 'Ada L.' },
        files: { photo: { data, mimetype, filename: 'a.html' } },
      })
    expect((await client.get('/profile')).text).toMatch(/value="Ada".*type="file"/s)
    expect((await send('text', 'text/html')).text).toContain('Use a JPEG.')
    expect((await send(Buffer.alloc(2_000_001), 'image/jpeg')).text).toContain('Use a photo under 2 MB.')
    expect(member).toEqual({ name: 'Ada' })

    await send('pixels', 'image/jpeg')
    await client.post('/profile', { form: { name: 'Ada K.' } })
    const photo = await client.get(`/photos/${member.photo}`)
    expect([member.name, photo.mimetype, photo.text]).toEqual(['Ada K.', 'image/jpeg', 'pixels'])
  })
})

describe('the guide to translations', () => {
  async function importApp(heading) {
    const root = fileTree({
      'translations/de/LC_MESSAGES/messages.po': await readRecipe(
        'translations.md',
        '## Adding a language',
        'po',
      ),
      'templates/welcome.txt': "{{ _('Hello, %(name)s!', name=user.name) }}",
    })
    return (await importRecipe('translations.md', heading, root)).app
  }

  test('views and templates answer in the language that the browser asks for', async () => {
    const app = await importApp('## Marking the messages')
    const template = await readRecipe('translations.md', '## Marking the messages', 'jinja')
    const values = { user: { name: 'Ada' }, posts: [1, 2], post: { created: '2024-03-05' } }
    app.get('/page', () => renderTemplateString(template, values))
    const client = app.testClient({ headers: { 'Accept-Language': 'de' } })
    expect((await client.get('/hello/Ada')).json).toEqual({ greeting: 'Hallo, Ada!', inbox: '3 Nachrichten' })
    expect((await client.get('/page')).text).toMatch(/lang="de".*Hallo, Ada!.*2 posts.*5\. März 2024/s)
  })

  test("a visitor's choice wins over the browser's", async () => {
    const client = (await importApp('## Letting visitors choose')).testClient({
      headers: { 'Accept-Language': 'en' },
    })
    expect((await client.get('/')).json).toEqual({ greeting: 'Hello, Ada!', languages: ['en', 'de'] })
    expect((await client.post('/language/fr')).status).toBe(404)
    expect((await client.post('/language/de', { followRedirects: true })).json.greeting).toBe('Hallo, Ada!')
  })

  test("a mail is written in its reader's language", async () => {
    const app = await importApp('## Marking the messages')
    const { welcomeMail } = await importRecipe('translations.md', '## Mail in another language')
    expect(app.appContext(() => welcomeMail({ name: 'Ada', locale: 'de' })).body).toBe('Hallo, Ada!')
  })
})
