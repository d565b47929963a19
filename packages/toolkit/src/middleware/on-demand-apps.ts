import { toWsgiApp } from '../gateway/application.js'
import { andThen, attempt, isThenable, type MaybePromise } from '../gateway/maybe-promise.js'
import type { Application, Environ, WsgiApp } from '../gateway/protocol.js'
import { answerHttpException } from '../wrappers/application.js'
import type { Lifecycle } from './wrap.js'

type Factory = (host: string) => MaybePromise<Application | null | undefined>

/** An app that has been started. It is shut down when its `references`, from cached hosts and from requests, reach 0. */
interface StartedApp {
  application: Application
  app: WsgiApp
  started: MaybePromise<unknown>
  references: number
}

/** An app that is being created or started, and the requests that wait for it. Each will count as a reference. */
interface PendingApp {
  requests: Environ[]
  app: MaybePromise<WsgiApp | undefined>
}

/** The apps that a dispatcher creates for each host: a cache that drops the least recently used, and stores no misses. */
export class OnDemandApps {
  readonly #factory: Factory
  readonly #maxApps: number
  /** The apps that are also mounted by name. The dispatcher starts and stops those itself. */
  readonly #mounted: ReadonlySet<Application>
  /** In order of last use. */
  readonly #byHost = new Map<string, StartedApp>()
  /** A factory may give one app to several hosts. */
  readonly #running = new Map<Application, StartedApp>()
  readonly #pending = new Map<string, PendingApp>()

  constructor(factory: Factory, maxApps: number, mounted: ReadonlySet<Application>) {
    if (typeof factory !== 'function') throw new TypeError('createApp must be a function of the host.')
    this.#factory = factory
    this.#maxApps = maxApps
    this.#mounted = mounted
  }

  /** The started app of `host`, which stays up until the exchange of `environ` is over. */
  appFor(host: string, environ: Environ): MaybePromise<WsgiApp | undefined> {
    const cached = this.#byHost.get(host)
    if (cached) {
      this.#byHost.delete(host)
      this.#byHost.set(host, cached)
      this.#retain(cached, environ)
      return cached.app
    }
    const pending = this.#pending.get(host)
    if (pending) {
      pending.requests.push(environ)
      return pending.app
    }
    const requests = [environ]
    const app = attempt(
      () => this.#create(host, requests),
      (error) => answerHttpException(error).wsgiApp,
    )
    if (!isThenable(app)) return app
    const settled = Promise.resolve(app).finally(() => this.#pending.delete(host))
    this.#pending.set(host, { requests, app: settled })
    return settled
  }

  /** Shuts every app down, those that are still being made too. */
  async shutdown(deadline?: AbortSignal): Promise<void> {
    await Promise.allSettled([...this.#pending.values()].map(({ app }) => app))
    this.#byHost.clear()
    const results = await Promise.allSettled(
      [...this.#running.values()].map(async (one) => this.#stop(one, deadline)),
    )
    for (const result of results) if (result.status === 'rejected') throw result.reason
  }

  #create(host: string, requests: readonly Environ[]): MaybePromise<WsgiApp | undefined> {
    return andThen(this.#factory(host), (application) => {
      if (application === undefined || application === null) return undefined
      const running = this.#running.get(application) ?? this.#start(application)
      running.references++
      const started = attempt(
        () => running.started,
        (error) => {
          this.#running.delete(application)
          throw error
        },
      )
      return andThen(started, () => this.#cache(host, running, requests))
    })
  }

  #start(application: Application): StartedApp {
    const app = toWsgiApp(application)
    const started = this.#mounted.has(application) ? undefined : (application as Lifecycle).startup?.()
    const running = { application, app, started, references: 0 }
    this.#running.set(application, running)
    return running
  }

  #cache(host: string, running: StartedApp, requests: readonly Environ[]): WsgiApp {
    for (const environ of requests) this.#retain(running, environ)
    this.#byHost.set(host, running)
    for (const [oldHost, old] of this.#byHost) {
      if (this.#byHost.size <= this.#maxApps) break
      this.#byHost.delete(oldHost)
      // After this exchange, so that its client doesn't wait, and the server logs a failure.
      requests[0]?.connection.onClose(() => this.#release(old))
    }
    return running.app
  }

  #retain(running: StartedApp, environ: Environ): void {
    running.references++
    environ.connection.onClose(() => this.#release(running))
  }

  #release(running: StartedApp): unknown {
    running.references--
    return running.references === 0 ? this.#stop(running) : undefined
  }

  #stop(running: StartedApp, deadline?: AbortSignal): unknown {
    const { application } = running
    if (this.#running.get(application) !== running) return undefined
    this.#running.delete(application)
    return this.#mounted.has(application) ? undefined : (application as Lifecycle).shutdown?.(deadline)
  }
}
