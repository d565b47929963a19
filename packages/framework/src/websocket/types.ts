import type { OriginRule } from '@ampoule/toolkit'
import type { AppRequest, NoLocals } from '../view.js'

/** What a socket reports, with the arguments that listeners get. */
interface WebSocketEvents {
  /** Text is a string, and binary data a `Buffer`. */
  message: [data: string | Buffer, isBinary: boolean]
  /** The last event. The code is 1006 if the connection was cut. */
  close: [code: number, reason: string]
  /** The peer broke the protocol or the size limit, and the socket is closing. Nothing has to listen. */
  error: [error: Error]
  ping: [data: Buffer]
  pong: [data: Buffer]
}

/** A listener. It runs in the request's context, and may be async. */
type WebSocketListener<Event extends keyof WebSocketEvents> = (...args: WebSocketEvents[Event]) => unknown

/** The server's end of an open WebSocket. Read its messages with `for await`, or with a listener. */
export interface ServerWebSocket extends AsyncIterable<string | Buffer>, NodeJS.EventEmitter {
  /** The agreed subprotocol, or an empty string. */
  readonly protocol: string
  /** 1 while open, 2 while closing and 3 once closed. */
  readonly readyState: number
  readonly OPEN: 1
  readonly CLOSING: 2
  readonly CLOSED: 3
  /** Bytes that have been sent, but not yet written to the network. */
  readonly bufferedAmount: number
  /** Sends text or bytes. Await it to keep pace with the peer. It never rejects: a closed socket drops the message. */
  send(data: string | ArrayBufferView | ArrayBuffer, options?: { binary?: boolean }): Promise<void>
  /** Starts the closing handshake, by default with the code 1000. */
  close(code?: number, reason?: string): void
  /** Cuts the connection at once. */
  terminate(): void
  ping(data?: string | Uint8Array): void
  on<Event extends keyof WebSocketEvents>(event: Event, listener: WebSocketListener<Event>): this
  once<Event extends keyof WebSocketEvents>(event: Event, listener: WebSocketListener<Event>): this
  off<Event extends keyof WebSocketEvents>(event: Event, listener: WebSocketListener<Event>): this
}

/** Serves one connection. The socket stays open when it returns. */
export type WebSocketHandler<Params = Record<string, unknown>, Valid = unknown, Locals = NoLocals> = (
  socket: ServerWebSocket,
  params: Params,
  request: AppRequest<Valid, Locals>,
) => unknown

/** What a WebSocket route takes beside a route's options. */
export interface WebSocketOptions {
  /** Other origins whose pages may connect, or `'*'` for all. By default only the app's own may. */
  origins?: OriginRule | readonly OriginRule[]
  /** Bytes in a message, in the place of `MAX_WEBSOCKET_MESSAGE_LENGTH`. `null` lifts the limit. */
  maxMessageLength?: number | null
  /** Seconds between pings: 30 by default, and 0 for none. A peer that hasn't answered by the next is cut off. */
  heartbeat?: number
  /** The subprotocols that the route speaks, the best first. Unset, the client's first is agreed. */
  protocols?: readonly string[]
}
