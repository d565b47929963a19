import {
  Ampoule,
  type AppRequest,
  currentApp,
  flash,
  hasRequestContext,
  type Request,
  type Response,
  Route,
  type RouteHandle,
  redirect,
  request,
  session,
  Unauthorized,
  unwrap,
  urlFor,
} from 'ampoule'
import { andThen, checkOptions, type MaybePromise } from 'ampoule/toolkit'
import { RememberCookie } from './credentials.js'
import { copyOptions, type LoginOptions, type Settings, toSettings } from './options.js'
import { RequestUser } from './request-user.js'
import { toTemplateUser } from './template-user.js'

export type { LoginOptions }

/** A longer URL could make the session too large for its cookie. */
const MAX_NEXT_IN_SESSION = 1000

interface AppSetUp<User> {
  settings: Settings<User>
  rememberCookie: RememberCookie
}

/** Keeps track of who is logged in. Checking passwords, and storing users, are left to the app. */
export class Login<User = unknown> {
  readonly #options: Partial<LoginOptions<User>> | undefined
  readonly #apps = new WeakMap<Ampoule, AppSetUp<User>>()
  readonly #users = new WeakMap<Request, RequestUser<User>>()

  constructor(app: Ampoule, options: LoginOptions<User>)
  constructor(options?: Partial<LoginOptions<User>>)
  constructor(first?: Ampoule | Partial<LoginOptions<User>>, options?: LoginOptions<User>) {
    this.#options = first instanceof Ampoule ? options : first
    if (first instanceof Ampoule) this.initApp(first)
  }

  /** Sets `app` up, and gives its templates `current_user`. `options` are laid over the constructor's, for this app only. */
  initApp(app: Ampoule, options?: Partial<LoginOptions<User>>): void {
    if (app.extensions.login)
      throw new Error('This app already has a Login, and a session has only one user.')
    const settings = toSettings({ ...copyOptions(this.#options), ...copyOptions(options) })
    const rememberCookie = new RememberCookie(app, settings.rememberCookieName, settings.rememberFor)
    if (settings.preload)
      app.beforeRequest((incoming) => (mayHaveUser(incoming) ? this.#user().load() : undefined))
    app.afterRequest((response, incoming) => this.#users.get(incoming)?.finish(response))
    Object.defineProperty(app.jinjaEnv.globals, 'current_user', {
      get: () => toTemplateUser(hasRequestContext() ? this.#user().getNow() : undefined),
      enumerable: true,
      configurable: true,
    })
    this.#apps.set(app, { settings, rememberCookie })
    app.extensions.login = this
  }

  /**
   * A guard that puts the user in `request.locals.user`. It sends a stranger to `loginView`, with this URL as `next`, or
   * answers 401 if there is no such view, the request had a bearer token, or the client prefers JSON to HTML.
   */
  readonly required = (): MaybePromise<{ user: User } | Response> => {
    const current = this.#user()
    return andThen(current.get(), (user) =>
      user === undefined ? this.#refuse(current) : { user: user as User },
    )
  }

  /** The user of this request, or `undefined` for a stranger. It is loaded once in a request. */
  async currentUser(): Promise<User | undefined> {
    return this.#user().get()
  }

  /** Logs the user with this id in, under a new session id. With `remember`, the log-in outlives the session. */
  async logIn(id: string | number | bigint, options: { remember?: boolean | undefined } = {}): Promise<void> {
    checkOptions('login.logIn', options, { remember: true })
    if (!['string', 'number', 'bigint'].includes(typeof id)) {
      throw new TypeError(
        `logIn takes the user's id, as in logIn(user.id), and was given ${id === null ? null : typeof id}.`,
      )
    }
    await this.#user().logIn(String(id), Boolean(options.remember))
  }

  /** Logs this client out: empties its session, but for flashed messages, and deletes its remember-me cookie. */
  async logOut(): Promise<void> {
    await this.#user().logOut()
  }

  /** Keeps this client logged in after a change to its user's security stamp, which logs all other clients out. */
  async renew(): Promise<void> {
    await this.#user().renew()
  }

  #setUp(): AppSetUp<User> {
    const setUp = this.#apps.get(unwrap(currentApp))
    if (setUp) return setUp
    throw new Error('This Login is not set up for the current app. Call login.initApp(app).')
  }

  #user(): RequestUser<User> {
    const current = unwrap(request)
    let user = this.#users.get(current)
    if (!user) {
      const { settings, rememberCookie } = this.#setUp()
      user = new RequestUser(current, settings, rememberCookie)
      this.#users.set(current, user)
    }
    return user
  }

  #refuse({ usesToken }: RequestUser<User>): Response {
    const { loginView, loginMessage, useSessionForNext, loadUserFromToken } = this.#setUp().settings
    if (usesToken)
      throw new Unauthorized('The token is not valid.', { wwwAuthenticate: 'Bearer error="invalid_token"' })
    if (loginView === undefined || prefersJson(request))
      throw new Unauthorized(undefined, { wwwAuthenticate: loadUserFromToken && 'Bearer' })
    if (loginMessage) flash(String(typeof loginMessage === 'function' ? loginMessage() : loginMessage))
    const next = request.url.slice(request.hostUrl.length - 1)
    if (!useSessionForNext) return redirect(loginUrl(loginView, next))
    // The client will come back with a GET, which the URL of a POST may not take.
    if (request.method === 'GET' && next.length <= MAX_NEXT_IN_SESSION) session.set('next', next)
    else session.delete('next')
    return redirect(loginUrl(loginView))
  }
}

/** Such a client would follow a redirect, and take the log-in page's 200 for its answer. */
function prefersJson({ acceptMimetypes }: Request): boolean {
  const best = acceptMimetypes.bestMatch(['text/html', 'application/json', 'application/problem+json'])
  return best !== undefined && best !== 'text/html'
}

/** The URL of the log-in page, with `next` in its query if one is given. */
function loginUrl(view: string | RouteHandle, next?: string): string {
  if (typeof view !== 'string' || !/^(?:https?:)?\//i.test(view)) return urlFor(view as string, { next })
  if (next === undefined) return view
  const [url = ''] = view.split('#', 1)
  const fragment = view.slice(url.length)
  return `${url}${url.includes('?') ? '&' : '?'}next=${encodeURIComponent(next)}${fragment}`
}

/** Whether to load the user ahead of the view. There is no need without credentials, or for a static file. */
function mayHaveUser({ headers, urlRule }: AppRequest): boolean {
  return (
    (headers.has('Cookie') || headers.has('Authorization')) && !(urlRule instanceof Route && urlRule.isStatic)
  )
}
