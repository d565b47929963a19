import type { CookieOptions, MaybePromise, Request, Response } from '@ampoule/toolkit'
import type { Ampoule } from '../app/ampoule.js'
import type { Session } from './session.js'

/** What `app.sessionInterface` needs: a `SessionInterface`, or any object with its two main methods. */
export interface SessionStore {
  /** The request's session, new if it has none. `undefined` means that sessions are not set up: writes throw. */
  openSession(app: Ampoule, request: Request): MaybePromise<Session | null | undefined>
  /** Stores the session, and tells the client through `response`. Called only if the request used the session. */
  saveSession(app: Ampoule, session: Session, response: Response): unknown
}

/** The base of a session store, with methods that read the cookie's settings from the app's config. */
export abstract class SessionInterface implements SessionStore {
  abstract openSession(app: Ampoule, request: Request): MaybePromise<Session | null | undefined>
  abstract saveSession(app: Ampoule, session: Session, response: Response): unknown

  getCookieName(app: Ampoule): string {
    return app.config.SESSION_COOKIE_NAME
  }

  getCookieDomain(app: Ampoule): string | undefined {
    return app.config.SESSION_COOKIE_DOMAIN || undefined
  }

  getCookiePath(app: Ampoule): string {
    return app.config.SESSION_COOKIE_PATH || app.config.APPLICATION_ROOT || '/'
  }

  getCookieHttpOnly(app: Ampoule): boolean {
    return app.config.SESSION_COOKIE_HTTPONLY
  }

  getCookieSecure(app: Ampoule): boolean {
    return app.config.SESSION_COOKIE_SECURE
  }

  getCookieSameSite(app: Ampoule): CookieOptions['sameSite'] {
    return app.config.SESSION_COOKIE_SAMESITE || undefined
  }

  getCookiePartitioned(app: Ampoule): boolean {
    return app.config.SESSION_COOKIE_PARTITIONED
  }

  /** When a permanent session's cookie expires. Any other lasts until the browser closes. */
  getExpirationTime(app: Ampoule, session: Session): Date | undefined {
    return session.permanent ? new Date(Date.now() + app.config.PERMANENT_SESSION_LIFETIME * 1000) : undefined
  }

  /** All of the above but the name, for `response.setCookie` and `response.deleteCookie`. */
  getCookieOptions(app: Ampoule, session: Session): CookieOptions {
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
  shouldSetCookie(app: Ampoule, session: Session): boolean {
    return (session.permanent && app.config.SESSION_REFRESH_EACH_REQUEST) || session.modified
  }
}
