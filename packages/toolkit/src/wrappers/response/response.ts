import { type ClosableBody, closeBody, readAll, withClose } from '../../gateway/body.js'
import { BodyReader } from '../../gateway/body-reader.js'
import { byteLength, describe, isChunk, toBuffer } from '../../gateway/chunks.js'
import { andThen, ensure, type MaybePromise } from '../../gateway/maybe-promise.js'
import type {
  Application,
  Body,
  Chunk,
  Connection,
  Environ,
  HeaderList,
  StartResponse,
  WsgiApp,
} from '../../gateway/protocol.js'
import { contentTypeFor, USUAL_TYPES } from '../../http/content-type.js'
import { generateEtag } from '../../http/etags.js'
import { checkHeader, type HeadersInit, sameName } from '../../http/headers.js'
import { Markup } from '../../http/markup.js'
import { checkOptions, type OptionNames, warnOnce } from '../../options.js'
import { evaluateConditions, type Outcome } from './conditional.js'
import { type FetchResponse, partsOfApp, partsOfFetch, type ResponseParts } from './foreign.js'
import { ResponseHead } from './head.js'
import {
  COPY_WITH,
  MADE_AT,
  OWNERSHIP,
  type Ownership,
  RESTORE,
  ResponseOwner,
  requestsBegun,
  type Snapshot,
  snapshotOf,
  withWholeBody,
} from './owner.js'
import { singleUse, sliceBody } from './streamed-body.js'

/** What a response can be made of. */
export type ResponseBody = Body | Markup | null | undefined

/** A response's status and headers. Its type is the first given of `contentType`, `mimetype` and the header. */
export interface ResponseOptions {
  status?: number
  headers?: HeadersInit
  /** A type such as `text/csv`. Text types are marked as UTF-8. */
  mimetype?: string
  /** The whole `Content-Type`, used as it is. */
  contentType?: string
}

/** The request that `makeConditional` last changed a response for. */
interface ConditionalUse {
  connection: Connection
  /** Whether that request holds the response itself, and has yet to send or copy it. */
  isPending: boolean
  /** Undoes the changes, on the response or on a copy of it. */
  undo?: (response: Response) => void
}

const OPTION_NAMES: OptionNames<ResponseOptions> = {
  status: true,
  headers: true,
  mimetype: true,
  contentType: true,
}
const OPTION_SETTINGS = { aliases: { statusCode: 'status', type: 'mimetype' } }
/** A subclass may pass options of its own along. */
const SUBCLASS_OPTION_SETTINGS = { ...OPTION_SETTINGS, nearMissesOnly: true }
/** These describe content that a 412 or 416 withholds, and a cache must not keep the refusal in its place. */
const ABOUT_WITHHELD_CONTENT = ['Content-Disposition', 'Content-Encoding', 'Cache-Control', 'Expires']
const DESCRIBES_CONTENT = /^content-(?:type|length|encoding|language|range|disposition)$/i
const OWNER_CLASS: unique symbol = Symbol.for('ampoule.ResponseOwner')
const HTML = 'text/html; charset=utf-8'
const PLAIN_TEXT = 'text/plain; charset=utf-8'

/** An HTTP response, which is itself an application that sends it. */
export class Response extends ResponseHead {
  /** For subclasses: the type of a response that names none. Otherwise `Markup` is HTML, and the rest plain text. */
  static defaultMimetype: string | undefined
  /** @internal How the framework reaches `ResponseOwner`, which is not public. */
  static readonly [OWNER_CLASS] = ResponseOwner

  #body: Chunk | ClosableBody
  /** The body as it was given, which may know how to send just a part of itself. */
  #source: Body
  #onClose: (() => unknown)[] | undefined
  #hasSentStream = false
  #conditionalUse: ConditionalUse | undefined
  #ownership: Ownership | undefined
  readonly #madeAt = requestsBegun()

