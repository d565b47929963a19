import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { flattenDiagnosticMessage } from 'typescript/sync'
import { expect, onTestFinished, test } from 'vitest'
import { filesIn, samplesIn } from './markdown.js'
import { PAGES, ROOT, read, withProgram } from './repository.js'

/** The type errors in the samples of `pages`, which holds each page's text by its name. */
function typeErrors(pages) {
  // Inside the checkout, where the packages that samples import are installed.
  mkdirSync(join(ROOT, '.cache'), { recursive: true })
  const folder = mkdtempSync(join(ROOT, '.cache/samples-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))

  const samples = Object.entries(pages)
    .flatMap(([page, text]) => samplesIn(text).map((sample) => ({ page, ...sample })))
    .map((sample, index) => ({ ...sample, file: join(folder, `${index}.mts`) }))
  for (const { file, code } of samples) writeFileSync(file, code)

  return [...new Set(samples.map(programOf))].flatMap((key) => {
    const group = samples.filter((sample) => programOf(sample) === key)
    return withProgram(
      group.map(({ file }) => file),
      (program) => group.flatMap((sample) => errorsIn(program, sample)),
    )
  })
}

/** An augmentation reaches a whole program, so samples share one only if they bring the same augmentations. */
function programOf({ code, file }) {
  if (/declare (module|global)/.test(code)) return file
  return [...new Set(code.match(/'ampoule\/(?!toolkit)[^']+'/g))].sort().join()
}

function errorsIn(program, { file, page, line }) {
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
    (error) => `${page}:${line + error.startPosition.line}: ${flattenDiagnosticMessage(error, '\n')}`,
  )
}

test('every sample in the README and the manual type-checks as a module of its own', () => {
  const pages = Object.fromEntries(PAGES.map((page) => [page, read(page)]))
  expect(Object.values(pages).flatMap(samplesIn).length).toBeGreaterThan(0)
  expect(typeErrors(pages)).toEqual([])
}, 180_000)

test('only the tutorial has named files, which its own test type-checks as a project', () => {
  expect(PAGES.filter((page) => Object.keys(filesIn(read(page))).length > 0)).toEqual(['docs/tutorial.md'])
})

test('a wrong sample is reported by page and line, and samples do not see each other', () => {
  const block = (code) => `\`\`\`ts\n${code}\n\`\`\`\n`
  const augmenting = (type) =>
    block(`import { g } from 'ampoule'
declare module 'ampoule' { interface Globals { user: ${type} } }
const user: ${type} = g.user`)
  const errors = typeErrors({
    'a.md': augmenting('string') + augmenting('number') + block('const shared = 1'),
    'b.md': `# Title\n\n${block('\nshared')}${block("import { g } from 'ampoule'\nconst user: string = g.user")}`,
  })
  expect(errors).toEqual(["b.md:5: Cannot find name 'shared'.", expect.stringMatching(/^b\.md:9: /)])
}, 60_000)
