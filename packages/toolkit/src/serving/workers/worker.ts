import type { Socket } from 'node:net'
import { type AppServer, type RunningServer, STOP_GRACE_MS } from '../app-server.js'
import { exitAfter, handleSignals } from '../signals.js'
import { HEARTBEAT_VARIABLE, type Order, type Report, URL_VARIABLE } from './messages.js'

/** The URL that this worker's primary listens on. It is there for one call of `serve`. */
export function takePrimaryUrl(): string {
  const url = process.env[URL_VARIABLE]
  delete process.env[URL_VARIABLE]
  if (url !== undefined) return url
  throw new Error(
    "This process is a cluster's worker already, so it can't have workers. Leave that option out.",
  )
}

/** Serves the connections that the primary hands over. If the primary dies, node:cluster ends this process. */
export async function serveWorker(
  local: AppServer,
  url: string,
  { signals, maxConnections }: { signals: boolean; maxConnections: number },
): Promise<RunningServer> {
  try {
    await local.startup()
  } catch (error) {
    report({ ampoule: 'failed', reason: error instanceof Error ? error.message : String(error) })
    throw error
  }
  const { server } = local
  // This event starts the clock of node:http for headers and requests.
  server.emit('listening')

  let connections = 0
  const take = (socket: Socket | undefined): void => {
    if (socket) connections++
    report({ ampoule: 'taken', full: connections === maxConnections })
    if (!socket) return
    socket.once('close', () => {
      if (connections-- === maxConnections) report({ ampoule: 'room' })
    })
    // As if the server had accepted it. Only plain HTTP/1 deals with a half-closed socket; the others need it to close.
    socket.allowHalfOpen = (server as { allowHalfOpen?: boolean }).allowHalfOpen === true
    server.emit('connection', socket)
  }

  const closed = new Promise<void>((resolve) => {
    process.on('message', (message, socket) => {
      const order = message as Order | null
      if (order?.ampoule === 'stop') resolve(local.close(STOP_GRACE_MS))
      else if (order?.ampoule === 'check') report({ ampoule: 'checked', serial: order.serial })
      else if (order?.ampoule === 'connection') take(socket as Socket | undefined)
    })
  })
  exitAfter(closed)

  // The primary answers with `stop`, after the last connection that it has sent this way.
  const close = (): Promise<void> => {
    report({ ampoule: 'leaving' })
    return closed
  }
  // A terminal or a service manager may signal the whole group, and SIGHUP is the primary's to act on.
  if (signals) handleSignals(close, () => {})
  startHeartbeat()
  report({ ampoule: 'ready' })
  return { url, isWorker: true, close }
}

/** Tells the primary, as often as it has asked, that this event loop still turns. */
function startHeartbeat(): void {
  const everyMs = Number(process.env[HEARTBEAT_VARIABLE])
  delete process.env[HEARTBEAT_VARIABLE]
  if (!everyMs) return
  const inspector = process.features.inspector ? process.getBuiltinModule('node:inspector') : undefined
  const beat = (): void => report({ ampoule: 'alive', isDebugged: inspector?.url() !== undefined })
  beat()
  setInterval(beat, everyMs).unref()
}

function report(message: Report): void {
  // Sending fails only when the primary has gone.
  process.send?.(message, undefined, undefined, () => {})
}
