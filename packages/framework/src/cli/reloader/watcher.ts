import { existsSync, type Stats } from 'node:fs'
import { basename, dirname } from 'node:path'
import { type ChokidarOptions, type FSWatcher, watch } from 'chokidar'

const SOURCE = /\.(?:[cm]?[jt]s|[jt]sx)$/
const NOT_SOURCE_FOLDER = /^(?:\..*|node_modules|instance|uploads|static)$/
const SEARCH_DEPTH = 4
const BATCH_MS = 20
const POLL_MS = 200

/** Watches the files of one run of the app. It watches their folders, since an atomic save replaces the file. */
export class Watcher {
  readonly #onChange: (file: string) => void
  readonly #known = new Set<string>()
  readonly #watchers: FSWatcher[] = []
  readonly #polls: NodeJS.Timeout[] = []
  #batch = new Map<string, number>()
  #isClosed = false

  constructor(onChange: (file: string) => void) {
    this.#onChange = onChange
  }

  /** The files that have been added. */
  get files(): string[] {
    return [...this.#known]
  }

  /** Watches `file`, which need not exist, nor its folder. A change since `readAt` counts, though it came before this call. */
  add(file: string, readAt: number): void {
    if (this.#known.has(file)) return
    this.#known.add(file)
    if (this.#batch.size === 0) setTimeout(() => this.#watchBatch(), BATCH_MS)
    this.#batch.set(file, readAt)
  }

  /** Watches all the source under `folder`: the fix for a failed import may be in a file that was never read. */
  addSourceUnder(folder: string, since: number): void {
    const ignored = (path: string, stats?: Stats): boolean =>
      stats?.isDirectory()
        ? path !== folder && NOT_SOURCE_FOLDER.test(basename(path))
        : !!stats && !SOURCE.test(path)
    this.#watch([folder], { depth: SEARCH_DEPTH, followSymlinks: false, ignored }, () => since)
  }

  close(): void {
    this.#isClosed = true
    for (const watcher of this.#watchers) void watcher.close()
    for (const poll of this.#polls) clearInterval(poll)
  }

  #watchBatch(): void {
    const batch = this.#batch
    this.#batch = new Map()
    const folders = new Set([...batch.keys()].map((file) => dirname(file)).filter(existsSync))
    this.#pollFor([...batch.keys()].filter((file) => !folders.has(dirname(file))))
    // chokidar gives this function forward slashes on every system.
    const wanted = new Set([...folders, ...batch.keys()].map(withSlashes))
    const ignored = (path: string): boolean => !wanted.has(withSlashes(path))
    this.#watch([...folders], { depth: 0, ignored }, (file) => batch.get(file) ?? 0)
  }

  /** A folder that doesn't exist can't be watched, so the files that would be in one are looked for now and then. */
  #pollFor(files: string[]): void {
    if (this.#isClosed || files.length === 0) return
    const poll = setInterval(() => {
      const file = files.find((each) => existsSync(each))
      if (file === undefined) return
      clearInterval(poll)
      this.#onChange(file)
    }, POLL_MS)
    this.#polls.push(poll)
  }

  #watch(folders: string[], options: ChokidarOptions, readAt: (file: string) => number): void {
    if (this.#isClosed) return
    const changed = (file: string): unknown => this.#isClosed || this.#onChange(file)
    let isScanning = true
    const watcher = watch(folders, {
      ...options,
      alwaysStat: true,
      atomic: false,
      ignorePermissionErrors: true,
    })
      .on('ready', () => {
        isScanning = false
      })
      .on('add', (file, stats) => (!isScanning || isChangedSince(stats, readAt(file))) && changed(file))
      .on('change', changed)
      .on('unlink', changed)
      .on('error', (error) => console.error(`The reloader may miss changes: ${String(error)}`))
    this.#watchers.push(watcher)
  }
}

/** A time in the future, from another machine's clock, would restart the app for ever. */
function isChangedSince(stats: Stats | undefined, time: number): boolean {
  const changedAt = Math.floor(stats?.ctimeMs ?? 0)
  return changedAt > time && changedAt <= Date.now()
}

function withSlashes(path: string): string {
  return path.replaceAll('\\', '/')
}
