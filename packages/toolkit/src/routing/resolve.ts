import { BadRequest, HTTPException, MethodNotAllowed, NotFound } from '../exceptions/index.js'
import type { MapAdapter } from './adapter.js'
import { decodePath, withOneLeadingSlash } from './encoding.js'
import { WebsocketMismatch } from './errors.js'
import { redirectFrom, redirectToPath } from './redirects.js'
import type { Route } from './route.js'
import type { Rule } from './rule.js'
import { Search } from './search.js'

/** The rule that takes a request, and the values of its variables and defaults. */
export interface RuleMatch {
  rule: Rule
  values: Record<string, unknown>
}

const REPEATED_SLASHES = /\/{2,}/g

/** Matches a request. What the client should get instead is returned, even if a converter threw it. */
export function resolveRequest(urls: MapAdapter, path: string, method: string): RuleMatch | HTTPException {
  try {
    return resolvePath(urls, path === '' ? path : withOneLeadingSlash(path), method)
  } catch (error) {
    if (error instanceof HTTPException) return error
    throw error
  }
}

function resolvePath(urls: MapAdapter, encodedPath: string, method: string): RuleMatch | HTTPException {
  const path = decodePath(encodedPath)
  if (path === undefined) return new BadRequest('The path is not valid percent-encoded UTF-8.')
  const { map, websocket } = urls
  const domain = map.hostMatching ? urls.serverName : urls.subdomain
  if (domain === undefined) return new NotFound()

  const literal = map.tree.findLiteral(domain, path, method, websocket)
  if (literal !== undefined) {
    const { defaults } = literal
    return settle(urls, literal, defaults === undefined ? {} : { ...defaults }, method)
  }

  const search = new Search(method, websocket)
  const hit = search.run(map.tree.root, domain, path)
  if (hit?.needsSlash) return redirectToPath(urls, `${encodedPath}/`)
  if (hit !== undefined) return settle(urls, hit.route, hit.values, method)

  if (map.mergeSlashes && path.includes('//')) {
    const merged = search.run(map.tree.root, domain, path.replace(REPEATED_SLASHES, '/'))
    if (merged?.route.mergeSlashes) {
      return redirectToPath(urls, encodedPath.replace(REPEATED_SLASHES, '/') + (merged.needsSlash ? '/' : ''))
    }
  }
  return refusalAfter(search)
}

function settle(
  urls: MapAdapter,
  route: Route,
  values: Record<string, unknown>,
  method: string,
): RuleMatch | HTTPException {
  const redirect = route.mayRedirect ? redirectFrom(urls, route, values, method) : undefined
  return redirect ?? { rule: route.rule, values }
}

function refusalAfter({ otherMethods, websocketMismatch }: Search): HTTPException {
  if (otherMethods) return new MethodNotAllowed(undefined, { validMethods: [...otherMethods].sort() })
  return websocketMismatch ? new WebsocketMismatch() : new NotFound()
}
