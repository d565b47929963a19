import { type Atom, choice } from './atoms.js'
import { splitAmong } from './split.js'
import type { Variable } from './variable.js'

/** Literal text or a variable. */
export type Token = string | Variable

/** A segment with variables in it or, from a variable that spans segments on, the whole rest of a rule. */
export class Pattern {
  /** Whether it takes the rest of the path rather than one segment. */
  readonly spans: boolean
  /** The literal text before the first variable. */
  readonly prefix: string
  /** The literal text after the last variable. */
  readonly suffix: string
  /** The same for patterns that take the same texts. */
  readonly key: string
  /** What lies between the prefix and the suffix. */
  readonly #middle: readonly Token[]
  readonly #atoms: readonly Atom[]
  readonly #only: Variable | undefined
  readonly #rank: readonly (readonly number[])[]

  constructor(tokens: readonly Token[]) {
    const variables = tokens.filter((token) => typeof token !== 'string')
    const first = tokens[0]
    const last = tokens.at(-1)
    this.spans = variables.some((variable) => !variable.isolating)
    this.prefix = typeof first === 'string' ? first : ''
    this.suffix = typeof last === 'string' ? last : ''
    this.key = patternKey(tokens)
    this.#middle = tokens.slice(this.prefix ? 1 : 0, this.suffix ? -1 : undefined)
    this.#atoms = this.#middle.flatMap((token) => (typeof token === 'string' ? choice(token) : token.atoms))
    this.#only = variables.length === 1 ? variables[0] : undefined
    this.#rank = [rankOf(tokens, variables), ...variables.map((variable) => variable.rank)]
  }

  /** If `text` matches, adds each variable's piece of it to `captures`. */
  capture(text: string, captures: string[]): boolean {
    const { prefix, suffix } = this
    let middle = text
    if (prefix !== '' || suffix !== '') {
      if (text.length < prefix.length + suffix.length) return false
      if (!text.startsWith(prefix) || !text.endsWith(suffix)) return false
      middle = text.slice(prefix.length, text.length - suffix.length)
    }
    if (this.#only === undefined) return this.#captureSeveral(middle, captures)
    if (!this.#only.whole.test(middle)) return false
    captures.push(middle)
    return true
  }

  /** Negative if this pattern is tried before `other`. Never depends on which was declared first. */
  compare(other: Pattern): number {
    for (const [index, numbers] of this.#rank.entries()) {
      const order = compareNumbers(numbers, other.#rank[index] ?? [])
      if (order !== 0) return order
    }
    return this.key < other.key ? -1 : 1
  }

  #captureSeveral(text: string, captures: string[]): boolean {
    const pieces = splitAmong(this.#atoms, text)
    if (pieces === undefined) return false
    for (const token of this.#middle) {
      if (typeof token === 'string') pieces.shift()
      else captures.push(pieces.splice(0, token.atoms.length).join(''))
    }
    return true
  }
}

/** The same for tokens that take the same texts. */
export function patternKey(tokens: readonly Token[]): string {
  return JSON.stringify(tokens.map((token) => (typeof token === 'string' ? token : [token.key])))
}

/** Mixed segments come first, then the rest by weight. Within those: more text, more segments, more variables. */
function rankOf(tokens: readonly Token[], variables: readonly Variable[]): number[] {
  const literal = tokens.filter((token) => typeof token === 'string').join('')
  const text = literal.replaceAll('/', '').length
  const spanning = variables.filter((variable) => !variable.isolating)
  const weighed = spanning.length > 0 || tokens.length > 1 ? spanning : variables
  const weight = Math.max(-Infinity, ...weighed.map((variable) => variable.converter.weight))
  return [weight, -text, text - literal.length, -variables.length]
}

function compareNumbers(a: readonly number[], b: readonly number[]): number {
  for (let index = 0; index < Math.max(a.length, b.length); index++) {
    const left = a[index] ?? Infinity
    const right = b[index] ?? Infinity
    if (left !== right) return left < right ? -1 : 1
  }
  return 0
}
