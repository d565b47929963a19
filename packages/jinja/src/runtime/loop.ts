import type { Markup } from '@ampoule/toolkit'
import { type CallSite, INVOKE } from './calls.js'
import { equals } from './comparison.js'
import { markIf } from './printing.js'
import { fail } from './values.js'

type Recursion = (items: unknown, depth: number) => string

/** The `loop` variable. A loop's `if` is tested as late as possible, since the body may change its answer. */
export class Loop {
  readonly #source: readonly unknown[]
  readonly #accepts: ((item: unknown) => boolean) | undefined
  readonly #recurse: Recursion | undefined
  readonly #accepted: unknown[] = []
  readonly #end: number
  #tested = 0
  #lastSeen: unknown[] | undefined
  index0 = -1
  readonly depth0: number

  constructor(
    source: readonly unknown[],
    accepts: ((item: unknown) => boolean) | undefined,
    depth0: number,
    recurse?: Recursion,
  ) {
    this.#source = source
    this.#end = source.length
    this.#accepts = accepts
    this.#recurse = recurse
    this.depth0 = depth0
  }

  /** Moves to the next item, if there is one. Static, so that templates can't call it. */
  static advance(loop: Loop): boolean {
    if (!loop.#reaches(loop.index0 + 1)) return false
    loop.index0++
    return true
  }

  /** The item that the loop is at. */
  static current(loop: Loop): unknown {
    return loop.#at(loop.index0)
  }

  #reaches(index: number): boolean {
    if (!this.#accepts) return index < this.#end
    while (this.#accepted.length <= index && this.#tested < this.#end) {
      const item = this.#source[this.#tested++]
      if (this.#accepts(item)) this.#accepted.push(item)
    }
    return index < this.#accepted.length
  }

  #at(index: number): unknown {
    return (this.#accepts ? this.#accepted : this.#source)[index]
  }

  get index(): number {
    return this.index0 + 1
  }

  get length(): number {
    this.#reaches(this.#end)
    return this.#accepts ? this.#accepted.length : this.#end
  }

  get revindex(): number {
    return this.length - this.index0
  }

  get revindex0(): number {
    return this.length - this.index
  }

  get first(): boolean {
    return this.index0 === 0
  }

  get last(): boolean {
    return !this.#reaches(this.index)
  }

  get depth(): number {
    return this.depth0 + 1
  }

  get previtem(): unknown {
    return this.#at(this.index0 - 1)
  }

  get nextitem(): unknown {
    return this.last ? undefined : this.#at(this.index)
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
    if (!this.#recurse) return fail('Only a loop that is marked recursive can be called')
    if (args.length !== 1) fail('loop() takes one argument: the items')
    return markIf(site.autoescape, this.#recurse(args[0], this.depth))
  }
}
