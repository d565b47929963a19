import { fileURLToPath } from 'node:url'
import { ConfigError } from './errors.js'
import { type BuiltInKey, DEFAULTS, isBuiltInKey, REFUSED_KEYS } from './keys.js'

/** What a built-in key holds. `read` gives the value that is meant, or `undefined` if that is unclear. */
interface Kind {
  expected: string
  read(value: unknown): unknown
  /** An environment variable's text is the value, however much it looks like a number. */
  isText?: boolean
  isLimit?: boolean
}

/** The longest delay that `setTimeout` takes. */
const MAX_TIMER_SECONDS = 2 ** 31 / 1000

const FLAG: Kind = {
  expected: 'true or false',
  read(value) {
    if (typeof value === 'object') return undefined
    const word = String(value).trim()
    if (/^(?:true|yes|on|1)$/i.test(word)) return true
    return /^(?:false|no|off|0|)$/i.test(word) ? false : undefined
  },
}
const SECONDS: Kind = { expected: 'a number of seconds from 0 up', read: readAmount }
const TIMEOUT: Kind = {
  expected: 'a number of seconds above 0, and under 24 days',
  read(value) {
    const seconds = readAmount(value)
    return seconds && seconds < MAX_TIMER_SECONDS ? seconds : undefined
  },
}
const LIMIT: Kind = {
  expected: 'a number from 0 up, or null for no limit',
  read: (value) => (value === Number.POSITIVE_INFINITY ? value : readAmount(value)),
  isLimit: true,
}
const TEXT: Kind = {
  expected: 'a string',
  read: (value) => (typeof value === 'string' ? value : undefined),
  isText: true,
}
const PATH: Kind = {
  expected: 'a path or a file URL',
  read: (value) => (typeof value === 'string' || value instanceof URL ? toFilePath(value) : undefined),
  isText: true,
}
const SECRET: Kind = {
  expected: 'a string or bytes',
  read: (value) => (value instanceof Uint8Array ? value : TEXT.read(value)),
  isText: true,
}
const LEVEL = oneOf(['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'], {
  warning: 'warn',
  critical: 'fatal',
})

const KINDS: Record<BuiltInKey, Kind> = {
  DEBUG: FLAG,
  TESTING: FLAG,
  PROPAGATE_EXCEPTIONS: FLAG,
  TRAP_HTTP_EXCEPTIONS: FLAG,
  TRAP_BAD_REQUEST_ERRORS: FLAG,
  SECRET_KEY: SECRET,
  SECRET_KEY_FALLBACKS: listOf(SECRET, 'a list of strings or bytes, such as ["old key"]'),
  PERMANENT_SESSION_LIFETIME: SECONDS,
  SESSION_COOKIE_NAME: TEXT,
  SESSION_COOKIE_DOMAIN: TEXT,
  SESSION_COOKIE_PATH: TEXT,
  SESSION_COOKIE_HTTPONLY: FLAG,
  SESSION_COOKIE_SECURE: FLAG,
  SESSION_COOKIE_PARTITIONED: FLAG,
  SESSION_COOKIE_SAMESITE: oneOf(['Strict', 'Lax', 'None']),
  SESSION_REFRESH_EACH_REQUEST: FLAG,
  USE_X_SENDFILE: FLAG,
  SEND_FILE_MAX_AGE_DEFAULT: SECONDS,
  TRUSTED_HOSTS: {
    expected: 'a list of hosts, such as ["example.org"]',
    read: (value) => readList(TEXT, typeof value === 'string' ? splitHosts(value) : value),
  },
  SERVER_NAME: TEXT,
  APPLICATION_ROOT: TEXT,
  PREFERRED_URL_SCHEME: TEXT,
  TEMPLATES_AUTO_RELOAD: FLAG,
  PROVIDE_AUTOMATIC_OPTIONS: FLAG,
  MAX_CONTENT_LENGTH: LIMIT,
  MAX_MEMORY_LENGTH: LIMIT,
  MAX_FORM_PARTS: LIMIT,
  MAX_JSON_DEPTH: LIMIT,
  MAX_JSON_VALUES: LIMIT,
  MAX_WEBSOCKET_MESSAGE_LENGTH: LIMIT,
  VIEW_TIMEOUT: TIMEOUT,
  SPOOL_FOLDER: PATH,
  LOG_LEVEL: LEVEL,
}

/** The value to keep for `key`, loaded from `source`. Throws for a refused key, or a value of the wrong type. */
export function checkValue(key: string, value: unknown, source?: string): unknown {
  if (REFUSED_KEYS.has(key)) throw refusedKey(key, source)
  if (!isBuiltInKey(key)) return value
  const kind = KINDS[key]
  if (value === null && kind.isLimit) return null
  if (value === undefined || value === null)
    return key === 'SESSION_COOKIE_SAMESITE' ? undefined : DEFAULTS[key]
  const result = kind.read(value)
  if (result !== undefined) return result
  const found = describe(value, key.startsWith('SECRET_KEY'))
  throw new ConfigError(`${subject(key, source)} must be ${kind.expected}, not ${found}.`)
}

/** Whether `key` is a built-in one that holds text. */
export function holdsText(key: string): boolean {
  return isBuiltInKey(key) && KINDS[key].isText === true
}

/** The error for setting one of Flask's keys that would have no effect. */
export function refusedKey(key: string, source?: string): ConfigError {
  return new ConfigError(
    `${subject(key, source)} is Flask's, and Ampoule does not use it. ${REFUSED_KEYS.get(key)}`,
  )
}

/** The path that a path or a file URL stands for. */
export function toFilePath(location: string | URL): string {
  return location instanceof URL || /^file:/.test(location) ? fileURLToPath(location) : location
}

function subject(key: string, source: string | undefined): string {
  return source === undefined ? `The config key ${key}` : `The config key ${key}, from ${source},`
}

function describe(value: unknown, isSecret: boolean): string {
  if (Array.isArray(value)) return 'this list'
  if (typeof value === 'object') return 'an object'
  if (isSecret || typeof value === 'function') return `a ${typeof value}`
  return typeof value === 'string' ? JSON.stringify(value) : String(value)
}

function readAmount(value: unknown): number | undefined {
  const amount = typeof value === 'string' && /^\d+$/.test(value.trim()) ? Number(value) : value
  return typeof amount === 'number' && amount >= 0 && amount <= Number.MAX_SAFE_INTEGER ? amount : undefined
}

function oneOf(words: string[], aliases: Record<string, string> = {}): Kind {
  const meanings = new Map([
    ...words.map((word) => [word.toLowerCase(), word] as const),
    ...Object.entries(aliases),
  ])
  return {
    expected: `one of ${words.map((word) => `"${word}"`).join(', ')}`,
    read: (value) => (typeof value === 'string' ? meanings.get(value.trim().toLowerCase()) : undefined),
  }
}

function listOf(item: Kind, expected: string): Kind {
  return { expected, read: (value) => readList(item, value) }
}

function readList(item: Kind, value: unknown): unknown[] | undefined {
  if (!Array.isArray(value) && !(value instanceof Set)) return undefined
  const items = [...value].map(item.read)
  return items.includes(undefined) ? undefined : items
}

/** Reads `a.example, b.example`. Anything else, such as a list in Python's quotes, would trust no host at all. */
function splitHosts(text: string): string[] | undefined {
  const hosts = text.split(',').map((host) => host.trim())
  return hosts.every((host) => /^(?:[\p{L}\p{N}._-]+|\[[\da-f]*:[\da-f:.]+\])(?::\d+)?$/iu.test(host))
    ? hosts
    : undefined
}
