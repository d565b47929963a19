import { SecurityError } from '../exceptions/index.js'
import type { Environ } from '../gateway/protocol.js'
import { isTrustedHost, isValidHost } from '../http/host.js'
import { percentDecode } from '../http/percent-decoding.js'
import { decodeHeaderText } from '../http/text.js'
import type { RequestOptions } from './request-options.js'

/** Whatever is not plainly visible, and the ASCII that has no place in a URL. */
const UNFIT_FOR_URL = /[\p{C}\p{Z}"#<>\\^`{|}]/gu

/** The request's host without a default port. Throws `SecurityError` if it is malformed or not trusted. */
export function checkedHost({ host, scheme }: Environ, { trustedHosts }: RequestOptions): string {
  if (!isValidHost(host))
    throw new SecurityError(`The host ${JSON.stringify(host)} is not a valid host name.`)
  if (trustedHosts && !isTrustedHost(host, trustedHosts)) {
    throw new SecurityError(`The host ${JSON.stringify(host)} is not one that this server answers for.`)
  }
  const defaultPort = isSecureScheme(scheme) ? ':443' : ':80'
  return host.endsWith(defaultPort) ? host.slice(0, -defaultPort.length) : host
}

/** Whether a scheme runs over TLS. */
export function isSecureScheme(scheme: string): boolean {
  return scheme === 'https' || scheme === 'wss'
}

/** Decodes a path. It gets exactly one leading slash, so that a redirect to it cannot name another host. */
export function decodePath(encoded: string): string {
  const path = percentDecode(decodeHeaderText(encoded))
  return path[0] === '/' && path[1] !== '/' ? path : path.replace(/^\/*/, '/')
}

/** Makes part of a URL readable without changing its meaning: letters are decoded, and delimiters stay escaped. */
export function readableUrlPart(encoded: string): string {
  return decodeHeaderText(encoded)
    .replace(/(?:%[89a-f][\da-f])+/gi, percentDecode)
    .replace(UNFIT_FOR_URL, (character) => encodeURIComponent(Buffer.from(character).toString()))
}
