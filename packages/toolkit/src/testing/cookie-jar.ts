import { decodeOrKeep } from '../http/cookies.js'
import { withoutPort } from '../http/host.js'

/** A cookie that a client holds. */
export interface ClientCookie {
  name: string
  /** Percent-decoded, as the app reads it. */
  value: string
  domain: string
  path: string
  /** Whether it goes to its domain alone, and not to subdomains. */
  hostOnly: boolean
  expires: Date | undefined
  secure: boolean
  httpOnly: boolean
  sameSite: string | undefined
}

/** Holds cookies as RFC 6265 says. `Secure` ones are sent over plain HTTP too, so that tests need no TLS. */
export class CookieJar {
  readonly #cookies = new Map<string, { cookie: ClientCookie; raw: string }>()

  /** Takes in a `Set-Cookie` line from the response to a request for `path` on `host`. */
  store(line: string, host: string, path: string): void {
    const [[name, raw] = ['', ''], ...rest] = line.split(';').map(splitPair)
    const attributes = new Map(rest.map(([key, value]) => [key.toLowerCase(), value]))
    const domain = attributes.get('domain')?.replace(/^\./, '').toLowerCase()
    if (name === '' || (domain && !isWithin(withoutPort(host), domain))) return
    const ownPath = attributes.get('path')
    const cookie: ClientCookie = {
      name,
      value: decodeOrKeep(raw),
      domain: domain || withoutPort(host),
      path: ownPath?.startsWith('/') ? ownPath : path.slice(0, path.lastIndexOf('/')) || '/',
      hostOnly: !domain,
      expires: expiryOf(attributes),
      secure: attributes.has('secure'),
      httpOnly: attributes.has('httponly'),
      sameSite: attributes.get('samesite'),
    }
    this.#cookies.set(JSON.stringify([cookie.domain, cookie.path, name]), { cookie, raw })
  }

  /** The `Cookie` header for a request, with longer paths first. */
  header(host: string, path: string): string {
    const name = withoutPort(host)
    return this.#live()
      .filter(({ cookie }) => (cookie.hostOnly ? name === cookie.domain : isWithin(name, cookie.domain)))
      .filter(({ cookie }) => path === cookie.path || path.startsWith(cookie.path.replace(/\/?$/, '/')))
      .sort((a, b) => b.cookie.path.length - a.cookie.path.length)
      .map(({ cookie, raw }) => `${cookie.name}=${raw}`)
      .join('; ')
  }

  /** The cookies with this name, and with this domain and path where those are given. */
  find(name: string, { domain, path }: { domain?: string; path?: string }): ClientCookie[] {
    return this.#live()
      .map(({ cookie }) => cookie)
      .filter(
        (cookie) =>
          cookie.name === name &&
          cookie.domain === (domain ?? cookie.domain) &&
          cookie.path === (path ?? cookie.path),
      )
  }

  remove({ domain, path, name }: ClientCookie): void {
    this.#cookies.delete(JSON.stringify([domain, path, name]))
  }

  #live(): { cookie: ClientCookie; raw: string }[] {
    return [...this.#cookies.values()].filter(({ cookie }) => !(Number(cookie.expires) <= Date.now()))
  }
}

function splitPair(text: string): [string, string] {
  const [name = '', ...value] = text.split('=')
  return [name.trim(), value.join('=').trim()]
}

function expiryOf(attributes: Map<string, string>): Date | undefined {
  const maxAge = attributes.get('max-age') ?? ''
  const time = /^-?\d+$/.test(maxAge)
    ? Date.now() + Number(maxAge) * 1000
    : Date.parse(attributes.get('expires') ?? '')
  return Number.isNaN(time) ? undefined : new Date(time)
}

/** Whether `name` is `domain` or a subdomain of it. */
export function isWithin(name: string, domain: string): boolean {
  return name === domain || name.endsWith(`.${domain}`)
}
