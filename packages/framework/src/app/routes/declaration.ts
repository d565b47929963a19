import { Rule } from '@ampoule/toolkit'
import { glimpse } from '../../context/to-error.js'
import { checkSchema } from '../../validation/schema.js'
import { checkTimeout } from '../handling/timeout.js'
import type { RouteHandle, RouteOptions, ViewFunction } from './view.js'

/** What a view function may say of its routes, as a class-based one does. */
export type ViewTraits = Pick<RouteOptions, 'endpoint' | 'methods' | 'provideAutomaticOptions'>

/** A route as it was declared on an app or a blueprint, before any prefix. Users hold it as a `RouteHandle`. */
export class Declaration implements RouteHandle {
  readonly rule: string
  readonly endpoint: string
  readonly options: RouteOptions
  readonly view: ViewFunction | undefined
  /** Whether the endpoint was named by the user, and so must be unique. */
  readonly isExplicit: boolean
  readonly provideAutomaticOptions: boolean | undefined

  constructor(rule: string, options: RouteOptions, view: ViewFunction | undefined) {
    const needsView = options.endpoint === undefined && options.redirectTo === undefined
    if (view === undefined ? needsView : typeof view !== 'function') {
      throw new TypeError(
        `The route '${rule}' needs a view function as its last argument, not ${glimpse(view)}.`,
      )
    }
    if (options.timeout !== undefined && options.timeout !== null)
      checkTimeout(`The timeout of the route '${rule}'`, options.timeout)
    if ('method' in options)
      throw new TypeError(
        `The route '${rule}' takes a list of methods. Write methods: ['${options.method}'].`,
      )
    const traits: ViewTraits = (view as ViewTraits | undefined) ?? {}
    const methods = options.methods ?? traits.methods ?? ['GET']
    // Making a rule checks its syntax and methods now, and not only when a blueprint is registered.
    // Under a prefix it needs no first slash.
    new Rule(typeof rule === 'string' ? rule.replace(/^\/?/, '/') : rule, { methods })
    this.rule = rule
    this.options = { ...options, methods }
    if (options.schema !== undefined) this.options.schema = checkSchema(rule, options.schema, methods)
    this.view = view
    this.isExplicit = (options.endpoint ?? traits.endpoint) !== undefined
    this.provideAutomaticOptions = options.provideAutomaticOptions ?? traits.provideAutomaticOptions
    this.endpoint =
      options.endpoint ??
      traits.endpoint ??
      (view?.name.replace(/^(?:bound )+|^viewFunc$/, '') || `${[...methods].join(',').toUpperCase()} ${rule}`)
  }
}
