import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { createApp } from '../../examples/blog/app.js'
import { insertPost } from '../../examples/blog/posts.js'
import { captureLog } from '../support/apps.js'
import { fileTree } from '../support/file-tree.js'

const PNG = Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex')
const password = 'correct horse'

function start(instancePath = join(fileTree(), 'instance')) {
  const app = createApp({ instancePath })
  onTestFinished(() => app.shutdown())
  const uploads = () =>
    readdirSync(instancePath, { recursive: true }).filter((name) => /^uploads./.test(name))
  return { app, log: captureLog(app), uploads }
}

async function logIn(app, username = 'ada') {
  const client = app.testClient()
  await client.post('/auth/register', { form: { username, password } })
  await client.post('/auth/login', { form: { username, password }, followRedirects: true })
  return client
}

const imageOf = (data, filename = 'a.png') => ({ image: { data, filename, mimetype: 'image/png' } })
const imageUrl = async (client) => /<img src="([^"]+)"/.exec((await client.get('/1')).text)?.[1]

describe('set-up', () => {
  test('posts and log-ins outlive a restart', async () => {
    const { app } = start()
    const client = await logIn(app)
    await client.post('/create', { form: { title: 'Kept' } })

    const later = start(app.instancePath).app.testClient()
    later.setCookie('session', client.getCookie('session').value)
    expect((await later.get('/1/update')).text).toContain('value="Kept"')
  })

  test('each instance has a secret key of its own, which only its owner can read', () => {
    const { app } = start()
    expect(app.secretKey).toMatch(/^[\da-f]{64}$/)
    expect(start().app.secretKey).not.toBe(app.secretKey)
    expect(statSync(join(app.instancePath, 'secret-key')).mode & 0o077).toBe(0)
  })

  test('the environment can give the secret key', () => {
    vi.stubEnv('AMPOULE_SECRET_KEY', 'from the environment')
    onTestFinished(() => void vi.unstubAllEnvs())
    expect(start().app.secretKey).toBe('from the environment')
  })

  test("static files don't depend on the session", async () => {
    const response = await start().app.testClient().get('/static/style.css')
    expect([response.status, response.headers.has('Vary')]).toEqual([200, false])
  })
})

describe('accounts', () => {
  test('register, log in and log out, each with a message that shows once', async () => {
    const { app } = start()
    const client = app.testClient()
    const send = async (url) =>
      (await client.post(url, { form: { username: 'ada', password }, followRedirects: true })).text
    expect(await send('/auth/register')).toContain('Your account is ready.')
    expect(await send('/auth/login')).toContain('Welcome, ada.')
    expect((await client.get('/')).text).not.toContain('Welcome')
    expect(await send('/auth/logout')).toContain('You are logged out.')
    expect((await client.get('/create')).location).toBe('/auth/login')
    expect(readFileSync(join(app.instancePath, 'blog.sqlite'), 'latin1')).not.toContain(password)
  })

  test('logging in asks the session store for a new id', async () => {
    const { app } = start()
    const client = await logIn(app)
    const save = vi.spyOn(app.sessionInterface, 'saveSession')
    await client.post('/auth/login', { form: { username: 'ada', password } })
    expect(save.mock.calls[0][1].needsNewId).toBe(true)
  })

  test.each([
    ['/auth/register', {}, 'A username is'],
    ['/auth/register', { username: 'ada\0x', password }, 'A username is'],
    ['/auth/register', { username: 'bob', password: 'short' }, 'at least 8 characters.'],
    ['/auth/register', { username: 'ADA', password }, 'The name ADA is taken.'],
    ['/auth/login', { username: 'ada', password: 'wrong' }, 'Wrong username or password.'],
    ['/auth/login', { username: "' OR 1=1 --", password }, 'Wrong username or password.'],
    ['/auth/login', { username: 'ada\0x', password }, 'Wrong username or password.'],
  ])('%s refuses %j', async (url, form, message) => {
    const { app } = start()
    await logIn(app)
    const response = await app.testClient().post(url, { form })
    expect([response.status, response.text]).toEqual([400, expect.stringContaining(message)])
  })

  test('of two registrations of one name at once, one is refused', async () => {
    const { app } = start()
    const register = () => app.testClient().post('/auth/register', { form: { username: 'ada', password } })
    const responses = await Promise.all([register(), register()])
    expect(responses.map(({ status }) => status).sort()).toEqual([302, 400])
  })
})

