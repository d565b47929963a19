// Where a log-in is kept between requests: in the session, and in the remember-me cookie. Both are stored formats.
import { createHash } from 'node:crypto'
import {
  type Ampoule,
  BadSignature,
  type Request,
  type Response,
  SecureCookieSessionInterface,
  Session,
  SessionInterface,
  type Signer,
  session,
} from 'ampoule'

/** The key that Flask-Login uses too, so that a session shared with a Flask app has one user. */
const ID_KEY = '_user_id'
const STAMP_KEY = '_user_stamp'
const FLASHES_KEY = '_flashes'
const REMEMBER_PURPOSE = 'ampoule.login.remember'
const REMEMBER_VERSION = 1

/** What a client holds to show who it is. */
export interface Credentials {
  id: string
  /** The digest of the user's security stamp at log-in, if the app has stamps. */
  stamp: string | undefined
}

/** A digest that can be shown to the client, unlike the stamp itself, which may be a password's hash. */
export function digestStamp(id: string, stamp: unknown): string {
  if (typeof stamp !== 'string' && typeof stamp !== 'number') {
    throw new TypeError(
      `Login's securityStamp must give a string or a number, not ${stamp === null ? null : typeof stamp}.`,
    )
  }
  return createHash('sha256')
    .update(JSON.stringify([id, String(stamp)]))
    .digest()
    .toString('base64url', 0, 16)
}

/** The credentials in the session, if it has any. */
export function readSession(): Credentials | undefined {
  const id = session.get(ID_KEY)
  if (typeof id !== 'string' && typeof id !== 'number') return undefined
  return { id: String(id), stamp: session.get(STAMP_KEY) as string | undefined }
}

/** Puts `credentials` in the session under a new session id. What another user left there is removed first. */
export function writeSession({ id, stamp }: Credentials): void {
  if (readSession()?.id !== id) endSession()
  session.regenerate()
  session.set(ID_KEY, id)
  if (stamp === undefined) session.delete(STAMP_KEY)
  else session.set(STAMP_KEY, stamp)
}

/** Empties a session that has a user, but for the messages that are waiting to be shown. */
export function endSession(): void {
  if (!session.has(ID_KEY)) return
  const flashes = session.get(FLASHES_KEY)
  session.clear()
  if (flashes !== undefined) session.set(FLASHES_KEY, flashes)
}

/** An app's remember-me cookie: signed credentials that outlive the session. */
export class RememberCookie {
  readonly #app: Ampoule
  readonly #name: string
  readonly #maxAge: number
  readonly #signer: Signer<Partial<Credentials & { v: number }> | null>

  constructor(app: Ampoule, name: string, maxAge: number) {
    this.#app = app
    this.#name = name
    this.#maxAge = maxAge
    this.#signer = app.signer(REMEMBER_PURPOSE)
  }

  /** Whether `request` has the cookie, valid or not. */
  isSent(request: Request): boolean {
    return request.cookies.has(this.#name)
  }

  /** The credentials in the request's cookie, if it is genuine and has not expired. */
  read(request: Request): Credentials | undefined {
    // An app that keeps its sessions on a server may have no key, and a stray cookie must not fail its requests.
    if (!this.isSent(request) || !this.#app.config.SECRET_KEY?.length) return undefined
    try {
      const { v, id, stamp } =
        this.#signer.verify(request.cookies.get(this.#name), { maxAge: this.#maxAge }) ?? {}
      return v === REMEMBER_VERSION && typeof id === 'string' ? { id, stamp } : undefined
    } catch (error) {
      if (error instanceof BadSignature) return undefined
      throw error
    }
  }

  /** The cookie's value for `credentials`. */
  sign({ id, stamp }: Credentials): string {
    return this.#signer.sign({ v: REMEMBER_VERSION, id, ...(stamp !== undefined && { stamp }) })
  }

  /** Sets the cookie to `value`, or with `null` deletes it. It has the session cookie's attributes. */
  write(response: Response, value: string | null): void {
    const { sessionInterface } = this.#app
    const store =
      sessionInterface instanceof SessionInterface ? sessionInterface : new SecureCookieSessionInterface()
    const options = {
      ...store.getCookieOptions(this.#app, new Session()),
      expires: undefined,
      httpOnly: true,
    }
    if (value === null) response.deleteCookie(this.#name, options)
    else response.setCookie(this.#name, value, { ...options, maxAge: this.#maxAge })
  }
}
