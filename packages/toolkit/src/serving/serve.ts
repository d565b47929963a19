import { once } from 'node:events'
import type { AddressInfo } from 'node:net'
import type { Application } from '../gateway/protocol.js'
import { milliseconds, NodeOwner } from './node-owner.js'
import { createNodeServer, type ServerOptions } from './node-server.js'
import { prepareShutdown } from './shutdown.js'

/** Where and how to serve. */
export interface ServeOptions extends ServerOptions {
  /** The address to listen on. Default `127.0.0.1`; `0.0.0.0` is every network. */
  host?: string
  /** Default 5000; 0 picks a free one. */
  port?: number
  /** How many seconds `close` gives the requests in flight, before it cuts them off. Default 10. */
  shutdownTimeout?: number
}

/** A server that is listening. */
export interface RunningServer {
  /** Its address, with no trailing slash. */
  readonly url: string
  /** Stops accepting, lets the requests in flight and their teardown finish, then runs the app's `shutdown`. */
  close(): Promise<void>
}

/** Runs the `startup` of `application`, then serves it. */
export async function serve(application: Application, options: ServeOptions = {}): Promise<RunningServer> {
  const { startup, shutdown } = application as { startup?(): unknown; shutdown?(): unknown }
  const deadlineMs = milliseconds('shutdownTimeout', options.shutdownTimeout ?? 10)
  const owner = new NodeOwner(application, options, true)
  const server = createNodeServer(owner, options)
  const stop = prepareShutdown(server, owner)

  await startup?.call(application)
  try {
    await once(server.listen(options.port ?? 5000, options.host ?? '127.0.0.1'), 'listening')
  } catch (error) {
    await shutdown?.call(application)
    throw error
  }

  let closing: Promise<void> | undefined
  const close = async (): Promise<void> => {
    await stop(deadlineMs)
    await shutdown?.call(application)
  }
  return { url: urlOf(server.address() as AddressInfo, options), close: () => (closing ??= close()) }
}

function urlOf({ address, port }: AddressInfo, { host = address, tls }: ServeOptions): string {
  return `${tls ? 'https' : 'http'}://${host.includes(':') ? `[${host}]` : host}:${port}`
}
