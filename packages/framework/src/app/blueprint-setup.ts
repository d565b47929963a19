import { sep } from 'node:path'
import { warnOnce } from '@ampoule/toolkit'
import { checkGuards } from '../hooks/guards.js'
import { Mount } from '../hooks/mount.js'
import type { ViewFunction } from '../view.js'
import type { Ampoule } from './ampoule.js'
import { type AnyBlueprint, checkBlueprintName } from './blueprint.js'
import { checkRegistrationOptions, type RegistrationOptions } from './options.js'
import { Declaration, StaticDeclaration } from './routes/declaration.js'
import { joinRule } from './routes/route-table.js'
import type { RouteHandle, RouteOptions } from './routes/types.js'

/** One registration of a blueprint on an app, as `record` callbacks see it. */
export class BlueprintSetupState {
  readonly app: Ampoule
  readonly blueprint: AnyBlueprint
  readonly options: RegistrationOptions
  /** Whether the app did not have this blueprint before. */
  readonly firstRegistration: boolean
  /** The dotted name, with those of the blueprints around it. */
  readonly name: string
  /** The whole prefix, with those of the blueprints around it. */
  readonly urlPrefix: string | undefined
  readonly subdomain: string | undefined
  readonly urlDefaults: Record<string, unknown> | undefined
  /** @internal */
  readonly mount: Mount

  /** @internal */
  constructor(
    app: Ampoule,
    blueprint: AnyBlueprint,
    options: RegistrationOptions,
    parent?: BlueprintSetupState,
  ) {
    const ownName = options.name ?? blueprint.name
    const ownPrefix = options.urlPrefix ?? blueprint.urlPrefix
    const subdomains = [options.subdomain ?? blueprint.subdomain, parent?.subdomain].filter(
      (part) => part !== undefined,
    )
    const defaults = { ...blueprint.options.urlDefaults, ...options.urlDefaults }
    checkBlueprintName(ownName)
    checkRegistrationOptions(options)
    const guards = [...checkGuards(`the blueprint '${ownName}'`, options.guards), ...blueprint.ownGuards]
    this.app = app
    this.blueprint = blueprint
    this.options = options
    this.firstRegistration = ![...app.blueprints.values()].includes(blueprint)
    this.name = parent ? `${parent.name}.${ownName}` : ownName
    this.urlPrefix = ownPrefix === undefined ? parent?.urlPrefix : joinRule(parent?.urlPrefix, ownPrefix)
    this.subdomain = subdomains.length > 0 ? subdomains.filter(Boolean).join('.') : undefined
    this.urlDefaults = Object.keys(defaults).length > 0 ? defaults : undefined
    this.mount = new Mount(blueprint.hooks, this.name, parent?.mount ?? app.routeTable.root, guards)
  }

  /** Adds a route to this registration alone, under its prefix and name. */
  addUrlRule(
    rule: string,
    ...rest: [view: ViewFunction] | [options: RouteOptions, view?: ViewFunction]
  ): RouteHandle {
    const [first, view] = rest
    const declaration =
      typeof first === 'function' ? new Declaration(rule, {}, first) : new Declaration(rule, first, view)
    this.app.routeTable.add(declaration, this)
    return declaration
  }

  /** @internal */
  addStaticRoute(urlPath: string): void {
    this.app.routeTable.add(new StaticDeclaration(this.blueprint, urlPath), this)
    const { staticFolder: folder, options } = this.blueprint
    const appFolder = this.app.staticFolder
    // A blueprint that only shares the app's root has not asked for those files to be guarded.
    if (this.mount.guards.length === 0 || options.staticFolder === undefined || appFolder === undefined)
      return
    if (`${folder}${sep}`.startsWith(`${appFolder}${sep}`)) {
      warnOnce(
        `The blueprint '${this.name}' has guards, but its static folder ${folder} is within the app's, which serves the same files with no guards. Move the folder out of ${appFolder}.`,
      )
    }
  }
}

/** Registers `blueprint`, and those nested in it, on `app`. The blueprint keeps nothing of the app. */
export function mountBlueprint(
  app: Ampoule,
  blueprint: AnyBlueprint,
  options: RegistrationOptions,
  around: BlueprintSetupState[] = [],
): void {
  if (!Array.isArray(blueprint?.steps))
    throw new TypeError('registerBlueprint takes a Blueprint. Check what its module exports.')
  if (around.some((outer) => outer.blueprint === blueprint)) {
    throw new Error(
      `The blueprint '${blueprint.name}' is nested inside itself. Remove one of the registerBlueprint calls.`,
    )
  }
  const state = new BlueprintSetupState(app, blueprint, options, around.at(-1))
  const holder = app.blueprints.get(state.name)
  if (holder) {
    throw new Error(
      `The name '${state.name}' is registered already, for ${holder === blueprint ? 'this' : 'another'} blueprint. Pass a different one: registerBlueprint(blueprint, { name: '...' }).`,
    )
  }
  blueprint.isRegistered = true
  app.blueprints.set(state.name, blueprint)
  app.routeTable.mounts.set(state.name, state.mount)
  if (options.ownsPrefix ?? blueprint.options.ownsPrefix)
    app.routeTable.prefixOwners.add(state.mount, state.urlPrefix, state.subdomain)
  for (const step of blueprint.steps) step(state)
  for (const [child, childOptions] of blueprint.children)
    mountBlueprint(app, child, childOptions, [...around, state])
}
