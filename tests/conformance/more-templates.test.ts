import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { Ampoule, renderTemplate } from 'ampoule'
import { expect, test } from 'vitest'
import { fileTree } from '../support/file-tree.js'

// The answers are those of Jinja 3.1.6 under Flask 3.1.3, with its `do` and `i18n` extensions and no translations.
const { context, files, cases } = JSON.parse(
  readFileSync(new URL('more-templates.json', import.meta.url), 'utf8'),
)

for (const { kind, source, expect: expected } of cases) {
  test(kind, async () => {
    const templates = Object.entries({ ...files, 'case.html': source })
    const root = fileTree(Object.fromEntries(templates.map(([name, text]) => [`templates/${name}`, text])))
    const app = new Ampoule(pathToFileURL(join(root, 'app.js')).href)
    const render = () => renderTemplate('case.html', structuredClone(context))
    expect(await app.testRequestContext('/', {}, render)).toBe(expected)
  })
}
