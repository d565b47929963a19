// The `trans` tag, which is parsed into the call of `gettext`, `ngettext`, `pgettext` or `npgettext` that it stands for.
import { parseExpression, stringValue } from './expressions.js'
import type { Token } from './lexer.js'
import type { Argument, Expression, Statement } from './nodes.js'
import type { TokenStream } from './token-stream.js'

/** The variable that holds the count, so that it is worked out once. No template can spell this name. */
const COUNT = '(count)'

/** Parses what follows the name `trans`, up to and including the name `endtrans`. */
export function parseTrans(tokens: TokenStream, line: number, tag: Token): Statement {
  const context = tokens.peek().type === 'string' ? stringValue(tokens, tokens.next()) : undefined
  const { variables, trimmed } = parseVariables(tokens)
  const declared = [...variables.keys()]
  const messages = [parseMessage(tokens, tag, variables)]

  let counted: string | undefined
  if (tokens.next().value === 'pluralize') {
    const named = tokens.atTagEnd() ? undefined : tokens.readName()
    if (named !== undefined && !declared.includes(named))
      tokens.fail(`The count ${named} must be listed in the trans tag`)
    counted =
      named ?? [...variables.keys()][0] ?? tokens.fail('pluralize needs a count: write trans count=...')
    messages.push(parseMessage(tokens, tag, variables))
    if (tokens.next().value === 'pluralize') tokens.fail('A trans block can have only one pluralize')
  }

  const texts = messages.map((text) => (trimmed ? text.trim().replace(/\s+/g, joinLines) : text))
  const positional = [context ?? [], texts]
    .flat()
    .map((value): Expression => ({ type: 'Literal', line, value }))
  const assignments: [string, Expression][] = []
  if (counted !== undefined) {
    const count: Expression = { type: 'Name', line, value: COUNT }
    assignments.push([COUNT, variables.get(counted) as Expression])
    variables.set(counted, count)
    positional.push(count)
  }
  const args = [
    ...positional.map((value): Argument => ({ kind: 'positional', value })),
    ...[...variables].map(([name, value]): Argument => ({ kind: 'keyword', name, value })),
  ]
  const name = `${counted === undefined ? '' : 'n'}${context === undefined ? '' : 'p'}gettext`
  const value: Expression = { type: 'Call', line, callee: { type: 'Name', line, value: name }, args }
  return { type: 'With', line, assignments, body: { type: 'Output', line, value } }
}

function joinLines(space: string): string {
  return /[\n\r]/.test(space) ? ' ' : space
}

/** The rest of the opening tag: `name` or `name=value` with commas between, and `trimmed` or `notrimmed`. */
function parseVariables(tokens: TokenStream): { variables: Map<string, Expression>; trimmed: boolean } {
  const variables = new Map<string, Expression>()
  let trimmed: boolean | undefined
  while (!tokens.atTagEnd()) {
    if (variables.size > 0) tokens.expect(',')
    if (tokens.skip(':')) break
    const { line } = tokens.peek()
    const name = tokens.readName()
    if (variables.has(name)) tokens.fail(`The variable ${name} is listed twice`, line)
    if (tokens.skip('=')) variables.set(name, parseExpression(tokens))
    else if (trimmed === undefined && (name === 'trimmed' || name === 'notrimmed'))
      trimmed = name === 'trimmed'
    else variables.set(name, { type: 'Name', line, value: name })
  }
  return { variables, trimmed: trimmed ?? false }
}

/**
 * Closes the open tag and reads a message, up to the name `pluralize` or `endtrans`. Each `{{ name }}` becomes
 * `%(name)s`, and is added to `variables` if it isn't there.
 */
function parseMessage(tokens: TokenStream, tag: Token, variables: Map<string, Expression>): string {
  tokens.closeTag()
  let message = ''
  for (let token = tokens.next(); token.type !== 'block-start'; token = tokens.next()) {
    if (token.type === 'end') tokens.neverClosed(tag, 'endtrans')
    if (token.type === 'text') {
      message += token.value.replaceAll('%', '%%')
      continue
    }
    const name = tokens.readName()
    if (!tokens.atTagEnd()) {
      tokens.fail('A trans block can print only plain names. Name the value in the tag: trans name=user.name')
    }
    tokens.closeTag('variable')
    if (!variables.has(name)) variables.set(name, { type: 'Name', line: token.line, value: name })
    message += `%(${name})s`
  }
  if (!tokens.at('pluralize', 'endtrans')) {
    tokens.fail(`A trans block can hold no tag but pluralize, so not ${tokens.peek().value}`)
  }
  return message
}
