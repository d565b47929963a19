// The app's side of the reloader.
import { subscribe } from 'node:diagnostics_channel'
import Module from 'node:module'
import { Worker } from 'node:worker_threads'
import { type Application, type RunningServer, type ServeOptions, serve, toWsgiApp } from '@ampoule/toolkit'
import { withLifespanOf } from '../../app/lifespan.js'
import { printAddress } from '../../app/run.js'
import { CONFIG_FILE_CHANNEL } from '../../config/config.js'
import { exitWhenFlushed } from '../exit.js'
import { UsageError } from '../failure.js'
import { prepareToImport } from '../loading/import-file.js'
import { type ReloaderSettings, reportFile } from './file-reports.js'

/** What the two processes say to each other. The reloader holds the port until the app is ready for it. */
export type Message =
  | 'ampoule:start'
  | 'ampoule:want-port'
  | 'ampoule:port-free'
  | 'ampoule:listening'
  | 'ampoule:no-app'
  | 'ampoule:stop'

/** How many seconds requests in flight may delay a restart. */
const SHUTDOWN_TIMEOUT = 0.2

/** This process, as one that a reloader has started. It ends when the reloader says so, or dies. */
export class ReloaderChild {
  readonly #settings: ReloaderSettings
  #server: RunningServer | undefined

  constructor(settings: ReloaderSettings) {
    this.#settings = settings
  }

  /** Does all that doesn't depend on the app's files, which is most of a start, then waits for its turn. */
  async standBy(): Promise<void> {
    const stop = (): void => void Promise.resolve(this.#server?.close()).finally(() => exitWhenFlushed(0))
    process.on('disconnect', stop).on('SIGINT', stop).on('SIGTERM', stop)
    if (!process.connected) stop()
    void waitForMessage('ampoule:stop').then(stop)
    const turn = waitForMessage('ampoule:start')
    startWatchdog(this.#settings.parent)
    await prepareToImport(this.#settings.appFile)
    reportOtherFiles()
    await turn
  }

  /** Serves what `load` gives, on the reloader's port. */
  async serve(load: () => Promise<Application>, options: ServeOptions): Promise<void> {
    const { port, pin } = this.#settings
    process.env.AMPOULE_DEBUG_PIN ||= pin
    const application = await load().catch((error) => {
      if (error instanceof UsageError) sendToReloader('ampoule:no-app')
      throw error
    })
    const served = withLifespanOf(application, toWsgiApp(application))
    const startup = async (): Promise<void> => {
      await served.startup()
      sendToReloader('ampoule:want-port')
      await waitForMessage('ampoule:port-free')
    }
    this.#server = await serve(
      { ...served, startup },
      { ...options, port, shutdownTimeout: SHUTDOWN_TIMEOUT },
    )
    sendToReloader('ampoule:listening')
    printAddress(this.#server)
  }
}

function sendToReloader(message: Message): void {
  process.send?.(message, undefined, undefined, () => {})
}

function waitForMessage(expected: Message): Promise<void> {
  return new Promise((resolve) => process.on('message', (message) => message === expected && resolve()))
}

/** The module hooks see only `import`. This adds what is required, and config files. */
function reportOtherFiles(): void {
  subscribe(CONFIG_FILE_CHANNEL, (file) => reportFile(String(file)))
  const prototype = Module.prototype as unknown as { load(file: string, ...rest: unknown[]): unknown }
  const { load } = prototype
  prototype.load = function (file, ...rest) {
    reportFile(file)
    return load.call(this, file, ...rest)
  }
}

/** An app that is stuck in a loop can't notice that the reloader was killed, so a thread watches for that. */
function startWatchdog(parent: number): void {
  const watch = `setInterval(() => {
    if (process.ppid !== ${parent}) setTimeout(() => process.kill(process.pid, 'SIGKILL'), 1000)
  }, 200)`
  new Worker(watch, { eval: true, execArgv: [], env: {} }).unref()
}
