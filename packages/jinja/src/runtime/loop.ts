import type { Markup } from '@ampoule/toolkit'
import { type CallSite, INVOKE } from './calls.js'
import { equals } from './comparison.js'
import { type Cursor, readsIterator } from './cursor.js'
import { markIf } from './printing.js'
import { captureNow, type Output, type Rendered, STREAM, type Steps, type StreamedCall } from './stream.js'
import { fail } from './values.js'

/** The compiled body of a recursive loop. */
type Recursion = (items: unknown, depth: number, out?: Output) => Rendered

/** The attributes of `loop` that depend on later items, and on how many. */
export const ITEMS_AHEAD: ReadonlyMap<string, number> = new Map([
  ['last', 1],
  ['nextitem', 1],
  ['length', Number.POSITIVE_INFINITY],
  ['revindex', Number.POSITIVE_INFINITY],
  ['revindex0', Number.POSITIVE_INFINITY],
])

/** The `loop` variable. */
export class Loop {
  readonly depth0: number
  readonly #cursor: Cursor
  readonly #recurse: Recursion | undefined
  readonly #isStreamed: boolean
  #length: number | undefined
  #lastSeen: unknown[] | undefined

  constructor(cursor: Cursor, depth0: number, recurse?: Recursion, isStreamed = false) {
    this.depth0 = depth0
    this.#cursor = cursor
    this.#recurse = recurse
    this.#isStreamed = isStreamed
  }

  /** Waits for the `count` items after a loop's present one, and gives the loop. Static, so templates can't call it. */
  static *readAhead(loop: Loop, count: number): Steps<Loop> {
    const cursor = loop.#cursor
    if (readsIterator(cursor) && cursor.isAsync) yield* cursor.readAhead(count)
    return loop
  }

  get index0(): number {
    return this.#cursor.index
  }

  get index(): number {
    return this.#cursor.index + 1
  }

  get length(): number {
    this.#length ??= this.#cursor.countAll()
    return this.#length
  }

  get revindex(): number {
    return this.length - this.index0
  }

  get revindex0(): number {
    return this.length - this.index
  }

  get first(): boolean {
    return this.#cursor.index === 0
  }

  get last(): boolean {
    return this.#cursor.countAhead(1) === 0
  }

  get depth(): number {
    return this.depth0 + 1
  }

  get previtem(): unknown {
    return this.#cursor.previous
  }

  get nextitem(): unknown {
    return this.#cursor.next
  }

  cycle(...choices: unknown[]): unknown {
    return choices.length > 0 ? choices[this.index0 % choices.length] : fail('loop.cycle needs values')
  }

  changed(...values: unknown[]): boolean {
    const changed = !equals(values, this.#lastSeen)
    this.#lastSeen = values
    return changed
  }

  [INVOKE](site: CallSite, args: readonly unknown[]): string | Markup {
    const text = this.#isStreamed ? captureNow((out) => this.#run(args, out) as Steps) : this.#run(args)
    return markIf(site.autoescape, text as string)
  }

  get [STREAM](): StreamedCall | undefined {
    return this.#isStreamed ? (args, _, out) => this.#run(args, out) as Steps : undefined
  }

  #run(args: readonly unknown[], out?: Output): Rendered {
    if (!this.#recurse) return fail('Only a loop that is marked recursive can be called')
    if (args.length !== 1) fail('loop() takes one argument: the items')
    return this.#recurse(args[0], this.depth, out)
  }
}
