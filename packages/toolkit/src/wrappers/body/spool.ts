import { once } from 'node:events'
import { createWriteStream, promises as fs, mkdtempSync, rmSync, type WriteStream } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { ClientDisconnected } from '../../exceptions/index.js'
import type { Connection } from '../../gateway/protocol.js'
import type { RequestOptions } from '../request-options.js'
import { type FileContent, MemoryContent, SpooledContent } from './file-content.js'
import { smallLength } from './limits.js'

/** Enough for the disk to be written while the network is read. */
const WRITE_BUFFER_LENGTH = 1024 ** 2

/** The spool folders that exist now. Those that are left when the process exits, as after a crash, are removed then. */
const liveFolders = new Set<string>()

function removeLiveFolders(): void {
  for (const folder of liveFolders) {
    try {
      // A file that another thread is creating at this moment makes the first try fail.
      rmSync(folder, { recursive: true, force: true, maxRetries: 2, retryDelay: 10 })
    } catch (error) {
      console.error(`The uploads in ${folder} could not be removed: ${(error as Error).message}`)
    }
  }
}

/** Synchronous, so that a folder never exists without being on the list. */
function createFolder(parent: string): string {
  const folder = mkdtempSync(join(parent, 'ampoule-upload-'))
  if (liveFolders.size === 0) process.on('exit', removeLiveFolders)
  liveFolders.add(folder)
  return folder
}

async function removeFolder(folder: string): Promise<void> {
  await fs.rm(folder, { recursive: true, force: true })
  if (liveFolders.delete(folder) && liveFolders.size === 0) process.off('exit', removeLiveFolders)
}

/** Stores a form's files, one after another: in memory while they are small, then in a private folder. */
export class Spool {
  readonly #connection: Connection
  readonly #parent: string | URL | null | undefined
  #memoryLeft: number
  #folder: string | undefined
  #fileCount = 0
  #isRemoved = false
  /** The file being stored is in `#chunks` until it has an `#output`. */
  #chunks: Buffer[] = []
  #output: WriteStream | undefined
  #size = 0

  constructor(connection: Connection, options: RequestOptions) {
    this.#connection = connection
    this.#parent = options.spoolFolder
    this.#memoryLeft = smallLength(options)
  }

  /** Whether any file has gone to disk. */
  get usesDisk(): boolean {
    return this.#folder !== undefined
  }

  /** Adds bytes to the current file, and waits if the disk is behind. */
  async write(bytes: Buffer): Promise<void> {
    this.#size += bytes.length
    if (this.#size <= this.#memoryLeft) {
      this.#chunks.push(bytes)
      return
    }
    try {
      const output = this.#output ?? this.#open()
      if (!output.write(bytes)) await settled(output, 'drain')
    } catch (cause) {
      throw this.#failure(cause)
    }
  }

  /** Ends the current file. The next `write` starts another. */
  async endFile(): Promise<FileContent> {
    const output = this.#output
    const size = this.#size
    this.#size = 0
    if (output === undefined) {
      this.#memoryLeft -= size
      return new MemoryContent(Buffer.concat(this.#chunks.splice(0)))
    }
    try {
      await settled(output.end(), 'close')
    } catch (cause) {
      throw this.#failure(cause)
    }
    this.#output = undefined
    return new SpooledContent(String(output.path), size)
  }

  /** Closes and deletes whatever is on disk. */
  async remove(): Promise<void> {
    this.#isRemoved = true
    const output = this.#output
    if (output && !output.closed) {
      await new Promise<void>((done) =>
        output.destroy(new Error('The spool was removed.')).once('close', done),
      )
    }
    if (this.#folder) await removeFolder(this.#folder)
  }

  #open(): WriteStream {
    if (this.#folder === undefined) {
      // Only its owner can enter the folder, so its files can have the usual permissions and be linked into place.
      this.#folder = createFolder(this.#parentFolder())
      this.#connection.onClose(() => this.remove())
    }
    const path = join(this.#folder, String(this.#fileCount++))
    if (this.#isRemoved) throw new Error('The spool was removed.')
    const output = createWriteStream(path, { flags: 'wx', highWaterMark: WRITE_BUFFER_LENGTH })
    // `settled` finds the error on the stream.
    output.on('error', () => {})
    for (const chunk of this.#chunks.splice(0)) output.write(chunk)
    this.#output = output
    return output
  }

  #parentFolder(): string {
    return this.#parent instanceof URL ? fileURLToPath(this.#parent) : resolve(this.#parent || tmpdir())
  }

  #failure(cause: unknown): Error {
    if (this.#isRemoved)
      return new ClientDisconnected('The exchange ended before the upload was read.', { cause })
    const reason = cause instanceof Error ? cause.message : String(cause)
    return new Error(
      `An upload could not be stored in ${this.#parentFolder()} (${reason}). ` +
        'The spool folder must exist, be writable and have room.',
      { cause },
    )
  }
}

/** Waits for `event`, unless the stream has failed or fails first. */
async function settled(output: WriteStream, event: 'drain' | 'close'): Promise<void> {
  if (output.errored) throw output.errored
  await once(output, event)
}
