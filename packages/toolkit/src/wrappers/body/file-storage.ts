import { resolve } from 'node:path'
import type { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { fileURLToPath } from 'node:url'
import type { EnvironHeaders } from '../../gateway/protocol.js'
import { Headers } from '../../http/headers.js'
import { parseOptionsHeader } from '../../http/options-header.js'
import { decodeText } from '../../http/text.js'
import { checkOptions, type OptionNames } from '../../options.js'
import { asClientError } from './decoding.js'
import { type FileContent, MemoryContent, saveContent } from './file-content.js'

/** What is known of a file beside its bytes. */
export interface FileStorageOptions {
  /** The form field that it came in. */
  name?: string | undefined
  filename?: string | undefined
  contentType?: string | undefined
  /** The headers of its part, by lower-case name. */
  headers?: EnvironHeaders | undefined
}

const OPTION_NAMES: OptionNames<FileStorageOptions> = {
  name: true,
  filename: true,
  contentType: true,
  headers: true,
}

/** An uploaded file. It can be read any number of times until the exchange is over. */
export class FileStorage {
  /** The form field that it came in. */
  readonly name: string
  /** The name that the client gave, which may hold a path: pass it through `secureFilename` before saving. */
  readonly filename: string
  /** The type that the client claims, parameters included. */
  readonly contentType: string | undefined
  /** Its length in bytes. */
  readonly size: number
  readonly #content: FileContent
  readonly #headers: EnvironHeaders
  #rootPath = ''

  constructor(content: string | Uint8Array | FileContent, options: FileStorageOptions = {}) {
    checkOptions('FileStorage', options, OPTION_NAMES)
    const isBytes = typeof content === 'string' || content instanceof Uint8Array
    this.#content = isBytes ? new MemoryContent(Buffer.from(content)) : content
    this.#headers = options.headers ?? {}
    this.name = options.name ?? ''
    this.filename = options.filename ?? ''
    this.contentType = options.contentType ?? this.#headers['content-type']
    this.size = this.#content.size
  }

  /** The type that the client claims, in lower case and without parameters. Empty if it named none. */
  get mimetype(): string {
    return parseOptionsHeader(this.contentType).value.toLowerCase()
  }

  /** The parameters of its type, such as `charset`. */
  get mimetypeParams(): Record<string, string> {
    return parseOptionsHeader(this.contentType).options
  }

  /** The headers of its part. */
  get headers(): Headers {
    return Headers.fromEnviron(this.#headers)
  }

  /** Reads the whole file into memory. No limit applies: check `size` first. */
  bytes(): Promise<Buffer> {
    return this.#content.bytes()
  }

  /** The file as text: by its byte order mark, else `charset`, else its own charset, else UTF-8. Invalid bytes are a 400. */
  async text(charset: string | undefined = this.mimetypeParams.charset): Promise<string> {
    const bytes = await this.bytes()
    try {
      return decodeText(bytes, charset)
    } catch (error) {
      throw asClientError(error, `The file ${JSON.stringify(this.filename)}`)
    }
  }

  /** A new stream of the file, from its start. */
  stream(): Readable {
    return this.#content.stream()
  }

  /** @internal Makes relative paths start at `rootPath`. */
  saveUnder(rootPath: string | URL): void {
    this.#rootPath = rootPath instanceof URL ? fileURLToPath(rootPath) : rootPath
  }

  /**
   * Writes the file to a path, in place of any file there, or to a stream, which is then ended.
   * A relative path starts at the app's root or, with the toolkit alone, at the working directory.
   */
  async save(destination: string | URL | NodeJS.WritableStream): Promise<void> {
    if (typeof destination === 'string')
      await saveContent(this.#content, resolve(this.#rootPath, destination))
    else if (destination instanceof URL) await saveContent(this.#content, fileURLToPath(destination))
    else await pipeline(this.stream(), destination)
  }
}
