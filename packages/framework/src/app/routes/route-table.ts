import type { RequestOptions, Rule, UrlMap } from '@ampoule/toolkit'
import { currentContext } from '../../context/storage.js'
import type { Guard } from '../../hooks/guards.js'
import type { Hooks } from '../../hooks/hooks.js'
import { Mount } from '../../hooks/mount.js'
import type { ViewFunction } from '../../view.js'
import type { UrlSettings } from './bind-urls.js'
import { type Declaration, StaticDeclaration } from './declaration.js'
import { PrefixOwners } from './prefix-owners.js'
import { type RequestSettings, requestOptionsOf, withRouteLimits } from './request-options.js'
import { Route } from './route.js'
import type { RouteHandle } from './types.js'

/** What a route table needs of its app. */
type TableOwner = RequestSettings &
  UrlSettings & {
    readonly hooks: Hooks
    readonly urlMap: UrlMap
    readonly viewFunctions: Record<string, ViewFunction | undefined>
  }

/** Where a declaration goes: the app itself, or one registration of a blueprint. */
interface Placement {
  mount: Mount
  urlPrefix?: string | undefined
  subdomain?: string | undefined
  urlDefaults?: Readonly<Record<string, unknown>> | undefined
}

/** One view under one name, with all its rules. */
export interface Endpoint {
  /** What the URL map and `viewFunctions` know it by: its name, unless another view has that too. */
  readonly key: string
  readonly routes: Route[]
  isExplicit: boolean
}

/** An app's routes and mounts: adds them to its URL map, and finds them again by name or by handle. */
export class RouteTable {
  readonly root: Mount
  readonly routes: Route[] = []
  readonly mounts = new Map<string, Mount>()
  readonly prefixOwners: PrefixOwners
  readonly requestOptions: RequestOptions
  hasSubdomains = false
  readonly #app: TableOwner
  readonly #byName = new Map<string, Endpoint[]>()
  readonly #byKey = new Map<string, Endpoint>()
  readonly #byHandle = new Map<RouteHandle<unknown>, Route[]>()

  constructor(app: TableOwner) {
    this.#app = app
    this.root = new Mount(app.hooks)
    this.prefixOwners = new PrefixOwners(app)
    this.requestOptions = requestOptionsOf(app)
  }

  add(declaration: Declaration, { mount, urlPrefix, subdomain, urlDefaults }: Placement): void {
    const app = this.#app
    const { options, view } = declaration
    const name = mount.name === undefined ? declaration.endpoint : `${mount.name}.${declaration.endpoint}`
    const endpoint = this.#endpointFor(name, declaration)
    const route = new Route(
      joinRule(urlPrefix, declaration.rule),
      {
        ...options,
        endpoint: endpoint.key,
        subdomain: options.subdomain ?? subdomain,
        defaults: urlDefaults ? { ...urlDefaults, ...options.defaults } : options.defaults,
        provideAutomaticOptions:
          declaration.provideAutomaticOptions ?? (app.config.PROVIDE_AUTOMATIC_OPTIONS && !options.websocket),
      },
      {
        name,
        mount,
        options,
        isStatic: declaration instanceof StaticDeclaration,
        hasView: view !== undefined,
        guards: declaration.guards.length === 0 ? mount.guards : [...mount.guards, ...declaration.guards],
        requestOptions: withRouteLimits(this.requestOptions, options),
      },
    )
    app.urlMap.add(route)

    // Only now that the map has taken the rule does anything change.
    if (endpoint.routes.length === 0) this.#byName.set(name, [...this.named(name), endpoint])
    this.#byKey.set(endpoint.key, endpoint)
    endpoint.routes.push(route)
    endpoint.isExplicit ||= declaration.isExplicit
    if (view) app.viewFunctions[endpoint.key] = view
    if (endpoint.key !== name && this.named(name).length === 2 && endpoint.routes.length === 1)
      this.#shareName(name)
    this.routes.push(route)
    this.#byHandle.set(declaration, [...this.declaredBy(declaration), route])
    this.hasSubdomains ||= Boolean(route.subdomain)
  }

  /** The endpoints that go by `name`: several, where views share an inferred one. */
  named(name: string): readonly Endpoint[] {
    return this.#byName.get(name) ?? []
  }

  /** The routes that came of `handle`: one for each time that its blueprint is registered. */
  declaredBy(handle: RouteHandle<unknown>): readonly Route[] {
    return this.#byHandle.get(handle) ?? []
  }

  /** The guards of a request that matched `rule`. One that borrows another route's view also gets that route's guards. */
  guardsOf(rule: Rule): readonly Guard[] {
    if (rule instanceof Route && rule.hasView) return rule.guards
    const routes = this.#byKey.get(rule.endpoint)?.routes ?? []
    // A view that `app.endpoint` gave has no route of its own, but still belongs to its endpoint's blueprint.
    const borrowed =
      routes.find(({ hasView }) => hasView)?.guards ?? routes.flatMap(({ mount }) => mount.guards)
    return [...new Set([...borrowed, ...(rule instanceof Route ? rule.guards : [])])]
  }

  seal(): void {
    for (const mount of [this.root, ...this.mounts.values()]) mount.seal()
  }

  /**
   * Makes `viewFunctions[name]` give the current request's own view when several views share `name`. Hooks look a view up
   * by `request.endpoint` to check its access rules, and must not get another route's.
   */
  #shareName(name: string): void {
    const { viewFunctions } = this.#app
    let first = viewFunctions[name]
    Object.defineProperty(viewFunctions, name, {
      get() {
        const rule = currentContext()?.request?.urlRule
        return rule instanceof Route && rule.name === name && rule.endpoint !== name
          ? viewFunctions[rule.endpoint]
          : first
      },
      set(view) {
        first = view
      },
    })
  }

  #endpointFor(name: string, { view, isExplicit, rule }: Declaration): Endpoint {
    const { viewFunctions } = this.#app
    const others = this.named(name)
    const explicit = others.find((other) => other.isExplicit)
    const same = view
      ? others.find(({ key }) => (viewFunctions[key] ?? view) === view)
      : (explicit ?? others[0])
    if (isExplicit && explicit && explicit !== same) {
      throw new Error(
        `The endpoint '${name}' is taken already, by another view at '${explicit.routes[0]?.rule}'. Give the route '${rule}' a different endpoint, or pass the same view function to both.`,
      )
    }
    return (
      same ?? { key: others.length === 0 ? name : `${name} (${others.length + 1})`, routes: [], isExplicit }
    )
  }
}

/** `rule` under `prefix`, with one slash between them. An empty rule is the prefix itself. */
export function joinRule(prefix: string | undefined, rule: string): string {
  if (!prefix || rule === '') return prefix || rule
  return `${prefix.replace(/\/+$/, '')}/${rule.replace(/^\/+/, '')}`
}
