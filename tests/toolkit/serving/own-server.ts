import { once } from 'node:events'
import { createServer, IncomingMessage, ServerResponse } from 'node:http'
import { toNodeListener } from '@ampoule/toolkit'
import { onTestFinished } from 'vitest'

/**
 * Runs `application` as the only listener of a node:http server, which is made with `options`. `onRequest` and
 * `onResponse` get each object as it is made, before the app does, as a monitoring agent would.
 */
export async function startOwn(application, { onRequest, onResponse, ...options } = {}) {
  const errors = []
  const requests = []
  class Request extends IncomingMessage {
    constructor(socket) {
      super(socket)
      requests.push(this)
      onRequest?.(this)
    }
  }
  class Response extends ServerResponse {
    constructor(...args) {
      super(...args)
      onResponse?.(this)
    }
  }
  const listener = toNodeListener(application, { onError: (error) => errors.push(error) })
  const server = createServer({ IncomingMessage: Request, ServerResponse: Response, ...options }, listener)
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => {
    server.close()
    server.closeAllConnections()
  })
  return { server, port: server.address().port, errors, requests }
}
