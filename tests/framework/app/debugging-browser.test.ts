import { dispatcher, NotFound } from '@ampoule/toolkit'
import { debugApp, g, renderTemplateString, serve } from 'ampoule'
import { expect, onTestFinished, test } from 'vitest'
import { createApp } from '../../support/apps.js'
import { describeInBrowser, scrollsSideways } from '../../support/browser.js'
import { PIN } from '../../support/debugger.js'

async function start() {
  const { app } = createApp({ DEBUG: true })
  app.get('/<name>', ({ name }) => {
    g.name = name
    throw new Error(`No such person: ${name}`, { cause: new RangeError('Out of people') })
  })
  app.get('/page', () => renderTemplateString('<p>\n{{ user.name.first }}</p>'))
  const mounts = { '/people': debugApp(app, { pin: PIN, pinLogging: false }) }
  const server = await serve(dispatcher(new NotFound(), mounts), { port: 0 })
  onTestFinished(() => server.close())
  return { server, url: `${server.url}/people` }
}

async function enterPin(page, pin) {
  await page.getByLabel('Enter the PIN').fill(pin)
  await Promise.all([page.waitForResponse(/__debugger__/), page.keyboard.press('Enter')])
}

async function run(page, code) {
  await page.getByLabel('Code').fill(code)
  await page.keyboard.press('Enter')
  await page.locator('.pending').waitFor({ state: 'detached' })
  return page.locator('#output pre').last().textContent()
}

const notice = (page) => expect.poll(() => page.getByRole('alert').textContent())

describeInBrowser('the debugger in Chromium', (newPage) => {
  test('the page shows the line and the cause, unfolds, fits a phone and loads nothing else', async () => {
    const { url } = await start()
    const page = await newPage({ viewport: { width: 340, height: 640 }, colorScheme: 'dark' })
    const requests = []
    page.on('request', (request) => requests.push(request.url()))
    await page.goto(`${url}/${encodeURIComponent(`<img src=x>${'W'.repeat(80)}`)}`)
    expect(await page.locator('.message').first().textContent()).toContain('No such person: <img src=x>')
    expect(await page.locator('.failing').first().innerText()).toContain('throw new Error(')
    expect(await page.locator('.error h2').textContent()).toBe('Caused by RangeError')

    const libraryFrame = page.locator('.frame.library').first()
    expect(await libraryFrame.isVisible()).toBe(false)
    await page.locator('.fold > summary').first().click()
    expect(await libraryFrame.isVisible()).toBe(true)
    expect([await scrollsSideways(page), requests.length, page.problems]).toEqual([false, 1, []])

    await page.goto(`${url}/page`)
    expect(await page.locator('.template .failing').innerText()).toContain('{{ user.name.first }}</p>')
  })

  test('the console opens with the PIN, evaluates, recalls, and stays open for the next error', async () => {
    const { url, server } = await start()
    const page = await newPage()
    await page.goto(`${url}/ada?x=1#top`)
    expect(await page.getByLabel('Code').isVisible()).toBe(false)
    await enterPin(page, '000')
    await notice(page).toBe('That is not the PIN.')
    await enterPin(page, PIN)
    expect(await run(page, 'await Promise.resolve("<b>" + g.name)')).toBe("'<b>ada'")
    expect(await run(page, 'nothing')).toBe('Uncaught ReferenceError: nothing is not defined')
    await page.keyboard.press('ArrowUp')
    expect(await page.getByLabel('Code').inputValue()).toBe('nothing')

    await page.goto(`${url}/bob`)
    expect(await run(page, 'request.path')).toBe("'/bob'")
    expect([await page.context().cookies(), page.problems]).toEqual([[], []])
    await server.close()
    await run(page, '1')
    await notice(page).toContain('did not answer')
  })

  test('wrong PINs lock the console', async () => {
    const page = await newPage()
    await page.goto(`${(await start()).url}/ada`)
    for (const pin of [...'0123456789', PIN]) {
      await enterPin(page, pin)
      await expect.poll(() => page.getByLabel('Enter the PIN').inputValue()).toBe('')
    }
    await notice(page).toContain('locked until the server restarts')
    expect(await page.getByLabel('Code').isVisible()).toBe(false)
  })
})
