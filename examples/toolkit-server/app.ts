import { randomBytes } from 'node:crypto'
import {
  BadRequest,
  type HandlerResult,
  type MapAdapter,
  middleware,
  NotFound,
  Request,
  Response,
  Rule,
  redirect,
  UrlMap,
  type WsgiApp,
} from '@ampoule/toolkit'

type View = (
  request: Request,
  urls: MapAdapter,
  values: Record<string, unknown>,
) => HandlerResult | Promise<HandlerResult>

/** Tells clients how long the app took to answer. */
const timed = middleware(async (_request, next) => {
  const start = performance.now()
  const response = await next()
  response.headers.set('Server-Timing', `app;dur=${(performance.now() - start).toFixed(1)}`)
  return response
})

/** A link shortener, with no framework: a URL map, a view for each endpoint, and a middleware. */
export function createApp(): WsgiApp {
  const links = new Map<unknown, string>()

  const map = new UrlMap([
    new Rule('/', { endpoint: 'index', methods: ['GET'] }),
    new Rule('/links', { endpoint: 'shorten', methods: ['POST'] }),
    new Rule('/<string(length=8):code>', { endpoint: 'follow', methods: ['GET'] }),
  ])

  const views: Record<string, View> = {
    index: (_request, urls) => new Response(`Post a form with a url to ${urls.build('shorten')}\n`),

    async shorten(request, urls) {
      const url = (await request.form()).require('url')
      if (!/^https?:/i.test(url) || !URL.canParse(url)) throw new BadRequest('The url must be a web address.')
      const code = randomBytes(6).toString('base64url')
      links.set(code, new URL(url).href)
      const short = urls.build('follow', { code }, { external: true })
      return new Response(`${short}\n`, { status: 201, headers: { Location: short } })
    },

    follow(_request, _urls, { code }) {
      const url = links.get(code)
      if (url === undefined) throw new NotFound('No link has that code.')
      return redirect(url)
    },
  }

  // What `match` throws (404, 405, a redirect) and what the views throw is sent as a response.
  const dispatch = Request.application(
    (request) => {
      const urls = map.bindToEnviron(request.environ)
      const { endpoint, values } = urls.match()
      return views[endpoint]?.(request, urls, values) ?? new NotFound()
    },
    { maxContentLength: 4096 },
  )
  return timed(dispatch)
}
