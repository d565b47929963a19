import { type MapAdapter, type MaybePromise, Response } from '@ampoule/toolkit'
import type { ConfigValues } from '../config/keys.js'
import type { Guard } from '../hooks/guards.js'
import type { AfterRequestHook } from '../hooks/hooks.js'
import type { Mount } from '../hooks/mount.js'
import type { Logger } from '../logging/logger.js'
import { type ErrorLog, toError } from '../reporting.js'
import type { SessionStore } from '../sessions/interface.js'
import type { Session } from '../sessions/session.js'
import { SessionSlot } from '../sessions/slot.js'
import type { AppSignals } from '../signals/app-signals.js'
import type { AppRequest } from '../view.js'

/** The properties of `g`. Add yours by interface augmentation. */
export interface Globals {}

/** What `g` is: the declared properties with their types, and any other as `unknown`. */
export type GlobalsBag = Globals & Record<string, unknown>

/** What any code may use of a context's app. Code that needs more names that as the context's `App`. */
export interface ContextApp extends ErrorLog {
  readonly config: ConfigValues
  readonly debug: boolean
  readonly testing: boolean
  readonly logger: Logger
  readonly responseClass: typeof Response
  readonly sessionInterface: SessionStore
  readonly signals: AppSignals<{
    readonly hasReceivers: boolean
    send(app: object): void
    sendToAll(app: object): MaybePromise<void>
  }>
  doTeardownRequest(error?: Error): unknown
  doTeardownAppContext(error?: Error): unknown
}

/** What `currentApp` and `g` stand for. */
export class AppContext<App = unknown> {
  readonly app: ContextApp & App
  /** The request's context: this one, or the one that this was opened in. */
  requestContext: RequestContext | undefined
  /** The unhandled error, for the teardown hooks. */
  error: Error | undefined
  /** Set once teardown has begun. */
  teardown: { result: MaybePromise<void> } | undefined
  isTornDown = false
  /** How many callers are inside `reopen`. */
  reopened = 0
  #g: GlobalsBag | undefined

  constructor(app: ContextApp & App, requestContext?: RequestContext) {
    this.app = app
    this.requestContext = requestContext
  }

  get isOpen(): boolean {
    return !this.isTornDown || this.reopened > 0
  }

  get g(): GlobalsBag {
    this.#g ??= {} as GlobalsBag
    return this.#g
  }

  get request(): AppRequest | undefined {
    return this.requestContext?.request
  }

  get session(): Session | undefined {
    return this.requestContext?.session
  }
}

const NO_GUARDS: readonly Guard[] = []

/** Keeps what a request adds to a response from other requests. The toolkit's `owner.ts` explains each method. */
interface ResponseOwner {
  canSendAsItIs(response: Response): boolean
  isOthersStream(response: Response): boolean
  take(response: Response, convert?: (own: Response) => Response): Response
  answerWith(response: Response, wasBeingBuilt: boolean): void
  finish(): void
}

const ResponseOwner: new () => ResponseOwner = Reflect.get(Response, Symbol.for('ampoule.ResponseOwner'))

/** What `request` and `session` stand for. Each request has an app context of its own, which is this same object. */
export class RequestContext<App = unknown> extends AppContext<App> {
  readonly urls: MapAdapter
  readonly owner: ResponseOwner
  /** The JSON response made last. It counts as still being built until the view returns, even after `makeResponse`. */
  lastJson: Response | undefined
  /** The blueprint's mount that the route belongs to, or the app's own. */
  mount: Mount
  /** The guards of the matched route. */
  guards: readonly Guard[] = NO_GUARDS
  /** On a route with `schema.response`: the data that `makeResponse` and `jsonify` made each response of. */
  declare responseData?: Map<unknown, unknown>
  /** Exists once the session has been touched or loaded. */
  sessionSlot: SessionSlot | undefined
  /** The messages that this request has taken out of the session. */
  flashes: unknown
  afterThisRequest: AfterRequestHook[] | undefined
  /** Responses that were made and then replaced, which teardown closes. */
  dropped: Response[] | undefined
  /** The error handler whose answer is being sent, if it is not the view's. */
  errorHandler: { name: string } | undefined
  /** When the route's time-out passes, on the clock of `performance.now`. Set when the request first waits. */
  deadline: number | undefined
  /** Set once the route's time-out has passed. */
  timedOut: Error | undefined
  headersSent = false
  readonly #request: AppRequest
  #response: Response | undefined
  readonly #original: RequestContext | undefined

  constructor(
    app: ContextApp & App,
    request: AppRequest,
    urls: MapAdapter,
    mount: Mount,
    original?: RequestContext,
  ) {
    super(app)
    this.requestContext = this
    this.urls = urls
    this.owner = original?.owner ?? new ResponseOwner()
    this.mount = mount
    this.#request = request
    this.#original = original
  }

  override get request(): AppRequest {
    return this.#request
  }

  override get session(): Session {
    return this.#original ? this.#original.session : this.openSessionSlot().get()
  }

  /** The response so far. It may be read only once one has been set. */
  get response(): Response {
    return this.#response as Response
  }

  set response(response: Response | undefined) {
    if (this.#response !== undefined && this.#response !== response)
      this.dropped = [...(this.dropped ?? []), this.#response]
    this.#response = response
  }

  /** Notes `thrown` as the request's unhandled error, drops the response so far, and gives the error. */
  fail(thrown: unknown): Error {
    this.response = undefined
    this.error = toError(thrown)
    return this.error
  }

  openSessionSlot(): SessionSlot {
    if (this.sessionSlot === undefined) {
      this.sessionSlot = new SessionSlot(this.app, this.#request)
      if (this.headersSent) this.sessionSlot.seal()
    }
    return this.sessionSlot
  }

  /** A context with the same request and session, but its own `g` and its own teardown. */
  copy(): RequestContext {
    return new RequestContext(this.app, this.#request, this.urls, this.mount, this)
  }
}
