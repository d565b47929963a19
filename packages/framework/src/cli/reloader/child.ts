// The app's side of the reloader.
import { subscribe } from 'node:diagnostics_channel'
import Module from 'node:module'
import { Worker } from 'node:worker_threads'
import { type Application, type RunningServer, type ServeOptions, serve, toWsgiApp } from '@ampoule/toolkit'
import { announce } from '../../app/run.js'
import { CONFIG_FILE_CHANNEL } from '../../config/config.js'
import { exitWhenFlushed } from '../exit.js'
import { UsageError } from '../failure.js'
import { withLifespanOf } from '../lifespan.js'
import { type Briefing, readBriefing, reportFile } from './file-reports.js'

/** What the two processes say to each other. The reloader holds the port until the app is ready for it. */
export type Message =
  'ampoule:want-port' | 'ampoule:port-free' | 'ampoule:listening' | 'ampoule:no-app' | 'ampoule:stop'

/** How many seconds requests in flight may delay a restart. */
const SHUTDOWN_TIMEOUT = 0.2

/** Serves what `load` gives, on the reloader's port, until the reloader says stop or dies. */
export async function serveUnderReloader(
  load: () => Promise<Application>,
  options: ServeOptions,
): Promise<void> {
  const { parent, port, pin } = readBriefing() as Briefing
  let server: RunningServer | undefined
  const stop = (): void => void Promise.resolve(server?.close()).finally(() => exitWhenFlushed(0))
  process.on('disconnect', stop).on('SIGINT', stop).on('SIGTERM', stop)
  void heard('ampoule:stop').then(stop)
  process.env.AMPOULE_DEBUG_PIN ||= pin
  startWatchdog(parent)
  reportOtherFiles()

  const application = await load().catch((error) => {
    if (error instanceof UsageError) say('ampoule:no-app')
    throw error
  })
  const served = withLifespanOf(application, toWsgiApp(application))
  const startup = async (): Promise<void> => {
    await served.startup()
    say('ampoule:want-port')
    await heard('ampoule:port-free')
  }
  server = await serve({ ...served, startup }, { ...options, port, shutdownTimeout: SHUTDOWN_TIMEOUT })
  say('ampoule:listening')
  announce(server)
}

function say(message: Message): void {
  process.send?.(message, undefined, undefined, () => {})
}

function heard(expected: Message): Promise<void> {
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
