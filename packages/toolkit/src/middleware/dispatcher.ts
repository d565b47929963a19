import { domainToASCII } from 'node:url'
import { NotFound } from '../exceptions/index.js'
import { toWsgiApp } from '../gateway/application.js'
import { describe } from '../gateway/chunks.js'
import { andThen, attempt, type MaybePromise } from '../gateway/maybe-promise.js'
import type { Application, Environ, WsgiApp } from '../gateway/protocol.js'
import { hostName, isValidHost } from '../http/host.js'
import { OnDemandApps } from './on-demand-apps.js'
import { checkOptionNames, wholeNumber } from './options.js'
import { PrefixTable } from './prefixes.js'
import {
  type ErrorPagesFinder,
  FIND_ERROR_PAGES,
  findErrorPages,
  type Lifecycle,
  noteInnerApps,
  runAll,
} from './wrap.js'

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

interface Mount {
  application: Application
  /** Its gateway function. */
  app: WsgiApp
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
  const onDemand = options.createApp && new OnDemandApps(options.createApp, maxApps, apps)

  const byPath: WsgiApp = (environ, startResponse) => {
    const match = prefixes.match(environ.pathInfo)
    return match ? match.value.app(below(environ, match), startResponse) : fallback(environ, startResponse)
  }
  const byHost: WsgiApp = (environ, startResponse) => {
    const host = requestedHost(environ)
    const app =
      host === undefined ? undefined : (mountOfHost(hosts, host)?.app ?? onDemand?.appFor(host, environ))
    return andThen(app, (found) => (found ?? byPath)(environ, startResponse))
  }
  const find: ErrorPagesFinder = (environ) => {
    const host = requestedHost(environ)
    const named = host === undefined ? undefined : mountOfHost(hosts, host)
    if (named) return findErrorPages(named.application, environ)
    // A request that has been refused must not cause an app to be created, and without that its app is unknown.
    if (onDemand) return undefined
    const match = prefixes.match(environ.pathInfo)
    if (match) return findErrorPages(match.value.application, below(environ, match))
    return defaultApp ? findErrorPages(defaultApp, environ) : undefined
  }
  const dispatch = noteInnerApps(hosts.size > 0 || onDemand ? byHost : byPath, [...apps])
  return Object.assign(dispatch, lifecycleOf([...apps], onDemand), { [FIND_ERROR_PAGES]: find })
}

/** The environ of an app that is mounted at `prefix`. */
function below(environ: Environ, { prefix, rest }: { prefix: string; rest: string }): Environ {
  return { ...environ, scriptName: environ.scriptName + prefix, pathInfo: rest }
}

function readMounts(mounts: Readonly<Record<string, Application>>): {
  prefixes: PrefixTable<Mount>
  hosts: Map<string, Mount>
} {
  if (Symbol.iterator in mounts || typeof mounts === 'function') {
    throw new TypeError("The mounts of dispatcher must be a plain object, such as { '/api': app }.")
  }
  const prefixes = new PrefixTable<Mount>()
  const hosts = new Map<string, Mount>()
  for (const [key, application] of Object.entries(mounts)) {
    const mount = { application, app: toWsgiApp(application) }
    if (key === '' || key.startsWith('/')) {
      prefixes.add(key || '/', mount)
      continue
    }
    const host = hostPattern(key)
    if (hosts.has(host)) throw new TypeError(`The host ${describe(key)} is given twice.`)
    hosts.set(host, mount)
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

function mountOfHost(hosts: ReadonlyMap<string, Mount>, host: string): Mount | undefined {
  let mount = hosts.get(host)
  for (let dot = host.indexOf('.'); mount === undefined && dot !== -1; dot = host.indexOf('.', dot + 1)) {
    mount = hosts.get(`*${host.slice(dot)}`)
  }
  return mount
}

function lifecycleOf(
  apps: readonly Application[],
  onDemand: OnDemandApps | undefined,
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
      await runAll([() => onDemand?.shutdown(deadline), () => stop(apps, deadline)])
    },
  }
}
