import { toList } from './collections.js'
import { cannotWait, type Steps } from './stream.js'
import { isMapLike, isObject, isText } from './values.js'

/** The `if` of a `for` tag. */
type Accepts = ((item: unknown) => boolean) | undefined

const END = Symbol('end')

/** How long closing waits for an iterator that is in the middle of an `await`, where it can't be interrupted. */
const STALLED_ITERATOR_MS = 1000

/**
 * A `for` loop's place among its items. It reads ahead, and tests the loop's `if`, only as far as the template asks,
 * since the body may change the list or the answer.
 */
export abstract class Cursor {
  /** Counted from 0, and -1 before the first item. */
  index = -1
  item: unknown
  previous: unknown
  /** Whether items must be waited for with `readAhead` before they are used. */
  readonly isAsync: boolean = false
  /** Whether the items may be slow to come, as a generator's may, and a collection's are not. */
  readonly mayBeSlow: boolean = false
  protected isExhausted = false
  protected readonly accepts: Accepts
  /** Items that were read early. Those before `#taken` are used up. */
  #ahead: unknown[] = []
  #taken = 0

  constructor(accepts: Accepts) {
    this.accepts = accepts
  }

  /** The source's next item, or `END`. */
  protected abstract pull(): unknown

  /** Moves to the next item, if there is one. */
  advance(): boolean {
    const item = this.#ahead.length > 0 ? this.#takeAhead() : this.#nextAccepted()
    if (item === END) return false
    this.previous = this.item
    this.item = item
    this.index++
    return true
  }

  /** How many items follow this one. It reads no further than `limit` of them. */
  countAhead(limit: number): number {
    while (this.lacks(limit)) {
      const item = this.#nextAccepted()
      if (item !== END) this.#ahead.push(item)
    }
    return this.#ahead.length - this.#taken
  }

  /** How many items the loop has in all. */
  countAll(): number {
    return this.index + 1 + this.countAhead(Number.POSITIVE_INFINITY)
  }

  /** The item after this one. */
  get next(): unknown {
    return this.countAhead(1) > 0 ? this.#ahead[this.#taken] : undefined
  }

  /** Whether fewer than `count` items have been read ahead, and there may be more. */
  protected lacks(count: number): boolean {
    return !this.isExhausted && this.#ahead.length - this.#taken < count
  }

  /** Queues an item that was read ahead, if the loop's `if` accepts it. */
  protected offer(item: unknown): void {
    if (!this.accepts || this.accepts(item)) this.#ahead.push(item)
  }

  #takeAhead(): unknown {
    if (this.#ahead.length === 1) return this.#ahead.pop()
    const item = this.#ahead[this.#taken++]
    if (this.#taken === this.#ahead.length) {
      this.#ahead = []
      this.#taken = 0
    }
    return item
  }

  #nextAccepted(): unknown {
    while (!this.isExhausted) {
      const item = this.pull()
      if (item === END) this.isExhausted = true
      else if (!this.accepts || this.accepts(item)) return item
    }
    return END
  }
}

/** Reads a list by index, so that items which the loop's body appends are met too. */
class ListCursor extends Cursor {
  readonly #list: readonly unknown[]
  #position = 0

  constructor(list: readonly unknown[], accepts: Accepts) {
    super(accepts)
    this.#list = list
  }

  protected pull(): unknown {
    return this.#position < this.#list.length ? this.#list[this.#position++] : END
  }

  override countAll(): number {
    return this.accepts ? super.countAll() : this.#list.length
  }
}

/** Reads an iterator, synchronous or not, one item at a time. */
class IteratorCursor extends Cursor {
  override readonly isAsync: boolean
  override readonly mayBeSlow: boolean
  readonly #iterator: Iterator<unknown> | AsyncIterator<unknown>
  #isWaiting = false

  constructor(source: Iterable<unknown> | AsyncIterable<unknown>, accepts: Accepts) {
    super(accepts)
    this.isAsync = Symbol.asyncIterator in source
    this.#iterator = Symbol.asyncIterator in source ? openAsync(source) : source[Symbol.iterator]()
    this.mayBeSlow = this.isAsync || 'next' in source
  }

  protected pull(): unknown {
    if (this.isAsync) throw cannotWait()
    const step = this.#iterator.next() as IteratorResult<unknown>
    return step.done ? END : step.value
  }

  /** Waits until `count` items have been read ahead, or there are no more. */
  *readAhead(count: number): Steps {
    while (this.lacks(count)) {
      this.#isWaiting = true
      const step = (yield Promise.resolve(this.#iterator.next())) as IteratorResult<unknown>
      this.#isWaiting = false
      if (step.done) this.isExhausted = true
      else this.offer(step.value)
    }
  }

  /** Ends the iterator, if the loop stopped before it did. */
  *close(): Steps {
    if (this.isExhausted) return
    this.isExhausted = true
    const closing = this.#iterator.return?.()
    if (this.isAsync)
      yield this.#isWaiting ? waitAtMost(closing, STALLED_ITERATOR_MS) : Promise.resolve(closing)
  }
}

/** The cursor of a loop in a plain render, which reads all of an iterable first. */
export function openCursor(items: unknown, accepts: Accepts): Cursor {
  return new ListCursor(toList(items), accepts)
}

/** The cursor of a loop in a streamed template, which reads an iterable as it goes. */
export function openStreamedCursor(items: unknown, accepts: Accepts): Cursor {
  const isHeldWhole = Array.isArray(items) || items instanceof Set || isMapLike(items) || isText(items)
  if (!isHeldWhole && isObject(items) && (Symbol.asyncIterator in items || Symbol.iterator in items)) {
    return new IteratorCursor(items as object as Iterable<unknown>, accepts)
  }
  return openCursor(items, accepts)
}

/** Whether `cursor` reads an iterator, and so must be closed. */
export function readsIterator(cursor: Cursor): cursor is IteratorCursor {
  return cursor instanceof IteratorCursor
}

/** The iterator of `source`. A stream's own would put off closing until a read has ended, which may be never. */
function openAsync(source: AsyncIterable<unknown>): AsyncIterator<unknown> {
  const done = (): IteratorResult<unknown> => ({ done: true, value: undefined })
  if (source instanceof ReadableStream) {
    const reader = source.getReader()
    return {
      next: () => reader.read() as Promise<IteratorResult<unknown>>,
      return: () => reader.cancel().then(done, done),
    }
  }
  const iterator = source[Symbol.asyncIterator]()
  const { pipe, destroy } = source as { pipe?: unknown; destroy?: unknown }
  if (typeof pipe !== 'function' || typeof destroy !== 'function') return iterator
  return {
    next: () => iterator.next(),
    async return() {
      destroy.call(source)
      return (await iterator.return?.()) ?? done()
    },
  }
}

function waitAtMost(work: unknown, milliseconds: number): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, milliseconds)
    Promise.resolve(work)
      .then(resolve, reject)
      .finally(() => clearTimeout(timer))
  })
}
