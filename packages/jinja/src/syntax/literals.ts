import type { Expression } from './nodes.js'
import type { BaseParser, Token } from './nunjucks.js'

/** The names that are values. */
export const CONSTANTS: ReadonlyMap<string, boolean | null> = new Map([
  ['true', true],
  ['True', true],
  ['false', false],
  ['False', false],
  ['none', null],
  ['None', null],
])

const ESCAPE = /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[0-7]{1,3}|.)/gs
const SIMPLE_ESCAPES: Record<string, string> = {
  '\n': '',
  '\\': '\\',
  '"': '"',
  "'": "'",
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
}

/** The text of a string token. As in Python, an unknown escape such as `\d` keeps its backslash. */
export function stringValue(parser: BaseParser, token: Token): string {
  return token.value.slice(1, -1).replace(ESCAPE, (sequence) => {
    const letter = sequence.charAt(1)
    if (/[0-7]/.test(letter)) return String.fromCharCode(Number.parseInt(sequence.slice(1), 8))
    if (!'xuUN'.includes(letter)) return SIMPLE_ESCAPES[letter] ?? sequence
    const code = Number.parseInt(sequence.slice(2), 16)
    if (code <= 0x10ffff) return String.fromCodePoint(code)
    return parser.fail(`The escape ${sequence} is malformed or not supported`, token.lineno)
  })
}

/** The node for a number token. */
export function numberNode({ type, value, lineno }: Token): Expression {
  const digits = value.replaceAll('_', '')
  if (type === 'float') return { typename: 'Float', lineno, value: Number(digits) }
  if (Number.isSafeInteger(Number(digits))) return { typename: 'Literal', lineno, value: Number(digits) }
  return { typename: 'BigInteger', lineno, value: BigInt(digits) }
}
