import { attempt, type Handover, isThenable } from '@ampoule/toolkit'
import type { WebSocket } from 'ws'
import type { RequestContext } from '../context/contexts.js'
import { storage } from '../context/storage.js'
import { loadWs } from '../libraries.js'
import { toError } from '../reporting.js'
import { Socket } from './socket.js'
import type { ServerWebSocket } from './types.js'

/** ws keeps its limit in 32 bits, and takes 0 for none. */
const LARGEST_LIMIT = 2 ** 31 - 1
const CLOSE_TIMEOUT_MS = 5000
const WRITTEN_BY_WS = /^(?:connection|upgrade|sec-websocket-(?:accept|protocol|extensions))$/i

/** What has been decided for one connection. */
export interface Settings {
  heartbeat: number
  maxMessageLength: number | null
  protocol: string | undefined
}

/** Runs `handler` on the handed-over connection. Resolves once that has closed and all the user's code has ended. */
export async function converse(
  context: RequestContext,
  handover: Handover,
  settings: Settings,
  handler: (socket: ServerWebSocket) => unknown,
): Promise<void> {
  const peer = completeHandshake(handover, settings)
  if (peer === undefined) return
  const closed = new Promise((resolve) => peer.once('close', resolve))
  const running = new Set<unknown>()

  const fail = (thrown: unknown): unknown => {
    const error = toError(thrown)
    const wasCutShort = error.name === 'AbortError' && context.request.signal.aborted
    if (wasCutShort || error === socket.peerError) return undefined
    socket.close(1011, 'Internal error')
    context.error ??= error
    context.app.logException(error, 'A WebSocket handler failed')
    return context.app.signals.gotRequestException.sendToAll(error)
  }
  const run = (work: () => unknown): unknown => {
    const result = storage.run(context, () => attempt(work, fail))
    if (!isThenable(result)) return undefined
    const forget = (): unknown => running.delete(result)
    running.add(result)
    return result.then(forget, forget)
  }
  const socket = new Socket(peer, handover.socket, run)

  const { closing } = context.request.environ.connection
  const goAway = (): void => socket.close(1001, 'The server is shutting down')
  closing.addEventListener('abort', goAway)
  closed.then(() => closing.removeEventListener('abort', goAway))
  socket.keepAlive(settings.heartbeat)
  const handling = run(() => handler(socket))
  if (closing.aborted) goAway()

  await handling
  socket.stopHolding()
  await closed
  while (running.size > 0) await Promise.allSettled(running)
}

/** Sends the 101. There is no peer if the client has left in the meantime. */
function completeHandshake(
  { request, socket, head, headers }: Handover,
  { maxMessageLength, protocol }: Settings,
): WebSocket | undefined {
  const options = {
    noServer: true,
    clientTracking: false,
    closeTimeout: CLOSE_TIMEOUT_MS,
    maxPayload: Math.max(1, Math.min(maxMessageLength ?? LARGEST_LIMIT, LARGEST_LIMIT)),
    handleProtocols: () => protocol ?? false,
  }
  const server = new (loadWs().WebSocketServer)(options)
  server.on('headers', (lines) => {
    for (const [name, value] of headers) if (!WRITTEN_BY_WS.test(name)) lines.push(`${name}: ${value}`)
  })
  let peer: WebSocket | undefined
  server.handleUpgrade(request, socket, head, (opened) => {
    peer = opened
  })
  return peer
}
