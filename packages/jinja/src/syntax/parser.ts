import { syntaxError, type TemplateOrigin } from '../errors.js'
import { lazy } from '../lazy.js'
import { parseComparison, parseTuple } from './expressions.js'
import type { Expression, Statement } from './nodes.js'
import { type BaseParser, loadBaseParser, type Token } from './nunjucks.js'
import { unexpected } from './reading.js'
import { TAGS } from './statements.js'
import { type SyntaxOptions, Tokenizer } from './tokenizer.js'

/** The tags that nunjucks reads as Jinja does. Its own additions, such as `switch`, stay unknown. */
const INHERITED_TAGS = ['if', 'extends']

const loadParser = lazy(
  (): (new (origin: TemplateOrigin, options: SyntaxOptions) => BaseParser) =>
    class JinjaParser extends loadBaseParser() {
      readonly #origin: TemplateOrigin
      readonly #openTags: Token[] = []

      constructor(origin: TemplateOrigin, options: SyntaxOptions) {
        super(new Tokenizer(origin, options))
        this.#origin = origin
      }

      override fail(message: string, lineno = this.peekToken().lineno): never {
        // Nunjucks starts some messages with the name of its method.
        throw syntaxError(message.replace(/^parse\w+: e/, 'E'), this.#origin, lineno)
      }

      override parseStatement(): Statement | null {
        const tag = this.peekToken()
        if (tag.type !== 'symbol') unexpected(this, "a tag's name")
        if (this.breakOnBlocks?.includes(tag.value)) return null
        this.#openTags.push(tag)
        const statement = INHERITED_TAGS.includes(tag.value) ? super.parseStatement() : this.#parseTag()
        this.#openTags.pop()
        return statement
      }

      #parseTag(): Statement {
        const { value: name, lineno } = this.nextToken()
        const parseTag = Object.hasOwn(TAGS, name) ? TAGS[name] : undefined
        if (parseTag) return parseTag(this, lineno)
        const hint = this.breakOnBlocks ? `; the open block ends with ${this.breakOnBlocks.at(-1)}` : ''
        return this.fail(`The tag ${name} is unknown or out of place${hint}`, lineno)
      }

      override parseUntilBlocks(...tags: string[]): Statement {
        const body = super.parseUntilBlocks(...tags.filter((tag) => tag !== 'elseif'))
        if (this.peekToken()) return body
        const opener = this.#openTags.at(-1)
        return this.fail(
          `The ${opener?.value} block is never closed with {% ${tags.at(-1)} %}`,
          opener?.lineno,
        )
      }

      override advanceAfterBlockEnd(tag?: string): Token {
        if (tag === undefined) this.nextToken()
        return this.peekToken().type === 'block-end' ? this.nextToken() : unexpected(this, '%}')
      }

      advanceAfterVariableEnd(): void {
        if (!this.skipValue('variable-end', '}}')) unexpected(this, '}}')
      }

      override parseExpression(): Expression {
        return parseTuple(this)
      }

      override parseIn(): Expression {
        return parseComparison(this)
      }
    },
)

/** Parses a template, or throws a `TemplateSyntaxError`. */
export function parse(origin: TemplateOrigin, options: SyntaxOptions): Statement {
  const Parser = loadParser()
  return new Parser(origin, options).parseAsRoot()
}
