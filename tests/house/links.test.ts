import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { fileTree } from '../support/file-tree.js'
import { anchorsIn, relativeLinksIn } from './markdown.js'
import { PAGES, ROOT } from './repository.js'

function brokenLinks(root, page) {
  const resolves = ({ target }) => {
    const [path, anchor] = decodeURIComponent(target).split('#')
    const file = path ? join(root, dirname(page), path) : join(root, page)
    if (!existsSync(file)) return false
    return !anchor || !file.endsWith('.md') || anchorsIn(readFileSync(file, 'utf8')).includes(anchor)
  }
  return relativeLinksIn(readFileSync(join(root, page), 'utf8'))
    .filter((link) => !resolves(link))
    .map(({ line, target }) => `${page}:${line}: ${target}`)
}

test.each(PAGES)('the links in %s lead to files and headings', (page) => {
  expect(brokenLinks(ROOT, page)).toEqual([])
})

test('a missing file or heading is reported by page and line', () => {
  const root = fileTree({
    'a.md': [
      '# Top',
      '[fine](#top) [`fine`](docs/b.md#the-appget-method-1) [far](https://example.com/x) `[code](none.md)`',
      '[no file](docs/c.md)',
      '[no heading](docs/b.md#comment)',
      '[label]: #bottom',
    ].join('\n'),
    'docs/b.md': '## The `app.get()` method\n## The `app.get()` method\n```sh\n# comment\n```\n',
  })
  expect(brokenLinks(root, 'a.md')).toEqual([
    'a.md:3: docs/c.md',
    'a.md:4: docs/b.md#comment',
    'a.md:5: #bottom',
  ])
})
