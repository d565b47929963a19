import { Readable } from 'node:stream'
import type { MaybePromise } from '../gateway/maybe-promise.js'
import type { Environ, WsgiApp } from '../gateway/protocol.js'
import { checkOptions } from '../options.js'
import { type HandlerResult, requestApplication } from './application.js'
import { BodyCache } from './body/cache.js'
import { decodeBody } from './body/decoding.js'
import type { FileStorage } from './body/file-storage.js'
import { loadedForm, readForm, URLENCODED } from './body/form.js'
import { ignoreMalformed, JSON_OPTION_NAMES, type JsonOptions, notJson, readJson } from './body/json.js'
import { maxWholeLength } from './body/limits.js'
import type { MultiDict } from './multi-dict.js'
import { RequestHead } from './request-head.js'
import {
  checkRequestOptions,
  DEFAULT_LIMITS,
  type LimitName,
  limitOf,
  type RequestOptions,
  subclassOptions,
} from './request-options.js'
import { toFetchRequest } from './to-fetch.js'

const NO_OPTIONS: RequestOptions = Object.freeze({})

/** A reading of the body as JSON. It is repeated if the options change, since they may lift the limit that it hit. */
interface JsonReading {
  options: RequestOptions
  value: Promise<unknown>
}

// The limits are declared in an interface, since TypeScript lets a subclass's field replace only such an accessor.
export interface Request {
  /** The most bytes that the body may have. Set it before reading, for this request alone. */
  get maxContentLength(): number
  set maxContentLength(limit: number | null)
  /** The most bytes that may be held in memory. Set it before reading, for this request alone. */
  get maxMemoryLength(): number
  set maxMemoryLength(limit: number | null)
  /** The most fields and files that a form may have. Set it before reading, for this request alone. */
  get maxFormParts(): number
  set maxFormParts(limit: number | null)
  /** The deepest that JSON may nest. Set it before reading, for this request alone. */
  get maxJsonDepth(): number
  set maxJsonDepth(limit: number | null)
  /** The most values that JSON may hold. Set it before reading, for this request alone. */
  get maxJsonValues(): number
  set maxJsonValues(limit: number | null)
}

/**
 * One request. Its body is read when asked for, and is shared by every `Request` on the same exchange.
 * A subclass may give any of the `RequestOptions` as a field.
 */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the accessors of the interface are defined below the class
export class Request extends RequestHead {
  /** The options that an instance of a subclass was made with. A plain `Request` has no fields to weigh against them. */
  readonly #initialOptions: RequestOptions | undefined
  #json: JsonReading | undefined
  #jsonWithBigints: JsonReading | undefined
  #stream: Readable | undefined

  constructor(environ: Environ, options: RequestOptions = NO_OPTIONS) {
    super(environ, options)
    const isSubclass = new.target !== Request
    if (isSubclass) this.#initialOptions = options
    if (options !== NO_OPTIONS) checkRequestOptions(options, isSubclass)
  }

  /** Makes a gateway app of a function from a request to a response. Thrown HTTP exceptions are rendered. */
  static application<R extends Request>(
    this: new (
      environ: Environ,
      options?: RequestOptions,
    ) => R,
    handler: (request: R) => MaybePromise<HandlerResult>,
    options?: RequestOptions,
  ): WsgiApp {
    return requestApplication((environ) => new this(environ, options), handler)
  }

  /** The body's bytes as they arrive, in flat memory. Only `maxContentLength` applies. */
  get stream(): Readable {
    if (this.#stream === undefined || this.#stream.destroyed) {
      this.#stream = Readable.from(BodyCache.of(this.environ).stream(this.#options), { objectMode: false })
      // `pipe()` adds no listener, and without one a client that leaves would crash the process.
      this.#stream.on('error', () => {})
    }
    return this.#stream
  }

