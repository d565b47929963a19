import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/** Makes a temporary folder that is removed when the process ends, by Ctrl-C too. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'ampoule-benchmark-'))
  process.on('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }))
  process.on('SIGINT', () => process.exit(130)).on('SIGTERM', () => process.exit(143))
  return folder
}
