import { ClientDisconnected } from '../exceptions/index.js'
import { BodyReader } from '../gateway/body-reader.js'
import { toBuffer } from '../gateway/chunks.js'
import type { Body, Environ, EnvironHeaders } from '../gateway/protocol.js'
import { Headers } from '../http/headers.js'
import { Exchange, printError } from '../serving/exchange.js'
import { encodeTarget, splitTarget } from '../serving/target.js'
import { encodeBody, encodeFields } from './encode-body.js'
import type { RequestInput } from './request-options.js'

/** What other test clients call our options. Ignored, they would send a request without its data. */
const FOREIGN_OPTIONS = {
  data: 'form, files, json or body',
  queryString: 'query',
  params: 'query',
  cookies: 'client.setCookie, or a Cookie header',
}

/** An environ as a server would make it, for testing middleware or making a `Request` without one. */
export function createEnviron(url: string | URL = '/', input: RequestInput = {}): Environ {
  const owner = { closing: new AbortController().signal, onError: printError }
  return new Exchange(owner, describeRequest(String(url), input)).environ
}

/** Runs the `onClose` callbacks of an environ from `createEnviron`, which remove its uploads, as a server would. */
export async function closeEnviron({ connection }: Environ): Promise<void> {
  if (connection instanceof Exchange) await connection.finish()
}

/** The environ of a request, all but its connection. */
export function describeRequest(url: string, input: RequestInput): Omit<Environ, 'connection'> {
  refuseForeignOptions(input)
  const base = splitTarget(encodeTarget(input.baseUrl ?? 'http://localhost'))
  const target = splitTarget(encodeTarget(url))
  const path = target.path.startsWith('/') ? target.path : `/${target.path}`
  const mount = base.path.replace(/\/+$/, '')
  // A path is under the mount point. A whole URL may be, and then spells it out.
  const isUnderMount = target.host === undefined || `${path}/`.startsWith(`${mount}/`)
  const query =
    typeof input.query === 'string'
      ? encodeTarget(input.query.replace(/^\?/, ''))
      : encodeFields(input.query ?? {})
  const headers = headersOf(input)
  const encoded = encodeBody(input, headers['content-type'])
  if (encoded?.type !== undefined) headers['content-type'] = encoded.type
  headers.host ??= target.host ?? base.host ?? 'localhost'
  if (encoded && headers['content-length'] === undefined && headers['transfer-encoding'] === undefined) {
    if (encoded.length === undefined) headers['transfer-encoding'] = 'chunked'
    else headers['content-length'] = String(encoded.length)
  }
  return {
    method: (input.method ?? 'GET').toUpperCase(),
    scheme: (target.scheme ?? base.scheme ?? 'http').replace(/^ws/, 'http'),
    host: headers.host,
    scriptName: isUnderMount ? mount : '',
    pathInfo: isUnderMount && target.host !== undefined ? path.slice(mount.length) : path,
    queryString: [target.query, query].filter((part) => part !== '').join('&'),
    headers,
    remoteAddr: input.remoteAddr ?? '127.0.0.1',
    protocol: 'HTTP/1.1',
    input: inputOf(encoded?.body ?? []),
  }
}

function refuseForeignOptions(input: RequestInput): void {
  for (const [theirs, ours] of Object.entries(FOREIGN_OPTIONS)) {
    if (theirs in input) throw new TypeError(`A test request has no option ${theirs}. Use ${ours}.`)
  }
}

function headersOf(input: RequestInput): EnvironHeaders {
  const headers: EnvironHeaders = {}
  for (const [name, value] of new Headers(input.headers)) {
    const key = name.toLowerCase()
    headers[key] = Object.hasOwn(headers, key)
      ? `${headers[key]}${key === 'cookie' ? '; ' : ', '}${value}`
      : value
  }
  if (input.contentType !== undefined) headers['content-type'] = input.contentType
  if (input.auth) headers.authorization = `Basic ${Buffer.from(input.auth.join(':')).toString('base64')}`
  return headers
}

/** Like a socket, it can be read once, and picks up where an earlier loop left off. */
function inputOf(body: Body): AsyncIterable<Uint8Array> {
  const reader = new BodyReader(body)
  const next = async (): Promise<IteratorResult<Uint8Array>> => {
    try {
      const chunk = await reader.read()
      return chunk === undefined ? { done: true, value: undefined } : { done: false, value: toBuffer(chunk) }
    } catch (cause) {
      throw new ClientDisconnected(undefined, { cause })
    }
  }
  return { [Symbol.asyncIterator]: () => ({ next }) }
}
