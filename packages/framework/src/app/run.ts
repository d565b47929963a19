import { type RunningServer, type ServeOptions, serve } from '@ampoule/toolkit'
import type { Ampoule } from './ampoule.js'

/** The options of `app.run`. */
export interface RunOptions extends ServeOptions {
  /** Sets debug mode. */
  debug?: boolean
}

/** What `app.run` does. */
export async function runApp(app: Ampoule, { debug, ...options }: RunOptions): Promise<RunningServer> {
  if (debug !== undefined) app.debug = debug
  const server = await serve(app, options)
  console.log(`Running on ${server.url}`)
  return server
}
