import { once } from 'node:events'
import { createServer, IncomingMessage, ServerResponse } from 'node:http'
import { toNodeListener } from '@ampoule/toolkit'
import { onTestFinished } from 'vitest'

/** Starts a node:http server for the length of the test. */
export async function ownServer(listener, options = {}) {
  const server = createServer(options, listener).listen(0, '127.0.0.1')
  onTestFinished(() => void server.close().closeAllConnections())
  await once(server, 'listening')
  return { server, port: server.address().port }
}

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
  const own = await ownServer(listener, { IncomingMessage: Request, ServerResponse: Response, ...options })
  return { ...own, errors, requests }
}
