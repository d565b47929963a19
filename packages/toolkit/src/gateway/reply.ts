import { type ChunkSource, WholeBody } from './body.js'
import { BodyReader } from './body-reader.js'
import { describe, isChunk } from './chunks.js'
import { andThen, type MaybePromise } from './maybe-promise.js'
import type { Body, Chunk, Environ, HeaderList, WsgiApp } from './protocol.js'

/** Whether a response with `status` to a request with `method` carries a body. */
export function carriesBody(method: string, status: number): boolean {
  return method !== 'HEAD' && status >= 200 && status !== 204 && status !== 205 && status !== 304
}

/** The caller's side of the protocol: runs an app, and holds what it answers. Every kind of server uses one. */
export class Reply implements ChunkSource {
  /** 0 until the app has called `startResponse`. */
  status = 0
  headers: HeaderList = []
  /** The whole body, if the app gave it at once. */
  whole: Chunk | undefined
  #first: Chunk | undefined
  #reader: BodyReader | undefined
  #wholeBody: WholeBody | undefined
  #committed = false
  #closed = false

  /** Runs `app` until its status and headers are final. Whatever comes of it, call `close` afterwards. */
  start(app: WsgiApp, environ: Environ): MaybePromise<void> {
    return andThen(this.call(app, environ), (body) => this.open(body, environ))
  }

  /** The first half of `start`, for a caller that would rather not wait on one more promise. */
  call(app: WsgiApp, environ: Environ): MaybePromise<Body> {
    return app(environ, (status, headers) => this.#setHead(status, headers))
  }

  /** The second half of `start`: takes what the app returned, and pulls its first chunk. */
  open(body: Body, environ: Environ): MaybePromise<void> {
    if (isChunk(body)) {
      this.whole = body
      return this.#commit(body)
    }
    if (body instanceof WholeBody && !this.#closed) {
      this.#wholeBody = body
      this.whole = body.chunk
      return this.#commit(body.chunk)
    }
    this.#reader = new BodyReader(body)
    if (this.#closed) return andThen(this.#reader.close(), () => {})
    // A body that will not be sent is not started, unless it has yet to give the status.
    if (this.status !== 0 && !carriesBody(environ.method, this.status)) return this.#commit(undefined)
    return andThen(this.#reader.read(), (first) => this.#commit(first))
  }

  /** Whether there is anything to close. */
  get needsClosing(): boolean {
    return this.#reader !== undefined || this.#wholeBody !== undefined
  }

  /** Whether the body must stay open until it has been written. */
  get closesAfterWrite(): boolean {
    return this.#reader !== undefined || this.#wholeBody?.closesEarly === false
  }

  /** The next chunk of the body, or `undefined` at its end. */
  read(): MaybePromise<Chunk | undefined> {
    const first = this.#first
    if (first === undefined) return this.whole === undefined ? this.#reader?.read() : undefined
    this.#first = undefined
    return first
  }

  /** Closes the body. If the app has not returned one yet, `start` closes it on arrival. */
  close(): MaybePromise<unknown> {
    this.#closed = true
    return (this.#wholeBody ?? this.#reader)?.close()
  }

  #setHead(status: number, headers: HeaderList): void {
    if (this.#committed) throw new Error("startResponse was called after the body's first chunk.")
    if (!Number.isInteger(status) || status < 100 || status > 999) {
      throw new TypeError(`A status must be a number from 100 to 999, not ${describe(status)}.`)
    }
    if (!Array.isArray(headers)) {
      throw new TypeError(`Headers must be an array of [name, value] pairs, not ${describe(headers)}.`)
    }
    this.status = status
    this.headers = status >= 300 && status < 400 ? headers.map(withSafeLocation) : headers
  }

  #commit(first: Chunk | undefined): void {
    if (this.status === 0 && !this.#closed) {
      throw new Error("The app did not call startResponse(status, headers) before its body's first chunk.")
    }
    this.#first = first
    this.#committed = true
  }
}

/**
 * Browsers read a backslash as a slash and drop a tab, so the `Location` `/\elsewhere.test` would lead to another site.
 * `Headers` encodes both already; this covers an app that calls `startResponse` itself.
 */
function withSafeLocation(line: HeaderList[number]): HeaderList[number] {
  const value: unknown = line?.[1]
  if (typeof value !== 'string' || !/[\\\t]/.test(value) || !/^location$/i.test(line[0])) return line
  return [line[0], value.replace(/[\\\t]/g, encodeURIComponent)]
}
