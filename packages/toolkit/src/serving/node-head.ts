import type { ServerResponse } from 'node:http'
import { describe } from '../gateway/chunks.js'
import type { HeaderList } from '../gateway/protocol.js'
import { checkHeader, HOP_BY_HOP, sameName } from '../http/headers.js'
import { reasonPhrase } from '../http/status.js'

/** The length that `headers` promise, if they do. Framing is the server's business, so a muddled one is refused. */
export function declaredLength(headers: HeaderList): number | undefined {
  let length: number | undefined
  for (const header of headers) {
    const name = header[0]
    if (sameName(name, 'Content-Length')) {
      const value = Number(header[1])
      if (
        !Number.isSafeInteger(value) ||
        value < 0 ||
        `${value}` !== `${header[1]}` ||
        length !== undefined
      ) {
        throw new TypeError(`Content-Length must be one whole number, not ${describe(header[1])}.`)
      }
      length = value
    } else if (sameName(name, 'Transfer-Encoding')) {
      throw new TypeError('An app must not set Transfer-Encoding: the server chooses how to frame the body.')
    }
  }
  return length
}

/** `headers` without their `Content-Length`. */
export function withoutLength(headers: HeaderList): HeaderList {
  return headers.filter(([name]) => !sameName(name, 'Content-Length'))
}

/** The error for a body that is not as long as its `Content-Length` says. */
export function wrongLength(declared: number, actual: string): Error {
  return new RangeError(
    `Content-Length says ${declared} bytes, but the body has ${actual}. Whatever changes a body must correct or remove that header.`,
  )
}

/** Writes the head in one step. Only for a node:http response that nobody else has set headers on. */
export function writeOwnHead(response: ServerResponse, status: number, headers: HeaderList): void {
  // Node checks headers too, but by then it has noted that there is no body, which would spoil the 500 that follows.
  if (status === 204 || status === 304) for (const [name, value] of headers) checkHeader(name, value)
  response.writeHead(status, status === 200 ? 'OK' : (reasonPhrase(status) ?? 'Unknown'), headers)
}

/** Writes the head on top of what other middleware has set: their cookies and `Vary` stay, the rest we replace. */
export function writeSharedHead(response: ServerResponse, status: number, headers: HeaderList): void {
  const isHttp2 = response.req.httpVersionMajor === 2
  const byName = new Map<string, { name: string; values: string[] }>()
  for (const [name, value] of headers) {
    checkHeader(name, value)
    const key = name.toLowerCase()
    if (isHttp2 && HOP_BY_HOP.has(key)) continue
    const earlier =
      key === 'set-cookie' || key === 'vary' ? [response.getHeader(key) ?? []].flat().map(String) : []
    const entry = byName.get(key) ?? { name, values: earlier }
    entry.values.push(value)
    byName.set(key, entry)
  }
  for (const { name, values } of byName.values()) {
    response.setHeader(name, values.length === 1 ? String(values[0]) : values)
  }
  try {
    if (isHttp2) response.writeHead(status)
    else response.writeHead(status, reasonPhrase(status) ?? 'Unknown')
  } catch (error) {
    // The error page must not inherit the headers that were refused.
    for (const name of byName.keys()) response.removeHeader(name)
    throw error
  }
}
