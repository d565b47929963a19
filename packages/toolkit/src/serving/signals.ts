import { constants } from 'node:os'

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

/** Ends the process once `closing` has settled, whatever timers the app has left: with 0, or with 1 if it failed. */
export function exitAfter(closing: Promise<void>): void {
  closing.then(
    () => setImmediate(() => process.exit(0)),
    (error) => {
      console.error('Shutting down failed\n', error)
      process.exit(1)
    },
  )
}
