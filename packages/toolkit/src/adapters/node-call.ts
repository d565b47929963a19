import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'
import { ClientDisconnected } from '../exceptions/index.js'
import type { ChunkSource } from '../gateway/body.js'
import type { MaybePromise } from '../gateway/maybe-promise.js'
import type { Environ, HeaderList } from '../gateway/protocol.js'
import { nodeHttp } from '../http/node-http.js'
import { endToEnd } from '../middleware/forwarding.js'
import { MemorySocket } from './memory-socket.js'
import { endRequest, nodeRequest } from './node-request.js'

/** The status and headers that a listener has sent. */
export interface Head {
  status: number
  headers: HeaderList
}

/** The listener is told to wait while this many bytes have not been read. */
const HIGH_WATER_MARK = 64 * 1024

/** One call of a Node listener: its request and response, and what it has written, as a body to read. */
export class NodeCall implements ChunkSource {
  readonly request: IncomingMessage
  readonly response: ServerResponse
  readonly #socket: MemorySocket
  #head: Head | undefined
  #unread: Buffer[] = []
  #unreadLength = 0
  #resumeWriter: (() => void) | undefined
  #wakeReader: (() => void) | undefined
  #ending: 'finished' | 'closed' | { error: unknown } | undefined

  constructor(environ: Environ, hasBody: boolean) {
    this.#socket = new MemorySocket(environ, (bytes, taken) => this.#receive(bytes, taken))
    const socket = this.#socket as unknown as Socket
    this.request = nodeRequest(environ, socket, hasBody)
    const response = new nodeHttp.ServerResponse(this.request)
    this.response = response
    response.sendDate = false
    Object.defineProperties(response, {
      // Node checks its headers against this, then frames the body by it. We want the bare body.
      chunkedEncoding: { get: () => !response.headersSent, set: () => {} },
      // Only a real server can reset Node's own flag.
      writableNeedDrain: { get: () => this.#socket.writableNeedDrain },
    })
    response.assignSocket(socket)
    response.on('finish', () => this.#finish())
    socket.on('drain', () => response.emit('drain'))
    socket.on('finish', () => socket.destroy())
    socket.on('error', (error) => this.fail(error))
    socket.on('close', () =>
      this.fail(new Error('The listener closed the connection before its response was complete.')),
    )
  }

  /** The status and headers, once the listener has sent them. */
  head(): MaybePromise<Head> {
    if (this.#head) return this.#head
    if (this.#ending === undefined) return this.#changed().then(() => this.head())
    throw typeof this.#ending === 'object' ? this.#ending.error : new ClientDisconnected()
  }

  /** Whether `read` has bytes to give at once. */
  get hasUnread(): boolean {
    return this.#unread.length > 0
  }

  /** The whole body, if the listener has written all of it already. */
  whole(): Buffer | undefined {
    return this.response.writableEnded && this.#socket.writableLength === 0 ? this.#take() : undefined
  }

  read(): MaybePromise<Buffer | undefined> {
    if (this.#unread.length > 0) return this.#take()
    if (this.#ending === undefined) return this.#changed().then(() => this.read())
    if (typeof this.#ending === 'object') throw this.#ending.error
    return undefined
  }

  /** Ends the call. A listener that is not done learns that its client has left. */
  close(): void {
    if (this.#ending !== undefined) return
    const isDone = this.response.writableEnded && this.#socket.writableLength === 0
    this.#ending = 'closed'
    this.#unread = []
    this.#wakeReader?.()
    if (!isDone) this.#cut()
  }

  /** Fails the response with `error`. Gives false if it is too late for that. */
  fail(error: unknown): boolean {
    if (this.#ending !== undefined) return false
    // What was written before the failure should arrive before it.
    while (this.#socket.writableCorked) this.#socket.uncork()
    this.#ending = { error }
    this.#wakeReader?.()
    this.#cut()
    return true
  }

  #receive(written: Buffer, taken: () => void): void {
    const bytes = this.#head ? written : this.#readHead(written)
    if (bytes.length > 0) this.#unread.push(bytes)
    this.#unreadLength += bytes.length
    this.#wakeReader?.()
    if (this.#unreadLength < HIGH_WATER_MARK) taken()
    else this.#resumeWriter = taken
  }

  /** Node writes each head in one piece. Gives what follows the final one; interim ones are dropped. */
  #readHead(written: Buffer): Buffer {
    let rest = written
    while (this.#head === undefined && rest.length > 0) {
      const end = rest.indexOf('\r\n\r\n')
      const [statusLine = '', ...lines] = rest.toString('latin1', 0, Math.max(end, 0)).split('\r\n')
      const status = Number(/^HTTP\/1\.\d (\d{3})/.exec(statusLine)?.[1])
      if (Number.isNaN(status)) {
        this.fail(new Error('The listener wrote to the socket itself. It must answer through the response.'))
        return Buffer.alloc(0)
      }
      if (status >= 200 || status === 101) this.#head = { status, headers: endToEnd(lines.map(toPair)) }
      rest = rest.subarray(end + 4)
    }
    return rest
  }

  #take(): Buffer {
    const bytes = (this.#unread.length === 1 && this.#unread[0]) || Buffer.concat(this.#unread)
    const resume = this.#resumeWriter
    this.#unread = []
    this.#unreadLength = 0
    this.#resumeWriter = undefined
    resume?.()
    return bytes
  }

  #changed(): Promise<void> {
    return new Promise((resolve) => {
      this.#wakeReader = resolve
    })
  }

  /** As a real server does: a body that nobody reads is dropped, and the response closes after it finishes. */
  #finish(): void {
    this.#ending ??= 'finished'
    this.#wakeReader?.()
    if (this.request.readableFlowing === null) endRequest(this.request.resume())
    this.#socket.destroy()
  }

  #cut(): void {
    this.request.destroy(Object.assign(new Error('aborted'), { code: 'ECONNRESET' }))
    this.#socket.destroy()
  }
}

function toPair(line: string): [string, string] {
  const colon = line.indexOf(':')
  return [line.slice(0, colon), line.slice(colon + 2)]
}
