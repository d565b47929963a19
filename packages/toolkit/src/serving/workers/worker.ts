import type { Socket } from 'node:net'
import { type AppServer, STOP_GRACE_MS } from '../app-server.js'
import type { RunningServer } from '../serve.js'
import { exitAfter, handleSignals } from '../signals.js'
import { type Order, type Report, URL_VARIABLE } from './messages.js'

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
export async function serveWorker(local: AppServer, url: string, signals: boolean): Promise<RunningServer> {
  try {
    await local.startup()
  } catch (error) {
    report({ ampoule: 'failed', reason: error instanceof Error ? error.message : String(error) })
    throw error
  }
  const { server } = local
  // This event starts the clock of node:http for headers and requests.
  server.emit('listening')

  const closed = new Promise<void>((resolve) => {
    process.on('message', (message, socket) => {
      const order = message as Order | null
      if (order?.ampoule === 'stop') resolve(local.close(STOP_GRACE_MS))
      else if (order?.ampoule === 'check') report({ ampoule: 'checked', serial: order.serial })
      else if (order?.ampoule === 'connection') {
        report({ ampoule: 'taken' })
        if (socket) server.emit('connection', Object.assign(socket as Socket, { allowHalfOpen: true }))
      }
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
  report({ ampoule: 'ready' })
  return { url, isWorker: true, close }
}

function report(message: Report): void {
  // Sending fails only when the primary has gone.
  process.send?.(message, undefined, undefined, () => {})
}
