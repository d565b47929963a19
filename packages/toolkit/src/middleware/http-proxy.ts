import { BadRequest, type HTTPException } from '../exceptions/index.js'
import type { Application, Environ, WsgiApp } from '../gateway/protocol.js'
import { checkOptionNames } from './options.js'
import { mayClimb, PrefixTable } from './prefixes.js'
import { type HttpProxyTarget, ProxyTarget } from './proxy-target.js'
import { Relay } from './relay.js'
import { type Lifecycle, runAll, wrap } from './wrap.js'

/** What the targets of `httpProxy` share. */
export interface HttpProxyOptions {
  /** Seconds for which a target may stay silent, unless it has a `timeout` of its own: 10 by default. */
  timeout?: number
  /** Hears why a request got a 502 or a 504. By default the error is printed. */
  onError?(error: HTTPException, environ: Environ): void
}

/** Passes the requests and WebSockets under each prefix on to another HTTP server, and the rest to `application`. */
export function httpProxy(
  application: Application,
  targets: Readonly<Record<string, HttpProxyTarget | string>>,
  options: HttpProxyOptions = {},
): WsgiApp {
  checkOptionNames('httpProxy', options, ['timeout', 'onError'])
  const { timeout = 10, onError = printFailure } = options
  const table = new PrefixTable<{ target: ProxyTarget; needsSlash: boolean }>()
  const all = Object.entries(targets).map(([prefix, settings]) => {
    const target = new ProxyTarget(typeof settings === 'string' ? { target: settings } : settings, timeout)
    table.add(prefix.startsWith('/') ? prefix : `/${prefix}`, { target, needsSlash: /.\/$/.test(prefix) })
    return target
  })

  const proxy: WsgiApp & Lifecycle = wrap(application, (app) => (environ, startResponse) => {
    const match = table.match(environ.pathInfo, ({ needsSlash }, rest) => rest !== '' || !needsSlash)
    if (match === undefined) return app(environ, startResponse)
    if (mayClimb(environ.pathInfo)) {
      return new BadRequest('The path has a ".." segment.').wsgiApp(environ, startResponse)
    }
    return new Relay(match.value.target, environ, onError).run(match, startResponse)
  })
  const { shutdown } = proxy
  proxy.shutdown = (deadline) =>
    runAll([...all.map((target) => () => target.close()), () => shutdown?.(deadline)])
  return proxy
}

function printFailure({ code, name, cause }: HTTPException, environ: Environ): void {
  const path = environ.scriptName + environ.pathInfo
  console.error('%d %s on %s %s%s', code, name, environ.method, path, cause ? `: ${cause}` : '')
}
