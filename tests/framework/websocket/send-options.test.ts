import { once } from 'node:events'
import { expect, test } from 'vitest'
import { WebSocket } from 'ws'
import { createApp } from '../../support/apps.js'
import { listen } from '../../support/transports.js'
import { warningsOf } from '../../support/warnings.js'

test('send names an option of ws that it does not pass on', async () => {
  const { app } = createApp()
  app.websocket('/', (socket) => socket.send('hi', { binary: true, compress: true }))
  const { port } = await listen(app)
  const warnings = await warningsOf(async () => {
    const peer = new WebSocket(`ws://127.0.0.1:${port}/`)
    expect(await once(peer, 'message')).toEqual([Buffer.from('hi'), true])
    peer.close()
  })
  expect(warnings).toEqual([expect.stringContaining("A WebSocket's send has no option 'compress'")])
})
