import { randomBytes } from 'node:crypto'
import { type Ampoule, Session, SessionInterface } from 'ampoule'
import type { MaybePromise, Request, Response } from 'ampoule/toolkit'
import type { Connection } from './connection.js'

const ID_BYTES = 32
const ID_SHAPE = /^[\w-]{43}$/

/** Where a session is stored, and whether the client has a cookie for it that needs no expiry date. */
interface Place {
  id: string
  hasPlainCookie: boolean
}

/** Keeps sessions in Redis, and only a random id in the cookie. */
export class RedisSessionInterface extends SessionInterface {
  readonly #redis: Connection
  readonly #keyPrefix: string
  /** Only ids that Redis knew or that we made get in here, so a client can't choose one. */
  readonly #places = new WeakMap<Session, Place>()

  constructor(redis: Connection, keyPrefix: string) {
    super()
    this.#redis = redis
    this.#keyPrefix = keyPrefix
  }

  override openSession(app: Ampoule, request: Request): MaybePromise<Session> {
    const id = request.cookies.get(this.getCookieName(app))
    return id !== undefined && ID_SHAPE.test(id) ? this.#load(id) : new Session()
  }

  override saveSession(app: Ampoule, session: Session, response: Response): MaybePromise<void> {
    if (!this.shouldSetCookie(app, session)) return
    const place = this.#places.get(session)
    if (session.size === 0 && !session.permanent) return this.#end(app, session, response, place)
    if (!place || session.needsNewId) return this.#begin(app, session, response, place)
    return this.#update(app, session, response, place)
  }

  async #load(id: string): Promise<Session> {
    const text = await this.#redis.read(this.#keyPrefix + id)
    const session = text === undefined ? undefined : Session.deserialize(text)
    if (session) this.#places.set(session, { id, hasPlainCookie: !session.permanent })
    return session ?? new Session()
  }

  async #begin(app: Ampoule, session: Session, response: Response, old: Place | undefined): Promise<void> {
    const id = randomBytes(ID_BYTES).toString('base64url')
    await this.#redis.create(this.#keyPrefix + id, session.serialize(), lifetimeOf(app))
    // The old key goes second, so that a refused write leaves the client with the session that it had.
    if (old) await this.#redis.delete(this.#keyPrefix + old.id)
    this.#places.set(session, { id, hasPlainCookie: false })
    response.setCookie(this.getCookieName(app), id, this.getCookieOptions(app, session))
  }

  /** A slow request must not bring back a session that another has ended, nor undo its writes by a refresh. */
  async #update(app: Ampoule, session: Session, response: Response, place: Place): Promise<void> {
    const key = this.#keyPrefix + place.id
    const stillExists = session.modified
      ? await this.#redis.replace(key, session.serialize(), lifetimeOf(app))
      : await this.#redis.prolong(key, lifetimeOf(app))
    if (stillExists && (session.permanent || !place.hasPlainCookie)) {
      response.setCookie(this.getCookieName(app), place.id, this.getCookieOptions(app, session))
    }
  }

  async #end(app: Ampoule, session: Session, response: Response, place: Place | undefined): Promise<void> {
    if (place) await this.#redis.delete(this.#keyPrefix + place.id)
    response.deleteCookie(this.getCookieName(app), this.getCookieOptions(app, session))
  }
}

/** Redis takes whole seconds, from one up. */
function lifetimeOf(app: Ampoule): number {
  return Math.max(1, Math.ceil(app.config.PERMANENT_SESSION_LIFETIME))
}
