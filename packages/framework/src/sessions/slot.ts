import {
  andThen,
  attempt,
  isThenable,
  type MaybePromise,
  type Request,
  type Response,
} from '@ampoule/toolkit'
import { NO_SECRET_KEY, SecureCookieSessionInterface } from './cookie.js'
import type { SessionApp, SessionStore } from './interface.js'
import { Session, type SessionInit } from './session.js'

const HEADERS_SENT =
  "The session cannot be changed, because the response's headers have been sent. Change it before the view returns, not in a streamed body or a teardown hook. Reading flashed messages changes it too: for a streamed page, call getFlashedMessages() in the view."

const KEY_NOT_LOADED = `${NO_SECRET_KEY} AMPOULE_SECRET_KEY is in the environment: call app.config.fromPrefixedEnv() to load it.`

/** Whether the store may be async, and so must be opened before the hooks run. */
export function needsPreload(store: SessionStore): boolean {
  return store.openSession !== SecureCookieSessionInterface.prototype.openSession
}

/** One request's session: opens it once, and saves it if it was used. */
export class SessionSlot {
  readonly #app: SessionApp
  readonly #request: Request
  readonly #store: SessionStore
  #session: Session | undefined
  #failure: { error: unknown } | undefined
  /** The message that writes throw, once they are no longer allowed. */
  #readOnlyReason: string | undefined
  #used = false
  /** Whether the session is an empty one that stands in for a session still being loaded. It is never saved. */
  #isPlaceholder = false
  /** Whether the store gave no session at all, as the cookie store does without a secret key. */
  #isUnavailable = false

  constructor(app: SessionApp & { readonly sessionInterface: SessionStore }, request: Request) {
    this.#app = app
    this.#request = request
    this.#store = app.sessionInterface
  }

  /** Opens the session ahead of its use. Never throws: `get` throws the failure. */
  preload(): MaybePromise<void> {
    if (this.#session || this.#failure) return
    return attempt(
      () => andThen(this.#store.openSession(this.#app, this.#request), (opened) => this.#setSession(opened)),
      (error) => {
        this.#failure = { error }
      },
    )
  }

  /** The session, which now counts as used. */
  get(): Session {
    this.#used = true
    if (!this.#session && isThenable(this.preload())) {
      // Static files skip the preload but run the hooks, which can't wait for an async store.
      this.#session = new Session()
      this.#isPlaceholder = true
    }
    if (!this.#session) throw this.#failure?.error
    this.#session.accessed = true
    // Set at each use, since a store may hand one object to several requests.
    this.#session.refuseWrites(this.#readOnlyReason)
    return this.#session
  }

  /** Saves a session that was used. After a failure, later calls only add `Vary`. */
  save(response: Response): MaybePromise<void> {
    if (!this.#used || this.#isUnavailable) return
    response.vary.add('Cookie')
    const session = this.#session
    if (!session || this.#isPlaceholder || this.#failure) return
    const saving = attempt(
      () => this.#store.saveSession(this.#app, session, response),
      (error) => {
        this.#failure = { error }
        throw error
      },
    )
    if (isThenable(saving)) return andThen(saving, () => {})
  }

  /** Whether `error` is what the store threw, on opening or on saving. */
  failedWith(error: unknown): boolean {
    return this.#failure !== undefined && this.#failure.error === error
  }

  /** Makes later writes throw. Called once the response's headers have been sent. */
  seal(): void {
    this.#readOnlyReason ??= HEADERS_SENT
    if (this.#used) this.#session?.refuseWrites(this.#readOnlyReason)
  }

  #setSession(opened: Session | SessionInit | null | undefined): void {
    if (this.#session) return
    if (opened === undefined || opened === null) {
      this.#isUnavailable = true
      this.#readOnlyReason = process.env.AMPOULE_SECRET_KEY ? KEY_NOT_LOADED : NO_SECRET_KEY
    } else if (typeof opened !== 'object') {
      throw new TypeError(`openSession must return a Session, not a ${typeof opened}.`)
    }
    this.#session =
      opened instanceof Session ? opened : new Session(opened, { serializer: this.#store.serializer })
  }
}
