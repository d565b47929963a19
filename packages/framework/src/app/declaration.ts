import { Rule } from '@ampoule/toolkit'
import { glimpse } from '../context/to-error.js'
import { checkSchema } from '../validation/schema.js'
import type { RouteHandle, RouteOptions, ViewFunction } from './view.js'

/** A route as it was declared on an app or a blueprint, before any prefix. Users hold it as a `RouteHandle`. */
export class Declaration implements RouteHandle {
  readonly rule: string
  readonly endpoint: string
  readonly options: RouteOptions
  readonly view: ViewFunction | undefined
  /** Whether the endpoint was named by the user, and so must be unique. */
  readonly isExplicit: boolean

  constructor(rule: string, options: RouteOptions, view: ViewFunction | undefined) {
    const needsView = options.endpoint === undefined && options.redirectTo === undefined
    if (view === undefined ? needsView : typeof view !== 'function') {
      throw new TypeError(
        `The route '${rule}' needs a view function as its last argument, not ${glimpse(view)}.`,
      )
    }
    if (options.timeout !== undefined && !(options.timeout > 0 && options.timeout < 2 ** 31 / 1000)) {
      throw new RangeError(
        `The timeout of the route '${rule}' must be a number of seconds above 0, and under 24 days.`,
      )
    }
    // A class-based view brings its methods with it.
    const methods = options.methods ??
      (view as { methods?: readonly string[] } | undefined)?.methods ?? ['GET']
    // Making a rule checks its syntax and methods now, and not only when a blueprint is registered.
    new Rule(rule === '' ? '/' : rule, { methods })
    const ownName = (view as { endpoint?: string } | undefined)?.endpoint
    this.rule = rule
    this.options = { ...options, methods }
    if (options.schema !== undefined) this.options.schema = checkSchema(rule, options.schema, methods)
    this.view = view
    this.isExplicit = (options.endpoint ?? ownName) !== undefined
    this.endpoint =
      options.endpoint ??
      (view?.name.replace(/^(?:bound )+/, '') || `${[...methods].join(',').toUpperCase()} ${rule}`)
  }
}
