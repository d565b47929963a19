import type { Server } from 'node:http'
import type { Application } from '../gateway/protocol.js'
import { NodeOwner } from './node-owner.js'
import { createNodeServer, type ServerOptions } from './node-server.js'
import { prepareShutdown, type Stop, settlesWithin } from './shutdown.js'

/** How long idle connections stay open when the process is told to stop, probably with traffic still coming. */
export const STOP_GRACE_MS = 500

/** How long the app has, once its shutdown is overdue, to log what is stuck and run its other hooks. */
export const LAST_HOOKS_MS = 1000

/** How long the app's `shutdown` may take: as long as the requests had, but a short `shutdownTimeout` still leaves 5 s. */
export function appShutdownMs(deadlineMs: number): number {
  return Math.max(deadlineMs, 5000)
}

/** An application and the Node server that runs it in this process, from `startup` to `shutdown`. */
export class AppServer {
  readonly server: Server
  readonly #application: { startup?(): unknown; shutdown?(deadline: AbortSignal): unknown }
  readonly #stop: Stop
  readonly #deadlineMs: number
  #closing: Promise<void> | undefined

  constructor(application: Application, options: ServerOptions, deadlineMs: number) {
    const owner = new NodeOwner(application, options, true)
    this.server = createNodeServer(owner, options)
    this.#application = application as object
    this.#stop = prepareShutdown(this.server, owner)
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
