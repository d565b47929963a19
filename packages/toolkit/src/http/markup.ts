const SPECIAL = /[&<>"']/

/** Replaces the five characters that mean something in HTML text and attributes. */
export function escapeText(text: string): string {
  let index = text.search(SPECIAL)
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

  /** This markup followed by `values`, each escaped. */
  concat(...values: unknown[]): Markup {
    return new Markup(this.#html + values.map(htmlOf).join(''))
  }

  /** `values`, each escaped, with this markup between them. */
  join(values: Iterable<unknown>): Markup {
    return new Markup(Array.from(values, htmlOf).join(this.#html))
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

/** Makes `value` safe to put in HTML. `Markup` is kept as it is; `null` and `undefined` become nothing. */
function escapeValue(value: unknown): Markup {
  return value instanceof Markup ? value : new Markup(htmlOf(value))
}

export { escapeValue as escape }
