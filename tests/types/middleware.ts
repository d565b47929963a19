import type { IncomingMessage, ServerResponse } from 'node:http'
import {
  type Application,
  cors,
  dispatcher,
  type Environ,
  fromFetchHandler,
  fromNodeListener,
  type Middleware,
  middleware,
  proxyFix,
  toFetchHandler,
  type WsgiApp,
} from '@ampoule/toolkit'
import helmet from 'helmet'
import { Hono } from 'hono'

declare const app: Application
declare const environ: Environ

declare module '@ampoule/toolkit' {
  interface Environ {
    tenant?: string
  }
}

export const wrapper: Middleware = middleware(async (request, next) => {
  const response = await next({ ...request.environ, tenant: request.environ.tenant ?? 'first' })
  return response
})
export const mounted: WsgiApp = dispatcher(app, { '/a': app }, { createApp: async () => undefined })
export const original: string | undefined = environ.proxyFixOriginal?.host ?? environ.node?.req.url

fromNodeListener(helmet(), app)
fromFetchHandler(new Hono())
fromFetchHandler(new Hono<{ Bindings: { environ: Environ } }>().fetch)
fromFetchHandler(toFetchHandler(app))
fromFetchHandler({ fetch: (request) => new Response(request.url) })
fromNodeListener((req, res) => res.end(req.url))
fromNodeListener((req: IncomingMessage & { body: string }, res: ServerResponse) => res.end(req.body), app)

// @ts-expect-error a handler must return a response
middleware(async (_request, next) => void (await next()))
// @ts-expect-error options are in camel case
proxyFix(app, { x_for: 1 })
// @ts-expect-error a test of origins can't be async
cors(app, { origins: async () => true })