describe('posts', () => {
  test('are written, edited and deleted, and stay text', async () => {
    const client = await logIn(start().app)
    await client.post('/create', { form: { title: '<b>Hi</b>', body: '</textarea><script>' } })
    for (const url of ['/', '/1', '/1/update']) {
      const { text } = await client.get(url)
      expect(text).toContain('&lt;b&gt;Hi&lt;/b&gt;')
      expect(text).toContain('&lt;/textarea&gt;&lt;script&gt;')
    }
    const edited = await client.post('/1/update', { form: { title: 'Grüße 🌱' }, followRedirects: true })
    expect(edited.text).toContain('<h1>Grüße 🌱</h1>')
    expect((await client.post('/1/delete', { followRedirects: true })).text).toContain('is deleted.')
    expect((await client.get('/1')).status).toBe(404)
  })

  test.each([' ', 'x'.repeat(121), 'cut\0short'])(
    'the title %j is refused, and the text kept',
    async (title) => {
      const client = await logIn(start().app)
      const response = await client.post('/create', { form: { title, body: 'My long draft' } })
      expect([response.status, response.text]).toEqual([400, expect.stringContaining('>My long draft<')])
      expect((await client.get('/1')).status).toBe(404)
    },
  )

  test('only the author can change a post, and only from this site', async () => {
    const { app } = start()
    const [ada, bob] = [await logIn(app), await logIn(app, 'bob')]
    await ada.post('/create', { form: { title: 'Mine' } })
    const form = { title: 'Taken over' }
    for (const url of ['/1/update', '/1/delete']) {
      expect((await app.testClient().post(url, { form })).location).toBe('/auth/login')
      expect((await bob.post(url, { form })).status).toBe(403)
      expect((await ada.post(url, { form, headers: { 'Sec-Fetch-Site': 'cross-site' } })).status).toBe(403)
    }
    const { text } = await bob.get('/1')
    expect(text).toContain('<h1>Mine</h1>')
    expect(text).not.toContain('/1/update')
  })

  test('the index has ten to a page, newest first', async () => {
    const { app } = start()
    const client = await logIn(app)
    for (let n = 1; n <= 12; n++)
      app.appContext(() => insertPost(1, { title: `P${n}`, body: '', image: null }))
    const links = async (url) => (await client.get(url)).text.match(/(?<=>)P\d+|before=\d+/g)?.join(' ')
    expect(await links('/')).toBe('P12 P11 P10 P9 P8 P7 P6 P5 P4 P3 before=3')
    expect(await links('/?before=3')).toBe('P2 P1')
    expect(await links('/?before=x')).toBe(await links('/'))
  })
})

describe('images', () => {
  test.each([
    ['image/png', PNG],
    ['image/jpeg', Buffer.from('ffd8ffe000104a464946', 'hex')],
    ['image/gif', Buffer.from('GIF89a<script>alert(1)</script>')],
    ['image/webp', Buffer.from('RIFF\n\0\0\0WEBPVP8 ')],
  ])('%s is known by its content, whatever its name', async (mimetype, data) => {
    const client = await logIn(start().app)
    await client.post('/create', { form: { title: 'T' }, files: imageOf(data, '../page.html') })
    const response = await client.get(await imageUrl(client))
    expect([response.mimetype, response.data]).toEqual([mimetype, data])
    expect(response.headers.get('X-Content-Type-Options')).toBe('nosniff')
  })

  test.each(['<svg onload="alert(1)"/>', ''])('%j is no image, and is not kept', async (data) => {
    const { app, uploads } = start()
    const response = await (await logIn(app)).post('/create', { form: { title: 'T' }, files: imageOf(data) })
    expect([response.status, uploads()]).toEqual([400, []])
    expect(response.text).toContain('must be a PNG')
  })

  test('an edit keeps, replaces or removes the image, and no file is left behind', async () => {
    const { app, uploads } = start()
    const client = await logIn(app)
    const upload = { form: { title: 'T' }, files: imageOf(PNG) }
    await client.post('/create', upload)
    const first = await imageUrl(client)
    await client.post('/1/update', { form: { title: 'T' } })
    expect((await client.get(await imageUrl(client))).status).toBe(200)
    await client.post('/1/update', upload)
    expect([(await client.get(first)).status, uploads().length]).toEqual([404, 1])
    await client.post('/1/update', { form: { title: 'T', removeImage: 'on' } })
    expect([await imageUrl(client), uploads()]).toEqual([undefined, []])
    await client.post('/1/update', upload)
    await client.post('/1/delete')
    expect(uploads()).toEqual([])
  })

  test('the rest of the instance folder is out of reach', async () => {
    const client = await logIn(start().app)
    await client.post('/create', { form: { title: 'T' }, files: imageOf(PNG) })
    expect((await client.get('/uploads/..%2Fsecret-key')).status).toBe(404)
  })
})

describe('error pages', () => {
  test('404', async () => {
    const response = await start().app.testClient().get('/nowhere')
    expect([response.status, response.text]).toEqual([
      404,
      expect.stringContaining('<h1>Page not found</h1>'),
    ])
  })

  test('413, for an upload that is too large', async () => {
    const client = await logIn(start().app)
    const response = await client.post('/create', { files: imageOf(Buffer.alloc(8 * 1024 ** 2)) })
    expect([response.status, response.text]).toEqual([413, expect.stringContaining('That is too large')])
  })

  test('500, with the cause in the log and not on the page', async () => {
    const { app, log } = start()
    app.extensions.database.exec('DROP TABLE post')
    const response = await app.testClient().get('/')
    expect([response.status, response.text]).toEqual([500, expect.stringContaining('Something went wrong')])
    expect(response.text).not.toContain('no such table')
    expect(log.map(({ err }) => err.message)).toEqual([expect.stringContaining('no such table')])
  })
})
