import { CONSTANTS, numberNode, stringValue } from './literals.js'
import type { Argument, BinaryOperator, ComparisonOperator, Expression } from './nodes.js'
import type { BaseParser } from './nunjucks.js'
import { atOperator, atTagEnd, expect, readList, readName, skip, unexpected } from './reading.js'

/** From the loosest to the tightest. All group to the left, `**` too. */
const PRECEDENCE: BinaryOperator[][] = [['+', '-'], ['~'], ['*', '/', '//', '%'], ['**']]

/** An expression, or several with commas between them, which make a tuple. */
export function parseTuple(parser: BaseParser, parseItem = (): Expression => parseValue(parser)): Expression {
  const first = parseItem()
  if (!atOperator(parser, ',')) return first
  const children = [first]
  while (skip(parser, ',') && !atTagEnd(parser) && !atOperator(parser, ')')) children.push(parseItem())
  return { typename: 'Tuple', lineno: first.lineno, children }
}

/** One expression, with any `if` and `else` after it. */
export function parseValue(parser: BaseParser): Expression {
  let body = parser.parseOr()
  while (parser.skipSymbol('if')) {
    const cond = parser.parseOr()
    const else_ = parser.skipSymbol('else') ? parseValue(parser) : undefined
    body = { typename: 'InlineIf', lineno: body.lineno, cond, body, else_ }
  }
  return body
}

/** A chain of comparisons: what binds tighter than `not`. */
export function parseComparison(parser: BaseParser): Expression {
  const first = parseBinary(parser, 0)
  const rest: [ComparisonOperator, Expression][] = []
  for (let operator = readComparison(parser); operator; operator = readComparison(parser)) {
    rest.push([operator, parseBinary(parser, 0)])
  }
  return rest.length === 0 ? first : { typename: 'Compare', lineno: first.lineno, first, rest }
}

function readComparison(parser: BaseParser): ComparisonOperator | undefined {
  if (atOperator(parser, '==', '!=', '<', '<=', '>', '>='))
    return parser.nextToken().value as ComparisonOperator
  if (parser.skipSymbol('in')) return 'in'
  if (!parser.skipSymbol('not')) return undefined
  expect(parser, 'in')
  return 'not in'
}

function parseBinary(parser: BaseParser, level: number): Expression {
  const operators = PRECEDENCE[level]
  if (!operators) return parseFiltersAndTests(parser, parseSigned(parser))
  let left = parseBinary(parser, level + 1)
  while (atOperator(parser, ...operators)) {
    const operator = parser.nextToken().value as BinaryOperator
    left = { typename: 'Binary', lineno: left.lineno, operator, left, right: parseBinary(parser, level + 1) }
  }
  return left
}

function parseSigned(parser: BaseParser): Expression {
  if (!atOperator(parser, '-', '+')) return parsePostfix(parser, parsePrimary(parser))
  const { value, lineno } = parser.nextToken()
  return { typename: value === '-' ? 'Neg' : 'Pos', lineno, target: parseSigned(parser) }
}

function parsePrimary(parser: BaseParser): Expression {
  const token = parser.nextToken()
  const { type, value, lineno } = token
  if (type === 'int' || type === 'float') return numberNode(token)
  if (type === 'symbol') {
    const constant = CONSTANTS.get(value)
    if (constant === undefined) return { typename: 'Symbol', lineno, value }
    return { typename: 'Literal', lineno, value: constant }
  }
  if (type === 'string') {
    let text = stringValue(parser, token)
    while (parser.peekToken().type === 'string') text += stringValue(parser, parser.nextToken())
    return { typename: 'Literal', lineno, value: text }
  }
  if (value === '[')
    return { typename: 'Array', lineno, children: readList(parser, ']', () => parseValue(parser)) }
  if (value === '{')
    return { typename: 'Dict', lineno, pairs: readList(parser, '}', () => parsePair(parser)) }
  if (value !== '(') unexpected(parser, 'an expression', token)
  if (skip(parser, ')')) return { typename: 'Tuple', lineno, children: [] }
  const inner = parseTuple(parser)
  expect(parser, ')')
  return inner
}

