import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { flattenDiagnosticMessage } from 'typescript/sync'
import { onTestFinished } from 'vitest'
import { ROOT, withProgram } from '../house/repository.js'

/** A folder that holds `files` until the test ends. It is inside the repository, so that they can import its packages. */
export function sourceFolder(files) {
  mkdirSync(join(ROOT, '.cache'), { recursive: true })
  const folder = mkdtempSync(join(ROOT, '.cache/sources-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text)
  return folder
}

/** The compiler's errors in `file`, an `.mts`, each with its line, counted from 1, and its whole message. */
export function typeErrorsIn(file) {
  return withProgram([file], (program) =>
    [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map((error) => ({
      line: error.startPosition.line + 1,
      message: flattenDiagnosticMessage(error, '\n'),
    })),
  )
}
