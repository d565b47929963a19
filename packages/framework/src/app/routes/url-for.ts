import {
  BadRequest,
  BuildError,
  checkOptions,
  type MapAdapter,
  type OptionNames,
  UrlMap,
  warnOnce,
} from '@ampoule/toolkit'
import type { RequestContext } from '../../context/contexts.js'
import { currentContext, requireAppContext } from '../../context/storage.js'
import type { Mount } from '../../hooks/mount.js'
import { describeValue, refusePromise } from '../../reporting.js'
import { bindUrls, bindUrlsToConfig, type UrlSettings } from './bind-urls.js'
import { Declaration } from './declaration.js'
import type { Route } from './route.js'
import type { RouteHandle } from './types.js'

const NOT_ASYNC =
  'A urlDefaults hook must not be async, since urlFor is not. Load the value in beforeRequest, and keep it on g.'

/** How `urlFor` builds. */
export interface UrlForOptions {
  /** Gives the scheme and host too. By default only outside a request, or with `scheme`. */
  external?: boolean
  /** What follows the `#`. */
  anchor?: string
  /** The scheme of a whole URL, such as `https`. */
  scheme?: string
  /** Uses only a rule that takes this method. */
  method?: string
  /** For a handle whose blueprint is registered more than once: the name of the registration. */
  blueprint?: string
  /** Leaves a variable empty if its value is `''`, although the route will not match that URL. By default it is refused. */
  allowEmpty?: boolean
}

const OPTIONS: OptionNames<UrlForOptions> = {
  external: true,
  anchor: true,
  scheme: true,
  method: true,
  blueprint: true,
  allowEmpty: true,
}

/** Any number of `/` and `./` at the start of a path. */
const LEADING_SLASHES = /^(?:\.?\/)+/

/** The options that Flask takes among the values. */
const FLASK_KEYWORDS = ['_external', '_anchor', '_scheme', '_method']

/** The type of the param `Name`. The second member can't exist: it makes the compiler's errors name the param. */
type UrlParam<Name, Value> = Value | { readonly '~param': Name; readonly '~never': never }

type CheckedValues<Values> = { [Name in keyof Values]: UrlParam<Name, Values[Name]> } & Record<
  string,
  unknown
>

/** What follows the target in a call of `urlFor`: the values can be left out only if none is needed. */
export type UrlForArguments<Values> = unknown extends Values
  ? [values?: object, options?: UrlForOptions]
  : Record<never, never> extends Values
    ? [values?: CheckedValues<Values>, options?: UrlForOptions]
    : [values: CheckedValues<Values>, options?: UrlForOptions]

/** No handle has this type. The compiler shows it, with the names, when `urlFor` is given none of the values it needs. */
interface MissingUrlParams<Names> {
  readonly '~missing': Names
}

type RequiredNames<Values> = {
  [Name in keyof Values]-?: Record<never, never> extends Pick<Values, Name> ? never : Name
}[keyof Values]

/** The target of a call of `urlFor` that has no values. */
export type TargetWithoutValues<Values> =
  | string
  | (RouteHandle<Values> &
      NoInfer<
        [RequiredNames<Values>] extends [never]
          ? unknown
          : MissingUrlParams<`${RequiredNames<Values> & string}`>
      >)

/** Gets a last chance when `urlFor` can't build: returns a URL, or nothing to pass. */
export type UrlBuildErrorHandler = (
  error: BuildError,
  endpoint: string,
  values: Record<string, unknown>,
  options: UrlForOptions,
) => string | null | void

/** What building a URL needs of an app. */
interface UrlSource extends UrlSettings {
  readonly urlMap: UrlMap
  readonly urlBuildErrorHandlers: readonly UrlBuildErrorHandler[]
  readonly routeTable: UrlSettings['routeTable'] & {
    readonly root: Mount
    named(name: string): readonly { key: string; routes: readonly Route[]; isExplicit: boolean }[]
    declaredBy(handle: RouteHandle<unknown>): readonly Route[]
  }
  logException(error: Error, message?: string): void
}

/** What the function `urlFor` needs of the current app. */
export interface UrlApp {
  urlFor(target: string | RouteHandle<unknown>, values?: object, options?: UrlForOptions): string
}

// Names and handles share each signature. With a signature for each, the compiler would report a wrong value as a
// handle that is not a string.

/** The URL of a route that needs no values, by its handle or its endpoint. `.name` is in the current blueprint. */
export function urlFor<Values = unknown>(target: TargetWithoutValues<Values>): string
/** The URL of a route, by its handle or its endpoint. `.name` is in the current blueprint. Extra values become the query. */
export function urlFor<Values = unknown>(
  target: string | RouteHandle<Values>,
  ...rest: UrlForArguments<NoInfer<Values>>
): string
export function urlFor(
  target: string | RouteHandle<unknown>,
  values?: object,
  options?: UrlForOptions,
): string {
  return requireAppContext<UrlApp>().app.urlFor(target, values, options)
}

