import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { onTestFinished, vi } from 'vitest'

/** A temporary folder that holds `files`, by relative path, until the test ends. */
export function fileTree(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'ampoule-')))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), content)
  }
  return folder
}

/** The files under `folder` that this process has open. */
export function openFilesIn(folder) {
  return readdirSync('/proc/self/fd')
    .map((descriptor) => {
      try {
        return readlinkSync(`/proc/self/fd/${descriptor}`)
      } catch {
        return ''
      }
    })
    .filter((path) => path.startsWith(folder))
}

/** Puts the clock a minute ahead until the test ends, so that new files are old enough for a `FileCache`. */
export function ageFiles() {
  const now = Date.now
  const spy = vi.spyOn(Date, 'now').mockImplementation(() => now() + 60_000)
  onTestFinished(() => spy.mockRestore())
}
