import { currentApp, HTTPException, type Response } from 'ampoule'
import { checkOptions, type OptionNames } from 'ampoule/toolkit'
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

const FIELD_NAMES: OptionNames<ApiErrorFields> = { code: true, message: true, info: true }
const FIELDS = ['code', 'message', 'info'] as const

/** One entry in the `errors` of an `ApiException`. What is absent is `null`. */
export class ApiError implements ApiErrorFields {
  code: string | null
  message: string | null
  info: unknown

  constructor(fields: ApiErrorFields = {}) {
    // A subclass may have fields of its own.
    checkOptions('ApiError', fields, FIELD_NAMES, { nearMissesOnly: new.target !== ApiError })
    const { code = null, message = null, info = null } = fields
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

const OPTION_NAMES: OptionNames<ApiExceptionOptions> = {
  ...FIELD_NAMES,
  statusCode: true,
  error: true,
  cause: true,
}

/** A status and a list of errors. It is a 500 like any other error until a handler is registered for it. */
export class ApiException extends Error {
  /** Subclasses set these four as defaults, as static fields or as instance fields. */
  static statusCode = 500
  static code: string | undefined
  static message: string | undefined
  static info: unknown

  statusCode: number
  /** That of the error that it was made with. */
  code: string | undefined
  /** That of the error that it was made with. */
  info: unknown
  /** Its own entry, if it has a code, a message or info, and those that were added. */
  declare readonly errors: ApiError[]
  #errors: ApiError[] = []
  /** The entry that stands for the exception's own fields. */
  #ownError: ApiError | undefined
  /** The fields that no option has set, each with the value that it had when `errors` was last read. */
  readonly #watched = new Map<keyof ApiErrorFields, unknown>()

  constructor(options: ApiExceptionOptions = {}) {
    const { statusCode = new.target.statusCode } = checked(options)
    checkOptions('ApiException', options, OPTION_NAMES, {
      nearMissesOnly: new.target !== ApiException,
      aliases: { status: 'statusCode' },
    })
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
    // A subclass's instance fields are set after this constructor returns, so `errors` takes them in when it is read.
    Object.defineProperty(this, 'errors', {
      get: () => this.#withOwnFields(),
      set: (list: ApiError[]) => {
        this.#errors = list
      },
      enumerable: true,
      configurable: true,
    })
    for (const error of errors) this.addError(error)
    if (options.error !== undefined && isBlank(options)) return
    this.#ownError = this.#errors.at(-1)
    const initial = { code: this.code, message: first?.message ?? '', info: this.info }
    for (const name of FIELDS) if (options[name] === undefined) this.#watched.set(name, initial[name])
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

  /** The list of errors, after copying each field that has changed to the exception's own entry. */
  #withOwnFields(): ApiError[] {
    for (const [name, seen] of this.#watched) {
      const value = this[name]
      if (value === undefined || value === seen) continue
      this.#watched.set(name, value)
      if (this.#ownError === undefined) {
        this.#ownError = new ApiError()
        this.#errors.unshift(this.#ownError)
      }
      Object.assign(this.#ownError, { [name]: value })
    }
    return this.#errors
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
