import type { CookieOptions, MaybePromise, Request, Response } from '@ampoule/toolkit'
import type { ConfigValues } from '../config/keys.js'
import type { Session } from './session.js'
import { TaggedJSONSerializer } from './tagged-json.js'

/** The parts of an app that the built-in stores use. */
export interface SessionApp {
  readonly config: ConfigValues
  readonly logger: { warn(message: string): void }
}

/** A place to keep sessions. `App` is what its methods know of the app. */
export interface SessionStore<App = SessionApp> {
  /** Where tags for values of your own are registered, if the store has that. */
  serializer?: TaggedJSONSerializer
  /** The request's session, new if it has none. `undefined` means that sessions are not set up: writes throw. */
  openSession(app: App, request: Request): MaybePromise<Session | null | undefined>
  /** Stores the session, and tells the client through `response`. Called only if the request used the session. */
  saveSession(app: App, session: Session, response: Response): unknown
}

/** The base of a session store, with methods that read the cookie's settings from the app's config. */
export abstract class SessionInterface implements SessionStore {
  /** Knows how values are stored. Teach it your own classes with `serializer.register(tag)`. */
  serializer: TaggedJSONSerializer = new TaggedJSONSerializer()

  abstract openSession(app: SessionApp, request: Request): MaybePromise<Session | null | undefined>
  abstract saveSession(app: SessionApp, session: Session, response: Response): unknown

  /** `SESSION_COOKIE_NAME`. */
  getCookieName(app: SessionApp): string {
    return app.config.SESSION_COOKIE_NAME
  }

  /** `SESSION_COOKIE_DOMAIN`. */
  getCookieDomain(app: SessionApp): string | undefined {
    return app.config.SESSION_COOKIE_DOMAIN || undefined
  }

  /** `SESSION_COOKIE_PATH`, or else `APPLICATION_ROOT`. */
  getCookiePath(app: SessionApp): string {
    return app.config.SESSION_COOKIE_PATH || app.config.APPLICATION_ROOT || '/'
  }

  /** `SESSION_COOKIE_HTTPONLY`. */
  getCookieHttpOnly(app: SessionApp): boolean {
    return app.config.SESSION_COOKIE_HTTPONLY
  }

  /** `SESSION_COOKIE_SECURE`. */
  getCookieSecure(app: SessionApp): boolean {
    return app.config.SESSION_COOKIE_SECURE
  }

  /** `SESSION_COOKIE_SAMESITE`. */
  getCookieSameSite(app: SessionApp): CookieOptions['sameSite'] {
    return app.config.SESSION_COOKIE_SAMESITE || undefined
  }

  /** `SESSION_COOKIE_PARTITIONED`. */
  getCookiePartitioned(app: SessionApp): boolean {
    return app.config.SESSION_COOKIE_PARTITIONED
  }

  /** When a permanent session's cookie expires. Any other lasts until the browser closes. */
  getExpirationTime(app: SessionApp, session: Session): Date | undefined {
    return session.permanent ? new Date(Date.now() + app.config.PERMANENT_SESSION_LIFETIME * 1000) : undefined
  }

  /** All of the above but the name, for `response.setCookie` and `response.deleteCookie`. */
  getCookieOptions(app: SessionApp, session: Session): CookieOptions {
    return {
      expires: this.getExpirationTime(app, session),
      domain: this.getCookieDomain(app),
      path: this.getCookiePath(app),
      httpOnly: this.getCookieHttpOnly(app),
      secure: this.getCookieSecure(app),
      sameSite: this.getCookieSameSite(app),
      partitioned: this.getCookiePartitioned(app),
    }
  }

  /** Whether to send the cookie: the session changed, or is permanent and `SESSION_REFRESH_EACH_REQUEST` is on. */
  shouldSetCookie(app: SessionApp, session: Session): boolean {
    return (session.permanent && app.config.SESSION_REFRESH_EACH_REQUEST) || session.modified
  }
}
