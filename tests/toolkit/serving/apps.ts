import { once } from 'node:events'
import { serve } from '@ampoule/toolkit'
import { onTestFinished, vi } from 'vitest'

/** Serves `application` with no lint, since these tests break the protocol on purpose. */
export async function start(application, options = {}) {
  const errors = []
  const onError = (error) => errors.push(error)
  const server = await serve(application, { port: 0, shutdownTimeout: 1, onError, ...options })
  onTestFinished(() => server.close())
  return { ...server, port: Number(new URL(server.url).port), errors }
}

/** An app that always gives this body, or what this function makes of the environ. */
export const answer =
  (body, status = 200, headers = []) =>
  (environ, startResponse) => {
    startResponse(status, headers)
    return typeof body === 'function' ? body(environ) : body
  }

export async function readInput({ input }) {
  const chunks = []
  for await (const chunk of input) chunks.push(chunk)
  return Buffer.concat(chunks)
}

export const echo = answer(readInput)

/** An app that picks another by the path, and else answers `ok`. */
export const byPath = (apps) => (environ, startResponse) =>
  (apps[environ.pathInfo] ?? answer('ok'))(environ, startResponse)

export const aborted = (signal) => (signal.aborted ? Promise.resolve() : once(signal, 'abort'))

/** The head of an HTTP/1.1 request. */
export const head = (line, ...headers) =>
  `${[`${line} HTTP/1.1`, 'Host: localhost', ...headers].join('\r\n')}\r\n\r\n`

export const CLOSE = 'Connection: close'

export const statuses = (text) => [...text.matchAll(/HTTP\/1\.1 (\d{3}) /g)].map((match) => Number(match[1]))

export const bodyOf = (text) => text.slice(text.indexOf('\r\n\r\n') + 4)

/** Keeps `console.error` quiet for this test, and gives its spy. */
export function spyOnConsole() {
  const spy = vi.spyOn(console, 'error').mockImplementation(() => {})
  onTestFinished(() => spy.mockRestore())
  return spy
}
