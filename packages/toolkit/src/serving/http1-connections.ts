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

/** An idle connection is kept this much longer than its client is told, so that a last request doesn't meet the close. */
const IDLE_MARGIN_MS = 1000

/** The HTTP/1 connections of one server. It closes idle ones, and answers the requests that Node can't parse. */
export class Http1Connections {
  readonly #bySocket = new Map<Socket, Http1Connection>()
  readonly #server: Server
  readonly #bursts: WriteBursts | undefined
  readonly #keepAliveMs: number
  #sweep: NodeJS.Timeout | undefined

  constructor(server: Server, bursts: WriteBursts | undefined, keepAliveMs: number) {
    this.#keepAliveMs = keepAliveMs
    this.#server = server
    this.#bursts = bursts
    server.on('clientError', (error: NodeJS.ErrnoException, socket: Socket) => {
      bursts?.flush()
      const status = STATUS_BY_CODE.get(error.code ?? '') ?? 400
      // A TLS handshake that fails is reported here too, and gets no answer.
      if (socket.destroyed || (socket as { alpnProtocol?: unknown }).alpnProtocol === null) socket.destroy()
      else if (status === 408 && isBackedUp(socket)) this.of(socket).restartTimeout()
      else this.of(socket).refuse(status)
    })
  }

  /** The connection that `socket` carries. */
  of(socket: Socket): Http1Connection {
    return this.#bySocket.get(socket) ?? this.#add(socket)
  }

  /** Call for every response that Node makes. */
  noteResponse(request: IncomingMessage, response: ServerResponse): void {
    if (!isHttp2(request)) this.of(request.socket).add(response)
  }

  #add(socket: Socket): Http1Connection {
    const connection = new Http1Connection(socket, this.#server.headersTimeout)
    if (socket.destroyed) return connection
    this.#bySocket.set(socket, connection)
    // When a client closes its sending side, node:http closes ours, and a response that was still held would be lost.
    socket.prependListener('end', () => this.#bursts?.flush())
    socket.once('close', () => {
      this.#bySocket.delete(socket)
      if (this.#bySocket.size > 0) return
      clearInterval(this.#sweep)
      this.#sweep = undefined
    })
    if (this.#keepAliveMs > 0) this.#sweep ??= this.#startSweep()
    return connection
  }

  #startSweep(): NodeJS.Timeout {
    const everyMs = Math.min(1000, Math.ceil(this.#keepAliveMs / 4))
    const sweep = (): void => {
      for (const [socket, connection] of this.#bySocket) {
        if (connection.countIdleTime(everyMs) >= this.#keepAliveMs + IDLE_MARGIN_MS) socket.destroy()
      }
    }
    return setInterval(sweep, everyMs).unref()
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
  #isTakenOver = false
  #idleMs = 0
  /** The bytes that had passed either way when idle time was last counted. */
  #traffic = 0

  constructor(socket: Socket, headersTimeoutMs: number) {
    this.#socket = socket
    this.#headersTimeoutMs = headersTimeoutMs
  }

  add(response: ServerResponse): void {
    this.#cancelTimeout()
    // After a declined upgrade, the socket is node:http's again.
    this.#isTakenOver = false
    this.#responses.push(response)
    response.on('finish', this.#finished)
  }

  /** Notes that `elapsedMs` have passed, and gives how long there has been neither a request nor any traffic. */
  countIdleTime(elapsedMs: number): number {
    if (this.#isTakenOver || this.#responses.length > 0) return 0
    const traffic = this.#socket.bytesRead + this.#socket.bytesWritten
    this.#idleMs = traffic === this.#traffic ? this.#idleMs + elapsedMs : 0
    this.#traffic = traffic
    return this.#idleMs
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
      socket.off('drain', passDrain)
      if (socket.writable) proceed()
    }
    this.#cancelTimeout()
    this.#isTakenOver = true
    releaseSocket(socket)
    socket.on('drain', passDrain)
    if (this.#responses.length === 0) done()
    else this.#whenDone = done
  }

  readonly #finished = (): void => {
    // `shift` is much the slower, even on an array of one.
    if (this.#responses.length === 1) this.#responses.pop()
    else this.#responses.shift()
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
