import { syntaxError, type TemplateOrigin } from '../errors.js'
import type { Token, TokenSource } from './nunjucks.js'

/** The settings that decide how a template's text is read. */
export interface SyntaxOptions {
  /** Drops the first newline after a block tag or comment. */
  trimBlocks: boolean
  /** Drops the indentation before a block tag or comment. */
  lstripBlocks: boolean
  /** Keeps the newline at the end of a template. */
  keepTrailingNewline: boolean
}

const TAG_START = /\{([{%#])([-+]?)/g
const RAW_START = /\s*raw\s*(-?)%\}/y
const RAW_END = /\{%([-+]?)\s*endraw\s*([-+]?)%\}/g
const COMMENT_END = /([-+]?)#\}/g
const BLOCK_END = /([-+]?)%\}/y
const VARIABLE_END = /(-?)\}\}/y
const SPACE = /\s+/y
const WORDS: [Token['type'], RegExp][] = [
  ['symbol', /[\p{ID_Start}_]\p{ID_Continue}*/uy],
  // No float starts after a dot: `rows.0.1` is two look-ups.
  ['float', /(?<!\.)\d+(?:_\d+)*(?:(?:\.\d+(?:_\d+)*)?e[-+]?\d+|\.\d+(?:_\d+)*)/iy],
  ['int', /0x(?:_?[\da-f])+|0o(?:_?[0-7])+|0b(?:_?[01])+|\d+(?:_\d+)*/iy],
  ['string', /"[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*'/sy],
  ['operator', /\/\/|\*\*|[=!<>]=|[-+*/%~|.,:=<>()[\]{}]/y],
]

/**
 * Splits a template into tokens for nunjucks' parser, with whitespace control already applied. Nunjucks' own
 * tokenizer misreads Jinja: `}}` closing two dicts, `#}` in text, `r/2`, `1e3`, `'\u00e9'`, `{%- endraw %}`.
 */
export class Tokenizer implements TokenSource {
  readonly tags = { VARIABLE_START: '{{', VARIABLE_END: '}}' }
  readonly #origin: TemplateOrigin
  readonly #options: SyntaxOptions
  readonly #text: string
  readonly #tokens: Token[] = []
  #position = 0
  #lineno = 0
  #served = 0

  constructor(origin: TemplateOrigin, options: SyntaxOptions) {
    const text = origin.source.replace(/\r\n?/g, '\n')
    this.#text = !options.keepTrailingNewline && text.endsWith('\n') ? text.slice(0, -1) : text
    this.#origin = origin
    this.#options = options
    while (this.#position < this.#text.length) this.#readTextAndTag()
  }

  nextToken(): Token | null {
    return this.#tokens[this.#served++] ?? null
  }

  #readTextAndTag(): void {
    const start = this.#find(TAG_START)
    if (!start) {
      this.#push('data', this.#text.slice(this.#position))
      this.#moveTo(this.#text.length)
      return
    }
    const [, kind, sign] = start
    this.#readTextBefore(start, sign, kind !== '{')
    if (kind === '#') this.#skipComment()
    else if (kind === '{') this.#readCode('variable', VARIABLE_END)
    else if (!this.#readRaw()) this.#readCode('block', BLOCK_END)
  }

  #readTextBefore(tag: RegExpExecArray, sign: string | undefined, isBlock: boolean): void {
    let text = this.#text.slice(this.#position, tag.index)
    if (sign === '-') text = text.trimEnd()
    else if (sign === '' && isBlock && this.#options.lstripBlocks) {
      const lineStart = text.lastIndexOf('\n') + 1
      const startsLine = lineStart > 0 || this.#position === 0 || this.#text[this.#position - 1] === '\n'
      if (startsLine && text.slice(lineStart).trim() === '') text = text.slice(0, lineStart)
    }
    if (text !== '') this.#push('data', text)
    this.#moveTo(tag.index + tag[0].length)
  }

  #skipSpaceAfterTag(sign: string | undefined, isBlock: boolean): void {
    if (sign === '-') this.#take(SPACE)
    else if (sign === '' && isBlock && this.#options.trimBlocks && this.#text[this.#position] === '\n') {
      this.#moveTo(this.#position + 1)
    }
  }

  #skipComment(): void {
    const end = this.#find(COMMENT_END) ?? this.#fail('The comment is never closed with #}')
    this.#moveTo(end.index + end[0].length)
    this.#skipSpaceAfterTag(end[1], true)
  }

  #readRaw(): boolean {
    const start = this.#take(RAW_START)
    if (!start) return false
    const end = this.#find(RAW_END) ?? this.#fail('The raw block is never closed with {% endraw %}')
    this.#skipSpaceAfterTag(start[1], false)
    this.#readTextBefore(end, end[1], true)
    this.#skipSpaceAfterTag(end[2], true)
    return true
  }

  #readCode(kind: 'block' | 'variable', endPattern: RegExp): void {
    const { lineno } = this.#push(`${kind}-start`, kind === 'block' ? '{%' : '{{')
    const closer = kind === 'block' ? '%}' : '}}'
    let openBraces = 0
    for (;;) {
      this.#take(SPACE)
      if (this.#position >= this.#text.length) this.#fail(`The tag is never closed with ${closer}`, lineno)
      const end = openBraces === 0 && this.#take(endPattern)
      if (end) {
        this.#push(`${kind}-end`, closer)
        this.#skipSpaceAfterTag(end[1], kind === 'block')
        return
      }
      const { value } = this.#readWord()
      if (value === '{') openBraces++
      else if (value === '}' && --openBraces < 0) this.#fail(`Expected ${closer} but found }`)
    }
  }

  #readWord(): Token {
    for (const [type, pattern] of WORDS) {
      const match = this.#find(pattern)
      if (!match) continue
      const token = this.#push(type, match[0])
      this.#moveTo(this.#position + match[0].length)
      return token
    }
    const character = this.#text.charAt(this.#position)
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
    for (; this.#position < position; this.#position++)
      if (this.#text[this.#position] === '\n') this.#lineno++
  }

  #push(type: Token['type'], value: string): Token {
    const token = { type, value, lineno: this.#lineno }
    this.#tokens.push(token)
    return token
  }

  #fail(message: string, lineno = this.#lineno): never {
    throw syntaxError(message, this.#origin, lineno)
  }
}
