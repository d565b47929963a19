// Where an upload's bytes are kept, and how they are saved to a path.
import { constants, createReadStream, createWriteStream, existsSync, promises as fs } from 'node:fs'
import { dirname, join } from 'node:path'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'

/** Where an upload's bytes are kept. */
export interface FileContent {
  readonly size: number
  bytes(): Promise<Buffer>
  stream(): Readable
  /** Makes a new file of the bytes. Fails with `EEXIST` if `path` is taken. After any other failure, there is no file. */
  create(path: string): Promise<void>
}

/** The bytes of a small upload. */
export class MemoryContent implements FileContent {
  readonly #bytes: Buffer

  constructor(bytes: Buffer) {
    this.#bytes = bytes
  }

  get size(): number {
    return this.#bytes.length
  }

  async bytes(): Promise<Buffer> {
    return Buffer.from(this.#bytes)
  }

  stream(): Readable {
    return Readable.from([this.#bytes], { objectMode: false })
  }

  create(path: string): Promise<void> {
    return createFile(path, this.#bytes)
  }
}

/** An upload in the spool folder. It holds no handle between reads. */
export class SpooledContent implements FileContent {
  readonly size: number
  readonly #path: string
  #isLinked = false

  constructor(path: string, size: number) {
    this.#path = path
    this.size = size
  }

  async bytes(): Promise<Buffer> {
    try {
      return await fs.readFile(this.#path)
    } catch (error) {
      throw await this.#explain(error)
    }
  }

  stream(): Readable {
    return createReadStream(this.#path)
  }

  async create(path: string): Promise<void> {
    if (await this.#link(path)) return
    try {
      // Node removes the copy if it fails half-way.
      await fs.copyFile(this.#path, path, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE)
    } catch (error) {
      throw await this.#explain(error)
    }
  }

  /** Only one saved file is a link, or a change to one would show in the others. Across disks, none is. */
  async #link(path: string): Promise<boolean> {
    if (this.#isLinked) return false
    this.#isLinked = true
    try {
      await fs.link(this.#path, path)
      return true
    } catch {
      this.#isLinked = false
      return false
    }
  }

  async #explain(cause: unknown): Promise<unknown> {
    const isStillThere = await fs.stat(this.#path).catch(() => undefined)
    if (isStillThere) return cause
    return new Error('This upload was removed when its request ended. Await save() or bytes() before that.', {
      cause,
    })
  }
}

/** Writes an upload to `path`, in place of any file that is there. */
export async function saveContent(content: FileContent, path: string): Promise<void> {
  try {
    return await content.create(path)
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException
    if ((code === 'EPERM' || code === 'ENOENT') && lacksDiskFor(path)) throw noDisk(path, code, error)
    if (code === 'ENOENT' && !existsSync(dirname(path))) throw missingFolder(path, error)
    if (code !== 'EEXIST') throw error
  }
  const existing = await fs.stat(path).catch(() => undefined)
  if (existing?.isFile()) return replaceFile(content, await fs.realpath(path), existing.mode)
  try {
    // The path is a device, a pipe, or a symbolic link to a file that does not exist yet.
    await pipeline(content.stream(), createWriteStream(path))
  } catch (error) {
    const created = existing ? undefined : await fs.realpath(path).catch(() => undefined)
    if (created) await fs.rm(created, { force: true })
    throw error
  }
}

/** Writes a new file, and removes it if that fails half-way, as on a full disk. */
async function createFile(path: string, bytes: Buffer): Promise<void> {
  const file = await fs.open(path, 'wx')
  try {
    await file.writeFile(bytes).finally(() => file.close())
  } catch (error) {
    await fs.rm(path, { force: true })
    throw error
  }
}

/** workerd has only a temporary folder, which it keeps in memory. */
function lacksDiskFor(path: string): boolean {
  const { navigator } = globalThis as { navigator?: { userAgent: string } }
  return navigator?.userAgent === 'Cloudflare-Workers' && !path.startsWith('/tmp/')
}

function noDisk(path: string, code: string, cause: unknown): Error {
  const message = `The upload can't be saved as ${JSON.stringify(path)}, because workerd has no disk. Pass file.bytes() or file.stream() to a storage service.`
  return Object.assign(new Error(message, { cause }), { code, path })
}

function missingFolder(path: string, cause: unknown): Error {
  const message = `The upload can't be saved, because the folder ${JSON.stringify(dirname(path))} does not exist. Create it first, with mkdirSync(folder, { recursive: true }).`
  return Object.assign(new Error(message, { cause }), { code: 'ENOENT', path })
}

/** Renames rather than overwrites: the old file may be a link to another upload, and readers never see half a file. */
async function replaceFile(content: FileContent, path: string, mode: number): Promise<void> {
  await fs.access(path, fs.constants.W_OK)
  const temporary = join(dirname(path), `.upload-${crypto.randomUUID()}`)
  try {
    await content.create(temporary)
    await fs.chmod(temporary, mode & 0o777)
    await fs.rename(temporary, path)
  } catch (error) {
    await fs.rm(temporary, { force: true })
    throw error
  }
}
