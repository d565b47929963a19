import { BadRequest, BuildError, type MapAdapter, UrlMap } from '@ampoule/toolkit'
import type { RequestContext } from '../../context/contexts.js'
import { refusePromise } from '../../context/report.js'
import { currentContext, requireAppContext } from '../../context/storage.js'
import { glimpse } from '../../context/to-error.js'
import type { Ampoule } from '../ampoule.js'
import { bindUrls, bindUrlsToConfig } from './bind-urls.js'
import { Declaration } from './declaration.js'
import type { Route } from './route.js'
import type { RouteHandle } from './view.js'

const NOT_ASYNC =
  'A urlDefaults hook must not be async, since urlFor is not. Load the value in beforeRequest, and keep it on g.'

/** How `urlFor` builds. */
export interface UrlForOptions {
  /** Gives the scheme and host too. By default only outside a request, or with `scheme`. */
  external?: boolean
  /** What follows the `#`. */
  anchor?: string
  scheme?: string
  /** Uses only a rule that takes this method. */
  method?: string
  /** For a handle whose blueprint is registered more than once: the name of the registration. */
  blueprint?: string
}

/** What follows the target in a call of `urlFor`: the values can be left out only if none is needed. */
export type UrlForArguments<Values> =
  Record<never, never> extends Values
    ? [values?: Values & Record<string, unknown>, options?: UrlForOptions]
    : [values: Values & Record<string, unknown>, options?: UrlForOptions]

/** Gets a last chance when `urlFor` can't build: returns a URL, or nothing to pass. */
export type UrlBuildErrorHandler = (
  error: BuildError,
  endpoint: string,
  values: Record<string, unknown>,
) => string | null | void

/** The URL of a route, by its handle or its endpoint. `.name` is in the current blueprint. Extra values become the query. */
export function urlFor<Values>(handle: RouteHandle<Values>, ...rest: UrlForArguments<NoInfer<Values>>): string
export function urlFor(endpoint: string, values?: object, options?: UrlForOptions): string
export function urlFor(target: string | RouteHandle, values?: object, options?: UrlForOptions): string {
  return requireAppContext().app.urlFor(target as string, values, options)
}

/** What `app.urlFor` does. */
export function buildUrl(
  app: Ampoule,
  target: string | RouteHandle,
  given: object,
  options: UrlForOptions,
): string {
  const current = currentContext()
  const context = current?.app === app && current.requestContext?.isOpen ? current.requestContext : undefined
  const values = copyValues(given)
  const name = typeof target === 'string' ? absoluteName(target, context, options) : target?.endpoint
  let url: string
  try {
    const route =
      typeof target === 'string' ? findByName(app, name) : findByHandle(app, target, context, options)
    for (const hook of (route?.mount ?? app.routeTable.root).pipeline.urlDefaults)
      refusePromise(app, hook(route?.name ?? name, values), NOT_ASYNC)
    const map = route && typeof target !== 'string' ? mapFor(app, route) : app.urlMap
    const { method, scheme, external = context === undefined || scheme !== undefined } = options
    if (scheme !== undefined && !external)
      throw new TypeError("A URL with a scheme is a whole one: leave out 'external: false'.")
    url = bind(app, map, context).build(route?.endpoint ?? name, values, { method, scheme, external })
  } catch (error) {
    url = recover(app, context, error, name, values)
  }
  return options.anchor === undefined
    ? url
    : `${url}#${encodeURI(Buffer.from(`${options.anchor}`).toString()).replaceAll('#', '%23')}`
}

/** URL defaults change the values, so they get a copy. Pairs, such as a `MultiDict`, keep their repeats. */
function copyValues(given: object): Record<string, unknown> {
  if (!(Symbol.iterator in given)) return { ...given }
  const lists = new Map<string, unknown[]>()
  for (const [key, value] of given as Iterable<[string, unknown]>)
    lists.get(key)?.push(value) ?? lists.set(key, [value])
  return Object.fromEntries([...lists].map(([key, list]) => [key, list.length === 1 ? list[0] : list]))
}

