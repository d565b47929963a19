import {
  type Environ,
  HTTPException,
  isTrustedHost,
  type RequestOptions,
  SecurityError,
} from '@ampoule/toolkit'
import type { AppRequest } from '../../context/app-request.js'
import { RequestContext } from '../../context/contexts.js'
import type { Ampoule } from '../ampoule.js'
import { bindUrls } from '../routes/bind-urls.js'
import { Route } from '../routes/route.js'

/** The context for a request that has not been routed yet. */
export function createRequestContext(app: Ampoule, environ: Environ): RequestContext {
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
  return new RequestContext(app, request, bindUrls(app, app.urlMap, environ))
}

/** Finds the request's route. A miss is kept on the request, since the before-hooks run in any case. */
export function routeRequest(context: RequestContext): void {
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
