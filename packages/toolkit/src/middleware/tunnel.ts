import type { Duplex } from 'node:stream'
import type { Handover } from '../gateway/protocol.js'

/** How long one side has to take its last bytes and close, once the other has. */
const LINGER_MS = 5000

/**
 * Completes a client's WebSocket handshake, then passes bytes unread between it and `target`, each no faster than the
 * other side takes them. Resolves once both have closed. `closing` ends it early.
 */
export async function tunnel(handover: Handover, target: Duplex, closing: AbortSignal): Promise<void> {
  const { socket: client, head, headers } = handover
  const lines = headers.map(([name, value]) => `${name}: ${value}\r\n`).join('')
  client.write(
    `HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n${lines}\r\n`,
    'latin1',
  )
  target.write(head)

  const sides = [client, target]
  let timer: NodeJS.Timeout | undefined
  // A WebSocket has no use for a half-open connection, so the end of either side ends both.
  const end = (): void => {
    timer ??= setTimeout(() => {
      for (const side of sides) side.destroy()
    }, LINGER_MS)
    // What still arrives is read and dropped: closing with unread bytes would reset the connection.
    for (const side of sides) side.unpipe()
    for (const side of sides) side.resume().end()
  }
  client.pipe(target, { end: false })
  target.pipe(client, { end: false })
  for (const side of sides) side.on('end', end).on('error', end).on('close', end)
  closing.addEventListener('abort', end)
  if (closing.aborted || sides.some((side) => !side.readable)) end()

  await Promise.all(sides.map((side) => side.closed || new Promise((resolve) => side.once('close', resolve))))
  closing.removeEventListener('abort', end)
  clearTimeout(timer)
}
