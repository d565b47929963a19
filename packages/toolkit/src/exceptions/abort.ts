import { describe } from '../gateway/chunks.js'
import type { WWWAuthenticate } from '../http/authorization.js'
import { type FetchResponse, isFetchResponse } from '../wrappers/response/foreign.js'
import { Response } from '../wrappers/response/response.js'
import * as clientErrors from './client-errors.js'
import { HTTPException, type HTTPExceptionOptions } from './http-exception.js'
import * as serverErrors from './server-errors.js'
import * as withHeaders from './with-headers.js'

/** The options of all the built-in exceptions: each takes those that concern it. */
export interface AbortOptions extends HTTPExceptionOptions {
  wwwAuthenticate?: WWWAuthenticate | string | readonly (WWWAuthenticate | string)[]
  validMethods?: Iterable<string>
  length?: number
  units?: string
  retryAfter?: number | Date
  description?: string
}

const OPTION_KEYS =
  /^(?:description|response|headers|cause|wwwAuthenticate|validMethods|length|units|retryAfter)$/

/** Whether what stands in the description's place is the options. Other data is kept as it is, for a handler. */
function areOptions(given: unknown): given is AbortOptions {
  return (
    typeof given === 'object' &&
    given?.constructor === Object &&
    Object.keys(given).every((key) => OPTION_KEYS.test(key))
  )
}

/** A class that `abort` can throw. */
export interface HTTPExceptionClass {
  new (description?: string, options?: AbortOptions): HTTPException
  readonly code: number | undefined
}

/** The built-in exception class for each status. */
export const defaultExceptions: ReadonlyMap<number, HTTPExceptionClass> = new Map(
  Object.values({ ...clientErrors, ...serverErrors, ...withHeaders })
    .filter((type) => Object.hasOwn(type, 'code'))
    .map((type): [number, HTTPExceptionClass] => [type.code, type])
    .sort(([a], [b]) => a - b),
)

/** Turns status codes into exceptions, and can be taught more codes. */
export class Aborter {
  readonly mapping: Map<number, HTTPExceptionClass> = new Map(defaultExceptions)

  /** Makes `type` the exception for its `static code`. */
  register(type: HTTPExceptionClass): void {
    if (typeof type.code !== 'number') {
      throw new TypeError(
        `${describe(type)} has no status. Give the class a static code, such as "static code = 507".`,
      )
    }
    this.mapping.set(type.code, type)
  }

  /** The exception for a status, or one that carries a response. */
  create(
    reason: number | Response | FetchResponse,
    description?: string | AbortOptions,
    options?: AbortOptions,
  ): HTTPException {
    if (areOptions(description)) return this.create(reason, description.description, description)
    if (reason instanceof Response) return new HTTPException(description, { response: reason })
    if (isFetchResponse(reason))
      return new HTTPException(description, { response: Response.fromFetch(reason) })
    const type = this.mapping.get(reason)
    if (type) return new type(description, options)
    throw new RangeError(
      `There is no exception for the status ${describe(reason)}. Subclass HTTPException with that static code, then throw it or teach it to the aborter: app.aborter.register(YourClass).`,
    )
  }

  /** Throws what `create` makes. */
  abort(
    reason: number | Response | FetchResponse,
    description?: string | AbortOptions,
    options?: AbortOptions,
  ): never {
    throw this.create(reason, description, options)
  }
}

const builtIn = new Aborter()

/** Throws the HTTP exception for a status, or one that carries a response. */
export function abort(
  reason: number | Response | FetchResponse,
  description?: string | AbortOptions,
  options?: AbortOptions,
): never {
  throw builtIn.create(reason, description, options)
}
