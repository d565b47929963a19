import { syntaxError, type TemplateOrigin } from '../errors.js'

/** The settings that decide how a template's text is read. `Environment` describes each. */
export interface SyntaxOptions {
  blockStartString: string
  blockEndString: string
  variableStartString: string
  variableEndString: string
  commentStartString: string
  commentEndString: string
  lineStatementPrefix: string | undefined
  lineCommentPrefix: string | undefined
  trimBlocks: boolean
  lstripBlocks: boolean
  newlineSequence: '\n' | '\r\n' | '\r'
  keepTrailingNewline: boolean
}

/** Jinja's usual syntax. */
export const DEFAULT_SYNTAX: Readonly<SyntaxOptions> = {
  blockStartString: '{%',
  blockEndString: '%}',
  variableStartString: '{{',
  variableEndString: '}}',
  commentStartString: '{#',
  commentEndString: '#}',
  lineStatementPrefix: undefined,
  lineCommentPrefix: undefined,
  trimBlocks: false,
  lstripBlocks: false,
  newlineSequence: '\n',
  keepTrailingNewline: false,
}

/** A piece of a template. `line` is counted from 1. */
export interface Token {
  type:
    | 'text'
    | 'comment'
    | 'block-start'
    | 'block-end'
    | 'variable-start'
    | 'variable-end'
    | 'name'
    | 'string'
    | 'integer'
    | 'float'
    | 'operator'
    | 'end'
  value: string
  line: number
}

const TAG_KINDS = ['comment', 'block', 'variable', 'lineStatement', 'lineComment'] as const
type TagKind = (typeof TAG_KINDS)[number]

