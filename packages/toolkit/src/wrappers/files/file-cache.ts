import type { Stats } from 'node:fs'
import { checkOptions } from '../../options.js'
import { type DiskFile, openFile } from './disk-file.js'

/** The coarsest step of file timestamps. A file changed this recently could change again and keep the same ones. */
const GRANULARITY_MS = 2000
/** Roughly what an entry's path, stats and header values take, so that empty files are bounded too. */
const ENTRY_OVERHEAD = 2048

/** Keeps small files in memory for `sendFile`. Each use checks the file on disk, so a changed one is never sent. */
export class FileCache {
  readonly #maxSize: number
  readonly #files = new Map<string, DiskFile>()
  #size = 0

  /** `maxSize` is in bytes: 16 MiB by default. Past it, the entries that were made first are dropped. */
  constructor(options: { maxSize?: number } = {}) {
    checkOptions('A FileCache', options, { maxSize: true })
    const { maxSize = 16 * 1024 ** 2 } = options
    if (!(maxSize >= 0))
      throw new TypeError(`A FileCache's maxSize must be a number of bytes, not ${maxSize}.`)
    this.#maxSize = maxSize
  }

  /** The bytes of memory in use. */
  get size(): number {
    return this.#size
  }

  /** Drops every entry. */
  clear(): void {
    this.#files.clear()
    this.#size = 0
  }

  /** @internal As `openFile`, for a file whose `stats` were just read. */
  open(path: string, folder: string | undefined, stats: Stats): DiskFile | undefined {
    const known = this.#files.get(path)
    if (known !== undefined) {
      if (isSameVersion(known.stats, stats) && (folder === undefined || folder === known.folder)) return known
      this.#drop(known)
    }
    const readAt = Date.now()
    const file = openFile(path, folder)
    if (file !== undefined && isSettled(file, readAt)) this.#keep(file)
    return file
  }

  #keep(file: DiskFile): void {
    const size = sizeOf(file)
    if (size > this.#maxSize) return
    for (const oldest of this.#files.values()) {
      if (this.#size + size <= this.#maxSize) break
      this.#drop(oldest)
    }
    this.#files.set(file.path, file)
    this.#size += size
  }

  #drop(file: DiskFile): void {
    this.#files.delete(file.path)
    this.#size -= sizeOf(file)
  }
}

function isSameVersion(a: Stats, b: Stats): boolean {
  return (
    a.ino === b.ino &&
    a.dev === b.dev &&
    a.size === b.size &&
    a.mtimeMs === b.mtimeMs &&
    a.ctimeMs === b.ctimeMs
  )
}

/** Whether the file is in memory, and any write since `readAt` is sure to show in its stats. */
function isSettled({ body, stats }: DiskFile, readAt: number): boolean {
  const isWhole = Buffer.isBuffer(body) && body.length === stats.size
  return (
    isWhole && readAt - stats.ctimeMs > GRANULARITY_MS && Math.abs(readAt - stats.mtimeMs) > GRANULARITY_MS
  )
}

function sizeOf({ stats, path }: DiskFile): number {
  return stats.size + path.length + ENTRY_OVERHEAD
}
