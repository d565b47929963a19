import { ClientDisconnected } from '../exceptions/index.js'
import { BodyReader } from '../gateway/body-reader.js'
import { toBuffer } from '../gateway/chunks.js'
import type { Body, Environ, EnvironHeaders } from '../gateway/protocol.js'
import { Authorization } from '../http/authorization.js'
import { Headers } from '../http/headers.js'
import { toAsciiHost } from '../http/url-encoding.js'
import { checkOptions } from '../options.js'
import { Exchange, printError } from '../serving/exchange.js'
import { encodeTarget, splitTarget } from '../serving/target.js'
import { encodeBody, encodeFields } from './encode-body.js'
import { REQUEST_OPTIONS, type RequestInput } from './request-options.js'

/** What other test clients call our options. Ignored, they would send a request without its data. */
const FOREIGN_OPTIONS = {
  data: 'form, files, json or body',
  queryString: 'query',
  params: 'query',
  cookies: 'client.setCookie, or a Cookie header',
}

/** The headers that describe a request's body. */
export const BODY_HEADERS = ['Content-Type', 'Content-Length', 'Transfer-Encoding']

/** An environ as a server would make it, for testing middleware or making a `Request` without one. */
export function createEnviron(url: string | URL = '/', input: RequestInput = {}): Environ {
  refuseForeignOptions(input)
  checkOptions('A test request', input, REQUEST_OPTIONS)
  const owner = { closing: new AbortController().signal, onError: printError }
  return new Exchange(owner, describeRequest(String(url), input)).environ
}

/** Runs the `onClose` callbacks of an environ from `createEnviron`, which remove its uploads, as a server would. */
export async function closeEnviron({ connection }: Environ): Promise<void> {
  if (connection instanceof Exchange) await connection.finish()
}

/** The URL and options that send `environ` again. `changes` replace what it has. */
export function replayOf<Changes extends RequestInput>(
  environ: Environ,
  changes: Changes,
): [url: string, options: Changes & RequestInput] {
  const { method, scheme, host, scriptName, pathInfo, queryString, remoteAddr } = environ
  const headers = new Headers(Headers.fromEnviron(environ.headers))
  headers.set('Host', host)
  const hasBody = headers.has('Content-Length') || headers.has('Transfer-Encoding')
  const isReplaced = [changes.body, changes.json, changes.form, changes.files].some(
    (body) => body !== undefined,
  )
  if (isReplaced) for (const name of BODY_HEADERS) headers.delete(name)
  headers.update(changes.headers ?? {})
  const baseUrl = `${scheme}://${host}${scriptName}`
  const body = hasBody && !isReplaced ? environ.input : undefined
  return [
    baseUrl + pathInfo + (queryString && `?${queryString}`),
    { method, baseUrl, remoteAddr, body, ...changes, headers },
  ]
}

/** The environ of a request, all but its connection. */
export function describeRequest(url: string, input: RequestInput): Omit<Environ, 'connection'> {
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
  const subdomain = input.subdomain ? `${toAsciiHost(input.subdomain)}.` : ''
  headers.host ??= target.host ?? subdomain + (base.host ?? 'localhost')
  if (encoded && headers['content-length'] === undefined && headers['transfer-encoding'] === undefined) {
    if (encoded.length === undefined) headers['transfer-encoding'] = 'chunked'
    else headers['content-length'] = String(encoded.length)
  }
  return {
    method: (input.method ?? 'GET').toUpperCase(),
    scheme: (target.scheme ?? input.urlScheme?.toLowerCase() ?? base.scheme ?? 'http').replace(/^ws/, 'http'),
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

/** Throws for an option that other test clients have for a request's data. */
export function refuseForeignOptions(input: RequestInput): void {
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
  if (input.auth) headers.authorization = authorizationOf(input.auth)
  return headers
}

function authorizationOf(auth: NonNullable<RequestInput['auth']>): string {
  if (auth instanceof Authorization) return auth.toString()
  if (Array.isArray(auth)) return `Basic ${Buffer.from(auth.join(':')).toString('base64')}`
  throw new TypeError(
    "auth must be [username, password], or an Authorization: new Authorization('bearer', token).",
  )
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
