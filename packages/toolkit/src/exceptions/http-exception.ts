import type { Environ, HeaderList, WsgiApp } from '../gateway/protocol.js'
import { prefersJson } from '../http/accept.js'
import { Headers, type HeadersInit } from '../http/headers.js'
import { dumpJson } from '../http/json.js'
import { escape as escapeHtml, escapeText } from '../http/markup.js'
import { reasonPhrase } from '../http/status.js'
import { checkOptions, type OptionNames } from '../options.js'
import { Response } from '../wrappers/response/response.js'

/** What every HTTP exception takes beside its description, or in its place. */
export interface HTTPExceptionOptions {
  /** The description, where the options are the first argument. */
  description?: string
  /** Sent in the place of the default page. */
  response?: Response
  /** Added to the headers of the default page, or of `response`. */
  headers?: HeadersInit
  cause?: unknown
}

/** @internal The names of the options that every class takes. */
export const COMMON_OPTIONS: OptionNames<HTTPExceptionOptions> = {
  description: true,
  response: true,
  headers: true,
  cause: true,
}
/** @internal Our own classes. Any other may take options that we don't know of. */
export const builtInClasses = new WeakSet<object>()

/** An object with more keys is surely data. It may be a client's, and comparing each key with the options is slow. */
const MAX_OPTIONS = 8
const NEAR_MISSES = { nearMissesOnly: true }
const HTML = 'text/html; charset=utf-8'
const PROBLEM = 'application/problem+json'
const DEBUG = /^(?:1|true|yes|on)$/i.test(process.env.AMPOULE_DEBUG ?? '')

/** An error that is also a response. A subclass sets `static code` and `static description`. */
export class HTTPException extends Error {
  static code: number | undefined
  static description: string | undefined
  /** Whether to record a stack trace. By default only server errors do, and all do if `AMPOULE_DEBUG` is set. */
  static captureStack: boolean | undefined
  /** @internal The options that the class takes. */
  static optionNames: Readonly<Record<string, true>> = COMMON_OPTIONS

  /** The status. It is `undefined` on an exception that only carries a response. */
  code: number | undefined
  /** A sentence for the client, shown on the default page. */
  description: string | undefined
  response: Response | undefined
  readonly #headers: HeadersInit | undefined

  /** Takes a description and options, or the options alone. */
  constructor(description?: string | HTTPExceptionOptions, more?: HTTPExceptionOptions) {
    const { optionNames } = new.target
    const hasOptionsFirst = areOptions(description, optionNames)
    const options = optionsOf(new.target, description, more)
    if (more !== undefined)
      checkOptions(
        new.target.name,
        more,
        optionNames,
        builtInClasses.has(new.target) ? undefined : NEAR_MISSES,
      )
    // An object that isn't options is kept as data for a handler, but it may be options with a slip in them.
    if (!hasOptionsFirst && isPlainObject(description) && Object.keys(description).length <= MAX_OPTIONS)
      checkOptions(new.target.name, description, optionNames, NEAR_MISSES)
    const { code, captureStack = DEBUG || (code ?? 0) >= 500 } = new.target
    const text =
      (hasOptionsFirst ? undefined : (description as string | undefined)) ??
      options?.description ??
      new.target.description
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
    if (this.#answersWithProblem(environ)) return dumpJson(this.getProblem())
    const name = escapeText(this.name)
    const description = escapeHtml(
      this.description?.constructor === Object ? dumpJson(this.description) : this.description,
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
    if (this.response) return this.#withOwnHeaders(this.response)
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

  /** A response with a whole body may be one that other requests share, so the headers go on a copy. */
  #withOwnHeaders(response: Response): Response {
    if (this.#headers === undefined) return response
    const own = response.isStreamed ? response : response.copy()
    own.headers.update(this.#headers)
    return own
  }

  get #hasDefaultBody(): boolean {
    return this.getBody === HTTPException.prototype.getBody
  }

  #answersWithProblem(environ: Environ | undefined): boolean {
    return this.#hasDefaultBody && prefersJson(environ?.headers.accept)
  }
}

/** @internal Whether what stands in the description's place is options: a plain object with no other keys than `names`. */
export function areOptions(given: unknown, names: Readonly<Record<string, true>>): given is object {
  return isPlainObject(given) && Object.keys(given).every((name) => names[name] === true)
}

/** @internal The options among the two arguments of the constructor of `type`. */
export function optionsOf<Options extends HTTPExceptionOptions>(
  type: Pick<typeof HTTPException, 'optionNames'>,
  description: string | Options | undefined,
  options: Options | undefined,
): Options | undefined {
  return areOptions(description, type.optionNames) ? { ...(description as Options), ...options } : options
}

function isPlainObject(value: unknown): value is object {
  return typeof value === 'object' && value?.constructor === Object
}
