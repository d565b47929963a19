import type { Environ, HeaderList } from '../gateway/protocol.js'
import type { WWWAuthenticate } from '../http/authorization.js'
import { retryAfterValue } from '../wrappers/response/head.js'
import { HTTPException, type HTTPExceptionOptions } from './http-exception.js'

type Challenge = WWWAuthenticate | string

/** 401: the client must log in. Each challenge is sent as a `WWW-Authenticate` header. */
export class Unauthorized extends HTTPException {
  static override code = 401
  static override description = 'You need valid credentials to do this.'
  readonly wwwAuthenticate: readonly Challenge[]

  constructor(
    description?: string,
    options?: HTTPExceptionOptions & { wwwAuthenticate?: Challenge | readonly Challenge[] },
  ) {
    super(description, options)
    this.wwwAuthenticate = [options?.wwwAuthenticate ?? []].flat()
  }

  override getHeaders(environ?: Environ): HeaderList {
    const headers = super.getHeaders(environ)
    for (const challenge of this.wwwAuthenticate) headers.push(['WWW-Authenticate', String(challenge)])
    return headers
  }
}

/** 405: the resource doesn't take this method. `validMethods` is sent as `Allow`. */
export class MethodNotAllowed extends HTTPException {
  static override code = 405
  static override description = 'This address does not take that method.'
  readonly validMethods: string[]

  constructor(description?: string, options?: HTTPExceptionOptions & { validMethods?: Iterable<string> }) {
    super(description, options)
    this.validMethods = [...(options?.validMethods ?? [])]
  }

  override getHeaders(environ?: Environ): HeaderList {
    const headers = super.getHeaders(environ)
    if (this.validMethods.length > 0) headers.push(['Allow', this.validMethods.join(', ')])
    return headers
  }
}

/** 416: the range is outside the resource. Its `length` is sent as `Content-Range`. */
export class RequestedRangeNotSatisfiable extends HTTPException {
  static override code = 416
  static override description = 'The requested range lies outside this resource.'
  readonly length: number | undefined
  readonly units: string

  constructor(description?: string, options?: HTTPExceptionOptions & { length?: number; units?: string }) {
    super(description, options)
    this.length = options?.length
    this.units = options?.units ?? 'bytes'
  }

  override getHeaders(environ?: Environ): HeaderList {
    const headers = super.getHeaders(environ)
    if (this.length !== undefined) headers.push(['Content-Range', `${this.units} */${this.length}`])
    return headers
  }
}

class RetryLater extends HTTPException {
  /** Seconds to wait, or a date. It is sent as `Retry-After`. */
  readonly retryAfter: number | Date | undefined

  constructor(description?: string, options?: HTTPExceptionOptions & { retryAfter?: number | Date }) {
    super(description, options)
    this.retryAfter = options?.retryAfter
  }

  override getHeaders(environ?: Environ): HeaderList {
    const headers = super.getHeaders(environ)
    if (this.retryAfter !== undefined) headers.push(['Retry-After', retryAfterValue(this.retryAfter)])
    return headers
  }
}

/** 429: the client is over a rate limit. */
export class TooManyRequests extends RetryLater {
  static override code = 429
  static override description = 'You have sent too many requests. Wait, then try again.'
}

/** 503: the server can't answer for now. */
export class ServiceUnavailable extends RetryLater {
  static override code = 503
  static override description = 'The server cannot answer just now. Try again later.'
}
