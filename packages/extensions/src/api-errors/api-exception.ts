import { currentApp, HTTPException, type Response } from 'ampoule'
import { errorResponse, isFinalStatus, UNEXPECTED } from './error-response.js'

/** What a client is told of one error. */
export interface ApiErrorFields {
  /** For programs, such as `not-found`. */
  code?: string | null
  /** For people. */
  message?: string | null
  /** Anything else that JSON can hold. */
  info?: unknown
}

/** One entry in the `errors` of an `ApiException`. What is absent is `null`. */
export class ApiError implements ApiErrorFields {
  code: string | null
  message: string | null
  info: unknown

  constructor({ code = null, message = null, info = null }: ApiErrorFields = {}) {
    this.code = code
    this.message = message
    this.info = info
  }

  /** The entry as it is sent. */
  serialize(): Required<ApiErrorFields> {
    return { code: this.code, message: this.message, info: this.info }
  }
}

/** What an `ApiException` is made of: a ready `error`, or the fields of one. */
export interface ApiExceptionOptions extends ApiErrorFields {
  statusCode?: number
  error?: ApiError
  cause?: unknown
}

/** A status and a list of errors. It is a 500 like any other error until a handler is registered for it. */
export class ApiException extends Error {
  /** Subclasses set these four as defaults. */
  static statusCode = 500
  static code: string | undefined
  static message: string | undefined
  static info: unknown

  statusCode: number
  /** That of the error that it was made with. */
  code: string | undefined
  /** That of the error that it was made with. */
  info: unknown
  readonly errors: ApiError[] = []

  constructor(options: ApiExceptionOptions = {}) {
    const { statusCode = new.target.statusCode } = checked(options)
    if (!isFinalStatus(statusCode)) {
      throw new RangeError(`An ApiException's statusCode must be from 200 to 599, not ${statusCode}.`)
    }
    const errors = errorsOf(options, new.target)
    const [first] = errors
    super(first?.message ?? undefined, 'cause' in options ? { cause: options.cause } : undefined)
    this.name = new.target.name
    this.statusCode = statusCode
    this.code = first?.code ?? undefined
    this.info = first?.info ?? undefined
    for (const error of errors) this.addError(error)
  }

  /** Adds an error after those that it has. */
  addError(error: ApiError | ApiErrorFields): this {
    this.errors.push(error instanceof ApiError ? error : new ApiError(error))
    return this
  }

  /** The body that `apiExceptionHandler` sends. */
  serialize(): { errors: Required<ApiErrorFields>[] } {
    return { errors: this.errors.map((error) => error.serialize()) }
  }
}

function checked(options: ApiExceptionOptions): ApiExceptionOptions {
  if (typeof options === 'object' && options !== null) return options
  throw new TypeError('An ApiException takes an object: new ApiException({ statusCode, code, message }).')
}

/** The class's defaults fill in the fields. They add no second error to a ready one. */
function errorsOf(options: ApiExceptionOptions, defaults: ApiErrorFields): ApiErrorFields[] {
  const { error, code = defaults.code, message = defaults.message, info = defaults.info } = options
  const fields = { code, message, info }
  if (error === undefined) return isBlank(fields) ? [] : [fields]
  return isBlank(options) ? [error] : [error, fields]
}

function isBlank({ code, message, info }: ApiErrorFields): boolean {
  return (code ?? message ?? info ?? null) === null
}

/** Answers `{"errors": [{"code", "message", "info"}]}`. It can serve for HTTP exceptions and other errors too. */
export function apiExceptionHandler(error: Error): Response {
  if (error instanceof ApiException) return errorResponse(error, error.serialize(), error.statusCode)
  const bodyWith = (message: string | undefined): object => ({
    errors: [new ApiError({ message }).serialize()],
  })
  if (error instanceof HTTPException) {
    return error.response ?? errorResponse(error, bodyWith(error.description), error.code ?? 500)
  }
  currentApp.logException(error)
  return errorResponse(error, bodyWith(UNEXPECTED), 500)
}
