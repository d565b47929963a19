import { loadEntities } from '../libraries.js'
import { fillFields, formatValue, pad } from './format-string.js'

const SPECIAL = /[&<>"']/
/** Up to this length, looking at each character is quicker than starting a search. */
const SHORT_TEXT = 32
const LINE = /([^\n\v\f\r\x85\u2028\u2029]*)(?:\r\n|[\n\v\f\r\x85\u2028\u2029]|$)/g

/** Replaces the five characters that mean something in HTML text and attributes. */
export function escapeText(text: string): string {
  let index = text.length > SHORT_TEXT ? text.search(SPECIAL) : 0
  if (index === -1) return text
  let escaped = ''
  let copied = 0
  for (; index < text.length; index++) {
    const entity = entityFor(text.charCodeAt(index))
    if (entity === undefined) continue
    escaped += text.slice(copied, index) + entity
    copied = index + 1
  }
  return escaped + text.slice(copied)
}

function entityFor(code: number): string | undefined {
  switch (code) {
    case 34:
      return '&#34;'
    case 38:
      return '&amp;'
    case 39:
      return '&#39;'
    case 60:
      return '&lt;'
    case 62:
      return '&gt;'
    default:
      return undefined
  }
}

/** Text that is HTML already, and is not escaped again. Any object with a `toHtml` method counts as such. */
export class Markup {
  readonly #html: string

  /** Trusts `html` as it is. For users' text, call `escape` or use `Markup.html`. */
  constructor(html: string | Markup = '') {
    this.#html = String(html)
  }

  /** A template tag that escapes what is put into it: ``Markup.html`<b>${name}</b>` ``. Arrays are joined. */
  static html(parts: TemplateStringsArray, ...values: unknown[]): Markup {
    const render = (value: unknown): string =>
      Array.isArray(value) ? value.map(render).join('') : htmlOf(value)
    return new Markup(parts.reduce((html, part, index) => html + render(values[index - 1]) + part))
  }

  /** The same as the function `escape`. */
  static escape(value: unknown): Markup {
    return escapeValue(value)
  }

  /**
   * Fills in fields such as `{}`, `{0}`, `{user.name}` and `{price:,.2f}`, escaping each value. Names are looked up in the
   * last argument. `{{` and `}}` stand for braces.
   */
  format(...values: unknown[]): Markup {
    return new Markup(fillFields(this.#html, values, values.at(-1), htmlOfField))
  }

  /** Like `format`, with only named fields, whose values are in an object or a `Map`. */
  formatMap(values: object): Markup {
    return new Markup(fillFields(this.#html, [], values, htmlOfField))
  }

  /** Plain text, with character references such as `&amp;` decoded. It is no longer safe to put in HTML. */
  unescape(): string {
    return this.#html.includes('&') ? loadEntities().decodeHTML(this.#html) : this.#html
  }

  /** Plain text, without comments and tags, with single spaces, and unescaped. It is no longer safe to put in HTML. */
  striptags(): string {
    const text = removeBetween(removeBetween(this.#html, '<!--', '-->'), '<', '>')
    return new Markup(text.trim().replace(/\s+/g, ' ')).unescape()
  }

  /** This markup followed by `values`, each escaped. */
  concat(...values: unknown[]): Markup {
    return new Markup(this.#html + values.map(htmlOf).join(''))
  }

  /** `values`, each escaped, with this markup between them. */
  join(values: Iterable<unknown>): Markup {
    return new Markup(Array.from(values, htmlOf).join(this.#html))
  }

  // The methods from here to `length` are those of Python's strings. They work on the HTML as it is written, escape
  // the text that they add, and give `Markup`.

  /** Replaces `old` with the escaped `replacement`: everywhere, or the first `count` times. */
  replace(old: string | Markup, replacement: unknown, count = -1): Markup {
    const sought = String(old)
    const parts = sought === '' ? ['', ...this.#html, ''] : this.#html.split(sought)
    return new Markup(joinAfter(parts, count, sought).join(htmlOf(replacement)))
  }

  /** The parts between each `separator`, or the words. With `maxsplit`, the rest stays whole after that many cuts. */
  split(separator?: string | Markup | null, maxsplit = -1): Markup[] {
    return splitText(this.#html, separator?.toString(), maxsplit).map((part) => new Markup(part))
  }

  /** Like `split`, but `maxsplit` counts from the end. */
  rsplit(separator?: string | Markup | null, maxsplit = -1): Markup[] {
    const parts = splitText(
      reverse(this.#html),
      separator ? reverse(String(separator)) : separator?.toString(),
      maxsplit,
    )
    return parts.reverse().map((part) => new Markup(reverse(part)))
  }

  /** The lines, with their line breaks if `keepends` is set. */
  splitlines(keepends = false): Markup[] {
    const lines = [...this.#html.matchAll(LINE)].filter(([whole]) => whole !== '')
    return lines.map(([whole, line]) => new Markup(keepends ? whole : line))
  }

  /** What comes before the first `separator`, the separator and the rest. Without one, the last two are empty. */
  partition(separator: string | Markup): [Markup, Markup, Markup] {
    const [before = this, after] = this.split(separator, 1)
    return after ? [before, new Markup(separator), after] : [before, new Markup(), new Markup()]
  }

  /** Like `partition`, at the last `separator`. Without one, the first two are empty. */
  rpartition(separator: string | Markup): [Markup, Markup, Markup] {
    const [before = this, after] = this.rsplit(separator, 1)
    return after ? [before, new Markup(separator), after] : [new Markup(), new Markup(), before]
  }

  /** Without white space, or any of `characters`, at both ends. */
  strip(characters?: string): Markup {
    return this.lstrip(characters).rstrip(characters)
  }

  /** Like `strip`, at the start only. */
  lstrip(characters?: string): Markup {
    if (characters === undefined) return new Markup(this.#html.trimStart())
    const all = [...this.#html]
    const first = all.findIndex((character) => !characters.includes(character))
    return new Markup(first === -1 ? '' : all.slice(first).join(''))
  }

  /** Like `strip`, at the end only. */
  rstrip(characters?: string): Markup {
    if (characters === undefined) return new Markup(this.#html.trimEnd())
    const all = [...this.#html]
    const last = all.findLastIndex((character) => !characters.includes(character))
    return new Markup(all.slice(0, last + 1).join(''))
  }

  /** Without `prefix`, if it starts with it. */
  removeprefix(prefix: string | Markup): Markup {
    return new Markup(this.#html.slice(this.#html.startsWith(String(prefix)) ? prefix.length : 0))
  }

  /** Without `suffix`, if it ends with it. */
  removesuffix(suffix: string | Markup): Markup {
    const removed = this.#html.endsWith(String(suffix)) ? suffix.length : 0
    return new Markup(this.#html.slice(0, this.length - removed))
  }

  /** In lower case. */
  lower(): Markup {
    return new Markup(this.#html.toLowerCase())
  }

  /** In upper case. */
  upper(): Markup {
    return new Markup(this.#html.toUpperCase())
  }

  /** In a form for comparing without regard to case, where `ß` is `ss`. */
  casefold(): Markup {
    return new Markup(this.#html.replace(/[^ı]/gu, (each) => each.toLowerCase().toUpperCase().toLowerCase()))
  }

  /** With upper and lower case exchanged. */
  swapcase(): Markup {
    const swap = (letter: string): string =>
      letter === letter.toLowerCase() ? letter.toUpperCase() : letter.toLowerCase()
    return new Markup(this.#html.replace(/\p{Cased}/gu, swap))
  }

  /** With the first character in upper case, and the rest in lower case. */
  capitalize(): Markup {
    return new Markup(capitalize(this.#html))
  }

  /** With each word capitalized. */
  title(): Markup {
    return new Markup(this.#html.replace(/\p{Cased}+/gu, capitalize))
  }

  /** Filled on the right up to `width` characters. */
  ljust(width: number, fill = ' '): Markup {
    return new Markup(pad(this.#html, width, htmlOf(fill), '<'))
  }

  /** Filled on the left up to `width` characters. */
  rjust(width: number, fill = ' '): Markup {
    return new Markup(pad(this.#html, width, htmlOf(fill), '>'))
  }

  /** Filled on both sides up to `width` characters. */
  center(width: number, fill = ' '): Markup {
    // Python puts an odd fill character on the left if the width is odd, and on the right if it is even.
    const missing = Math.max(0, width - [...this.#html].length)
    const before = width % 2 === 1 ? Math.ceil(missing / 2) : Math.floor(missing / 2)
    return new Markup(htmlOf(fill).repeat(before) + this.#html + htmlOf(fill).repeat(missing - before))
  }

  /** Filled with zeros on the left, after any sign, up to `width` characters. */
  zfill(width: number): Markup {
    const sign = /^[+-]/.test(this.#html) ? this.#html.charAt(0) : ''
    return new Markup(sign + pad(this.#html.slice(sign.length), width - sign.length, '0', '>'))
  }

  /** With each tab replaced by the spaces that reach the next tab stop. */
  expandtabs(tabsize = 8): Markup {
    const expand = (_: string, before: string, tab: string): string =>
      tab && tabsize > 0 ? before + ' '.repeat(tabsize - ([...before].length % tabsize)) : before
    return new Markup(this.#html.replace(/([^\t\r\n]*)(\t?)/g, expand))
  }

  /** With each character that is a key of `table` replaced by its escaped value, or removed for `null`. */
  translate(table: Readonly<Record<string, string | Markup | null>>): Markup {
    return new Markup(
      this.#html.replace(/./gsu, (each) => (Object.hasOwn(table, each) ? htmlOf(table[each]) : each)),
    )
  }

  get length(): number {
    return this.#html.length
  }

  toHtml(): string {
    return this.#html
  }

  toString(): string {
    return this.#html
  }

  toJSON(): string {
    return this.#html
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `Markup(${JSON.stringify(this.#html)})`
  }
}

function htmlOf(value: unknown): string {
  if (value === undefined || value === null) return ''
  const safe = value as { toHtml?: unknown }
  return typeof safe.toHtml === 'function' ? String(safe.toHtml()) : escapeText(String(value))
}

function htmlOfField(value: unknown, specification: string): string {
  if (specification === '') return htmlOf(value)
  if (typeof (value as { toHtml?: unknown } | null | undefined)?.toHtml === 'function') {
    throw new TypeError(`The format specification '${specification}' can't be applied to markup.`)
  }
  return escapeText(formatValue(value, specification))
}

/** `text` without each stretch from `open` to the next `close`. One that is never closed stays. */
function removeBetween(text: string, open: string, close: string): string {
  let kept = ''
  let position = 0
  for (;;) {
    const start = text.indexOf(open, position)
    const end = start === -1 ? -1 : text.indexOf(close, start)
    if (end === -1) return kept + text.slice(position)
    kept += text.slice(position, start)
    position = end + close.length
  }
}

function splitText(text: string, separator: string | undefined, maxsplit: number): string[] {
  if (separator === '') throw new TypeError("A separator can't be empty.")
  if (separator !== undefined) return joinAfter(text.split(separator), maxsplit, separator)
  const words = [...text.matchAll(/\S+/g)]
  const rest = words[maxsplit]
  if (rest === undefined) return words.map(([word]) => word)
  return [...words.slice(0, maxsplit).map(([word]) => word), text.slice(rest.index)]
}

/** Keeps the first `count` parts apart, and joins the others into one. A negative count keeps them all apart. */
function joinAfter(parts: string[], count: number, separator: string): string[] {
  if (count < 0 || count >= parts.length) return parts
  return [...parts.slice(0, count), parts.slice(count).join(separator)]
}

function reverse(text: string): string {
  return [...text].reverse().join('')
}

function capitalize(text: string): string {
  return text.toLowerCase().replace(/^./su, (first) => first.toUpperCase())
}

/** Makes `value` safe to put in HTML. `Markup` is kept as it is; `null` and `undefined` become nothing. */
function escapeValue(value: unknown): Markup {
  return value instanceof Markup ? value : new Markup(htmlOf(value))
}

export { escapeValue as escape }
