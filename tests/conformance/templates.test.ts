import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { Ampoule, renderTemplate } from 'ampoule'
import { expect, test } from 'vitest'
import { fileTree } from '../support/file-tree.js'

const { context, files, cases } = JSON.parse(readFileSync(new URL('templates.json', import.meta.url), 'utf8'))

for (const { source, expect: expected } of cases) {
  test(`renders ${source}`, async () => {
    const templates = Object.entries({ ...files, 'case.html': source })
    const root = fileTree(Object.fromEntries(templates.map(([name, text]) => [`templates/${name}`, text])))
    const app = new Ampoule(pathToFileURL(join(root, 'app.js')).href)
    expect(await app.testRequestContext('/', {}, () => renderTemplate('case.html', context))).toBe(expected)
  })
}
