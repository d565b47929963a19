import type { IncomingMessage, ServerResponse } from 'node:http'
import { BadRequest, defaultExceptions, HTTPException, NotFound } from '../exceptions/index.js'
import { bodyFrom, WholeBody } from '../gateway/body.js'
import { describe } from '../gateway/chunks.js'
import { andThen, attempt, ensure, isThenable, type MaybePromise } from '../gateway/maybe-promise.js'
import type { Application, Body, Environ, StartResponse, WsgiApp } from '../gateway/protocol.js'
import { hasBody } from '../middleware/forwarding.js'
import { wrap } from '../middleware/wrap.js'
import { FallThrough } from './fall-through.js'
import { type Head, NodeCall } from './node-call.js'
import { changedEnviron } from './node-request.js'

/** A listener for node:http, such as an Express app, or Connect-style middleware, which may call `next`. */
export type ForeignNodeListener = {
  // As a method, so that it takes functions written for Express's subclasses of these.
  listener(req: IncomingMessage, res: ServerResponse, next: (error?: unknown) => void): unknown
}['listener']

/** Makes a gateway app of a Node listener. When it calls `next()`, `nextApp` answers, with the headers set so far. */
export function fromNodeListener(listener: ForeignNodeListener, nextApp?: Application): WsgiApp {
  if (typeof listener !== 'function') {
    throw new TypeError(`fromNodeListener takes a function of (req, res), not ${describe(listener)}.`)
  }
  // Given no `next`, a whole Express or Connect app sends its own 404 and error pages.
  const standsAlone = nextApp === undefined && 'listen' in listener
  const run = standsAlone
    ? (req: unknown, res: unknown) => Reflect.apply(listener, undefined, [req, res])
    : listener
  return wrap(
    nextApp ?? new NotFound(),
    (app) => (environ, startResponse) =>
      attempt(
        () =>
          andThen(hasBody(environ), (sendsBody) =>
            new ListenerRun(environ, sendsBody, app).run(run, startResponse),
          ),
        (error) => {
          if (error instanceof HTTPException) return error.wsgiApp(environ, startResponse)
          throw error
        },
      ),
  )
}

/** One request's way through a listener, and on to the next app if the listener passes it on. */
class ListenerRun {
  readonly #environ: Environ
  readonly #nextApp: WsgiApp
  readonly #call: NodeCall
  #fallThrough: FallThrough | undefined
  #isOver = false

  constructor(environ: Environ, sendsBody: boolean, nextApp: WsgiApp) {
    this.#environ = environ
    this.#nextApp = nextApp
    this.#call = new NodeCall(environ, sendsBody)
  }

  run(listener: ForeignNodeListener, startResponse: StartResponse): MaybePromise<Body> {
    const { request, response } = this.#call
    response.on('error', (error) => this.#fail(error))
    attempt(
      () => listener(request, response, (error) => this.#next(error)),
      (error) => this.#next(error ?? new Error('The listener failed, and gave no error.')),
    )
    return attempt(
      () => andThen(this.#head(), (head) => this.#respond(head, startResponse)),
      (error) =>
        andThen(this.#close(), (): never => {
          throw error
        }),
    )
  }

  #head(): MaybePromise<Head> {
    const head = this.#call.head()
    if (!isThenable(head)) return head
    const { signal } = this.#environ.connection
    // Another reason is the app's own signal to stop work, after which it still answers.
    const leave = (): unknown => signal.reason?.name === 'AbortError' && this.#call.close()
    leave()
    signal.addEventListener('abort', leave)
    return Promise.resolve(head).finally(() => signal.removeEventListener('abort', leave))
  }

  #respond({ status, headers }: Head, startResponse: StartResponse): Body {
    startResponse(
      status,
      status === 204 ? headers.filter(([name]) => !/^content-length$/i.test(name)) : headers,
    )
    const whole = this.#call.whole()
    const close = (): unknown => this.#close()
    if (whole !== undefined) return new WholeBody(whole, close)
    // A listener that has sent its head alone wants the client to have it now.
    const early = [this.#call.hasUnread ? this.#call.read() : '']
    return bodyFrom({ read: () => early.pop() ?? this.#call.read(), close })
  }

  #next(error: unknown): void {
    if (error && error !== 'route' && error !== 'router') this.#answerError(asHttpException(error))
    else if (this.#fallThrough === undefined && !this.#call.response.headersSent) {
      this.#passTo(this.#nextApp, (thrown) => this.#answerError(thrown))
    }
  }

  /** An HTTP exception is sent through the response, so that it has the middleware's headers too. */
  #answerError(error: unknown): void {
    if (error instanceof HTTPException && !this.#call.response.headersSent) {
      this.#passTo(error.wsgiApp, (thrown) => this.#fail(thrown))
    } else this.#fail(error)
  }

  #passTo(app: WsgiApp, onFailure: (error: unknown) => void): void {
    if (this.#isOver) return
    const { request: req, response: res } = this.#call
    const previous = this.#fallThrough
    const fallThrough = new FallThrough(res)
    this.#fallThrough = fallThrough
    const run = (): unknown =>
      fallThrough.run(app, { ...changedEnviron(this.#environ, req), node: { req, res } })
    attempt(() => andThen(previous?.close(), run), onFailure)
  }

  /** A failure that comes too late to be the response's is left for the server to log. */
  #fail(error: unknown): void {
    const { response } = this.#call
    if (!response.writableEnded && this.#call.fail(error)) return
    if (this.#environ.connection.signal.aborted && (error as NodeJS.ErrnoException)?.code === 'ECONNRESET')
      return
    this.#environ.connection.onClose(() => Promise.reject(error))
  }

  #close(): MaybePromise<unknown> {
    this.#isOver = true
    return ensure(
      () => this.#call.close(),
      () => this.#fallThrough?.close(),
    )
  }
}

/** Connect-style middleware marks a client's mistake with `status` and `expose`. Other errors stay as they are. */
function asHttpException(error: unknown): unknown {
  const { status, expose, message } = error as { status?: unknown; expose?: unknown; message?: string }
  const isForClient = expose === true || error instanceof URIError
  if (!isForClient || typeof status !== 'number' || status < 400 || status > 499) return error
  const Known = defaultExceptions.get(status)
  if (Known) return new Known(message, { cause: error })
  return Object.assign(new BadRequest(message, { cause: error }), { code: status })
}
