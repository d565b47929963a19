import type { Worker } from 'node:cluster'
import { readFileSync } from 'node:fs'
import type { Socket } from 'node:net'
import { HEARTBEAT_VARIABLE, loadCluster, type Order, type Report, URL_VARIABLE } from './messages.js'

/** What a worker tells the code that hands out connections. */
export interface WorkerEvents {
  /** It can take a connection. */
  free(worker: WorkerProcess): void
  /** It has as many connections as it may, until it is `free` again. */
  full(worker: WorkerProcess): void
  /** This connection never reached it. */
  returned(socket: Socket): void
  /** It has ended, maybe while a connection was on its way to it. */
  ended(worker: WorkerProcess, unclaimed: Socket | undefined): void
}

/** What every worker of a server is started with. */
export interface WorkerSettings {
  url: string
  /** How long after being told to stop it is killed. */
  stopMs: number
  /** How long its event loop may be blocked before it is killed. 0 is for ever. */
  stuckMs: number
}

/** The system drops a socket that is sent to a process with no descriptor to spare, so we ask after a while. */
const CHECK_MS = 1000
/** How long a worker that could not start has to print why, and exit. */
const FAILED_EXIT_MS = 1000
const LONGEST_HEARTBEAT_MS = 1000

/** A worker, as its primary sees it. */
export class WorkerProcess {
  /** Resolves when it serves, and rejects if it ends first. */
  readonly ready: Promise<void>
  /** Resolves, with a phrase that says how, when the process has ended. */
  readonly ended: Promise<string>
  /** Whether it ended with an exit code of 0. */
  endedWell = false
  readonly #worker: Worker
  readonly #events: WorkerEvents
  readonly #settings: WorkerSettings
  #state: 'starting' | 'serving' | 'stopping' | 'ended' = 'starting'
  #handing: { socket: Socket; timer: NodeJS.Timeout } | undefined
  #serial = 0
  #failure: string | undefined
  /** How long it has sent no heartbeat. Unset until the first, and while a debugger may be pausing it. */
  #silentMs: number | undefined
  #wasStuck = false

  /** Forks the current script. */
  constructor(settings: WorkerSettings, events: WorkerEvents) {
    const beatMs = Math.min(Math.ceil(settings.stuckMs / 4), LONGEST_HEARTBEAT_MS)
    const worker = loadCluster().fork({ [URL_VARIABLE]: settings.url, [HEARTBEAT_VARIABLE]: beatMs })
    const watchdog =
      beatMs === 0 ? undefined : setInterval(() => this.#checkHeartbeat(beatMs), beatMs).unref()
    this.#worker = worker
    this.#events = events
    this.#settings = settings
    this.ended = new Promise<string>((resolve) => {
      // Unlike `exit`, `close` comes after the last message.
      worker.process.once('close', (code, signal) => {
        this.endedWell = code === 0 || (this.#state === 'stopping' && signal === 'SIGTERM')
        if (this.#wasStuck)
          resolve(`was blocked for ${settings.stuckMs / 1000} s (workerTimeout), and was killed`)
        else resolve(signal ? `was ended by ${signal}` : `exited with code ${code}`)
      })
      worker.on('error', (error) => {
        if (worker.process.pid === undefined) resolve(`could not be forked (${error.message})`)
      })
    }).finally(() => {
      this.#state = 'ended'
      clearInterval(watchdog)
      events.ended(this, this.#endHanding())
    })
    this.ready = new Promise((resolve, reject) => {
      worker.on('message', (report: Report | null) => {
        if (report?.ampoule === 'ready') resolve()
        if (report) this.#receive(report)
      })
      this.ended.then((how) =>
        reject(new Error(`A worker could not start: ${this.#failure ?? `it ${how}.`}`)),
      )
    })
  }

  get pid(): number | undefined {
    return this.#worker.process.pid
  }

  /** Whether it has started, and has not been told to stop. */
  get isServing(): boolean {
    return this.#state === 'serving' && this.#worker.isConnected()
  }

  /** Hands over a connection. Our end stays open until the worker has it, so that a crash doesn't lose it. */
  hand(socket: Socket): void {
    const serial = ++this.#serial
    const timer = setTimeout(() => this.#send({ ampoule: 'check', serial }), CHECK_MS)
    this.#handing = { socket, timer }
    this.#send({ ampoule: 'connection' }, socket)
  }

  /** Lets it finish its requests and shut down. */
  stop(): Promise<string> {
    if (this.#state === 'stopping' || this.#state === 'ended') return this.ended
    if (this.#state === 'starting') this.#worker.process.kill('SIGTERM')
    else this.#send({ ampoule: 'stop' })
    this.#state = 'stopping'
    const timer = setTimeout(() => this.kill(), this.#settings.stopMs)
    return this.ended.finally(() => clearTimeout(timer))
  }

  kill(): void {
    this.#worker.process.kill('SIGKILL')
  }

  /** Counts our own ticks and not the clock, so that time in which the whole machine stood still doesn't count. */
  #checkHeartbeat(beatMs: number): void {
    if (this.#silentMs === undefined || this.#state !== 'serving') return
    this.#silentMs += beatMs
    // Up to two intervals pass between a healthy worker's heartbeat and the tick that follows the next.
    if (this.#silentMs < this.#settings.stuckMs + 2 * beatMs) return
    this.#silentMs = 0
    if (isSuspended(this.pid)) return
    this.#wasStuck = true
    this.kill()
  }

  #receive(report: Report): void {
    switch (report.ampoule) {
      case 'ready':
        if (this.#state === 'starting') this.#state = 'serving'
        else this.#send({ ampoule: 'stop' })
        break
      case 'taken':
        this.#endHanding()?.destroy()
        if (!report.full) break
        this.#events.full(this)
        return
      case 'room':
        break
      case 'alive':
        this.#silentMs = report.isDebugged ? undefined : 0
        return
      case 'checked':
        if (this.#handing === undefined || report.serial !== this.#serial) return
        this.#events.returned(this.#endHanding() as Socket)
        break
      case 'leaving':
        if (this.#state === 'stopping') this.#send({ ampoule: 'stop' })
        else this.stop()
        return
      case 'failed':
        this.#failure = report.reason
        setTimeout(() => this.stop(), FAILED_EXIT_MS).unref()
        return
      default:
        return
    }
    if (this.isServing) this.#events.free(this)
  }

  #endHanding(): Socket | undefined {
    const handing = this.#handing
    this.#handing = undefined
    clearTimeout(handing?.timer)
    return handing?.socket
  }

  #send(order: Order, socket?: Socket): void {
    // Sending fails only when the worker has gone, which `ended` tells.
    this.#worker.send(order, socket, { keepOpen: true }, () => {})
  }
}

/** Whether a signal or a native debugger has stopped the process. Only Linux tells. */
function isSuspended(pid: number | undefined): boolean {
  try {
    return /^State:\s+[Tt]/m.test(readFileSync(`/proc/${pid}/status`, 'latin1'))
  } catch {
    return false
  }
}
