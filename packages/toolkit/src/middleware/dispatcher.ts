import { domainToASCII } from 'node:url'
import { NotFound } from '../exceptions/index.js'
import { toWsgiApp } from '../gateway/application.js'
import { describe } from '../gateway/chunks.js'
import { andThen, attempt, type MaybePromise } from '../gateway/maybe-promise.js'
import type { Application, Environ, WsgiApp } from '../gateway/protocol.js'
import { hostName, isValidHost } from '../http/host.js'
import { MadeApps } from './made-apps.js'
import { checkOptionNames, wholeNumber } from './options.js'
import { PrefixTable } from './prefixes.js'
import { type Lifecycle, noteInnerApps, runAll } from './wrap.js'

/** How `dispatcher` makes apps on demand. */
export interface DispatcherOptions {
  /** Makes the app for a host (in lower case, with no port), or gives nothing if there is none. */
  createApp?(host: string): MaybePromise<Application | null | undefined>
  /** How many hosts keep their made app: 100 by default. Past it, the one unused for longest is shut down. */
  maxApps?: number
}

/** A gateway app that starts and stops the apps inside it. */
export type Dispatcher = WsgiApp & {
  startup(): Promise<void>
  shutdown(deadline?: AbortSignal): Promise<void>
}

/**
 * Sends each request to an app by its host (`'api.example.org'`, `'*.example.org'`), else by its path prefix
 * (`'/api'`), else to `defaultApp`, or to a 404 without one.
 */
export function dispatcher(
  defaultApp: Application | null | undefined,
  mounts: Readonly<Record<string, Application>> = {},
  options: DispatcherOptions = {},
): Dispatcher {
  checkOptionNames('dispatcher', options, ['createApp', 'maxApps'])
  const fallback = toWsgiApp(defaultApp ?? new NotFound())
  const { prefixes, hosts } = readMounts(mounts)
  const apps = new Set([...(defaultApp ? [defaultApp] : []), ...Object.values(mounts)])
  const maxApps = wholeNumber('maxApps', options.maxApps ?? 100, 1)
  const made = options.createApp && new MadeApps(options.createApp, maxApps, apps)

  const byPath: WsgiApp = (environ, startResponse) => {
    const match = prefixes.match(environ.pathInfo)
    if (match === undefined) return fallback(environ, startResponse)
    const scriptName = environ.scriptName + match.prefix
    return match.value({ ...environ, scriptName, pathInfo: match.rest }, startResponse)
  }
  const byHost: WsgiApp = (environ, startResponse) => {
    const host = requestedHost(environ)
    const app = host === undefined ? undefined : (namedApp(hosts, host) ?? made?.appFor(host, environ))
    return andThen(app, (found) => (found ?? byPath)(environ, startResponse))
  }
  const dispatch = noteInnerApps(hosts.size > 0 || made ? byHost : byPath, [...apps])
  return Object.assign(dispatch, lifecycleOf([...apps], made))
}

function readMounts(mounts: Readonly<Record<string, Application>>): {
  prefixes: PrefixTable<WsgiApp>
  hosts: Map<string, WsgiApp>
} {
  if (Symbol.iterator in mounts || typeof mounts === 'function') {
    throw new TypeError("The mounts of dispatcher must be a plain object, such as { '/api': app }.")
  }
  const prefixes = new PrefixTable<WsgiApp>()
  const hosts = new Map<string, WsgiApp>()
  for (const [key, app] of Object.entries(mounts)) {
    if (key === '' || key.startsWith('/')) {
      prefixes.add(key || '/', toWsgiApp(app))
      continue
    }
    const host = hostPattern(key)
    if (hosts.has(host)) throw new TypeError(`The host ${describe(key)} is given twice.`)
    hosts.set(host, toWsgiApp(app))
  }
  return { prefixes, hosts }
}

function hostPattern(key: string): string {
  const wildcard = key.startsWith('*.') ? '*.' : ''
  const written = key.slice(wildcard.length)
  const name = /[/\\?#]/.test(written) ? '' : domainToASCII(written).replace(/\.$/, '')
  // A bare word is more likely a prefix that lacks its slash than a host.
  if (isValidHost(name) && (wildcard || /[.[]|^localhost$/.test(name))) return wildcard + name
  throw new TypeError(
    `${describe(key)} is neither a path prefix such as '/api' nor a host with no port, such as 'api.example.org' or '*.example.org'.`,
  )
}

/** One spelling for each host, so that a client can't have the same app made twice. */
function requestedHost({ host }: Environ): string | undefined {
  if (host.length > 260 || !isValidHost(host)) return undefined
  const name = hostName(host)
  return /^\.|\.\.|\.$|^$/.test(name) ? undefined : name
}

function namedApp(hosts: ReadonlyMap<string, WsgiApp>, host: string): WsgiApp | undefined {
  let app = hosts.get(host)
  for (let dot = host.indexOf('.'); app === undefined && dot !== -1; dot = host.indexOf('.', dot + 1)) {
    app = hosts.get(`*${host.slice(dot)}`)
  }
  return app
}

function lifecycleOf(
  apps: readonly Application[],
  made: MadeApps | undefined,
): Pick<Dispatcher, 'startup' | 'shutdown'> {
  const stop = (started: readonly Application[], deadline?: AbortSignal): unknown =>
    runAll(started.toReversed().map((app) => () => (app as Lifecycle).shutdown?.(deadline)))
  return {
    async startup() {
      for (const [index, app] of apps.entries()) {
        await attempt(
          () => (app as Lifecycle).startup?.(),
          async (error) => {
            await stop(apps.slice(0, index))
            throw error
          },
        )
      }
    },
    async shutdown(deadline) {
      await runAll([() => made?.shutdown(deadline), () => stop(apps, deadline)])
    },
  }
}
