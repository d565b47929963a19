import {
  type Environ,
  HTTPException,
  isTrustedHost,
  type Request,
  type RequestOptions,
  SecurityError,
  type UrlMap,
} from '@ampoule/toolkit'
import { type ContextApp, RequestContext } from '../../context/contexts.js'
import type { AppRequest } from '../../view.js'
import { bindUrls, type UrlSettings } from '../routes/bind-urls.js'
import { Route } from '../routes/route.js'
import type { RouteTable } from '../routes/route-table.js'

/** What routing a request needs of its app. */
export interface RoutingApp extends UrlSettings {
  readonly requestClass: typeof Request
  readonly urlMap: UrlMap
  readonly routeTable: RouteTable
}

/** The context for a request that has not been routed yet. */
export function createRequestContext<App extends RoutingApp>(
  app: ContextApp & App,
  environ: Environ,
): RequestContext<App> {
  const { requestOptions, root } = app.routeTable
  const request = new app.requestClass(environ, requestOptions) as AppRequest
  request.endpoint = undefined
  request.viewArgs = undefined
  request.urlRule = undefined
  request.routingException = undefined
  request.blueprint = undefined
  request.blueprints = root.names
  request.valid = undefined
  request.locals ??= {}
  return new RequestContext(app, request, bindUrls(app, app.urlMap, environ), root)
}

/** Finds the request's route. A miss is kept on the request, since the before-hooks run in any case. */
export function routeRequest(context: RequestContext<RoutingApp>): void {
  const { app, request } = context
  // A request class may have the option as a field.
  const { trustedHosts = app.config.TRUSTED_HOSTS } = request as RequestOptions
  if (trustedHosts && !isTrustedHost(request.environ.host, trustedHosts)) {
    request.routingException = new SecurityError(
      `The host ${JSON.stringify(request.environ.host)} is not trusted.`,
    )
    return
  }
  const match = context.urls.resolve()
  if (match instanceof HTTPException) {
    request.routingException = match
    return
  }
  const { rule } = match
  request.urlRule = rule
  request.viewArgs = match.values
  request.endpoint = rule instanceof Route ? rule.name : rule.endpoint
  if (!(rule instanceof Route)) return
  context.mount = rule.mount
  request.blueprint = rule.mount.name
  request.blueprints = rule.mount.names
  if (rule.requestOptions !== app.routeTable.requestOptions) request.options = rule.requestOptions
}