  constructor(body?: ResponseBody, options?: ResponseOptions) {
    const source = body instanceof Markup ? body.toHtml() : (body ?? '')
    const contentType = namedType(options)
    super(
      contentType ?? defaultType(new.target.defaultMimetype, body),
      isChunk(source) ? byteLength(source) : undefined,
    )
    this.#source = source
    this.#body = singleUse(source)
    if (options === undefined || options === null) return
    if (hasUnknownOption(options)) {
      const settings = new.target === Response ? OPTION_SETTINGS : SUBCLASS_OPTION_SETTINGS
      checkOptions('A Response', options, OPTION_NAMES, settings)
    }
    if (options.status !== undefined) this.status = options.status
    if (options.headers !== undefined) {
      this.headers.update(options.headers)
      if (contentType !== undefined) this.contentType = contentType
    }
  }

  /** Runs `application` up to its first chunk, and gives what it answers. The rest of the body still streams. */
  static fromApp(application: Application, environ: Environ): MaybePromise<Response> {
    return andThen(partsOfApp(application, environ), (parts) => new this().#fill(parts))
  }

  /** Converts a Fetch `Response`. One that `fetch` has decoded loses its `Content-Encoding` and length. */
  static fromFetch(response: FetchResponse): Response {
    return new this().#fill(partsOfFetch(response))
  }

  /** The body, whole or streamed. Setting it keeps `Content-Length` true, and closes the old body with the new. */
  get body(): Body {
    return this.#body
  }

  set body(body: Body | Markup) {
    const old = this.#body
    if (!isChunk(old)) this.callOnClose(() => old.close())
    this.#source = body instanceof Markup ? body.toHtml() : body
    this.#body = singleUse(this.#source)
    this.contentLength = isChunk(this.#body) ? byteLength(this.#body) : undefined
  }

  /** Whether the body comes in chunks, so that `data` and `text` can't give it. */
  get isStreamed(): boolean {
    return !isChunk(this.#body)
  }

  /** The whole body as bytes. */
  get data(): Buffer {
    if (isChunk(this.#body)) return toBuffer(this.#body)
    throw new Error(
      'This response is streamed. Check isStreamed first, or read it in with await response.buffer().',
    )
  }

  set data(data: Chunk) {
    this.body = data
  }

  /** The whole body as UTF-8 text. */
  get text(): string {
    return typeof this.#body === 'string' ? this.#body : this.data.toString()
  }

  /** Reads a streamed body into memory, so that `data` and `text` work. */
  async buffer(): Promise<Buffer> {
    const stream = this.#body
    if (isChunk(stream)) return this.data
    this.data = await readAll(new BodyReader(stream))
    const ownership = this.#ownership
    if (ownership?.before.body === stream) ownership.before = withWholeBody(ownership.before, this.data)
    return this.data
  }

  /**
   * A response of the same class with its own status and headers, which shares this one's whole body and public fields.
   * The `callOnClose` callbacks so far run once, when the first of the two closes. A streamed response can't be copied.
   * A subclass that keeps state in `#private` fields overrides this to carry it over.
   */
  copy(): this {
    if (this.isStreamed) {
      throw new Error("A streamed response can't be copied. Read it in first with await response.buffer().")
    }
    const isStillOwned = this.#ownership !== undefined && this.#ownership.after === undefined
    if (this.#conditionalUse && !isStillOwned) this.#conditionalUse.isPending = false
    return this.#clone()
  }

  /** Sets an ETag made from the whole body, unless there is one already. */
  addEtag(options: { weak?: boolean; overwrite?: boolean } = {}): void {
    checkOptions('addEtag', options, { weak: true, overwrite: true })
    if (this.headers.has('ETag') && !options.overwrite) return
    this.setEtag(generateEtag(this.data), { weak: options.weak ?? false })
  }

  /**
   * Answers the conditions and range of a GET or HEAD request: turns a 200 into a 304, 412, 206 or 416 if they say so.
   * Send what it returns. A response with a whole body can be kept for further requests: each starts from the 200
   * again, and gets a copy of its own.
   */
  makeConditional(request: { environ: Environ } | Environ, options?: { acceptRanges?: boolean }): this {
    checkOptions('makeConditional', options, { acceptRanges: true })
    const environ = 'environ' in request ? request.environ : request
    const { connection } = environ
    const earlier = this.isStreamed ? undefined : this.#conditionalUse
    const isReused = earlier !== undefined && earlier.connection !== connection
    // The response itself changes too, for a caller that ignores the result, unless another request still needs it.
    const target = isReused && earlier.isPending ? this.#clone() : this
    if (isReused) earlier.undo?.(target)
    const use: ConditionalUse = earlier && !isReused ? earlier : { connection, isPending: !isReused }
    target.#conditionalUse = use
    const outcome = evaluateConditions(environ, target, options?.acceptRanges ?? true)
    if (outcome && target.isStreamed) target.#applyOutcome(outcome)
    else if (outcome) use.undo = target.#applyUndoably(outcome)
    return isReused && target === this ? this.copy() : target
  }

  /** Runs `callback` once the response has been sent, or dropped. */
  callOnClose(callback: () => unknown): void {
    this.#onClose ??= []
    this.#onClose.push(callback)
  }

  /** Closes the body and runs the `callOnClose` callbacks. Sending does this; call it for a response that you drop. */
  close(): MaybePromise<void> {
    return ensure(
      () => closeBody(this.#body),
      () => this.#runCloseCallbacks(),
    )
  }

  /** The response as a gateway app. */
  get wsgiApp(): WsgiApp {
    return (_environ, startResponse) => this.#send(startResponse)
  }

  /** @internal */
  get [MADE_AT](): number {
    return this.#madeAt
  }

  /** @internal */
  get [OWNERSHIP](): Ownership | undefined {
    return this.#ownership
  }

  /** @internal */
  set [OWNERSHIP](ownership: Ownership | undefined) {
    this.#ownership = ownership
  }

  /** @internal A copy for another request. With a `snapshot` it holds that, and none of the first request's callbacks. */
  [COPY_WITH](snapshot: Snapshot | undefined): Response {
    const isPlain = losesPrivateState(this)
    const copy = isPlain || this.isStreamed ? this.#clone(isPlain ? new Response() : undefined) : this.copy()
    copy.#ownership = undefined
    if (snapshot === undefined) return copy
    copy.#onClose = undefined
    copy[RESTORE](snapshot)
    return copy
  }

  /** @internal */
  [RESTORE]({ status, headers, body }: Snapshot): void {
    this.status = status
    for (const [name] of this.headerList()) this.headers.delete(name)
    this.headers.extend(headers)
    if (body === this.#body) return
    this.#source = body
    this.#body = body as Chunk | ClosableBody
  }

  #clone(blank: Response = blankLike(this)): this {
    const copy = blank as this
    copy.copyHeadFrom(this)
    copy.#body = this.#body
    copy.#source = this.#source
    copy.#onClose = this.#onClose?.length ? [() => this.#runCloseCallbacks()] : undefined
    // What a request has added to this response is still that request's in a copy.
    const ownership = this.#ownership
    copy.#ownership = ownership && { ...ownership, after: ownership.after ?? snapshotOf(this) }
    for (const name of Object.keys(this) as (keyof this)[]) {
      // An arrow function that the constructor made is bound to its own instance.
      if (typeof copy[name] !== 'function') copy[name] = this[name]
    }
    return copy
  }

  #applyOutcome(outcome: Outcome): void {
    this.status = outcome.status
    if (outcome.status === 304) return
    if (outcome.status === 206) {
      this.body = sliceBody(this.#source, this.#body, outcome)
      this.contentLength = outcome.end - outcome.start
    } else {
      this.body = ''
      for (const name of ABOUT_WITHHELD_CONTENT) this.headers.delete(name)
    }
    if (outcome.contentRange) this.headers.set('Content-Range', outcome.contentRange)
  }

  /** Applies `outcome` to a whole body, and gives a function that undoes it, but for what has been set anew since. */
  #applyUndoably(outcome: Outcome): (response: Response) => void {
    const body = this.#body
    const lines = this.headerList().filter(([name]) =>
      ABOUT_WITHHELD_CONTENT.some((each) => sameName(each, name)),
    )
    this.#applyOutcome(outcome)
    const changedBody = this.#body
    return (response) => {
      if (response.status === outcome.status) response.status = 200
      if (outcome.status === 304) return
      if (response.#body === changedBody) response.body = body
      response.headers.delete('Content-Range')
      response.headers.extend(lines.filter(([name]) => !response.headers.has(name)))
    }
  }

  #send(startResponse: StartResponse): Body {
    // A second server must not get the stream, since it would close it under the first.
    if (this.#hasSentStream)
      throw new Error('This streamed response has been sent already. Make a new response for each request.')
    const headers = this.headerList()
    // An array is measured only now, since chunks may be added to it until it is sent.
    if (Array.isArray(this.#source)) addArrayLength(headers, this.#source)
    if (this.#conditionalUse) this.#conditionalUse.isPending = false
    startResponse(this.status, headersToSend(this.status, headers))
    this.#hasSentStream = this.isStreamed
    return this.#onClose ? withClose(this.#body, () => this.#runCloseCallbacks()) : this.#body
  }

  #runCloseCallbacks(): unknown {
    const callback = this.#onClose?.shift()
    return callback && ensure(callback, () => this.#runCloseCallbacks())
  }

  #fill({ status, headers, body, close }: ResponseParts): this {
    this.status = status
    this.body = body
    this.contentType = undefined
    this.contentLength = undefined
    this.headers.extend(headers)
    if (close) this.callOnClose(close)
    return this
  }
}

/** @internal The `Content-Length` lines that were worked out from an array body, rather than declared by an app. */
export const arrayLengths = new WeakSet<object>()

function addArrayLength(headers: HeaderList, chunks: readonly unknown[]): void {
  const isFramed = headers.some(([name]) => /^(?:content-length|transfer-encoding)$/i.test(name))
  if (isFramed || !chunks.every(isChunk)) return
  const length = chunks.reduce((sum, chunk) => sum + byteLength(chunk), 0)
  const line: [string, string] = ['Content-Length', String(length)]
  arrayLengths.add(line)
  headers.push(line)
}

/** `headers` without those that a response with `status` must not have, because it has no content. */
function headersToSend(status: number, headers: HeaderList): HeaderList {
  if (status >= 200 && status !== 204 && status !== 304) return headers
  return headers.filter(([name]) => !DESCRIBES_CONTENT.test(name))
}

/** Whether `response` is of a subclass with `#private` members that `copy` would not carry over. If so, warns once. */
function losesPrivateState(response: Response): boolean {
  if (response.copy !== Response.prototype.copy) return false
  for (
    let type = response.constructor;
    type.prototype instanceof Response;
    type = Object.getPrototypeOf(type)
  ) {
    // The language has no other way to tell that a class has private members.
    if (!/\.#[\w$]/.test(Function.prototype.toString.call(type))) continue
    warnOnce(
      `A ${type.name} that is kept between requests is sent without its #private fields. Override copy() to carry them over.`,
    )
    return true
  }
  return false
}

/** An empty response of the same class as `response`. */
function blankLike<T extends Response>(response: T): T {
  const responseClass = response.constructor as new () => T
  try {
    // Only a subclass's own constructor can create its `#private` fields.
    return new responseClass()
  } catch {
    // It needs arguments, so it is bypassed.
    return Reflect.construct(Response, [], responseClass) as T
  }
}

/** Nearly every request makes a response, and comparing names is faster than looking them up. */
function hasUnknownOption(options: ResponseOptions): boolean {
  for (const name in options) {
    if (name !== 'contentType' && name !== 'mimetype' && name !== 'status' && name !== 'headers') return true
  }
  return false
}

function namedType(options: ResponseOptions | undefined): string | undefined {
  if (options !== undefined && typeof options !== 'object') {
    throw new TypeError(`A Response takes options such as { status: 404 }, not ${describe(options)}.`)
  }
  const { contentType, mimetype } = options ?? {}
  if (contentType === undefined && mimetype === undefined) return undefined
  const usual = USUAL_TYPES.get(contentType ?? mimetype ?? '')
  if (usual !== undefined) return contentType ?? usual
  const type = contentType ?? (mimetype && contentTypeFor(mimetype))
  checkHeader('Content-Type', type)
  return type
}

function defaultType(mimetype: string | undefined, body: ResponseBody): string {
  const type = mimetype === undefined ? undefined : namedType({ mimetype })
  return type ?? (body instanceof Markup ? HTML : PLAIN_TEXT)
}
