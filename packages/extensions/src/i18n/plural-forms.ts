// A catalogue's Plural-Forms header holds an expression in C. It is parsed here, and never run as code.

/** How many forms a language's plurals have, and which one a count takes. */
export interface PluralForms {
  count: number
  select(n: number): number
}

type Term = (n: number) => number
type Operator = (a: number, b: number) => number

/** What gettext assumes of a catalogue with no such header. */
export const TWO_FORMS: PluralForms = { count: 2, select: (n) => (n === 1 ? 0 : 1) }

/** The binary operators, from those that bind least to those that bind most. */
const LEVELS: readonly ReadonlyMap<string, Operator>[] = (
  [
    { '||': (a, b) => Number(a !== 0 || b !== 0) },
    { '&&': (a, b) => Number(a !== 0 && b !== 0) },
    { '==': (a, b) => Number(a === b), '!=': (a, b) => Number(a !== b) },
    {
      '<': (a, b) => Number(a < b),
      '<=': (a, b) => Number(a <= b),
      '>': (a, b) => Number(a > b),
      '>=': (a, b) => Number(a >= b),
    },
    { '+': (a, b) => a + b, '-': (a, b) => a - b },
    { '*': (a, b) => a * b, '/': (a, b) => Math.trunc(a / b), '%': (a, b) => a % b },
  ] as Record<string, Operator>[]
).map((level) => new Map(Object.entries(level)))

/** Several times the longest rule of any language, and short enough that nesting can't overflow the stack. */
const MAX_LENGTH = 1000
/** The counts on which a rule is tried when it is read. */
const TRIED_COUNTS = 1000

/** Reads a header such as `nplurals=2; plural=(n != 1);`. Throws a `SyntaxError` that says what is wrong. */
export function parsePluralForms(header: string): PluralForms {
  const [, forms, expression] = /^\s*nplurals\s*=\s*(\d+)\s*;\s*plural\s*=([^;]*)[;\s]*$/.exec(header) ?? []
  if (expression === undefined) throw new SyntaxError('it must look like "nplurals=2; plural=(n != 1);"')
  if (expression.length > MAX_LENGTH)
    throw new SyntaxError(`its rule is longer than ${MAX_LENGTH} characters`)
  const rule = { count: Number(forms), select: parseExpression(expression) }
  for (let n = 0; n <= TRIED_COUNTS; n++) {
    const form = rule.select(n)
    if (!(form >= 0 && form < rule.count)) {
      throw new SyntaxError(`its rule gives form ${form} for n = ${n}, but nplurals is ${rule.count}`)
    }
  }
  return rule
}

function parseExpression(source: string): Term {
  const tokens = source.match(/\w+|[=!<>]=|&&|\|\||\S/g) ?? []
  let position = 0

  function unexpected(): never {
    const token = tokens[position]
    throw new SyntaxError(
      token === undefined ? 'its rule ends too soon' : `its rule has an unexpected "${token}"`,
    )
  }

  function skip(token: string): boolean {
    const found = tokens[position] === token
    if (found) position++
    return found
  }

  function conditional(): Term {
    const test = binary(0)
    if (!skip('?')) return test
    const ifTrue = conditional()
    const ifFalse = skip(':') ? conditional() : unexpected()
    return (n) => (test(n) !== 0 ? ifTrue(n) : ifFalse(n))
  }

  function binary(level: number): Term {
    const operators = LEVELS[level]
    if (!operators) return operand()
    let term = binary(level + 1)
    for (;;) {
      const operator = operators.get(tokens[position] ?? '')
      if (!operator) return term
      position++
      const [left, right] = [term, binary(level + 1)]
      term = (n) => operator(left(n), right(n))
    }
  }

  function operand(): Term {
    if (skip('n')) return (n) => n
    if (skip('!')) {
      const inner = operand()
      return (n) => Number(inner(n) === 0)
    }
    if (skip('(')) {
      const inner = conditional()
      return skip(')') ? inner : unexpected()
    }
    const value = /^\d+$/.test(tokens[position] ?? '') ? Number(tokens[position++]) : unexpected()
    return () => value
  }

  const term = conditional()
  return position === tokens.length ? term : unexpected()
}
