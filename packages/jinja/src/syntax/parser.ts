import { CONSTANTS, parseExpression, parseFilter, parseOr, parseTuple } from './expressions.js'
import type { Token } from './lexer.js'
import type { Expression, NodeNamed, Parameter, Statement, Target } from './nodes.js'
import type { TokenStream } from './token-stream.js'
import { parseTrans } from './trans.js'

/** Parses a whole template, or throws a `TemplateSyntaxError`. */
export function parse(tokens: TokenStream): NodeNamed<'Root'> {
  return { type: 'Root', line: 1, children: parseStatements(tokens, []) }
}

/** Parses up to the end of the template, or up to the name of one of `endTags`. */
function parseStatements(tokens: TokenStream, endTags: readonly string[]): Statement[] {
  const statements: Statement[] = []
  for (let token = tokens.next(); token.type !== 'end'; token = tokens.next()) {
    if (token.type === 'block-start' && tokens.at(...endTags)) break
    const statement = parseStatement(tokens, token, endTags.at(-1))
    if (statement) statements.push(statement)
  }
  return statements
}

/** The tags that never have a body. */
const SINGLE_TAGS = ['extends', 'include', 'import', 'from', 'print', 'do']

/** Parses what starts with `first`, which has been read. */
function parseStatement(
  tokens: TokenStream,
  first: Token,
  awaitedEnd: string | undefined,
): Statement | undefined {
  const { type, value, line } = first
  if (type === 'text') return { type: 'Text', line, value }
  if (type === 'variable-start') return tokens.recovering(() => parseOutput(tokens, line))
  if (tokens.at(...SINGLE_TAGS)) return tokens.recovering(() => parseTag(tokens, awaitedEnd))
  return parseTag(tokens, awaitedEnd)
}

function parseOutput(tokens: TokenStream, line: number): Statement {
  const value = parseTuple(tokens)
  tokens.closeTag('variable')
  return { type: 'Output', line, value }
}

function parseTag(tokens: TokenStream, awaitedEnd: string | undefined): Statement {
  const tag = tokens.peek()
  const name = tokens.readName("a tag's name")
  const parseRest = Object.hasOwn(TAGS, name) ? TAGS[name] : undefined
  if (!parseRest) {
    const hint = awaitedEnd ? `; the open block ends with ${awaitedEnd}` : ''
    return tokens.fail(`The tag ${name} is unknown or out of place${hint}`, tag.line)
  }
  const statement = parseRest(tokens, tag.line, tag)
  tokens.closeTag()
  return statement
}

/** Closes the open tag and parses its body, up to the name of its end tag or of one of `branches`. */
function parseBranch(tokens: TokenStream, tag: Token, ...branches: string[]): Statement {
  const endTag = `end${tag.value}`
  tokens.skip(':')
  tokens.closeTag()
  const children = parseStatements(tokens, [...branches, endTag])
  if (tokens.peek().type === 'end') tokens.neverClosed(tag, endTag)
  return { type: 'Body', line: tag.line, children }
}

/** Closes the open tag, then parses its body and the name of its end tag. */
function parseBody(tokens: TokenStream, tag: Token): Statement {
  const body = parseBranch(tokens, tag)
  tokens.next()
  return body
}

/** Parses what follows a tag's name, up to the delimiter that closes the tag or its end tag. */
type TagParser = (tokens: TokenStream, line: number, tag: Token) => Statement

