import type { Token } from './lexer.js'
import type { Argument, BinaryOperator, ComparisonOperator, Expression } from './nodes.js'
import type { TokenStream } from './token-stream.js'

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

/** From the loosest to the tightest. All group to the left, `**` too. */
const PRECEDENCE: BinaryOperator[][] = [['+', '-'], ['~'], ['*', '/', '//', '%'], ['**']]

/** An expression, or several with commas between them, which make a tuple. */
export function parseTuple(
  tokens: TokenStream,
  parseItem = (): Expression => parseExpression(tokens),
): Expression {
  const first = parseItem()
  if (!tokens.at(',')) return first
  const children = [first]
  while (tokens.skip(',') && !tokens.atTagEnd() && !tokens.at(')')) children.push(parseItem())
  return { type: 'Tuple', line: first.line, children }
}

/** One expression, with any `if` and `else` after it. */
export function parseExpression(tokens: TokenStream): Expression {
  let body = parseOr(tokens)
  while (tokens.skip('if')) {
    const test = parseOr(tokens)
    const otherwise = tokens.skip('else') ? parseExpression(tokens) : undefined
    body = { type: 'InlineIf', line: body.line, test, body, otherwise }
  }
  return body
}

/** An expression with no `if` after it, for where an `if` means something else, as in a `for` tag. */
export function parseOr(tokens: TokenStream): Expression {
  let left = parseAnd(tokens)
  while (tokens.skip('or')) left = { type: 'Or', line: left.line, left, right: parseAnd(tokens) }
  return left
}

function parseAnd(tokens: TokenStream): Expression {
  let left = parseNot(tokens)
  while (tokens.skip('and')) left = { type: 'And', line: left.line, left, right: parseNot(tokens) }
  return left
}

function parseNot(tokens: TokenStream): Expression {
  const { line } = tokens.peek()
  return tokens.skip('not') ? { type: 'Not', line, target: parseNot(tokens) } : parseComparison(tokens)
}

/** A chain of comparisons, such as `1 < x <= 9`. */
function parseComparison(tokens: TokenStream): Expression {
  const first = parseBinary(tokens, 0)
  const rest: [ComparisonOperator, Expression][] = []
  for (let operator = readComparison(tokens); operator; operator = readComparison(tokens)) {
    rest.push([operator, parseBinary(tokens, 0)])
  }
  return rest.length === 0 ? first : { type: 'Compare', line: first.line, first, rest }
}

function readComparison(tokens: TokenStream): ComparisonOperator | undefined {
  if (tokens.at('==', '!=', '<', '<=', '>', '>=')) return tokens.next().value as ComparisonOperator
  if (tokens.skip('in')) return 'in'
  if (!tokens.skip('not')) return undefined
  tokens.expect('in')
  return 'not in'
}

function parseBinary(tokens: TokenStream, level: number): Expression {
  const operators = PRECEDENCE[level]
  if (!operators) return parseFiltersAndTests(tokens, parseSigned(tokens))
  let left = parseBinary(tokens, level + 1)
  while (tokens.at(...operators)) {
    const operator = tokens.next().value as BinaryOperator
    left = { type: 'Binary', line: left.line, operator, left, right: parseBinary(tokens, level + 1) }
  }
  return left
}

function parseSigned(tokens: TokenStream): Expression {
  if (!tokens.at('-', '+')) return parsePostfix(tokens, parsePrimary(tokens))
  const { value, line } = tokens.next()
  return { type: value === '-' ? 'Neg' : 'Pos', line, target: parseSigned(tokens) }
}

function parsePrimary(tokens: TokenStream): Expression {
  const token = tokens.next()
  const { type, value, line } = token
  if (type === 'integer' || type === 'float') return numberNode(token)
  if (type === 'name') {
    const constant = CONSTANTS.get(value)
    if (constant === undefined) return { type: 'Name', line, value }
    return { type: 'Literal', line, value: constant }
  }
  if (type === 'string') {
    let text = stringValue(tokens, token)
    while (tokens.peek().type === 'string') text += stringValue(tokens, tokens.next())
    return { type: 'Literal', line, value: text }
  }
  if (value === '[')
    return { type: 'List', line, children: tokens.readList(']', () => parseExpression(tokens)) }
  if (value === '{') return { type: 'Dict', line, pairs: tokens.readList('}', () => parsePair(tokens)) }
  if (value !== '(') tokens.unexpected('an expression', token)
  if (tokens.skip(')')) return { type: 'Tuple', line, children: [] }
  const inner = parseTuple(tokens)
  tokens.expect(')')
  return inner
}

function parsePair(tokens: TokenStream): [Expression, Expression] {
  const key = parseExpression(tokens)
  tokens.expect(':')
  return [key, parseExpression(tokens)]
}

