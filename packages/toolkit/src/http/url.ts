import { domainToASCII } from 'node:url'
import { decodeHeaderText } from './text.js'

const NOT_IN_URI = /[^\w\-.~:/?#[\]@!$&'()*+,;=%]+|%(?![\da-f]{2})/gi
const HOST = /^((?:[a-z][a-z\d+.-]*:)?\/\/(?:[^/?#@\\]*@)?)([^/?#:@\\]+)(?=[/?#:]|$)/i
const NON_ASCII = /[^\0-\x7f]/
const NEEDS_ENCODING = /[\\\t\x80-\uffff]/
/** `5; url=/next`, split where the URL starts. The URL may be in quotes. */
const REFRESH = /^([\d.\s]*[;,]?\s*(?:url\s*=\s*)?["']?)(.*?)(?=["']?$)/is
/** A quoted parameter, which stays as it is, or a URL in angle brackets. */
const LINK_PARTS = /"(?:[^"\\]|\\.)*"?|<([^<>]*)>/g

/** Makes a URL fit for a header: what a URI can't hold is percent-encoded as UTF-8, and escapes are left alone. */
export function iriToUri(iri: string): string {
  const withAsciiHost = NON_ASCII.test(iri)
    ? iri.replace(HOST, (_, start: string, host: string) => start + (domainToASCII(host) || host))
    : iri
  return withAsciiHost.replace(NOT_IN_URI, percentEncode)
}

/** Writes every character of `text` as the `%XX` escapes of its UTF-8 bytes. */
export function percentEncode(text: string): string {
  return Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&')
}

/**
 * `value` with its URLs made safe to send, if `name` is a header that holds URLs. Browsers read a backslash as a slash
 * and drop a tab, so `/\elsewhere.test`, which looks like a path, would lead to another site.
 */
export function encodeUrlsInHeader(name: string, value: string): string {
  if (!NEEDS_ENCODING.test(value)) return value
  switch (name.toLowerCase()) {
    case 'location':
    case 'content-location':
      return encodeUrl(value)
    case 'refresh':
      return value.replace(REFRESH, (_, delay: string, url: string) => delay + encodeUrl(url))
    case 'link':
      return value.replace(LINK_PARTS, (part, url?: string) => (url ? `<${encodeUrl(url)}>` : part))
    default:
      return value
  }
}

function encodeUrl(url: string): string {
  // A URL that another server sent is UTF-8 already, with a character for each byte.
  return NON_ASCII.test(url) ? iriToUri(decodeHeaderText(url)) : url.replace(/[\\\t]/g, percentEncode)
}
