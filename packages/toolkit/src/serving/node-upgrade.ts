import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Server, Socket } from 'node:net'
import type { TLSSocket } from 'node:tls'
import type { Handover } from '../gateway/protocol.js'
import { checkHeader } from '../http/headers.js'
import { nodeHttp } from '../http/node-http.js'
import type { Http1Connection } from './http1-connections.js'
import { NodeExchange } from './node-exchange.js'
import { mayHaveBody } from './node-request.js'
import type { ServerState } from './server-state.js'

/** The private part of a connection's parser that is told of each request, and says how to go on. */
interface Parser {
  onIncoming(request: IncomingMessage & { upgrade: boolean }, keepAlive: boolean): number
}

/** From this version on, Node goes on to parse the body of an upgrade. */
const PARSES_UPGRADE_BODIES = Number.parseInt(process.versions.node, 10) >= 26

/** Tells llhttp that HTTP ends with these headers. */
const STOP_PARSING = 2

/**
 * Has Node leave the body of an upgrade unread, as it does by itself before version 26, so that the request can be read
 * again. Its `shouldUpgradeCallback` is no help: when that declines, whatever came with the request after it is lost.
 */
export function stopAtUpgrades(socket: Socket): void {
  if (!PARSES_UPGRADE_BODIES) return
  const { parser } = socket as { parser?: Parser | null }
  const onIncoming = parser?.onIncoming
  if (!parser || !onIncoming) return
  parser.onIncoming = (request, keepAlive) => {
    const next = onIncoming(request, keepAlive)
    return request.upgrade ? STOP_PARSING : next
  }
}

/** Handles a CONNECT, or a request with an `Upgrade` header: Node has stopped reading HTTP from its socket. */
export function handleUpgrade(
  state: ServerState,
  server: Server,
  connection: Http1Connection,
  request: IncomingMessage,
  head: Buffer,
): void {
  const { socket, method, headers, httpVersion } = request
  const drop = (): void => void socket.destroy()
  socket.on('error', drop)
  connection.takeOver(() => {
    const isWebSocket =
      method === 'GET' && httpVersion === '1.1' && headers.upgrade?.toLowerCase() === 'websocket'
    if (method !== 'CONNECT' && (!isWebSocket || mayHaveBody(request))) {
      socket.off('error', drop)
      declineUpgrade(server, request, head)
      return
    }
    const response = new nodeHttp.ServerResponse(request)
    response.shouldKeepAlive = false
    response.assignSocket(socket)
    new UpgradeExchange(state, request, response, head).run()
  })
}

/** A client may offer any protocol, as curl does with h2c. The request is then read again, without the offer. */
function declineUpgrade(server: Server, request: IncomingMessage, head: Buffer): void {
  const { socket, rawHeaders } = request
  let text = `${request.method} ${request.url} HTTP/${request.httpVersion}\r\n`
  for (let index = 0; index < rawHeaders.length; index += 2) {
    if (rawHeaders[index]?.toLowerCase() !== 'upgrade')
      text += `${rawHeaders[index]}:${rawHeaders[index + 1]}\r\n`
  }
  socket.unshift(Buffer.concat([Buffer.from(`${text}\r\n`, 'latin1'), head]))
  server.emit((socket as TLSSocket).encrypted ? 'secureConnection' : 'connection', socket)
}

/** Cuts a connection on which data waits to be sent and nothing has moved for `timeoutMs`. One that is only idle stays. */
function cutWhenUnread(socket: Socket, timeoutMs: number): void {
  // The socket's new owner may have a time-out of its own.
  if (timeoutMs === 0 || socket.timeout) return
  socket.setTimeout(timeoutMs)
  socket.on('timeout', () => {
    if (socket.timeout === timeoutMs && socket.writableLength > 0) socket.destroy()
  })
}

/** A WebSocket handshake: an ordinary exchange, unless the app accepts the upgrade and answers 101. */
class UpgradeExchange extends NodeExchange {
  readonly #request: IncomingMessage
  readonly #response: ServerResponse
  readonly #head: Buffer
  readonly #sendTimeoutMs: number
  #takeOver: ((handover: Handover) => unknown) | undefined
  #isHandedOver = false

  constructor(state: ServerState, request: IncomingMessage, response: ServerResponse, head: Buffer) {
    super(state, request, response)
    this.#request = request
    this.#response = response
    this.#head = head
    this.#sendTimeoutMs = state.sendTimeoutMs
    this.upgrade = {
      accept: (takeOver) => {
        this.#takeOver = takeOver
      },
    }
    // These are things that node:http does for the sockets that it still reads.
    const socket: Socket = request.socket
    response.on('finish', () => socket.destroySoon())
    socket.on('drain', () => response.emit('drain'))
    socket.on('end', () => response.socket && socket.destroy())
  }

  /** Once the socket has been handed over, its closing is for the new owner to deal with. */
  override leave(): void {
    if (!this.#isHandedOver) super.leave()
  }

  protected override switchProtocols(): Promise<void> {
    const takeOver = this.#takeOver
    if (takeOver === undefined || this.reply.status !== 101) return super.switchProtocols()
    for (const [name, value] of this.reply.headers) checkHeader(name, value)
    return this.#handOver(takeOver)
  }

  async #handOver(takeOver: (handover: Handover) => unknown): Promise<void> {
    const { socket } = this.#request
    this.#isHandedOver = true
    this.#response.detachSocket(socket)
    socket.once('close', () => this.abort(new DOMException('The connection has closed.', 'AbortError')))
    try {
      const running = takeOver({
        request: this.#request,
        socket,
        head: this.#head,
        headers: this.reply.headers,
      })
      // Only now, because ws clears the socket's time-out as it takes over.
      cutWhenUnread(socket, this.#sendTimeoutMs)
      await running
    } catch (error) {
      this.report(error)
      socket.destroy()
    }
  }
}
