// How the paths, queries and host names of URLs are encoded and decoded.

import { domainToASCII } from 'node:url'
import { isSocketPath } from '../http/host.js'

/**
 * Stands for `%2F` in a decoded path, where `/` always separates segments. It is half of a surrogate pair, which no
 * decoded text holds on its own.
 */
const ESCAPED_SLASH = '\uDBFF'
const ESCAPED_SLASHES = /\uDBFF/gu
const LONE_SURROGATES = /\p{Surrogate}/gu

const UNSAFE_IN_SEGMENT = /[^\w.~!$&'()*+,:;=@-]+/g
const UNSAFE_IN_PATH = /[^\w.~!$&'()*+,:;=@/-]+/g
const UNSAFE_IN_QUERY_VALUE = /[^\w.~!$'()*,:;?@/-]+/g
const UNSAFE_IN_ENCODED_PATH = /[^\w.~!$&'()*+,:;=@/%-]+|%(?![\da-f]{2})/gi
const UNSAFE_IN_ENCODED_QUERY = /[^!"$-~]+/g
const DOT_SEGMENT = /(?:^|\/)(?:\.|%2e){1,2}(?:\/|$)/i

function percentEncode(text: string): string {
  return encodeURIComponent(text.replace(LONE_SURROGATES, '\uFFFD'))
}

/** Decodes a path once, keeping escaped slashes apart from real ones. `undefined` if it is not valid UTF-8. */
export function decodePath(path: string): string | undefined {
  if (!path.includes('%')) return path
  try {
    return path.split(/%2f/i).map(decodeURIComponent).join(ESCAPED_SLASH)
  } catch {
    return undefined
  }
}

/** Turns a piece of what `decodePath` gave into ordinary text. */
export function restoreSlashes(text: string): string {
  return text.includes(ESCAPED_SLASH) ? text.replace(ESCAPED_SLASHES, '/') : text
}

/** Encodes text as one path segment. */
export function encodeSegment(text: string): string {
  return text.replace(UNSAFE_IN_SEGMENT, percentEncode)
}

/** Encodes text as a path: its slashes stay. */
export function encodePath(text: string): string {
  return text.replace(UNSAFE_IN_PATH, percentEncode)
}

/** Encodes a key or value of a query. */
export function encodeQueryValue(text: string): string {
  return text.replace(UNSAFE_IN_QUERY_VALUE, percentEncode).replaceAll('%20', '+')
}

/** Encodes any unsafe character left in an encoded path, such as a backslash or a `?`. Existing escapes stay. */
export function ensureEncodedPath(path: string): string {
  return path.replace(UNSAFE_IN_ENCODED_PATH, percentEncode)
}

/** Encodes any unsafe character left in an encoded query. Existing escapes stay. */
export function ensureEncodedQuery(query: string): string {
  return query.replace(UNSAFE_IN_ENCODED_QUERY, percentEncode)
}

/** Leaves one leading slash, since a browser reads what follows two as a host. */
export function withOneLeadingSlash(path: string): string {
  return path[0] === '/' && path[1] !== '/' ? path : path.replace(/^\/*/, '/')
}

/** Whether a path has a `.` or `..` segment, which a browser resolves before it sends the request. */
export function hasDotSegment(path: string): boolean {
  return DOT_SEGMENT.test(path)
}

const NON_ASCII_LABEL = /[^\0-\x7f]/
const HOST = /^(?:[\w.-]+|\[[\da-f:.]+\])(?::\d+)?$/
const SUBDOMAIN = /^[\w.-]*$/

/** A host, or a piece of one, as it is sent: in lower case, with international labels in Punycode. */
export function toAsciiHost(host: string): string {
  if (!NON_ASCII_LABEL.test(host)) return host.toLowerCase()
  return host.replace(/[^.:]+/g, (label) =>
    // The conversion stops at a delimiter, and a label that is cut short would be taken for a good one.
    NON_ASCII_LABEL.test(label) && !/[/\\?#]/.test(label)
      ? domainToASCII(label) || label
      : label.toLowerCase(),
  )
}

/** Whether the scheme is one that runs over TLS. */
export function isSecure(scheme: string): boolean {
  return scheme === 'https' || scheme === 'wss'
}

/** A request's host in lower case, without the port that its scheme implies. */
export function normalizeHost(host: string, scheme: string): string {
  if (isSocketPath(host)) return 'localhost'
  const port = isSecure(scheme) ? ':443' : ':80'
  return toAsciiHost(host.endsWith(port) ? host.slice(0, -port.length) : host)
}

/** What `host` has before `serverName`, or `undefined` if it is not under that name. */
export function subdomainOf(host: string, serverName: string): string | undefined {
  if (host === serverName) return ''
  return host.endsWith(`.${serverName}`) ? host.slice(0, -serverName.length - 1) : undefined
}

/** Whether a built host or subdomain has nothing in it that would end the host in a URL. */
export function isValidDomain(domain: string, wholeHost: boolean): boolean {
  return (wholeHost ? HOST : SUBDOMAIN).test(domain)
}
