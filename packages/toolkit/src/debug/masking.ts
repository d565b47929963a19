import { unescape as percentDecode } from 'node:querystring'
import type { Environ } from '../gateway/protocol.js'
import { Request } from '../wrappers/request.js'

/** Names and values, ready to be shown. */
export type Fields = [name: string, value: string][]

/** A request without its secrets. */
export interface RequestSummary {
  method: string
  path: string
  /** Each part of the request that has anything in it, under its title. */
  tables: [title: string, fields: Fields][]
}

const MASK = '********'
const MAX_FIELDS = 100
const MAX_TEXT_LENGTH = 2000
const SECRET_PART =
  /auth|token|secret|passw|passphrase|passcode|pwd|key|cookie|sess|credential|signature|hmac|csrf|xsrf|jwt|bearer|assertion|saml|private|ticket|verifier|websocket-protocol/i
/** Too short to look for inside other words. */
const SECRET_WORD = /(?:^|[^a-z])(?:pass|pw|pin|otp|totp|sig|sid|code|nonce|card|cvc|cvv|ssn|dsn)(?![a-z])/i

/** What the debugger shows of a request. The body is not read: a form appears only if the app has read it. */
export function summarizeRequest(environ: Environ): RequestSummary {
  const request = new Request(environ)
  const { scheme, host, protocol, remoteAddr = 'unknown' } = environ
  const headers = Object.entries(environ.headers).filter(([, value]) => value !== undefined) as Fields
  const tables: RequestSummary['tables'] = [
    [
      'Connection',
      maskFields(Object.entries({ server: `${scheme}://${host}`, protocol, client: remoteAddr })),
    ],
    ['Query', maskFields(new URLSearchParams(environ.queryString))],
    ['Form', maskFields(request.loadedForm ?? [])],
    ['Headers', maskFields(headers)],
    // A cookie without a name is all secret, so those with no value are left out.
    [
      'Cookies',
      maskFields(
        [...request.cookies].filter(([, value]) => /[^=]/.test(value)),
        () => true,
      ),
    ],
  ]
  return {
    method: environ.method,
    path: environ.scriptName + environ.pathInfo || '/',
    tables: tables.filter(([, fields]) => fields.length > 0),
  }
}

/** `fields` with the values of secret-looking names masked, and cut to a size that can be read. */
export function maskFields(fields: Iterable<Fields[number]>, isSecret = looksSecret): Fields {
  const all = [...fields]
  const shown = all
    .slice(0, MAX_FIELDS)
    .map(([name, value]): Fields[number] => [clip(name), isSecret(name) ? MASK : clip(maskUrl(value))])
  return all.length > MAX_FIELDS ? [...shown, ['…', `${all.length - MAX_FIELDS} more`]] : shown
}

/** `text`, or its start and a note of how much is left out. */
export function clip(text: string, most = MAX_TEXT_LENGTH): string {
  return text.length > most ? `${text.slice(0, most)}… (${text.length - most} more characters)` : text
}

/** Whether a value with this name is likely to be a secret. */
export function looksSecret(name: string): boolean {
  return SECRET_PART.test(name) || SECRET_WORD.test(name.replace(/([a-z])([A-Z])/g, '$1 $2'))
}

/** A harmless name, such as `Referer` or `next`, may hold a URL with secrets of its own. */
function maskUrl(value: string): string {
  const text = value.replace(/\/\/[^/\s]*@/g, `//${MASK}@`)
  const query = text.search(/[?#]/) + 1
  const hasSecret = query > 0 && text.includes('=', query) && looksSecret(percentDecode(text.slice(query)))
  return hasSecret ? text.slice(0, query) + MASK : text
}
