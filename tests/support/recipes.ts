import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

// Inside the checkout, so that a recipe can import the packages.
const cache = fileURLToPath(new URL('../../.cache', import.meta.url))

/** Runs the first TypeScript block after `heading` in a page of the manual, and gives its exports. */
export async function importRecipe(page, heading) {
  const text = await readFile(new URL(`../../docs/${page}`, import.meta.url), 'utf8')
  const [, code] = text.split(`\n${heading}\n`)[1].match(/```ts\n(.*?)```/s)
  await mkdir(cache, { recursive: true })
  const folder = await mkdtemp(join(cache, 'recipe-'))
  try {
    await writeFile(join(folder, 'recipe.ts'), code)
    return await import(join(folder, 'recipe.ts'))
  } finally {
    await rm(folder, { recursive: true })
  }
}
