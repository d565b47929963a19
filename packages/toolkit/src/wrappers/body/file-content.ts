import { constants, createReadStream, promises as fs } from 'node:fs'
import { Readable } from 'node:stream'

/** Where an upload's bytes are kept. */
export interface FileContent {
  readonly size: number
  bytes(): Promise<Buffer>
  stream(): Readable
  /** Makes a new file of the bytes. Fails with `EEXIST` if `path` is taken. */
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
    return fs.writeFile(path, this.#bytes, { flag: 'wx' })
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
