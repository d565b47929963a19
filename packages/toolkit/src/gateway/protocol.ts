import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Duplex } from 'node:stream'

/** A piece of a response body. Strings are sent as UTF-8. */
export type Chunk = string | Uint8Array

/** What a body of several chunks may have beside its iterator: the server calls it once, whatever happens. */
export interface Closable {
  close?(): unknown
}

/** What an app returns: the whole body at once, or its chunks in turn. */
export type Body = Chunk | (Iterable<Chunk> & Closable) | (AsyncIterable<Chunk> & Closable)

/** Response headers in order. A name may repeat. */
export type HeaderList = [name: string, value: string][]

/** Gives the server the status and headers. Until the body's first chunk, a second call replaces the first. */
export type StartResponse = (status: number, headers: HeaderList) => void

/** The gateway protocol: what servers call, and what middleware wraps. */
export type WsgiApp = (environ: Environ, startResponse: StartResponse) => Body | Promise<Body>

/**
 * Anything that can be served: a gateway function, or an app, response or HTTP exception that has one. A server calls
 * `startup` before the first request and `shutdown` after the last; `deadline` aborts when that has taken too long.
 */
export type Application =
  WsgiApp | { wsgiApp: WsgiApp; startup?(): unknown; shutdown?(deadline?: AbortSignal): unknown }

/** A function that wraps a gateway app in another. */
export type Middleware = (next: WsgiApp) => WsgiApp

/** Request headers by lower-case name. Repeated lines are joined with `, `, and cookies with `; `. */
export type EnvironHeaders = Record<string, string | undefined>

/** One request, as plain data: `{ ...environ, scheme: 'https' }` is a whole environ. Add keys by augmentation. */
export interface Environ {
  /** In upper case. */
  method: string
  /** `http` or `https`. */
  scheme: string
  /** The host that the client asked for, with its port if it named one. */
  host: string
  /** Where the app is mounted: empty, or with a leading slash and no trailing one. Still percent-encoded. */
  scriptName: string
  /** The rest of the path: empty, or with a leading slash. Still percent-encoded. */
  pathInfo: string
  /** What follows the `?`. Still percent-encoded. */
  queryString: string
  headers: EnvironHeaders
  /** The client's address, where the server knows one. */
  remoteAddr: string | undefined
  /** Such as `HTTP/1.1`. */
  protocol: string
  /** The request body. Leaving a loop over it early does not end the connection. */
  input: AsyncIterable<Uint8Array>
  connection: Connection
  // Declared here: an augmentation of our own would make TypeScript drop a user's that it had read first.
  /** What the server saw, before `proxyFix` put the forwarded values in its place. */
  proxyFixOriginal?: Pick<Environ, 'remoteAddr' | 'scheme' | 'host' | 'scriptName'>
  /** Behind Connect-style middleware: the objects that it was given, with whatever it has put on them. */
  node?: { req: IncomingMessage; res: ServerResponse }
}

/** The live side of one exchange, shared by every copy of its environ. Its parts are made on demand. */
export interface Connection {
  /** Aborts if the client leaves before the response is complete, or on `abort`. */
  readonly signal: AbortSignal
  /** Aborts when the server starts to shut down: a body with no end of its own should end then. */
  readonly closing: AbortSignal
  /** Present when the client asks for a WebSocket and the server can hand over the socket. */
  readonly upgrade: Upgrade | undefined
  /** Aborts `signal`, to tell work in progress to stop. The response can still be sent. */
  abort(reason?: unknown): void
  /** Runs `callback` once the exchange is over, after the body has closed. */
  onClose(callback: () => unknown): void
  /** Tells the server that `error` has been logged already, so that it is not logged twice. */
  markLogged(error: unknown): void
}

/** A client's offer to switch protocols. */
export interface Upgrade {
  /** Names who takes the socket if the app answers 101. The body closes once `takeOver` has settled. */
  accept(takeOver: (handover: Handover) => unknown): void
}

/** What the new protocol gets. Nothing has been written: it sends the 101 itself, with `headers` among its own. */
export interface Handover {
  request: IncomingMessage
  socket: Duplex
  /** Bytes that arrived after the request's headers. */
  head: Buffer
  headers: HeaderList
}
