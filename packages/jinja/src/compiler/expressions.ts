import { ITEMS_AHEAD } from '../runtime/loop.js'
import type { Argument, BinaryOperator, ComparisonOperator, Expression, NodeNamed } from '../syntax/nodes.js'
import { callSite, type Generator, quote, readVariable, type Writers } from './generator.js'
import type { Scope } from './scope.js'

const OPERATIONS: Record<Exclude<BinaryOperator, '~'>, string> = {
  '+': 'add',
  '-': 'subtract',
  '*': 'multiply',
  '/': 'divide',
  '//': 'floorDivide',
  '%': 'modulo',
  '**': 'power',
}

const COMPARISONS: Record<ComparisonOperator, (operands: string) => string> = {
  '==': (operands) => `equals(${operands})`,
  '!=': (operands) => `!equals(${operands})`,
  '<': (operands) => `compare(${operands}) < 0`,
  '<=': (operands) => `compare(${operands}) <= 0`,
  '>': (operands) => `compare(${operands}) > 0`,
  '>=': (operands) => `compare(${operands}) >= 0`,
  in: (operands) => `isIn(${operands})`,
  'not in': (operands) => `!isIn(${operands})`,
}

/** The JavaScript for expressions. */
export const EXPRESSIONS: Writers = {
  Literal: (node) => JSON.stringify(node.value),
  Float: (node) => `toFloat(${node.value})`,
  BigInteger: (node) => `${node.value}n`,
  Name: (node, scope) => readVariable(node.value, scope),
  Captured: () => 'captured',
  List: (node, scope, generator) => `[${node.children.map((child) => generator.code(child, scope))}]`,
  Tuple: (node, scope, generator) => `tuple([${node.children.map((child) => generator.code(child, scope))}])`,

  Dict(node, scope, generator) {
    const pairs = node.pairs.map((pair) => `[${pair.map((part) => generator.code(part, scope))}]`)
    return `makeDict([${pairs}])`
  },

  Attribute: (node, scope, generator) => attribute(node.target, node.name, scope, generator),

  Item({ target, key }, scope, generator) {
    const object = readAhead(
      generator.code(target, scope),
      key.type === 'Literal' ? String(key.value) : '',
      scope,
    )
    return `getItem(${object}, ${generator.code(key, scope)}, ${describe(target)})`
  },

  Slice({ target, bounds }, scope, generator) {
    const written = bounds.map((bound) => (bound ? generator.code(bound, scope) : 'null'))
    return `slice(required(${generator.code(target, scope)}, ${describe(target)}), ${written})`
  },

  Call(node, scope, generator) {
    const { callee, args } = node
    const rest = (given: Argument[]): string =>
      `${callSite(scope)}, ${writeArguments(given, scope, generator)}`
    if (callee.type !== 'Attribute') {
      const operands = `${generator.code(callee, scope)}, ${describe(callee)}, ${rest(args)}`
      return scope.isStreamed ? streamed('streamCall', operands, node, scope, generator) : `call(${operands})`
    }
    const target = `required(${generator.code(callee.target, scope)}, ${describe(callee.target)})`
    const given = ['get', 'getlist'].includes(callee.name) ? args.map(nameConverter) : args
    const operands = `${target}, ${quote(callee.name)}, ${describe(callee)}, ${rest(given)}`
    return scope.isStreamed
      ? streamed('streamMethod', operands, node, scope, generator)
      : `callMethod(${operands})`
  },

  Filter: (node, scope, generator) => applyNamed('filters', node, scope, generator),
  Test: (node, scope, generator) => `isTruthy(${applyNamed('tests', node, scope, generator)})`,

  InlineIf(node, outer, generator) {
    const scope = { ...outer, conditional: true }
    const otherwise = node.otherwise ? generator.code(node.otherwise, scope) : 'noElse'
    return `(isTruthy(${generator.code(node.test, scope)}) ? ${generator.code(node.body, scope)} : ${otherwise})`
  },

  And: ({ left, right }, scope, generator) =>
    `(isTruthy(t = ${generator.code(left, scope)}) ? ${generator.code(right, scope)} : t)`,
  Or: ({ left, right }, scope, generator) =>
    `(isTruthy(t = ${generator.code(left, scope)}) ? t : ${generator.code(right, scope)})`,
  Not: (node, scope, generator) => `!isTruthy(${generator.code(node.target, scope)})`,
  Neg: (node, scope, generator) => `withSign(${operand(node.target, scope, generator)}, -1)`,
  Pos: (node, scope, generator) => `withSign(${operand(node.target, scope, generator)}, 1)`,

  Binary({ operator, left, right }, scope, generator) {
    if (operator === '~') {
      return `concatenate(${generator.code(left, scope)}, ${generator.code(right, scope)}, ${scope.autoescape})`
    }
    // An undefined value can be formatted into a string, though nothing can be calculated with it.
    const second = operator === '%' ? generator.code(right, scope) : operand(right, scope, generator)
    return `${OPERATIONS[operator]}(${operand(left, scope, generator)}, ${second})`
  },

  Compare({ first, rest }, scope, generator) {
    const links = rest.map(([operator, right], index) => {
      const left = index === 0 ? generator.code(first, scope) : 't'
      return COMPARISONS[operator](`${left}, t = ${generator.code(right, scope)}`)
    })
    return `(${links.join(' && ')})`
  },
}

