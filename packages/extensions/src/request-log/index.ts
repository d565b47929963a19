import { AsyncLocalStorage } from 'node:async_hooks'
import { Ampoule, hasRequestContext, type ObservedRequest, type RequestObserver, request } from 'ampoule'
import { type Connection, checkOptions, type OptionNames } from 'ampoule/toolkit'

/** The options of `RequestLog`. */
export interface RequestLogOptions {
  /** Keeps a well-formed `X-Request-Id` that a request comes with. Set it only if your proxy writes that header. */
  trustIncomingId?: boolean
  /** Gives more fields for a request's record. */
  fields?: (request: ObservedRequest) => Record<string, unknown>
}

const OPTIONS: OptionNames<RequestLogOptions> = { trustIncomingId: true, fields: true }
const WELL_FORMED_ID = /^[\w.:=+/-]{1,128}$/

/** The id is kept on the connection, so that an app mounted in another shares it. */
const ID = Symbol('request id')
type Identified = Connection & { [ID]?: string }

/** Logs one record for each request, and puts the request's id on its response and on its other records. */
export class RequestLog {
  readonly #options: RequestLogOptions
  /** Holds the id where there is no request context: in middleware, and in work that outlives the request. */
  readonly #currentId = new AsyncLocalStorage<string>()

  constructor(app: Ampoule | undefined, options?: RequestLogOptions)
  constructor(options?: RequestLogOptions)
  constructor(first?: Ampoule | RequestLogOptions, second?: RequestLogOptions) {
    this.#options = checked(first instanceof Ampoule ? second : (first ?? second))
    if (first instanceof Ampoule) this.initApp(first)
  }

  /** The id of the request that the running code belongs to. */
  get requestId(): string | undefined {
    const connection: Identified | undefined = hasRequestContext() ? request.environ.connection : undefined
    return connection?.[ID] ?? this.#currentId.getStore()
  }

  /** Starts to log the requests of `app`. `options` are laid over the constructor's, for this app. */
  initApp(app: Ampoule, options?: RequestLogOptions): void {
    if (app.extensions.requestLog) throw new Error('This app has a RequestLog already.')
    const settings = checked({ ...this.#options, ...options })
    app.observeRequests((observed) => this.#observe(app, observed, settings))
    app.logFieldProviders.push(() => ({ requestId: this.requestId }))
    app.extensions.requestLog = this
  }

  #observe(app: Ampoule, observed: ObservedRequest, options: RequestLogOptions): RequestObserver | undefined {
    const connection: Identified = observed.environ.connection
    if (connection[ID]) return undefined
    const incoming = options.trustIncomingId && observed.environ.headers['x-request-id']
    const id = incoming && WELL_FORMED_ID.test(incoming) ? incoming : crypto.randomUUID()
    connection[ID] = id
    return {
      headers: [['X-Request-Id', id]],
      run: (work) => this.#currentId.run(id, work),
      end: () => this.#log(app, observed, id, options),
    }
  }

  #log(app: Ampoule, observed: ObservedRequest, requestId: string, { fields }: RequestLogOptions): void {
    const { environ, route, status, bytes, aborted, error } = observed
    const { method, scriptName, pathInfo } = environ
    const path = scriptName + pathInfo
    const record = {
      method,
      path,
      route: route && scriptName + route,
      status,
      bytes,
      duration: Math.round(observed.duration * 1000) / 1000,
      requestId,
      aborted: aborted || undefined,
      errorType: error?.name,
    }
    try {
      Object.assign(record, fields?.(observed))
    } finally {
      app.logger.info(record, `${method} ${path} ${status ?? 'aborted'}`)
    }
  }
}

function checked(options: RequestLogOptions = {}): RequestLogOptions {
  checkOptions('RequestLog', options, OPTIONS)
  const { trustIncomingId = false, fields } = options
  if (typeof trustIncomingId !== 'boolean')
    throw new TypeError("RequestLog's trustIncomingId must be true or false.")
  if (fields !== undefined && typeof fields !== 'function')
    throw new TypeError("RequestLog's fields must be a function that returns an object.")
  return { trustIncomingId, fields }
}
