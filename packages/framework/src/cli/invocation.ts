import type { GlobalOptions } from './global-options.js'
import { type AppLocation, findApp } from './loading/find-app.js'
import type { ReloaderChild } from './reloader/child.js'

/** How a command ends: with an exit code, or with a server that keeps the process going. */
export type Outcome = number | 'serving'

/** One use of the `ampoule` command. */
export interface Invocation {
  readonly options: GlobalOptions
  /** The arguments, without the global options. */
  readonly args: readonly string[]
  /** The environment before any env file was loaded, for processes that load them afresh. */
  readonly realEnv: NodeJS.ProcessEnv
  /** Present in a process that the reloader has started. */
  readonly reloaderChild: ReloaderChild | undefined
  outcome: Outcome
}

/** Finds the app that `--app` or AMPOULE_APP names, or else the usual file. */
export function locateApp({ options }: Invocation): AppLocation {
  return findApp(options.app ?? process.env.AMPOULE_APP)
}
