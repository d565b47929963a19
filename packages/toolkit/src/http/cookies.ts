import { domainToASCII } from 'node:url'
import { checkOptions, type OptionNames, warnOnce } from '../options.js'
import { httpDate } from './dates.js'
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

const OPTION_NAMES: OptionNames<CookieOptions> = {
  maxAge: true,
  expires: true,
  path: true,
  domain: true,
  secure: true,
  httpOnly: true,
  sameSite: true,
  partitioned: true,
}
/** A token, or a name such as `basket[4]` or `user:id`, which browsers take too. */
const SETTABLE_NAME = /^[\w!#$%&'*+.^`|~()/:<>?@[\]{}-]+$/
/** Any name that a browser can hold, and so send. */
const POSSIBLE_NAME = /^(?! )[^;=\p{Cc}]+(?<! )$/u
/** Browsers keep a cookie with one of these names only if it is `Secure`. */
const SECURE_PREFIX = /^__(?:Secure|Host|Http)-/i
/** The most bytes of name and value together that browsers keep. */
const MAX_COOKIE_LENGTH = 4096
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
  // Every request with a session comes this way, and `split` and `replace` are much slower.
  for (let start = 0, end = 0; start < header.length; start = end + 1) {
    end = header.indexOf(';', start)
    if (end === -1) end = header.length
    while (header[start] === ' ' || header[start] === '\t') start++
    const cookie = decodeHeaderText(header.slice(start, end))
    const equals = cookie.indexOf('=')
    const name = (equals === -1 ? cookie : cookie.slice(0, equals)).trimEnd()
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
  if (!isSettableCookieName(name)) throw invalidName(name)
  const encoded = encodeValue(String(value))
  const header = `${name}=${encoded}${formatAttributes(options)}`
  const reason = reasonToDrop(name, encoded, options)
  if (reason) warnOnce(`Browsers will drop the cookie ${JSON.stringify(name)}: ${reason}`)
  return header
}

/** Whether `dumpCookie` takes `name`. */
export function isSettableCookieName(name: string): boolean {
  return SETTABLE_NAME.test(name)
}

/** `options` changed so that they delete the cookie `name`. */
export function deletionOptions(name: string, options: CookieOptions): CookieOptions {
  // A deletion must meet the rules for its name, or browsers ignore it.
  const secure = SECURE_PREFIX.test(name) ? { secure: true } : undefined
  return { ...options, ...secure, maxAge: 0, expires: new Date(0) }
}

/** Writes an empty cookie under any name that a browser may have got elsewhere, such as from a script. */
export function dumpEmptyCookie(name: string, options: CookieOptions): string {
  if (!POSSIBLE_NAME.test(name)) throw invalidName(name)
  // A header holds a character for each byte.
  return `${Buffer.from(name).toString('latin1')}=${formatAttributes(options)}`
}

function invalidName(name: string): TypeError {
  return new TypeError(
    `${JSON.stringify(name)} cannot be a cookie's name. Use letters, digits, "-", "_" and ".".`,
  )
}

function reasonToDrop(name: string, encodedValue: string, options: CookieOptions): string | undefined {
  if (name.length + encodedValue.length > MAX_COOKIE_LENGTH) {
    return `its name and encoded value have more than ${MAX_COOKIE_LENGTH} bytes. Keep the data on the server.`
  }
  if (!options.secure && !options.partitioned) {
    if (SECURE_PREFIX.test(name)) return 'a name with this prefix needs secure: true.'
    if (String(options.sameSite).toLowerCase() === 'none') return "sameSite: 'None' needs secure: true."
  }
  const { domain, path = '/' } = options
  return (domain || path !== '/') && /^__Host-/i.test(name)
    ? "a name with this prefix needs the path '/' and no domain."
    : undefined
}

function reportUnknownOptions(options: CookieOptions): void {
  for (const [theirs, ours] of MISSPELT) {
    if (theirs in options) throw new TypeError(`A cookie has no option ${theirs}. Write ${ours}.`)
  }
  checkOptions('A cookie', options, OPTION_NAMES)
}

function formatAttributes(options: CookieOptions): string {
  for (const name in options) if (!Object.hasOwn(OPTION_NAMES, name)) reportUnknownOptions(options)
  const { maxAge, expires, path = '/', domain, sameSite, partitioned } = options
  let header = ''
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
  if (sameSite === 'Lax' || sameSite === 'Strict') return sameSite
  const formatted = SAME_SITE.get(String(sameSite).toLowerCase())
  if (formatted) return formatted
  throw new TypeError(
    `A cookie's sameSite must be "Strict", "Lax" or "None", not ${JSON.stringify(sameSite)}.`,
  )
}
