import { toWsgiApp } from '../gateway/application.js'
import { andThen, attempt, isThenable, type MaybePromise } from '../gateway/maybe-promise.js'
import type { Application, Environ, WsgiApp } from '../gateway/protocol.js'
import { answerHttpException } from '../wrappers/application.js'
import type { Lifecycle } from './wrap.js'

type Factory = (host: string) => MaybePromise<Application | null | undefined>

/** An app that has been started. It is shut down when no host keeps it and no request is in it. */
interface Running {
  application: Application
  app: WsgiApp
  started: MaybePromise<unknown>
  users: number
}

/** A host whose app is on its way. `requests` get a hold on the app as soon as there is one. */
interface Making {
  requests: Environ[]
  app: MaybePromise<WsgiApp | undefined>
}

/** The apps that a dispatcher has made on demand. Hosts without an app leave nothing behind. */
export class MadeApps {
  readonly #factory: Factory
  readonly #maxApps: number
  /** The dispatcher starts and stops these itself. */
  readonly #mounted: ReadonlySet<Application>
  /** In order of last use. */
  readonly #byHost = new Map<string, Running>()
  /** A factory may give one app to several hosts. */
  readonly #running = new Map<Application, Running>()
  readonly #making = new Map<string, Making>()

  constructor(factory: Factory, maxApps: number, mounted: ReadonlySet<Application>) {
    if (typeof factory !== 'function') throw new TypeError('createApp must be a function of the host.')
    this.#factory = factory
    this.#maxApps = maxApps
    this.#mounted = mounted
  }

  /** The started app of `host`, which stays up until the exchange of `environ` is over. */
  appFor(host: string, environ: Environ): MaybePromise<WsgiApp | undefined> {
    const kept = this.#byHost.get(host)
    if (kept) {
      this.#byHost.delete(host)
      this.#byHost.set(host, kept)
      this.#hold(kept, environ)
      return kept.app
    }
    const making = this.#making.get(host)
    if (making) {
      making.requests.push(environ)
      return making.app
    }
    const requests = [environ]
    const app = attempt(
      () => this.#make(host, requests),
      (error) => answerHttpException(error).wsgiApp,
    )
    if (!isThenable(app)) return app
    const settled = Promise.resolve(app).finally(() => this.#making.delete(host))
    this.#making.set(host, { requests, app: settled })
    return settled
  }

  /** Shuts every app down, those that are still being made too. */
  async shutdown(deadline?: AbortSignal): Promise<void> {
    await Promise.allSettled([...this.#making.values()].map(({ app }) => app))
    this.#byHost.clear()
    const results = await Promise.allSettled(
      [...this.#running.values()].map(async (one) => this.#stop(one, deadline)),
    )
    for (const result of results) if (result.status === 'rejected') throw result.reason
  }

  #make(host: string, requests: readonly Environ[]): MaybePromise<WsgiApp | undefined> {
    return andThen(this.#factory(host), (application) => {
      if (application === undefined || application === null) return undefined
      const running = this.#running.get(application) ?? this.#start(application)
      running.users++
      const started = attempt(
        () => running.started,
        (error) => {
          this.#running.delete(application)
          throw error
        },
      )
      return andThen(started, () => this.#keep(host, running, requests))
    })
  }

  #start(application: Application): Running {
    const app = toWsgiApp(application)
    const started = this.#mounted.has(application) ? undefined : (application as Lifecycle).startup?.()
    const running = { application, app, started, users: 0 }
    this.#running.set(application, running)
    return running
  }

  #keep(host: string, running: Running, requests: readonly Environ[]): WsgiApp {
    for (const environ of requests) this.#hold(running, environ)
    this.#byHost.set(host, running)
    for (const [oldHost, old] of this.#byHost) {
      if (this.#byHost.size <= this.#maxApps) break
      this.#byHost.delete(oldHost)
      // After this exchange, so that its client doesn't wait, and the server logs a failure.
      requests[0]?.connection.onClose(() => this.#release(old))
    }
    return running.app
  }

  #hold(running: Running, environ: Environ): void {
    running.users++
    environ.connection.onClose(() => this.#release(running))
  }

  #release(running: Running): unknown {
    running.users--
    return running.users === 0 ? this.#stop(running) : undefined
  }

  #stop(running: Running, deadline?: AbortSignal): unknown {
    const { application } = running
    if (this.#running.get(application) !== running) return undefined
    this.#running.delete(application)
    return this.#mounted.has(application) ? undefined : (application as Lifecycle).shutdown?.(deadline)
  }
}
