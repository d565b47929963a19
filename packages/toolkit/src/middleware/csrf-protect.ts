import { Forbidden } from '../exceptions/index.js'
import { describe } from '../gateway/chunks.js'
import type { Application, Environ, WsgiApp } from '../gateway/protocol.js'
import { isValidHost } from '../http/host.js'
import { decodePath } from '../http/url-encoding.js'
import { Request } from '../wrappers/request.js'
import { checkOptionNames, toList } from './options.js'
import { type OriginRule, originTest, verdict } from './origins.js'
import { mayClimb } from './prefixes.js'
import { findErrorPages, wrap } from './wrap.js'

/** A path (and all below it, if it ends in a slash), a pattern for the path, or a test of the request. */
type CsrfExemption = string | RegExp | ((request: Request) => boolean)

/** The exceptions that `csrfProtect` makes. */
export interface CsrfProtectOptions {
  /** Other origins whose pages may send unsafe requests. */
  trustedOrigins?: OriginRule | readonly OriginRule[]
  /** Requests that are not checked. */
  exempt?: CsrfExemption | readonly CsrfExemption[]
}

/** The framework calls this on what becomes part of `app.wsgiApp`, since a plain function inside hides the app. */
const SET_OUTER_APP = Symbol.for('ampoule.setOuterApp')
const REFUSAL =
  'This request came from a page on another site, and could have been made without your consent.'

/**
 * Answers 403 to an unsafe request or WebSocket handshake that a browser sends from another origin. An Ampoule app's
 * error handlers make the page.
 */
export function csrfProtect(application: Application, options: CsrfProtectOptions = {}): WsgiApp {
  checkOptionNames('csrfProtect', options, ['trustedOrigins', 'exempt'])
  if (toList(options.trustedOrigins).includes('null')) {
    throw new TypeError("trustedOrigins can't have 'null': any site can send a request with that origin.")
  }
  const isTrusted = originTest('trustedOrigins', options.trustedOrigins)
  const exemptions = toList(options.exempt).map(exemptionTest)
  const passes = (environ: Environ): boolean =>
    isSafe(environ) ||
    !isCrossOrigin(environ) ||
    isTrusted(environ.headers.origin ?? '') ||
    exemptions.some((isExempt) => isExempt(environ))

  let outerApp: Application | undefined
  const protect = wrap(application, (app) => (environ, startResponse) => {
    if (passes(environ)) return app(environ, startResponse)
    // The wrapped app is never called for a refused request, so one that knows nothing of refusals can't serve it.
    const refusal = new Forbidden(REFUSAL)
    const sendPage = findErrorPages(application, environ) ?? (outerApp && findErrorPages(outerApp, environ))
    return sendPage ? sendPage(refusal, startResponse) : refusal.wsgiApp(environ, startResponse)
  })
  const setOuterApp = (app: Application): void => {
    outerApp ??= app
  }
  return Object.assign(protect, { [SET_OUTER_APP]: setOuterApp })
}

/** A WebSocket handshake is a GET, but it carries cookies and opens a channel that can do anything. */
function isSafe({ method, headers }: Environ): boolean {
  if (method === 'GET') return headers.upgrade === undefined || !/websocket/i.test(headers.upgrade)
  return method === 'HEAD' || method === 'OPTIONS'
}

function isCrossOrigin(environ: Environ): boolean {
  const { 'sec-fetch-site': site, origin } = environ.headers
  if (site) return site !== 'same-origin' && site !== 'none'
  // With neither header the client is no browser, and has nobody else's cookies to send.
  return origin !== undefined && !isOwnOrigin(origin, environ)
}

/** An https origin may reach us as http, through a proxy that ends TLS. The reverse is another origin. */
function isOwnOrigin(origin: string, { scheme, host }: Environ): boolean {
  if (!isValidHost(host)) return false
  return ['https', scheme].some((protocol) => {
    const own = `${protocol}://${host}`
    return URL.canParse(own) && new URL(own).origin === origin
  })
}

function exemptionTest(rule: CsrfExemption): (environ: Environ) => boolean {
  if (typeof rule === 'function') return (environ) => verdict('exempt', rule(new Request(environ)))
  const matches = pathTest(rule)
  return ({ pathInfo }) => {
    const path = mayClimb(pathInfo) ? undefined : decodePath(pathInfo || '/')
    return path !== undefined && matches(path)
  }
}

function pathTest(rule: string | RegExp): (path: string) => boolean {
  if (rule instanceof RegExp) return (path) => path.search(rule) !== -1
  if (typeof rule !== 'string' || !rule.startsWith('/')) {
    throw new TypeError(
      `exempt takes paths such as '/hooks/', patterns and functions, not ${describe(rule)}.`,
    )
  }
  const exempt = decodePath(rule) ?? rule
  // The root alone is one page: as a prefix it would switch the protection off.
  return exempt.endsWith('/') && exempt !== '/'
    ? (path) => path.startsWith(exempt)
    : (path) => path === exempt
}
