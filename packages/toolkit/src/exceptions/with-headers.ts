import type { Environ, HeaderList } from '../gateway/protocol.js'
import type { WWWAuthenticate } from '../http/authorization.js'
import type { OptionNames } from '../options.js'
import { retryAfterValue } from '../wrappers/response/head.js'
import { COMMON_OPTIONS, HTTPException, type HTTPExceptionOptions, optionsOf } from './http-exception.js'

type Challenge = WWWAuthenticate | string
type UnauthorizedOptions = HTTPExceptionOptions & { wwwAuthenticate?: Challenge | readonly Challenge[] }
type MethodOptions = HTTPExceptionOptions & { validMethods?: Iterable<string> }
type RangeOptions = HTTPExceptionOptions & { length?: number; units?: string }
type RetryOptions = HTTPExceptionOptions & { retryAfter?: number | Date }

/** 401: the client must log in. Each challenge is sent as a `WWW-Authenticate` header. */
export class Unauthorized extends HTTPException {
  static override code = 401
  static override description = 'You need valid credentials to do this.'
  readonly wwwAuthenticate: readonly Challenge[]

  /** @internal */
  static override optionNames: Readonly<Record<string, true>> = {
    ...COMMON_OPTIONS,
    wwwAuthenticate: true,
  } satisfies OptionNames<UnauthorizedOptions>

  constructor(description?: string | UnauthorizedOptions, more?: UnauthorizedOptions) {
    super(description, more)
    const options = optionsOf(new.target, description, more)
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

  /** @internal */
  static override optionNames: Readonly<Record<string, true>> = {
    ...COMMON_OPTIONS,
    validMethods: true,
  } satisfies OptionNames<MethodOptions>

  constructor(description?: string | MethodOptions, more?: MethodOptions) {
    super(description, more)
    const options = optionsOf(new.target, description, more)
    const methods = options?.validMethods ?? []
    this.validMethods = typeof methods === 'string' ? [methods] : [...methods]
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

  /** @internal */
  static override optionNames: Readonly<Record<string, true>> = {
    ...COMMON_OPTIONS,
    length: true,
    units: true,
  } satisfies OptionNames<RangeOptions>

  constructor(description?: string | RangeOptions, more?: RangeOptions) {
    super(description, more)
    const options = optionsOf(new.target, description, more)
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

  /** @internal */
  static override optionNames: Readonly<Record<string, true>> = {
    ...COMMON_OPTIONS,
    retryAfter: true,
  } satisfies OptionNames<RetryOptions>

  constructor(description?: string | RetryOptions, more?: RetryOptions) {
    super(description, more)
    const options = optionsOf(new.target, description, more)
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
