import { AsyncResource } from 'node:async_hooks'

/** Once this long has passed since the last write, the next response goes at once, and takes the held ones along. */
const LONGEST_HOLD_MS = 1

/**
 * A held response keeps its request's objects alive, and the more that survives each garbage collection, the larger V8
 * makes its young generation. A burst of this size already saves most of the wake-ups.
 */
const MAX_HELD = 12

/** The servers that hold a response now. They are written if the process exits, as it does on an uncaught error. */
let holding: Set<WriteBursts> | undefined

function flushedOnExit(): Set<WriteBursts> {
  const all = new Set<WriteBursts>()
  process.prependListener('exit', () => {
    for (const bursts of all) bursts.flush()
  })
  return all
}

/**
 * Lets a busy server write its small responses in bursts. A write wakes whoever waits for it, such as a proxy on the
 * same machine, which can cost more than making the response did. In a burst, only the first write has to.
 * The first response in a turn of the event loop is never held. The rest go, at the latest, with the next immediates.
 */
export class WriteBursts {
  readonly #afterThisTurn: (work: () => void) => void
  /** The global is a getter, which costs as much as reading the clock. */
  readonly #clock = performance
  #held: { scope: AsyncResource; write: () => void }[] = []
  /** When responses were last written, if any were in this turn. */
  #writtenAt: number | undefined
  /** When the oldest of the held responses was held. */
  #heldAt = 0

  constructor(afterThisTurn: (work: () => void) => void) {
    this.#afterThisTurn = afterThisTurn
  }

  /** Whether a response that is ready now should be given to `hold`. If not, the caller flushes and writes it. */
  shouldHold(): boolean {
    if (this.#writtenAt === undefined) this.#afterThisTurn(() => this.#endTurn())
    else if (this.#held.length < MAX_HELD && this.#clock.now() - this.#writtenAt < LONGEST_HOLD_MS)
      return true
    this.#writtenAt = this.#clock.now()
    return false
  }

  /** Calls `write`, which must not throw, with the next burst and in the caller's async context. */
  hold(write: () => void): void {
    if (this.#held.push({ scope: new AsyncResource('HeldResponse'), write }) > 1) return
    this.#heldAt = this.#clock.now()
    holding ??= flushedOnExit()
    holding.add(this)
  }

  /** Call before running an app's code, which may block: writes what is held, if any of it has waited long enough. */
  flushOverdue(): void {
    if (this.#held.length === 0) return
    const now = this.#clock.now()
    if (now - this.#heldAt < LONGEST_HOLD_MS) return
    this.#writtenAt = now
    this.flush()
  }

  /** Writes what is held. */
  flush(): void {
    if (this.#held.length === 0) return
    const held = this.#held
    this.#held = []
    holding?.delete(this)
    for (const { scope, write } of held) scope.runInAsyncScope(write)
  }

  #endTurn(): void {
    this.#writtenAt = undefined
    this.flush()
  }
}
