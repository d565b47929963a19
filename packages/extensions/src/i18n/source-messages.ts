// Finds the calls of gettext and its relatives in JavaScript and TypeScript.
import { loadJsTokens } from '../libraries.js'

/** A message where it is used. */
export interface FoundMessage {
  line: number
  context?: string | undefined
  message: string
  plural?: string | undefined
  comments: readonly string[]
}

/** What a translating function's first arguments are. */
export type Signature = readonly ('context' | 'message' | 'plural')[]

/** The functions whose arguments are messages. */
export const KEYWORDS: ReadonlyMap<string, Signature> = new Map<string, Signature>([
  ['_', ['message']],
  ['gettext', ['message']],
  ['lazyGettext', ['message']],
  ['ngettext', ['message', 'plural']],
  ['lazyNgettext', ['message', 'plural']],
  ['pgettext', ['context', 'message']],
  ['lazyPgettext', ['context', 'message']],
  ['npgettext', ['context', 'message', 'plural']],
  ['lazyNpgettext', ['context', 'message', 'plural']],
])

/** How a source file is searched. */
interface Search {
  keywords: ReadonlyMap<string, Signature>
  /** A comment that starts with one of these, just before a message, is meant for translators. */
  commentTags: readonly string[]
  jsx: boolean
  /** Told of a call whose message is put together when it runs, and so can't be translated. */
  onComputed(line: number): void
}

interface Token {
  type: string
  value: string
  line: number
}

/** The messages in a source file, in order. */
export function findMessages(source: string, search: Search): FoundMessage[] {
  const { code, notes } = tokenize(source, search)
  const keywords = new Map(search.keywords)
  const found: FoundMessage[] = []
  for (const [index, { type, value, line }] of code.entries()) {
    const signature = type === 'IdentifierName' ? keywords.get(value) : undefined
    const [next, afterNext] = [code[index + 1], code[index + 2]]
    // As in `import { lazyGettext as _l }`.
    if (signature && next?.value === 'as' && afterNext) keywords.set(afterNext.value, signature)
    if (!signature || next?.value !== '(') continue

    const strings = readStrings(code, index + 2, signature.length)
    if (strings === 'computed') search.onComputed(line)
    if (!Array.isArray(strings)) continue
    const [context, message = '', plural] = (['context', 'message', 'plural'] as const).map(
      (role) => strings[signature.indexOf(role)],
    )
    const note = notes.get(line) ?? notes.get(line - 1)
    // A comment is about the first message after it.
    notes.delete(notes.has(line) ? line : line - 1)
    found.push({ line, context, message, plural, comments: note === undefined ? [] : [note] })
  }
  return found
}

/** The tokens that are code, and the comments for translators by the line on which each ends. */
function tokenize(
  source: string,
  { jsx, commentTags }: Search,
): { code: Token[]; notes: Map<number, string> } {
  const code: Token[] = []
  const notes = new Map<number, string>()
  let line = 1
  for (const { type, value } of loadJsTokens()(source, { jsx })) {
    const start = line
    line += value.split('\n').length - 1
    if (type.endsWith('Comment')) {
      const text = value
        .replace(/^\/\/+|^\/\*+|\*\/$|\n\s*\*(?!\/)/g, ' ')
        .replace(/\s+/g, ' ')
        .trim()
      const continues = notes.has(start - 1) && (code.at(-1)?.line ?? 0) < start - 1
      const tag = commentTags.find((candidate) => text.startsWith(candidate))
      if (tag !== undefined) notes.set(line, text.slice(tag.length).trim())
      else if (continues) notes.set(line, `${notes.get(start - 1)} ${text}`)
    } else if (type !== 'WhiteSpace' && type !== 'LineTerminatorSequence')
      code.push({ type, value, line: start })
  }
  return { code, notes }
}

/** The first `count` arguments from `start` on, if each is a literal or a sum of literals. */
function readStrings(
  code: readonly Token[],
  start: number,
  count: number,
): string[] | 'computed' | undefined {
  const strings: string[] = []
  let text: string | undefined
  for (let index = start; strings.length < count; index += 2) {
    const [token, next] = [code[index], code[index + 1]?.value]
    if (token?.type !== 'StringLiteral' && token?.type !== 'NoSubstitutionTemplate') {
      return token?.type === 'TemplateHead' || text !== undefined ? 'computed' : undefined
    }
    text = (text ?? '') + literalValue(token.value)
    if (next === '+') continue
    strings.push(text)
    text = undefined
    if (next !== ',' && !(next === ')' && strings.length === count)) return 'computed'
  }
  return strings
}

const ESCAPES: Readonly<Record<string, string>> = {
  n: '\n',
  r: '\r',
  t: '\t',
  b: '\b',
  f: '\f',
  v: '\v',
  0: '\0',
  '\n': '',
}

function literalValue(literal: string): string {
  return literal
    .slice(1, -1)
    .replace(
      /\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|u\{([\da-fA-F]+)\}|(.))/gs,
      (_, byte, unit, point, character) =>
        character === undefined
          ? String.fromCodePoint(Number.parseInt(byte ?? unit ?? point, 16))
          : (ESCAPES[character] ?? character),
    )
}
