import type { ErrorHandlers } from './error-handlers.js'
import type { Guard } from './guards.js'
import type { Hooks } from './hooks.js'

type HookKind =
  'urlValuePreprocessors' | 'before' | 'after' | 'teardown' | 'urlDefaults' | 'contextProcessors'

/** Every hook that applies to a route, each kind in the order that it runs. */
type Pipeline = Pick<Hooks, HookKind> & { errorHandlers: ErrorHandlers[] }

/** One registration of a blueprint on an app or, at the root, the app itself. */
export class Mount {
  /** The blueprint's dotted name. The app has none. */
  readonly name: string | undefined
  /** That name, then those of the mounts around it. */
  readonly names: readonly string[]
  /** The guards of the outermost blueprint first, and this one's last. */
  readonly guards: readonly Guard[]
  /** The app's hooks first, and this mount's own last. */
  readonly #chain: readonly Hooks[]
  #resolved: Pipeline | undefined

  constructor(hooks: Hooks, name?: string, parent?: Mount, guards: readonly Guard[] = []) {
    this.guards = [...(parent?.guards ?? []), ...guards]
    this.name = name
    this.names = Object.freeze(name === undefined ? [] : [name, ...(parent?.names ?? [])])
    this.#chain = [...(parent ? parent.#chain : []), hooks]
  }

  get pipeline(): Pipeline {
    return this.#resolved ?? this.#resolve()
  }

  /** Set-up is over: the hooks are gathered now, once, so that a request need not. */
  seal(): void {
    this.#resolved = this.#resolve()
  }

  #resolve(): Pipeline {
    const chain = this.#chain
    return {
      urlValuePreprocessors: chain.flatMap((hooks) => hooks.urlValuePreprocessors),
      before: chain.flatMap((hooks) => hooks.before),
      after: chain.flatMap((hooks) => hooks.after).reverse(),
      teardown: chain.flatMap((hooks) => hooks.teardown).reverse(),
      urlDefaults: chain.flatMap((hooks) => hooks.urlDefaults),
      contextProcessors: chain.flatMap((hooks) => hooks.contextProcessors),
      errorHandlers: chain
        .map((hooks) => hooks.errorHandlers)
        .filter((handlers) => !handlers.isEmpty)
        .reverse(),
    }
  }
}
