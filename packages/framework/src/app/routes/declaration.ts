import { checkOptions, type OptionNames, type Response, Rule } from '@ampoule/toolkit'
import { requireRequestContext } from '../../context/storage.js'
import { checkGuards, type Guard } from '../../hooks/guards.js'
import { describeValue } from '../../reporting.js'
import { checkSchema } from '../../validation/schema.js'
import type { ViewFunction } from '../../view.js'
import type { WebSocketOptions } from '../../websocket/types.js'
import { checkTimeout } from '../handling/timeout.js'
import type { RouteHandle, RouteOptions } from './types.js'

/** The key under which a class-based view's function lists the guards of its class. */
export const VIEW_GUARDS: unique symbol = Symbol('guards')

/** What a view function may say of its routes, as a class-based one does. */
export type ViewTraits = Pick<RouteOptions, 'endpoint' | 'methods' | 'provideAutomaticOptions'> & {
  [VIEW_GUARDS]?: readonly Guard[]
}

/** Not checked against the type, which extensions add to. */
const ROUTE_OPTIONS = {
  endpoint: true,
  methods: true,
  defaults: true,
  subdomain: true,
  host: true,
  strictSlashes: true,
  mergeSlashes: true,
  redirectTo: true,
  alias: true,
  buildOnly: true,
  websocket: true,
  provideAutomaticOptions: true,
  viewFunc: true,
  guards: true,
  schema: true,
  timeout: true,
  maxContentLength: true,
  maxMemoryLength: true,
  maxFormParts: true,
  maxJsonDepth: true,
  maxJsonValues: true,
} as const
const WEBSOCKET_OPTIONS: OptionNames<WebSocketOptions> = {
  ...ROUTE_OPTIONS,
  origins: true,
  maxMessageLength: true,
  heartbeat: true,
  protocols: true,
}
const ALIASES = { maxPayload: 'maxMessageLength', bodyLimit: 'maxContentLength' }

/** A route as it was declared on an app or a blueprint, before any prefix. Users hold it as a `RouteHandle`. */
export class Declaration implements RouteHandle {
  readonly rule: string
  readonly endpoint: string
  readonly options: RouteOptions
  readonly view: ViewFunction | undefined
  /** Those of the view's class, then the route's own. */
  readonly guards: readonly Guard[]
  /** Whether the endpoint was named by the user, and so must be unique. */
  readonly isExplicit: boolean
  readonly provideAutomaticOptions: boolean | undefined

  constructor(rule: string, options: RouteOptions, view: ViewFunction | undefined) {
    const needsView = options.endpoint === undefined && options.redirectTo === undefined
    if (view === undefined ? needsView : typeof view !== 'function') {
      throw new TypeError(
        `The route '${rule}' needs a view function as its last argument, not ${describeValue(view)}.`,
      )
    }
    if (options.timeout !== undefined && options.timeout !== null)
      checkTimeout(`The timeout of the route '${rule}'`, options.timeout)
    if ('method' in options)
      throw new TypeError(
        `The route '${rule}' takes a list of methods. Write methods: ['${options.method}'].`,
      )
    const names = options.websocket ? WEBSOCKET_OPTIONS : ROUTE_OPTIONS
    checkOptions(`The route '${rule}'`, options, names, { nearMissesOnly: true, aliases: ALIASES })
    const traits: ViewTraits = (view as ViewTraits | undefined) ?? {}
    const methods = options.methods ?? traits.methods ?? ['GET']
    // Making a rule checks its syntax and methods now, and not only when a blueprint is registered.
    // Under a prefix it needs no first slash.
    new Rule(typeof rule === 'string' ? rule.replace(/^\/?/, '/') : rule, { methods })
    this.rule = rule
    this.options = { ...options, methods }
    if (options.schema !== undefined) this.options.schema = checkSchema(rule, options.schema, methods)
    this.view = view
    this.guards = [...(traits[VIEW_GUARDS] ?? []), ...checkGuards(`the route '${rule}'`, options.guards)]
    this.isExplicit = (options.endpoint ?? traits.endpoint) !== undefined
    this.provideAutomaticOptions = options.provideAutomaticOptions ?? traits.provideAutomaticOptions
    this.endpoint =
      options.endpoint ??
      traits.endpoint ??
      (view?.name.replace(/^(?:bound )+|^viewFunc$/, '') || `${[...methods].join(',').toUpperCase()} ${rule}`)
  }
}

/** What has a static folder: an app or a blueprint. */
interface StaticOwner {
  sendStaticFile(filename: string): Response
}

/** The route that serves the static folder of `owner` under `urlPath`. */
export class StaticDeclaration extends Declaration {
  constructor(owner: StaticOwner, urlPath: string, host?: string) {
    const rule = `${urlPath.replace(/\/+$/, '')}/<path:filename>`
    super(rule, { endpoint: 'static', host }, ({ filename }) => serveStatic(owner, String(filename)))
  }
}

function serveStatic(owner: StaticOwner, filename: string): Response {
  const response = owner.sendStaticFile(filename)
  // A shared cache would give a guarded file to clients that the guards have never seen.
  if (requireRequestContext().guards.length > 0)
    Object.assign(response.cacheControl, { public: false, private: true })
  return response
}
