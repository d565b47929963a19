import { accessSync, constants } from 'node:fs'
import { delimiter, join, resolve } from 'node:path'
import { afterAll, beforeAll, describe, onTestFinished } from 'vitest'
import { skipOrFail } from './missing.js'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable']
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
]

/** The browser that the CHROMIUM variable names, by path or by command; without it, the first on PATH. */
export function findChromium({ CHROMIUM, PATH = '' } = process.env) {
  const folders = PATH.split(delimiter).filter(Boolean)
  return (CHROMIUM ? [CHROMIUM] : NAMES)
    .flatMap((name) => (/[\\/]/.test(name) ? resolve(name) : folders.map((folder) => join(folder, name))))
    .find(isExecutable)
}

/**
 * `describe` for tests in real Chromium. Without one they are skipped and say so, but in CI they fail.
 * `declareTests` gets `newPage(options)`: a page with its own cookies, until the test ends. Its `problems` lists
 * the script errors and the breaches of a content security policy so far.
 */
export function describeInBrowser(name, declareTests) {
  const executablePath = findChromium()
  if (executablePath === undefined)
    return skipOrFail(name, 'Chromium was not found. Put it on PATH, or set CHROMIUM to its path.')
  describe(name, { timeout: 120_000 }, () => {
    let browser: import('playwright-core').Browser
    beforeAll(async () => {
      const { chromium } = await import('playwright-core')
      browser = await chromium.launch({ executablePath, args: FLAGS })
    })
    afterAll(() => browser?.close())
    declareTests(async (options = {}) => {
      const context = await browser.newContext(options)
      onTestFinished(() => context.close())
      const page = await context.newPage()
      const problems = []
      page.on('pageerror', (error) => problems.push(error.message))
      page.on('console', (message) => {
        if (message.text().includes('Content Security Policy')) problems.push(message.text())
      })
      return Object.assign(page, { problems })
    })
  })
}

/** Whether the page is wider than its window. */
export function scrollsSideways(page) {
  return page.evaluate('document.documentElement.scrollWidth > innerWidth')
}

function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK)
    return true
  } catch {
    return false
  }
}
