import { Ampoule } from 'ampoule'
import { expect, test } from 'vitest'
import { rawRequest } from '../../support/raw-http.js'
import { listen } from '../../support/transports.js'

test.each([
  ['Connection: close\r\n', 200],
  ['Connection: close, no-upgrade\r\n', 200],
  ['\r\nGET / HTTP/1.0\r\n', 200],
  ['Connection: keep-alive, Upgrade\r\n', 400],
])('Upgrade: websocket with %j gets a %d from a plain route', async (rest, status) => {
  const app = new Ampoule(import.meta.url)
  app.get('/', () => 'plain')
  const { port } = await listen(app)
  const text = await rawRequest(
    port,
    `GET / HTTP/1.1\r\nHost: localhost\r\nUpgrade: websocket\r\n${rest}\r\n`,
  )
  expect(text).toMatch(new RegExp(`^HTTP/1.1 ${status} `))
})
