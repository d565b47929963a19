import { isToken, parseParameter, quote, splitHeader } from './options-header.js'
import { decodeHeaderText } from './text.js'

/** The parameters of a challenge or of credentials, by lower-case name. */
export type AuthParameters = Record<string, string | undefined>

const BASE64 = /^(?:[A-Za-z\d+/]{4})*(?:[A-Za-z\d+/]{2}(?:==)?|[A-Za-z\d+/]{3}=?)?$/
/** RFC 7616 forbids quotes around these. */
const BARE_IN_CHALLENGE = ['algorithm', 'stale', 'userhash']
const BARE_IN_CREDENTIALS = ['algorithm', 'qop', 'nc', 'userhash']

/** What both headers are made of: a scheme, then a token or parameters. */
class AuthHeader {
  /** The scheme in lower case, such as `basic` or `bearer`. */
  type: string
  /** What follows the scheme, where that is not a list of parameters. */
  token: string | undefined
  parameters: AuthParameters

  constructor(type: string, parametersOrToken: AuthParameters | string = {}) {
    if (!isToken(type)) {
      throw new TypeError(
        `${JSON.stringify(type)} cannot be an authentication scheme. Pass its parameters as the second argument.`,
      )
    }
    this.type = type.toLowerCase()
    this.token = typeof parametersOrToken === 'string' ? parametersOrToken : undefined
    this.parameters = typeof parametersOrToken === 'string' ? {} : { ...parametersOrToken }
  }

  /** Werkzeug's name for `toString`. */
  toHeader(): string {
    return this.toString()
  }
}

/** The credentials in an `Authorization` header. */
export class Authorization extends AuthHeader {
  /** Reads a header. An absent or malformed one gives `undefined`. */
  static parse(header: string | undefined): Authorization | undefined {
    const [type, rest] = splitScheme(header)
    if (!isToken(type)) return undefined
    if (type !== 'basic') return new Authorization(type, parseParametersOrToken(rest))
    if (!BASE64.test(rest)) return undefined
    const credentials = decodeHeaderText(Buffer.from(rest, 'base64').toString('latin1'))
    if (credentials === '') return undefined
    const [username, ...password] = credentials.split(':')
    return new Authorization(type, { username, password: password.join(':') })
  }

  /** The user's name, in the Basic and Digest schemes. */
  get username(): string | undefined {
    return this.parameters.username
  }

  /** The password, in the Basic scheme. */
  get password(): string | undefined {
    return this.parameters.password
  }

  override toString(): string {
    if (this.type !== 'basic' || this.token !== undefined) return format(this, BARE_IN_CREDENTIALS)
    return `Basic ${Buffer.from(`${this.username ?? ''}:${this.password ?? ''}`).toString('base64')}`
  }
}

/** One challenge in a `WWW-Authenticate` header: `new WWWAuthenticate('basic', { realm: 'Staff' })`. */
export class WWWAuthenticate extends AuthHeader {
  /** Reads a header with one challenge. An absent or malformed one gives `undefined`. */
  static parse(header: string | undefined): WWWAuthenticate | undefined {
    const [type, rest] = splitScheme(header)
    return isToken(type) ? new WWWAuthenticate(type, parseParametersOrToken(rest)) : undefined
  }

  /** The name of the protected area. */
  get realm(): string | undefined {
    return this.parameters.realm
  }

  set realm(realm: string | undefined) {
    this.parameters.realm = realm
  }

  override toString(): string {
    return format(this, BARE_IN_CHALLENGE)
  }
}

/** The challenges in one `WWW-Authenticate` line, where commas part both the challenges and their parameters. */
export function splitChallenges(header: string): string[] {
  const challenges: string[] = []
  for (const item of splitHeader(header, ',')) {
    const isParameter = /^[^\s=]+\s*=/.test(item) && challenges.length > 0
    challenges.push(isParameter ? `${challenges.pop()}, ${item}` : item)
  }
  return challenges
}

function splitScheme(header = ''): [type: string, rest: string] {
  const text = header.trim()
  const space = text.search(/[ \t]/)
  return space === -1
    ? [text.toLowerCase(), '']
    : [text.slice(0, space).toLowerCase(), text.slice(space).trim()]
}

function parseParametersOrToken(text: string): AuthParameters | string {
  if (text === '') return {}
  // A token may end in "=" padding, but has none before its end.
  if (!/=[^=]/.test(text)) return text
  return Object.fromEntries(splitHeader(text, ',').map(parseParameter))
}

function format({ type, token, parameters }: AuthHeader, bareNames: string[]): string {
  const scheme = type.charAt(0).toUpperCase() + type.slice(1)
  const items = Object.entries(parameters).flatMap(([name, value]) => {
    if (value === undefined || value === null) return []
    return `${name}=${bareNames.includes(name) && isToken(value) ? value : quote(String(value))}`
  })
  const rest = token ?? items.join(', ')
  return rest === '' ? scheme : `${scheme} ${rest}`
}
