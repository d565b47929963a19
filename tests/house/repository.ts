import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { API } from 'typescript/sync'

/** The root of the checkout. */
export const ROOT = fileURLToPath(new URL('../..', import.meta.url))

/** The text of a file, by its path from the root. */
export const read = (path) => readFileSync(join(ROOT, path), 'utf8')

/** The package.json of a folder, by its path from the root. */
export const manifest = (folder) => JSON.parse(read(join(folder, 'package.json')))

/** The README and the pages of the manual, by their paths from the root. */
export const PAGES = [
  'README.md',
  'CHANGELOG.md',
  ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`),
].filter((page) => page.endsWith('.md') && existsSync(join(ROOT, page)))

/** Each name that users can import, with its built declaration file. */
export const ENTRY_POINTS = ['packages/toolkit', 'packages/framework'].flatMap((folder) => {
  const { name, exports } = manifest(folder)
  return Object.entries(exports)
    .filter(([, target]) => target.types)
    .map(([subpath, { types }]) => ({ name: name + subpath.slice(1), types: join(ROOT, folder, types) }))
})

/** Gives `use` a program of `files`. The packages' names lead to their build, as they do for users. */
export function withProgram(files, use) {
  const api = new API({ cwd: ROOT })
  try {
    const { options } = api.parseConfigFile(join(ROOT, 'tsconfig.json'))
    const paths = Object.fromEntries(
      ENTRY_POINTS.filter(({ name }) => name.startsWith('@')).map(({ name, types }) => [name, [types]]),
    )
    return use(api.createProgram(files, { ...options, paths, noUnusedLocals: false }))
  } finally {
    api.close()
  }
}
