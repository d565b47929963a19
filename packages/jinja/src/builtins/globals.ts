import { builtins, invocable, type TemplateFunction } from '../runtime/calls.js'
import { MAX_GENERATED_ITEMS, makeDict, pairsOf } from '../runtime/collections.js'
import { Namespace, putProperty } from '../runtime/namespace.js'
import { toText } from '../runtime/printing.js'
import { type Dict, expectInteger, fail } from '../runtime/values.js'

/** What `cycler()` makes: it gives its items in turn, over and over. */
class Cycler {
  readonly items: readonly unknown[]
  #position = 0

  constructor(items: readonly unknown[]) {
    this.items = items
  }

  get current(): unknown {
    return this.items[this.#position]
  }

  next(): unknown {
    const { current } = this
    this.#position = (this.#position + 1) % this.items.length
    return current
  }

  reset(): null {
    this.#position = 0
    return null
  }
}

/** Jinja's global functions, except `lipsum`. */
export const GLOBALS: Readonly<Record<string, TemplateFunction>> = builtins({
  'range(*args)'(args: unknown[]): number[] {
    if (args.length < 1 || args.length > 3) fail('range takes one to three arguments')
    const bounds = args.map((bound) => expectInteger(bound, "range's argument"))
    const [start = 0, stop = 0, step = 1] = bounds.length === 1 ? [0, ...bounds] : bounds
    if (step === 0) fail("range's step can't be zero")
    const length = Math.ceil((stop - start) / step)
    if (length > MAX_GENERATED_ITEMS) fail(`range makes at most ${MAX_GENERATED_ITEMS} items`)
    const numbers: number[] = []
    for (let index = 0; index < length; index++) numbers.push(start + index * step)
    return numbers
  },

  'dict(*args, **kwargs)': (sources: unknown[], keywords: Dict) =>
    makeDict([...sources, keywords].flatMap(pairsOf)),

  'namespace(*args, **kwargs)'(sources: unknown[], keywords: Dict): Namespace {
    const namespace = new Namespace()
    for (const [name, value] of [...sources, keywords].flatMap(pairsOf))
      putProperty(namespace, toText(name), value)
    return namespace
  },

  'cycler(*args)': (items: unknown[]) => (items.length > 0 ? new Cycler(items) : fail('cycler needs items')),

  'joiner(sep?)'(separator: unknown = ', '): unknown {
    let calls = 0
    return invocable(() => (calls++ === 0 ? '' : separator))
  },
})
