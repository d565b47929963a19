import { AsyncResource } from 'node:async_hooks'
import { performance } from 'node:perf_hooks'

/** Once this long has passed since the last write, the next response goes at once, and takes the held ones along. */
const LONGEST_HOLD_MS = 1

/**
 * Lets a busy server write its small responses in bursts. A write wakes whoever waits for it, such as a proxy on the
 * same machine, which can cost more than making the response did. In a burst, only the first write has to.
 * The first response in a turn of the event loop is never held, and none is held past the end of its turn.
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
    this.#flush()
    this.#writtenAt = performance.now()
    return false
  }

  /** Calls `write`, which must not throw, with the next burst and in the caller's async context. */
  hold(write: () => void): void {
    this.#held.push({ scope: new AsyncResource('HeldResponse'), write })
  }

  #endTurn(): void {
    this.#writtenAt = undefined
    this.#flush()
  }

  #flush(): void {
    if (this.#held.length === 0) return
    const held = this.#held
    this.#held = []
    for (const { scope, write } of held) scope.runInAsyncScope(write)
  }
}
