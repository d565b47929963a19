import { readFileSync, statSync } from 'node:fs'
import { basename, dirname, isAbsolute, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { CODE_FOLDER } from '../code-folder.js'

const SCRIPT = /\.[cm]?[jt]sx?$/

/** The path that a file URL stands for, given as a `URL` or as text. A path is returned as it is. */
export function toPath(pathOrUrl: string | URL): string {
  return pathOrUrl instanceof URL || /^file:\//i.test(pathOrUrl) ? fileURLToPath(pathOrUrl) : pathOrUrl
}

/** The name of the file or folder that `root` stands for. Where a bundle has no `import.meta.url`, it is `app`. */
export function nameFromRoot(root: string | URL | undefined): string {
  return root === undefined ? 'app' : basename(String(root)).replace(/(?:\.[cm]?[jt]sx?)?(?:\?.*)?$/, '')
}

/** The absolute folder that `root` stands for: `import.meta.url`, or the absolute path of a file or a folder. */
export function resolveRoot(root: string | URL): string {
  // Where our own module has no URL, the app's has none either: both are in one bundle.
  if (root === undefined && import.meta.url === undefined) return resolve(fileURLToPath(CODE_FOLDER))
  const path = /^file:/.test(String(root)) ? fileURLToPath(root) : root
  if (typeof path !== 'string' || !isAbsolute(path)) {
    const given = typeof path === 'string' || path instanceof URL ? JSON.stringify(path) : typeof path
    throw new TypeError(
      `The root must be import.meta.url or an absolute path, not ${given}. Templates and static files are found beside it, whatever the working directory is.`,
    )
  }
  // A bundled module's file may not exist.
  const stats = statSync(path, { throwIfNoEntry: false })
  const isFile = stats ? !stats.isDirectory() : SCRIPT.test(path)
  return resolve(isFile ? dirname(path) : path)
}

/** Reads the file `name` in `folder`: as bytes, or with an encoding as text. `name` is trusted, and may lead outside. */
export function readResource(folder: string, name: string | URL, encoding?: BufferEncoding): Buffer | string {
  if (encoding !== undefined && !Buffer.isEncoding(encoding)) {
    throw new TypeError(
      `${JSON.stringify(encoding)} is not an encoding. Pass "utf8" to read a resource as text, or nothing for its bytes.`,
    )
  }
  const bytes = readFileSync(resolve(folder, toPath(name)))
  return encoding === undefined ? bytes : bytes.toString(encoding).replace(/^\ufeff/, '')
}
