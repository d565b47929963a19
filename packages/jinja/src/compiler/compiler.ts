import { syntaxError, TemplateError, type TemplateOrigin, TemplateSyntaxError } from '../errors.js'
import type { Registries } from '../runtime/calls.js'
import type { TemplateCode } from '../runtime/context.js'
import type { SyntaxOptions } from '../syntax/lexer.js'
import type { Expression, Node } from '../syntax/nodes.js'
import { parse } from '../syntax/parser.js'
import { TokenStream } from '../syntax/token-stream.js'
import { COMPOSITION } from './composition.js'
import { describe, EXPRESSIONS } from './expressions.js'
import type { Generator, Writers } from './generator.js'
import { RUNTIME, type RuntimeSettings } from './runtime.js'
import { outermostScope, type Scope } from './scope.js'
import { STATEMENTS } from './statements.js'

/** What compiling needs of an environment. */
export type CompilerSettings = SyntaxOptions & RuntimeSettings & Pick<Registries, 'filters' | 'tests'>

/** A compiled template before it is given what it runs with. */
export type Factory = (runtime: object, origin: TemplateOrigin, autoescape: boolean) => TemplateCode

/** The names by which generated code knows a `Factory`'s parameters. */
export const FACTORY_PARAMETERS = ['runtime', 'origin', 'autoescape']

const WRITERS: Writers = { ...EXPRESSIONS, ...STATEMENTS, ...COMPOSITION }

type Writer = (node: Node, scope: Scope, generator: Generator) => string

/** The expressions whose value may be undefined. */
const LOOKUPS = ['Name', 'Attribute', 'Item', 'Filter', 'Call']

/** Whether `node` is a statement that can fail while rendering, and so must record its line first. */
function recordsLine({ type }: Node): boolean {
  return !(type in EXPRESSIONS) && !['Root', 'Body', 'Text', 'Caller'].includes(type)
}

/** The repair for a runtime that forbids eval. */
export const PRECOMPILE_ADVICE =
  'Precompile the templates with `ampoule compile-templates FILE`, and load them with ModuleLoader'

/** Whether this runtime can make code from strings. */
export function allowsEval(): boolean {
  try {
    new Function('')
    return true
  } catch {
    return false
  }
}

/** Compiles a template for use now, or throws a `TemplateSyntaxError`. */
export function compile(origin: TemplateOrigin, settings: CompilerSettings, isStreamed: boolean): Factory {
  const code = generate(origin, settings, { isStreamed, isPortable: false })
  try {
    return new Function(...FACTORY_PARAMETERS, `"use strict";\n${code}`) as Factory
  } catch (cause) {
    if (!(cause instanceof EvalError)) throw cause
    const move = origin.name === '<string>' ? 'Move its text to a template file. ' : ''
    throw new TemplateError(
      `The template ${origin.name} can't be compiled, since this runtime forbids eval. ${move}${PRECOMPILE_ADVICE}`,
      { cause },
    )
  }
}

/**
 * The body of a template's `Factory`. Portable code is for precompiling: it runs under any `finalize` and `undefined`,
 * and all the syntax errors that can be found are thrown together, as an `AggregateError`.
 */
export function generate(
  origin: TemplateOrigin,
  settings: CompilerSettings,
  { isStreamed, isPortable }: { isStreamed: boolean; isPortable: boolean },
): string {
  const errors: TemplateSyntaxError[] = []
  const report = (error: TemplateSyntaxError): void => {
    if (!isPortable) throw error
    errors.push(error)
  }
  const checksUndefined = isPortable || settings.undefined === 'strict'
  let ids = 0
  const generator: Generator = {
    finalizes: isPortable || settings.finalize !== undefined,
    blocks: new Map(),
    code(node, scope) {
      const code = (WRITERS[node.type] as Writer)(node, scope, generator)
      if (checksUndefined && LOOKUPS.includes(node.type))
        return `orStrict(${code}, ${describe(node as Expression)})`
      return recordsLine(node) ? `line = ${node.line}; ${code}` : code
    },
    newId: () => `t_${++ids}`,
    knows: (kind, name) => Object.hasOwn(settings[kind], name),
    reject: (message, node) => report(syntaxError(message, origin, node.line)),
  }

  let code = ''
  try {
    const tree = parse(new TokenStream(origin, settings, report))
    code = generator.code(tree, outermostScope(isStreamed, { yieldsToParent: true }))
  } catch (error) {
    if (!(error instanceof TemplateSyntaxError)) throw error
    report(error)
  }
  const lineOf = (error: TemplateError): number => error.templateLocation?.line ?? 0
  if (errors.length > 0) throw new AggregateError(errors.sort((a, b) => lineOf(a) - lineOf(b)))
  return `const { ${Object.keys(RUNTIME).filter((name) => code.includes(name))} } = runtime;\n${code}`
}
