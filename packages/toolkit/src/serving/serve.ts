import { describe } from '../gateway/chunks.js'
import type { Application } from '../gateway/protocol.js'
import { checkOptions, type OptionNames, warnOnce } from '../options.js'
import { type Address, type AddressOptions, addressOf, dropLogger, listen } from './address.js'
import { AppServer, type RunningServer, STOP_GRACE_MS } from './app-server.js'
import { type ServerOptions, tlsOf } from './node-server.js'
import { LISTENER_OPTIONS, milliseconds } from './server-state.js'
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
  /** How many seconds a worker's event loop may be blocked, before it is killed and replaced. Default 30; 0 is for ever. */
  workerTimeout?: number
  /** How many connections each process keeps open. Further ones are closed at once. By default there is no limit. */
  maxConnections?: number
}

const SERVE_OPTIONS: OptionNames<ServeOptions> = {
  ...LISTENER_OPTIONS,
  host: true,
  port: true,
  socket: true,
  socketMode: true,
  tls: true,
  key: true,
  cert: true,
  http2: true,
  headersTimeout: true,
  requestTimeout: true,
  keepAliveTimeout: true,
  writeBursts: true,
  workers: true,
  signals: true,
  shutdownTimeout: true,
  workerTimeout: true,
  maxConnections: true,
}

/** What other servers call these options. */
const ALIASES = {
  hostname: 'host',
  path: 'socket',
  https: 'tls',
  ssl: 'tls',
  gracefulTimeout: 'shutdownTimeout',
}

/** How long idle connections stay open when the program itself calls `close`. */
const CLOSE_GRACE_MS = 40

/** Runs the `startup` of `application`, then serves it. With `workers`, each of them does. */
export async function serve(application: Application, options: ServeOptions = {}): Promise<RunningServer> {
  checkOptions('serve', options, SERVE_OPTIONS, { aliases: ALIASES })
  const { workers, signals = workers !== undefined, writeBursts = true } = options
  const maxConnections = options.maxConnections ?? Infinity
  if (workers !== undefined) checkCount('workers', workers)
  else if (options.workerTimeout !== undefined)
    warnOnce("serve ignores 'workerTimeout' unless 'workers' is given.")
  if (maxConnections !== Infinity) checkCount('maxConnections', maxConnections)
  if (typeof writeBursts !== 'boolean')
    throw new TypeError(`writeBursts must be true or false, not ${describe(writeBursts)}.`)
  const stuckMs = milliseconds('workerTimeout', options.workerTimeout ?? 30)
  const address = addressOf(options)
  const scheme = tlsOf(options) ? 'https' : 'http'
  const deadlineMs = milliseconds('shutdownTimeout', options.shutdownTimeout ?? 10)
  // A primary doesn't use this, but making it finds bad options before any worker is forked.
  const local = new AppServer(application, options, deadlineMs)

  if (workers === undefined) {
    Object.assign(local.server, { maxConnections }).on('drop', dropLogger(maxConnections))
    return serveHere(local, address, scheme, signals)
  }
  if (loadCluster().isPrimary)
    return servePrimary({ workers, address, scheme, signals, deadlineMs, stuckMs, maxConnections })
  return serveWorker(local, takePrimaryUrl(), { signals, maxConnections })
}

function checkCount(name: string, value: number): void {
  if (Number.isInteger(value) && value >= 1) return
  throw new RangeError(`${name} must be a whole number, 1 or more, not ${describe(value)}.`)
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