const TAGS: Readonly<Record<string, TagParser>> = {
  if: parseIf,
  trans: parseTrans,

  for(tokens, line, tag) {
    const target = parseTarget(tokens, () => readVariable(tokens))
    tokens.expect('in')
    const items = parseTuple(tokens, () => parseOr(tokens))
    const filter = tokens.skip('if') ? parseExpression(tokens) : undefined
    const recursive = tokens.skip('recursive')
    const body = parseBranch(tokens, tag, 'else')
    const otherwise = tokens.next().value === 'else' ? parseBody(tokens, tag) : undefined
    return { type: 'For', line, target, items, filter, recursive, body, otherwise }
  },

  set(tokens, line, tag) {
    const target = parseTarget(tokens, () => {
      const name = readVariable(tokens)
      return tokens.skip('.') ? { namespace: name, attribute: readVariable(tokens) } : name
    })
    if (tokens.skip('=')) return { type: 'Set', line, target, value: parseTuple(tokens) }
    const value = parseFilters(tokens, { type: 'Captured', line })
    return { type: 'SetBlock', line, target, value, body: parseBody(tokens, tag) }
  },

  filter(tokens, line, tag) {
    const value = parseFilters(tokens, parseFilter(tokens, { type: 'Captured', line }))
    return { type: 'FilterBlock', line, value, body: parseBody(tokens, tag) }
  },

  with(tokens, line, tag) {
    const assignments: [Target, Expression][] = []
    while (!tokens.atTagEnd() && !tokens.at(':')) {
      if (assignments.length > 0) tokens.expect(',')
      const target = parseTarget(tokens, () => readVariable(tokens))
      tokens.expect('=')
      assignments.push([target, parseExpression(tokens)])
    }
    return { type: 'With', line, assignments, body: parseBody(tokens, tag) }
  },

  autoescape(tokens, line, tag) {
    const value = parseExpression(tokens)
    return { type: 'Autoescape', line, value, body: parseBody(tokens, tag) }
  },

  macro(tokens, line, tag) {
    const name = readVariable(tokens)
    tokens.expect('(')
    const parameters = parseParameters(tokens)
    return { type: 'Macro', line, name, parameters, body: parseBody(tokens, tag) }
  },

  call(tokens, line, tag) {
    const parameters = tokens.skip('(') ? parseParameters(tokens) : []
    const value = parseExpression(tokens)
    if (value.type !== 'Call') return tokens.fail('A call block needs a call, such as box()', line)
    const caller: Expression = { type: 'Caller', line, parameters, body: parseBody(tokens, tag) }
    value.args.push({ kind: 'keyword', name: 'caller', value: caller })
    return { type: 'CallBlock', line, value }
  },

  block(tokens, line, tag) {
    const name = tokens.readName()
    const scoped = tokens.skip('scoped')
    const required = tokens.skip('required')
    const body = parseBody(tokens, tag)
    tokens.skip(name)
    return { type: 'Block', line, name, scoped, required, body }
  },

  extends: (tokens, line) => ({ type: 'Extends', line, template: parseExpression(tokens) }),

  include(tokens, line) {
    const template = parseExpression(tokens)
    const ignoreMissing = tokens.skip('ignore')
    if (ignoreMissing) tokens.expect('missing')
    return { type: 'Include', line, template, ignoreMissing, withContext: parseWithContext(tokens) ?? true }
  },

  import(tokens, line) {
    const template = parseExpression(tokens)
    tokens.expect('as')
    const alias = readVariable(tokens)
    return { type: 'Import', line, template, alias, withContext: parseWithContext(tokens) ?? false }
  },

  from(tokens, line) {
    const template = parseExpression(tokens)
    tokens.expect('import')
    const names: [string, string][] = []
    while (!tokens.at('with', 'without')) {
      const name = readVariable(tokens)
      if (name.startsWith('_')) tokens.fail(`${name} is private, since it starts with an underscore`, line)
      names.push([name, tokens.skip('as') ? readVariable(tokens) : name])
      if (!tokens.skip(',')) break
    }
    return { type: 'FromImport', line, template, names, withContext: parseWithContext(tokens) ?? false }
  },

  print: (tokens, line) => ({ type: 'Output', line, value: parseExpression(tokens) }),
  do: (tokens, line) => ({ type: 'Do', line, value: parseTuple(tokens) }),
  break: (_, line) => ({ type: 'Jump', line, keyword: 'break' }),
  continue: (_, line) => ({ type: 'Jump', line, keyword: 'continue' }),
}

/** An `elif` becomes another `If` in the `else` branch. */
function parseIf(tokens: TokenStream, line: number, tag: Token): Statement {
  const test = parseTuple(tokens)
  const body = parseBranch(tokens, tag, 'elif', 'else')
  const next = tokens.next()
  let otherwise: Statement | undefined
  if (next.value === 'elif') otherwise = parseIf(tokens, next.line, tag)
  else if (next.value === 'else') otherwise = parseBody(tokens, tag)
  return { type: 'If', line, test, body, otherwise }
}

/** `with context` gives true, `without context` false, and anything else `undefined`. */
function parseWithContext(tokens: TokenStream): boolean | undefined {
  if (!tokens.at('with', 'without')) return undefined
  const withContext = tokens.next().value === 'with'
  if (!tokens.skip('context')) tokens.fail('Expected context after with/without')
  return withContext
}

function parseFilters(tokens: TokenStream, target: Expression): Expression {
  return tokens.skip('|') ? parseFilters(tokens, parseFilter(tokens, target)) : target
}

/** Reads a name that is about to be assigned to. */
function readVariable(tokens: TokenStream): string {
  const name = tokens.readName()
  return CONSTANTS.has(name) || name === '__proto__' ? tokens.fail(`Nothing can be named ${name}`) : name
}

function parseTarget(tokens: TokenStream, readSingle: () => Target): Target {
  const readOne = (): Target => {
    if (!tokens.skip('(')) return readSingle()
    const inner = parseTarget(tokens, readSingle)
    tokens.expect(')')
    return inner
  }
  const first = readOne()
  if (!tokens.at(',')) return first
  const targets = [first]
  while (tokens.skip(',') && !tokens.at(')', '=')) targets.push(readOne())
  return targets
}

function parseParameters(tokens: TokenStream): Parameter[] {
  const names = new Set<string>()
  return tokens.readList(')', () => {
    const name = readVariable(tokens)
    if (names.has(name)) tokens.fail(`The parameter ${name} is listed twice`)
    names.add(name)
    return { name, fallback: tokens.skip('=') ? parseExpression(tokens) : undefined }
  })
}
