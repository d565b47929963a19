import { once } from 'node:events'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { withClose } from '@ampoule/toolkit'
import { expect, test } from 'vitest'
import { rawRequest } from '../../support/raw-http.js'
import { listen } from '../../support/transports.js'

test('the body of a 101 closes when takeOver settles, though the socket has closed before', async () => {
  const steps = []
  const { port } = await listen(({ connection }, startResponse) => {
    connection.upgrade.accept(async ({ socket }) => {
      await once(socket.destroy(), 'close')
      await nextTurn()
      steps.push(`settled, aborted: ${connection.signal.aborted}`)
    })
    startResponse(101, [])
    return withClose('', () => steps.push('closed'))
  })
  await rawRequest(
    port,
    'GET / HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n',
  )
  await expect.poll(() => steps).toEqual(['settled, aborted: true', 'closed'])
})
