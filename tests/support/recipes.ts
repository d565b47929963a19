import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

// Inside the checkout, so that a recipe can import the packages.
const cache = fileURLToPath(new URL('../../.cache', import.meta.url))

/** The first block of code in `language` after `heading` in a page of the manual. */
export async function readRecipe(page, heading, language) {
  const text = await readFile(new URL(`../../docs/${page}`, import.meta.url), 'utf8')
  return text.split(`\n${heading}\n`)[1].split(`\`\`\`${language}\n`)[1].split('```')[0]
}

/**
 * Runs the first TypeScript block after `heading` in a page of the manual, and gives its exports.
 * With `root`, an app that it makes has that folder, for its templates and other files.
 */
export async function importRecipe(page, heading, root?) {
  let code = await readRecipe(page, heading, 'ts')
  if (root) code = code.replace('import.meta.url', JSON.stringify(root))
  await mkdir(cache, { recursive: true })
  const folder = await mkdtemp(join(cache, 'recipe-'))
  try {
    await writeFile(join(folder, 'recipe.ts'), code)
    return await import(join(folder, 'recipe.ts'))
  } finally {
    await rm(folder, { recursive: true })
  }
}
