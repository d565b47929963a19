import { BadSignature, type Request, type Response } from 'ampoule'
import { andThen, attempt, isThenable, type MaybePromise, warnOnce } from 'ampoule/toolkit'
import {
  type Credentials,
  digestStamp,
  endSession,
  type RememberCookie,
  readSession,
  writeSession,
} from './credentials.js'
import type { Settings } from './options.js'

/** The user of one request: found at most once, and changed by logging in and out. */
export class RequestUser<User> {
  readonly #request: Request
  readonly #settings: Settings<User>
  readonly #rememberCookie: RememberCookie
  /** Set once the search has ended. */
  #result: { user: User | undefined } | { error: unknown } | undefined
  /** Set while an async search is running. It never rejects. */
  #loading: PromiseLike<void> | undefined
  #hasThrown = false
  /** The id of a user who came from the session, the remember-me cookie or `logIn`, and not from a bearer token. */
  #id: string | undefined
  /** What the response does to the remember-me cookie: sets it, deletes it (`null`) or leaves it alone. */
  #newCookie: string | null | undefined

  constructor(request: Request, settings: Settings<User>, rememberCookie: RememberCookie) {
    this.#request = request
    this.#settings = settings
    this.#rememberCookie = rememberCookie
  }

  /** Whether the request has a bearer token that the app takes. Its cookies then don't count. */
  get usesToken(): boolean {
    return this.#settings.loadUserFromToken !== undefined && this.#request.authorization?.type === 'bearer'
  }

  /** Looks for the user, unless that has been done. A failure is kept for `get` to throw. */
  load(): MaybePromise<void> {
    if (this.#result) return undefined
    if (this.#loading) return Promise.resolve(this.#loading)
    const loading = attempt(
      () =>
        andThen(this.usesToken ? this.#findByToken() : this.#findByCookies(), (user) => {
          this.#result = { user: user as User | undefined }
        }),
      (error) => {
        this.#result = { error }
      },
    )
    if (isThenable(loading)) this.#loading = loading
    return loading
  }

  /** The user, or `undefined` for a stranger. */
  get(): MaybePromise<User | undefined> {
    return andThen(this.load(), () => {
      if (!this.#result || 'user' in this.#result) return this.#result?.user
      this.#hasThrown = true
      throw this.#result.error
    }) as MaybePromise<User | undefined>
  }

  /** The user for a template, which can't wait. It is a stranger while loading, and on the page for the loader's error. */
  getNow(): User | undefined {
    if (isThenable(this.load())) {
      warnOnce(
        'A template read current_user before the async loader had answered, and saw a stranger. Await login.currentUser() before rendering it.',
      )
      return undefined
    }
    return this.#hasThrown && this.#result && 'error' in this.#result
      ? undefined
      : (this.get() as User | undefined)
  }

  async logIn(id: string, remember: boolean): Promise<void> {
    const user = await this.#settings.loadUser(id)
    if (!user) throw new Error(`Cannot log in: loadUser found no user with the id ${JSON.stringify(id)}.`)
    const credentials = { id, stamp: await this.#stampOf(id, user) }
    // Wait for a search that is still running, or its result would replace the new user.
    await this.#loading
    this.#setCookie(remember ? this.#rememberCookie.sign(credentials) : null)
    writeSession(credentials)
    this.#id = id
    this.#result = { user }
  }

  async logOut(): Promise<void> {
    await this.#loading
    this.#setCookie(null)
    endSession()
    this.#id = undefined
    this.#result = { user: undefined }
  }

  async renew(): Promise<void> {
    if (!(await this.get())) {
      throw new Error(
        'There is no log-in to renew. Load the user before changing the password, as login.required does.',
      )
    }
    const id = this.#id
    if (id === undefined) return
    const cookie = this.#newCookie
    await this.logIn(
      id,
      cookie === undefined ? this.#rememberCookie.read(this.#request)?.id === id : cookie !== null,
    )
  }

  /** Adds to `response` what the client must know of this request's log-in. */
  finish(response: Response): void {
    if (this.#settings.loadUserFromToken) response.vary.add('Authorization')
    if (this.#newCookie !== undefined) this.#rememberCookie.write(response, this.#newCookie)
  }

  #findByToken(): MaybePromise<unknown> {
    const token = this.#request.authorization?.token
    if (!token) return undefined
    return attempt(
      () => andThen(this.#settings.loadUserFromToken?.(token), (user) => user || undefined),
      (error) => {
        if (error instanceof BadSignature) return undefined
        throw error
      },
    )
  }

  #findByCookies(): MaybePromise<unknown> {
    const inSession = readSession()
    return andThen(this.#check(inSession), (user) => {
      if (user) return user
      endSession()
      const remembered = this.#rememberCookie.read(this.#request)
      return andThen(this.#check(remembered), (rememberedUser) => {
        if (remembered && rememberedUser) writeSession(remembered)
        else this.#setCookie(null)
        return rememberedUser
      })
    })
  }

  /** The user whom `credentials` name, if that user still exists and has the same security stamp. */
  #check(credentials: Credentials | undefined): MaybePromise<unknown> {
    if (!credentials) return undefined
    const { id } = credentials
    return andThen(this.#settings.loadUser(id), (user) => {
      if (!user) return undefined
      return andThen(this.#stampOf(id, user as User), (stamp) => {
        if (stamp !== undefined && stamp !== credentials.stamp) return undefined
        this.#id = id
        return user
      })
    })
  }

  #stampOf(id: string, user: User): MaybePromise<string | undefined> {
    const { securityStamp } = this.#settings
    return securityStamp && andThen(securityStamp(user), (stamp) => digestStamp(id, stamp))
  }

  #setCookie(value: string | null): void {
    this.#newCookie = value !== null || this.#rememberCookie.isSent(this.#request) ? value : undefined
  }
}
