import { domainToASCII } from 'node:url'
import { httpDate } from './dates.js'
import { isToken } from './options-header.js'
import { decodeHeaderText } from './text.js'

/** The attributes of a cookie. */
export interface CookieOptions {
  /** Seconds until it expires. With neither this nor `expires`, it lasts until the browser closes. */
  maxAge?: number | undefined
  /** When it expires: a date, or seconds since 1970. */
  expires?: Date | number | undefined
  /** The path under which it is sent: `/` by default, and left to the browser if `null`. */
  path?: string | null | undefined
  /** The domain to which it is sent, subdomains included. By default, only the host that set it. */
  domain?: string | undefined
  /** Send it over HTTPS only. */
  secure?: boolean | undefined
  /** Hide it from scripts. */
  httpOnly?: boolean | undefined
  /** Whether it is sent with requests that other sites start. */
  sameSite?: 'Strict' | 'Lax' | 'None' | 'strict' | 'lax' | 'none' | undefined
  /** Keep a separate one for each site that embeds this one. Implies `secure`. */
  partitioned?: boolean | undefined
}

const SAME_SITE = new Map([
  ['strict', 'Strict'],
  ['lax', 'Lax'],
  ['none', 'None'],
])
/** Werkzeug's spellings. Ignored, they would leave a cookie open to scripts or to other sites. */
const MISSPELT = [
  ['httponly', 'httpOnly'],
  ['samesite', 'sameSite'],
  ['max_age', 'maxAge'],
] as const
const LAST_HTTP_DATE = Date.UTC(9999, 11, 31) / 1000
const NEEDS_NO_ENCODING = /^[\w.~-]*$/

/** Reads a `Cookie` header as pairs, in order. Values are percent-decoded, or left raw where they don't decode. */
export function parseCookies(header: string | undefined): [name: string, value: string][] {
  const cookies: [string, string][] = []
  if (!header) return cookies
  for (const item of header.split(';')) {
    const cookie = decodeHeaderText(item)
    const equals = cookie.indexOf('=')
    const name = (equals === -1 ? cookie : cookie.slice(0, equals)).replace(/^[ \t]+/, '').trimEnd()
    if (name !== '') cookies.push([name, equals === -1 ? '' : decodeValue(cookie.slice(equals + 1).trim())])
  }
  return cookies
}

function decodeValue(raw: string): string {
  const isQuoted = raw.length >= 2 && raw.startsWith('"') && raw.endsWith('"')
  return decodeOrKeep(isQuoted ? unescapeQuoted(raw.slice(1, -1)) : raw)
}

/** A cookie's value percent-decoded, or as it is if it doesn't decode. */
export function decodeOrKeep(value: string): string {
  if (!value.includes('%')) return value
  try {
    return decodeURIComponent(value)
  } catch {
    return value
  }
}

/** Python's servers write `\073` for `;`, and their cookies may outlive a move to this one. */
function unescapeQuoted(text: string): string {
  const unescaped = text.replace(
    /\\(?:([0-3][0-7]{2})|(.))/g,
    (_, octal: string | undefined, literal: string) =>
      octal ? String.fromCharCode(Number.parseInt(octal, 8)) : literal,
  )
  return unescaped === text ? text : decodeHeaderText(unescaped)
}

/** Writes a `Set-Cookie` header. The value is percent-encoded; a name or option that can't be sent throws. */
export function dumpCookie(name: string, value = '', options: CookieOptions = {}): string {
  if (!isToken(name)) {
    throw new TypeError(
      `${JSON.stringify(name)} cannot be a cookie's name. Use letters, digits, "-", "_" and ".".`,
    )
  }
  for (const [theirs, ours] of MISSPELT) {
    if (theirs in options) throw new TypeError(`A cookie has no option ${theirs}. Write ${ours}.`)
  }
  const { maxAge, expires, path = '/', domain, sameSite, partitioned } = options
  let header = `${name}=${encodeValue(String(value))}`
  if (domain) header += `; Domain=${formatDomain(domain)}`
  if (expires !== undefined && expires !== null) header += `; Expires=${httpDate(expires)}`
  if (maxAge !== undefined && maxAge !== null) {
    const seconds = wholeSeconds(maxAge)
    // Some HTTP libraries still know only Expires.
    if (expires === undefined) header += `; Expires=${httpDate(expiryAfter(seconds))}`
    header += `; Max-Age=${seconds}`
  }
  if (options.secure || partitioned) header += '; Secure'
  if (options.httpOnly) header += '; HttpOnly'
  if (path) header += `; Path=${path === '/' ? path : formatPath(path)}`
  if (sameSite) header += `; SameSite=${formatSameSite(sameSite)}`
  return partitioned ? `${header}; Partitioned` : header
}

function encodeValue(value: string): string {
  // The trip through UTF-8 replaces a lone surrogate, on which encodeURIComponent throws.
  return NEEDS_NO_ENCODING.test(value) ? value : encodeURIComponent(Buffer.from(value).toString())
}

function wholeSeconds(maxAge: number): number {
  if (Number.isFinite(maxAge)) return Math.max(0, Math.ceil(maxAge))
  throw new TypeError(`A cookie's maxAge must be a number of seconds, not ${String(maxAge)}.`)
}

function expiryAfter(seconds: number): number {
  return seconds === 0 ? 0 : Math.min(Date.now() / 1000 + seconds, LAST_HTTP_DATE)
}

function formatDomain(domain: string): string {
  const name = domain.replace(/^\./, '').replace(/:\d+$/, '')
  // domainToASCII drops line breaks and whatever follows a slash, so those are refused first.
  const ascii = /^[\p{L}\p{M}\p{N}._-]+$/u.test(name) ? domainToASCII(name) : ''
  if (/^[\w.-]+$/.test(ascii)) return ascii
  throw new TypeError(
    `${JSON.stringify(domain)} cannot be a cookie's domain. Give a host name such as example.org.`,
  )
}

function formatPath(path: string): string {
  if (path.startsWith('/') && !/[;\p{Cc}]/u.test(path)) return path.replace(/[^\x21-\x7e]+/g, encodeValue)
  throw new TypeError(
    `${JSON.stringify(path)} cannot be a cookie's path. It must start with "/" and have no ";" or control character.`,
  )
}

function formatSameSite(sameSite: string): string {
  const formatted = SAME_SITE.get(String(sameSite).toLowerCase())
  if (formatted) return formatted
  throw new TypeError(
    `A cookie's sameSite must be "Strict", "Lax" or "None", not ${JSON.stringify(sameSite)}.`,
  )
}
