import { createServer } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { type Address, dropLogger, listen } from '../address.js'
import { longestCloseMs, type RunningServer } from '../app-server.js'
import { handleSignals } from '../signals.js'
import { Balancer } from './balancer.js'
import { loadCluster } from './messages.js'
import { Pool } from './pool.js'
import { WorkerProcess } from './worker-process.js'

/** What a primary needs of the options of `serve`. */
export interface PrimarySettings {
  workers: number
  address: Address
  scheme: string
  signals: boolean
  deadlineMs: number
  /** How long a worker's event loop may be blocked. 0 is for ever. */
  stuckMs: number
  maxConnections: number
}

/** How long a worker may take to exit, beyond its own deadlines, before it is killed. */
const EXIT_MARGIN_MS = 2000
const HAND_OVER_POLLS = 100

/** Listens, and hands each connection to a worker. The address stays open while workers come and go. */
export async function servePrimary(settings: PrimarySettings): Promise<RunningServer> {
  if (Object.keys(loadCluster().workers ?? {}).length > 0) {
    throw new Error('This process has workers already. Only one server in a script can have them.')
  }
  const balancer = new Balancer(dropLogger(settings.maxConnections))
  const listener = createServer({ pauseOnConnect: true, noDelay: true }, (socket) => balancer.add(socket))
  const url = await listen(listener, settings.address, settings.scheme)
  const stopMs = longestCloseMs(settings.deadlineMs) + EXIT_MARGIN_MS
  const pool = new Pool(
    settings.workers,
    () => new WorkerProcess({ url, stopMs, stuckMs: settings.stuckMs }, balancer),
  )

  const killWorkers = (): void => pool.kill()
  const shutDown = async (): Promise<void> => {
    listener.close()
    // Connections that have been accepted are owed an answer.
    for (let polls = 0; polls < HAND_OVER_POLLS && balancer.hasWaiting && pool.isServing; polls++)
      await sleep(10)
    balancer.close()
    const failures = await pool.stop()
    process.off('exit', killWorkers)
    if (failures.length > 0) throw new Error(failures.join(' '))
  }
  let closing: Promise<void> | undefined
  const close = (): Promise<void> => (closing ??= shutDown())
  process.on('exit', killWorkers)
  const release = settings.signals ? handleSignals(close, () => pool.restart()) : undefined

  try {
    await pool.start()
  } catch (error) {
    // A signal has stopped the workers as they started, and is about to end the process.
    if (closing) await new Promise(() => {})
    await close()
      .catch(() => {})
      .finally(release)
    throw error
  }
  return { url, isWorker: false, close: () => close().finally(release) }
}
