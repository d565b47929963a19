import type { Server } from 'node:http'
import type { Http2Session } from 'node:http2'
import type { Socket } from 'node:net'
import type { NodeOwner } from './node-owner.js'

const SWEEP_MS = 20
/** A connection that has sent nothing yet gets this many sweeps to send its request. */
const SILENT_SWEEPS = 10
/** How long clean-up may take, once the deadline has cut the connections. */
const CLEAN_UP_MS = 2000

/** Keeps track of the connections of `server`, and returns the function that shuts it down by a deadline. */
export function prepareShutdown(server: Server, owner: NodeOwner): (deadlineMs: number) => Promise<void> {
  const sockets = new Set<Socket>()
  const sessions = new Set<Http2Session>()
  server.on('connection', (socket) => track(sockets, socket))
  server.on('secureConnection', (socket: Socket) => track(sockets, socket))
  server.on('session', (session: Http2Session) => track(sessions, session))

  return async (deadlineMs) => {
    owner.startClosing()
    const finished = new Promise((resolve) => server.close(resolve)).then(() => owner.idle())
    let sweeps = 0
    const sweep = setInterval(() => {
      server.closeIdleConnections?.()
      for (const session of sessions) session.close()
      if (++sweeps < SILENT_SWEEPS) return
      for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy()
    }, SWEEP_MS)
    if (!(await settlesWithin(finished, deadlineMs))) {
      for (const socket of sockets) socket.destroy()
      await settlesWithin(finished, CLEAN_UP_MS)
    }
    clearInterval(sweep)
  }
}

function track<T extends Socket | Http2Session>(open: Set<T>, item: T): void {
  if (open.has(item)) return
  open.add(item)
  item.once('close', () => open.delete(item))
}

function settlesWithin(work: Promise<unknown>, milliseconds: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds, false)
    work.then(() => {
      clearTimeout(timer)
      resolve(true)
    })
  })
}
