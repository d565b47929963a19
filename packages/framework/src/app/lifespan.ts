// An app's life in a server: its start-up and shutdown hooks, and logging a crash between the two.
import type { EventEmitter } from 'node:events'
import type { Application, WsgiApp } from '@ampoule/toolkit'
import type { Logger } from 'pino'
import { currentContext } from '../context/storage.js'
import { logSafely, report, toError } from '../reporting.js'

type Hook = () => unknown
/** An application in its object form. */
type Served = Required<Exclude<Application, WsgiApp>>
type Lifespan = Partial<Served>

/** What starting and stopping need of an app. */
interface HostedApp {
  readonly hooks: { readonly startup: readonly Hook[]; readonly shutdown: readonly Hook[] }
  readonly wsgiApp: WsgiApp
  readonly logger: Logger
  appContext(work: () => Promise<unknown>): unknown
  logException(error: Error, message?: string): void
}

const MAX_SOURCE_LENGTH = 80

/** The apps that have started and not yet shut down. One listener on the process serves them all. */
const running = new Set<HostedApp>()

/** Runs the app's own start-up hooks, then those of the apps that its `wsgiApp` dispatches to. */
export async function startUp(app: HostedApp): Promise<void> {
  for (const hook of app.hooks.startup) await app.appContext(async () => hook())
  await (app.wsgiApp as Lifespan).startup?.()
  if (running.size === 0) process.on('uncaughtExceptionMonitor', logCrash)
  running.add(app)
}

/** Whether `startUp` has run for `app`, and `shutDown` has not since. */
export function isRunning(app: object): boolean {
  return running.has(app as HostedApp)
}

/** The reverse of `startUp`. A hook that fails, or is still running at `deadline`, is logged, and the rest still run. */
export async function shutDown(app: HostedApp, deadline?: AbortSignal): Promise<void> {
  const failed = (error: unknown): void => report(app, error, 'A shutdown hook failed')
  try {
    await (app.wsgiApp as Lifespan).shutdown?.(deadline)
  } catch (error) {
    failed(error)
  }
  for (const [index, hook] of [...app.hooks.shutdown.entries()].reverse()) {
    const ending = (async () => app.appContext(async () => hook()))().catch(failed)
    if (await endsBefore(ending, deadline)) continue
    const message = `The onShutdown hook ${describeHook(hook, index)} did not end in time`
    logSafely(message, () => app.logger.error(message))
  }
  if (running.delete(app) && running.size === 0) process.off('uncaughtExceptionMonitor', logCrash)
}

/** `wsgiApp`, with the `startup` and `shutdown` of the application that it wraps. */
export function withLifespanOf(application: Application, wsgiApp: WsgiApp): Served {
  const inner = application as Lifespan
  return { wsgiApp, startup: () => inner.startup?.(), shutdown: (deadline) => inner.shutdown?.(deadline) }
}

/** Whether `work` ends before `deadline` aborts. Once that has happened, the server limits the wait. */
function endsBefore(work: Promise<unknown>, deadline: AbortSignal | undefined): Promise<boolean> {
  return new Promise((resolve) => {
    const giveUp = (): void => resolve(false)
    deadline?.addEventListener('abort', giveUp)
    work.then(() => {
      deadline?.removeEventListener('abort', giveUp)
      resolve(true)
    })
  })
}

/** A hook's name, or for one that has none, its place among the hooks and the start of its code. */
function describeHook(hook: Hook, index: number): string {
  if (hook.name) return hook.name
  const source = String(hook).replace(/\s+/g, ' ')
  return `number ${index + 1}, \`${source.slice(0, MAX_SOURCE_LENGTH)}${source.length > MAX_SOURCE_LENGTH ? '...' : ''}\`,`
}

/** Logs the error that is about to end the process. It only watches: Node still prints the error and exits with 1. */
function logCrash(thrown: unknown, origin: string): void {
  const isHandled = (process as EventEmitter).listenerCount('uncaughtException') > 0
  if (isHandled || process.hasUncaughtExceptionCaptureCallback()) return
  const context = currentContext()
  const environ = context?.request?.environ
  const where = environ && { method: environ.method, path: environ.scriptName + environ.pathInfo }
  const kind = origin === 'unhandledRejection' ? 'An unhandled rejection' : 'An uncaught exception'
  // Outside any request, it is the outermost app's, which is the last to finish starting.
  const app = context?.app ?? [...running].at(-1)
  logSafely(thrown, () =>
    app?.logger.fatal({ err: toError(thrown), ...where }, `${kind} is ending the process`),
  )
}
