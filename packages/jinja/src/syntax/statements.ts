import { parseFilter, parseTuple, parseValue } from './expressions.js'
import { CONSTANTS } from './literals.js'
import type { Expression, Parameter, Statement, Target } from './nodes.js'
import type { BaseParser } from './nunjucks.js'
import { atOperator, atTagEnd, expect, readList, readName, skip } from './reading.js'

/** Parses the rest of a tag whose name has been read, and its body if it has one. */
type TagParser = (parser: BaseParser, lineno: number) => Statement

/** The tags whose Jinja grammar nunjucks lacks, in whole or in part. */
export const TAGS: Readonly<Record<string, TagParser>> = {
  for(parser, lineno) {
    const target = parseTarget(parser, () => readVariable(parser))
    expect(parser, 'in')
    const items = parseTuple(parser, () => parser.parseOr())
    const filter = parser.skipSymbol('if') ? parseValue(parser) : undefined
    const recursive = parser.skipSymbol('recursive')
    const body = parseBody(parser, 'else', 'endfor')
    const else_ = parser.nextToken().value === 'else' ? parseBodyAndEnd(parser, 'endfor') : undefined
    return closed(parser, { typename: 'For', lineno, target, items, filter, recursive, body, else_ })
  },

  set(parser, lineno) {
    const target = parseTarget(parser, () => {
      const name = readVariable(parser)
      return skip(parser, '.') ? { namespace: name, attribute: readVariable(parser) } : name
    })
    if (skip(parser, '='))
      return closed(parser, { typename: 'Set', lineno, target, value: parseTuple(parser) })
    const value = parseFilters(parser, { typename: 'Captured', lineno })
    return closed(parser, {
      typename: 'SetBlock',
      lineno,
      target,
      value,
      body: parseBodyAndEnd(parser, 'endset'),
    })
  },

  filter(parser, lineno) {
    const value = parseFilters(parser, parseFilter(parser, { typename: 'Captured', lineno }))
    return closed(parser, {
      typename: 'FilterBlock',
      lineno,
      value,
      body: parseBodyAndEnd(parser, 'endfilter'),
    })
  },

  with(parser, lineno) {
    const assignments: [Target, Expression][] = []
    while (!atTagEnd(parser)) {
      if (assignments.length > 0) expect(parser, ',')
      const target = parseTarget(parser, () => readVariable(parser))
      expect(parser, '=')
      assignments.push([target, parseValue(parser)])
    }
    return closed(parser, { typename: 'With', lineno, assignments, body: parseBodyAndEnd(parser, 'endwith') })
  },

  autoescape(parser, lineno) {
    const value = parseValue(parser)
    const body = parseBodyAndEnd(parser, 'endautoescape')
    return closed(parser, { typename: 'Autoescape', lineno, value, body })
  },

  macro(parser, lineno) {
    const name = readVariable(parser)
    expect(parser, '(')
    const parameters = parseParameters(parser)
    const body = parseBodyAndEnd(parser, 'endmacro')
    return closed(parser, { typename: 'Macro', lineno, name, parameters, body })
  },

  call(parser, lineno) {
    const parameters = skip(parser, '(') ? parseParameters(parser) : []
    const value = parseValue(parser)
    if (value.typename !== 'FunCall') return parser.fail('A call block needs a call, such as box()', lineno)
    const caller: Expression = {
      typename: 'Caller',
      lineno,
      parameters,
      body: parseBodyAndEnd(parser, 'endcall'),
    }
    value.args.push({ kind: 'keyword', name: 'caller', value: caller })
    return closed(parser, { typename: 'CallBlock', lineno, value })
  },

  block(parser, lineno) {
    const name = readName(parser)
    const scoped = parser.skipSymbol('scoped')
    const required = parser.skipSymbol('required')
    const body = parseBodyAndEnd(parser, 'endblock')
    parser.skipSymbol(name)
    return closed(parser, { typename: 'Block', lineno, name, scoped, required, body })
  },

  include(parser, lineno) {
    const template = parseValue(parser)
    const ignoreMissing = parser.skipSymbol('ignore')
    if (ignoreMissing) expect(parser, 'missing')
    const withContext = parser.parseWithContext() ?? true
    return closed(parser, { typename: 'Include', lineno, template, ignoreMissing, withContext })
  },

  import(parser, lineno) {
    const template = parseValue(parser)
    expect(parser, 'as')
    const alias = readVariable(parser)
    const withContext = parser.parseWithContext() ?? false
    return closed(parser, { typename: 'Import', lineno, template, alias, withContext })
  },

  from(parser, lineno) {
    const template = parseValue(parser)
    expect(parser, 'import')
    const names: [string, string][] = []
    let withContext: boolean | null = null
    do {
      withContext = parser.parseWithContext()
      if (withContext !== null) break
      const name = readVariable(parser)
      if (name.startsWith('_')) parser.fail(`${name} is private, since it starts with an underscore`, lineno)
      names.push([name, parser.skipSymbol('as') ? readVariable(parser) : name])
    } while (skip(parser, ','))
    withContext ??= parser.parseWithContext() ?? false
    return closed(parser, { typename: 'FromImport', lineno, template, names, withContext })
  },

  print: (parser, lineno) => closed(parser, { typename: 'Output', lineno, children: [parseValue(parser)] }),
  do: (parser, lineno) => closed(parser, { typename: 'Do', lineno, value: parseTuple(parser) }),
  break: (parser, lineno) => closed(parser, { typename: 'Jump', lineno, keyword: 'break' }),
  continue: (parser, lineno) => closed(parser, { typename: 'Jump', lineno, keyword: 'continue' }),
}

function closed(parser: BaseParser, statement: Statement): Statement {
  parser.advanceAfterBlockEnd(statement.typename)
  return statement
}

/** Closes the open tag and parses what follows, stopping at the name of one of `endTags`. */
function parseBody(parser: BaseParser, ...endTags: string[]): Statement {
  parser.advanceAfterBlockEnd('opening')
  return parser.parseUntilBlocks(...endTags)
}

function parseBodyAndEnd(parser: BaseParser, endTag: string): Statement {
  const body = parseBody(parser, endTag)
  parser.nextToken()
  return body
}

function parseFilters(parser: BaseParser, target: Expression): Expression {
  return skip(parser, '|') ? parseFilters(parser, parseFilter(parser, target)) : target
}

function readVariable(parser: BaseParser): string {
  const name = readName(parser)
  return CONSTANTS.has(name) || name === '__proto__' ? parser.fail(`Nothing can be named ${name}`) : name
}

function parseTarget(parser: BaseParser, readSingle: () => Target): Target {
  const readOne = (): Target => {
    if (!skip(parser, '(')) return readSingle()
    const inner = parseTarget(parser, readSingle)
    expect(parser, ')')
    return inner
  }
  const first = readOne()
  if (!atOperator(parser, ',')) return first
  const targets = [first]
  while (skip(parser, ',') && !atOperator(parser, ')', '=')) targets.push(readOne())
  return targets
}

function parseParameters(parser: BaseParser): Parameter[] {
  const names = new Set<string>()
  return readList(parser, ')', () => {
    const name = readVariable(parser)
    if (names.has(name)) parser.fail(`The parameter ${name} is listed twice`)
    names.add(name)
    return { name, fallback: skip(parser, '=') ? parseValue(parser) : undefined }
  })
}
