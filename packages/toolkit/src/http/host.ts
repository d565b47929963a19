import { domainToASCII } from 'node:url'

const HOST_AND_PORT = /^(?:[\w.~-]+|\[[\da-f:.]+\])(?::\d{0,5})?$/i

/** Whether `host` is a name or an address, perhaps with a port, and nothing else. */
export function isValidHost(host: string): boolean {
  return HOST_AND_PORT.test(host)
}

/**
 * Whether `host` is the path of a Unix socket, plain or percent-encoded, which some clients send for lack of a name.
 * Such a request is served as one for `localhost`, but is never among the trusted hosts.
 */
export function isSocketPath(host: string): boolean {
  return /^(?:\.?\/|%2f)[\w./%@+~-]+(?::\d{1,5})?$/i.test(host)
}

/** Whether `host` is one of `trustedHosts`, whatever its port. `.example.org` stands for it and its subdomains. */
export function isTrustedHost(host: string, trustedHosts: Iterable<string>): boolean {
  if (!isValidHost(host)) return false
  const name = hostName(host)
  for (const entry of typeof trustedHosts === 'string' ? [trustedHosts] : trustedHosts) {
    const withSubdomains = entry.startsWith('.')
    const trusted = hostName(withSubdomains ? entry.slice(1) : entry)
    if (name === trusted || (withSubdomains && name.endsWith(`.${trusted}`))) return true
  }
  return false
}

/** One spelling for each host: in lower case and ASCII, with no port and no last dot. */
export function hostName(host: string): string {
  const name = withoutPort(host).replace(/\.$/, '')
  return /[^\0-\x7f]/.test(name) ? domainToASCII(name) : name
}

/** `host` without its port, in lower case. */
export function withoutPort(host: string): string {
  return host.replace(/:\d*$/, '').toLowerCase()
}
