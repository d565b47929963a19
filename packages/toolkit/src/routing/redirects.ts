import { NotFound } from '../exceptions/index.js'
import { iriToUri } from '../http/url.js'
import type { MapAdapter } from './adapter.js'
import { ValidationError } from './base-converter.js'
import { fillBest, locate } from './build-url.js'
import { collectValues, writeValue } from './builder.js'
import {
  encodePath,
  encodeQueryValue,
  hasDotSegment,
  sealPath,
  sealQuery,
  withOneLeadingSlash,
} from './encoding.js'
import { RequestRedirect } from './errors.js'
import type { Route } from './route.js'
import { badRule } from './syntax.js'

const PLACEHOLDER = /<([^<>]+)>/g
const ORIGIN = /^(?:[a-z][a-z\d+.-]*:(?:\/\/[^/?#]*)?|\/\/[^/?#]*)/i

/** Throws if a rule's `redirectTo` names a value that the rule does not have. */
export function checkRedirectTarget({ rule, arguments: known }: Route): void {
  if (typeof rule.redirectTo !== 'string') return
  for (const [placeholder, name = ''] of rule.redirectTo.matchAll(PLACEHOLDER)) {
    if (known.has(name)) continue
    throw badRule(
      rule.rule,
      `redirectTo has ${placeholder}, which is not one of the rule's values. Write <name>, without a converter.`,
    )
  }
}

/** The redirect to another path of the same app and host, with the request's query. */
export function redirectToPath(urls: MapAdapter, encodedPath: string): RequestRedirect {
  return withQuery(urls, urls.scriptName + sealPath(encodedPath))
}

/** What to answer instead of a match, if the rule redirects or is not the canonical one for its values. */
export function redirectFrom(
  urls: MapAdapter,
  route: Route,
  values: Record<string, unknown>,
  method: string,
): RequestRedirect | NotFound | undefined {
  if (urls.map.redirectDefaults) {
    const canonical = fillBest(urls, canonicalRoutes(route), collectValues(values), method)
    if (canonical !== undefined) return withQuery(urls, locate(urls, canonical, false))
  }
  const target = route.rule.redirectTo
  if (target === undefined) return undefined
  if (typeof target === 'function') return redirectToTarget(urls, target(urls, values), (text) => text)
  try {
    return redirectToTarget(urls, target, (text, place) => fillTemplate(text, place, route, values))
  } catch (error) {
    if (error instanceof ValidationError) return new NotFound()
    throw error
  }
}

function withQuery({ queryString }: MapAdapter, url: string): RequestRedirect {
  return new RequestRedirect(queryString === '' ? url : `${url}?${sealQuery(queryString)}`)
}

/** The rules that a match of `route` gives way to, if they can take its values. */
function canonicalRoutes(route: Route): Route[] {
  const routes = route.map.endpoints.get(route.rule.endpoint)
  const alike = (other: Route): boolean => other.rule.websocket === route.rule.websocket && !other.rule.alias
  if (route.rule.alias) return routes.filter(alike)
  return routes
    .slice(0, routes.indexOf(route))
    .filter((other) => alike(other) && hasDefaultsFor(other, route))
}

function hasDefaultsFor(other: Route, route: Route): boolean {
  return (
    !other.rule.buildOnly &&
    Object.keys(other.rule.defaults ?? {}).length > Object.keys(route.rule.defaults ?? {}).length &&
    other.arguments.size === route.arguments.size &&
    [...other.arguments].every((name) => route.arguments.has(name))
  )
}

type Place = 'origin' | 'path' | 'query'

/** The target is taken apart before values go in, so that no value can make a path into a host. */
function redirectToTarget(
  urls: MapAdapter,
  target: string,
  fillIn: (text: string, place: Place) => string,
): RequestRedirect {
  const origin = ORIGIN.exec(target)?.[0] ?? ''
  const pathEnd = target.search(/[?#]|$/)
  const written = target.slice(origin.length, pathEnd)
  const path = sealPath(fillIn(written, 'path'))
  const query = iriToUri(fillIn(target.slice(pathEnd), 'query'))
  if (origin === '') {
    const base = written.startsWith('/') ? '' : `${urls.scriptName}/`
    return new RequestRedirect(withOneLeadingSlash(base + path) + query)
  }
  const scheme = origin.startsWith('//') ? `${urls.urlScheme}:` : ''
  return new RequestRedirect(iriToUri(scheme + fillIn(origin, 'origin')) + path + query)
}

function fillTemplate(text: string, place: Place, route: Route, values: Record<string, unknown>): string {
  const filled = text.replace(PLACEHOLDER, (_, name: string) => {
    const variable = route.variables.find((candidate) => candidate.name === name)
    const encoded = variable ? writeValue(variable, values[name]) : encodePath(String(values[name]))
    if (place === 'path') return encoded
    const plain = decodeURIComponent(encoded)
    if (place === 'query') return encodeQueryValue(plain)
    if (!/^[\w.-]+$/.test(plain)) throw new ValidationError()
    return plain
  })
  if (place === 'path' && hasDotSegment(filled) && !hasDotSegment(text)) throw new ValidationError()
  return filled
}
