import { bodyFrom } from '../gateway/body.js'
import { toBuffer } from '../gateway/chunks.js'
import type { Headers } from '../http/headers.js'
import { parseOptionsHeader } from '../http/options-header.js'
import { decodeText } from '../http/text.js'
import type { Answer } from './transport.js'

/** What a response has, read or not. */
class ClientResponseHead {
  readonly status: number
  readonly headers: Headers
  /** The URL that gave this response: after redirects, the last one. */
  readonly url: string
  /** The redirects that were followed on the way here, oldest first. */
  readonly history: readonly ClientResponse[]

  constructor(answer: Answer, url: string, history: readonly ClientResponse[]) {
    this.status = answer.status
    this.headers = answer.headers
    this.url = url
    this.history = history
  }

  get location(): string | undefined {
    return this.headers.get('Location')
  }

  /** The content type without its parameters. */
  get mimetype(): string | undefined {
    return this.headers.get('Content-Type')?.split(';')[0]?.trim().toLowerCase()
  }
}

/** A response that has been read to its end. */
export class ClientResponse extends ClientResponseHead {
  readonly data: Buffer

  /** @internal */
  constructor(answer: Answer, url: string, history: readonly ClientResponse[], data: Buffer) {
    super(answer, url, history)
    this.data = data
  }

  /** The body in its charset, or UTF-8. */
  get text(): string {
    const { charset } = parseOptionsHeader(this.headers.get('Content-Type') ?? '').options
    return charset === undefined || /^utf-?8$/i.test(charset)
      ? this.data.toString()
      : decodeText(this.data, charset)
  }

  /** The parsed body, or `undefined` if it is empty or its type is not JSON. */
  get json(): unknown {
    return /[/+]json$/.test(this.mimetype ?? '') && this.data.length > 0 ? JSON.parse(this.text) : undefined
  }
}

/** A response whose body comes as it is sent. Loop over it, or close it: leaving early is a client that left. */
export class ClientStream extends ClientResponseHead implements AsyncIterable<Buffer> {
  readonly #answer: Answer

  /** @internal */
  constructor(answer: Answer, url: string, history: readonly ClientResponse[]) {
    super(answer, url, history)
    this.#answer = answer
  }

  /** The chunks of the body. The response itself can be looped over too. */
  get body(): AsyncIterable<Buffer> {
    return this
  }

  [Symbol.asyncIterator](): AsyncIterator<Buffer> {
    return bodyFrom({ read: () => this.#read(), close: () => this.close() })[
      Symbol.asyncIterator
    ]() as AsyncIterator<Buffer>
  }

  /** Ends the exchange. In-process, it resolves once teardown has finished. */
  async close(): Promise<void> {
    await this.#answer.close()
  }

  async #read(): Promise<Buffer | undefined> {
    let chunk: Awaited<ReturnType<Answer['read']>>
    try {
      do chunk = await this.#answer.read()
      while (chunk?.length === 0)
    } catch (error) {
      await this.close()
      throw error
    }
    if (chunk !== undefined) return toBuffer(chunk)
    await this.close()
    return undefined
  }
}
