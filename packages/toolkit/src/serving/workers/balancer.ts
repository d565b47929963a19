import type { Socket } from 'node:net'
import type { WorkerEvents, WorkerProcess } from './worker-process.js'

/** Connections past this many are dropped, while no worker is free to take them. */
const MAX_WAITING = 16_384

/**
 * Deals connections out to the workers in turn, and holds them while none is free. The one in node:cluster gives the
 * port up when its last worker dies, and leaves a client hanging if the worker that it picked has just crashed.
 */
export class Balancer implements WorkerEvents {
  readonly #waiting: Socket[] = []
  readonly #free: WorkerProcess[] = []
  /** The workers that have as many connections as they may. */
  readonly #full = new Set<WorkerProcess>()
  /** The workers that have room for a connection, whether free or in the middle of taking one. */
  readonly #withRoom = new Set<WorkerProcess>()
  readonly #onDrop: () => void
  #isClosed = false

  /** `onDrop` is called for each connection that is dropped because every worker is full. */
  constructor(onDrop: () => void) {
    this.#onDrop = onDrop
  }

  /** Takes a new connection, which must be paused. */
  add(socket: Socket): void {
    socket.on('error', () => socket.destroy())
    if (this.#waiting.length >= MAX_WAITING) socket.destroy()
    else this.#waiting.push(socket)
    this.#deal()
  }

  free(worker: WorkerProcess): void {
    this.#full.delete(worker)
    this.#withRoom.add(worker)
    this.#free.push(worker)
    this.#deal()
  }

  full(worker: WorkerProcess): void {
    this.#withRoom.delete(worker)
    this.#full.add(worker)
    this.#deal()
  }

  ended(worker: WorkerProcess, unclaimed: Socket | undefined): void {
    this.#withRoom.delete(worker)
    this.#full.delete(worker)
    if (unclaimed) this.returned(unclaimed)
  }

  returned(socket: Socket): void {
    if (this.#isClosed) socket.destroy()
    else this.#waiting.unshift(socket)
    this.#deal()
  }

  /** Whether some connection has no worker yet. */
  get hasWaiting(): boolean {
    return this.#waiting.length > 0
  }

  /** Drops the connections that no worker has taken. */
  close(): void {
    this.#isClosed = true
    for (const socket of this.#waiting.splice(0)) socket.destroy()
  }

  #deal(): void {
    while (this.#waiting.length > 0 && this.#free.length > 0) {
      const worker = this.#free.shift() as WorkerProcess
      if (worker.isServing) worker.hand(this.#waiting.shift() as Socket)
    }
    if (this.#waiting.length === 0 || !anyServes(this.#full) || anyServes(this.#withRoom)) return
    for (const socket of this.#waiting.splice(0)) {
      socket.destroy()
      this.#onDrop()
    }
  }
}

function anyServes(workers: Set<WorkerProcess>): boolean {
  return [...workers].some((worker) => worker.isServing)
}