  /** The whole body, exactly as it was sent. */
  bytes(): Promise<Buffer> {
    return BodyCache.of(this.environ).read(this.#options, (bytes) => bytes)
  }

  /** The body as text, in the charset that it names or else UTF-8. Invalid bytes are a 400. */
  async text(): Promise<string> {
    const bytes = await BodyCache.of(this.environ).readDecompressed(this.environ.headers, this.#options)
    return decodeBody(bytes, this.mimetypeParams.charset)
  }

  /** The body as JSON: 415 if its type is another, and 400 if it is malformed. `T` is not checked. */
  json<T = unknown>(options?: JsonOptions & { silent?: false }): Promise<T>
  json<T = unknown>(options: JsonOptions): Promise<T | undefined>
  json(options?: JsonOptions): Promise<unknown> {
    if (options !== undefined) checkOptions('request.json', options, JSON_OPTION_NAMES)
    const isAccepted = options?.force === true || this.isJson
    const json = isAccepted
      ? this.#readJson(options?.bigints === true)
      : Promise.reject(notJson(this.mimetype))
    return options?.silent ? json.catch(ignoreMalformed) : json
  }

  /** The fields of a urlencoded or multipart form. Empty for a body of any other type. */
  async form(): Promise<MultiDict> {
    return (await readForm(this.environ, this.#options)).fields
  }

  /** The files of a multipart form. They can be read until the exchange is over. */
  async files(): Promise<MultiDict<FileStorage>> {
    return (await readForm(this.environ, this.#options)).files
  }

  /** `args`, then the form's fields. The body of a GET or HEAD is left out, since caches don't see it. */
  async values(): Promise<MultiDict> {
    const values = this.args.copy()
    return this.method === 'GET' || this.method === 'HEAD' ? values : values.update(await this.form())
  }

  /** The form's fields if they have been read already, for code that cannot wait. */
  get loadedForm(): MultiDict | undefined {
    return loadedForm(this.environ)?.fields
  }

  /**
   * This request as a Fetch `Request`, with its whole URL, its headers, its signal and its body as it was sent.
   * `maxContentLength` applies to the body, and `maxMemoryLength` too if it is JSON, text or a urlencoded form.
   */
  toFetch(): globalThis.Request {
    const { environ, method, mimetype } = this
    const options = this.#options
    const isReadWhole = this.isJson || mimetype === URLENCODED || mimetype.startsWith('text/')
    const limits = isReadWhole ? { ...options, maxContentLength: maxWholeLength(options) } : options
    // Where the headers don't say whether there is a body, there may be one.
    const isEmpty =
      this.contentLength === 0 || (!this.hasBody && environ.protocol.startsWith('HTTP/1') && !mimetype)
    const hasBody = method !== 'GET' && method !== 'HEAD' && !isEmpty
    const readBody = hasBody ? () => BodyCache.of(environ).stream(limits) : undefined
    return toFetchRequest(environ, this.host, environ.scriptName + environ.pathInfo, readBody)
  }

  /** The options in force. */
  get #options(): RequestOptions {
    return this.#initialOptions ? subclassOptions(this, this.#initialOptions) : this.options
  }

  #readJson(bigints: boolean): Promise<unknown> {
    const options = this.#options
    const last = bigints ? this.#jsonWithBigints : this.#json
    if (last && isSame(last.options, options)) return last.value
    const reading = { options, value: readJson(this.environ, options, bigints) }
    if (bigints) this.#jsonWithBigints = reading
    else this.#json = reading
    return reading.value
  }
}

for (const name of Object.keys(DEFAULT_LIMITS) as LimitName[]) {
  Object.defineProperty(Request.prototype, name, {
    configurable: true,
    get(this: Request): number {
      return limitOf(this.options, name)
    },
    set(this: Request, limit: number | null): void {
      this.options = { ...this.options, [name]: limit }
    },
  })
}

/** Whether two sets of options would read JSON in the same way. */
function isSame(a: RequestOptions, b: RequestOptions): boolean {
  const names = Object.keys(DEFAULT_LIMITS) as LimitName[]
  return a === b || (a.parseJson === b.parseJson && names.every((name) => a[name] === b[name]))
}
