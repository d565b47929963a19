import { randomBytes } from 'node:crypto'
import { type Ampoule, Session, SessionInterface } from 'ampoule'
import type { MaybePromise, Request, Response } from 'ampoule/toolkit'
import type { Connection } from './connection.js'

const ID_BYTES = 32
const ID_SHAPE = /^[\w-]{43}$/

/** The id of a session that is in Redis, and whether the client's cookie for it has no expiry date. */
interface StoredSession {
  id: string
  hasBrowserSessionCookie: boolean
}

/** Keeps sessions in Redis, and only a random id in the cookie. */
export class RedisSessionInterface extends SessionInterface {
  readonly #redis: Connection
  readonly #keyPrefix: string
  /** Only ids that Redis knew or that we made get in here, so a client can't choose one. */
  readonly #stored = new WeakMap<Session, StoredSession>()

  constructor(redis: Connection, keyPrefix: string) {
    super()
    this.#redis = redis
    this.#keyPrefix = keyPrefix
  }

  override openSession(app: Ampoule, request: Request): MaybePromise<Session> {
    const id = request.cookies.get(this.getCookieName(app))
    return id !== undefined && ID_SHAPE.test(id) ? this.#load(id) : this.#newSession()
  }

  override saveSession(app: Ampoule, session: Session, response: Response): MaybePromise<void> {
    if (!this.shouldSetCookie(app, session)) return
    const stored = this.#stored.get(session)
    if (session.size === 0 && !session.permanent) return this.#delete(app, session, response, stored)
    if (!stored || session.needsNewId) return this.#create(app, session, response, stored)
    return this.#update(app, session, response, stored)
  }

  #newSession(): Session {
    return new Session(undefined, { serializer: this.serializer })
  }

  async #load(id: string): Promise<Session> {
    const text = await this.#redis.read(this.#keyPrefix + id)
    const session =
      text === undefined ? undefined : Session.deserialize(text, { serializer: this.serializer })
    if (session) this.#stored.set(session, { id, hasBrowserSessionCookie: !session.permanent })
    return session ?? this.#newSession()
  }

  async #create(
    app: Ampoule,
    session: Session,
    response: Response,
    old: StoredSession | undefined,
  ): Promise<void> {
    const id = randomBytes(ID_BYTES).toString('base64url')
    await this.#redis.create(this.#keyPrefix + id, session.serialize(), lifetimeOf(app))
    // The old key goes second, so that a refused write leaves the client with the session that it had.
    if (old) await this.#redis.delete(this.#keyPrefix + old.id)
    this.#stored.set(session, { id, hasBrowserSessionCookie: false })
    response.setCookie(this.getCookieName(app), id, this.getCookieOptions(app, session))
  }

  /** A slow request must not bring back a session that another has ended, nor undo its writes by a refresh. */
  async #update(app: Ampoule, session: Session, response: Response, stored: StoredSession): Promise<void> {
    const key = this.#keyPrefix + stored.id
    const stillExists = session.modified
      ? await this.#redis.replace(key, session.serialize(), lifetimeOf(app))
      : await this.#redis.prolong(key, lifetimeOf(app))
    if (stillExists && (session.permanent || !stored.hasBrowserSessionCookie)) {
      response.setCookie(this.getCookieName(app), stored.id, this.getCookieOptions(app, session))
    }
  }

  async #delete(
    app: Ampoule,
    session: Session,
    response: Response,
    stored: StoredSession | undefined,
  ): Promise<void> {
    if (stored) await this.#redis.delete(this.#keyPrefix + stored.id)
    response.deleteCookie(this.getCookieName(app), this.getCookieOptions(app, session))
  }
}

/** Redis takes whole seconds, from one up. */
function lifetimeOf(app: Ampoule): number {
  return Math.max(1, Math.ceil(app.config.PERMANENT_SESSION_LIFETIME))
}
