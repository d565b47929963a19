import { dumpCookie, type MaybePromise, type Request, type Response } from '@ampoule/toolkit'
import type { Ampoule } from '../app/ampoule.js'
import { SessionInterface } from './interface.js'
import { Session } from './session.js'
import { type Claims, type Secret, Signer } from './signer.js'

/** The message of a write to a session that could not be opened. */
export const NO_SECRET_KEY =
  'The session cannot be changed, because no secret key is set. Set app.config.SECRET_KEY to a long random value.'

/** What RFC 6265 asks browsers to keep of one cookie: its name, value and attributes. */
const MAX_COOKIE_BYTES = 4096

/** The default store: the whole session in a signed cookie, which the client can read but not change. */
export class SecureCookieSessionInterface extends SessionInterface {
  readonly #signer = new Signer()

  override openSession(app: Ampoule, request: Request): MaybePromise<Session | null | undefined> {
    if (!isSecret(app.config.SECRET_KEY)) return undefined
    const token = request.cookies.get(this.getCookieName(app))
    const claims = token ? this.#verify(app, token, app.config.SECRET_KEY) : undefined
    return (claims && restore(claims, app.config.PERMANENT_SESSION_LIFETIME)) ?? new Session()
  }

  override saveSession(app: Ampoule, session: Session, response: Response): MaybePromise<void> {
    if (!this.shouldSetCookie(app, session)) return
    const name = this.getCookieName(app)
    const options = this.getCookieOptions(app, session)
    if (session.size === 0 && !session.permanent) return response.deleteCookie(name, options)

    const secret = app.config.SECRET_KEY
    if (!isSecret(secret)) throw new Error(NO_SECRET_KEY)
    const cookie = dumpCookie(name, this.#signer.sign(session.serialize(), secret), options)
    if (cookie.length > MAX_COOKIE_BYTES) {
      throw new RangeError(
        `The session cookie is too large: ${cookie.length} bytes, and browsers may drop one over ${MAX_COOKIE_BYTES}. Store less in the session, or keep it on the server with ampoule/redis-session.`,
      )
    }
    response.headers.append('Set-Cookie', cookie)
  }

  #verify(app: Ampoule, token: string, secret: Secret): Claims | undefined {
    let claims = this.#signer.verify(token, secret)
    if (claims) return claims
    const fallbacks = app.config.SECRET_KEY_FALLBACKS ?? []
    // A string would be taken letter by letter, and anyone can sign with a key of one letter.
    if (!Array.isArray(fallbacks)) throw new TypeError('SECRET_KEY_FALLBACKS must be an array of keys.')
    for (const fallback of fallbacks) {
      if (isSecret(fallback)) claims ??= this.#signer.verify(token, fallback)
    }
    return claims
  }
}

function isSecret(secret: Secret | null | undefined): secret is Secret {
  return secret !== undefined && secret !== null && secret.length !== 0
}

/** The age is held against today's lifetime, so shortening that also ends the sessions that are out there. */
function restore(claims: Claims, lifetime: number): Session | undefined {
  const isFresh = typeof claims.iat === 'number' && Math.floor(Date.now() / 1000) - claims.iat <= lifetime
  try {
    return isFresh ? Session.fromRecord(claims) : undefined
  } catch {
    return undefined
  }
}
