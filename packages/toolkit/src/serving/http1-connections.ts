// Keeps our own note of the responses in progress on each HTTP/1 connection, which Node has only in private fields.
import type { IncomingMessage, Server, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'
import { reasonPhrase } from '../http/status.js'
import { isHttp2 } from './node-request.js'
import { isBackedUp, releaseSocket } from './pipelining.js'
import type { WriteBursts } from './write-bursts.js'

/** The status for each error of Node's parser that is not a plain 400. */
const STATUS_BY_CODE = new Map([
  ['HPE_HEADER_OVERFLOW', 431],
  ['HPE_CHUNK_EXTENSIONS_OVERFLOW', 413],
  ['ERR_HTTP_REQUEST_TIMEOUT', 408],
])

/** The HTTP/1 connections of one server. It answers the requests that Node can't parse, after any held responses. */
export class Http1Connections {
  readonly #bySocket = new WeakMap<Socket, Http1Connection>()
  readonly #server: Server
  readonly #bursts: WriteBursts | undefined

  constructor(server: Server, bursts: WriteBursts | undefined) {
    this.#server = server
    this.#bursts = bursts
    server.on('clientError', (error: NodeJS.ErrnoException, socket: Socket) => {
      bursts?.flush()
      const status = STATUS_BY_CODE.get(error.code ?? '') ?? 400
      // A TLS handshake that fails is reported here too, and gets no answer.
      if ('encrypted' in socket && (socket as { alpnProtocol?: unknown }).alpnProtocol === null)
        socket.destroy()
      else if (status === 408 && isBackedUp(socket)) this.of(socket).restartTimeout()
      else this.of(socket).refuse(status)
    })
  }

  /** The connection that `socket` carries. */
  of(socket: Socket): Http1Connection {
    let connection = this.#bySocket.get(socket)
    if (connection === undefined) {
      connection = new Http1Connection(socket, this.#server.headersTimeout)
      this.#bySocket.set(socket, connection)
      const bursts = this.#bursts
      // When a client closes its sending side, node:http closes ours, and a response that was still held would be lost.
      if (bursts) socket.prependListener('end', () => bursts.flush())
    }
    return connection
  }

  /** Call for every response that Node makes. */
  noteResponse(request: IncomingMessage, response: ServerResponse): void {
    if (!isHttp2(request)) this.of(request.socket).add(response)
  }
}

/** One HTTP/1 connection, and the responses that it has yet to finish. */
export class Http1Connection {
  readonly #socket: Socket
  readonly #headersTimeoutMs: number
  /** In the order of their requests, which is the order in which they finish. */
  readonly #responses: ServerResponse[] = []
  /** Runs once the last of them has finished. */
  #whenDone: (() => void) | undefined
  #timer: NodeJS.Timeout | undefined

  constructor(socket: Socket, headersTimeoutMs: number) {
    this.#socket = socket
    this.#headersTimeoutMs = headersTimeoutMs
  }

  add(response: ServerResponse): void {
    this.#cancelTimeout()
    this.#responses.push(response)
    response.on('finish', this.#finished)
  }

  /** Closes the connection, with an answer of `status` unless the client would take that for part of another response. */
  refuse(status: number): void {
    const socket = this.#socket
    if (socket.writable && !this.#responses[0]?.headersSent) {
      socket.write(`HTTP/1.1 ${status} ${reasonPhrase(status)}\r\nConnection: close\r\n\r\n`)
    }
    socket.destroy()
  }

  /** Gives more time to a request that is late only because we had stopped reading. Node no longer times it. */
  restartTimeout(): void {
    if (this.#headersTimeoutMs === 0) return
    this.#whenDone = () => {
      this.#timer = setTimeout(() => this.refuse(408), this.#headersTimeoutMs).unref()
    }
  }

  /** Calls `proceed` once the earlier responses have been sent. Node keeps no queue for a socket that it has let go of. */
  takeOver(proceed: () => void): void {
    const socket = this.#socket
    const passDrain = (): unknown => this.#responses[0]?.emit('drain')
    const done = (): void => {
      // The last response has started the keep-alive clock.
      socket.off('drain', passDrain).setTimeout(0)
      if (socket.writable) proceed()
    }
    this.#cancelTimeout()
    releaseSocket(socket)
    socket.on('drain', passDrain)
    if (this.#responses.length === 0) done()
    else this.#whenDone = done
  }

  readonly #finished = (): void => {
    this.#responses.shift()
    const whenDone = this.#whenDone
    if (whenDone === undefined || this.#responses.length > 0) return
    this.#whenDone = undefined
    whenDone()
  }

  #cancelTimeout(): void {
    this.#whenDone = undefined
    if (this.#timer === undefined) return
    clearTimeout(this.#timer)
    this.#timer = undefined
  }
}
