import { describe } from '../gateway/chunks.js'
import type { WWWAuthenticate } from '../http/authorization.js'
import type { OptionNames } from '../options.js'
import { type FetchResponse, isFetchResponse } from '../wrappers/response/foreign.js'
import { Response } from '../wrappers/response/response.js'
import * as clientErrors from './client-errors.js'
import {
  areOptions,
  builtInClasses,
  COMMON_OPTIONS,
  HTTPException,
  type HTTPExceptionOptions,
} from './http-exception.js'
import * as serverErrors from './server-errors.js'
import * as withHeaders from './with-headers.js'

/** The options of all the built-in exceptions: each takes those that concern it. */
export interface AbortOptions extends HTTPExceptionOptions {
  wwwAuthenticate?: WWWAuthenticate | string | readonly (WWWAuthenticate | string)[]
  validMethods?: Iterable<string>
  length?: number
  units?: string
  retryAfter?: number | Date
}

const OPTION_NAMES: OptionNames<AbortOptions> = {
  ...COMMON_OPTIONS,
  wwwAuthenticate: true,
  validMethods: true,
  length: true,
  units: true,
  retryAfter: true,
}

const BUILT_IN = Object.values({ ...clientErrors, ...serverErrors, ...withHeaders })
for (const type of [HTTPException, ...BUILT_IN]) builtInClasses.add(type)

/** A class that `abort` can throw. */
export interface HTTPExceptionClass {
  new (description?: string, options?: AbortOptions): HTTPException
  readonly code: number | undefined
}

/** The built-in exception class for each status. */
export const defaultExceptions: ReadonlyMap<number, HTTPExceptionClass> = new Map(
  BUILT_IN.filter((type) => Object.hasOwn(type, 'code'))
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
    if (areOptions(description, OPTION_NAMES)) {
      const merged: AbortOptions = { ...description, ...options }
      return this.create(reason, merged.description, merged)
    }
    if (reason instanceof Response) return new HTTPException(description, { ...options, response: reason })
    if (isFetchResponse(reason))
      return new HTTPException(description, { ...options, response: Response.fromFetch(reason) })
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
