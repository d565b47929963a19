import { type IncomingMessage, ServerResponse } from 'node:http'
import type { Server, Socket } from 'node:net'
import type { TLSSocket } from 'node:tls'
import type { Handover } from '../gateway/protocol.js'
import { checkHeader } from '../http/headers.js'
import { NodeExchange } from './node-exchange.js'
import { mayHaveBody } from './node-input.js'
import type { NodeOwner } from './node-owner.js'

/** Handles a request with an `Upgrade` header, whose socket Node has stopped reading HTTP from. */
export function handleUpgrade(
  owner: NodeOwner,
  server: Server,
  request: IncomingMessage,
  head: Buffer,
): void {
  const { socket } = request
  const isWebSocket = request.method === 'GET' && request.headers.upgrade?.toLowerCase() === 'websocket'
  if (!isWebSocket || mayHaveBody(request)) {
    declineUpgrade(server, request, head)
    return
  }
  socket.on('error', () => socket.destroy())
  const response = new ServerResponse(request)
  response.shouldKeepAlive = false
  try {
    response.assignSocket(socket)
  } catch {
    // The handshake was pipelined behind a request that is still being answered.
    socket.destroy()
    return
  }
  new UpgradeExchange(owner, request, response, head).run()
}

/** A client may offer any protocol, as curl does with h2c. The request is then read again, without the offer. */
function declineUpgrade(server: Server, request: IncomingMessage, head: Buffer): void {
  const { socket, rawHeaders } = request
  let text = `${request.method} ${request.url} HTTP/${request.httpVersion}\r\n`
  for (let index = 0; index < rawHeaders.length; index += 2) {
    if (rawHeaders[index]?.toLowerCase() !== 'upgrade')
      text += `${rawHeaders[index]}: ${rawHeaders[index + 1]}\r\n`
  }
  socket.unshift(Buffer.concat([Buffer.from(`${text}\r\n`, 'latin1'), head]))
  server.emit((socket as TLSSocket).encrypted ? 'secureConnection' : 'connection', socket)
}

/** A WebSocket handshake: an ordinary exchange, unless the app accepts the upgrade and answers 101. */
class UpgradeExchange extends NodeExchange {
  readonly #request: IncomingMessage
  readonly #response: ServerResponse
  readonly #head: Buffer
  #takeOver: ((handover: Handover) => unknown) | undefined

  constructor(owner: NodeOwner, request: IncomingMessage, response: ServerResponse, head: Buffer) {
    super(owner, request, response)
    this.#request = request
    this.#response = response
    this.#head = head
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

  protected override switchProtocols(): Promise<void> {
    const takeOver = this.#takeOver
    if (takeOver === undefined || this.reply.status !== 101) return super.switchProtocols()
    for (const [name, value] of this.reply.headers) checkHeader(name, value)
    return this.#handOver(takeOver)
  }

  async #handOver(takeOver: (handover: Handover) => unknown): Promise<void> {
    const { socket } = this.#request
    this.#response.detachSocket(socket)
    socket.once('close', () => this.abort(new DOMException('The connection has closed.', 'AbortError')))
    try {
      await takeOver({ request: this.#request, socket, head: this.#head, headers: this.reply.headers })
    } catch (error) {
      this.report(error)
      socket.destroy()
    }
  }
}
