import { Readable } from 'node:stream'
import type { MaybePromise } from '../gateway/maybe-promise.js'
import type { Environ, WsgiApp } from '../gateway/protocol.js'
import { type HandlerResult, requestApplication } from './application.js'
import { BodyCache } from './body/cache.js'
import { decodeBody, refuseContentEncoding } from './body/decoding.js'
import type { FileStorage } from './body/file-storage.js'
import { loadedForm, readForm } from './body/form.js'
import { ignoreMalformed, type JsonOptions, notJson, readJson } from './body/json.js'
import type { MultiDict } from './multi-dict.js'
import { RequestHead } from './request-head.js'
import { limitOf, type RequestOptions } from './request-options.js'

/** One request. Its body is read when asked for, and is shared by every `Request` on the same exchange. */
export class Request extends RequestHead {
  #json: { options: RequestOptions; value: Promise<unknown> } | undefined
  #stream: Readable | undefined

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

  /** The most bytes that the body may have. Set it before reading, for this request alone. */
  get maxContentLength(): number {
    return limitOf(this.options, 'maxContentLength')
  }
  set maxContentLength(maxContentLength: number | null) {
    this.options = { ...this.options, maxContentLength }
  }

  /** The most bytes that may be held in memory. Set it before reading, for this request alone. */
  get maxMemoryLength(): number {
    return limitOf(this.options, 'maxMemoryLength')
  }
  set maxMemoryLength(maxMemoryLength: number | null) {
    this.options = { ...this.options, maxMemoryLength }
  }

  /** The most fields and files that a form may have. Set it before reading, for this request alone. */
  get maxFormParts(): number {
    return limitOf(this.options, 'maxFormParts')
  }
  set maxFormParts(maxFormParts: number | null) {
    this.options = { ...this.options, maxFormParts }
  }

  /** The deepest that JSON may nest. Set it before reading, for this request alone. */
  get maxJsonDepth(): number {
    return limitOf(this.options, 'maxJsonDepth')
  }
  set maxJsonDepth(maxJsonDepth: number | null) {
    this.options = { ...this.options, maxJsonDepth }
  }

  /** The body's bytes as they arrive, in flat memory. Only `maxContentLength` applies. */
  get stream(): Readable {
    if (this.#stream === undefined || this.#stream.destroyed) {
      this.#stream = Readable.from(BodyCache.of(this.environ).stream(this.options), { objectMode: false })
      // `pipe()` adds no listener, and without one a client that leaves would crash the process.
      this.#stream.on('error', () => {})
    }
    return this.#stream
  }

  /** The whole body, exactly as it was sent. */
  bytes(): Promise<Buffer> {
    return BodyCache.of(this.environ).read(this.options)
  }

  /** The body as text, in the charset that it names or else UTF-8. Invalid bytes are a 400. */
  async text(): Promise<string> {
    refuseContentEncoding(this.environ.headers)
    return decodeBody(await this.bytes(), this.mimetypeParams.charset)
  }

  /** The body as JSON: 415 if its type is another, and 400 if it is malformed. `T` is not checked. */
  json<T = unknown>(options?: JsonOptions & { silent?: false }): Promise<T>
  json<T = unknown>(options: JsonOptions): Promise<T | undefined>
  json(options?: JsonOptions): Promise<unknown> {
    const json = this.#readJson(options?.force === true)
    return options?.silent ? json.catch(ignoreMalformed) : json
  }

  /** The fields of a urlencoded or multipart form. Empty for a body of any other type. */
  async form(): Promise<MultiDict> {
    return (await readForm(this.environ, this.options)).fields
  }

  /** The files of a multipart form. They can be read until the exchange is over. */
  async files(): Promise<MultiDict<FileStorage>> {
    return (await readForm(this.environ, this.options)).files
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

  #readJson(force: boolean): Promise<unknown> {
    if (!force && !this.isJson) return Promise.reject(notJson(this.mimetype))
    // A failure under one set of limits says nothing about another.
    if (this.#json?.options !== this.options) {
      this.#json = { options: this.options, value: readJson(this.environ, this.options) }
    }
    return this.#json.value
  }
}
