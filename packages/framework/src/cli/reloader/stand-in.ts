import { once } from 'node:events'
import { createServer as createHttpServer, type RequestListener } from 'node:http'
import { createServer as createHttpsServer } from 'node:https'
import { type AddressInfo, connect, createServer, type Server, type Socket } from 'node:net'
import { pipeline } from 'node:stream'
import type { Tls } from '../listening.js'

/** Has the port while the app does not. Clients wait while the app starts, and see the error if it failed. */
export class StandIn {
  port: number
  readonly #host: string
  readonly #scheme: string
  readonly #errorServer: Server
  readonly #listener = createServer({ pauseOnConnect: true }, (socket) => this.#accept(socket))
  readonly #waiting = new Set<Socket>()
  #describeFailure: (() => string) | undefined

  constructor(host: string, port: number, tls: Tls | undefined) {
    this.#host = host
    this.port = port
    this.#scheme = tls ? 'https' : 'http'
    const answer: RequestListener = (request, response) => {
      const detail = isLocal(request.socket) ? this.#describeFailure?.() : undefined
      response.writeHead(500, {
        'Content-Type': 'text/plain; charset=utf-8',
        'X-Content-Type-Options': 'nosniff',
        'Cache-Control': 'no-store',
        Connection: 'close',
      })
      response.end(
        `The app has stopped, and restarts when you save a file.\n\n${detail || 'See the terminal.\n'}`,
      )
    }
    this.#errorServer = tls ? createHttpsServer(tls, answer) : createHttpServer(answer)
  }

  get url(): string {
    return `${this.#scheme}://${this.#host.includes(':') ? `[${this.#host}]` : this.#host}:${this.port}`
  }

  /** Takes the port, and keeps clients waiting. */
  async hold(): Promise<void> {
    this.#describeFailure = undefined
    if (this.#listener.listening) return
    await once(this.#listener.listen(this.port, this.#host), 'listening')
    this.port = (this.#listener.address() as AddressInfo).port
  }

  /** Frees the port for the app. */
  release(): void {
    this.#listener.close()
  }

  /** Joins the waiting clients to the app. It takes them for local ones, so no others are let through. */
  handOver(): void {
    for (const socket of this.#takeWaiting()) {
      if (isLocal(socket)) pipeline(socket, connect(this.port, socket.localAddress), socket, () => {})
      else socket.destroy()
    }
  }

  /** Answers every client with the text that `describe` gives, until the next `hold`. */
  fail(describe: () => string): void {
    this.#describeFailure = describe
    for (const socket of this.#takeWaiting()) this.#accept(socket)
  }

  #accept(socket: Socket): void {
    socket.on('error', () => socket.destroy())
    if (this.#describeFailure === undefined) this.#waiting.add(socket)
    else if (this.#errorServer.emit('connection', socket)) socket.resume()
  }

  #takeWaiting(): Socket[] {
    const sockets = [...this.#waiting]
    this.#waiting.clear()
    return sockets
  }
}

function isLocal({ remoteAddress = '' }: Socket): boolean {
  return /^(?:::1$|(?:::ffff:)?127\.)/.test(remoteAddress)
}
