import { BadRequest, HTTPException } from '../exceptions/index.js'
import type { Environ, HeaderList } from '../gateway/protocol.js'
import { redirect } from '../wrappers/response/redirect.js'

/** Matching found that the canonical URL is another one. Its response is the 308 redirect. */
export class RequestRedirect extends HTTPException {
  static override code = 308
  /** Only a path and query while the host is the same. */
  readonly newUrl: string

  constructor(newUrl: string) {
    super(`This resource is at ${newUrl}`)
    this.newUrl = newUrl
  }

  override getHeaders(environ?: Environ): HeaderList {
    return [...super.getHeaders(environ), ['Location', this.newUrl]]
  }

  override getResponse(_environ?: Environ): ReturnType<typeof redirect> {
    return redirect(this.newUrl, 308)
  }
}

/** A WebSocket request matched only an ordinary rule, or an ordinary request only a WebSocket rule. */
export class WebsocketMismatch extends BadRequest {
  static override description =
    'The request and this URL disagree on whether to use a WebSocket. Without "Upgrade: websocket" and "Connection: Upgrade", a connection cannot become a WebSocket.'
}

/** No rule of the endpoint can build a URL from the values. */
export class BuildError extends Error {
  override name = 'BuildError'
  readonly endpoint: string
  readonly values: Readonly<Record<string, unknown>>
  readonly method: string | undefined
  /** Whether a rule had every value that it needs, but refused one. Such a value often comes from a client. */
  valueRefused = false

  constructor(
    endpoint: string,
    values: Readonly<Record<string, unknown>> = {},
    method?: string,
    reason = '',
  ) {
    super(`Could not build a URL for the endpoint '${endpoint}'. ${reason}`.trimEnd())
    this.endpoint = endpoint
    this.values = values
    this.method = method
  }
}
