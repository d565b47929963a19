import type { BaseParser, Token } from './nunjucks.js'

/** Whether the next token is one of these operators. */
export function atOperator(parser: BaseParser, ...operators: string[]): boolean {
  const { type, value } = parser.peekToken()
  return type === 'operator' && operators.includes(value)
}

/** Whether the next token closes the tag. */
export function atTagEnd(parser: BaseParser): boolean {
  return parser.peekToken().type.endsWith('-end')
}

/** Reads `operator` if it comes next. */
export function skip(parser: BaseParser, operator: string): boolean {
  return parser.skipValue('operator', operator)
}

/** Fails at `token`, saying what should have been there. */
export function unexpected(parser: BaseParser, wanted: string, token: Token = parser.peekToken()): never {
  return parser.fail(`Expected ${wanted} but found ${token.value}`, token.lineno)
}

/** Reads an operator or a keyword that must come next. */
export function expect(parser: BaseParser, word: string): void {
  if (!skip(parser, word) && !parser.skipSymbol(word)) unexpected(parser, word)
}

/** Reads a name. */
export function readName(parser: BaseParser): string {
  return parser.peekToken().type === 'symbol' ? parser.nextToken().value : unexpected(parser, 'a name')
}

/** Reads items with commas between them, up to and including `closer`. A last comma is allowed. */
export function readList<T>(parser: BaseParser, closer: string, readItem: () => T): T[] {
  const items: T[] = []
  while (!skip(parser, closer)) {
    items.push(readItem())
    if (!skip(parser, ',') && !atOperator(parser, closer)) unexpected(parser, `a comma or ${closer}`)
  }
  return items
}
