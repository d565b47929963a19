// V8's inspector, which the profiler and the debugger's console use within the process.
import type { Session } from 'node:inspector'

/** Connects to the inspector of this thread, for `feature`. It opens no port. */
export function connectInspector(feature: string): Session {
  try {
    const session = new (process.getBuiltinModule('node:inspector').Session)()
    session.connect()
    return session
  } catch (cause) {
    throw lacksInspector(feature, cause)
  }
}

/** The error for a runtime that has no inspector, or only a part of Node's, as Bun and Deno have. */
export function lacksInspector(feature: string, cause?: unknown): Error {
  const message = `${feature} needs Node's inspector, which this runtime lacks in whole or in part. Run the app on Node to use it.`
  return new Error(message, { cause })
}
