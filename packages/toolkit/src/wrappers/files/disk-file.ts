import { closeSync, constants, fstatSync, openSync, readFileSync, realpathSync, type Stats } from 'node:fs'
import { basename, isAbsolute, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { httpDate } from '../../http/dates.js'
import { lazy } from '../../lazy.js'
import { FileStream } from './file-stream.js'
import { type Labels, labelsFor } from './labels.js'

const crypto = lazy(() => process.getBuiltinModule('node:crypto'))

/** A file up to this size is read at once, which costs less than a trip to the thread pool. */
const SMALL_FILE_LENGTH = 128 * 1024

/** One version of a file, ready to send. */
export interface DiskFile {
  path: string
  stats: Stats
  /** The folder that its real path was found to be in, if that was checked. */
  folder: string | undefined
  body: Buffer | FileStream
  etag: string
  lastModified: string
  /** For sending it inline under its own name. */
  labels: Labels
}

/** The absolute path that `path` names. A relative one throws, as its meaning would hang on the working directory. */
export function absolutePath(path: string | URL): string {
  if (typeof path === 'string' && isAbsolute(path)) return path
  if (String(path).startsWith('file:')) return fileURLToPath(path)
  throw new TypeError(
    `Expected an absolute path or a file URL, such as new URL('static', import.meta.url), not ${JSON.stringify(path)}.`,
  )
}

/** Opens the file at `path`, unless it is not a regular file, or symbolic links lead it out of `folder`. */
export function openFile(path: string, folder: string | undefined): DiskFile | undefined {
  const realPath = folder === undefined ? path : realPathWithin(folder, path)
  if (realPath === undefined) return undefined
  // What was checked may have been swapped since: for a FIFO, which would block, or for a link.
  const flags = constants.O_RDONLY | constants.O_NONBLOCK | (folder === undefined ? 0 : constants.O_NOFOLLOW)
  const descriptor = openSync(realPath, flags)
  let file: DiskFile | undefined
  try {
    file = describeFile(descriptor, path, folder)
    return file
  } finally {
    if (!(file?.body instanceof FileStream)) closeSync(descriptor)
  }
}

function describeFile(descriptor: number, path: string, folder: string | undefined): DiskFile | undefined {
  const stats = fstatSync(descriptor)
  if (!stats.isFile()) return undefined
  const body =
    stats.size > SMALL_FILE_LENGTH ? new FileStream(descriptor, path, stats) : readWhole(descriptor)
  const version =
    body instanceof FileStream ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : body
  return {
    path,
    stats,
    folder,
    body,
    etag: `"${crypto().createHash('sha256').update(version).digest('hex').slice(0, 32)}"`,
    lastModified: httpDate(stats.mtime),
    labels: labelsFor(basename(path), false),
  }
}

function readWhole(descriptor: number): Buffer {
  const bytes = readFileSync(descriptor)
  // A tiny file is read into Node's shared pool, all of which a cache would keep alive.
  return bytes.length === bytes.buffer.byteLength ? bytes : Buffer.from(new Uint8Array(bytes).buffer)
}

function realPathWithin(folder: string, path: string): string | undefined {
  const realFolder = realpathSync.native(folder)
  const realPath = realpathSync.native(path)
  return realPath.startsWith(realFolder.endsWith(sep) ? realFolder : realFolder + sep) ? realPath : undefined
}
