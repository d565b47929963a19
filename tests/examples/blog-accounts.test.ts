import { once } from 'node:events'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { SMTPServer } from 'smtp-server'
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { createApp } from '../../examples/blog/app.js'
import { captureLog } from '../support/apps.js'
import { fileTree } from '../support/file-tree.js'

const ADA = { username: 'ada', password: 'correct horse', email: 'ada@example.test' }
const NEW_PASSWORD = { password: 'battery staple' }

afterEach(() => {
  vi.useRealTimers()
  vi.unstubAllEnvs()
})

async function start() {
  const app = createApp({ instancePath: fileTree() })
  onTestFinished(() => app.shutdown())
  const log = captureLog(app)
  const post = (url, form, options) => app.testClient().post(url, { form, ...options })
  const logIn = async (form = ADA) => {
    const client = app.testClient()
    await client.post('/auth/login', { form })
    return client
  }
  const lastMail = () => readFileSync(log.at(-1).file, 'utf8')
  const askForLink = async () => {
    await post('/auth/forgot', { email: ADA.email })
    return /^http:\/\/localhost(\/auth\/reset\/\S+)$/m.exec(lastMail())[1]
  }
  await post('/auth/register', ADA)
  return { app, log, post, logIn, lastMail, askForLink }
}

const isLoggedIn = async (client) => (await client.get('/create')).status === 200

describe('logging in', () => {
  test('leads back to the page that was wanted, once', async () => {
    const client = (await start()).app.testClient()
    await client.get('/create')
    expect((await client.post('/auth/login', { form: ADA })).location).toBe('/create')
    expect((await client.post('/auth/login', { form: ADA })).location).toBe('/')
  })

  test('follows ?next= only on this site', async () => {
    const { post } = await start()
    expect((await post('/auth/login?next=/auth/account', ADA)).location).toBe('/auth/account')
    expect((await post('/auth/login?next=//elsewhere.test', ADA)).location).toBe('/')
  })
})

