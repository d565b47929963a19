import { describe } from '../gateway/chunks.js'
import type { Application } from '../gateway/protocol.js'
import { type Address, type AddressOptions, addressOf, listen } from './address.js'
import { AppServer, STOP_GRACE_MS } from './app-server.js'
import { milliseconds } from './node-owner.js'
import { type ServerOptions, tlsOf } from './node-server.js'
import { handleSignals } from './signals.js'
import { loadCluster } from './workers/messages.js'
import { servePrimary } from './workers/primary.js'
import { serveWorker, takePrimaryUrl } from './workers/worker.js'

/** Where and how to serve. */
export interface ServeOptions extends AddressOptions, ServerOptions {
  /** Serves from so many processes, each of which runs the current script again. By default there are none. */
  workers?: number
  /** Whether SIGTERM and SIGINT close the server and exit, and SIGHUP restarts workers. By default, with `workers`. */
  signals?: boolean
  /** How many seconds `close` gives the requests in flight, before it cuts them off. Default 10. */
  shutdownTimeout?: number
}

/** A server that is listening. */
export interface RunningServer {
  /** Its address, with no trailing slash. For a Unix socket, `unix:` and the path. */
  readonly url: string
  /** Whether this process is one of the `workers`, and not the one that started them. */
  readonly isWorker: boolean
  /** Stops accepting, lets the requests in flight and their teardown finish, then runs the app's `shutdown`. */
  close(): Promise<void>
}

const CLOSE_GRACE_MS = 40

/** Runs the `startup` of `application`, then serves it. With `workers`, each of them does. */
export async function serve(application: Application, options: ServeOptions = {}): Promise<RunningServer> {
  const { workers, signals = workers !== undefined } = options
  if (workers !== undefined && !(Number.isInteger(workers) && workers >= 1)) {
    throw new RangeError(`workers must be a whole number, 1 or more, not ${describe(workers)}.`)
  }
  const address = addressOf(options)
  const scheme = tlsOf(options) ? 'https' : 'http'
  const deadlineMs = milliseconds('shutdownTimeout', options.shutdownTimeout ?? 10)
  // A primary doesn't use this, but making it finds bad options before any worker is forked.
  const local = new AppServer(application, options, deadlineMs)

  if (workers === undefined) return serveHere(local, address, scheme, signals)
  if (loadCluster().isPrimary) return servePrimary({ workers, address, scheme, signals, deadlineMs })
  return serveWorker(local, takePrimaryUrl(), signals)
}

async function serveHere(
  local: AppServer,
  address: Address,
  scheme: string,
  signals: boolean,
): Promise<RunningServer> {
  await local.startup()
  let url: string
  try {
    url = await listen(local.server, address, scheme)
  } catch (error) {
    await local.close(0).catch((failure) => console.error('Shutting down failed\n', failure))
    throw error
  }
  const release = signals ? handleSignals(() => local.close(STOP_GRACE_MS)) : undefined
  return { url, isWorker: false, close: () => local.close(CLOSE_GRACE_MS).finally(release) }
}
