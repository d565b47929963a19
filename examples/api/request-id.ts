import { randomUUID } from 'node:crypto'
import type { WsgiApp } from 'ampoule/toolkit'

/** A middleware that puts an `X-Request-Id` on every response: the client's own, if it is a sensible one. */
export function requestId(next: WsgiApp): WsgiApp {
  return (environ, startResponse) => {
    const given = environ.headers['x-request-id'] ?? ''
    const id = /^[\w-]{1,64}$/.test(given) ? given : randomUUID()
    return next(environ, (status, headers) => startResponse(status, [...headers, ['X-Request-Id', id]]))
  }
}
