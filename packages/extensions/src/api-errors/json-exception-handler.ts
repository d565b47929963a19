import {
  type Ampoule,
  type AnyBlueprint,
  currentApp,
  type ErrorClass,
  type ErrorHandler,
  type HandledError,
  HTTPException,
  type Response,
} from 'ampoule'
import { errorResponse, isFinalStatus, UNEXPECTED } from './error-response.js'

/** What an error, or its class, may say of itself. */
interface Fields {
  message?: unknown
  description?: unknown
  statusCode?: unknown
}

/** Answers errors with JSON. It does nothing until `register` names them. */
export class JsonExceptionHandler {
  #target: Ampoule | AnyBlueprint | undefined
  readonly #handlers = new Map<number | ErrorClass, ErrorHandler>()

  constructor(target?: Ampoule | AnyBlueprint) {
    if (target) this.initApp(target)
  }

  /** Gives an app or a blueprint the handlers that have been registered, and those that are until the next `initApp`. */
  initApp(target: Ampoule | AnyBlueprint): void {
    for (const [key, handler] of this.#handlers) target.errorHandler(key, handler)
    this.#target = target
    if ('claimErrors' in target) {
      target.claimErrors()
      target.recordOnce(({ app }) => {
        app.extensions.jsonExceptionHandler ??= this
      })
    } else {
      target.extensions.jsonExceptionHandler = this
    }
  }

  /** Answers errors with a status code, or of a class and its subclasses: by default with `defaultHandler`. */
  register<Key extends number | ErrorClass>(
    codeOrClass: Key,
    handler?: ErrorHandler<HandledError<Key>>,
  ): void {
    const chosen = (handler as ErrorHandler | undefined) ?? ((error: Error) => this.defaultHandler(error))
    // Only the latest app: when a factory runs again, an earlier one may be serving already.
    this.#target?.errorHandler(codeOrClass, chosen)
    this.#handlers.set(codeOrClass, chosen)
  }

  /** Answers `{"message": ...}`. An error that was not expected is logged, and its text and status are kept back. */
  defaultHandler(error: Error): Response {
    if (error instanceof HTTPException && error.response) return error.response
    if (this.#isExpected(error)) return errorResponse(error, { message: messageOf(error) }, statusOf(error))
    currentApp.logException(error)
    return errorResponse(error, { message: UNEXPECTED }, 500)
  }

  #isExpected(error: Error): boolean {
    const isNamed = (key: number | ErrorClass): boolean =>
      typeof key === 'function' && key !== Error && error instanceof key
    return error instanceof HTTPException || [...this.#handlers.keys()].some(isNamed)
  }
}

function messageOf(error: Error & Fields): string {
  const type = error.constructor as Fields
  // An HTTP exception's message is a copy of its first description, which may have been replaced since.
  const replaced = error instanceof HTTPException && error.description !== type.description
  const texts = [
    replaced && error.description,
    error.message,
    error.description,
    type.message,
    type.description,
  ]
  return texts.find((text): text is string => typeof text === 'string' && text !== '') ?? UNEXPECTED
}

function statusOf(error: Error & Fields): number {
  const code = error instanceof HTTPException ? error.code : undefined
  return [error.statusCode, (error.constructor as Fields).statusCode, code].find(isFinalStatus) ?? 500
}
