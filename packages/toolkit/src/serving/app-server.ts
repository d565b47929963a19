import type { Server } from 'node:http'
import type { Http2Session } from 'node:http2'
import { Server as NetServer, type Socket } from 'node:net'
import type { Application } from '../gateway/protocol.js'
import { createNodeServer, type ServerOptions } from './node-server.js'
import { LONGEST_DELAY_MS, ServerState } from './server-state.js'

/** A server that is listening. */
export interface RunningServer {
  /** Its address, with no trailing slash. For a Unix socket, `unix:` and the path. */
  readonly url: string
  /** Whether this process is one of the `workers`, and not the one that started them. */
  readonly isWorker: boolean
  /** Stops accepting, lets the requests in flight and their teardown finish, then runs the app's `shutdown`. */
  close(): Promise<void>
}

const SWEEP_MS = 20
/** A connection that has sent nothing yet gets this long to send its request. */
const SILENT_MS = 500
/** How long clean-up may take, once the deadline has cut the connections. */
const CLEAN_UP_MS = 2000
/** How long idle connections stay open when the process is told to stop, probably with traffic still coming. */
export const STOP_GRACE_MS = 500

/** How long the app has, once its shutdown is overdue, to log what is stuck and run its other hooks. */
const LAST_HOOKS_MS = 1000

/** How long the app's `shutdown` may take: as long as the requests had, but a short `shutdownTimeout` still leaves 5 s. */
function appShutdownMs(deadlineMs: number): number {
  return Math.max(deadlineMs, 5000)
}

/** The longest that `AppServer.close` can take with this deadline for requests, unless the process is blocked. */
export function longestCloseMs(deadlineMs: number): number {
  return Math.min(deadlineMs + CLEAN_UP_MS + appShutdownMs(deadlineMs) + LAST_HOOKS_MS, LONGEST_DELAY_MS)
}

/** An application and the Node server that runs it in this process, from `startup` to `shutdown`. */
export class AppServer {
  readonly server: Server
  readonly #application: { startup?(): unknown; shutdown?(deadline: AbortSignal): unknown }
  readonly #stop: Stop
  readonly #deadlineMs: number
  #closing: Promise<void> | undefined

  constructor(application: Application, options: ServerOptions, deadlineMs: number) {
    const state = new ServerState(application, options, {
      ownsServer: true,
      writeBursts: options.writeBursts ?? true,
    })
    this.server = createNodeServer(state, options)
    this.#application = application as object
    this.#stop = prepareShutdown(this.server, state)
    this.#deadlineMs = deadlineMs
  }

  async startup(): Promise<void> {
    await this.#application.startup?.()
  }

  /** Lets the requests in flight finish, then runs the app's `shutdown`. Later calls wait for the first. */
  close(graceMs: number): Promise<void> {
    this.#closing ??= this.#stop(this.#deadlineMs, graceMs).then(() => this.#shutDownApp())
    return this.#closing
  }

  async #shutDownApp(): Promise<void> {
    const limitMs = appShutdownMs(this.#deadlineMs)
    const deadline = new AbortController()
    const ending = (async () => this.#application.shutdown?.(deadline.signal))()
    if (await settlesWithin(ending, limitMs)) return void (await ending)
    const error = new Error(`The app's shutdown did not end within ${limitMs / 1000} s.`)
    deadline.abort(error)
    await settlesWithin(ending, LAST_HOOKS_MS)
    throw error
  }
}

/**
 * Shuts a server down by a deadline. Idle connections are left open for `graceMs`: closing one would lose a request
 * that is on its way, whereas one that arrives is answered with `Connection: close`.
 */
type Stop = (deadlineMs: number, graceMs: number) => Promise<void>

/** Keeps track of the connections of `server`, and returns the function that shuts it down. */
function prepareShutdown(server: Server, state: ServerState): Stop {
  const sockets = new Set<Socket>()
  const sessions = new Set<Http2Session>()
  let onEmpty: (() => void) | undefined
  const track = <T extends Socket | Http2Session>(open: Set<T>, item: T): void => {
    if (open.has(item)) return
    open.add(item)
    item.once('close', () => {
      open.delete(item)
      if (sockets.size === 0) onEmpty?.()
    })
  }
  server.on('connection', (socket) => track(sockets, socket))
  server.on('secureConnection', (socket: Socket) => track(sockets, socket))
  server.on('session', (session: Http2Session) => track(sessions, session))

  const closeIdle = (elapsedMs: number): void => {
    for (const session of sessions) session.close()
    // Node takes a connection for idle once its response has ended, even if the last bytes have yet to go out.
    if (![...sockets].some((socket) => socket.writableLength > 0)) server.closeIdleConnections?.()
    if (elapsedMs < SILENT_MS) return
    for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy()
  }

  return async (deadlineMs, graceMs) => {
    // The `close` of node:http would drop idle connections at once.
    NetServer.prototype.close.call(server)
    state.startClosing()
    const finished = new Promise<void>((resolve) => {
      onEmpty = resolve
      if (sockets.size === 0) resolve()
    }).then(() => state.idle())
    let elapsedMs = 0
    const sweep = setInterval(() => {
      elapsedMs += SWEEP_MS
      if (elapsedMs >= graceMs) closeIdle(elapsedMs)
    }, SWEEP_MS)
    if (!(await settlesWithin(finished, deadlineMs))) {
      for (const socket of sockets) socket.destroy()
      await settlesWithin(finished, CLEAN_UP_MS)
    }
    clearInterval(sweep)
    server.close()
  }
}

/** Whether `work` resolves or rejects within that time. */
function settlesWithin(work: Promise<unknown>, milliseconds: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds, false)
    const settled = (): void => {
      clearTimeout(timer)
      resolve(true)
    }
    work.then(settled, settled)
  })
}
