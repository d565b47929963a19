import { type Application, type RunningServer, type ServeOptions, serve } from '@ampoule/toolkit'
import { type DebuggedApp, debugApp } from './debugging.js'

/** The options of `app.run`: those of `serve`, but `signals` is on by default. */
export interface RunOptions extends ServeOptions {
  /** Sets debug mode, in which errors are shown in the debugger. */
  debug?: boolean
}

/** The environment variable that is set while the `ampoule` command loads an app. */
export const LOADING_VARIABLE = 'AMPOULE_LOADING_PID'

/** What `app.run` does. */
export async function runApp(app: DebuggedApp, { debug, ...options }: RunOptions): Promise<RunningServer> {
  if (process.env[LOADING_VARIABLE] === String(process.pid)) {
    console.error('app.run() is ignored, since the ampoule command loaded this app.')
    return { url: '', isWorker: false, close: async () => {} }
  }
  const server = await serve(forDevelopment(app, debug), { ...options, signals: options.signals ?? true })
  printAddress(server)
  return server
}

/** Sets debug mode if `debug` is given, and gives what to serve: in debug mode, the app inside the debugger. */
export function forDevelopment(app: DebuggedApp, debug: boolean | undefined): Application {
  if (debug !== undefined) app.debug = debug
  return app.debug ? debugApp(app) : app
}

/** Prints a server's address, once however many workers it has. */
export function printAddress(server: RunningServer): void {
  if (!server.isWorker) console.log(`Running on ${server.url}`)
}
