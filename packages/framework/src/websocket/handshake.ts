import { BadRequest, type Environ, Forbidden, originTest, type Upgrade } from '@ampoule/toolkit'
import type { WebSocketOptions } from './types.js'

const KEY = /^[a-z\d+/]{22}==$/i
const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/

/** Makes the check that throws a 403 for a handshake from a page of another origin. */
export function originCheck(origins: WebSocketOptions['origins']): (environ: Environ) => void {
  const rules = [origins ?? []].flat()
  if (rules.includes('*')) return () => {}
  const isListed = originTest('origins', rules)
  return (environ) => {
    const { origin } = environ.headers
    // A client that names no origin is no browser, and has nobody else's cookies to send.
    if (origin === undefined || isOwnOrigin(origin, environ) || isListed(origin)) return
    throw new Forbidden('This WebSocket does not take connections from pages of another origin.')
  }
}

/** An https origin may reach us as http, through a proxy that ends TLS. The reverse is another origin. */
function isOwnOrigin(origin: string, { scheme, host }: Environ): boolean {
  return [`https://${host}`, `${scheme}://${host}`].some(
    (own) => URL.canParse(own) && new URL(own).origin === origin,
  )
}

/** The client's offer to switch protocols. Throws a 400 for whatever ws would refuse later, outside the app. */
export function requireUpgrade({ headers, connection }: Environ): Upgrade {
  if (headers['sec-websocket-version'] !== '13') {
    throw new BadRequest('The Sec-WebSocket-Version header must be 13.', {
      headers: { 'Sec-WebSocket-Version': '13' },
    })
  }
  if (!KEY.test(headers['sec-websocket-key'] ?? '')) {
    throw new BadRequest('The Sec-WebSocket-Key header must be 16 bytes in base64.')
  }
  if (connection.upgrade) return connection.upgrade
  throw new BadRequest(
    'This connection cannot become a WebSocket. That takes a GET with "Connection: Upgrade" and no body, to a server that hands over its sockets.',
  )
}

/** The subprotocol to agree on, if the client offers any. Throws a 400 if none will do. */
export function chooseProtocol(
  { headers }: Environ,
  spoken: readonly string[] | undefined,
): string | undefined {
  const offered = headers['sec-websocket-protocol']?.split(',').map((name) => name.trim())
  if (offered === undefined) return undefined
  if (!offered.every((name) => TOKEN.test(name)) || new Set(offered).size < offered.length) {
    throw new BadRequest('The Sec-WebSocket-Protocol header must be a list of different names.')
  }
  const chosen = (spoken ?? offered).find((name) => offered.includes(name))
  if (chosen !== undefined) return chosen
  throw new BadRequest(
    `This WebSocket speaks none of the offered subprotocols. It has: ${spoken?.join(', ')}.`,
  )
}
