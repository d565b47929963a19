import { iriToUri } from '../http/url.js'

/** The parts of a request's target, still percent-encoded. */
export interface Target {
  scheme: string | undefined
  host: string | undefined
  path: string
  query: string
}

const ABSOLUTE = /^(https?|wss?):\/\/([^/?#]*)(.*)$/is
const UNUSUAL = /[^\x21\x22\x24-\x7e]/

/** Splits `/path?query` or a whole URL. Nothing is resolved: `//shop/cart` and `/a/../b` are paths as they stand. */
export function splitTarget(target: string): Target {
  const absolute = target.charCodeAt(0) === 47 ? null : ABSOLUTE.exec(target)
  const rest = absolute?.[3] ?? target
  const mark = rest.indexOf('?')
  return {
    scheme: absolute?.[1]?.toLowerCase(),
    host: absolute?.[2],
    path: (mark === -1 ? rest : rest.slice(0, mark)) || '/',
    query: mark === -1 ? '' : rest.slice(mark + 1),
  }
}

/** A target as it came off the wire, one character a byte: without a fragment, and with raw bytes encoded. */
export function cleanWireTarget(target: string): string {
  if (!UNUSUAL.test(target)) return target
  return target
    .replace(/#.*/s, '')
    .replace(/[^\x21-\x7e]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`)
}

/** A URL as a person writes it, in the form that a client would send. Escapes, broken ones too, are left alone. */
export function encodeTarget(url: string): string {
  const [, origin = '', rest = ''] = /^((?:https?|wss?):\/\/[^/?#]*)?([^#]*)/is.exec(url) ?? []
  return iriToUri(origin) + rest.replace(/[^\x21-\x7e]+/g, iriToUri)
}
