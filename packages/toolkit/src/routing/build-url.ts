import type { MapAdapter } from './adapter.js'
import {
  type BuildValues,
  type Built,
  buildQuery,
  collectValues,
  fill,
  findObstacle,
  type Values,
} from './builder.js'
import { BuildError } from './errors.js'
import { isSecure } from './hosts.js'
import { nearestName } from './nearest.js'
import type { Route } from './route.js'

/** The options of `MapAdapter.build`. */
export interface BuildOptions {
  /** Uses only rules that take this method. */
  method?: string
  /** Gives the scheme and host even when they are the current ones. */
  external?: boolean
  /** The scheme of a whole URL. Giving one asks for a whole URL, unless `external` is false. */
  scheme?: string
  /** Whether values that the rule has no place for become the query. By default they do. */
  appendUnknown?: boolean
}

const SCHEME = /^[a-z][a-z\d+.-]*$/

/** Builds the URL of an endpoint, or throws `BuildError`. */
export function buildUrl(
  urls: MapAdapter,
  endpoint: string,
  given: BuildValues,
  options: BuildOptions,
): string {
  const values = collectValues(given)
  const method = options.method?.toUpperCase()
  const routes = urls.map.endpoints.get(endpoint)
  const built =
    fillBest(urls, routes, values, method ?? urls.defaultMethod) ??
    (method === undefined ? fillBest(urls, routes, values, undefined) : undefined)
  if (built === undefined) {
    const error = new BuildError(
      endpoint,
      Object.fromEntries(values),
      method,
      explain(urls, endpoint, values, method),
    )
    error.valueRefused = routes.some(
      (route) => (method === undefined || route.allows(method)) && findObstacle(route, values) === undefined,
    )
    throw error
  }
  const query = options.appendUnknown === false ? '' : buildQuery(built.route, values)
  const external = built.route.rule.websocket || (options.external ?? Boolean(options.scheme))
  return locate(urls, built, external, options.scheme) + query
}

/** Fills in the first rule that takes the values. With host matching, one on the current host is preferred. */
export function fillBest(
  urls: MapAdapter,
  routes: readonly Route[],
  values: Values,
  method: string | undefined,
): Built | undefined {
  let elsewhere: Built | undefined
  for (const route of routes) {
    if (method !== undefined && !route.allows(method)) continue
    const built = fill(route, values)
    if (typeof built === 'string') continue
    if (!urls.map.hostMatching || built.domain === urls.serverName) return built
    elsewhere ??= built
  }
  return elsewhere
}

/** The URL of a filled rule: only a path, unless it is on another host or `external` is set. */
export function locate(
  urls: MapAdapter,
  { route, domain, path }: Built,
  external: boolean,
  scheme?: string,
): string {
  const isHere = urls.map.hostMatching
    ? domain === '' || domain === urls.serverName
    : domain === urls.subdomain
  if (isHere && !external) return urls.scriptName + path
  return `${schemeFor(route, scheme || urls.urlScheme)}://${urls.getHost(domain)}${urls.scriptName}${path}`
}

function schemeFor({ rule }: Route, wanted: string): string {
  const scheme = wanted.toLowerCase()
  if (!SCHEME.test(scheme)) throw new TypeError(`'${wanted}' is not a URL scheme. Write one such as 'https'.`)
  if (rule.websocket) return isSecure(scheme) ? 'wss' : 'ws'
  return scheme === 'ws' ? 'http' : scheme === 'wss' ? 'https' : scheme
}

function explain({ map }: MapAdapter, endpoint: string, values: Values, method: string | undefined): string {
  const routes = map.endpoints.get(endpoint)
  if (routes.length === 0) {
    const nearest = nearestName(String(endpoint), map.endpoints.names())
    return `No rule has that endpoint.${nearest === undefined ? '' : ` Did you mean '${nearest}'?`}`
  }
  const reasons = routes.map((route) =>
    method === undefined || route.allows(method)
      ? `The rule '${route.rule.rule}' ${fill(route, values)}.`
      : `The rule '${route.rule.rule}' takes ${[...(route.rule.methods ?? [])].join(', ')}, not ${method}.`,
  )
  return reasons.join(' ')
}