function parsePostfix(tokens: TokenStream, start: Expression): Expression {
  let target = start
  const { line } = start
  for (;;) {
    if (tokens.skip('(')) target = { type: 'Call', line, callee: target, args: parseArguments(tokens) }
    else if (tokens.skip('[')) target = parseSubscript(tokens, target)
    else if (!tokens.skip('.')) return target
    else if (tokens.peek().type === 'integer')
      target = { type: 'Item', line, target, key: parsePrimary(tokens) }
    else target = { type: 'Attribute', line, target, name: tokens.readName() }
  }
}

function parseSubscript(tokens: TokenStream, target: Expression): Expression {
  const bounds: (Expression | undefined)[] = []
  do bounds.push(tokens.at(':', ']') ? undefined : parseTuple(tokens))
  while (bounds.length < 3 && tokens.skip(':'))
  const { line } = target
  const node: Expression =
    bounds.length > 1
      ? { type: 'Slice', line, target, bounds }
      : { type: 'Item', line, target, key: bounds[0] ?? tokens.unexpected('an index') }
  tokens.expect(']')
  return node
}

/** The arguments after an opening parenthesis. */
function parseArguments(tokens: TokenStream): Argument[] {
  const names = new Set<string>()
  return tokens.readList(')', (): Argument => {
    if (tokens.skip('*')) return { kind: '*', value: parseExpression(tokens) }
    if (tokens.skip('**')) return { kind: '**', value: parseExpression(tokens) }
    const value = parseExpression(tokens)
    if (value.type !== 'Name' || !tokens.skip('=')) {
      if (names.size > 0) tokens.fail('A positional argument comes after a keyword argument', value.line)
      return { kind: 'positional', value }
    }
    if (names.has(value.value)) tokens.fail(`The argument ${value.value} is given twice`, value.line)
    names.add(value.value)
    return { kind: 'keyword', name: value.value, value: parseExpression(tokens) }
  })
}

function parseFiltersAndTests(tokens: TokenStream, start: Expression): Expression {
  let node = start
  for (;;) {
    if (tokens.skip('|')) node = parseFilter(tokens, node)
    else if (tokens.skip('is')) node = parseTest(tokens, node)
    else if (!tokens.skip('(')) return node
    else node = { type: 'Call', line: node.line, callee: node, args: parseArguments(tokens) }
  }
}

/** One filter's name and arguments, applied to `target`. */
export function parseFilter(tokens: TokenStream, target: Expression): Expression {
  const { line } = tokens.peek()
  const name = readDottedName(tokens)
  return { type: 'Filter', line, name, target, args: tokens.skip('(') ? parseArguments(tokens) : [] }
}

function parseTest(tokens: TokenStream, target: Expression): Expression {
  const { line } = tokens.peek()
  const negated = tokens.skip('not')
  const name = readDottedName(tokens)
  const test: Expression = { type: 'Test', line, name, target, args: parseTestArguments(tokens) }
  return negated ? { type: 'Not', line, target: test } : test
}

/** A test's only argument needs no parentheses: `n is divisibleby 3`. */
function parseTestArguments(tokens: TokenStream): Argument[] {
  if (tokens.skip('(')) return parseArguments(tokens)
  const { type, value } = tokens.peek()
  const hasArgument =
    type === 'name'
      ? !['and', 'or', 'if', 'else', 'recursive'].includes(value)
      : ['string', 'integer', 'float'].includes(type) || tokens.at('[', '{')
  return hasArgument ? [{ kind: 'positional', value: parsePostfix(tokens, parsePrimary(tokens)) }] : []
}

function readDottedName(tokens: TokenStream): string {
  let name = tokens.readName()
  while (tokens.skip('.')) name += `.${tokens.readName()}`
  return name
}

/** The text of a string token. As in Python, an unknown escape such as `\d` keeps its backslash. */
export function stringValue(tokens: TokenStream, token: Token): string {
  return token.value.slice(1, -1).replace(ESCAPE, (sequence) => {
    const letter = sequence.charAt(1)
    if (/[0-7]/.test(letter)) return String.fromCharCode(Number.parseInt(sequence.slice(1), 8))
    if (!'xuUN'.includes(letter)) return SIMPLE_ESCAPES[letter] ?? sequence
    const code = Number.parseInt(sequence.slice(2), 16)
    if (code <= 0x10ffff) return String.fromCodePoint(code)
    return tokens.fail(`The escape ${sequence} is malformed or not supported`, token.line)
  })
}

/** The node for a number token. */
function numberNode({ type, value, line }: Token): Expression {
  const digits = value.replaceAll('_', '')
  if (type === 'float') return { type: 'Float', line, value: Number(digits) }
  if (Number.isSafeInteger(Number(digits))) return { type: 'Literal', line, value: Number(digits) }
  return { type: 'BigInteger', line, value: BigInt(digits) }
}
