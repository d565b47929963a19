import { randomBytes } from 'node:crypto'
import { mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'

const SETTLED_MILLISECONDS = 3000

/** The static file: 10 KiB. */
export const STYLESHEET = Array.from({ length: 400 }, (_, n) => `.column-${n} { width: ${n}px }\n`)
  .join('')
  .slice(0, 10 * 1024)

/** The uploaded file: 20 MB that look like a photo or an archive to a parser. */
export const UPLOAD = randomBytes(20_000_000)

/** Fills the servers' folder. */
export function createFiles(folder) {
  for (const name of ['static', 'uploads']) mkdirSync(join(folder, name))
  writeFileSync(join(folder, 'static/site.css'), STYLESHEET)
}

/** Waits until the static file is as a deployed one would be: Ampoule caches no file that has only just changed. */
export async function staticFileSettled(folder) {
  const age = Date.now() - statSync(join(folder, 'static/site.css')).ctimeMs
  await sleep(Math.max(0, SETTLED_MILLISECONDS - age))
}

/** The paths of the uploads that have been saved. */
export function savedUploads(folder) {
  return readdirSync(join(folder, 'uploads')).map((name) => join(folder, 'uploads', name))
}

/** Deletes the saved uploads of at least `leastSize` bytes. */
export function removeUploads(folder, leastSize = 0) {
  for (const path of savedUploads(folder))
    if (statSync(path, { throwIfNoEntry: false })?.size >= leastSize) rmSync(path, { force: true })
}
