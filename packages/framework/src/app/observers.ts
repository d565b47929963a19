// Follows each request from outside the app's middleware to the end of its body, for logs, traces and metrics.
import {
  andThen,
  attempt,
  type Body,
  type Chunk,
  ClientDisconnected,
  type ClosableBody,
  type Connection,
  type Environ,
  type HeaderList,
  HTTPException,
  type MaybePromise,
  mapBody,
  type StartResponse,
  type WsgiApp,
  wholeChunk,
} from '@ampoule/toolkit'
import type { RequestContext } from '../context/contexts.js'
import { KEEP_CONTEXT } from '../context/storage.js'
import { type ErrorLog, report, toError } from '../reporting.js'

/** What is known of a request so far. The values are final when the observer's `end` is called. */
export interface ObservedRequest {
  /** The environ as it reached the app, or as it arrived if it has not got that far. */
  readonly environ: Environ
  /** The rule that matched, such as `/post/<int:id>`, without the prefix that the app is mounted at. */
  readonly route: string | undefined
  /** Unset until the response starts, and for good if the client left before that. */
  readonly status: number | undefined
  /** The bytes of the body that the server has taken to send. */
  readonly bytes: number
  /** Milliseconds since the request arrived. */
  readonly duration: number
  /** The error that no handler took. */
  readonly error: Error | undefined
  /** Whether the client left before the response was complete. */
  readonly aborted: boolean
}

/** Follows one request. See `app.observeRequests`. */
export interface RequestObserver {
  /** Headers for the response. They replace any of the same name. */
  readonly headers?: HeaderList
  /** Wraps each piece of the request's work, as `AsyncLocalStorage.run` does. */
  run?<T>(work: () => T): T
  /** Called once, when the body has closed or the client has left. */
  end?(): void
}

/** Makes the observer of a request, or nothing to leave that request alone. */
export type ObserveRequest = (request: ObservedRequest) => RequestObserver | undefined

type KeepingEnviron = Environ & { [KEEP_CONTEXT]?: (context: RequestContext) => void }

/** The observers of one app. */
export class Observers {
  readonly factories: ObserveRequest[] = []
  readonly #app: ErrorLog
  readonly #observed = new WeakSet<Connection>()

  constructor(app: ErrorLog) {
    this.#app = app
  }

  /**
   * `wsgiApp`, observed. The app wraps every layer of middleware that it is given, and the outermost wrapper does the
   * work. It is a proxy so as to keep the function's properties, such as `startup`.
   */
  around(wsgiApp: WsgiApp): WsgiApp {
    return new Proxy(wsgiApp, {
      apply: (target, _, [environ, startResponse]: Parameters<WsgiApp>) => {
        if (this.#observed.has(environ.connection)) return target(environ, startResponse)
        this.#observed.add(environ.connection)
        return new Observation(this.#app, environ, this.factories).call(target, startResponse)
      },
    })
  }
}

class Observation implements ObservedRequest {
  status: number | undefined
  aborted = false
  readonly #app: ErrorLog
  readonly #arrived: KeepingEnviron
  readonly #observers: RequestObserver[]
  readonly #startedAt = performance.now()
  #endedAt: number | undefined
  #context: RequestContext | undefined
  #escapedError: Error | undefined
  #bytes = 0
  #hasChunk = false

  constructor(app: ErrorLog, environ: Environ, factories: readonly ObserveRequest[]) {
    this.#app = app
    this.#arrived = environ
    this.#observers = factories.flatMap((observe) => {
      try {
        return observe(this) ?? []
      } catch (error) {
        // Thrown on, it would fail the request unlogged, and the observers made so far would never end.
        report(app, error, 'A request observer failed')
        return []
      }
    })
  }

  get environ(): Environ {
    return this.#context?.request.environ ?? this.#arrived
  }

  get route(): string | undefined {
    return this.#context?.request.urlRule?.rule
  }

  get bytes(): number {
    const hasNoBody = this.#arrived.method === 'HEAD' || [101, 204, 205, 304].includes(this.status ?? 0)
    return hasNoBody ? 0 : this.#bytes
  }

