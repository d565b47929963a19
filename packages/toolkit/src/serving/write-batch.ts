import { AsyncResource } from 'node:async_hooks'
import type { EventEmitter } from 'node:events'
import type { Socket } from 'node:net'
import { performance } from 'node:perf_hooks'

/** Once this long has passed since the last write, the next response goes at once, and takes the held ones along. */
const LONGEST_HOLD_MS = 1

/** The batches that hold a response now. They are written if the process exits, as it does on an uncaught error. */
let holding: Set<WriteBatch> | undefined

function flushedOnExit(): Set<WriteBatch> {
  const batches = new Set<WriteBatch>()
  process.prependListener('exit', () => {
    for (const batch of batches) batch.flush()
  })
  return batches
}

/**
 * Lets a busy server write its small responses in bursts. A write wakes whoever waits for it, such as a proxy on the
 * same machine, which can cost more than making the response did. In a burst, only the first write has to.
 * The first response in a turn of the event loop is never held. The rest go, at the latest, with the next immediates.
 */
export class WriteBatch {
  readonly #afterThisTurn: (work: () => void) => void
  #held: { scope: AsyncResource; write: () => void }[] = []
  /** When responses were last written, if any were in this turn. */
  #writtenAt: number | undefined

  constructor(afterThisTurn: (work: () => void) => void) {
    this.#afterThisTurn = afterThisTurn
  }

  /** Whether a response that is ready now should be given to `hold`. If not, the caller writes it. */
  shouldHold(): boolean {
    if (this.#writtenAt === undefined) this.#afterThisTurn(() => this.#endTurn())
    else if (performance.now() - this.#writtenAt < LONGEST_HOLD_MS) return true
    this.flush()
    this.#writtenAt = performance.now()
    return false
  }

  /** Calls `write`, which must not throw, with the next burst and in the caller's async context. */
  hold(write: () => void): void {
    if (this.#held.push({ scope: new AsyncResource('HeldResponse'), write }) > 1) return
    holding ??= flushedOnExit()
    holding.add(this)
  }

  /** Writes what is held. */
  flush(): void {
    if (this.#held.length === 0) return
    const held = this.#held
    this.#held = []
    holding?.delete(this)
    for (const { scope, write } of held) scope.runInAsyncScope(write)
  }

  /** Flushes before node:http ends a connection: when its client has ended its own half, or has sent a bad request. */
  flushBeforeEndings(server: EventEmitter): void {
    const flush = (): void => this.flush()
    // A connection comes again each time that an upgrade is declined.
    server.on('connection', (socket: Socket) => socket.off('end', flush).prependListener('end', flush))
    // A listener for this event would turn off Node's own answer to the bad request.
    const { emit } = server
    server.emit = (name, ...values) => {
      if (name === 'clientError') flush()
      return emit.call(server, name, ...values)
    }
  }

  #endTurn(): void {
    this.#writtenAt = undefined
    this.flush()
  }
}