/** A call in a streamed template. A macro whose text is only printed writes it straight to the output. */
function streamed(
  helper: string,
  operands: string,
  node: Expression,
  scope: Scope,
  generator: Generator,
): string {
  const out = generator.finalizes ? 'finalize ? undefined : out' : 'out'
  return `(yield* ${helper}(${scope.printed === node ? out : 'undefined'}, ${operands}))`
}

/** `object`, about to be asked for `name`. If it is a `loop` that needs later items to answer, a stream waits for them. */
function readAhead(object: string, name: string, scope: Scope): string {
  const count = scope.isStreamed ? ITEMS_AHEAD.get(name) : undefined
  return count ? `((t = ${object}) instanceof Loop ? yield* Loop.readAhead(t, ${count}) : t)` : object
}

/** Reads a plain property in place, where the engine can specialise it; everything else is left to the runtime. */
function attribute(target: Expression, name: string, scope: Scope, generator: Generator): string {
  const object = readAhead(generator.code(target, scope), name, scope)
  const slowly = (from: string): string => `getAttribute(${from}, ${quote(name)}, ${describe(target)})`
  // A key of a map-like object goes before the properties that describe its extent.
  if (name in Object.prototype || name === 'size' || name === 'length') return slowly(object)
  const inPlace = `t[GET_ATTRIBUTE] === undefined ? t[${quote(name)}] : undefined`
  const value = `t instanceof Object ? ${inPlace} : readBare(t, ${quote(name)})`
  const isPlain = `(v = ${value}) !== undefined && typeof v !== "function"`
  return `(typeof (t = ${object}) === "object" && ${isPlain} ? v : ${slowly('t')})`
}

function operand(node: Expression, scope: Scope, generator: Generator): string {
  return `required(${generator.code(node, scope)}, ${describe(node)})`
}

function applyNamed(
  kind: 'filters' | 'tests',
  node: NodeNamed<'Filter'>,
  scope: Scope,
  generator: Generator,
): string {
  if (!scope.conditional && !generator.knows(kind, node.name)) {
    generator.reject(`There is no ${kind.slice(0, -1)} named ${node.name}`, node)
  }
  // `loop|length` is `loop.length`, which a stream knows how to wait for.
  if (
    scope.isStreamed &&
    kind === 'filters' &&
    ['length', 'count'].includes(node.name) &&
    node.args.length === 0
  ) {
    const value = readAhead(generator.code(node.target, scope), 'length', scope)
    return `applyNamed("filters", ${quote(node.name)}, ${callSite(scope)}, [${value}])`
  }
  const args = writeArguments([{ kind: 'positional', value: node.target }, ...node.args], scope, generator)
  return `applyNamed(${quote(kind)}, ${quote(node.name)}, ${callSite(scope)}, ${args})`
}

/** The code for an array of positional arguments and, if there are any, an object of keyword arguments. */
function writeArguments(args: Argument[], scope: Scope, generator: Generator): string {
  const positional: string[] = []
  const named: string[] = []
  const unpacked: string[] = []
  for (const argument of args) {
    const value = generator.code(argument.value, scope)
    if (argument.kind === 'keyword') named.push(`[${quote(argument.name)}]: ${value}`)
    else if (argument.kind === '**') unpacked.push(value)
    else positional.push(argument.kind === '*' ? `...toList(${value})` : value)
  }
  if (unpacked.length > 0) return `[${positional}], mergeKeywords({${named}}, [${unpacked}])`
  return named.length > 0 ? `[${positional}], {${named}}` : `[${positional}]`
}

/** Turns the Python type in `args.get('page', type=int)` into its name, so that `int` needn't be a global. */
function nameConverter(argument: Argument): Argument {
  const { value } = argument
  const namesType = argument.kind === 'keyword' && argument.name === 'type' && value.type === 'Name'
  if (!namesType || !['int', 'float', 'str'].includes(value.value)) return argument
  return { ...argument, value: { type: 'Literal', line: value.line, value: value.value } }
}

/** The code for a string that names an expression in error messages. */
export function describe(node: Expression): string {
  return quote(spell(node) ?? 'The value')
}

function spell(node: Expression): string | undefined {
  const inner = (part: Expression): string => spell(part) ?? '(…)'
  if (node.type === 'Name') return node.value
  if (node.type === 'Literal') return JSON.stringify(node.value)
  if (node.type === 'Attribute') return `${inner(node.target)}.${node.name}`
  if (node.type === 'Item') return `${inner(node.target)}[${inner(node.key)}]`
  return node.type === 'Call' ? `${inner(node.callee)}()` : undefined
}
