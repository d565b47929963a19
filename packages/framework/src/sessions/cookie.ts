import { dumpCookie, type MaybePromise, type Request, type Response } from '@ampoule/toolkit'
import { lazy } from '../lazy.js'
import { type SessionApp, SessionInterface } from './interface.js'
import { type Claims, fallbackSecrets, isSecret, JwtSigner } from './jwt.js'
import { FLASHES_KEY, Session } from './session.js'

const loadZlib = lazy(() => process.getBuiltinModule('node:zlib'))

/** The message of a write to a session that could not be opened. */
export const NO_SECRET_KEY =
  'The session cannot be changed, because no secret key is set. Set app.config.SECRET_KEY to a long random value.'

/** What RFC 6265 asks browsers to keep of one cookie: its name, value and attributes. */
const MAX_COOKIE_BYTES = 4096
/** The largest record that format 2 holds. Nothing larger is written, or inflated. */
const MAX_RECORD_BYTES = 128 * 1024
/** The first byte of a payload in format 2. No JSON object starts with it, so readers of format 1 see no session. */
const FORMAT_2 = Buffer.from('2')

/** The default store: the whole session in a signed cookie, which the client can read but not change. */
export class SecureCookieSessionInterface extends SessionInterface {
  readonly #jwt = new JwtSigner('ampoule.session')

  override openSession(app: SessionApp, request: Request): MaybePromise<Session | null | undefined> {
    const secret = app.config.SECRET_KEY
    if (!isSecret(secret)) return undefined
    const value = request.cookies.get(this.getCookieName(app))
    const session = value && (this.decodeCookie(app, value, secret) ?? this.#decodeWithFallbacks(app, value))
    return session || new Session(undefined, { serializer: this.serializer })
  }

  override saveSession(app: SessionApp, session: Session, response: Response): MaybePromise<void> {
    if (!this.shouldSetCookie(app, session)) return
    const name = this.getCookieName(app)
    const options = this.getCookieOptions(app, session)
    if (session.size === 0 && !session.permanent) return response.deleteCookie(name, options)

    const secret = app.config.SECRET_KEY
    if (!isSecret(secret)) throw new Error(NO_SECRET_KEY)
    const emptyCookie = dumpCookie(name, '', options)
    const room = MAX_COOKIE_BYTES - emptyCookie.length
    let value = this.encodeCookie(session, secret, room)
    if (value.length > room) {
      // New settings may have made the attributes longer. The client keeps its cookie, and only misses a renewal.
      if (!session.modified) return
      dropFlashesToFit(app, session, () => this.encodeCookie(session, secret, room).length <= room)
      value = this.encodeCookie(session, secret, room)
      if (value.length > room) throw tooLarge(emptyCookie.length + value.length)
    }
    response.headers.append('Set-Cookie', `${name}=${value}${emptyCookie.slice(name.length + 1)}`)
  }

  /**
   * The cookie's value for `session`, in characters that a cookie can hold unescaped. One longer than `room` is not
   * sent. Override this and `decodeCookie` for a format of your own.
   */
  protected encodeCookie(session: Session, secret: string | Uint8Array, room: number): string {
    const record = session.serialize()
    const token = this.#jwt.sign(record, secret)
    if (token.length <= room || Buffer.byteLength(record) > MAX_RECORD_BYTES) return token
    return this.#jwt.sign(Buffer.concat([FORMAT_2, loadZlib().deflateRawSync(record, { level: 9 })]), secret)
  }

  /** The session in a cookie's `value`, if `secret` signed it and it has not expired. Called for each key in turn. */
  protected decodeCookie(app: SessionApp, value: string, secret: string | Uint8Array): Session | undefined {
    const payload = this.#jwt.verify(value, secret)
    const record = payload instanceof Uint8Array ? inflateRecord(payload) : payload
    if (typeof record?.iat !== 'number') return undefined
    // The age is held against today's lifetime, so shortening that also ends the sessions that clients already have.
    if (Math.floor(Date.now() / 1000) - record.iat > app.config.PERMANENT_SESSION_LIFETIME) return undefined
    return Session.fromRecord(record, this.serializer)
  }

  #decodeWithFallbacks(app: SessionApp, value: string): Session | undefined {
    for (const secret of fallbackSecrets(app.config)) {
      const session = this.decodeCookie(app, value, secret)
      if (session) return session
    }
    return undefined
  }
}

/** The record in a payload of format 2, whose signature has been checked. */
function inflateRecord(payload: Buffer): Claims | undefined {
  if (payload[0] !== FORMAT_2[0]) return undefined
  try {
    const record = loadZlib().inflateRawSync(payload.subarray(1), { maxOutputLength: MAX_RECORD_BYTES })
    return JSON.parse(record.toString())
  } catch {
    return undefined
  }
}

/** Removes the oldest flashed messages until the session `fits`, so that unread ones can't fill the cookie for good. */
function dropFlashesToFit(app: SessionApp, session: Session, fits: () => boolean): void {
  const stored = session.get(FLASHES_KEY)
  if (!Array.isArray(stored)) return
  const keep = (flashes: unknown[]): boolean => {
    if (flashes.length > 0) session.set(FLASHES_KEY, flashes)
    else session.delete(FLASHES_KEY)
    return fits()
  }
  if (!keep([])) return

  // A new message that is too large on its own must not push out all those before it.
  const flashes = [...stored]
  while (flashes.length > 0 && !keep(flashes.slice(-1))) flashes.pop()
  if (flashes.length < stored.length) {
    app.logger.warn('A flashed message was dropped, because the session cookie has no room for it.')
  }

  let [tooFew, enough] = [-1, flashes.length - 1]
  while (enough - tooFew > 1) {
    const dropped = Math.floor((tooFew + enough) / 2)
    if (keep(flashes.slice(dropped))) enough = dropped
    else tooFew = dropped
  }
  keep(flashes.slice(enough))
}

function tooLarge(bytes: number): RangeError {
  return new RangeError(
    `The session cookie is too large: ${bytes} bytes, and browsers may drop one over ${MAX_COOKIE_BYTES}. Store less in the session, or keep it on the server with ampoule/redis-session.`,
  )
}
