import { locate, syntaxError, type TemplateOrigin } from '../errors.js'
import { lazy } from '../lazy.js'
import {
  add,
  divide,
  floorDivide,
  modulo,
  multiply,
  power,
  subtract,
  withSign,
} from '../runtime/arithmetic.js'
import { applyNamed, call, mergeKeywords, type Registries } from '../runtime/calls.js'
import { makeDict, slice, toList, unpack } from '../runtime/collections.js'
import { compare, equals, isIn } from '../runtime/comparison.js'
import type { CompiledTemplate } from '../runtime/context.js'
import { Loop } from '../runtime/loop.js'
import { defineMacro } from '../runtime/macro.js'
import { getAttribute, getItem } from '../runtime/members.js'
import { callMethod } from '../runtime/methods.js'
import { setAttribute } from '../runtime/namespace.js'
import { toFloat } from '../runtime/numbers.js'
import { concatenate, markIf, toHtml, toText } from '../runtime/printing.js'
import { GET_ATTRIBUTE } from '../runtime/properties.js'
import { isTruthy, required, tuple } from '../runtime/values.js'
import type { Node } from '../syntax/nodes.js'
import { loadBaseCompiler } from '../syntax/nunjucks.js'
import { parse } from '../syntax/parser.js'
import type { SyntaxOptions } from '../syntax/tokenizer.js'
import { COMPOSITION } from './composition.js'
import { EXPRESSIONS } from './expressions.js'
import type { Generator, Writers } from './generator.js'
import { outermostScope, type Scope } from './scope.js'
import { STATEMENTS } from './statements.js'

/** Everything that compiled templates can call. Nunjucks' shared runtime is neither used nor changed. */
const RUNTIME = {
  ...{ add, divide, floorDivide, modulo, multiply, power, subtract, withSign, toFloat },
  ...{ compare, equals, isIn, isTruthy, required },
  ...{ makeDict, slice, toList, tuple, unpack, Loop },
  ...{ applyNamed, call, callMethod, defineMacro, mergeKeywords },
  ...{ getAttribute, getItem, setAttribute, GET_ATTRIBUTE },
  ...{ concatenate, markIf, toHtml, toText, locate },
}

const WRITERS: Writers = { ...EXPRESSIONS, ...STATEMENTS, ...COMPOSITION }

type Writer = (node: Node, scope: Scope, generator: Generator) => string

const loadCompiler = lazy(
  (): (new (origin: TemplateOrigin, registries: Registries, autoescape: boolean) => Generator) =>
    class JinjaCompiler extends loadBaseCompiler()<Scope> implements Generator {
      readonly autoescape: boolean
      readonly blocks = new Map<string, string>()
      readonly #origin: TemplateOrigin
      readonly #registries: Registries

      constructor(origin: TemplateOrigin, registries: Registries, autoescape: boolean) {
        super()
        this.#origin = origin
        this.#registries = registries
        this.autoescape = autoescape
      }

      override compile(node: Node, scope: Scope): void {
        const write = WRITERS[node.typename] as Writer | undefined
        if (marksLine(node)) this._emit(`line = ${node.lineno + 1}; `)
        if (write) this._emit(write(node, scope, this))
        else super.compile(node, scope)
      }

      code(node: Node, scope: Scope): string {
        const outer = this.codebuf
        this.codebuf = []
        this.compile(node, scope)
        const code = this.getCode()
        this.codebuf = outer
        return code
      }

      newId(): string {
        return this._tmpid()
      }

      knows(kind: 'filters' | 'tests', name: string): boolean {
        return Object.hasOwn(this.#registries[kind], name)
      }

      reject(message: string, node: Node): never {
        throw syntaxError(message, this.#origin, node.lineno)
      }
    },
)

/** Whether `node` is a statement that can fail while rendering. */
function marksLine(node: Node): boolean {
  if (node.typename === 'Output') return node.children[0]?.typename !== 'TemplateData'
  if (node.typename === 'Root' || node.typename === 'Caller') return false
  return node.typename in STATEMENTS || node.typename in COMPOSITION
}

/** Turns a template's text into functions, or throws a `TemplateSyntaxError`. */
export function compile(
  origin: TemplateOrigin,
  environment: Registries & SyntaxOptions,
  autoescape: boolean,
): CompiledTemplate {
  const Compiler = loadCompiler()
  const scope = outermostScope(autoescape, { yieldsToParent: true })
  const code = new Compiler(origin, environment, autoescape).code(parse(origin, environment), scope)
  const prelude = `"use strict"; const { ${Object.keys(RUNTIME)} } = runtime;\n`
  const instantiate = new Function('runtime', 'origin', 'escaping', 'verbatim', prelude + code)
  return instantiate(RUNTIME, origin, { environment, autoescape: true }, { environment, autoescape: false })
}
