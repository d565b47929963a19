import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { build, createServer } from 'vite'
import { expect, onTestFinished, test, vi } from 'vitest'
import { describeInBrowser } from '../support/browser.js'
import { fileTree } from '../support/file-tree.js'
import { importRecipe } from '../support/recipes.js'
import { listen } from '../support/transports.js'

const moduleShowing = (text) => `document.title = '${text}'\nimport.meta.hot.accept()\n`

const { default: config } = await importRecipe('vite.md', '## Set up Vite')
const { createApp } = await importRecipe('vite.md', '## Set up the app')

describeInBrowser('the guide to Vite', (newPage) => {
  test("reloads a module in place, through the app's port alone", async () => {
    const root = fileTree({ 'main.js': moduleShowing('before') })
    const vite = await createServer({
      ...config,
      root,
      configFile: false,
      logLevel: 'silent',
      server: { host: '127.0.0.1', port: 0 },
    })
    onTestFinished(() => vite.close())
    await vite.listen()
    vi.stubEnv('VITE_URL', `http://127.0.0.1:${vite.httpServer.address().port}`)
    onTestFinished(() => void vi.unstubAllEnvs())
    const site = await listen(createApp(root))

    const page = await newPage()
    // Vite's client would fall back to Vite's own port if the proxy failed.
    const ports = new Set()
    for (const event of ['request', 'websocket'])
      page.on(event, (each) => ports.add(new URL(each.url()).port))
    const connected = page.waitForEvent('console', (message) => message.text().includes('[vite] connected'))
    await Promise.all([page.goto(site.url), connected])
    expect(await page.title()).toBe('before')

    await page.evaluate('window.isSamePage = true')
    writeFileSync(join(root, 'main.js'), moduleShowing('after'))
    await page.waitForFunction("document.title === 'after'")
    expect([await page.evaluate('window.isSamePage'), [...ports]]).toEqual([true, [String(site.port)]])
  })

  test('serves the build with its styles and lazy chunks, for browsers to keep', async () => {
    const root = fileTree({
      'main.js': "import './main.css'\nimport('./lazy.js')",
      'main.css': 'body { margin: 7px }',
      'lazy.js': "document.title = 'built'",
    })
    await build({ ...config, root, configFile: false, logLevel: 'silent' })
    const site = await listen(createApp(root))

    const page = await newPage()
    const script = page.waitForResponse(/main-.*\.js$/)
    await page.goto(site.url)
    await page.waitForFunction("document.title === 'built'")
    expect(await page.evaluate('getComputedStyle(document.body).margin')).toBe('7px')
    expect((await script).headers()['cache-control']).toContain('max-age=31536000')
    expect((await fetch(`${site.url}/assets/.vite/manifest.json`)).status).toBe(404)
  })
})
