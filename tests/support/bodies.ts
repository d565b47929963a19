import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Request } from '@ampoule/toolkit'
import { onTestFinished } from 'vitest'

export const JSON_TYPE = { 'content-type': 'application/json' }
export const FORM_TYPE = { 'content-type': 'application/x-www-form-urlencoded' }
export const MULTIPART_TYPE = { 'content-type': 'multipart/form-data; boundary=XyZ' }

/** A request whose body arrives once, in exactly the chunks given. `close()` ends the exchange. */
export function exchange(body = [], headers = {}, options = undefined, overrides = {}) {
  const chunks = typeof body === 'string' || body instanceof Uint8Array ? [body] : body
  const callbacks = []
  async function* input() {
    for await (const chunk of chunks) yield typeof chunk === 'string' ? Buffer.from(chunk) : chunk
  }
  const environ = {
    method: 'POST',
    scheme: 'http',
    host: 'example.org',
    scriptName: '',
    pathInfo: '/',
    queryString: '',
    remoteAddr: '127.0.0.1',
    protocol: 'HTTP/1.1',
    headers,
    input: input(),
    connection: { signal: new AbortController().signal, onClose: (callback) => callbacks.push(callback) },
    ...overrides,
  }
  const close = () => Promise.all(callbacks.splice(0).map((callback) => callback()))
  return { environ, request: new Request(environ, options), close }
}

/** The request of `exchange`. */
export function post(...parameters) {
  return exchange(...parameters).request
}

/** A multipart body of `[name, content, filename?, contentType?]` parts, with the boundary `XyZ`. */
export function multipart(...parts) {
  const pieces = parts.flatMap(([name, content, filename, type]) => [
    `--XyZ\r\nContent-Disposition: form-data; name="${name}"`,
    filename === undefined ? '' : `; filename="${filename}"`,
    type === undefined ? '' : `\r\nContent-Type: ${type}`,
    '\r\n\r\n',
    content,
    '\r\n',
  ])
  return Buffer.concat([...pieces, '--XyZ--\r\n'].map((piece) => Buffer.from(piece)))
}

/** Cuts bytes into chunks of `size`. */
export function chunked(bytes, size) {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, n) =>
    bytes.subarray(n * size, (n + 1) * size),
  )
}

/** An empty folder that lasts as long as the test, and a function that lists everything under it. */
export function scratchFolder(parent = tmpdir()) {
  const path = mkdtempSync(join(parent, 'ampoule-test-'))
  onTestFinished(() => rmSync(path, { recursive: true, force: true }))
  return { path, list: () => readdirSync(path, { recursive: true }) }
}
