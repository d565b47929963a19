import type { ServerResponse } from 'node:http'
import { byteLength } from '../gateway/chunks.js'
import { andThen, attempt, type MaybePromise } from '../gateway/maybe-promise.js'
import type { Environ, HeaderList, WsgiApp } from '../gateway/protocol.js'
import { carriesBody, Reply } from '../gateway/reply.js'
import { HeaderSet } from '../http/header-set.js'
import { Headers } from '../http/headers.js'

/** Sends an app's answer through a Node response, where middleware that hooks the response sees it pass. */
export class FallThrough {
  readonly #reply = new Reply()
  readonly #response: ServerResponse
  #closed = false

  constructor(response: ServerResponse) {
    this.#response = response
  }

  run(app: WsgiApp, environ: Environ): MaybePromise<void> {
    return attempt(
      () => andThen(this.#reply.start(app, environ), () => this.#send(environ)),
      (error) =>
        andThen(this.close(), (): never => {
          throw error
        }),
    )
  }

  /** Closes the app's body, and sends no more of it. */
  close(): unknown {
    this.#closed = true
    return this.#reply.close()
  }

  /** Other middleware may have answered while the app was at work. */
  get #isWanted(): boolean {
    return !this.#closed && !this.#response.writableEnded && this.#response.socket?.destroyed === false
  }

  #send({ method }: Environ): MaybePromise<void> {
    const response = this.#response
    const { status, headers, whole } = this.#reply
    if (!this.#isWanted || response.headersSent) return
    response.statusCode = status
    mergeHeaders(response, headers)
    if (whole === undefined && carriesBody(method, status)) return this.#stream()
    const length = byteLength(whole ?? '')
    if (length > 0 && carriesBody('GET', status) && !response.hasHeader('Content-Length')) {
      response.setHeader('Content-Length', length)
    }
    // As bytes: Node encodes a head together with a string that follows it, and would garble Latin-1.
    response.end(whole === undefined || !carriesBody(method, status) ? undefined : Buffer.from(whole))
  }

  async #stream(): Promise<void> {
    const response = this.#response
    let resume = (): void => {}
    response.on('drain', () => resume()).on('close', () => resume())
    for (let chunk = await this.#reply.read(); chunk !== undefined; chunk = await this.#reply.read()) {
      if (!this.#isWanted) return
      // A copy, since the body may fill the same buffer again while this one is queued.
      if (!response.write(Buffer.from(chunk))) {
        await new Promise<void>((resolve) => {
          resume = resolve
        })
      }
    }
    if (this.#isWanted) response.end()
  }
}

/** The app's headers replace the middleware's, but cookies and `Vary` add up. */
function mergeHeaders(response: ServerResponse, list: HeaderList): void {
  const headers = Headers.fromTrusted([...list])
  for (const name of String(response.getHeader('Vary') ?? '').split(',')) {
    if (name.trim()) new HeaderSet(headers, 'Vary').add(name.trim())
  }
  for (const name of headers.keys()) if (name.toLowerCase() !== 'set-cookie') response.removeHeader(name)
  for (const [name, value] of headers) response.appendHeader(name, value)
}
