import { readFileSync } from 'node:fs'
import { serve } from 'ampoule'
import { expect, onTestFinished, test } from 'vitest'
import { createApp } from '../../examples/blog/app.js'
import { captureLog } from '../support/apps.js'
import { describeInBrowser, scrollsSideways } from '../support/browser.js'
import { fileTree } from '../support/file-tree.js'

async function listen(application) {
  const server = await serve(application, { port: 0 })
  onTestFinished(() => server.close())
  return server.url
}

async function startBlog() {
  const app = createApp({ instancePath: fileTree() })
  return { app, log: captureLog(app), url: await listen(app) }
}

async function submit(page, button, fields = {}) {
  for (const [label, value] of Object.entries(fields)) await page.getByLabel(label).fill(value)
  await Promise.all([page.waitForEvent('load'), page.getByRole('button', { name: button }).click()])
}

async function signUp(page, url) {
  await page.goto(`${url}/auth/register`)
  await submit(page, 'Create account', { Username: 'ada', Password: 'correct horse' })
  await submit(page, 'Log in', { Username: 'ada', Password: 'correct horse' })
}

const flashed = (page) => page.locator('.flash').allTextContents()

describeInBrowser('the blog in Chromium', (newPage) => {
  test('a visitor registers, posts with an image, edits, deletes and logs out', async () => {
    const { url, log } = await startBlog()
    const page = await newPage()
    await signUp(page, url)
    expect(await flashed(page)).toEqual(['Welcome, ada.'])

    await page.getByRole('link', { name: 'New post' }).click()
    const chooseImage = (buffer) =>
      page.getByLabel('Image').setInputFiles({ name: 'a.png', mimeType: 'image/png', buffer })
    await chooseImage(Buffer.from('<html>'))
    await submit(page, 'Publish', { Title: 'Tide <pools>', Text: 'First line\nSecond line' })
    expect(await flashed(page)).toEqual(['The image must be a PNG, JPEG, GIF or WebP file.'])
    await chooseImage(await page.screenshot({ clip: { x: 0, y: 0, width: 60, height: 40 } }))
    await submit(page, 'Publish')
    expect(await page.locator('article h2').textContent()).toBe('Tide <pools>')
    expect(await page.locator('article img').evaluate((image) => image.naturalWidth)).toBe(60)

    await page.getByRole('link', { name: 'Edit' }).click()
    await submit(page, 'Save', { Title: 'Rock pools' })
    expect(await page.title()).toBe('Rock pools · Field Notes')
    expect(await page.locator('.prose').innerText()).toBe('First line\nSecond line')
    expect(await page.locator('article img').count()).toBe(1)

    await page.getByRole('link', { name: 'Edit' }).click()
    await submit(page, 'Delete post')
    expect(await flashed(page)).toEqual(['“Rock pools” is deleted.'])
    await submit(page, 'Log out')
    await page.goto(`${url}/create`)
    expect(await flashed(page)).toEqual(['Please log in first.'])
    expect([page.problems, log]).toEqual([[], []])
  })

  test("a form on another origin can't post in the user's name", async () => {
    const { url } = await startBlog()
    const other = await listen((_environ, start) => {
      start(200, [['Content-Type', 'text/html']])
      return `<form method="post" action="${url}/create"><input name="title" value="Spam"><button>Go</button></form>`
    })
    const page = await newPage()
    await signUp(page, url)
    await page.goto(other)
    await submit(page, 'Go')
    expect(await page.title()).toContain('403')
    expect(await page.locator('h1').textContent()).toBe('Not allowed')
    expect((await page.goto(`${url}/1`)).status()).toBe(404)
  })

  test('a refused form comes back, and a log-in leads to the page that was wanted and is remembered', async () => {
    const { url } = await startBlog()
    const page = await newPage()
    await page.goto(`${url}/create`)
    await page.getByRole('link', { name: 'Make an account' }).click()
    await submit(page, 'Create account', {
      Username: 'ada l',
      Password: 'correct horse',
      Email: 'ada@example.test',
    })
    expect(await flashed(page)).toEqual(['A username is 1 to 30 of a-z, 0-9, - and _.'])
    const typed = await page.locator('main input').evaluateAll((inputs) => inputs.map(({ value }) => value))
    expect(typed).toEqual(['ada l', '', 'ada@example.test'])
    await expect.poll(() => page.locator(':focus').getAttribute('aria-invalid')).toBe('true')
    await submit(page, 'Create account', { Username: 'ada', Password: 'correct horse' })

    await page.getByLabel('Remember me').check()
    await submit(page, 'Log in', { Username: 'ada', Password: 'correct horse' })
    expect(page.url()).toBe(`${url}/create`)
    await page.context().clearCookies({ name: 'session' })
    await page.reload()
    expect(await page.locator('h1').textContent()).toBe('New post')
  })

  test('a user switches to German and resets the password, which logs another browser out', async () => {
    const { url, log } = await startBlog()
    const [other, page] = [await newPage(), await newPage()]
    await signUp(other, url)
    await other.getByRole('link', { name: 'ada' }).click()
    await submit(other, 'Save', { Email: 'ada@example.test', 'Current password': 'correct horse' })

    await page.goto(`${url}/auth/login`)
    await submit(page, 'Deutsch')
    await page.getByRole('link', { name: 'Passwort vergessen?' }).click()
    await submit(page, 'Link senden', { 'E-Mail': 'ada@example.test' })
    await page.goto(/^http\S+/m.exec(readFileSync(log[0].file, 'utf8'))[0])
    await submit(page, 'Speichern', { 'Neues Passwort': 'battery staple' })
    await submit(page, 'Anmelden', { Benutzername: 'ada', Passwort: 'battery staple' })
    expect(await flashed(page)).toEqual(['Willkommen, ada.'])
    await other.reload()
    expect(await flashed(other)).toEqual(['Please log in first.'])
    expect([page.problems, other.problems]).toEqual([[], []])
  })

  test('every page fits a phone, the error pages too', async () => {
    const { app, url } = await startBlog()
    const page = await newPage({ viewport: { width: 340, height: 640 } })
    await signUp(page, url)
    await page.goto(`${url}/create`)
    await submit(page, 'Publish', { Title: 'W'.repeat(120), Text: 'W'.repeat(500) })
    for (const path of ['/', '/1', '/1/update', '/auth/login', '/nowhere']) {
      await page.goto(url + path)
      expect(await scrollsSideways(page), path).toBe(false)
    }
    expect(await page.locator('h1').textContent()).toBe('Page not found')
    app.extensions.database.exec('DROP TABLE post')
    await page.goto(url)
    expect(await page.locator('h1').textContent()).toBe('Something went wrong')
  })
})
