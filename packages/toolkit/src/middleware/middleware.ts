import { HTTPException } from '../exceptions/index.js'
import { withClose } from '../gateway/body.js'
import { andThen, attempt, type MaybePromise } from '../gateway/maybe-promise.js'
import type { Application, Body, Environ, WsgiApp } from '../gateway/protocol.js'
import { type HandlerResult, requestApplication } from '../wrappers/application.js'
import { Request } from '../wrappers/request.js'
import type { RequestOptions } from '../wrappers/request-options.js'
import { Response } from '../wrappers/response/response.js'
import { runAll, wrap } from './wrap.js'

/** Runs the wrapped app, on a changed request or environ if it is given one. The response's body still streams. */
export type Next = (changed?: Request | Environ) => Promise<Response>

/** Answers a request, with or without the help of `next`. */
export type MiddlewareHandler = (request: Request, next: Next) => MaybePromise<HandlerResult>

/** Makes a middleware of a function that works with `Request` and `Response`. Thrown HTTP exceptions are rendered. */
export function middleware(
  handler: MiddlewareHandler,
  options?: RequestOptions,
): (app: Application) => WsgiApp {
  if (typeof handler !== 'function') {
    throw new TypeError('middleware takes a function of (request, next), and gives one that wraps an app.')
  }
  return (application) =>
    wrap(application, (app) => (environ, startResponse) => {
      const calls = new NextCalls(app, environ)
      const answer = requestApplication(
        () => new Request(environ, options),
        (request) => handler(request, (changed) => calls.next(changed)),
      )
      const body = attempt(
        () => answer(environ, startResponse),
        (error) =>
          andThen(calls.close(), (): never => {
            throw error
          }),
      )
      return andThen(body, (sent) => calls.closeAfter(sent))
    })
}

/** Tracks the calls of `next` during one request, so that each response is closed whether it is sent or not. */
class NextCalls {
  readonly #app: WsgiApp
  readonly #environ: Environ
  readonly #responses: Response[] = []
  #pending = 0
  #closed = false

  constructor(app: WsgiApp, environ: Environ) {
    this.#app = app
    this.#environ = environ
  }

  next(changed: Request | Environ = this.#environ): Promise<Response> {
    const response = this.#run(changed instanceof Request ? changed.environ : changed)
    // A handler that has answered without waiting can't catch this, and it must not end the process.
    response.catch((error) => {
      if (this.#closed && !(error instanceof HTTPException) && error?.name !== 'AbortError') {
        console.error('An app failed after its middleware had answered\n', error)
      }
    })
    return response
  }

  /** A dropped response stays open until `body` closes, since `body` may be reading from it. */
  closeAfter(body: Body): Body {
    const mayCallLater = typeof body === 'object' && !(body instanceof Uint8Array)
    if (!mayCallLater && this.#pending === 0 && this.#responses.length === 0) return body
    return withClose(body, () => this.close())
  }

  close(): unknown {
    this.#closed = true
    if (this.#pending > 0) this.#environ.connection.abort()
    return runAll(this.#responses.splice(0).map((response) => () => response.close()))
  }

  async #run(environ: Environ): Promise<Response> {
    if (typeof environ?.pathInfo !== 'string') {
      throw new TypeError('next takes nothing, a Request or an environ. To fail, throw the error.')
    }
    this.#pending++
    let response: Response
    try {
      response = await Response.fromApp(this.#app, environ)
    } finally {
      this.#pending--
    }
    if (this.#closed) await response.close()
    else this.#responses.push(response)
    return response
  }
}