/** What `app.urlFor` does. */
export function buildUrl(
  app: UrlSource,
  target: string | RouteHandle<unknown>,
  given: object,
  options: UrlForOptions,
): string {
  checkOptions('urlFor', options, OPTIONS)
  const current = currentContext<UrlSource>()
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
    const isStatic = route !== undefined && servesStaticFiles(route)
    // Templates often write a static file's name with a leading slash, or append it to the URL of the empty name.
    if (isStatic && typeof values.filename === 'string') {
      values.filename = values.filename.replace(LEADING_SLASHES, '')
    }
    const allowEmpty = options.allowEmpty ?? (isStatic && values.filename === '')
    url = bind(app, map, context).build(route?.endpoint ?? name, values, {
      method,
      scheme,
      external,
      allowEmpty,
    })
  } catch (error) {
    if (!(error instanceof BuildError)) throw error
    url = askErrorHandlers(app, error, name, values, options)
  }
  return options.anchor === undefined
    ? url
    : `${url}#${encodeURI(Buffer.from(`${options.anchor}`).toString()).replaceAll('#', '%23')}`
}

/** URL defaults change the values, so they get a copy. Pairs, such as a `MultiDict`, keep their repeats. */
function copyValues(given: object): Record<string, unknown> {
  if (!(Symbol.iterator in given)) {
    for (const name of FLASK_KEYWORDS) if (name in given) warnOfFlaskKeyword(name)
    return { ...given }
  }
  const lists = new Map<string, unknown[]>()
  for (const [key, value] of given as Iterable<[string, unknown]>)
    lists.get(key)?.push(value) ?? lists.set(key, [value])
  return Object.fromEntries([...lists].map(([key, list]) => [key, list.length === 1 ? list[0] : list]))
}

function warnOfFlaskKeyword(name: string): void {
  warnOnce(
    `urlFor puts the value '${name}' in the query. For Flask's ${name}, write urlFor(target, values, { ${name.slice(1)}: ... }). If the query should have it, give the values as URLSearchParams.`,
  )
}

/** Whether it is the route of a static folder, or stands in for one whose files another server sends. */
function servesStaticFiles(route: Route): boolean {
  return route.isStatic || (route.buildOnly && /(?:^|\.)static$/.test(route.name))
}

function absoluteName(name: string, context: RequestContext | undefined, options: UrlForOptions): string {
  if (!name.startsWith('.')) return name
  const blueprint = options.blueprint ?? context?.mount.name
  return blueprint === undefined ? name.slice(1) : blueprint + name
}

function findByName(app: UrlSource, name: string): Route | undefined {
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
  app: UrlSource,
  handle: RouteHandle<unknown>,
  context: RequestContext | undefined,
  { blueprint }: UrlForOptions,
): Route {
  if (!(handle instanceof Declaration)) {
    throw new TypeError(
      `urlFor takes an endpoint's name, or the handle that declaring a route returns, not ${describeValue(handle)}.`,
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

/** The map to build with. If the route's view has other rules too, it is a map of this rule alone. */
function mapFor(app: UrlSource, route: Route): UrlMap {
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

function bind(app: UrlSource, map: UrlMap, context: RequestContext | undefined): MapAdapter {
  if (context === undefined) return bindUrlsToConfig(app, map)
  return map === app.urlMap ? context.urls : bindUrls(app, map, context.request.environ)
}

/** The URL from the first build-error handler that gives one. Throws the latest error if none does. */
function askErrorHandlers(
  app: UrlSource,
  error: BuildError,
  name: string,
  values: Record<string, unknown>,
  options: UrlForOptions,
): string {
  let latest = error
  for (const handler of app.urlBuildErrorHandlers) {
    try {
      const url = handler(latest, name, values, options)
      if (typeof url === 'string') return url
    } catch (thrown) {
      if (!(thrown instanceof BuildError)) throw thrown
      latest = thrown
    }
  }
  if (!repeatsDotSegment(values)) throw latest
  throw new BadRequest("The path has a '.' or '..' segment, which no link can hold.", { cause: latest })
}

/**
 * Whether a value is a `.` or `..` from the request's own path. A rule matches `/tags/..` but can't build it. No browser
 * sends such a path, so it is the client's mistake, and not worth a line in the log.
 */
function repeatsDotSegment(values: Record<string, unknown>): boolean {
  const matched = Object.values(currentContext()?.request?.viewArgs ?? {})
  return Object.values(values).some((value) => (value === '.' || value === '..') && matched.includes(value))
}
