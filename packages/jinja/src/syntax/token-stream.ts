import { syntaxError, type TemplateOrigin, TemplateSyntaxError } from '../errors.js'
import { type SyntaxOptions, type Token, tokenize } from './lexer.js'

/** A template's tokens, without its comments, as the parser reads them: one at a time. */
export class TokenStream {
  /** The comments, which only the extraction of messages needs. */
  readonly comments: readonly Token[]
  readonly #origin: TemplateOrigin
  readonly #options: SyntaxOptions
  readonly #tokens: readonly Token[]
  readonly #report: ((error: TemplateSyntaxError) => void) | undefined
  #index = 0

  /** `report` is given the errors after which parsing can go on. Without it they are thrown. */
  constructor(origin: TemplateOrigin, options: SyntaxOptions, report?: (error: TemplateSyntaxError) => void) {
    const tokens = tokenize(origin, options)
    this.comments = tokens.filter(({ type }) => type === 'comment')
    this.#tokens = tokens.filter(({ type }) => type !== 'comment')
    this.#origin = origin
    this.#options = options
    this.#report = report
  }

  /** The next token, or one further `ahead`, without reading it. */
  peek(ahead = 0): Token {
    return this.#tokens[Math.min(this.#index + ahead, this.#tokens.length - 1)] as Token
  }

  /** Reads the next token. */
  next(): Token {
    const token = this.peek()
    this.#index++
    return token
  }

  /** Whether the next token is one of these operators or keywords. */
  at(...words: string[]): boolean {
    const { type, value } = this.peek()
    return (type === 'operator' || type === 'name') && words.includes(value)
  }

  /** Whether the next token closes the tag. */
  atTagEnd(): boolean {
    return this.peek().type.endsWith('-end')
  }

  /** Reads an operator or keyword if it comes next, and says whether it did. */
  skip(word: string): boolean {
    const found = this.at(word)
    if (found) this.#index++
    return found
  }

  /** Reads an operator or keyword that must come next. */
  expect(word: string): void {
    if (!this.skip(word)) this.unexpected(word)
  }

  /** Reads the delimiter that closes a tag. */
  closeTag(kind: 'block' | 'variable' = 'block'): void {
    if (this.peek().type !== `${kind}-end`) this.unexpected(this.#options[`${kind}EndString`])
    this.#index++
  }

  /** Reads a name. `role` describes it in the error if something else comes. */
  readName(role = 'a name'): string {
    return this.peek().type === 'name' ? this.next().value : this.unexpected(role)
  }

  /** Reads items with commas between them, up to and including `closer`. A last comma is allowed. */
  readList<T>(closer: string, readItem: () => T): T[] {
    const items: T[] = []
    while (!this.skip(closer)) {
      items.push(readItem())
      if (!this.skip(',') && !this.at(closer)) this.unexpected(`a comma or ${closer}`)
    }
    return items
  }

  /** Parses the inside of a tag that has no body. A mistake there can be reported, and the tag passed over. */
  recovering<T>(parseTag: () => T): T | undefined {
    const start = this.#index
    try {
      return parseTag()
    } catch (error) {
      if (!this.#report || !(error instanceof TemplateSyntaxError)) throw error
      this.#report(error)
      for (this.#index = start; !this.atTagEnd(); ) this.#index++
      this.#index++
      return undefined
    }
  }

  /** Fails at `token`, saying what should have been there. */
  unexpected(wanted: string, token: Token = this.peek()): never {
    return this.fail(`Expected ${wanted} but found ${token.value}`, token.line)
  }

  /** Fails because the tag `opener` has no `endTag`. */
  neverClosed(opener: Token, endTag: string): never {
    const written = `${this.#options.blockStartString} ${endTag} ${this.#options.blockEndString}`
    return this.fail(`The ${opener.value} block is never closed with ${written}`, opener.line)
  }

  /** Throws a `TemplateSyntaxError`. */
  fail(message: string, line = this.peek().line): never {
    throw syntaxError(message, this.#origin, line)
  }
}
