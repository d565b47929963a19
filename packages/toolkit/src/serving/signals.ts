import type { EventEmitter } from 'node:events'
import { constants } from 'node:os'
import { setImmediate as nextTurn } from 'node:timers/promises'

/**
 * On SIGTERM or SIGINT, runs `close` and exits; on a second signal, exits at once. SIGHUP runs `restart`, if given.
 * Returns the function that stops listening for them.
 */
export function handleSignals(close: () => Promise<void>, restart?: () => void): () => void {
  let isClosing = false
  const stop = (signal: NodeJS.Signals): void => {
    if (isClosing) process.exit(128 + constants.signals[signal])
    isClosing = true
    exitAfter(close())
  }
  process.on('SIGTERM', stop).on('SIGINT', stop)
  if (restart) process.on('SIGHUP', restart)
  return () => {
    process.off('SIGTERM', stop).off('SIGINT', stop)
    if (restart) process.off('SIGHUP', restart)
  }
}

/** Each server that is closing listens for this event on the process, so that the last one knows that it is last. */
const CLOSING = Symbol.for('ampoule.closing')

/** Ends the process once `closing` has settled, whatever timers the app has left: with 0, or with 1 if it failed. */
export async function exitAfter(closing: Promise<void>): Promise<void> {
  const events: EventEmitter = process
  let code = 0
  const noteFailure = (): void => {
    code = 1
  }
  events.on(CLOSING, noteFailure)
  try {
    await closing
  } catch (error) {
    console.error('Shutting down failed\n', error)
    events.emit(CLOSING)
  }
  // Whoever else awaits `closing` gets to go on first.
  await nextTurn()
  if (events.off(CLOSING, noteFailure).listenerCount(CLOSING) === 0) process.exit(code)
}
