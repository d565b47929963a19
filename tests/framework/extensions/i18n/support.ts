import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { Ampoule } from 'ampoule'
import { I18n } from 'ampoule/i18n'
import { fileTree } from '../../../support/file-tree.js'

/** What Babel answered. fixtures/record.py records it, and writes the catalogues beside it. */
export const BABEL = JSON.parse(readFileSync(new URL('fixtures/answers.json', import.meta.url), 'utf8'))

/** An app with the catalogues that Babel wrote. */
export function babelApp(options = {}) {
  const app = new Ampoule(import.meta.url)
  app.config.TESTING = true
  new I18n(app, { folder: 'fixtures/translations', ...options })
  return app
}

/** An app in a temporary folder that holds `files`. */
export function appWith(files, options = {}) {
  const app = new Ampoule(pathToFileURL(join(fileTree(files), 'app.js')).href)
  new I18n(app, options)
  return app
}

/** Where a locale's catalogue is. */
export const catalogPath = (locale) => `translations/${locale}/LC_MESSAGES/messages.po`

/** The two lines of a catalogue's header, with these fields. */
export const header = (fields) => `msgid ""\nmsgstr "${fields}\\n"\n`
