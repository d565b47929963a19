/** A value that may be unset. Python's `None` is `undefined`, and `null` is taken for it. */
type Optional<T> = T | null | undefined

/** The keys of `app.config`. Give your own keys types by augmenting this interface. */
export interface ConfigValues {
  /** Debug mode. By default, what the `AMPOULE_DEBUG` environment variable says. */
  DEBUG: boolean
  /** Testing mode: unhandled errors reach the test instead of becoming a 500. */
  TESTING: boolean
  /** Whether unhandled errors are thrown on. Unset, they are in debug and testing mode. */
  PROPAGATE_EXCEPTIONS: Optional<boolean>
  /** Treat HTTP exceptions that have no handler as unhandled errors. */
  TRAP_HTTP_EXCEPTIONS: boolean
  /** Likewise for `BadRequest` alone. Unset, a missing form or query key is trapped in debug mode. */
  TRAP_BAD_REQUEST_ERRORS: Optional<boolean>
  /** Signs the session cookie: a long random secret. */
  SECRET_KEY: Optional<string | Uint8Array>
  /** Earlier secret keys, whose cookies are still read. */
  SECRET_KEY_FALLBACKS: Optional<readonly (string | Uint8Array)[]>
  /** Seconds that a permanent session lasts: 31 days by default. */
  PERMANENT_SESSION_LIFETIME: number
  SESSION_COOKIE_NAME: string
  /** Unset, only the host that set the cookie gets it. */
  SESSION_COOKIE_DOMAIN: Optional<string>
  /** Unset, it is `APPLICATION_ROOT`. */
  SESSION_COOKIE_PATH: Optional<string>
  SESSION_COOKIE_HTTPONLY: boolean
  SESSION_COOKIE_SECURE: boolean
  SESSION_COOKIE_PARTITIONED: boolean
  /** `Lax` by default. Unset, the cookie has no such attribute. */
  SESSION_COOKIE_SAMESITE: Optional<'Strict' | 'Lax' | 'None' | 'strict' | 'lax' | 'none'>
  /** Send a permanent session's cookie again with each request that touches the session. */
  SESSION_REFRESH_EACH_REQUEST: boolean
  /** Leave the sending of files to the front server, through an `X-Sendfile` header. */
  USE_X_SENDFILE: boolean
  /** Seconds for which browsers may keep a sent file. Unset, they check it at each use. */
  SEND_FILE_MAX_AGE_DEFAULT: Optional<number>
  /** The hosts that are served; `.example.org` includes subdomains. Unset, all are. */
  TRUSTED_HOSTS: Optional<readonly string[]>
  /** The app's host and port, for subdomains and for building URLs outside a request. */
  SERVER_NAME: Optional<string>
  /** Where the app is mounted, for the session cookie and for building URLs outside a request. */
  APPLICATION_ROOT: string
  /** The scheme of URLs that are built outside a request. */
  PREFERRED_URL_SCHEME: string
  /** Whether changed templates are loaded again. Unset, they are in debug mode. */
  TEMPLATES_AUTO_RELOAD: Optional<boolean>
  /** Answer `OPTIONS` for every route. */
  PROVIDE_AUTOMATIC_OPTIONS: boolean
  /** Bytes in any request body: 1 GiB by default. `null` lifts the limit. */
  MAX_CONTENT_LENGTH: number | null
  /** Bytes of a request held in memory (JSON, text, form fields): 16 MiB by default. `null` lifts the limit. */
  MAX_MEMORY_LENGTH: number | null
  /** Fields and files in a form: 10,000 by default. `null` lifts the limit. */
  MAX_FORM_PARTS: number | null
  /** Levels of nesting in a JSON body: 500 by default. `null` lifts the limit. */
  MAX_JSON_DEPTH: number | null
  /** Values in a JSON body: 2,000,000 by default. `null` lifts the limit. */
  MAX_JSON_VALUES: number | null
  /** Bytes in a WebSocket message: 1 MiB by default. `null` lifts the limit. */
  MAX_WEBSOCKET_MESSAGE_LENGTH: number | null
  /** The `timeout`, in seconds, of routes that have none. Unset, they may take any time. */
  VIEW_TIMEOUT: Optional<number>
  /** Where uploads wait until the request is over. Unset, the system's temporary folder. */
  SPOOL_FOLDER: Optional<string>
  /** The least level that `app.logger` writes. Unset, `debug` in debug mode and `info` otherwise. */
  LOG_LEVEL: Optional<'trace' | 'debug' | 'info' | 'warn' | 'error' | 'fatal' | 'silent'>
}

