import type { WorkerProcess } from './worker-process.js'

const FIRST_DELAY_MS = 100
const LONGEST_BACK_OFF_MS = 10_000
/** A worker that lasts this long resets the back-off. */
const STEADY_MS = 10_000
/** How long a restart waits for a new worker, before it gives up and keeps the old one. */
const RESTART_PATIENCE_MS = 120_000

/** A place in the pool, which one worker after another fills. */
interface Slot {
  worker?: WorkerProcess
  delayMs: number
  timer?: NodeJS.Timeout
}

/** Keeps a number of workers running. */
export class Pool {
  readonly #fork: () => WorkerProcess
  readonly #slots: Slot[]
  /** Every process that has not ended, those starting and stopping included. */
  readonly #alive = new Set<WorkerProcess>()
  #state: 'starting' | 'running' | 'stopped' = 'starting'
  #restarting: Promise<unknown> = Promise.resolve()
  #restartIsDue = false

  constructor(size: number, fork: () => WorkerProcess) {
    this.#fork = fork
    this.#slots = Array.from({ length: size }, () => ({ delayMs: FIRST_DELAY_MS }))
  }

  /** Whether any worker can take connections. */
  get isServing(): boolean {
    return [...this.#alive].some((worker) => worker.isServing)
  }

  /** Resolves once every worker serves, and rejects if one can't start. */
  async start(): Promise<void> {
    const starting = Promise.all(this.#slots.map((slot) => this.#fill(slot, this.#spawn()).ready))
    this.#restarting = starting.catch(() => {})
    await starting
    if (this.#state === 'starting') this.#state = 'running'
  }

  /** Replaces the workers one at a time, each once its successor serves. Calls during a restart add one more. */
  restart(): void {
    if (this.#restartIsDue) return
    this.#restartIsDue = true
    this.#restarting = this.#restarting
      .then(() => this.#roll())
      .catch((error: Error) => {
        if (this.#state === 'stopped') return
        console.error(`The restart was given up, and the old workers go on serving. ${error.message}`)
      })
  }

  /** Stops every worker, and gives a sentence for each that did not end well. */
  async stop(): Promise<string[]> {
    this.#state = 'stopped'
    for (const slot of this.#slots) clearTimeout(slot.timer)
    const workers = [...this.#alive]
    const endings = await Promise.all(workers.map((worker) => worker.stop()))
    return workers.flatMap((worker, n) => (worker.endedWell ? [] : `Worker ${worker.pid} ${endings[n]}.`))
  }

  kill(): void {
    for (const worker of this.#alive) worker.kill()
  }

  async #roll(): Promise<void> {
    this.#restartIsDue = false
    for (const slot of this.#slots) {
      if (this.#state === 'stopped') return
      const successor = this.#spawn()
      const timer = setTimeout(() => successor.kill(), RESTART_PATIENCE_MS)
      await successor.ready.finally(() => clearTimeout(timer))
      const old = slot.worker
      this.#fill(slot, successor)
      old?.stop()
    }
  }

  #spawn(): WorkerProcess {
    const worker = this.#fork()
    this.#alive.add(worker)
    worker.ended.then(() => this.#alive.delete(worker))
    worker.ready.catch(() => {})
    return worker
  }

  #fill(slot: Slot, worker: WorkerProcess): WorkerProcess {
    const startedAt = performance.now()
    clearTimeout(slot.timer)
    slot.worker = worker
    worker.ended.then(async (how) => {
      // While the pool is starting, a worker that never served fails the start.
      if (this.#state === 'starting') await this.#restarting
      if (slot.worker !== worker || this.#state !== 'running') return
      if (performance.now() - startedAt >= STEADY_MS) slot.delayMs = FIRST_DELAY_MS
      if (!worker.endedWell)
        console.error(`Worker ${worker.pid} ${how}. Another starts in ${slot.delayMs / 1000} s.`)
      slot.timer = setTimeout(() => this.#fill(slot, this.#spawn()), slot.delayMs)
      slot.delayMs = Math.min(slot.delayMs * 2, LONGEST_BACK_OFF_MS)
    })
    return worker
  }
}
