import { Markup } from '@ampoule/toolkit'
import { builtins, invocable, type TemplateFunction } from '../runtime/calls.js'
import { MAX_GENERATED_ITEMS, pairsOf, toList } from '../runtime/collections.js'
import { makeDict, putProperty } from '../runtime/dicts.js'
import { Namespace } from '../runtime/namespace.js'
import { toText } from '../runtime/printing.js'
import { capitalize } from '../runtime/text.js'
import { type Dict, expectInteger, fail, isTruthy } from '../runtime/values.js'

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

const FILLER_WORDS =
  'lorem ipsum dolor sit amet elit sed tempor labore magna aliqua enim minim veniam quis nisi duis aute irure esse'.split(
    ' ',
  )

function randomBelow(limit: number): number {
  return Math.floor(Math.random() * limit)
}

/** Sentences of mock Latin, with `length` words in all. */
function fillerText(length: number): string {
  const words = Array.from({ length }, () => FILLER_WORDS[randomBelow(FILLER_WORDS.length)])
  const sentences: string[] = []
  while (words.length > 0) sentences.push(`${capitalize(words.splice(0, 8 + randomBelow(10)).join(' '))}.`)
  return sentences.join(' ')
}

const { dict, ...DICT_CLASS_METHODS } = builtins({
  'dict(*args, **kwargs)': (sources: unknown[], keywords: Dict) =>
    makeDict([...sources, keywords].flatMap(pairsOf)),
  'fromkeys(iterable, value?)': (keys: unknown, value: unknown = null) =>
    makeDict(toList(keys).map((key) => [key, value])),
})

const FUNCTIONS = builtins({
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

  'lipsum(n?, html?, min?, max?)'(
    count: unknown = 5,
    html: unknown = true,
    min: unknown = 20,
    max: unknown = 100,
  ): unknown {
    const [fewest, most] = [expectInteger(min, 'min'), expectInteger(max, 'max')]
    const length = expectInteger(count, 'n')
    if (fewest >= most) fail("lipsum's min must be less than its max")
    if (length * most > MAX_GENERATED_ITEMS) fail(`lipsum makes at most ${MAX_GENERATED_ITEMS} words`)
    const paragraphs = Array.from({ length }, () => fillerText(fewest + randomBelow(most - fewest)))
    return isTruthy(html)
      ? new Markup(paragraphs.map((text) => `<p>${text}</p>`).join('\n'))
      : paragraphs.join('\n\n')
  },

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

/** Jinja's global functions. */
export const GLOBALS: Readonly<Record<string, TemplateFunction>> = {
  ...FUNCTIONS,
  dict: Object.assign(dict as TemplateFunction, DICT_CLASS_METHODS),
}
