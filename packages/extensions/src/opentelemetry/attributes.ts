// A request as OpenTelemetry's stable HTTP conventions describe it.
import type { Attributes } from '@opentelemetry/api'
import type { ObservedRequest } from 'ampoule'

const STANDARD_METHODS = 'CONNECT,DELETE,GET,HEAD,OPTIONS,PATCH,POST,PUT,QUERY,TRACE'
const OTHER_METHOD = '_OTHER'

/** The methods that are recorded by name. Any other is `_OTHER`, so that clients can't make endless series. */
export function knownMethods(): ReadonlySet<string> {
  const list = process.env.OTEL_INSTRUMENTATION_HTTP_KNOWN_METHODS || STANDARD_METHODS
  return new Set(list.split(',').map((method) => method.trim()))
}

/** The matched rule, after the prefix that its app is mounted at. */
export function routeOf({ route, environ }: ObservedRequest): string | undefined {
  return route && environ.scriptName + route
}

/** The method and the route. A path never stands in for a route. */
export function spanName(request: ObservedRequest, methods: ReadonlySet<string>): string {
  const method = methods.has(request.environ.method) ? request.environ.method : 'HTTP'
  const route = routeOf(request)
  return route ? `${method} ${route}` : method
}

/** The attributes that have few values, and so suit a metric. */
export function metricAttributes(request: ObservedRequest, methods: ReadonlySet<string>): Attributes {
  const { method, scheme, protocol } = request.environ
  return withoutUnset({
    'http.request.method': methods.has(method) ? method : OTHER_METHOD,
    'url.scheme': scheme,
    'network.protocol.version': protocol.replace(/^HTTP\//, '').replace(/^([23])\.0$/, '$1'),
    'http.route': routeOf(request),
    'http.response.status_code': request.status,
    'error.type': errorType(request),
  })
}

/** All the attributes of a server span. */
export function spanAttributes(request: ObservedRequest, methods: ReadonlySet<string>): Attributes {
  const { method, scheme, host, scriptName, pathInfo, queryString, remoteAddr, headers } = request.environ
  const [, address, port] = /^\[?(.+?)\]?(?::(\d+))?$/.exec(host) ?? []
  return withoutUnset({
    ...metricAttributes(request, methods),
    'http.request.method_original': methods.has(method) ? undefined : method,
    'url.path': scriptName + pathInfo,
    'url.query': redactQuery(queryString),
    'server.address': address,
    'server.port': address && Number(port ?? (scheme === 'https' ? 443 : 80)),
    'client.address': remoteAddr,
    'user_agent.original': headers['user-agent'],
  })
}

/** Why the request failed, if it did. A 4xx is the client's failure, and does not count. */
export function errorType({ error, status = 0 }: Partial<ObservedRequest>): string | undefined {
  if (error) return error.name === 'Error' ? error.constructor.name || 'Error' : error.name
  return status >= 500 ? String(status) : undefined
}

/** Keeps only the names. Any value may be a secret, and so may a part that has no name. */
export function redactQuery(query: string): string | undefined {
  const redact = (part: string): string => `${/^[^=]*=(?=[^=])/.exec(part)?.[0] ?? ''}REDACTED`
  return query ? query.split('&').map(redact).join('&') : undefined
}

function withoutUnset(attributes: Attributes): Attributes {
  return Object.fromEntries(Object.entries(attributes).filter(([, value]) => value !== undefined))
}
