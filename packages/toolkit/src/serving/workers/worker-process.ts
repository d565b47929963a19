import type { Worker } from 'node:cluster'
import type { Socket } from 'node:net'
import { loadCluster, type Order, type Report, URL_VARIABLE } from './messages.js'

/** What a worker's owner hears of it. */
export interface WorkerEvents {
  /** It can take a connection. */
  free(worker: WorkerProcess): void
  /** It ended before it took this connection. */
  returned(socket: Socket): void
}

/** The system drops a socket that is sent to a process with no descriptor to spare, so we ask after a while. */
const CHECK_MS = 1000
/** How long a worker that could not start has to print why, and exit. */
const LAST_WORDS_MS = 1000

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
  readonly #patienceMs: number
  #state: 'starting' | 'serving' | 'stopping' | 'ended' = 'starting'
  #handing: { socket: Socket; timer: NodeJS.Timeout } | undefined
  #serial = 0
  #failure: string | undefined

  /** Forks the current script. Once told to stop, it is killed after `patienceMs`. */
  constructor(url: string, patienceMs: number, events: WorkerEvents) {
    const worker = loadCluster().fork({ [URL_VARIABLE]: url })
    this.#worker = worker
    this.#events = events
    this.#patienceMs = patienceMs
    this.ended = new Promise<string>((resolve) => {
      // Unlike `exit`, `close` comes after the last message.
      worker.process.once('close', (code, signal) => {
        this.endedWell = code === 0 || (this.#state === 'stopping' && signal === 'SIGTERM')
        resolve(signal ? `was ended by ${signal}` : `exited with code ${code}`)
      })
      worker.on('error', (error) => {
        if (worker.process.pid === undefined) resolve(`could not be forked (${error.message})`)
      })
    }).finally(() => {
      this.#state = 'ended'
      const socket = this.#endHanding()
      if (socket) events.returned(socket)
    })
    this.ready = new Promise((resolve, reject) => {
      worker.on('message', (report: Report | null) => {
        if (report?.ampoule === 'ready') resolve()
        if (report) this.#hear(report)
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
    const timer = setTimeout(() => this.kill(), this.#patienceMs)
    return this.ended.finally(() => clearTimeout(timer))
  }

  kill(): void {
    this.#worker.process.kill('SIGKILL')
  }

  #hear(report: Report): void {
    switch (report.ampoule) {
      case 'ready':
        if (this.#state === 'starting') this.#state = 'serving'
        else this.#send({ ampoule: 'stop' })
        break
      case 'taken':
        this.#endHanding()?.destroy()
        break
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
        setTimeout(() => this.stop(), LAST_WORDS_MS).unref()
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
