import type { Environ, HeaderList, WsgiApp } from '../gateway/protocol.js'
import { prefersJson } from '../http/accept.js'
import { Headers, type HeadersInit } from '../http/headers.js'
import { escape as escapeHtml, escapeText } from '../http/markup.js'
import { reasonPhrase } from '../http/status.js'
import { Response } from '../wrappers/response/response.js'

/** What every HTTP exception takes beside its description. */
export interface HTTPExceptionOptions {
  /** Sent in the place of the default page. */
  response?: Response
  /** Added to the default page's headers. */
  headers?: HeadersInit
  cause?: unknown
}

const HTML = 'text/html; charset=utf-8'
const PROBLEM = 'application/problem+json'
const DEBUG = /^(?:1|true|yes|on)$/i.test(process.env.AMPOULE_DEBUG ?? '')

/** An error that is also a response. A subclass sets `static code` and `static description`. */
export class HTTPException extends Error {
  static code: number | undefined
  static description: string | undefined
  /** Whether to record a stack trace. By default only server errors do, and all do if `AMPOULE_DEBUG` is set. */
  static captureStack: boolean | undefined

  /** The status. It is `undefined` on an exception that only carries a response. */
  code: number | undefined
  /** A sentence for the client, shown on the default page. */
  description: string | undefined
  response: Response | undefined
  readonly #headers: HeadersInit | undefined

  constructor(description?: string, options?: HTTPExceptionOptions) {
    const { code, captureStack = DEBUG || (code ?? 0) >= 500 } = new.target
    const text = description ?? new.target.description
    // A client's mistake is an answer and not a bug, and its stack trace would cost more than the rest of the request.
    const limit = Error.stackTraceLimit
    if (!captureStack) Error.stackTraceLimit = 0
    super(typeof text === 'string' ? text : undefined, options)
    Error.stackTraceLimit = limit
    this.code = code
    this.description = text
    this.response = options?.response
    this.#headers = options?.headers
  }

  static {
    // The name is the reason phrase of the current code. It is not a class accessor, so subclasses may declare a field.
    // biome-ignore lint/complexity/noThisInStatic: the compiler turns the class's name into an alias that is not yet set
    Object.defineProperty(this.prototype, 'name', {
      configurable: true,
      get(this: HTTPException): string {
        const code = this.code ?? (this.constructor as typeof HTTPException).code
        return reasonPhrase(code ?? 0) ?? 'Unknown Error'
      },
      set(this: HTTPException, value: string): void {
        Object.defineProperty(this, 'name', { value, writable: true, configurable: true })
      },
    })
  }

  /** The default page: HTML, or RFC 9457 JSON where the client prefers JSON. */
  getBody(environ?: Environ): string | Uint8Array {
    if (this.#answersWithProblem(environ)) return JSON.stringify(this.getProblem())
    const name = escapeText(this.name)
    const description = escapeHtml(
      this.description?.constructor === Object ? JSON.stringify(this.description) : this.description,
    )
      .toHtml()
      .replaceAll('\n', '<br>')
    return `<!doctype html>\n<html lang="en">\n<title>${this.code ?? 500} ${name}</title>\n<h1>${name}</h1>\n<p>${description}</p>\n`
  }

  /** The members of the RFC 9457 document. Override it to add your own. */
  getProblem(): Record<string, unknown> {
    return { type: 'about:blank', title: this.name, status: this.code ?? 500, detail: this.description }
  }

  /** The default page's headers. */
  getHeaders(environ?: Environ): HeaderList {
    const own: HeaderList = [['Content-Type', this.#answersWithProblem(environ) ? PROBLEM : HTML]]
    if (this.#hasDefaultBody) own.push(['Vary', 'Accept'])
    return this.#headers === undefined ? own : [...own, ...new Headers(this.#headers)]
  }

  /** The response that the exception carries, or else a new one from `getBody` and `getHeaders`. */
  getResponse(environ?: Environ): Response {
    if (this.response) return this.response
    const headers = new Headers(this.getHeaders(environ))
    const defaultType = this.#answersWithProblem(environ) ? PROBLEM : HTML
    // The last type wins, so that a subclass can add its own to the inherited headers.
    const contentType = this.#hasDefaultBody ? defaultType : (headers.getAll('Content-Type').pop() ?? HTML)
    const response = new Response(this.getBody(environ), { status: this.code ?? 500, contentType })
    for (const [name, value] of headers) {
      if (!/^content-(?:type|length)$/i.test(name)) response.headers.append(name, value)
    }
    return response
  }

  /** The exception as a gateway app. */
  get wsgiApp(): WsgiApp {
    return (environ, startResponse) => this.getResponse(environ).wsgiApp(environ, startResponse)
  }

  get #hasDefaultBody(): boolean {
    return this.getBody === HTTPException.prototype.getBody
  }

  #answersWithProblem(environ: Environ | undefined): boolean {
    return this.#hasDefaultBody && prefersJson(environ?.headers.accept)
  }
}
