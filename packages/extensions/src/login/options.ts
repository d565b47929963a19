import type { RouteHandle } from 'ampoule'
import { checkOptions, type OptionNames, warnOnce } from 'ampoule/toolkit'

/** What a loader gives: the user, or nothing if there is none. */
type Loaded<User> = User | null | undefined | PromiseLike<User | null | undefined>

/** The options of `Login`. */
export interface LoginOptions<User> {
  /** Finds the user with the id that `logIn` was given. */
  loadUser(id: string): Loaded<User>
  /** The log-in page: an endpoint, a route handle or a URL. Without one, `required` answers a stranger with a 401. */
  loginView?: string | RouteHandle | undefined
  /** Flashed to a stranger who is sent to `loginView`. A function is called each time, so it can translate. */
  loginMessage?: string | (() => string) | undefined
  /** Whether the page that a stranger wanted is kept in the session as `next`, and not in the log-in page's URL. */
  useSessionForNext?: boolean | undefined
  /** A value such as the password's hash. When it changes, all of that user's sessions and remember-me cookies end. */
  securityStamp?(user: NoInfer<User>): string | number | PromiseLike<string | number>
  /** Finds the user for the token in an `Authorization: Bearer` header. */
  loadUserFromToken?(token: string): Loaded<NoInfer<User>>
  /** Seconds for which a user is remembered: 30 days by default. */
  rememberFor?: number | undefined
  /** The name of the remember-me cookie: `remember_me` by default. */
  rememberCookieName?: string | undefined
  /** Whether the user is loaded before each view, as templates need with an async loader: `true` by default. */
  preload?: boolean | undefined
}

/** The options, with their defaults filled in. */
export interface Settings<User> extends LoginOptions<User> {
  rememberFor: number
  rememberCookieName: string
  preload: boolean
}

const NAMES: OptionNames<LoginOptions<unknown>> = {
  loadUser: true,
  loginView: true,
  loginMessage: true,
  useSessionForNext: true,
  securityStamp: true,
  loadUserFromToken: true,
  rememberFor: true,
  rememberCookieName: true,
  preload: true,
}
const FLASK_LOGIN_NAMES = {
  userLoader: 'loadUser',
  requestLoader: 'loadUserFromToken',
  rememberCookieDuration: 'rememberFor',
}

/** A plain copy of `options`, which may be an instance of a class. Its functions keep their `this`. */
export function copyOptions<User>(options: Partial<LoginOptions<User>> = {}): Partial<LoginOptions<User>> {
  const copy: Record<string, unknown> = { ...options }
  for (const name of Object.keys(NAMES)) {
    const value: unknown = Reflect.get(options, name)
    if (value !== undefined) copy[name] = typeof value === 'function' ? value.bind(options) : value
  }
  return copy
}

/** Checks `options`, and fills in the defaults. */
export function toSettings<User>(options: Partial<LoginOptions<User>>): Settings<User> {
  checkOptions('Login', options, NAMES, { aliases: FLASK_LOGIN_NAMES })
  const {
    loadUser,
    rememberFor = 30 * 24 * 60 * 60,
    rememberCookieName = 'remember_me',
    preload = true,
  } = options
  if (typeof loadUser !== 'function') {
    throw new TypeError(
      'Login needs a function that finds a user: new Login(app, { loadUser: (id) => ... }).',
    )
  }
  for (const name of ['securityStamp', 'loadUserFromToken'] as const) {
    if (options[name] !== undefined && typeof options[name] !== 'function') {
      throw new TypeError(`Login's ${name} must be a function.`)
    }
  }
  for (const name of ['loginMessage', 'useSessionForNext'] as const) {
    if (options[name] && options.loginView === undefined)
      warnOnce(`Login's ${name} has no effect without a loginView.`)
  }
  if (!(Number.isFinite(rememberFor) && rememberFor > 0)) {
    throw new RangeError(`Login's rememberFor must be a positive number of seconds, not ${rememberFor}.`)
  }
  return { ...options, loadUser, rememberFor, rememberCookieName, preload }
}