describe('a password reset', () => {
  test('sets the password, and ends sessions and remembered log-ins', async () => {
    const { post, logIn, askForLink } = await start()
    const clients = [await logIn(), await logIn({ ...ADA, remember: 'on' })]
    clients[1].deleteCookie('session')
    expect(await Promise.all(clients.map(isLoggedIn))).toEqual([true, true])
    clients[1].deleteCookie('session')

    expect((await post(await askForLink(), NEW_PASSWORD)).location).toBe('/auth/login')
    expect(await Promise.all(clients.map(isLoggedIn))).toEqual([false, false])
    expect(await isLoggedIn(await logIn())).toBe(false)
    expect(await isLoggedIn(await logIn({ ...ADA, ...NEW_PASSWORD }))).toBe(true)
  })

  test('works once, even for two requests at once, and a visit or a refused form does not use it up', async () => {
    const { app, post, askForLink } = await start()
    const link = await askForLink()
    expect((await app.testClient().get(link)).status).toBe(200)
    expect((await post(link, { password: 'short' })).status).toBe(400)
    const both = await Promise.all([post(link, NEW_PASSWORD), post(link, NEW_PASSWORD)])
    expect(both.map(({ location }) => location).sort()).toEqual(['/auth/forgot', '/auth/login'])
    expect((await app.testClient().get(link, { followRedirects: true })).text).toContain('has been used')
  })

  test('refuses a link that is cut short or over an hour old', async () => {
    const { post, askForLink } = await start()
    const link = await askForLink()
    expect((await post(link.slice(0, -5), NEW_PASSWORD)).location).toBe('/auth/forgot')
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 3602_000 })
    expect((await post(link, NEW_PASSWORD)).location).toBe('/auth/forgot')
  })

  test('a change of address needs the password, and ends the links to the old address', async () => {
    const { app, logIn, askForLink } = await start()
    const [client, link] = [await logIn(), await askForLink()]
    const change = (password) =>
      client.post('/auth/account', { form: { email: 'new@example.test', password } })
    expect((await change('wrong')).status).toBe(400)
    expect((await app.testClient().get(link)).status).toBe(200)
    expect((await change(ADA.password)).status).toBe(302)
    expect((await app.testClient().get(link)).location).toBe('/auth/forgot')
  })

  test('an unknown address gets the same page, and no mail', async () => {
    const { app, post } = await start()
    const ask = async (email) => (await post('/auth/forgot', { email }, { followRedirects: true })).text
    const folder = join(app.instancePath, 'mail')
    const unknown = await ask('nobody@example.test')
    expect(existsSync(folder)).toBe(false)
    expect(await ask('ADA@example.test')).toBe(unknown)
    expect(readdirSync(folder)).toHaveLength(1)
  })

  test('goes to the mail server if there is one, and a refusal is logged', async () => {
    const mails = []
    const smtp = new SMTPServer({
      disabledCommands: ['AUTH', 'STARTTLS'],
      disableReverseLookup: true,
      onData: async (stream, _, done) => {
        mails.push((await text(stream)).replaceAll('=\r\n', ''))
        done(mails.length > 1 ? new Error('Mailbox full') : null)
      },
    })
    await once(smtp.listen(0, '127.0.0.1'), 'listening')
    onTestFinished(() => new Promise((resolve) => smtp.close(resolve)))
    vi.stubEnv('AMPOULE_MAIL_URL', `smtp://127.0.0.1:${smtp.server.address().port}`)
    vi.stubEnv('AMPOULE_MAIL_FROM', 'blog@example.test')
    await expect(start()).rejects.toThrow('TRUSTED_HOSTS')
    vi.stubEnv('AMPOULE_TRUSTED_HOSTS', 'localhost')

    const { app, log, post } = await start()
    await post('/auth/forgot', ADA)
    await expect
      .poll(() => mails)
      .toEqual([expect.stringMatching(/To: ada@example.test.*localhost\/auth\/reset\//s)])
    expect((await post('/auth/forgot', ADA)).status).toBe(302)
    await expect
      .poll(() => log.map(({ err }) => err.message))
      .toEqual([expect.stringContaining('Mailbox full')])
    expect(existsSync(join(app.instancePath, 'mail'))).toBe(false)
  })
})

describe('languages', () => {
  const headers = { 'Accept-Language': 'de-AT' }

  test("the browser's language reaches pages, a schema's messages and mail", async () => {
    const { post, lastMail } = await start()
    const response = await post('/auth/register', { username: 'bob', password: 'short' }, { headers })
    expect(response.text).toContain('Ein Passwort braucht mindestens 8 Zeichen.')
    expect(response.headers.get('Vary').split(', ').sort()).toEqual(['Accept-Language', 'Cookie'])
    await post('/auth/forgot', ADA, { headers })
    expect(lastMail()).toContain('Subject: Passwort zurücksetzen\n\nHallo ada,')
  })

  test('a choice beats the browser, and outlives a log-out', async () => {
    const client = await (await start()).logIn()
    expect((await client.post('/language', { form: { language: 'xx' } })).status).toBe(400)
    await client.post('/language', { form: { language: 'en' } })
    await client.post('/auth/logout')
    expect((await client.get('/', { headers })).text).toContain('<html lang="en">')
  })

  test('the German catalogue has every message, and no others', async () => {
    const { app } = await start()
    const template = join(app.instancePath, 'messages.pot')
    await app.testCliRunner().invoke(['i18n', 'extract', '--output', template])
    const read = (file) => readFileSync(file, 'utf8').replaceAll('"\n"', '')
    const messages = (catalogue) => catalogue.match(/^msgid .*/gm).sort()
    const german = read(join(app.rootPath, 'translations/de/LC_MESSAGES/messages.po'))
    expect(messages(german)).toEqual(messages(read(template)))
    expect(german).not.toMatch(/^msgstr ""$|fuzzy/m)
  })
})