/** The keys that every app starts with. */
export const DEFAULTS = {
  DEBUG: false,
  TESTING: false,
  PROPAGATE_EXCEPTIONS: undefined,
  TRAP_HTTP_EXCEPTIONS: false,
  TRAP_BAD_REQUEST_ERRORS: undefined,
  SECRET_KEY: undefined,
  SECRET_KEY_FALLBACKS: undefined,
  PERMANENT_SESSION_LIFETIME: 31 * 24 * 60 * 60,
  SESSION_COOKIE_NAME: 'session',
  SESSION_COOKIE_DOMAIN: undefined,
  SESSION_COOKIE_PATH: undefined,
  SESSION_COOKIE_HTTPONLY: true,
  SESSION_COOKIE_SECURE: false,
  SESSION_COOKIE_PARTITIONED: false,
  SESSION_COOKIE_SAMESITE: 'Lax',
  SESSION_REFRESH_EACH_REQUEST: true,
  USE_X_SENDFILE: false,
  SEND_FILE_MAX_AGE_DEFAULT: undefined,
  TRUSTED_HOSTS: undefined,
  SERVER_NAME: undefined,
  APPLICATION_ROOT: '/',
  PREFERRED_URL_SCHEME: 'http',
  TEMPLATES_AUTO_RELOAD: undefined,
  PROVIDE_AUTOMATIC_OPTIONS: true,
  MAX_CONTENT_LENGTH: 1024 ** 3,
  MAX_MEMORY_LENGTH: 16 * 1024 ** 2,
  MAX_FORM_PARTS: 10_000,
  MAX_JSON_DEPTH: 500,
  MAX_JSON_VALUES: 2_000_000,
  MAX_WEBSOCKET_MESSAGE_LENGTH: 1024 ** 2,
  VIEW_TIMEOUT: undefined,
  SPOOL_FOLDER: undefined,
  LOG_LEVEL: undefined,
} as const satisfies Partial<ConfigValues>

/** A key that Ampoule itself reads. */
export type BuiltInKey = keyof typeof DEFAULTS

/** Flask's keys, past and present, that would have no effect here, and what to use in their place. */
export const REFUSED_KEYS: ReadonlyMap<string, string> = new Map([
  ['MAX_FORM_MEMORY_SIZE', 'Set MAX_MEMORY_LENGTH, which limits all that a request holds in memory.'],
  [
    'MAX_COOKIE_SIZE',
    'A session cookie too large for browsers is always an error: see app.sessionInterface.',
  ],
  ['EXPLAIN_TEMPLATE_LOADING', 'A TemplateNotFound error always names the folders that were searched.'],
  ['ENV', 'Set DEBUG, or the AMPOULE_DEBUG environment variable.'],
  ['PRESERVE_CONTEXT_ON_EXCEPTION', "Set DEBUG: the debugger keeps a failed request's context."],
  ['JSON_AS_ASCII', 'JSON is sent as UTF-8. Replace app.json to write it otherwise.'],
  ['JSON_SORT_KEYS', 'JSON keys keep their order. Use app.json to write them otherwise.'],
  ['JSONIFY_PRETTYPRINT_REGULAR', 'Use app.json to change how JSON is written.'],
  ['JSONIFY_MIMETYPE', 'Set app.json.mimetype.'],
  ['LOGGER_NAME', 'Set LOG_LEVEL, or replace app.logger.'],
  ['LOGGER_HANDLER_POLICY', 'Set LOG_LEVEL, or replace app.logger.'],
])

/** Whether `key` is in upper case, as config keys are: it has a capital and no small letter. */
export function isConfigKey(key: string): boolean {
  return key === key.toUpperCase() && key !== key.toLowerCase()
}

/** Whether Ampoule itself reads `key`. */
export function isBuiltInKey(key: string): key is BuiltInKey {
  return Object.hasOwn(DEFAULTS, key)
}
