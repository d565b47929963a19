import { randomBytes } from 'node:crypto'
import { existsSync, linkSync, mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Ampoule, type AmpouleOptions, makeResponse, renderTemplate } from 'ampoule'
import { Forms } from 'ampoule/forms'
import { csrfProtect } from 'ampoule/toolkit'
import { auth, login } from './auth.js'
import { blog } from './blog.js'
import { initDatabase } from './database.js'
import { i18n, languages } from './languages.js'
import { checkMailConfig } from './mail.js'
import { passwordReset } from './password-reset.js'

/** Makes the blog. `ampoule run` calls it with no options; tests give each app an `instancePath` of its own. */
export function createApp(options: AmpouleOptions = {}): Ampoule {
  const app = new Ampoule(import.meta.url, options)
  mkdirSync(app.instancePath, { recursive: true })

  app.config.MAX_CONTENT_LENGTH = 8 * 1024 ** 2
  app.config.fromPrefixedEnv() // such as AMPOULE_SESSION_COOKIE_SECURE=true
  app.config.SECRET_KEY ??= loadSecretKey(app)
  checkMailConfig(app)

  initDatabase(app)
  new Forms(app)
  login.initApp(app)
  i18n.initApp(app)
  for (const blueprint of [auth, passwordReset, languages, blog]) app.registerBlueprint(blueprint)

  for (const status of [403, 404, 413, 500]) {
    app.errorHandler(status, () => makeResponse(renderTemplate(`errors/${status}.html`), status))
  }
  app.afterRequest((response) => {
    response.headers.set('Content-Security-Policy', "default-src 'self'; frame-ancestors 'none'")
    response.headers.set('X-Content-Type-Options', 'nosniff')
    response.headers.set('Referrer-Policy', 'same-origin') // a reset link is a secret
  })
  app.wsgiApp = csrfProtect(app.wsgiApp)
  return app
}

/** Made on the first run and then kept, so that a restart logs nobody out. */
function loadSecretKey(app: Ampoule): string {
  const file = join(app.instancePath, 'secret-key')
  if (!existsSync(file)) createOnce(file, randomBytes(32).toString('hex'))
  return app.openInstanceResource('secret-key', 'utf8')
}

/** Workers start together. A link appears whole and never replaces a file, so all of them read the first one's. */
function createOnce(file: string, text: string): void {
  const draft = `${file}.${crypto.randomUUID()}`
  writeFileSync(draft, text, { mode: 0o600 })
  try {
    linkSync(draft, file)
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error
  } finally {
    rmSync(draft)
  }
}