function parsePair(parser: BaseParser): [Expression, Expression] {
  const key = parseValue(parser)
  expect(parser, ':')
  return [key, parseValue(parser)]
}

function parsePostfix(parser: BaseParser, start: Expression): Expression {
  let target = start
  const { lineno } = start
  for (;;) {
    if (skip(parser, '('))
      target = { typename: 'FunCall', lineno, callee: target, args: parseArguments(parser) }
    else if (skip(parser, '[')) target = parseSubscript(parser, target)
    else if (!skip(parser, '.')) return target
    else if (parser.peekToken().type === 'int')
      target = { typename: 'Item', lineno, target, key: parsePrimary(parser) }
    else target = { typename: 'Attribute', lineno, target, name: readName(parser) }
  }
}

function parseSubscript(parser: BaseParser, target: Expression): Expression {
  const bounds: (Expression | undefined)[] = []
  do bounds.push(atOperator(parser, ':', ']') ? undefined : parseTuple(parser))
  while (bounds.length < 3 && skip(parser, ':'))
  const { lineno } = target
  const node: Expression =
    bounds.length > 1
      ? { typename: 'Slice', lineno, target, bounds }
      : { typename: 'Item', lineno, target, key: bounds[0] ?? unexpected(parser, 'an index') }
  expect(parser, ']')
  return node
}

/** The arguments after an opening parenthesis. */
function parseArguments(parser: BaseParser): Argument[] {
  const names = new Set<string>()
  return readList(parser, ')', (): Argument => {
    if (skip(parser, '*')) return { kind: '*', value: parseValue(parser) }
    if (skip(parser, '**')) return { kind: '**', value: parseValue(parser) }
    const value = parseValue(parser)
    if (value.typename !== 'Symbol' || !skip(parser, '=')) {
      if (names.size > 0) parser.fail('A positional argument comes after a keyword argument', value.lineno)
      return { kind: 'positional', value }
    }
    if (names.has(value.value)) parser.fail(`The argument ${value.value} is given twice`, value.lineno)
    names.add(value.value)
    return { kind: 'keyword', name: value.value, value: parseValue(parser) }
  })
}

function parseFiltersAndTests(parser: BaseParser, start: Expression): Expression {
  let node = start
  for (;;) {
    if (skip(parser, '|')) node = parseFilter(parser, node)
    else if (parser.skipSymbol('is')) node = parseTest(parser, node)
    else if (!skip(parser, '(')) return node
    else node = { typename: 'FunCall', lineno: node.lineno, callee: node, args: parseArguments(parser) }
  }
}

/** One filter's name and arguments, applied to `target`. */
export function parseFilter(parser: BaseParser, target: Expression): Expression {
  const { lineno } = parser.peekToken()
  const name = readDottedName(parser)
  return { typename: 'Filter', lineno, name, target, args: skip(parser, '(') ? parseArguments(parser) : [] }
}

function parseTest(parser: BaseParser, target: Expression): Expression {
  const { lineno } = parser.peekToken()
  const negated = parser.skipSymbol('not')
  const name = readDottedName(parser)
  const test: Expression = { typename: 'Test', lineno, name, target, args: parseTestArguments(parser) }
  return negated ? { typename: 'Not', lineno, target: test } : test
}

/** A test's only argument needs no parentheses: `n is divisibleby 3`. */
function parseTestArguments(parser: BaseParser): Argument[] {
  if (skip(parser, '(')) return parseArguments(parser)
  const { type, value } = parser.peekToken()
  const hasArgument =
    type === 'symbol'
      ? !['and', 'or', 'if', 'else', 'recursive'].includes(value)
      : ['string', 'int', 'float'].includes(type) || atOperator(parser, '[', '{')
  return hasArgument ? [{ kind: 'positional', value: parsePostfix(parser, parsePrimary(parser)) }] : []
}

function readDottedName(parser: BaseParser): string {
  let name = readName(parser)
  while (skip(parser, '.')) name += `.${readName(parser)}`
  return name
}
