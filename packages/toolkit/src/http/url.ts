import { domainToASCII } from 'node:url'

const NOT_IN_URI = /[^\w\-.~:/?#[\]@!$&'()*+,;=%]+|%(?![\da-f]{2})/gi
const HOST = /^((?:[a-z][a-z\d+.-]*:)?\/\/(?:[^/?#@\\]*@)?)([^/?#:@\\]+)(?=[/?#:]|$)/i
const NON_ASCII = /[^\0-\x7f]/

/** Makes a URL fit for a header: what a URI can't hold is percent-encoded as UTF-8, and escapes are left alone. */
export function iriToUri(iri: string): string {
  const withAsciiHost = NON_ASCII.test(iri)
    ? iri.replace(HOST, (_, start: string, host: string) => start + (domainToASCII(host) || host))
    : iri
  return withAsciiHost.replace(NOT_IN_URI, (text) =>
    Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&'),
  )
}
