import {
  type Application,
  type Connection,
  type ConsoleScope,
  checkOptions,
  type DebuggedOptions,
  debugged,
  type Environ,
  type OptionNames,
  type WsgiApp,
} from '@ampoule/toolkit'
import { CODE_FOLDER } from '../code-folder.js'
import type { RequestContext } from '../context/contexts.js'
import { g, request, session } from '../context/proxies.js'
import { KEEP_CONTEXT, reopen } from '../context/storage.js'
import { type ErrorLog, toError } from '../reporting.js'
import { propagates } from './handling/error-policy.js'

/** The options of `debugApp`. Here `evalex` is `true` by default. */
export type DebugAppOptions = Pick<
  DebuggedOptions,
  'evalex' | 'pin' | 'pinLogging' | 'trustedHosts' | 'maxErrors'
>

const OPTIONS: OptionNames<DebugAppOptions> = {
  evalex: true,
  pin: true,
  pinLogging: true,
  trustedHosts: true,
  maxErrors: true,
}

/** What the debugger needs of an app. */
export interface DebuggedApp extends ErrorLog {
  debug: boolean
  readonly wsgiApp: WsgiApp
  startup(): Promise<void>
  shutdown(deadline?: AbortSignal): Promise<void>
}

type KeepingEnviron = Environ & { [KEEP_CONTEXT]?: (context: RequestContext) => void }

/** `app` inside the debugger, whose console runs in the failed request's context. Outside debug mode, `app` itself. */
export function debugApp(app: DebuggedApp, options: DebugAppOptions = {}): Application {
  checkOptions('debugApp', options, OPTIONS)
  if (!app.debug) return app
  // One exchange has several contexts if the app hands it on to another.
  const contexts = new WeakMap<Connection, RequestContext[]>()

  const wsgiApp: WsgiApp = (environ: KeepingEnviron, startResponse) => {
    const opened: RequestContext[] = []
    contexts.set(environ.connection, opened)
    const keep = (context: RequestContext): void => {
      opened.push(context)
      environ[KEEP_CONTEXT]?.(context)
    }
    const keeping: KeepingEnviron = { ...environ, [KEEP_CONTEXT]: keep }
    return app.wsgiApp(keeping, startResponse)
  }

  const contextOf = (error: unknown, { connection }: Environ): RequestContext | undefined => {
    const opened = contexts.get(connection)
    return opened?.findLast((context) => context.error === error) ?? opened?.at(-1)
  }

  return debugged(
    { wsgiApp, startup: () => app.startup(), shutdown: (deadline) => app.shutdown(deadline) },
    {
      ...options,
      evalex: options.evalex ?? true,
      libraryFolders: [new URL('..', CODE_FOLDER)],
      // The app lets an HTTP exception out as an error only where its config says to trap it.
      trap: (error, environ) =>
        contextOf(error, environ)?.error === error && !environ.connection.signal.aborted,
      onError: (error, environ) => log(app, error, environ, contextOf(error, environ)),
      consoleScope: (error, environ) => scopeOf(app, contextOf(error, environ)),
    },
  )
}

function log(app: DebuggedApp, error: unknown, environ: Environ, context: RequestContext | undefined): void {
  if (context === undefined) {
    const path = environ.scriptName + environ.pathInfo
    app.logException(toError(error), `Unhandled error on ${environ.method} ${path}`)
  } else if (context.error !== error || propagates(context.app)) {
    // Otherwise the app has logged it: it does so for a streamed body when errors don't propagate.
    reopen(context, () => context.app.logException(toError(error)))
  }
}

/** Middleware may fail before the app has opened a context. */
function scopeOf(app: DebuggedApp, context: RequestContext | undefined): ConsoleScope {
  if (context === undefined) return { variables: { app } }
  return {
    variables: { request, g, session, app: context.app },
    run: (evaluate) => reopen(context, evaluate),
  }
}
