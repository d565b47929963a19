import type { ServerHttp2Session, ServerOptions } from 'node:http2'
import type { Server, Socket } from 'node:net'
import { nodeHttp } from '../http/node-http.js'
import { lazy } from '../lazy.js'
import { WRITE_SIZE } from './node-exchange.js'

/** node:http2, which a server for HTTP/1.1 never loads. */
export const loadHttp2 = lazy(() => process.getBuiltinModule('node:http2'))

/** How many requests one HTTP/2 connection may have in flight. Node sets no limit. */
const MAX_STREAMS = 128

/** The options of node:http2 that limit sizes. Past any of them, Node resets a stream and says nothing of why. */
export function sizeLimits(): ServerOptions {
  // Well above `maxHeaderSize`, so that a request past that is read and gets a 431. HTTP/2 adds 32 to each header's size.
  const maxHeaderListSize = nodeHttp.maxHeaderSize * 12
  // Output that a client has yet to take counts too: on each stream, one write on top of a buffer that is nearly full.
  const bytesPerStream = 2 * WRITE_SIZE + nodeHttp.maxHeaderSize
  return {
    settings: { maxConcurrentStreams: MAX_STREAMS, maxHeaderListSize },
    maxHeaderListPairs: Math.ceil(maxHeaderListSize / 32),
    maxSessionMemory: Math.ceil((MAX_STREAMS * bytesPerStream) / 1e6),
  }
}

/** How long a session may be idle, a request take to arrive, and output wait to go out. A limit of 0 is off. */
export interface SessionLimits {
  idleMs: number
  requestMs: number
  sendMs: number
}

/** Gives the sessions of `server` the time limits that node:http has and node:http2 lacks. */
export function limitSessions(
  server: Server,
  event: 'connection' | 'secureConnection',
  limits: SessionLimits,
): void {
  // A session lets nobody destroy its socket. Node makes it while it handles `event`, which gives the socket itself.
  let arriving: Socket | undefined
  server.prependListener(event, (socket: Socket) => {
    arriving = socket
  })
  server.on(event, () => {
    arriving = undefined
  })
  server.on('session', (session: ServerHttp2Session) => {
    limitWaiting(session, limits)
    if (arriving && limits.sendMs > 0) limitSending(session, arriving, limits.sendMs)
  })
}

/**
 * Drops a connection that takes nothing more. Resetting a stream and ending a session both wait for their last frame to
 * go out, which it never does if the client has stopped reading, or if nghttp2 has given the session up without a word,
 * as 1.68 does after a malformed request. And a session that ended in good order waits for the client to hang up.
 */
function limitSending(session: ServerHttp2Session, socket: Socket, sendMs: number): void {
  const everyMs = Math.ceil(sendMs / 4)
  let stuckAt: number | undefined
  let waitedMs = 0
  const check = (): void => {
    const isWaiting = session.destroyed || Boolean(session.state.outboundQueueSize)
    waitedMs = isWaiting && socket.bytesWritten === stuckAt ? waitedMs + everyMs : 0
    stuckAt = isWaiting ? socket.bytesWritten : undefined
    if (waitedMs >= sendMs) socket.destroy()
  }
  const timer = setInterval(check, everyMs).unref()
  socket.once('close', () => clearInterval(timer))
}

function limitWaiting(session: ServerHttp2Session, { idleMs, requestMs }: SessionLimits): void {
  let streams = 0
  const idle = idleMs === 0 ? undefined : setTimeout(() => streams === 0 && session.destroy(), idleMs).unref()
  session.once('close', () => clearTimeout(idle))
  session.on('stream', (stream) => {
    streams++
    const giveUp = (): void => {
      if (!stream.state.remoteClose) stream.destroy(new Error('The request took too long to arrive.'))
    }
    const timer =
      requestMs === 0 || stream.endAfterHeaders ? undefined : setTimeout(giveUp, requestMs).unref()
    stream.once('close', () => {
      clearTimeout(timer)
      if (--streams === 0 && !session.destroyed) idle?.refresh()
    })
  })
}
