import type { Environ } from '../gateway/protocol.js'
import { isTrustedHost } from '../http/host.js'

/** The names that no DNS server can point at this machine on behalf of another site. */
export const LOCAL_HOSTS: readonly string[] = ['.localhost', '127.0.0.1', '[::1]']

const LOOPBACK = /^(?:::1|(?:::ffff:)?127(?:\.\d{1,3}){3})$/i
const PROXY_HEADER = /forwarded|^via$|(?:real|client|connecting)-?ip$/

/** Whether the client is on this machine and asked for a trusted host. Behind a proxy, everyone would look local. */
export function isLocalClient(environ: Environ, trustedHosts: readonly string[]): boolean {
  return (
    LOOPBACK.test(environ.remoteAddr ?? '') &&
    !Object.keys(environ.headers).some((name) => PROXY_HEADER.test(name)) &&
    isTrustedHost(environ.host, trustedHosts)
  )
}

/** Whether a browser says that a page of another origin made the request. */
export function isCrossOrigin({ headers, scheme, host }: Environ): boolean {
  const { origin, 'sec-fetch-site': site } = headers
  if (site !== undefined && site !== 'same-origin') return true
  return origin !== undefined && origin !== `${scheme}://${host}`
}
