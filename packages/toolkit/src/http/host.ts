import { domainToASCII } from 'node:url'

const HOST_AND_PORT = /^(?:[\w.~-]+|\[[\da-f:.]+\])(?::\d{0,5})?$/i

/** Whether `host` is a name or an address, perhaps with a port, and nothing else. */
export function isValidHost(host: string): boolean {
  return HOST_AND_PORT.test(host)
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

function hostName(host: string): string {
  const name = host.replace(/:\d*$/, '').replace(/\.$/, '').toLowerCase()
  return /[^\0-\x7f]/.test(name) ? domainToASCII(name) : name
}
