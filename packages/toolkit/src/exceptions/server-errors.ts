import type { OptionNames } from '../options.js'
import { COMMON_OPTIONS, HTTPException, type HTTPExceptionOptions, optionsOf } from './http-exception.js'

type ServerErrorOptions = HTTPExceptionOptions & { originalException?: Error }

/** 500: the server failed. Around an unhandled error, it has that error as `originalException`. */
export class InternalServerError extends HTTPException {
  static override code = 500
  static override description = 'Something went wrong on the server, and it could not finish this request.'
  readonly originalException: Error | undefined

  /** @internal */
  static override optionNames: Readonly<Record<string, true>> = {
    ...COMMON_OPTIONS,
    originalException: true,
  } satisfies OptionNames<ServerErrorOptions>

  constructor(description?: string | ServerErrorOptions, more?: ServerErrorOptions) {
    const options = optionsOf(new.target, description, more)
    super(description, options?.originalException ? { cause: options.originalException, ...options } : more)
    this.originalException = options?.originalException
  }
}

/** 501: the server lacks this feature. */
export class NotImplemented extends HTTPException {
  static override code = 501
  static override description = 'The server does not support what this request asks for.'
}

/** 502: an upstream server failed. */
export class BadGateway extends HTTPException {
  static override code = 502
  static override description = 'The server behind this one gave no valid answer.'
}

/** 504: an upstream server was too slow. */
export class GatewayTimeout extends HTTPException {
  static override code = 504
  static override description = 'The server behind this one did not answer in time.'
}

/** 505: the HTTP version is not supported. */
export class HTTPVersionNotSupported extends HTTPException {
  static override code = 505
  static override description = 'The server does not speak this version of HTTP.'
}