const SPACE = /\s+/y
const REST_OF_LINE = /[^\n]*/y
const LINE_END = /\s*(?:\n|$)/y
const WORDS: [Token['type'], RegExp][] = [
  ['name', /[\p{ID_Start}_]\p{ID_Continue}*/uy],
  // No float starts after a dot: `rows.0.1` is two look-ups.
  ['float', /(?<!\.)\d+(?:_\d+)*(?:(?:\.\d+(?:_\d+)*)?e[-+]?\d+|\.\d+(?:_\d+)*)/iy],
  ['integer', /0x(?:_?[\da-f])+|0o(?:_?[0-7])+|0b(?:_?[01])+|\d+(?:_\d+)*/iy],
  ['string', /"[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*'/sy],
  ['operator', /\/\/|\*\*|[=!<>]=|[-+*/%~|.,:=<>()[\]{}]/y],
]
const CLOSING_BRACKETS: Record<string, string> = { '(': ')', '[': ']', '{': '}' }

/** Splits a template into tokens, with whitespace control applied. The last token has the type `end`. */
export function tokenize(origin: TemplateOrigin, options: SyntaxOptions): Token[] {
  return new Lexer(origin, options).run()
}

/** The patterns that find the delimiters. Each captures the `-` or `+` that controls whitespace as `sign`. */
function delimiterPatterns(options: SyntaxOptions) {
  const literal = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
  const starts: [TagKind, string | undefined, before: string][] = [
    ['comment', options.commentStartString, ''],
    ['block', options.blockStartString, ''],
    ['variable', options.variableStartString, ''],
    ['lineStatement', options.lineStatementPrefix, '(?<![^\\n])[ \\t\\v]*'],
    ['lineComment', options.lineCommentPrefix, '(?<![^\\S\\n])[^\\S\\n]*'],
  ]
  const given = starts.flatMap(([, start]) => start ?? [])
  if (new Set(given).size < given.length) {
    throw new TypeError(
      `The strings that start blocks, variables and comments must all differ: ${given.join(' ')}`,
    )
  }
  // The longest goes first, since one may start with another, as `<%=` does with `<%`.
  const alternatives = starts
    .sort(([, a], [, b]) => (b?.length ?? 0) - (a?.length ?? 0))
    .flatMap(([kind, start, before]) => (start ? `(?<${kind}>${before}${literal(start)})` : []))
  const [blockStart, blockEnd] = [literal(options.blockStartString), literal(options.blockEndString)]
  return {
    tagStart: new RegExp(`(?:${alternatives.join('|')})(?<sign>[-+]?)`, 'g'),
    blockEnd: new RegExp(`(?<sign>[-+]?)${blockEnd}`, 'y'),
    variableEnd: new RegExp(`(?<sign>-?)${literal(options.variableEndString)}`, 'y'),
    commentEnd: new RegExp(`(?<sign>[-+]?)${literal(options.commentEndString)}`, 'g'),
    rawStart: new RegExp(`\\s*raw\\s*(?<sign>-?)${blockEnd}`, 'y'),
    rawEnd: new RegExp(`${blockStart}(?<sign>[-+]?)\\s*endraw\\s*(?<endSign>[-+]?)${blockEnd}`, 'g'),
  }
}

class Lexer {
  readonly #origin: TemplateOrigin
  readonly #options: SyntaxOptions
  readonly #patterns: ReturnType<typeof delimiterPatterns>
  readonly #text: string
  readonly #tokens: Token[] = []
  #position = 0
  #line = 1

  constructor(origin: TemplateOrigin, options: SyntaxOptions) {
    const text = origin.source.replace(/\r\n?/g, '\n')
    this.#text = !options.keepTrailingNewline && text.endsWith('\n') ? text.slice(0, -1) : text
    this.#origin = origin
    this.#options = options
    this.#patterns = delimiterPatterns(options)
  }

  run(): Token[] {
    for (let tag = this.#find(this.#patterns.tagStart); tag; tag = this.#find(this.#patterns.tagStart)) {
      this.#readTag(tag)
    }
    this.#pushText(this.#text.slice(this.#position))
    this.#moveTo(this.#text.length)
    this.#push('end', 'the end of the template')
    return this.#tokens
  }

  #readTag(tag: RegExpExecArray): void {
    const { blockEnd, variableEnd } = this.#patterns
    const kind = TAG_KINDS.find((name) => tag.groups?.[name] !== undefined)
    this.#readTextBefore(tag, kind !== 'variable')
    if (kind === 'variable') this.#readCode('variable', variableEnd, this.#options.variableEndString)
    else if (kind === 'comment') this.#readComment()
    else if (kind === 'lineComment') this.#push('comment', this.#take(REST_OF_LINE)?.[0] ?? '')
    else if (kind === 'lineStatement') this.#readCode('block', LINE_END, 'the end of the line')
    else if (!this.#readRaw()) this.#readCode('block', blockEnd, this.#options.blockEndString)
  }

  /** Reads the text up to `tag`, and moves past the tag's opening delimiter. */
  #readTextBefore(tag: RegExpExecArray, isBlock: boolean): void {
    let text = this.#text.slice(this.#position, tag.index)
    if (tag.groups?.sign === '-') text = text.trimEnd()
    else if (tag.groups?.sign === '' && isBlock && this.#options.lstripBlocks) {
      const lineStart = text.lastIndexOf('\n') + 1
      const startsLine = lineStart > 0 || this.#position === 0 || this.#text[this.#position - 1] === '\n'
      if (startsLine && text.slice(lineStart).trim() === '') text = text.slice(0, lineStart)
    }
    this.#pushText(text)
    this.#moveTo(tag.index + tag[0].length)
  }

  #skipSpaceAfterTag(sign: string | undefined, isBlock: boolean): void {
    if (sign === '-') this.#take(SPACE)
    else if (sign === '' && isBlock && this.#options.trimBlocks && this.#text[this.#position] === '\n') {
      this.#moveTo(this.#position + 1)
    }
  }

  #readComment(): void {
    const end =
      this.#find(this.#patterns.commentEnd) ??
      this.#fail(`The comment is never closed with ${this.#options.commentEndString}`)
    this.#push('comment', this.#text.slice(this.#position, end.index))
    this.#moveTo(end.index + end[0].length)
    this.#skipSpaceAfterTag(end.groups?.sign, true)
  }

  #readRaw(): boolean {
    const start = this.#take(this.#patterns.rawStart)
    if (!start) return false
    const { blockStartString, blockEndString } = this.#options
    const end =
      this.#find(this.#patterns.rawEnd) ??
      this.#fail(`The raw block is never closed with ${blockStartString} endraw ${blockEndString}`)
    this.#skipSpaceAfterTag(start.groups?.sign, false)
    this.#readTextBefore(end, true)
    this.#skipSpaceAfterTag(end.groups?.endSign, true)
    return true
  }

  /** Reads the inside of a tag. It can't end within brackets, so `}}` may close two dicts. */
  #readCode(kind: 'block' | 'variable', endPattern: RegExp, endName: string): void {
    const { line } = this.#push(`${kind}-start`, this.#options[`${kind}StartString`])
    const awaited: string[] = []
    for (;;) {
      const end = awaited.length === 0 && this.#find(endPattern)
      if (end) {
        this.#push(`${kind}-end`, endName)
        this.#moveTo(this.#position + end[0].length)
        this.#skipSpaceAfterTag(end.groups?.sign, kind === 'block')
        return
      }
      if (this.#take(SPACE)) continue
      if (this.#position >= this.#text.length) {
        this.#fail(`The tag is never closed with ${awaited.at(-1) ?? endName}`, line)
      }
      const { type, value } = this.#readWord()
      if (type !== 'operator') continue
      const closing = CLOSING_BRACKETS[value]
      if (closing) awaited.push(closing)
      else if (')]}'.includes(value)) {
        const wanted = awaited.pop() ?? endName
        if (value !== wanted) this.#fail(`Expected ${wanted} but found ${value}`)
      }
    }
  }

  #readWord(): Token {
    for (const [type, pattern] of WORDS) {
      const word = this.#find(pattern)?.[0]
      if (word === undefined) continue
      const token = this.#push(type, word.replaceAll('\n', this.#options.newlineSequence))
      this.#moveTo(this.#position + word.length)
      return token
    }
    const character = String.fromCodePoint(this.#text.codePointAt(this.#position) ?? 0)
    this.#fail(`"'`.includes(character) ? 'The string is never closed' : `Unexpected character ${character}`)
  }

  #find(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#position
    return pattern.exec(this.#text)
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    const match = this.#find(pattern)
    if (match) this.#moveTo(this.#position + match[0].length)
    return match
  }

  #moveTo(position: number): void {
    for (; this.#position < position; this.#position++) if (this.#text[this.#position] === '\n') this.#line++
  }

  #pushText(text: string): void {
    if (text !== '') this.#push('text', text.replaceAll('\n', this.#options.newlineSequence))
  }

  #push(type: Token['type'], value: string): Token {
    const token = { type, value, line: this.#line }
    this.#tokens.push(token)
    return token
  }

  #fail(message: string, line = this.#line): never {
    throw syntaxError(message, this.#origin, line)
  }
}
