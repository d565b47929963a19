import type { Server, Socket } from 'node:net'

/** One connection's wait for its next request. */
interface Wait {
  /** 0 while a request is in progress. */
  limitMs: number
  waitedMs: number
  /** The bytes that had passed either way at the last sweep. */
  traffic: number
}

/**
 * Times idle connections with one sweep. node:http would make a timer after every response, through the socket's
 * `setTimeout`, and drop it at the next request: we take over that method, and only note what it is told.
 */
export function sweepIdleConnections(
  server: Server,
  event: 'connection' | 'secureConnection',
  keepAliveMs: number,
): void {
  const everyMs = Math.min(1000, Math.ceil(keepAliveMs / 4))
  const waits = new Map<Socket, Wait>()
  let timer: NodeJS.Timeout | undefined

  const sweep = (): void => {
    for (const [socket, wait] of waits) {
      if (wait.limitMs === 0) continue
      const traffic = socket.bytesRead + socket.bytesWritten
      wait.waitedMs = traffic === wait.traffic ? wait.waitedMs + everyMs : 0
      wait.traffic = traffic
      if (wait.waitedMs >= wait.limitMs) socket.emit('timeout')
    }
  }

  server.on(event, (socket: Socket) => {
    if (waits.has(socket)) return
    const wait: Wait = { limitMs: 0, waitedMs: 0, traffic: 0 }
    waits.set(socket, wait)
    timer ??= setInterval(sweep, everyMs).unref()
    socket.setTimeout = (limitMs) => {
      wait.limitMs = limitMs
      return socket
    }
    socket.once('close', () => {
      waits.delete(socket)
      if (waits.size > 0) return
      clearInterval(timer)
      timer = undefined
    })
  })
}
