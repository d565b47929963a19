import { once } from 'node:events'
import { EventSource } from 'eventsource'
import { onTestFinished } from 'vitest'
import { WebSocket } from 'ws'

/** An open WebSocket, with the `messages` that it has had, and `closed`, which gives the closing code. */
export async function openSocket(url, options = {}) {
  const socket = new WebSocket(url.replace(/^http/, 'ws'), options.protocols, options)
  const messages = []
  socket.on('message', (data, isBinary) => messages.push(isBinary ? data : data.toString()))
  const closed = new Promise((resolve) => socket.on('close', resolve))
  socket.on('error', () => {})
  onTestFinished(() => socket.terminate())
  const [[{ headers }]] = await Promise.all([once(socket, 'upgrade'), once(socket, 'open')])
  return { socket, messages, closed, headers }
}

/** An open EventSource, with the `events` of the named `types` that it has had. */
export async function openEvents(url, types = ['message']) {
  const source = new EventSource(url)
  const events = []
  for (const name of types) {
    source.addEventListener(name, ({ type, data, lastEventId }) =>
      events.push({ type, data, id: lastEventId }),
    )
  }
  onTestFinished(() => source.close())
  await once(source, 'open')
  return { source, events }
}
