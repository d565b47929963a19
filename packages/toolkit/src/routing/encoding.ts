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

/** Encodes what a path that should be encoded already still holds raw, such as a backslash or a `?`. */
export function sealPath(path: string): string {
  return path.replace(UNSAFE_IN_ENCODED_PATH, percentEncode)
}

/** Encodes what a query that should be encoded already still holds raw. */
export function sealQuery(query: string): string {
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
