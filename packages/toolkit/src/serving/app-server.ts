import type { Server } from 'node:http'
import type { Application } from '../gateway/protocol.js'
import { NodeOwner } from './node-owner.js'
import { createNodeServer, type ServerOptions } from './node-server.js'
import { prepareShutdown, type Stop } from './shutdown.js'

/** How long idle connections stay open when the process is told to stop, probably with traffic still coming. */
export const STOP_GRACE_MS = 500

/** An application and the Node server that runs it in this process, from `startup` to `shutdown`. */
export class AppServer {
  readonly server: Server
  readonly #application: { startup?(): unknown; shutdown?(): unknown }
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
    this.#closing ??= this.#stop(this.#deadlineMs, graceMs).then(async () => {
      await this.#application.shutdown?.()
    })
    return this.#closing
  }
}