  get duration(): number {
    return (this.#endedAt ?? performance.now()) - this.#startedAt
  }

  get error(): Error | undefined {
    const error = this.#context?.error ?? this.#escapedError
    return error instanceof ClientDisconnected ? undefined : error
  }

  call(wsgiApp: WsgiApp, startResponse: StartResponse): MaybePromise<Body> {
    this.#watch(this.#arrived.connection)
    const keep = (context: RequestContext): void => {
      this.#context = context
      this.#arrived[KEEP_CONTEXT]?.(context)
    }
    const environ: KeepingEnviron = { ...this.#arrived, [KEEP_CONTEXT]: keep }
    const start: StartResponse = (status, headers) => {
      startResponse(status, this.#addHeaders(headers))
      this.status = status
    }
    return attempt(
      () =>
        andThen(
          this.#run(() => wsgiApp(environ, start)),
          (body) => this.#follow(body),
        ),
      (thrown) => this.#fail(thrown),
    )
  }

  #watch(connection: Connection & { readonly left?: boolean }): void {
    const { signal, upgrade } = connection
    const onAbort = (): void => {
      // The app may abort the signal too, and then still respond. A WebSocket that closes is complete.
      if (!connection.left || this.status === 101) return
      this.aborted = true
      this.#end()
    }
    if (signal.aborted) onAbort()
    else signal.addEventListener('abort', onAbort)
    connection.onClose(() => {
      signal.removeEventListener('abort', onAbort)
      this.#end()
    })
    if (!upgrade) return
    const accept = upgrade.accept.bind(upgrade)
    upgrade.accept = (takeOver) => accept((handover) => this.#run(() => takeOver(handover)))
  }

  #addHeaders(headers: HeaderList): HeaderList {
    const added = this.#observers.flatMap((observer) => observer.headers ?? [])
    if (added.length === 0) return headers
    const names = added.map(([name]) => name.toLowerCase())
    return [...headers.filter(([name]) => !names.includes(name.toLowerCase())), ...added]
  }

  #follow(body: Body): Body {
    const whole = wholeChunk(body)
    if (whole !== undefined) {
      this.#count(whole)
      return body === whole ? body : this.#closeInside(body as ClosableBody)
    }
    const counted = mapBody(body, (chunk) => this.#count(chunk))
    const chunks = counted[Symbol.asyncIterator]()
    const close = (): unknown => this.#run(() => counted.close())
    const iterator: AsyncIterator<Chunk> = {
      next: () => this.#run(() => chunks.next()).catch((thrown) => this.#fail(thrown)),
      async return() {
        await close()
        return { done: true, value: undefined }
      },
    }
    const followed: ClosableBody = { [Symbol.asyncIterator]: () => iterator, close }
    return followed
  }

  /** Closing a body runs the teardown hooks, which are part of the request's work. */
  #closeInside(body: ClosableBody): Body {
    const close = body.close.bind(body)
    return Object.assign(body, { close: () => this.#run(close) })
  }

  #count(chunk: Chunk): void {
    this.#hasChunk = true
    this.#bytes += Buffer.byteLength(chunk)
  }

  /** Notes an error on its way to the server, which answers it if nothing has been sent yet. */
  #fail(thrown: unknown): never {
    const isAnswer = thrown instanceof HTTPException && !this.#hasChunk
    if (!this.#hasChunk) this.status = isAnswer ? (thrown.code ?? 500) : 500
    if (!isAnswer) this.#escapedError = toError(thrown)
    throw thrown
  }

  #run<T>(work: () => T, index = 0): T {
    const observer = this.#observers[index]
    if (!observer) return work()
    const rest = (): T => this.#run(work, index + 1)
    return observer.run ? observer.run(rest) : rest()
  }

  #end(): void {
    if (this.#endedAt !== undefined) return
    this.#endedAt = performance.now()
    this.#run(() => {
      for (const observer of this.#observers) {
        attempt(
          () => observer.end?.(),
          (error) => report(this.#app, error, 'A request observer failed'),
        )
      }
    })
  }
}
