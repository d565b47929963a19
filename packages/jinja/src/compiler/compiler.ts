import { syntaxError, type TemplateOrigin } from '../errors.js'
import type { Registries } from '../runtime/calls.js'
import type { CompiledTemplate } from '../runtime/context.js'
import type { SyntaxOptions } from '../syntax/lexer.js'
import type { Node } from '../syntax/nodes.js'
import { parse } from '../syntax/parser.js'
import { TokenStream } from '../syntax/token-stream.js'
import { COMPOSITION } from './composition.js'
import { EXPRESSIONS } from './expressions.js'
import type { Generator, Writers } from './generator.js'
import { RUNTIME } from './runtime.js'
import { outermostScope, type Scope } from './scope.js'
import { STATEMENTS } from './statements.js'

const WRITERS: Writers = { ...EXPRESSIONS, ...STATEMENTS, ...COMPOSITION }

type Writer = (node: Node, scope: Scope, generator: Generator) => string

/** Whether `node` is a statement that can fail while rendering, and so must record its line first. */
function recordsLine({ type }: Node): boolean {
  return !(type in EXPRESSIONS) && !['Root', 'Body', 'Text', 'Caller'].includes(type)
}

/** Turns a template's text into functions, or throws a `TemplateSyntaxError`. */
export function compile(
  origin: TemplateOrigin,
  environment: Registries,
  syntax: SyntaxOptions,
  autoescape: boolean,
): CompiledTemplate {
  let ids = 0
  const generator: Generator = {
    autoescape,
    blocks: new Map(),
    code(node, scope) {
      const code = (WRITERS[node.type] as Writer)(node, scope, generator)
      return recordsLine(node) ? `line = ${node.line}; ${code}` : code
    },
    newId: () => `t_${++ids}`,
    knows: (kind, name) => Object.hasOwn(environment[kind], name),
    reject(message, node) {
      throw syntaxError(message, origin, node.line)
    },
  }
  const tree = parse(new TokenStream(origin, syntax))
  const code = generator.code(tree, outermostScope(autoescape, { yieldsToParent: true }))
  const prelude = `"use strict"; const { ${Object.keys(RUNTIME)} } = runtime;\n`
  const instantiate = new Function('runtime', 'origin', 'escaping', 'verbatim', prelude + code)
  return instantiate(RUNTIME, origin, { environment, autoescape: true }, { environment, autoescape: false })
}
