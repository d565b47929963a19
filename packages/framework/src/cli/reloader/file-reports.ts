// How the app's process tells the reloader which files it reads: a line of JSON each, on a pipe of its own. The
// write is synchronous and works from any thread, so nothing is lost when the app crashes.
import { writeSync } from 'node:fs'

/** A file, and the time just before it was read. */
export type FileReport = [file: string, readAt: number]

/** What the reloader tells the app's process as it starts it. */
export interface ReloaderSettings {
  parent: number
  appFile: string
  port: number
  pin: string
}

/** The environment variable that holds the settings, as JSON. */
export const SETTINGS_VARIABLE = 'AMPOULE_RELOADER_SETTINGS'

/** The file descriptor of the pipe. */
export const REPORTS_FD = 4

/** Holds the id of the watched process: its threads match it, and the processes that the app starts don't. */
const WATCHED_VARIABLE = 'AMPOULE_WATCHED_PID'

/** The settings, if a reloader started this process. They are removed from the environment, so a second call gives none. */
export function takeReloaderSettings(): ReloaderSettings | undefined {
  const text = process.env[SETTINGS_VARIABLE]
  if (!text) return undefined
  delete process.env[SETTINGS_VARIABLE]
  process.env[WATCHED_VARIABLE] = String(process.pid)
  return JSON.parse(text)
}

/** Whether a reloader started this process. */
export function isWatched(): boolean {
  return process.env[WATCHED_VARIABLE] === String(process.pid)
}

/** Asks the reloader, if there is one, to restart when `file` changes. */
export function reportFile(file: string): void {
  if (!isWatched()) return
  try {
    writeSync(REPORTS_FD, `${JSON.stringify([file, Date.now()] satisfies FileReport)}\n`)
  } catch {
    // The reloader has gone, and this process is about to follow it.
  }
}
