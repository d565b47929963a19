import { expect, test } from 'vitest'
import { ENTRY_POINTS, PAGES, read } from './repository.js'

const manual = PAGES.filter((page) => page.startsWith('docs/')).map(read)
const words = new Set(manual.join('\n').match(/[\w$]+/g))

test.each(ENTRY_POINTS.map(({ name }) => name))(
  'the manual names every run-time export of %s',
  async (name) => {
    const exported = Object.keys(await import(name))
    expect(exported).not.toEqual([])
    expect(exported.filter((word) => !words.has(word))).toEqual([])
  },
)
