import { domainToASCII } from 'node:url'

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