function absoluteName(name: string, context: RequestContext | undefined, options: UrlForOptions): string {
  if (!name.startsWith('.')) return name
  const blueprint = options.blueprint ?? context?.mount.name
  return blueprint === undefined ? name.slice(1) : blueprint + name
}

function findByName(app: Ampoule, name: string): Route | undefined {
  const endpoints = app.routeTable.named(name)
  const endpoint = endpoints.length > 1 ? endpoints.find(({ isExplicit }) => isExplicit) : endpoints[0]
  if (endpoint || endpoints.length === 0) return endpoint?.routes[0]
  const rules = endpoints.map(({ routes }) => `'${routes[0]?.rule}'`).join(', ')
  throw new BuildError(
    name,
    {},
    undefined,
    `It is ambiguous: the views of ${rules} share that name. Give each route an endpoint option, or pass urlFor the route's handle.`,
  )
}

function findByHandle(
  app: Ampoule,
  handle: RouteHandle,
  context: RequestContext | undefined,
  { blueprint }: UrlForOptions,
): Route {
  if (!(handle instanceof Declaration)) {
    throw new TypeError(
      `urlFor takes an endpoint's name, or the handle that declaring a route returns, not ${glimpse(handle)}.`,
    )
  }
  const routes = app.routeTable.declaredBy(handle)
  let candidates = blueprint === undefined ? routes : routes.filter((route) => route.blueprint === blueprint)
  // The nearest mount wins: the current one, or one inside the same blueprint as it.
  for (const around of candidates.length > 1 ? (context?.mount.names ?? []) : []) {
    const near = candidates.filter(({ mount }) => mount.names.includes(around))
    if (near.length > 0 && near.length < candidates.length) candidates = near
  }
  const [route, ...others] = candidates
  if (route && others.length === 0) return route
  const names = routes.map((each) => `'${each.blueprint}'`).join(', ')
  const reason =
    routes.length === 0
      ? `The route '${handle.rule}' is not part of this app. Register its blueprint.`
      : `Its blueprint is registered as ${names}. Name one with the blueprint option.`
  throw new BuildError(handle.endpoint, {}, undefined, reason)
}

/** A handle means its own rule, even where its view has others. */
function mapFor(app: Ampoule, route: Route): UrlMap {
  const isAlone = app.routeTable
    .named(route.name)
    .every(({ key, routes }) => key !== route.endpoint || routes.length === 1)
  if (isAlone || route.alias) return app.urlMap
  const { mergeSlashes, hostMatching, defaultSubdomain, sortParameters, converters } = app.urlMap
  route.ownMap ??= new UrlMap([route.copy()], {
    mergeSlashes,
    hostMatching,
    defaultSubdomain,
    sortParameters,
    converters,
  })
  return route.ownMap
}

function bind(app: Ampoule, map: UrlMap, context: RequestContext | undefined): MapAdapter {
  if (context === undefined) return bindUrlsToConfig(app, map)
  return map === app.urlMap ? context.urls : bindUrls(app, map, context.request.environ)
}

function recover(
  app: Ampoule,
  context: RequestContext | undefined,
  error: unknown,
  name: string,
  values: Record<string, unknown>,
): string {
  if (!(error instanceof BuildError)) throw error
  let latest = error
  for (const handler of app.urlBuildErrorHandlers) {
    try {
      const url = handler(latest, name, values)
      if (typeof url === 'string') return url
    } catch (thrown) {
      if (!(thrown instanceof BuildError)) throw thrown
      latest = thrown
    }
  }
  if (!echoesDotSegment(context, values)) throw latest
  throw new BadRequest("The path has a '.' or '..' segment, which no link can hold.", { cause: latest })
}

/** A rule matches `/tags/..` but can't build it. No browser sends that, so the fault is the client's and not the app's. */
function echoesDotSegment(context: RequestContext | undefined, values: Record<string, unknown>): boolean {
  const matched = Object.values(context?.request.viewArgs ?? {})
  return Object.values(values).some((value) => (value === '.' || value === '..') && matched.includes(value))
}
