import { type RequestOptions, Rule, type RuleOptions, type UrlMap } from '@ampoule/toolkit'
import type { Guard } from '../../hooks/guards.js'
import type { Mount } from '../../hooks/mount.js'
import type { RouteOptions } from './types.js'

/** What an app knows of a route beside its rule. */
interface RouteDetails {
  name: string
  mount: Mount
  options: RouteOptions
  isStatic: boolean
  hasView: boolean
  guards: readonly Guard[]
  requestOptions: RequestOptions
}

/** A rule in an app's URL map. `app.routes` lists them. */
export class Route extends Rule {
  /** The endpoint as `request.endpoint` gives it. Where two views share an inferred one, `endpoint` tells them apart. */
  readonly name: string
  /** The options that the route was declared with. */
  readonly options: Readonly<RouteOptions>
  /** Whether it is the route of a static folder. */
  readonly isStatic: boolean
  /** @internal Whether it was declared with a view, and doesn't only name the endpoint of one. */
  readonly hasView: boolean
  /** @internal Those of its blueprints, then its own. */
  readonly guards: readonly Guard[]
  /** @internal */
  readonly mount: Mount
  /** @internal */
  readonly requestOptions: RequestOptions
  /** @internal A map with this rule alone, made if `urlFor` needs one. */
  ownMap: UrlMap | undefined
  readonly #ruleOptions: RuleOptions

  /** @internal */
  constructor(rule: string, options: RuleOptions, details: RouteDetails) {
    const ruleOptions = onlyRuleOptions(options)
    super(rule, ruleOptions)
    this.name = details.name
    this.options = details.options
    this.isStatic = details.isStatic
    this.hasView = details.hasView
    this.guards = details.guards
    this.mount = details.mount
    this.requestOptions = details.requestOptions
    this.#ruleOptions = ruleOptions
  }

  /** The dotted name of the route's blueprint. */
  get blueprint(): string | undefined {
    return this.mount.name
  }

  /** A plain rule that is in no map yet. */
  override copy({ rule = this.rule, ...changes }: RuleOptions & { rule?: string } = {}): Rule {
    return new Rule(rule, { ...this.#ruleOptions, ...changes })
  }
}

/** Leaves out the options of the route and of extensions, which a `Rule` would warn of. */
function onlyRuleOptions(options: RuleOptions): RuleOptions {
  const { endpoint, methods, defaults, subdomain, host, strictSlashes, mergeSlashes } = options
  const { redirectTo, alias, buildOnly, websocket, provideAutomaticOptions } = options
  return {
    endpoint,
    methods,
    defaults,
    subdomain,
    host,
    strictSlashes,
    mergeSlashes,
    redirectTo,
    alias,
    buildOnly,
    websocket,
    provideAutomaticOptions,
  }
}
