import { createRequire } from 'node:module'
import { lazy } from '../lazy.js'
import type { Expression, Node, Statement } from './nodes.js'

const require = createRequire(import.meta.url)

/** A token, in the shape that nunjucks' parser reads. `lineno` is counted from 0. */
export interface Token {
  type:
    | 'data'
    | 'block-start'
    | 'block-end'
    | 'variable-start'
    | 'variable-end'
    | 'symbol'
    | 'string'
    | 'int'
    | 'float'
    | 'operator'
  value: string
  lineno: number
}

/** The members of nunjucks' `Parser` that we call or override. It ships no types. */
export interface BaseParser {
  /** The tags that would end the body being parsed. */
  breakOnBlocks: string[] | null
  nextToken(): Token
  peekToken(): Token
  pushToken(token: Token): void
  skipValue(type: Token['type'], value: string): boolean
  skipSymbol(name: string): boolean
  fail(message: string, lineno?: number): never
  advanceAfterBlockEnd(tag?: string): Token
  parseAsRoot(): Statement
  parseUntilBlocks(...tags: string[]): Statement
  parseStatement(): Statement | null
  parseWithContext(): boolean | null
  parseExpression(): Expression
  parseOr(): Expression
  parseIn(): Expression
}

/** The members of nunjucks' `Compiler` that we call or override. */
interface BaseCompiler<Frame> {
  codebuf: string[]
  compile(node: Node, frame: Frame): void
  getCode(): string
  _emit(code: string): void
  _tmpid(): string
}

/** What nunjucks' parser needs of a tokenizer. */
export interface TokenSource {
  tags: Record<'VARIABLE_START' | 'VARIABLE_END', string>
  nextToken(): Token | null
}

/** Nunjucks' `Parser` class. Its environment, loaders and filters are never loaded. */
export const loadBaseParser = lazy(
  (): (new (tokens: TokenSource) => BaseParser) => require('@11ty/nunjucks/src/parser.js').Parser,
)

/** Nunjucks' `Compiler` class. */
export const loadBaseCompiler = lazy(
  (): (new <Frame>() => BaseCompiler<Frame>) => require('@11ty/nunjucks/src/compiler.js').Compiler,
)
