import type { AddressInfo } from 'node:net'
import { Duplex } from 'node:stream'
import type { Environ } from '../gateway/protocol.js'

/** Stands in for the socket under a Node request and response. What is written to it goes to `receive`. */
export class MemorySocket extends Duplex {
  readonly remoteAddress: string | undefined
  readonly remoteFamily: string | undefined
  readonly encrypted: boolean
  readonly #receive: (bytes: Buffer, taken: () => void) => void

  /** `receive` calls `taken` when it is ready for more. */
  constructor(environ: Environ, receive: (bytes: Buffer, taken: () => void) => void) {
    super()
    this.remoteAddress = environ.remoteAddr
    this.remoteFamily = environ.remoteAddr && (environ.remoteAddr.includes(':') ? 'IPv6' : 'IPv4')
    this.encrypted = environ.scheme === 'https'
    this.#receive = receive
  }

  override _read(): void {}

  override _writev(writes: { chunk: Buffer }[], taken: () => void): void {
    // A copy, since the writer may use its buffer again once it has been taken.
    this.#receive(Buffer.concat(writes.map(({ chunk }) => chunk)), taken)
  }

  address(): Partial<AddressInfo> {
    return {}
  }

  // Listeners tune their sockets freely. The real one belongs to the server, with the server's settings.
  setTimeout(): this {
    return this
  }

  setNoDelay(): this {
    return this
  }

  setKeepAlive(): this {
    return this
  }

  ref(): this {
    return this
  }

  unref(): this {
    return this
  }
}
