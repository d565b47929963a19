import {
  defaultExceptions,
  HTTPException,
  type HTTPExceptionClass,
  InternalServerError,
  type MethodNotAllowed,
  type ServiceUnavailable,
  type TooManyRequests,
  type Unauthorized,
} from '@ampoule/toolkit'
import { describeValue } from '../reporting.js'
import type { AppRequest, ViewResult } from '../view.js'

/** A class of errors. */
export type ErrorClass<E extends Error = Error> = abstract new (...args: never[]) => E

/** The exceptions that have members of their own. */
interface WithMembers {
  401: Unauthorized
  405: MethodNotAllowed
  429: TooManyRequests
  500: InternalServerError
  503: ServiceUnavailable
}

/** The error that a handler for `Key`, a status code or a class, gets. */
export type HandledError<Key> =
  Key extends ErrorClass<infer E>
    ? E
    : Key extends keyof WithMembers
      ? WithMembers[Key] & { code: number }
      : HTTPException & { code: number }

/** Turns an error into what a view would return. The status is 200 unless it sets one. */
export type ErrorHandler<E = Error> = (error: E, request: AppRequest) => ViewResult | PromiseLike<ViewResult>

/** Handlers by the prototype of their class. */
type ByClass = Map<unknown, ErrorHandler>

/** The error handlers of one app or blueprint. */
export class ErrorHandlers {
  /** Whether these, and those of the scopes inside, come before any of the scopes around. */
  comesFirst = false
  readonly #byCode = new Map<number, ByClass>()
  readonly #byClass: ByClass = new Map()

  get isEmpty(): boolean {
    return !this.comesFirst && this.#byCode.size === 0 && this.#byClass.size === 0
  }

  /** Adds `handler`, in the place of an earlier one for `key`. `taught` has the codes that the app's aborter was given. */
  add(
    key: number | ErrorClass,
    handler: ErrorHandler,
    taught?: ReadonlyMap<number, HTTPExceptionClass>,
  ): void {
    const type = classFor(key, taught)
    const code = typeof key === 'number' ? key : codeOf(type)
    if (typeof key !== 'number') this.#byClass.set(type.prototype, handler)
    if (code === undefined) return
    const handlers = this.#byCode.get(code) ?? new Map()
    this.#byCode.set(code, handlers.set(type.prototype, handler))
    // A code also stands for users' exceptions that have it without descending from the built-in class.
    if (typeof key === 'number') handlers.set(HTTPException.prototype, handler)
  }

  /** The handler for `error` among `scopes`, which are innermost first. */
  static find(scopes: readonly ErrorHandlers[], error: Error): ErrorHandler | undefined {
    const end = scopes.findIndex((scope) => scope.comesFirst) + 1
    if (end === 0) return ErrorHandlers.#findAmong(scopes, error)
    const inner = scopes.slice(0, end)
    const handler = ErrorHandlers.#findAmong(inner, error)
    if (handler) return handler
    // Left unhandled, the error comes back to the inner scopes as a 500.
    if (!(error instanceof HTTPException) && ErrorHandlers.#findAmong(inner, new InternalServerError()))
      return undefined
    return ErrorHandlers.find(scopes.slice(end), error)
  }

  /** Any handler for the error's code comes before any for its class. */
  static #findAmong(scopes: readonly ErrorHandlers[], error: Error): ErrorHandler | undefined {
    const code = error instanceof HTTPException ? error.code : undefined
    if (code !== undefined) {
      for (const scope of scopes) {
        const handler = mostSpecific(scope.#byCode.get(code), error)
        if (handler) return handler
      }
    }
    for (const scope of scopes) {
      const handler = mostSpecific(scope.#byClass, error)
      if (handler) return handler
    }
    return undefined
  }
}

function mostSpecific(handlers: ByClass | undefined, error: Error): ErrorHandler | undefined {
  if (handlers === undefined || handlers.size === 0) return undefined
  for (
    let prototype = Object.getPrototypeOf(error);
    prototype;
    prototype = Object.getPrototypeOf(prototype)
  ) {
    const handler = handlers.get(prototype)
    if (handler) return handler
  }
  return undefined
}

function classFor(
  key: number | ErrorClass,
  taught: ReadonlyMap<number, HTTPExceptionClass> | undefined,
): ErrorClass {
  if (typeof key === 'number') {
    const type = defaultExceptions.get(key) ?? taught?.get(key)
    if (type) return type
    throw new RangeError(
      `${key} is not a known HTTP error code. Define a subclass of HTTPException with "static code = ${key}", and register the handler for that class.`,
    )
  }
  if (key === Error || (typeof key === 'function' && key.prototype instanceof Error)) return key
  const given: unknown = key
  const advice =
    given instanceof Error
      ? `, and not an instance: pass ${given.constructor.name} itself`
      : `, not ${describeValue(given)}`
  throw new TypeError(`An error handler is for a status code or a class that extends Error${advice}.`)
}

function codeOf(type: ErrorClass): number | undefined {
  return type.prototype instanceof HTTPException ? (type as HTTPExceptionClass).code : undefined
}
