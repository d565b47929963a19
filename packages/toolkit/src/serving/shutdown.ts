import type { Server } from 'node:http'
import type { Http2Session } from 'node:http2'
import { Server as NetServer, type Socket } from 'node:net'
import type { NodeOwner } from './node-owner.js'

const SWEEP_MS = 20
/** A connection that has sent nothing yet gets this long to send its request. */
const SILENT_MS = 500
/** How long clean-up may take, once the deadline has cut the connections. */
export const CLEAN_UP_MS = 2000

/**
 * Shuts a server down by a deadline. Idle connections are left open for `graceMs`: closing one would lose a request
 * that is on its way, whereas one that arrives is answered with `Connection: close`.
 */
export type Stop = (deadlineMs: number, graceMs: number) => Promise<void>

/** Keeps track of the connections of `server`, and returns the function that shuts it down. */
export function prepareShutdown(server: Server, owner: NodeOwner): Stop {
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
    owner.startClosing()
    const finished = new Promise<void>((resolve) => {
      onEmpty = resolve
      if (sockets.size === 0) resolve()
    }).then(() => owner.idle())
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
export function settlesWithin(work: Promise<unknown>, milliseconds: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds, false)
    const settled = (): void => {
      clearTimeout(timer)
      resolve(true)
    }
    work.then(settled, settled)
  })
}
