import { readFileSync } from 'node:fs'
import { decodeText, safeJoin } from '@ampoule/toolkit'
import type { TemplateOrigin } from './errors.js'

/** The codes that mean no file has this name, as opposed to a file that can't be read. */
const NO_SUCH_FILE = ['ENOENT', 'ENOTDIR', 'EISDIR', 'ENAMETOOLONG']

/** Reads the template `name` from the first folder that has it. No name reaches outside the folders. */
export function readTemplate(folders: readonly string[], name: string): TemplateOrigin | undefined {
  const segments = name.split('/').filter((segment) => segment !== '' && segment !== '.')
  if (segments.includes('..') || name.includes('\0')) return undefined
  for (const folder of folders) {
    const filename = safeJoin(folder, segments.join('/'))
    if (filename === undefined) continue
    try {
      return { name, filename, source: decodeText(readFileSync(filename)) }
    } catch (error) {
      if (!NO_SUCH_FILE.includes((error as NodeJS.ErrnoException).code ?? '')) throw error
    }
  }
  return undefined
}
